from bddcalc.kernel.runtime.intrinsics cimport i64

ctypedef void (*Task)(void* context, size_t start, size_t stop) noexcept nogil

cdef size_t thread_count() noexcept
cdef int run_in_chunks(Task task, void* context, size_t count, size_t chunk) except -1
