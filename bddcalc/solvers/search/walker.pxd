from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.search.memo cimport Memo

cdef enum:
    NONE = 0x7FFFFFFF
    SOLVED = 0x7FFFFFFE

# The kinds of record in a log; `tasks.Logged` has the same numbers.
cdef enum:
    LOG_BRANCH, LOG_TRY, LOG_SOLUTION, LOG_SIZE
    LOG_FORCE, LOG_PRUNE, LOG_SWAP, LOG_EMPTY, LOG_UNMATCHED, LOG_PART, LOG_MATCH
    LOG_FORWARD, LOG_BACKWARD, LOG_KEEP, LOG_ROUND, LOG_LAYER, LOG_AUGMENT

# One level of a path: move `index` of the `degree` moves for `branch_item`. The task ends before move `stop`.
cdef struct Step:
    u32 branch_item
    u32 degree
    u32 index
    u32 stop
    u32 move

cdef struct Level:
    u64* moves
    u64 nodes
    u64 clock  # when the search of this node began
    u64 spent  # on the memo, at this depth
    u64 saved  # by the memo
    u32 serial  # of this node in the dag of solutions, or 0
    bint memorable  # the whole subtree is being searched here, and the memo wants its result

cdef struct Words:
    u32* data
    size_t size
    size_t capacity

cdef struct Counters:
    u64 cost
    u64 updates
    u64 cleansings
    u64 filterings
    u64 failed_filterings
    u64 recalled


cdef class Walker:
    cdef list blocks
    cdef Block limb_memory
    cdef Step* path
    cdef Level* levels
    cdef u32 depth, deepest, widest, serials, value
    cdef size_t level_count, limbs
    cdef u64* total
    cdef u64* key
    cdef u64 wanted, past_cost, skipped_cost
    cdef Counters counters
    cdef Memo memo
    cdef Words output, log
    cdef bint keeping, building, logging, remembering, learning, overflowed, exhausted

    cdef void* claim(self, size_t count, size_t size) except NULL
    cdef int prepare(self, size_t depth, size_t moves, size_t key_words) except -1
    cdef void push(self, Words* words, u32 word) noexcept nogil
    cdef void note(self, u32 kind, u32 level, u32 first, u32 second, u32 third) noexcept nogil

    cdef u32 branch(self, u32 level, u32 branch_item) noexcept nogil
    cdef void enter(self, u32 level, u64 move) noexcept nogil
    cdef void retreat(self, u32 level) noexcept nogil
    cdef void write_key(self, u32 level) noexcept nogil
    cdef void write_choices(self, u32 level) noexcept nogil
    cdef void write_solution(self, u32 level) noexcept nogil

    cdef int _set_limbs(self, size_t limbs) except -1
    cdef void _seek(self, Step* path, u32 depth) noexcept nogil
    cdef bint _walk(self, u64 budget) noexcept nogil
    cdef bint _visit(self, u32 level) noexcept nogil
    cdef void _solved(self, u32 level) noexcept nogil
    cdef void _link(self, u32 level) noexcept nogil
    cdef bint _recall(self, u32 level) noexcept nogil
    cdef void _remember(self, u32 level) noexcept nogil
    cdef bint _run(self, bytes path, u64 budget) except -1
    cdef object _total(self)
    cdef bytes _take(self, Words* words)
