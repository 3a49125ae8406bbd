cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, multiply_high, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed, Run, run_of

cdef enum:
    COUNTING = 0
    WEIGHING = 1
    MINIMIZING = 2

# A whole number, least significant limb first.
cdef struct Limbs:
    u64* digits
    size_t length

# The values of one run's nodes, `width` limbs each.
cdef struct Row:
    u64* values
    size_t width
    i64 reader  # the run last seen to branch to this one
    u32 first_spent, next_spent  # a list of the rows that this one is the last to read

cdef struct Sweep:
    Node* nodes
    Run* runs
    Row* rows
    Limbs* factors  # two for each run that `run` branches to
    u32* guide  # an upper bound on the run of each node
    int guide_shift
    u32* targets
    i64 target_count
    i64 needed  # a width that is known to be needed
    size_t most_width
    size_t effort  # about how many multiplications each limb of a value takes
    u32 run
    int algebra
    bint doubling  # whether each skipped run doubles a count

cdef struct Batch:
    Sweep* sweep
    size_t start


@cython.final
cdef class Fold:
    cdef readonly Packed diagram
    cdef readonly bint complemented
    cdef bint keep, planned
    cdef Block factors, targets, guide
    cdef Sweep sweep
    cdef int _start(self, int algebra, object sink_values, size_t width) except -1
    cdef int _make_guide(self) except -1
    cdef int _fill(self, u32 run) except -1
    cdef size_t _find_targets(self, u32 run) except 0
    cdef int _plan_releases(self, u32 done) except -1
    cdef int _release_after(self, u32 run) except -1
    cpdef object value(self, u32 node)

cdef object int_of(Limbs number)


cdef inline u32 run_below(const Run* runs, u32 above, u32 node) noexcept nogil:
    return 0 if node < 2 else run_of(runs, above, node)


cdef inline Limbs trimmed(u64* digits, size_t length) noexcept nogil:
    while length and digits[length - 1] == 0:
        length -= 1
    return Limbs(digits, length)


cdef inline Limbs value_in(const Sweep* sweep, u32 run, u32 node) noexcept nogil:
    cdef size_t width = sweep.rows[run].width
    return trimmed(sweep.rows[run].values + (node - sweep.runs[run].start) * width, width)


cdef inline bint add_multiple(u64* total, size_t width, size_t offset, Limbs value, u64 digit) noexcept nogil:
    # Add value * digit at limb `offset` of a total of `width` limbs, and tell whether it overflows.
    cdef u64 carry = 0
    cdef u64 low, high
    cdef size_t index
    for index in range(value.length):
        if offset >= width:
            return True
        low = value.digits[index] * digit + carry
        high = multiply_high(value.digits[index], digit) + (low < carry)
        total[offset] += low
        carry = high + (total[offset] < low)
        offset += 1
    while carry:
        if offset >= width:
            return True
        total[offset] += carry
        carry = total[offset] < carry
        offset += 1
    return False


cdef inline bint add_shifted(u64* total, size_t width, Limbs value, size_t shift) noexcept nogil:
    return add_multiple(total, width, shift >> 6, value, <u64>1 << (shift & 63))


cdef inline bint add_product(u64* total, size_t width, Limbs value, Limbs factor) noexcept nogil:
    cdef bint overflow = False
    cdef size_t index
    for index in range(factor.length):
        if factor.digits[index]:
            overflow |= add_multiple(total, width, index, value, factor.digits[index])
    return overflow
