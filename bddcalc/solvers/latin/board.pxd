from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.solvers.search.walker cimport Walker

cdef enum:
    LINES = 192

cdef struct Refinement:
    u64 part
    u32 line

# How far the three trails reach.
cdef struct Mark:
    u32 removed
    u32 placed
    u32 refined


cdef class Board(Walker):
    cdef size_t order
    cdef u64* domains
    cdef u64* parts
    cdef u8* mates
    cdef u32* tallies
    cdef u32* ranks
    cdef u64* set_bits
    cdef u64[LINES] holes, unset, dirty
    cdef u8[256] queue
    cdef u8 head, tail
    cdef u32* removed
    cdef u32* placed
    cdef u32* forced
    cdef Refinement* refined
    cdef Mark mark
    cdef u32 forced_count, level
    cdef bint swaps, failed, narrating

    cdef u32 lay_out(self, size_t order, bytes cells) except? 0
    cdef void start(self) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void undo(self, Mark mark) noexcept nogil
    cdef void place(self, u32 option) noexcept nogil


cdef inline u32 line_after(u32 line, u32 position) noexcept nogil:
    # Rows are followed by columns, columns by symbols, and symbols by rows.
    return (0 if line >= 128 else (line & 64) + 64) + position


cdef inline u32 line_before(u32 line, u32 position) noexcept nogil:
    return (128 if line < 64 else (line & 192) - 64) + position


cdef inline u32 option_at(u32 line, u32 position, u32 value) noexcept nogil:
    return line | line_after(line, position) << 8 | line_before(line, value) << 16


cdef inline u32 turned(u32 option) noexcept nogil:
    # The same option, as its next line sees it.
    return option >> 8 | (option & 255) << 16


cdef inline size_t variable_of(size_t order, u32 option) noexcept nogil:
    return (option & 255) * order + (option >> 8 & 63)


cdef inline u64 value_bit(u32 option) noexcept nogil:
    return (<u64>1) << (option >> 16 & 63)


cdef inline u64 position_bit(u32 option) noexcept nogil:
    return (<u64>1) << (option >> 8 & 63)
