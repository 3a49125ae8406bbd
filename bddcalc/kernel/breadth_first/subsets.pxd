cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed, Run
from bddcalc.kernel.breadth_first.merging cimport Merger
from bddcalc.kernel.breadth_first.reduction cimport Reducer
from bddcalc.kernel.breadth_first.synthesis cimport Synthesizer

cdef enum:
    KEPT, QUANTIFIED, ABSORBED

# A request for the OR, or the AND, of a set of nodes.
cdef struct Request:
    u64 hash
    size_t members  # an offset into its pile, and an address once its level has come
    u32 length
    u32 slot

cdef struct Pile:
    Request* requests
    u32* members
    size_t count, capacity
    size_t member_count, member_capacity

# What one thread fills.
cdef struct Output:
    Pile near  # for the next level
    Pile current  # which was `near` a level ago
    Pile* far  # by run
    u8* marks  # by node; all clear between two sets, but for the sink that changes nothing
    char[64] apart

cdef struct Descent:
    Node* nodes
    Run* runs
    u32 run
    u32 near_run  # the lowest of the next step
    u32 decisive
    u8* roles  # by run
    Output* outputs
    size_t output_count
    size_t* firsts  # the place in `requests` of each pile's first
    Request* requests
    u64* hashes
    u32* ids
    u32* leaders  # by template: one of its requests
    size_t count, share_count
    u32 first_id
    u32* links
    bint is_confused  # two different sets had one hash


@cython.final
cdef class SubsetSweep:
    cdef Descent descent
    cdef Packed f
    cdef Synthesizer synthesizer
    cdef Reducer reducer
    cdef Merger merger
    cdef Block outputs, piles, marks, roles, firsts, scratch, links
    cdef size_t template_count
    cdef int _assign_roles(self, object quantified) except -1
    cdef Py_ssize_t _descend(self, u32 run) except -1
    cdef Packed _reduce(self, list firsts)
    cdef void _clear(self) noexcept
