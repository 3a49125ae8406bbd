cimport cython

from bddcalc.kernel.base.layout cimport Handle
from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.packed cimport Packed


@cython.final
cdef class Diagram:
    cdef Handle handle  # its node is NO_NODE unless the diagram is in the base
    cdef Base base
    cdef Packed _packed
    cdef readonly int rule
    cdef int variable  # for a literal, which needs neither store; otherwise -1
    cdef bint negated  # whether that literal is
    cdef u32 size, levels  # estimates, unless there is a packed form
    cdef u32 counted  # the last exact size along the line of operations that led here
    cdef u32 edits  # how many small edits in a row Algorithm S has made on the way here
    cpdef Packed packed(self)
    cdef void keep(self, Packed packed) noexcept
    cdef u32 node(self) except? 0xFFFFFFFF
    cdef u32 top_level(self) except? 0xFFFFFFFF

cdef Diagram new_diagram(Base base, int rule, u32 node)
cdef list diagrams_of(Base base)
