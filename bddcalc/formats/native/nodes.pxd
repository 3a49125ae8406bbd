from bddcalc.kernel.packed cimport Packed

cdef int _check_reduced(Packed diagram) except -1
