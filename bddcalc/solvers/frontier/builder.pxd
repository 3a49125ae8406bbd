cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, popcount, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.merging cimport Merger
from bddcalc.kernel.packed cimport Packed

# What a choice leads to. The first two are also the numbers of the sinks.
cdef enum:
    REJECT = 0  # no member goes this way
    ACCEPT = 1  # a member, to which nothing may be added
    GO_ON = 2

# A state is a row of equal cells, packed into the low 63 bits of each word.
cdef struct Cells:
    u32 words, bits, per_word
    u64 mask  # of one cell
    u64 lows  # the lowest bit of each cell

# One end of the edge of a step; `plans.edge_table` fills these in.
cdef struct End:
    u32 cell
    u32 enters  # whether this is the first step at the vertex
    u32 remaining  # later edges at the vertex, where a loop counts twice
    u32 departure  # the order in which the vertices are done with
    u32 role


cdef class Spec:
    cdef Cells cells
    cdef int at_end  # what GO_ON means after the last step
    cdef int lay_out(self, size_t cell_count, u32 largest_value) except -1
    cdef int begin(self, size_t step) except -1
    cdef int advance(self, u64* state, bint take) noexcept nogil


cdef class Forecast:
    cdef list floors, ceilings
    cdef i64 floor, ceiling
    cdef int begin(self, size_t done) except -1
    cdef i64 least(self, u64* state) noexcept nogil
    cdef i64 most(self, u64* state) noexcept nogil


@cython.final
cdef class Builder:
    cdef Spec spec
    cdef object levels
    cdef readonly list widths
    cdef readonly size_t width, total, words
    cdef Merger merger
    cdef Block states, children, keys, links
    cdef u32* ids
    cdef int going_on
    cdef u64 salt, fingerprint_mask
    cdef i64 collisions

    cdef i64 _descend(self, size_t width, size_t first_link) except -1
    cdef i64 _merge(self, size_t count) except -1
    cdef i64 _merge_long_states(self, size_t count) except -1
    cdef Packed _reduce(self, object levels, object widths)
    cdef void _branch(self, size_t start, size_t stop) noexcept nogil
    cdef void _fingerprint(self, size_t start, size_t stop) noexcept nogil
    cdef void _elect(self, size_t start, size_t stop) noexcept nogil
    cdef void _gather(self, size_t start, size_t stop) noexcept nogil


cdef inline size_t position_of(const Cells* cells, u32 cell) noexcept nogil:
    if cell < cells.per_word:
        return cell * cells.bits
    return <size_t>(cell // cells.per_word) * 64 + cell % cells.per_word * cells.bits


cdef inline u32 get(const Cells* cells, const u64* state, u32 cell) noexcept nogil:
    cdef size_t position = position_of(cells, cell)
    return <u32>(state[position >> 6] >> (position & 63) & cells.mask)


cdef inline void put(const Cells* cells, u64* state, u32 cell, u64 value) noexcept nogil:
    cdef size_t position = position_of(cells, cell)
    state[position >> 6] = state[position >> 6] & ~(cells.mask << (position & 63)) | value << (position & 63)


cdef inline u64 cells_equal_to(const Cells* cells, u64 word, u64 value) noexcept nogil:
    # The lowest bit of each cell that holds `value`. The sum carries into the top bit of every other cell.
    cdef u64 tops = cells.lows << (cells.bits - 1)
    cdef u64 others = tops - cells.lows
    word ^= cells.lows * value
    return (tops & ~(((word & others) + others) | word)) >> (cells.bits - 1)


cdef inline u32 tally(const Cells* cells, const u64* state, u64 nonzero) noexcept nogil:
    cdef u32 word, found = 0
    for word in range(cells.words):
        found += popcount(cells_equal_to(cells, state[word], nonzero))
    return found


cdef inline void replace(const Cells* cells, u64* state, u64 nonzero, u64 value) noexcept nogil:
    cdef u32 word
    for word in range(cells.words):
        state[word] ^= cells_equal_to(cells, state[word], nonzero) * (nonzero ^ value)


cdef inline bint any_bits(const Cells* cells, const u64* state, u64 mask) noexcept nogil:
    cdef u32 word
    cdef u64 found = 0
    for word in range(cells.words):
        found |= state[word]
    return found & mask != 0
