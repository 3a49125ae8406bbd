cimport cython

from bddcalc.kernel.base.diagram cimport Diagram
from bddcalc.kernel.runtime.intrinsics cimport i64, u32

# Two nodes of two packed diagrams, each with a run that is not below its own.
cdef struct Pair:
    u32[2] nodes
    u32[2] runs

cdef i64 base_budget(int operator, Diagram f, Diagram g) except -1
cdef i64 ternary_budget(Diagram f, Diagram g, Diagram h) noexcept
cdef int estimate(Diagram result, object f, object g, object h, u32 made) except -1


@cython.final
cdef class Account:
    cdef public i64 credit
    cdef dict rates
    cdef i64 losses, patience
    # Of the quantifier that is under way.
    cdef i64 size, worth
    cdef bint was_trusted
    cdef i64 open(self, str name, tuple diagrams) except -1
    cdef void won(self, i64 unused) noexcept
    cdef i64 loan(self, Diagram f, Diagram g) noexcept
    cdef void charge(self, i64 steps) noexcept
