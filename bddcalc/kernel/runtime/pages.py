"""Room in an array that all threads fill together.

The system clears a huge page when it is first written. Threads that write side by side come to each new page at the
same moment; then each clears a page, and all but one are thrown away. So new pages are shared out beforehand.
"""

import cython
from cython import cast, p_char, p_void, size_t
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks, thread_count

HUGE_PAGE = cython.declare(size_t, 1 << 21)


def reserve_shared(block: Block, size: size_t) -> p_void:
    """As `Block.reserve`."""
    old: size_t = block.capacity
    if size <= old or size < 2 * HUGE_PAGE or thread_count() == 1:
        return block.reserve(size)
    stride: size_t = min(thread_count(), 2 + old // (16 * HUGE_PAGE)) * HUGE_PAGE
    data: size_t = cast(size_t, block.reserve(old + (size - old + stride - 1) // stride * stride))
    first: size_t = (data + old + HUGE_PAGE - 1) // HUGE_PAGE * HUGE_PAGE
    run_in_chunks(_touch, cast(p_void, first), data + block.capacity - first, HUGE_PAGE)
    return block.data


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _touch(first: p_void, offset: size_t, _: size_t) -> cython.void:
    cast(p_char, first)[offset] = 0
