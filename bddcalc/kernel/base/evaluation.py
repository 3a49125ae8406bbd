"""Run memoised recursions on a stack of their own.

A recursion is one C function, its step, that reads like the book's but does not call itself. `call` and `make` (in
recursion.pxd) only add to a plan, and give a future that later parts of the plan may use and that the step may return:

    def _join(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
        if f > g:
            f, g = g, f
        if f <= 1:
            return g if f else 0
        if recalled(m, f, g, 0):
            return m.answer
        level: u32 = top_level(m, f, g)
        left: Node = branches(m, ZDD_RULE, f, level)
        right: Node = branches(m, ZDD_RULE, g, level)
        lo: u32 = call(m, JOIN, left.lo, right.lo)
        with_left: u32 = call(m, JOIN, left.hi, call(m, UNION, right.lo, right.hi))
        return make(m, ZDD_RULE, level, lo, call(m, UNION, with_left, call(m, JOIN, left.lo, right.hi)))

    JOIN = cython.declare(u32, define("join", _join, ZDD_RULE))

Once `rules.Recursion` lists the name, `store.run("join", f, g)` gives a diagram. A step gets only finished operands. To
look at a result, pass its future to a second recursion, which need not use the cache; `skip_after` is the short cut of
`and` and `or`. A step cannot fail, and collection and reordering happen between steps, so it need think of neither.

Events: `recursion` (operation, operands, nodes) at the start, where `nodes` maps each id that the operands reach to
(level, lo, hi), or is empty if they are too many; `call` (operation, operands, depth) and `return` (result, depth, how:
"obvious", "cache" or "computed") around each call; `node` (node, level, lo, hi) for each new node. A small number comes
as a string.
"""

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.base.layout import (
    FIRST_NUMBER,
    FUTURE,
    ID_MASK,
    NO_NODE,
    BaseMemory,
    Call,
    Memo,
    memo_key,
    memo_rest,
    unique,
)
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.recursion import MAKE, MOST_CALLS, Step, plan
from cython.cimports.bddcalc.kernel.packed import is_redundant
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend

from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.runtime import memory
from bddcalc.kernel.runtime.events import MOST_DETAILS, emit

# Longer stints and larger caches buy speed with latency and memory. Benchmark: base, limits.
LEAST_STINT = cython.declare(size_t, 32)  # steps between two looks at the limits
MOST_STINT = cython.declare(size_t, 2048)
# Garbage may yet be recalled, so a recursion collects only when it has piled up this many nodes, or memory is short.
CROWD = cython.declare(size_t, 1 << 24)
MOST_MEMOS = cython.declare(size_t, 1 << 28)
MEMOS_PER_NODE_OF_THREE = cython.declare(u64, 4)  # a relational product meets far more pairs than it makes nodes
HANDY_MEMOS = cython.declare(size_t, 1 << 15)  # up to here the cache keeps pace with the nodes, for many small calls
TRACED_MEMOS = cython.declare(size_t, 1 << 14)  # so that a short trace is not confused by a memo lost to chance

_steps = cython.declare(Step[256])
_rules = cython.declare(cython.int[256])
_next_code = cython.declare(u32, MAKE + 1)
_names: dict[int, str] = {}
_arities: dict[int, int] = {}
codes: dict[str, int] = {}


def define(name: str, step: Step, rule: cython.int, arity: cython.int = 2) -> u32:
    """Register a recursion whose results follow `rule`, and give its code."""
    global _next_code
    if _next_code > 255 or name in codes:
        raise ValueError(f"cannot define the recursion {name!r}")
    define_as(_next_code, name, step, rule)
    codes[name], _arities[_next_code] = _next_code, arity
    _next_code += 1
    return _next_code - 1


def define_as(code: u32, name: str, step: Step, rule: cython.int) -> cython.int:
    _steps[code], _rules[code], _names[code] = step, rule, name
    return 0


def rule_of(code: u32) -> cython.int:
    return _rules[code]


def evaluate(base: Base, code: u32, f: u32, g: u32, h: u32, budget: i64, live_limit: u32, partial: list) -> u32:
    """The result, or NO_NODE after `budget` steps or when more than `live_limit` nodes are alive.

    In the last case `partial` receives the ids of the results so far.
    """
    m: pointer[BaseMemory] = address(base.m)
    if m.top:
        raise RuntimeError("the base is in the middle of a recursion")
    m.calls = cast(pointer[Call], base.call_memory.reserve(2 * sizeof(Call)))
    if live_limit == NO_NODE and m.memo_mask < min(cast(size_t, m.count), HANDY_MEMOS - 1):
        _grow_cache(base)
    m.top = 1
    plan(m, code, f, g, h)
    at: u32 = 1
    crowd: size_t = max(CROWD, 2 * cast(size_t, m.count))
    misses_before: u64 = m.misses
    memos_per_node: u64 = MEMOS_PER_NODE_OF_THREE if h else 1
    tracer: _Tracer | None = _Tracer(base) if listening() else None
    try:
        while budget > 0:
            stint: i64 = min(_longest_stint(base), cast(size_t, budget))
            if stint < min(cast(i64, LEAST_STINT), budget):
                _make_room(base)
                continue
            if tracer is None:
                at = _advance(m, at, address(stint))
            else:
                at, stint = tracer.advance(at), 1
            base.steps += stint
            spend(8 * stint)
            if at == 0:
                return m.calls[1].result
            budget -= stint
            report(b"computing", m.count, 0)
            # A cache larger than the base is mostly slower, unless the same results are being computed over and over.
            is_small: cython.bint = m.memo_mask < memos_per_node * m.count
            if m.misses - misses_before > (m.memo_mask // memos_per_node if is_small else 16 * cast(u64, m.memo_mask)):
                _grow_cache(base)
            if m.count > crowd or (m.count > live_limit and m.count - base.survivors > live_limit // 4):
                crowd = max(crowd, 2 * cast(size_t, m.count))
                base.collect()
                if m.count > live_limit:
                    partial.extend([m.calls[at].result for at in range(1, m.top) if m.calls[at].result < m.count])
                    break
        return NO_NODE
    finally:
        m.top = 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _resolved(calls: pointer[Call], word: u32) -> u32:
    return calls[word & ID_MASK].result if word & FUTURE else word


@cython.cfunc
@cython.exceptval(check=False)
def _advance(m: pointer[BaseMemory], at: u32, stint: pointer[i64]) -> u32:
    """Take up to `stint` steps and leave their number there. Give the next call, or 0 when the first has its result."""
    calls: pointer[Call] = m.calls
    left: i64 = stint[0]
    while left:
        left -= 1
        this: pointer[Call] = calls + at
        result: u32 = this.result
        if result == NO_NODE or result != calls[at - 1].result:
            f: u32 = this.f
            g: u32 = this.g
            h: u32 = this.h
            if (f | g | h) & FUTURE:
                f, g, h = _resolved(calls, f), _resolved(calls, g), _resolved(calls, h)
            if this.code == MAKE:
                result = f if is_redundant(this.first & 1, f, g) else unique(m, this.first, f, g)
            else:
                first: u32 = m.top
                m.current = this
                result = _steps[this.code](m, f, g, h)
                if m.top != first:
                    this.result, this.first, calls[m.top - 1].parent = result, first, at
                    at = first
                    continue
        while True:
            this.result = result
            if this.memo:
                memo: pointer[Memo] = m.memos + ((this.memo - 1) & m.memo_mask)
                memo.key, memo.rest = memo_key(this.code, this.f, this.g), memo_rest(this.code, this.h, result)
            if this.parent == 0:
                break
            at = this.parent
            this = calls + at
            result, m.top = _resolved(calls, this.result), this.first
        if at == 1:
            stint[0] -= left
            return 0
        at += 1
    return at


@cython.cfunc
@cython.exceptval(check=False)
def _longest_stint(base: Base) -> size_t:
    """How many steps are sure to find room for their nodes and calls."""
    free_calls: size_t = base.call_memory.capacity // sizeof(Call) - base.m.top
    return min(MOST_STINT, min(base.room(), free_calls) // MOST_CALLS)


@cython.cfunc
def _make_room(base: Base) -> cython.int:
    wanted: size_t = LEAST_STINT * MOST_CALLS
    if base.m.top + wanted > ID_MASK:
        raise TooLarge("this needs a deeper recursion than the base allows")
    base.m.calls = cast(pointer[Call], base.call_memory.reserve((base.m.top + 2 * wanted) * sizeof(Call)))
    try:
        return base.reserve(wanted)
    except OutOfMemory:
        before: u32 = base.m.count
        base.collect()
        if base.m.count > before - before // 8:
            raise
    return base.reserve(wanted)


@cython.cfunc
def _grow_cache(base: Base) -> cython.int:
    """Double the cache, as long as that leaves most of the free memory to the nodes."""
    size: size_t = 2 * (cast(size_t, base.m.memo_mask) + 1)
    if size <= MOST_MEMOS and size * sizeof(Memo) <= memory.available() // 4:
        base.resize_cache(size)
    return 0


@cython.cfunc
def _shown(word: u32) -> object:
    return word if word < FIRST_NUMBER else str(word - FIRST_NUMBER)


@cython.final
@cython.cclass
class _Tracer:
    """Takes one step at a time, and tells the listener what it did."""

    base: Base
    open_calls: list

    def __init__(self, base: Base) -> None:
        self.base, self.open_calls = base, []
        if base.m.memo_mask < TRACED_MEMOS - 1:
            base.resize_cache(TRACED_MEMOS)
        first: Call = base.m.calls[1]
        nodes: dict = {}
        pending = [first.f, first.g, first.h]
        while pending and len(nodes) <= MOST_DETAILS:
            node: u32 = pending.pop()
            if 2 <= node < FIRST_NUMBER and node not in nodes:
                nodes[node] = base.m.nodes[node].level_rule >> 1, base.m.nodes[node].lo, base.m.nodes[node].hi
                pending += nodes[node][1:]
        emit("recursion", **self.describe(first), nodes=nodes if len(nodes) <= MOST_DETAILS else {})

    @cython.cfunc
    def describe(self, call: Call) -> dict:
        operands = [_shown(_resolved(self.base.m.calls, word)) for word in (call.f, call.g, call.h)]
        return {"operation": _names[call.code], "operands": tuple(operands[: _arities.get(call.code, 2)])}

    @cython.cfunc
    def advance(self, at: u32) -> u32:
        m: pointer[BaseMemory] = address(self.base.m)
        this: Call = m.calls[at]
        is_call: cython.bint = this.code != MAKE and (this.result == NO_NODE or this.result != m.calls[at - 1].result)
        if is_call:
            emit("call", **self.describe(this), depth=len(self.open_calls))
        before: BaseMemory = m[0]
        stint: i64 = 1
        following: u32 = _advance(m, at, address(stint))
        node: u32
        for node in range(before.count, m.count):
            emit("node", node=node, level=m.nodes[node].level_rule >> 1, lo=m.nodes[node].lo, hi=m.nodes[node].hi)
        if m.top > before.top:
            self.open_calls.append((at, before.top))
        elif is_call:
            how = "cache" if m.hits > before.hits else "computed" if m.misses > before.misses else "obvious"
            emit("return", result=_shown(m.calls[at].result), depth=len(self.open_calls), how=how)
        while self.open_calls and m.top <= self.open_calls[len(self.open_calls) - 1][1]:
            at = self.open_calls.pop()[0]
            emit("return", result=_shown(m.calls[at].result), depth=len(self.open_calls), how="computed")
        return following
