cimport cython


@cython.final
cdef class _Parser:
    cdef object script
    cdef list states
    cdef list values
    cdef object unread
    cdef tuple finish
    cdef list ahead
    cdef list open_blocks
    cdef object _read(self)
    cdef bint _take(self, token) except -1
    cdef int _reduce(self, Py_ssize_t length, str kind, object position) except -1
    cdef object _node(self, str kind, list parts, object position)
