cimport cython
from libc.stdint cimport uint16_t

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.pairing cimport MOST_ENDS
from bddcalc.solvers.frontier.machine cimport Desk, Machine

ctypedef uint16_t u16

cdef enum:
    LONE = 1  # after the only fragment, if that is a single vertex

# `classes.plan_classes` fills these two in.
cdef struct Class:
    u32 next  # its number after the step, or 0 if it has no neighbour left then
    u32 outward  # whether its ends lead on, in a digraph
    u32 room  # for so many ends
    u32 first_link, last_link  # its edges to the step's vertex

cdef struct Stage:
    u32 first_class, class_count  # class 0 is no class, but has an entry
    u32 own[2]  # the classes of the vertex after the step, by `outward`
    u32 mandatory, may_close

# A state, ready to be copied with a few changes.
cdef struct Fragments:
    size_t count
    u16 renamed[MOST_ENDS]
    u16 stranded[MOST_ENDS]  # how many of a fragment's ends have their last chance
    u16 folded[MOST_ENDS]  # whether its two ends come to be in one class
    u32 all_stranded, all_folded

# The like ends of like fragments.
cdef struct Offer:
    u32 fragment, copies, end, other_end


@cython.final
cdef class FragmentMachine(Machine):
    cdef object plan
    cdef Block memory
    cdef Stage* stage
    cdef Class* classes
    cdef i64* links
    cdef i64* distances
    cdef list table_starts
    cdef size_t old_words
    cdef bint directed, measuring, crowded

    cdef int _measure(self) except -1
    cdef size_t _read(self, u64* key, u32* ends) noexcept nogil
    cdef void _close(self, u32* ends, Desk* desk) noexcept nogil
    cdef void _join(self, Fragments* state, Offer* one, Offer* other, Desk* desk) noexcept nogil
    cdef u16* _write(self, Fragments* state, size_t used, size_t also_used, u32 first, u32 second, i64 weight, u64 ways, Desk* desk) noexcept nogil
