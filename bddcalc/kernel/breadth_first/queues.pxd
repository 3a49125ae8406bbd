cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64

cdef enum:
    PAGE_BYTES = 2048
    PAGE_LENGTH = 170
    BATCH_LENGTH = 512
    SPARE = 16  # places past the end of an array of entries, which a vector may touch
    MOST_WORKERS = 16

# Aligned to its size, and with the keys last, so that a cursor alone tells when it is full.
cdef struct Page:
    Page* newer
    u32[PAGE_LENGTH] slots
    u64[PAGE_LENGTH] keys

# All zero when empty.
cdef struct Queue:
    u64* cursor
    Page* oldest
    size_t page_count

cdef struct Batch:
    u64[BATCH_LENGTH + SPARE] keys
    u32[BATCH_LENGTH + SPARE] slots

# What one thread works with.
cdef struct Worker:
    i64 next_item, stop  # its own items in this shift, which others take only when they have none left
    char[64] apart  # keeps the others off our cache lines
    size_t number
    int vectors
    bint starved
    size_t dead_ends  # that it has seen by looking ahead
    Page* free_pages
    void** slab  # begins with a link to the slab before
    Page* unused  # the rest of that slab
    size_t unused_count, slab_length
    # The arrays for merging one part share one allocation, which begins with the keys.
    size_t capacity
    u64* keys
    u32* slots
    u64* distinct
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
    cdef int run(self, WorkerTask task, void* context, size_t item_count, size_t work, bint may_share) except -1
    cdef int check(self) except -1
    cpdef void clear(self) noexcept

cdef Page* take_page(Worker* worker) noexcept nogil
cdef void enqueue(Worker* worker, Queue* queues, Batch* batch, u32* targets, size_t count) noexcept nogil
cdef void deal(Worker* worker, Queue* queues, size_t part_count, Batch* batch, size_t count) noexcept nogil
cdef size_t dequeue(Worker* worker, Queue* queue, u64* keys, u32* slots, size_t most) noexcept nogil
cdef size_t queued(Queue* queues, size_t count, size_t stride) noexcept nogil


cdef inline u64 pair_key(u32 lo, u32 hi) noexcept nogil:
    # The bytes of a Node, on the little-endian machines that we build for.
    return (<u64>hi << 32) | lo


cdef inline void give_page(Worker* worker, Page* page) noexcept nogil:
    page.newer = worker.free_pages
    worker.free_pages = page
