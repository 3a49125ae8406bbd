from bddcalc.kernel.runtime.intrinsics cimport i64

cpdef int poll() except -1
cpdef int spend(i64 steps) except -1
cdef int pace(i64 steps) except -1
cdef int report(const char* activity, i64 done, i64 total) except -1
cpdef i64 allow_steps(i64 steps) noexcept
cpdef int restore_bound(i64 outer) noexcept
