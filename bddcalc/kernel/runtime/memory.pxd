cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32

cdef void* try_reallocate(void* block, size_t size) noexcept nogil
cdef void* reallocate(void* block, size_t size) except NULL
cdef void* allocate(size_t size) except NULL
cdef void* allocate_zeroed(size_t size) except NULL
cdef void release(void* block) noexcept nogil
cdef u32* words_of(object numbers) except? NULL


@cython.final
cdef class Block:
    cdef void* data
    cdef readonly size_t capacity
    cdef void* reserve(self, size_t size) except NULL
    cdef void* fresh(self, size_t size) except NULL
    cdef void* zeroed(self, size_t size) except NULL
    cdef void shrink(self, size_t size) noexcept
    cdef void* detach(self, size_t size) noexcept
    cpdef void clear(self) noexcept
