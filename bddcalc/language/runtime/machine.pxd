cimport cython

from bddcalc.kernel.runtime.events cimport listening
from bddcalc.kernel.runtime.limits cimport report, spend

cdef class Machine


cdef class Instruction:
    cdef readonly object node
    cdef public Py_ssize_t target
    cdef int run(self, Machine machine) except -1


cdef class Push(Instruction):
    cdef object value


cdef class Local(Instruction):
    cdef Py_ssize_t slot


cdef class LoadLocal(Local):
    pass


cdef class StoreLocal(Local):
    pass


cdef class Collect(Local):
    pass


cdef class Advance(Local):
    pass


cdef class Apply(Instruction):
    cdef object action
    cdef Py_ssize_t count
    cdef object shortcut


cdef class Perform(Apply):
    pass


cdef class LoadAssigned(Apply):
    pass


cdef class InFrame(Perform):
    pass


cdef class Inspect(Perform):
    pass


cdef class Jump(Instruction):
    pass


cdef class ConditionalJump(Apply):
    pass


cdef class JumpUnless(ConditionalJump):
    pass


cdef class Decide(ConditionalJump):
    cdef public object slot


cdef class Choose(ConditionalJump):
    pass


cdef class EndBranch(Instruction):
    pass


cdef class Defer(ConditionalJump):
    pass


cdef class Call(Apply):
    cdef object name
    cdef bint is_plain, may_be_hidden
    cdef tuple classes
    cdef object direct
    cdef int call_other(self, Machine machine) except -1


@cython.final
cdef class Machine:
    cdef object evaluator
    cdef object workspace
    cdef dict names, singles, arrays, variables, definitions  # the workspace's own
    cdef list code
    cdef list slots
    cdef list stack
    cdef list callers
    cdef Py_ssize_t position
    cdef list take(self, Py_ssize_t count)
    cdef int step(self, bint tracing) except -1
    cdef int leave(self) except -1
