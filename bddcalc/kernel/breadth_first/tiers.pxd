from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.expansion cimport Sweep

cdef Py_ssize_t lay_out_tiers(Sweep* sweep, tuple operands, Block tier_memory, Block guide_memory) except -1
