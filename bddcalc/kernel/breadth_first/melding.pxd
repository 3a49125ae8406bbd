cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.breadth_first.expansion cimport Sweep, Tier
from bddcalc.kernel.breadth_first.lookahead cimport Lookahead
from bddcalc.kernel.breadth_first.queues cimport Workers


@cython.final
cdef class Melder:
    cdef Sweep sweep
    cdef u32 first_template
    cdef size_t tier_count
    cdef size_t first_copied_tier
    cdef size_t bottom_count  # the nodes, from the sinks up, that are left for `link_bottom`
    cdef size_t bottom_side  # the operand that they belong to
    cdef size_t unmerged_tiers  # in a row, up to the one whose requests are queued
    cdef size_t sparse_width  # the templates of the last merged tier, or 0 if it had many repeats
    cdef Lookahead lookahead
    cdef Workers workers
    cdef Block tiers, links, queues, coming_queues, far_queues, guides
    cdef u32 meld(self, int operator, Packed f, Packed g, object quantified, u32 decisive, object watch) except 3
    cdef int meld_three(self, u32 first, u32 second, tuple operands) except -1
    cdef int _begin(self, tuple operands, u32 first_template) except -1
    cdef int _descend(self, size_t bottom, object watch) except -1
    cdef Py_ssize_t _request_root(self) except -1
    cdef Py_ssize_t _copy_top(self, Packed g) except -1
    cdef Py_ssize_t _find_bottom(self, int operator, Packed f, Packed g) except -1
    cdef bint _is_worth_copying(self, size_t tier) noexcept
    cdef int link_bottom(self, u32* wanted) except -1
    cdef Py_ssize_t _meld_tier(self, size_t tier) except -1
    cdef bint _may_go_unmerged(self, Tier* tier, size_t requests, size_t waiting) except -1
    cpdef void clear(self) noexcept


cdef inline int transposed(int operator) noexcept:
    # The same operator with its operands exchanged.
    return (operator & 0b1001) | ((operator & 0b0100) >> 1) | ((operator & 0b0010) << 1)
