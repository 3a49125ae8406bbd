from bddcalc.kernel.base.layout cimport SharedNode
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef enum:
    FREE = 0x7FFFFFFF  # the level_rule of a node that is not in use

# The nodes of one variable.
cdef struct Row:
    u32* nodes
    u32 width
    u32 capacity
    u32 position
    u32 variable

# What one swap needs to find or make the nodes of the variable that goes down.
cdef struct Descent:
    SharedNode* nodes
    Row* row
    u32* table
    u32 level_rule
    u32 shift
    u32 mask
    u32 free
    u32 end
    Row* rising  # the tangled nodes wait past its end
    u32 lower  # its number
    u32 solitary_left, tangled_left, risen_left  # for the three passes

cdef u32 separate(SharedNode* nodes, Row* row, u32 lower, u32* tangled) noexcept
cdef bint advance(Descent* descent, u32 most) noexcept
cdef list listed(SharedNode* nodes, Row* row)
cdef dict classify(SharedNode* nodes, Row* falling, Row* rising, u32 lower)


cdef inline void append(Row* row, u32 node) noexcept:
    row.nodes[row.width] = node
    row.width += 1
