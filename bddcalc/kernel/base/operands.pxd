from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 operand_of(Base base, list variable_at, object operand) except? 0xFFFFFFFF
