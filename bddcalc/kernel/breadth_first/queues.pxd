cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64

cdef enum:
    PAGE_BYTES = 2048
    PAGE_LENGTH = 170
    BATCH_LENGTH = 512
    MOST_WORKERS = 16
    MOST_PARTS = 64
    PLAIN_ID = 0x7FFFFFFF  # the bit above them marks an id that only one entry has

cdef packed struct Entry:
    u64 key
    u32 slot

# Aligned to its size, and filled from its end, so that a cursor alone tells when it is full.
cdef struct Page:
    Entry[PAGE_LENGTH] entries
    Page* older

# All zero when empty.
cdef struct Queue:
    Entry* newest
    size_t page_count

# Entries on their way to the queues that `targets` names.
cdef struct Batch:
    u64[BATCH_LENGTH] keys
    u32[BATCH_LENGTH] slots
    u32[BATCH_LENGTH] targets

# What one thread works with.
cdef struct Worker:
    size_t number
    i64 next_item, stop  # its own items in this shift, which others take only when they have none left
    bint starved
    Page* free_pages
    void** slab  # begins with a link to the slab before
    Page* unused  # the rest of that slab
    size_t unused_count, slab_length
    u32* table
    size_t table_length
    u32 stamp
    u64* distinct
    u8* alone  # by place in `distinct`
    size_t distinct_length
    char[64] apart  # keeps the next worker off our cache lines

# What the parts of one merge have in common.
cdef struct Merge:
    size_t worker_count, part_count
    size_t stride  # from one worker's queues to the next one's
    u32* ids
    bint marks_alone
    char[64] apart  # keeps the counter off the lines that are only read
    i64 next_id
    char[64] apart_too

ctypedef void (*WorkerTask)(void* context, Worker* worker, size_t item) noexcept nogil

# The items that the workers work through between two polls.
cdef struct Shift:
    WorkerTask task
    void* context
    Worker* workers
    size_t worker_count


@cython.final
cdef class Workers:
    cdef Worker* each
    cdef size_t count
    cdef int prepare(self, size_t count) except -1
    cdef int run(self, WorkerTask task, void* context, size_t item_count, size_t work) except -1
    cdef int check(self) except -1
    cpdef void clear(self) noexcept

cdef void enqueue(Worker* worker, Queue* queues, Batch* batch, size_t count) noexcept nogil
cdef size_t queued(Queue* queues, size_t count, size_t stride) noexcept nogil
cdef size_t merge_part(Worker* worker, Queue* queues, Merge* merge, u32* first) noexcept nogil


cdef inline u64 pair_key(u32 lo, u32 hi) noexcept nogil:
    # The bytes of a Node, on the little-endian machines that we build for.
    return (<u64>hi << 32) | lo


cdef inline size_t part_of(u64 key, size_t part_count) noexcept nogil:
    # Neighbouring nodes share a part, so that a thread reads and writes whole cache lines.
    return (((key & 0xFFFFFFC0FFFFFFC0ULL) * 0x9E3779B97F4A7C15ULL) >> 58) & (part_count - 1)


cdef inline u32 choose(bint condition, u32 yes, u32 no) noexcept nogil:
    # A conditional that the compiler will not turn into a branch, which would be mispredicted half the time.
    return no ^ ((no ^ yes) & -<u32>condition)
