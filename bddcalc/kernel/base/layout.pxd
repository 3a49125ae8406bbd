# How the base lies in memory, and the two look-ups that every recursion makes.
#
#   nodes[id]   | lo | hi | level_rule | link |   16 bytes; ids 0 and 1 are the sinks
#                 |    |                  '--> its first parent, found with no visit to the table
#                 '----'--> older nodes
#   table[slot] | hash | id |                     every other parent
from bddcalc.kernel.runtime.intrinsics cimport u32, u64, scramble

cdef enum:
    ID_BITS = 30  # four ids and a recursion's code fill one memo
    ID_MASK = 0x3FFFFFFF
    FIRST_NUMBER = 0x3F000000  # ids from here up stand for small numbers, not nodes
    FUTURE = 0x40000000  # plus the index of a call: its result, once that is known
    NO_NODE = 0x3FFFFFFF

# A node is younger than its children: it has a greater id.
cdef struct SharedNode:
    u32 lo
    u32 hi
    u32 level_rule  # twice the level, plus the reduction rule
    u32 link  # the first node whose younger child this is; collection, export and reordering borrow the field

cdef struct Memo:
    u64 key  # f, g and the low half of the code
    u64 rest  # the high half of the code, h and the result

# Nodes whose ids agree in their low bits share a hint, in which each memo about one of them has set a bit.
# A recursion has just touched its nodes, so most misses show there and need not wait for the cache's memory.
ctypedef unsigned short Hint

cdef struct Call:
    u32 code
    u32 f
    u32 g
    u32 h
    u32 result  # before the call starts, the sink after which it is skipped, or NO_NODE
    u32 parent  # for the last call of a plan, the call that made the plan; otherwise 0
    u32 first  # where this call's own plan starts
    u32 memo  # one more than the slot that is to remember the result, or 0

# A diagram's hold on a node. All handles form a ring.
cdef struct Handle:
    Handle* previous
    Handle* following
    void* owner
    u32 node

cdef struct BaseMemory:
    SharedNode* nodes
    u64* table  # a hash and an id in each slot, for the nodes that no link leads to
    Memo* memos
    Hint* hints  # one for each slot of the cache
    Call* calls
    Call* current
    u64 hits
    u64 misses
    u32 count
    u32 table_count
    u32 table_mask
    u32 table_shift
    u32 memo_mask
    u32 top  # the first free call
    u32 answer


cdef inline u32 node_hash(u32 level_rule, u32 lo, u32 hi) noexcept nogil:
    return scramble(((<u64>lo << 32) | hi) + level_rule * 0x2545F4914F6CDD1DULL) >> 32


cdef inline u32 unique(BaseMemory* m, u32 level_rule, u32 lo, u32 hi) noexcept nogil:
    # The node with these fields, for which room has been reserved. Most nodes are the first parent of their younger
    # child, which was touched a moment ago, so they are found or made without a visit to the table.
    cdef SharedNode* nodes = m.nodes
    cdef SharedNode* child = nodes + (lo if lo > hi else hi)
    cdef u32 node = child.link
    cdef u32 tag, slot
    cdef u64 entry
    if node == 0:
        child.link = m.count
    elif nodes[node].lo == lo and nodes[node].hi == hi and nodes[node].level_rule == level_rule:
        return node
    else:
        tag = node_hash(level_rule, lo, hi)
        slot = tag >> m.table_shift
        entry = m.table[slot]
        while entry:
            node = <u32>entry
            if entry >> 32 == tag and nodes[node].lo == lo and nodes[node].hi == hi:
                if nodes[node].level_rule == level_rule:
                    return node
            slot = (slot + 1) & m.table_mask
            entry = m.table[slot]
        m.table[slot] = (<u64>tag << 32) | m.count
        m.table_count += 1
    node = m.count
    m.count = node + 1
    nodes[node].lo, nodes[node].hi, nodes[node].level_rule, nodes[node].link = lo, hi, level_rule, 0
    return node


cdef inline u32 memo_slot(BaseMemory* m, u32 code, u32 f, u32 g, u32 h) noexcept nogil:
    # Neighbours in the older operand, which a recursion tends to meet together, get neighbouring slots. So do (f, g)
    # and (g, f), so that a slot can be fetched before a step has put its operands in order.
    cdef u64 rest = ((<u64>h << 32) | (g if f < g else f)) + code * 0x2545F4914F6CDD1DULL
    return (((scramble(rest) >> 32) + 2 * (f if f < g else g)) ^ (f > g)) & m.memo_mask


cdef inline u64 memo_key(u32 code, u32 f, u32 g) noexcept nogil:
    return (((<u64>(code & 15) << ID_BITS) | f) << ID_BITS) | g


cdef inline u64 memo_rest(u32 code, u32 h, u32 result) noexcept nogil:
    return (((<u64>(code >> 4) << ID_BITS) | h) << ID_BITS) | result
