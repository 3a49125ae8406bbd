"""Polling for Python loops whose steps differ in cost."""

from bddcalc.kernel import limits

STEPS_PER_POLL = 1 << 15

_steps = 0


def spend(steps: int) -> None:
    """Account for so many steps of a few nanoseconds each, and poll when they add up."""
    global _steps
    _steps += steps
    if _steps > STEPS_PER_POLL:
        _steps = 0
        limits.poll()
