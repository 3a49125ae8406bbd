cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32

cdef struct Words:
    u32* data
    size_t size
    size_t capacity

cdef int grow(Words* words, size_t extra) except -1 nogil


cdef inline int reserve(Words* words, size_t extra) except -1 nogil:
    return grow(words, extra) if words.size + extra > words.capacity else 0


cdef inline void put(Words* words, u32 word) noexcept nogil:
    # Into room that has been reserved.
    words.data[words.size] = word
    words.size += 1


cdef inline int push(Words* words, u32 word) except -1 nogil:
    reserve(words, 1)
    put(words, word)
    return 0


@cython.final
cdef class Lists:
    cdef Words* first
    cdef size_t count


@cython.final
cdef class Pool:
    cdef list owned
    cdef void* zeroed(self, size_t size) except NULL
    cdef u32* numbers(self, size_t count) except NULL
    cdef Words* lists(self, size_t count) except NULL


@cython.final
cdef class Heap:
    cdef Pool pool
    cdef double* keys
    cdef u32* items
    cdef u32* places
    cdef u32 size
    cdef void offer(self, u32 item) noexcept nogil
    cdef void change(self, u32 item, double key) noexcept nogil
    cdef u32 pop(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void _settle(self, u32 item, u32 place) noexcept nogil
