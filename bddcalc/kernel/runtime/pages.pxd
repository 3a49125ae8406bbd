from bddcalc.kernel.runtime.memory cimport Block

cdef void* reserve_shared(Block block, size_t size) except NULL
