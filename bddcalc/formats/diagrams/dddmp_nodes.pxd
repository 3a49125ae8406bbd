cimport cython

from bddcalc.kernel.building.signed_dag cimport Branching
from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32
from bddcalc.kernel.runtime.memory cimport Block

cdef enum:
    MOST_FIELDS = 5
    NOT_A_NUMBER = 0x7FFFFFFF


@cython.final
cdef class NodeReader:
    cdef bytes data
    cdef const u8* text
    cdef readonly size_t position, line
    cdef size_t end, count
    cdef u32 level_count
    cdef readonly int rule
    cdef Block memory
    cdef Branching* nodes  # a terminal has the level `level_count`, and its value in `hi`
    cdef i64[MOST_FIELDS] values
    cdef size_t[MOST_FIELDS] starts
    cdef size_t[MOST_FIELDS] stops
    cdef size_t _split_line(self) noexcept
    cdef str _field(self, size_t index)
    cdef int _add_terminal(self, u32 node, str value) except -1
    cdef int _add_branching(self, u32 node, i64 level, i64 hi, i64 lo) except -1
    cdef int _byte(self) except -1
    cdef i64 _coded_number(self, int code) except -1
    cdef i64 _coded_branch(self, u32 node, int code) except -1
