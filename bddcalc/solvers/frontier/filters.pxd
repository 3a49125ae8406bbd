cimport cython

from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.builder cimport Forecast, Spec
from bddcalc.solvers.frontier.machine cimport Machine

cdef struct Window:
    void* forecast
    i64 weight  # of this step
    i64 low, high


@cython.final
cdef class Filtered(Spec):
    cdef Spec spec
    cdef object choices, weights, forecasts
    cdef Block memory
    cdef Window* windows
    cdef size_t window_count
    cdef int choice
    cdef bint last, may_accept
    cdef Py_ssize_t last_required


@cython.final
cdef class Guarded(Spec):
    cdef Spec spec, guard


@cython.final
cdef class Listed(Spec):
    cdef Packed diagram
    cdef u32 first_node


@cython.final
cdef class NodeForecast(Forecast):
    cdef Block memory
    cdef i64* extremes


@cython.final
cdef class SpecMachine(Machine):
    cdef Filtered spec
    cdef Forecast forecast
    cdef object weights
    cdef i64 weight
    cdef bint started  # the first key has one word only
