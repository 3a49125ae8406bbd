cimport cython

from bddcalc.kernel.intrinsics cimport i64, u32, u64

cdef enum:
    PAGE_LENGTH = 128
    MOST_LANES = 16
    MOST_PARTS = 64

cdef struct Page:
    u64[PAGE_LENGTH] keys
    u32[PAGE_LENGTH] slots
    Page* older

# All zero when empty. The newest page fills from its end, and has `room` entries free.
cdef struct Queue:
    Page* page
    u32 room
    u32 page_count

# What one thread works with.
cdef struct Lane:
    size_t number
    bint starved
    Page* free_pages
    Page* slab  # the first page of each slab only links it to the one before
    size_t slab_used, slab_length
    u32* table
    size_t table_length
    u32 stamp
    u64* distinct
    size_t distinct_length
    Page spill  # takes the entries for which there is no memory, until the work is called off

ctypedef void (*LaneTask)(void* context, Lane* lane, size_t item) noexcept nogil


@cython.final
cdef class Lanes:
    cdef Lane* lanes
    cdef size_t count
    cdef int prepare(self, size_t count) except -1
    cdef int run(self, LaneTask task, void* context, size_t item_count, size_t work) except -1
    cdef int check(self) except -1
    cpdef void clear(self) noexcept

cdef void turn_page(Lane* lane, Queue* queue) noexcept nogil
cdef size_t queued(Queue* queues, size_t count, size_t stride) noexcept nogil
cdef size_t merge_part(Lane* lane, Queue* queues, size_t count, size_t stride, i64* next_id, u32* ids, u32* first) noexcept nogil


cdef inline u64 pair_key(u32 lo, u32 hi) noexcept nogil:
    # The bytes of a Node, on the little-endian machines that we build for.
    return <u64>hi << 32 | lo


cdef inline size_t part_of(u64 key, size_t part_count) noexcept nogil:
    # Neighbouring nodes share a part, so that a thread reads and writes whole cache lines.
    return ((key & 0xFFFFFFC0FFFFFFC0ULL) * 0x9E3779B97F4A7C15ULL >> 58) & (part_count - 1)


cdef inline u32 choose(bint condition, u32 yes, u32 no) noexcept nogil:
    # A conditional that the compiler will not turn into a branch, which would be mispredicted half the time.
    return no ^ ((no ^ yes) & -<u32>condition)
