from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.packed cimport Node

cdef struct Translation:
    Node* nodes
    u32* numbers
    Node* pairs
