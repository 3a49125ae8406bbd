"""The time limit of a script or of an entry at the prompt."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from bddcalc.kernel.runtime import limits

_SECONDS_OF_GRACE = 0.25


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Where there are timer signals, they stop even what never polls, such as Python's division of huge numbers."""
    import signal
    import threading

    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier_handler = signal.signal(signal.SIGALRM, lambda number, frame: limits.poll())
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier_handler)


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """Raise OutOfTime inside the block once it has taken so long. None sets no limit."""
    if seconds is None:
        yield
        return
    limits.set_time_limit(seconds)
    try:
        with _alarm(seconds + _SECONDS_OF_GRACE):
            yield
    finally:
        limits.set_time_limit(None)
