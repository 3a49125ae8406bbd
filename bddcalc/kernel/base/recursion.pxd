# What a recursion is written with; evaluation.py explains how.
from bddcalc.kernel.base.layout cimport (
    FIRST_NUMBER, FUTURE, ID_BITS, ID_MASK, NO_NODE, Call, BaseMemory, Memo, SharedNode, Hint,
    memo_key, memo_rest, memo_slot, unique,
)
from bddcalc.kernel.runtime.intrinsics cimport prefetch, u32, u64
from bddcalc.kernel.packed cimport BDD_RULE, Node, is_redundant

ctypedef u32 (*Step)(BaseMemory* m, u32 f, u32 g, u32 h) noexcept

# The code of a binary operator is its truth table, plus 16 on ZDDs.
cdef enum:
    BDD_AND = 1
    BDD_BUT_NOT = 2
    BDD_NOT_BUT = 4
    BDD_XOR = 6
    BDD_OR = 7
    INTERSECTION = 17
    DIFFERENCE = 18
    UNION = 23
    MAKE = 24
    MOST_CALLS = 16  # that one step may plan, counting each `make`


cdef inline u32 level_of(BaseMemory* m, u32 f) noexcept:
    # SINK_LEVEL for a sink.
    return m.nodes[f].level_rule >> 1


cdef inline u32 top_level(BaseMemory* m, u32 f, u32 g) noexcept:
    return min(m.nodes[f].level_rule, m.nodes[g].level_rule) >> 1


cdef inline u32 lo_of(BaseMemory* m, u32 f) noexcept:
    return m.nodes[f].lo


cdef inline u32 hi_of(BaseMemory* m, u32 f) noexcept:
    return m.nodes[f].hi


cdef inline Node branches(BaseMemory* m, int rule, u32 f, u32 level) noexcept:
    # The two cofactors of f at a level that is not below its own.
    cdef SharedNode node = m.nodes[f]
    cdef bint here = node.level_rule >> 1 == level
    cdef Node both
    both.lo = node.lo if here else f
    both.hi = node.hi if here else f if rule == BDD_RULE else 0
    return both


cdef inline u32 from_number(u32 number) noexcept:
    # A number below 2**23 as an operand or a result.
    return FIRST_NUMBER + number


cdef inline u32 to_number(u32 operand) noexcept:
    return operand - FIRST_NUMBER


cdef inline bint recalled(BaseMemory* m, u32 f, u32 g, u32 h) noexcept:
    # Whether the cache has put this recursion's result into `m.answer`. If not, it will remember what the step returns.
    cdef Call* this = m.current
    cdef u32 slot = memo_slot(m, this.code, f, g, h)
    cdef Memo* memo = m.memos + slot
    cdef u32 bit = 1 << (((f + 3 * g + this.code) * 0x9E3779B1U) >> 28)
    cdef Hint* first = m.hints + (f & m.memo_mask)
    cdef Hint* second = m.hints + (g & m.memo_mask)
    cdef u64 rest
    if first[0] & second[0] & bit:
        rest = memo.rest ^ memo_rest(this.code, h, 0)
        if ((memo.key ^ memo_key(this.code, f, g)) | (rest >> ID_BITS)) == 0:
            m.answer = <u32>rest
            m.hits += 1
            return True
    first[0] |= bit
    second[0] |= bit
    this.f, this.g, this.h, this.memo = f, g, h, slot + 1
    m.misses += 1
    return False


cdef inline u32 plan(BaseMemory* m, u32 code, u32 f, u32 g, u32 h) noexcept:
    cdef u32 index = m.top
    cdef Call* planned = m.calls + index
    planned.code, planned.f, planned.g, planned.h = code, f, g, h
    planned.result, planned.parent, planned.first, planned.memo = NO_NODE, 0, 0, 0
    m.top = index + 1
    return FUTURE | index


cdef inline u32 call3(BaseMemory* m, u32 code, u32 f, u32 g, u32 h) noexcept:
    # Plan a call, and give its future result.
    if (f | g | h) < FIRST_NUMBER:
        prefetch(m.memos + memo_slot(m, code, f, g, h))
        prefetch(m.nodes + f)
        prefetch(m.nodes + g)
    return plan(m, code, f, g, h)


cdef inline u32 call(BaseMemory* m, u32 code, u32 f, u32 g) noexcept:
    return call3(m, code, f, g, 0)


cdef inline u32 skip_after(BaseMemory* m, u32 sink, u32 future) noexcept:
    # If the call planned just before this future's gives `sink`, then so does this one, without being made.
    m.calls[future & ID_MASK].result = sink
    return future


cdef inline u32 make(BaseMemory* m, int rule, u32 level, u32 lo, u32 hi) noexcept:
    # The reduced node with these branches: a future if either of them is.
    cdef u32 future
    if (lo | hi) & FUTURE:
        future = plan(m, MAKE, lo, hi, 0)
        m.calls[future & ID_MASK].first = 2 * level + rule
        return future
    return lo if is_redundant(rule, lo, hi) else unique(m, 2 * level + rule, lo, hi)
