cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block

# The words of a move.
cdef enum:
    SOURCE = 0
    LEAST = 1
    WAYS = 2
    KEY = 3

cdef struct Pile:
    u64* words
    size_t size
    size_t capacity

# What the work on one part of a level leaves for the next level.
cdef struct Part:
    Pile counts
    Pile moves  # sorted by the part that they lead to
    Pile starts  # of those for each part

cdef struct Arrival:
    u64* move
    u32 earlier  # the arrival before this one at the same state, or 0
    u32 latest  # for the first arrival at a state, the last one; else 0

# One thread's scratch space.
cdef struct Desk:
    i64 busy
    Pile moves, arrivals, slots, places
    size_t stride  # of a move
    size_t source  # where the counts of the state at hand start
    i64 least  # total of that state
    bint exhausted, overflowed
    u64 padding[8]


cdef class Machine:
    cdef readonly size_t steps
    cdef size_t key_words
    cdef int begin(self, size_t step) except -1
    cdef i64 least_rest(self, u64* key) noexcept nogil
    cdef void expand(self, u64* key, Desk* desk) noexcept nogil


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


cdef i64* numbers_of(object numbers) except? NULL
cdef u64* move_to(Desk* desk, i64 weight, u64 ways) noexcept nogil
cdef void accept(Desk* desk, i64 weight, u64 ways) noexcept nogil
cdef bint _make_room(Pile* pile, size_t more, Desk* desk) noexcept nogil
cdef bint _add_product(u64* total, size_t limbs, u64* count, size_t old_limbs, u64 ways) noexcept nogil
cdef u64 _hash(u64* key, size_t words) noexcept nogil
cdef void _work(void* tally, size_t start, size_t stop) noexcept nogil
