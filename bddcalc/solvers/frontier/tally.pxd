cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.machine cimport Desk, Machine, Pile

# What the work on one part of a level leaves for the next level.
cdef struct Part:
    Pile counts
    Pile moves  # sorted by the part that they lead to
    Pile starts  # of those for each part

cdef struct Arrival:
    u64* move
    u32 earlier  # the arrival before this one at the same state, or 0
    u32 latest  # for the first arrival at a state, the last one; else 0


@cython.final
cdef class Tally:
    cdef Machine machine
    cdef Block memory
    cdef Part* sources
    cdef Part* parts
    cdef Desk* desks
    cdef size_t desk_count, source_count, old_words, old_limbs, limbs
    cdef int part_bits, next_bits
    cdef i64 cap, effort, accepted_least, accepted_part, accepted_at
    cdef bint least_only
    cdef readonly size_t step, waiting
    cdef readonly dict totals

    cdef int _start(self) except -1
    cdef bint _run_level(self) except -1
    cdef int _collect(self) except -1
    cdef void _work(self, size_t part, Desk* desk) noexcept nogil
    cdef size_t _match(self, size_t part, Desk* desk) noexcept nogil
    cdef size_t _add_up(self, Pile* counts, Arrival* arrivals, u32 latest, i64 least, i64 cap, Desk* desk) noexcept nogil
    cdef void _post(self, Part* part, Desk* desk) noexcept nogil


cdef bint _add_product(u64* total, size_t limbs, u64* count, size_t old_limbs, u64 ways) noexcept nogil
cdef u64 _hash(u64* key, size_t words) noexcept nogil
cdef void _work(void* tally, size_t start, size_t stop) noexcept nogil
