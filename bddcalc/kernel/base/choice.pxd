from bddcalc.kernel.base.diagram cimport Diagram
from bddcalc.kernel.runtime.intrinsics cimport i64, u32

# Two nodes of two packed diagrams, each with a run that is not below its own.
cdef struct Pair:
    u32[2] nodes
    u32[2] runs

cdef i64 base_budget(int operator, Diagram f, Diagram g) except -1
cdef i64 quantifier_budget(tuple diagrams, bint is_product, i64 credit) except -1
cdef i64 ternary_budget(Diagram f, Diagram g, Diagram h) noexcept
cdef int estimate(Diagram result, object f, object g, object h, u32 made) except -1
