from bddcalc.kernel.base.choice cimport Account
from bddcalc.kernel.base.diagram cimport Diagram
from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.packed cimport Packed


cdef class Engines:
    cdef readonly list level_of
    cdef readonly list variable_at
    cdef public str engine
    cdef public bint autosift
    cdef public u32 sift_floor  # autosift leaves the levels above this alone
    cdef u32 _sift_at
    cdef Base _base
    cdef object _synthesizer
    cdef readonly Account account
    cdef bint _has_large_images  # since the last collection
    cdef u64 _stack_operations, _base_operations, _reorderings, _swaps, _swap_work
    cpdef Diagram adopt(self, Packed packed)
    cpdef Diagram adopt_sweep(self, Packed packed)
    cdef Diagram _apply(self, int operator, Diagram f, Diagram g)
    cdef i64 _budget(self, int operator, Diagram f, Diagram g) except -1
    cdef Diagram _recurse(self, u32 code, object f, object g, object h, i64 budget)
    cdef int _tidy(self) except -1
    cdef bint _is_worth_keeping(self, u64 garbage) except -1
    cdef u32 _doubled(self) noexcept
    cdef int _autosift(self) except -1
