cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.planning.search.solving.assignment cimport Assignment
from bddcalc.planning.search.counting.components cimport Components
from bddcalc.planning.search.counting.memo cimport Memo
from bddcalc.planning.search.counting.nodes cimport Nodes
from bddcalc.planning.search.solving.solver cimport Solver
from bddcalc.planning.search.solving.storage cimport Pool

cdef enum Stage:
    OPENING, CHECKING, DESCENDING

# A component under way, and the branch of it that is being searched.
cdef struct Frame:
    Stage stage
    bint is_second
    u32 literal
    u32 first_node
    u32 trail_size  # when the branch was split
    size_t component
    size_t first_part, next_part
    size_t stack_size  # before the branch
    size_t leaves_start, leaves_end  # in the stack

cdef struct Leaves:
    u32 when[3]  # true, false and free


@cython.final
cdef class Counter:
    cdef readonly Assignment known
    cdef readonly Nodes nodes
    cdef readonly u32 root
    cdef readonly u64 decisions
    cdef readonly Solver solver
    cdef Components parts
    cdef Memo memo, old_memo
    cdef Pool pool
    cdef Frame* frames
    cdef Leaves* leaves
    cdef double* biases
    cdef public size_t memo_bytes
    cdef size_t depth, base_size, first_inner_node
    cdef list _other_factors(self, size_t depth)
    cdef int _step(self, u64 until_work) except -1 nogil
    cdef int _split(self, Frame* frame) except -1 nogil
    cdef int _recall(self, size_t index) except -1 nogil
    cdef int _descend(self, Frame* frame) except -1 nogil
    cdef u32 _choose(self, size_t index) noexcept nogil
    cdef int _close(self, Frame* frame, u32 node) except -1 nogil
