cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64
from bddcalc.kernel.scope cimport Scope


@cython.final
@cython.no_gc
cdef class Description:
    cdef readonly object operation
    cdef readonly tuple operands
    cdef readonly bint holds_diagram


cdef Description _described(object operation, object inputs)
cpdef object description_of(object value)
cpdef object apply(int operator, object f, object g)
cdef object apply_to_built(object kind, object workspace, object operator, object f, object g)
cpdef object derive(object kind, object workspace, object operation, object inputs, Scope scope)
cdef object _built(object kind, object workspace, object diagram, Scope scope)
cdef i64 _allowance(object workspace, object operation, object inputs, Scope scope) except -1
cpdef bint is_far_below(object store, object total, object operand, i64 variable_count) except -1
cpdef object keep_description(object value, Description description)
