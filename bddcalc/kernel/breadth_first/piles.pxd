from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.breadth_first.queues cimport Worker

# The words of a request. Its members follow, in no order.
cdef enum:
    HASH, SLOT, LENGTH, MEMBERS

# One of the workers' pages; or a block of its own, for a request that is too long for that. Requests follow.
cdef struct Sheet:
    Sheet* older
    u32* older_stop
    size_t is_own

# All zero when empty.
cdef struct Pile:
    Sheet* newest
    u32* stop  # of its requests
    u32* end  # of its room
    size_t requests, words

cdef bint turn_sheet(Worker* worker, Pile* pile, size_t words) noexcept nogil
cdef void empty(Worker* worker, Pile* pile) noexcept nogil


cdef inline void put(Worker* worker, Pile* pile, u32 hashed, u32 slot, u32* members, size_t length) noexcept nogil:
    # Without memory the request is lost, and the worker is marked as starved.
    cdef size_t words = MEMBERS + length
    cdef size_t index
    if words > <size_t>(pile.end - pile.stop) and not turn_sheet(worker, pile, words):
        return
    cdef u32* request = pile.stop
    pile.stop, pile.requests, pile.words = request + words, pile.requests + 1, pile.words + words
    request[HASH], request[SLOT], request[LENGTH] = hashed, slot, length
    for index in range(length):
        request[MEMBERS + index] = members[index]
