"""The memory of the base: nodes, the unique table, the memo cache and garbage collection.

Nodes are appended, so children come before parents. One backward pass therefore marks what the handles reach, and
one forward pass slides it together. Neither needs memory, and nothing is counted while recursions run. Ids change in
a collection, so only handles and the pending calls may hold them across one.

Upkeep that cannot be undone half way, such as a collection, goes in stints. When Ctrl-C comes between two, the rest is
left in `unfinished`, and whatever next needs a node calls `settle` first.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.base.layout import (
    FIRST_NUMBER,
    ID_BITS,
    ID_MASK,
    NO_NODE,
    BaseMemory,
    Handle,
    Hint,
    Memo,
    SharedNode,
    memo_key,
    memo_rest,
    memo_slot,
    node_hash,
)
from cython.cimports.bddcalc.kernel.packed import SINK_LEVEL, is_redundant
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace, poll
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memset

from bddcalc.kernel.errors import TooLarge

LEAST_TABLE = cython.declare(size_t, 64)
LEAST_CACHE = cython.declare(size_t, 256)
STINT = cython.declare(u32, 1 << 21)  # nodes: a tenth of a second at most. Benchmark: limits.
MARK = cython.declare(u32, 1 << 31)


@cython.no_gc
@cython.cclass
class Base:
    if TYPE_CHECKING:
        m: Any
        ring: Any
        level_of: list[int]
        survivors: int
        peak: int
        collections: int
        unfinished: Any

    def __init__(self, level_of: list[int]) -> None:
        self.level_of, self.stint = level_of, STINT
        self.node_memory, self.table_memory, self.call_memory = Block(), Block(), Block()
        self.memo_memory, self.hint_memory = Block(), Block()
        self.ring.previous = self.ring.following = address(self.ring)
        self.m.nodes = cast(pointer[SharedNode], self.node_memory.reserve(2 * sizeof(SharedNode)))
        sink: u32
        for sink in range(2):
            self.m.nodes[sink] = SharedNode(sink, sink, 2 * cast(u32, SINK_LEVEL), 0)
        self.m.count = self.survivors = self.peak = 2
        self.resize_cache(LEAST_CACHE)

    def reserve(self, extra: size_t) -> cython.int:
        """Make it safe to call `unique` so many times."""
        if self.room() >= extra:
            return 0
        if self.m.count + extra > FIRST_NUMBER:
            raise TooLarge(f"this needs more than {FIRST_NUMBER:,} shared nodes, which is the limit")
        size: size_t = (self.m.count + extra) * sizeof(SharedNode)
        self.m.nodes = cast(pointer[SharedNode], self.node_memory.reserve(size))
        if not self.indexed:
            self._index()
        while _table_room(address(self.m)) < extra:
            self._resize_table(2 * (cast(size_t, self.m.table_mask) + 1))
        return 0

    def room(self) -> size_t:
        if not self.indexed:
            return 0
        capacity: size_t = min(self.node_memory.capacity // sizeof(SharedNode), cast(size_t, FIRST_NUMBER))
        return min(capacity - self.m.count, _table_room(address(self.m)))

    def _resize_table(self, size: size_t) -> cython.int:
        memory: Block = Block()
        table: pointer[u64] = cast(pointer[u64], memory.zeroed(size * sizeof(u64)))
        shift: u32 = 32 - highest_bit(size)
        old: size_t
        for old in range(cast(size_t, self.m.table_mask) + 1 if self.m.table_count else 0):
            if self.m.table[old]:
                _insert(table, size - 1, shift, self.m.table[old])
            if old & 0xFFFF == 0xFFFF:
                pace(0x10000)
        self.table_memory = memory
        self.m.table, self.m.table_mask, self.m.table_shift = table, size - 1, shift
        return 0

    def _index(self) -> cython.int:
        """Rebuild the links and the table, which is put off until a node is wanted."""
        m: pointer[BaseMemory] = address(self.m)
        nodes: pointer[SharedNode] = m.nodes
        size: size_t = max(LEAST_TABLE, min(cast(size_t, m.table_mask) + 1, cast(size_t, 4) << highest_bit(m.count)))
        self.table_memory.clear()
        m.table_count = nodes[0].link = nodes[1].link = 0
        self._resize_table(size)
        node: u32
        for node in range(2, m.count):
            this: pointer[SharedNode] = nodes + node
            child: pointer[SharedNode] = nodes + max(this.lo, this.hi)
            this.link = 0
            if child.link == 0:
                child.link = node
            else:
                if _table_room(m) == 0:
                    self._resize_table(2 * (cast(size_t, m.table_mask) + 1))
                tag: u64 = node_hash(this.level_rule, this.lo, this.hi)
                _insert(m.table, m.table_mask, m.table_shift, (tag << 32) | node)
                m.table_count += 1
            if node & 0xFFFF == 0:
                pace(0x10000)
        self.indexed = True
        return 0

    def resize_cache(self, size: size_t) -> cython.int:
        """Grow to a power of two. A slot is the low bits of a hash, so each memo is copied to where it may belong."""
        old: size_t = cast(size_t, self.m.memo_mask) + 1 if self.m.memos != cython.NULL else 0
        self.m.memos = cast(pointer[Memo], self.memo_memory.reserve(size * sizeof(Memo)))
        self.m.hints = cast(pointer[Hint], self.hint_memory.reserve(size * sizeof(Hint)))
        slot: size_t
        for slot in range(old, size):
            self.m.hints[slot] = self.m.hints[slot - old] if old else 0
            self.m.memos[slot] = self.m.memos[slot - old] if old else Memo(0, 0)
            if slot & 0xFFFFF == 0xFFFFF:
                poll()
        self.m.memo_mask = size - 1
        return 0

    def forget(self) -> cython.void:
        """Empty the cache, and cut it down to a size that suits the number of nodes."""
        size: size_t = max(LEAST_CACHE, cast(size_t, 2) << highest_bit(self.m.count))
        self._cut_cache(size)
        memset(self.m.memos, 0, (cast(size_t, self.m.memo_mask) + 1) * sizeof(Memo))
        memset(self.m.hints, 0, (cast(size_t, self.m.memo_mask) + 1) * sizeof(Hint))

    def _cut_cache(self, size: size_t) -> cython.void:
        if size <= cast(size_t, self.m.memo_mask) + 1:
            self.memo_memory.shrink(size * sizeof(Memo))
            self.hint_memory.shrink(size * sizeof(Hint))
            self.m.memos, self.m.memo_mask = cast(pointer[Memo], self.memo_memory.data), size - 1
            self.m.hints = cast(pointer[Hint], self.hint_memory.data)

    def settle(self, may_stop: cython.bint) -> cython.int:
        while self.unfinished is not None:
            self.unfinished(self)
            if may_stop and self.unfinished is not None and self.m.count > self.stint:
                poll()
        return 0

    def collect(self, may_stop: cython.bint = True) -> cython.int:
        """Drop the nodes that nothing reaches. A recursion under way keeps its calls and memos."""
        self.settle(may_stop)
        nodes: pointer[SharedNode] = self.m.nodes
        handle: pointer[Handle] = self.ring.following
        while handle != address(self.ring):
            if handle.node != NO_NODE:
                nodes[handle.node].link = MARK
            handle = handle.following
        index: u32
        word: cython.int
        for index in range(1, self.m.top):
            words: pointer[u32] = address(self.m.calls[index].f)  # three operands and a result
            for word in range(4):
                if words[word] < FIRST_NUMBER:
                    nodes[words[word]].link = MARK
        self.indexed, self.littered = False, self.m.top != 0
        self.cursor, self.unfinished = self.m.count, Base._mark_some
        self.settle(may_stop)
        try:
            return self._translate_cache() if self.m.top else 0
        except BaseException:
            self.forget()
            raise

    def _mark_some(self) -> None:
        nodes: pointer[SharedNode] = self.m.nodes
        stop: u32 = self.cursor - min(self.stint, self.cursor - 2)
        node: u32
        for node in range(self.cursor - 1, stop - 1, -1):
            if nodes[node].link & MARK:
                nodes[nodes[node].lo].link = nodes[nodes[node].hi].link = MARK
        self.cursor = stop
        if stop == 2:
            nodes[0].link, nodes[1].link = 0, 1
            self.survivors, self.unfinished = 2, Base._slide_some

    def _slide_some(self) -> None:
        nodes: pointer[SharedNode] = self.m.nodes
        stop: u32 = min(self.cursor + self.stint, self.m.count)
        kept: u32 = self.survivors
        node: u32
        for node in range(self.cursor, stop):
            this: SharedNode = nodes[node]
            nodes[node].link = NO_NODE
            if this.link & MARK:  # the link stays behind, as the forwarding address
                nodes[node].link = kept
                nodes[kept].lo, nodes[kept].hi = nodes[this.lo].link, nodes[this.hi].link
                nodes[kept].level_rule = this.level_rule
                kept += 1
        self.cursor, self.survivors = stop, kept
        if stop == self.m.count:
            self._end_collection()

    def _end_collection(self) -> cython.void:
        handle: pointer[Handle] = self.ring.following
        while handle != address(self.ring):
            handle.node = _forwarded(address(self.m), handle.node)
            handle = handle.following
        index: u32
        word: cython.int
        for index in range(1, self.m.top):
            words: pointer[u32] = address(self.m.calls[index].f)
            for word in range(4):
                words[word] = _forwarded(address(self.m), words[word])
        if not self.m.top:
            self.forget()
        self.peak = max(self.peak, self.m.count)
        self.m.count, self.unfinished = self.survivors, None
        self.collections += 1

    def _translate_cache(self) -> cython.int:
        """Renumber the memos whose nodes survive, and only then move them, so that none is renumbered twice."""
        m: pointer[BaseMemory] = address(self.m)
        memset(m.hints, 0xFF, (cast(size_t, m.memo_mask) + 1) * sizeof(Hint))
        moving: cython.int
        slot: size_t
        for moving in range(2):
            for slot in range(cast(size_t, m.memo_mask) + 1):
                if slot & 0xFFFF == 0:
                    pace(0x10000)
                memo: Memo = m.memos[slot]
                code: u32 = (memo.key >> (2 * ID_BITS)) | ((memo.rest >> (2 * ID_BITS)) << 4)
                f: u32 = (memo.key >> ID_BITS) & ID_MASK
                g: u32 = memo.key & ID_MASK
                h: u32 = (memo.rest >> ID_BITS) & ID_MASK
                if moving:
                    if code:
                        target: u32 = memo_slot(m, code, f, g, h)
                        m.memos[slot], m.memos[target] = m.memos[target], memo
                    continue
                f, g, h = _forwarded(m, f), _forwarded(m, g), _forwarded(m, h)
                result: u32 = _forwarded(m, memo.rest & ID_MASK)
                lost: cython.bint = max(f, g, h, result) == NO_NODE
                m.memos[slot] = Memo(0, 0) if lost else Memo(memo_key(code, f, g), memo_rest(code, h, result))
        return 0

    def shrink(self) -> cython.void:
        """Give back all memory that the present nodes do not need."""
        if not self.indexed:
            self.table_memory.clear()
        self.node_memory.shrink(self.m.count * sizeof(SharedNode))
        self.m.nodes = cast(pointer[SharedNode], self.node_memory.data)
        self._cut_cache(LEAST_CACHE)
        self.call_memory.clear()

    def counters(self) -> dict[str, int]:
        return {
            "nodes": self.m.count,
            "peak_nodes": max(self.peak, self.m.count),
            "cache_slots": self.m.memo_mask + 1,
            "cache_hits": self.m.hits,
            "cache_misses": self.m.misses,
            "collections": self.collections,
        }

    def check(self) -> None:
        """Collect, then raise AssertionError unless the nodes are ordered, reduced, distinct and of one rule each."""
        self.collect()
        seen = set()
        node: u32
        for node in range(2, self.m.count):
            this: SharedNode = self.m.nodes[node]
            assert this.level_rule >> 1 < len(self.level_of), "a node on no variable's level"
            assert not is_redundant(this.level_rule & 1, this.lo, this.hi), "a redundant node"
            assert (this.level_rule, this.lo, this.hi) not in seen, "two equal nodes"
            seen.add((this.level_rule, this.lo, this.hi))
            child: u32
            for child in (this.lo, this.hi):
                assert child < node, "a node older than its child"
                assert self.m.nodes[child].level_rule >> 1 > this.level_rule >> 1, "a branch that does not go down"
                assert child < 2 or self.m.nodes[child].level_rule & 1 == this.level_rule & 1, (
                    "a branch to the other rule"
                )


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _table_room(m: pointer[BaseMemory]) -> size_t:
    return cast(size_t, m.table_mask) * 5 // 8 - m.table_count


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _insert(table: pointer[u64], mask: u32, shift: u32, entry: u64) -> cython.void:
    slot: u32 = entry >> 32 >> shift
    while table[slot]:
        slot = (slot + 1) & mask
    table[slot] = entry


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _forwarded(m: pointer[BaseMemory], word: u32) -> u32:
    return m.nodes[word].link if word < FIRST_NUMBER else word
