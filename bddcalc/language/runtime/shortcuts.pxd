from bddcalc.language.runtime.machine cimport Apply, Machine, Perform


cdef class LoadName(Apply):
    pass


cdef class Numeric(Apply):
    pass


cdef class Connective(Apply):
    pass


cdef class Negate(Apply):
    pass


cdef class Index(Apply):
    pass


cdef class Guard(Perform):
    pass


cdef class Assign(Perform):
    pass


cdef class Update(Perform):
    pass


cdef bint _is_small(object value) noexcept
cdef object _on_small_numbers(object operator, object left, object right)
cdef object _on_functions(Machine machine, object operator, object f, object g)
