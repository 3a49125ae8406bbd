"""The one place where long work learns that it must stop: Ctrl-C, the time limit or the memory limit.

A loop calls `poll` every millisecond or so, or tells `spend` how much it has done. Either raises the exception that
unwinds to the prompt. Worker threads never poll; the thread that waits for them does.
"""

from collections.abc import Callable
from time import monotonic
from typing import TypeVar

import cython
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64
from cython.cimports.cpython.exc import PyErr_CheckSignals

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps, OutOfTime, TooLarge
from bddcalc.kernel.runtime import host, memory

Result = TypeVar("Result")

# Frequent polls cost time, and rare ones delay Ctrl-C and the limits. Benchmark: limits.
STEPS_PER_POLL = cython.declare(i64, 1 << 15)
WORTH_REQUIRING = 1 << 20
SECONDS_PER_WATCH = cython.declare(cython.double, 0.02)

_steps_left = cython.declare(i64, STEPS_PER_POLL)
_steps_spent = cython.declare(i64, 0)
_last_step = cython.declare(i64, 1 << 62)
_interrupt_countdown = cython.declare(i64, -1)
_time_limit = cython.declare(cython.double, 0)
_deadline = cython.declare(cython.double, 0)
_next_watch = cython.declare(cython.double, 0)
_overlooked = cython.declare(i64, 0)
_last_foreign = cython.declare(i64, 0)
_activity = cython.declare(cython.p_const_char, b"")
_done = cython.declare(i64, 0)
_total = cython.declare(i64, 0)
_description = cython.declare(bytes, b"")  # keeps the text of `describe` alive
_heading = cython.declare(str, "")
_observer = cython.declare(object, None)
_referee = cython.declare(object, None)
_next_call = cython.declare(i64, 1 << 62)


def poll() -> cython.int:
    global _interrupt_countdown, _next_watch
    PyErr_CheckSignals()
    if _interrupt_countdown >= 0:
        _interrupt_countdown -= 1
        if _interrupt_countdown < 0:
            raise KeyboardInterrupt
    now: cython.double = monotonic()
    if _deadline and now > _deadline:
        raise OutOfTime(_time_limit)
    if now >= _next_watch:
        _next_watch = now + SECONDS_PER_WATCH
        _watch_process()
        if _observer is not None:
            _observer(_heading or _activity.decode(), 0 if _heading else _done, 0 if _heading else _total)
    return 0


def spend(steps: i64) -> cython.int:
    """Account for so many steps of a few nanoseconds each, and poll when they add up."""
    global _steps_spent
    _steps_spent += steps
    if _steps_spent > _last_step:
        raise OutOfSteps
    if _steps_spent > _next_call:
        _call_referee()
    return pace(steps)


def pace(steps: i64) -> cython.int:
    """As `spend`, for steps whose number depends on the threads, and so must not count in `steps_spent`."""
    global _steps_left
    _steps_left -= steps
    if _steps_left < 0 or _interrupt_countdown >= 0:
        _steps_left = STEPS_PER_POLL
        poll()
    return 0


def report(activity: cython.p_const_char, done: i64, total: i64) -> cython.int:
    """Say what is going on, for the progress line. `activity` is a literal; a total of 0 means unknown."""
    global _activity, _done, _total
    _activity, _done, _total = activity, done, total
    return 0


def describe(activity: str, done: int, total: int) -> None:
    """As `report`, from Python and with any text."""
    global _description
    _description = activity.encode()
    report(_description, done, total)


def set_heading(heading: str) -> None:
    """Until this is emptied, it stands in for what the parts of the work report."""
    global _heading
    _heading = heading


def _watch_process() -> None:
    """Charge Python's own objects to the budget, and stop work under which they outgrow it."""
    global _last_foreign
    occupied = host.resident_bytes() - _overlooked
    foreign = max(0, occupied - memory.used())
    memory.set_foreign(foreign)
    growing = foreign > _last_foreign + (1 << 20)
    if growing or foreign < _last_foreign:
        _last_foreign = foreign
    # A large dictionary grows by a leap, which must find room too.
    if growing and occupied + foreign // 10 > memory.limit():
        raise OutOfMemory(memory.limit())


def require_memory(size: int) -> None:
    """Refuse now if Python's next so many bytes, which it takes with no chance to poll, would pass the limit."""
    if size >= WORTH_REQUIRING:
        _watch_process()
        if size > memory.available():
            raise OutOfMemory(memory.limit())


def set_memory_limit(size: int) -> None:
    """Limit the whole process. However large the interpreter is already, half of `size` is left to work in."""
    global _overlooked, _last_foreign
    foreign = max(0, host.resident_bytes() - memory.used())
    _overlooked = max(0, foreign - size // 2)
    _last_foreign = foreign - _overlooked
    memory.set_limit(size)
    memory.set_foreign(_last_foreign)


def set_time_limit(seconds: float | None) -> None:
    """Start the clock afresh; None stops it."""
    global _time_limit, _deadline
    _time_limit = seconds or 0
    _deadline = monotonic() + seconds if seconds else 0


def steps_spent() -> int:
    """A clock that runs the same on every machine and any number of threads."""
    return _steps_spent


def stop_at_step(step: int | None) -> None:
    """Have `spend` raise OutOfSteps once `steps_spent` passes this; None calls it off."""
    global _last_step
    _last_step = 1 << 62 if step is None else min(step, 1 << 62)


def allow_steps(steps: i64) -> i64:
    """Bound the work at so many more steps, unless it is bound sooner already. Give the bound to restore."""
    global _last_step
    outer: i64 = _last_step
    _last_step = min(outer, _steps_spent + steps)
    return outer


def within(steps: i64, work: "Callable[[], Result]") -> "Result | None":
    """What the work gives, or None if it needs more steps than these, or more memory than there is."""
    outer: i64 = allow_steps(steps)
    try:
        return work()
    except (OutOfSteps, OutOfMemory, TooLarge):
        return None
    finally:
        restore_bound(outer)


def foresee(steps: i64) -> None:
    """Announce work that is sure to take so many steps, so that it need not start if it would be stopped."""
    global _steps_spent
    if _steps_spent + steps > _last_step:
        spend(max(0, _last_step - _steps_spent) + 1)
    if _steps_spent + steps > _next_call:
        _steps_spent += steps
        try:
            _call_referee()
        finally:
            _steps_spent -= steps


def refund(steps: i64) -> None:
    global _steps_spent
    _steps_spent -= steps


def restore_bound(outer: i64) -> cython.int:
    global _last_step
    _last_step = outer
    return 0


def appoint(referee: Callable[[], int] | None, wait: i64) -> Callable[[], int] | None:
    """Have `spend` call this after so many steps, and again after as many as it says. Give the one that it replaces.

    The referee runs in the middle of an operation, and may work in any other store. Its steps are off the clock.
    """
    global _referee, _next_call
    previous, _referee = _referee, referee
    _next_call = 1 << 62 if referee is None else _steps_spent + wait
    return previous


@cython.cfunc
def _call_referee() -> cython.int:
    global _steps_spent, _last_step, _next_call
    steps: i64 = _steps_spent
    bound: i64 = _last_step
    _last_step = _next_call = 1 << 62
    try:
        _next_call = steps + _referee()
    finally:
        _steps_spent, _last_step = steps, bound
    return 0


def observe(observer: Callable[[str, int, int], None] | None) -> None:
    """Have `observer(activity, done, total)` called some fifty times a second while work goes on."""
    global _observer
    _observer = observer
    report(b"", 0, 0)


def interrupt_after(polls: int | None) -> int:
    """For tests: act as if Ctrl-C came after so many more polls; None calls it off. Give how many were left."""
    global _interrupt_countdown
    left, _interrupt_countdown = _interrupt_countdown, -1 if polls is None else polls
    return left


set_memory_limit(host.default_memory_limit())
