"""The budgeted allocator, from which compiled code takes all but Python objects; `limits` charges those.

A block starts with a header that holds its size. Large blocks are mapped on huge pages, so they grow and shrink
without a copy and go back to the system at once.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import p_char, p_size_t, p_void, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    HAS_PAGES,
    atomic_add,
    atomic_load,
    atomic_swap,
    i64,
    map_pages,
    trim_heap,
    u32,
    unmap_pages,
)
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memcpy, memset

from bddcalc.kernel.errors import OutOfMemory

HEADER = cython.declare(size_t, 16)
HUGE_PAGE = cython.declare(size_t, 1 << 21)
# Smaller requests ignore what Python holds, so that a full heap still leaves room to go on working.
SMALL_REQUEST = cython.declare(i64, 1 << 16)

_used = cython.declare(i64, 0)
_peak = cython.declare(i64, 0)
_limit = cython.declare(i64, 1 << 62)
_foreign = cython.declare(i64, 0)
_failure_countdown = cython.declare(i64, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_mapped(footprint: size_t) -> cython.bint:
    return HAS_PAGES and footprint >= HUGE_PAGE


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _charge(amount: i64) -> cython.bint:
    global _peak
    if _failure_countdown >= 0 and atomic_add(cython.address(_failure_countdown), -1) == 0:
        return False
    total: i64 = atomic_add(cython.address(_used), amount) + amount
    if total + (_foreign if amount > SMALL_REQUEST else 0) > _limit:
        atomic_add(cython.address(_used), -amount)
        return False
    _peak = max(_peak, total)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _move(start: p_void, old: size_t, new: size_t) -> p_void:
    if start == cython.NULL or _is_mapped(old) == _is_mapped(new):
        return map_pages(start, old, new) if _is_mapped(new) else realloc(start, new)
    moved: p_void = _move(cython.NULL, 0, new)
    if moved != cython.NULL:
        memcpy(moved, start, min(old, new))
        _give_back(start, old)
    return moved


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _give_back(start: p_void, footprint: size_t) -> cython.void:
    if _is_mapped(footprint):
        unmap_pages(start, footprint)
    else:
        free(start)


def try_reallocate(block: p_void, size: size_t) -> p_void:
    """Resize a block, or make one from NULL, on any thread. On failure give NULL and leave the block as it was."""
    if size >> 60:
        return cython.NULL
    start: p_char = cython.NULL
    old: size_t = 0
    if block != cython.NULL:
        start = cython.cast(p_char, block) - HEADER
        old = cython.cast(p_size_t, start)[0]
    new: size_t = size + HEADER
    if _is_mapped(new):
        new = (new + HUGE_PAGE - 1) & ~(HUGE_PAGE - 1)
    if new == old:
        return block
    growth: i64 = cython.cast(i64, new) - cython.cast(i64, old)
    if growth > 0 and not _charge(growth):
        return cython.NULL
    start = cython.cast(p_char, _move(start, old, new))
    if start == cython.NULL:
        atomic_add(cython.address(_used), -max(growth, 0))
        return cython.NULL
    if growth < 0:
        atomic_add(cython.address(_used), growth)
    cython.cast(p_size_t, start)[0] = new
    return start + HEADER


def reallocate(block: p_void, size: size_t) -> p_void:
    moved: p_void = try_reallocate(block, size)
    if moved == cython.NULL:
        raise OutOfMemory(_limit)
    return moved


def allocate(size: size_t) -> p_void:
    return reallocate(cython.NULL, size)


def allocate_zeroed(size: size_t) -> p_void:
    block: p_void = allocate(size)
    if not _is_mapped(size + HEADER):  # new pages are zero already
        memset(block, 0, size)
    return block


def release(block: p_void) -> cython.void:
    if block != cython.NULL:
        start: p_char = cython.cast(p_char, block) - HEADER
        footprint: size_t = cython.cast(p_size_t, start)[0]
        atomic_add(cython.address(_used), -cython.cast(i64, footprint))
        _give_back(start, footprint)


def words_of(numbers: Any) -> cython.pointer[u32]:
    """The contents of an `array("I")`, in place. This spares each module the bulk of typed memoryviews."""
    if numbers.typecode != "I":
        raise TypeError('expected an array("I")')
    return cython.cast(cython.pointer[u32], cython.cast(size_t, numbers.buffer_info()[0]))


class Block:
    """Budgeted memory that goes back when its owner does, so that an exception leaks nothing."""

    if TYPE_CHECKING:
        data: Any
        capacity: int

    def __dealloc__(self) -> None:
        release(self.data)

    def reserve(self, size: size_t) -> p_void:
        """Make room for `size` bytes and keep the contents, which may move."""
        if size > self.capacity or self.data == cython.NULL:
            slack: size_t = self.capacity >> 4 if _is_mapped(self.capacity) else self.capacity
            size = max(size, self.capacity + slack)
            self.data = reallocate(self.data, size)
            self.capacity = size
        return self.data

    def fresh(self, size: size_t) -> p_void:
        """Make room for `size` bytes whose contents do not matter."""
        if size > self.capacity and not _is_mapped(self.capacity):
            size = max(size, 2 * self.capacity)
            self.clear()
        return self.reserve(size)

    def zeroed(self, size: size_t) -> p_void:
        if size <= self.capacity and self.data != cython.NULL:
            return memset(self.data, 0, size)
        self.clear()
        self.data = allocate_zeroed(size)
        self.capacity = size
        return self.data

    def shrink(self, size: size_t) -> cython.void:
        """Give back all but the first `size` bytes, which may move."""
        if size < self.capacity:
            moved: p_void = try_reallocate(self.data, size)
            if moved != cython.NULL:
                self.data = moved
                self.capacity = size

    def detach(self, size: size_t) -> p_void:
        """Hand the first `size` bytes to the caller, who must release them."""
        self.shrink(size)
        data: p_void = self.data
        self.data = cython.NULL
        self.capacity = 0
        return data

    def clear(self) -> cython.void:
        release(self.data)
        self.data = cython.NULL
        self.capacity = 0


def used() -> int:
    """Bytes that the kernel holds now."""
    return atomic_load(cython.address(_used))


def peak() -> int:
    """The most bytes held at once since `reset_peak`."""
    return _peak


def reset_peak() -> None:
    global _peak
    _peak = _used


def limit() -> int:
    return _limit


def available() -> int:
    """Bytes left in the budget, for caches that size themselves."""
    return max(0, _limit - _foreign - _used)


def set_limit(size: int) -> None:
    global _limit
    _limit = min(size, 1 << 62)


def set_foreign(size: int) -> None:
    """Count memory that the rest of the process holds against the budget."""
    global _foreign
    _foreign = max(0, size)


def return_to_system() -> None:
    """Hand the C heap's free pages back to the operating system."""
    trim_heap()


def fail_allocation_after(successes: int | None) -> int:
    """For tests: refuse one allocation after so many more; None calls it off. Give how many were left."""
    return atomic_swap(cython.address(_failure_countdown), -1 if successes is None else successes)
