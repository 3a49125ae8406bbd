"""Data-parallel loops on a team of threads.

The caller always takes part, and chunks are claimed one at a time, so a helper that is asleep or descheduled costs
nothing but its share. Helpers spin for a moment between loops, because the loops of one sweep come microseconds apart.
"""

import os

import cython
from cython import address, p_void, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    atomic_load,
    atomic_swap,
    i64,
    spin_pause,
    yield_thread,
)
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.kernel.runtime.team import Task
from cython.cimports.cpython.pythread import (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_release_lock,
    PyThread_start_new_thread,
    PyThread_type_lock,
)

from bddcalc.kernel.runtime import host

MOST_THREADS = 256
# Spinning spares a wake-up between short loops, but takes time from other threads. Benchmark: synthesis.
SPINS_BEFORE_YIELD = cython.declare(cython.int, 1 << 7)
SPINS_BEFORE_SLEEP = cython.declare(cython.int, 1 << 11)

Helper = cython.struct(number=i64, asleep=i64, bell=PyThread_type_lock)
Loop = cython.struct(task=Task, context=p_void, count=size_t, chunk=size_t, chunks=i64)

_helpers = cython.declare(Helper[256])
_started = cython.declare(i64, 0)
_threads = cython.declare(i64, min(MOST_THREADS, host.default_threads()))
_busy = cython.declare(cython.bint, False)
_loop = cython.declare(Loop)
# A claim counts this down; only one that finds it positive may read `_loop`, which stays put until it is finished.
_unclaimed = cython.declare(i64, 0)
_finished = cython.declare(i64, 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _run_one_chunk() -> cython.bint:
    if atomic_load(address(_unclaimed)) <= 0:
        return False
    ticket: i64 = atomic_add(address(_unclaimed), -1)
    if ticket <= 0:
        return False
    start: size_t = (_loop.chunks - ticket) * _loop.chunk
    _loop.task(_loop.context, start, min(start + _loop.chunk, _loop.count))
    atomic_add(address(_finished), 1)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _wait_a_moment(spins: cython.int) -> cython.void:
    if spins < SPINS_BEFORE_YIELD:
        spin_pause()
    else:
        yield_thread()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _help(argument: p_void) -> cython.void:
    helper: cython.pointer[Helper] = cython.cast(cython.pointer[Helper], argument)
    spins: cython.int = 0
    while True:
        if helper.number < atomic_load(address(_threads)) and _run_one_chunk():
            spins = 0
        elif spins < SPINS_BEFORE_SLEEP:
            spins += 1
            _wait_a_moment(spins)
        else:
            atomic_swap(address(helper.asleep), 1)
            PyThread_acquire_lock(helper.bell, WAIT_LOCK)
            spins = 0


@cython.cfunc
@cython.exceptval(check=False)
def _wake(wanted: i64) -> cython.void:
    global _started
    while _started < wanted:
        helper: cython.pointer[Helper] = address(_helpers[_started])
        helper.number, helper.asleep, helper.bell = _started + 1, 0, PyThread_allocate_lock()
        if helper.bell == cython.NULL:
            break
        PyThread_acquire_lock(helper.bell, WAIT_LOCK)
        PyThread_start_new_thread(_help, helper)
        _started += 1
    index: i64
    for index in range(min(wanted, _started)):
        if _helpers[index].asleep and atomic_swap(address(_helpers[index].asleep), 0):
            PyThread_release_lock(_helpers[index].bell)


def run_in_chunks(task: Task, context: p_void, count: size_t, chunk: size_t) -> cython.int:
    """Call `task(context, start, stop)` on each run of `chunk` indices below `count`, polling between them.

    A task must not take the GIL, and should last from a few microseconds to a few milliseconds.
    """
    global _busy, _finished
    start: size_t = 0
    if count <= chunk or _threads == 1 or _busy:
        while start < count:
            task(context, start, min(start + chunk, count))
            pace(min(chunk, count - start))
            start += chunk
        return 0
    chunks: i64 = (count + chunk - 1) // chunk
    _busy = True
    _loop.task, _loop.context, _loop.count, _loop.chunk, _loop.chunks = task, context, count, chunk, chunks
    # The first chunk is always the caller's, so that what belongs to it stays in one core's cache from loop to loop.
    _finished = 1
    atomic_swap(address(_unclaimed), chunks - 1)
    _wake(min(_threads, chunks) - 1)
    spins: cython.int = 0
    try:
        task(context, 0, chunk)
        while _run_one_chunk():
            pace(chunk)
    finally:
        chunks -= max(0, atomic_swap(address(_unclaimed), 0))
        while atomic_load(address(_finished)) < chunks:
            spins += spins < SPINS_BEFORE_YIELD
            _wait_a_moment(spins)
        _busy = False
    return 0


def thread_count() -> size_t:
    return _threads


def threads() -> int:
    return _threads


def set_threads(count: int) -> None:
    atomic_swap(address(_threads), max(1, min(MOST_THREADS, count)))


def _forget_helpers() -> None:
    global _started
    _started = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_helpers)
