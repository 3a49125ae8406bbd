cimport cython

from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.expansion cimport Sweep
from bddcalc.kernel.breadth_first.queues cimport Workers


@cython.final
cdef class Lookahead:
    cdef Workers workers
    cdef Block outlooks
    cdef bint is_wanted
    cdef size_t served  # requests: until there are outlooks, and then since
    cdef size_t shared_tier  # the next that both operands use
    cdef size_t shared_tiers_passed
    cdef void restart(self, Sweep* sweep) noexcept
    cdef int prepare(self, Sweep* sweep, size_t requests) except -1
    cdef int _start(self, Sweep* sweep) except -1
