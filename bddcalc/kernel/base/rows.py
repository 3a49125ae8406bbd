"""Rudell's swap in place (ex. 147), for BDD and ZDD nodes at once.

While the order changes, the nodes are listed in rows, one for each variable that has any. A node's shelf names its
row instead of its level, so variables that do not interact pass each other without touching a node; its link counts
its references. The only unique table is a fresh one for the row that goes down. A swap first gets all the memory it
may need, and closing the rows needs none, so an interrupted reordering simply stops at the order it has reached.

Events: `swap` (upper and lower, which are variable numbers; the upper's solitary and tangled nodes and the lower's
visible and hidden ones, each a list of (id, lo, hi); size) before a swap, and `swapped` (upper, lower, upper_nodes,
lower_nodes, size) after it, when the variables have traded those names.
"""

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.base.diagram import Diagram, diagrams_of
from cython.cimports.bddcalc.kernel.base.layout import FIRST_NUMBER, NO_NODE, Handle, SharedNode
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.rows import Descent, Row
from cython.cimports.bddcalc.kernel.events import listening
from cython.cimports.bddcalc.kernel.intrinsics import highest_bit, prefetch, u32, u64
from cython.cimports.bddcalc.kernel.limits import spend
from cython.cimports.bddcalc.kernel.memory import Block, reallocate, release
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, is_redundant
from cython.cimports.libc.string import memset

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.events import emit

# Beyond 63 diagrams for each word, several share a bit; that only makes some variables seem to interact.
MOST_USER_WORDS = cython.declare(u32, 8)
FREE = cython.declare(u32, 0xFFFFFFFF)  # as a shelf
AHEAD = cython.declare(u32, 8)


def rearrange(base: Base, variable_at: list, floor: u32, job: Callable[["Rows"], Any]) -> tuple[int, int, int]:
    """Let `job` move the rows on levels from `floor` down; give the sizes before and after, and the number of swaps.

    The rows end up on the levels that rows held before, unless the job returns a dict from variables to new levels.
    """
    diagram: Diagram
    for diagram in diagrams_of(base):
        if diagram.variable >= 0:
            diagram.handle.node, diagram._packed = NO_NODE, None
        elif diagram._packed is not None and diagram._packed.runs[1].level >= floor:
            diagram.node()
            diagram._packed = None
    base.collect()
    base.table_memory.clear()
    rows: Rows = Rows(base, variable_at, floor)
    before, new_levels = rows.size(), None
    try:
        if rows.count - rows.first > 1:
            rows._find_users()
        new_levels = job(rows)
        return before, rows.size(), rows.swaps
    finally:
        if new_levels is None:
            new_levels = {rows.rows[rows.row_at[place]].variable: level for place, level in enumerate(rows.levels)}
        for variable, level in new_levels.items():
            base.level_of[variable], variable_at[level] = level, variable
        rows._close()


class Rows:
    if TYPE_CHECKING:
        rows: Any
        row_at: Any
        levels: list[int]
        count: int
        first: int
        swaps: int
        work: int

    def __init__(self, base: Base, variable_at: list, floor: u32) -> None:
        """Take over a base that has just been collected. Nothing is changed until nothing more can fail."""
        self.base, self.live = base, base.m.count - 2
        self.row_memory, self.position_memory, self.table_memory, self.user_memory = Block(), Block(), Block(), Block()
        nodes: pointer[SharedNode] = base.m.nodes
        level_count: u32 = len(variable_at)
        by_level: pointer[u32] = cast(pointer[u32], self.table_memory.zeroed(level_count * sizeof(u32)))
        node: u32
        for node in range(2, base.m.count):
            by_level[nodes[node].shelf >> 1] += 1
        level: u32
        self.levels = [level for level in range(level_count) if by_level[level]]
        self.row_at = cast(pointer[u32], self.position_memory.fresh(len(self.levels) * sizeof(u32)))
        self.rows = cast(pointer[Row], self.row_memory.zeroed(len(self.levels) * sizeof(Row)))
        self.count = len(self.levels)
        row: u32
        for row, level in enumerate(self.levels):
            _widen(self.rows + row, by_level[level])
            self.rows[row].variable = variable_at[level]
            self.rows[row].position = self.row_at[row] = by_level[level] = row
            self.first += level < floor
        nodes[0].link = nodes[1].link = 0
        for node in range(2, base.m.count):
            row = by_level[nodes[node].shelf >> 1]
            _append(self.rows + row, node)
            nodes[node].shelf, nodes[node].link = 2 * row + (nodes[node].shelf & 1), 0
            nodes[nodes[node].lo].link += 1
            nodes[nodes[node].hi].link += 1
        handle: pointer[Handle] = base.ring.following
        while handle != address(base.ring):
            if 2 <= handle.node < NO_NODE:
                nodes[handle.node].link += 1
            handle = handle.following

    def __dealloc__(self) -> None:
        row: u32
        for row in range(self.count):
            release(self.rows[row].nodes)

    def _find_users(self) -> cython.int:
        """The interaction matrix, in factored form: two rows interact if some diagram uses both."""
        nodes: pointer[SharedNode] = self.base.m.nodes
        count: u32 = self.base.m.count
        memory: Block = Block()
        reach: pointer[u64] = cast(pointer[u64], memory.fresh(count * sizeof(u64)))
        sources: u32 = 0
        word: u32 = 0
        node: u32
        self.users = cast(pointer[u64], self.user_memory.zeroed(self.count * sizeof(u64) * MOST_USER_WORDS))
        while word < MOST_USER_WORDS and 63 * word <= sources:
            memset(reach, 0, count * sizeof(u64))
            sources = 0
            for node in range(count - 1, 1, -1):
                if not reach[node] & 1:  # bit 0 says that the node has a parent
                    if sources // 63 % MOST_USER_WORDS == word:
                        reach[node] = cast(u64, 2) << sources % 63
                    sources += 1
                reach[nodes[node].lo] |= reach[node] | 1
                reach[nodes[node].hi] |= reach[node] | 1
                self.users[(nodes[node].shelf >> 1) * cast(size_t, MOST_USER_WORDS) + word] |= reach[node] >> 1
            word += 1
            spend(count)
        self.words = word
        return 0

    def _close(self) -> cython.void:
        """Give the nodes their levels back, and renumber them so that children come first again."""
        base: Base = self.base
        nodes: pointer[SharedNode] = base.m.nodes
        nodes[0].link, nodes[1].link = 0, 1
        kept: u32 = 2
        position: u32
        index: u32
        for position in range(self.count, 0, -1):
            row: pointer[Row] = self.rows + self.row_at[position - 1]
            level: u32 = base.level_of[row.variable]
            for index in range(row.width):
                this: pointer[SharedNode] = nodes + row.nodes[index]
                this[0] = SharedNode(nodes[this.lo].link, nodes[this.hi].link, 2 * level + (this.shelf & 1), kept)
                kept += 1
        handle: pointer[Handle] = base.ring.following
        while handle != address(base.ring):
            if handle.node != NO_NODE:
                handle.node = nodes[handle.node].link
            handle = handle.following
        for index in range(2, base.m.count):
            while nodes[index].shelf != FREE and nodes[index].link != index:
                moving: SharedNode = nodes[index]
                nodes[index] = nodes[moving.link]
                nodes[moving.link] = moving
        base.peak = max(base.peak, base.m.count)
        base.m.count = base.survivors = kept

    def size(self) -> u32:
        """The book's size of all the diagrams together."""
        return self.live + (self.base.m.nodes[0].link != 0) + (self.base.m.nodes[1].link != 0)

    def variables(self) -> list[int]:
        """By row."""
        return [self.rows[row].variable for row in range(self.count)]

    def order(self) -> list[int]:
        """The rows that may move, top first."""
        return [self.row_at[position] for position in range(self.first, self.count)]

    def arrange(self, order: list[int], first: u32) -> None:
        """Bring these rows up into the positions from `first` on."""
        for position, row in enumerate(order, first):
            self.move(row, position)

    def move(self, row: u32, position: u32) -> cython.int:
        if row >= self.count or position >= self.count:
            raise IndexError(position)
        while self.rows[row].position != position:
            self.swap(self.rows[row].position - (self.rows[row].position > position))
        return 0

    def interact(self, one: u32, other: u32) -> cython.bint:
        word: size_t
        for word in range(self.words):
            if self.users[one * MOST_USER_WORDS + word] & self.users[other * MOST_USER_WORDS + word]:
                return True
        return False

    def swap(self, position: u32) -> cython.int:
        """Exchange the rows at this position and the next."""
        upper: u32 = self.row_at[position]
        lower: u32 = self.row_at[position + 1]
        interacting: cython.bint = self.interact(upper, lower)
        work: u64 = 4 + interacting * (cast(u64, self.rows[upper].width) + self.rows[lower].width)
        spend(2 * work)
        if listening():
            _announce_swap(self, upper, lower)
        if interacting:
            self._exchange(upper, lower)
        self.row_at[position], self.row_at[position + 1] = lower, upper
        self.rows[lower].position, self.rows[upper].position = position, position + 1
        self.swaps += 1
        self.work += work
        if listening():
            variables = {"upper": self.rows[lower].variable, "lower": self.rows[upper].variable}
            nodes = {"upper_nodes": _listed(self, lower), "lower_nodes": _listed(self, upper)}
            emit("swapped", **variables, **nodes, size=self.size())
        return 0

    def _exchange(self, upper: u32, lower: u32) -> cython.int:
        falling: pointer[Row] = self.rows + upper
        rising: pointer[Row] = self.rows + lower
        width: u32 = falling.width
        old_width: u32 = rising.width
        _widen(rising, old_width + width)
        nodes: pointer[SharedNode] = self.base.m.nodes
        tangled: pointer[u32] = rising.nodes + old_width
        tangled_count: u32 = _separate(nodes, falling, lower, tangled)
        if tangled_count == 0:
            return 0
        descent = cython.declare(Descent)
        try:
            self._prepare(address(descent), upper, tangled_count)
        except BaseException:
            for index in range(tangled_count):
                _append(falling, tangled[index])
            raise
        _transmogrify(address(descent), tangled, tangled_count, lower)
        rising.width = old_width + tangled_count
        _drop_hidden(address(descent), rising, old_width)
        self.free, self.base.m.count = descent.free, descent.end
        self.live += falling.width + rising.width - width - old_width
        return 0

    def _prepare(self, descent: pointer[Descent], upper: u32, tangled_count: size_t) -> cython.int:
        """Get the memory for a swap, and put the solitary nodes into its table."""
        base: Base = self.base
        row: pointer[Row] = self.rows + upper
        most_nodes: size_t = self.live + 2 + 2 * tangled_count
        if most_nodes > FIRST_NUMBER:
            raise TooLarge(f"this order needs more than {FIRST_NUMBER:,} shared nodes, which is the limit")
        if most_nodes * sizeof(SharedNode) > base.node_memory.capacity:
            base.m.nodes = cast(pointer[SharedNode], base.node_memory.reserve(most_nodes * sizeof(SharedNode)))
        _widen(row, row.width + 2 * tangled_count)
        bits: cython.int = min(32, highest_bit(row.width + 2 * tangled_count) + 2)
        table: pointer[u32] = cast(pointer[u32], self.table_memory.zeroed(sizeof(u32) << bits))
        mask: u32 = (cast(u64, 1) << bits) - 1
        descent[0] = Descent(base.m.nodes, row, table, 2 * upper, 64 - bits, mask, self.free, base.m.count)
        index: u32
        for index in range(row.width):
            node: u32 = row.nodes[index]
            slot: u32 = _slot(descent, descent.nodes[node].lo, descent.nodes[node].hi)
            while table[slot]:
                slot = (slot + 1) & mask
            table[slot] = node
        return 0


@cython.cfunc
@cython.inline
def _widen(row: pointer[Row], width: size_t) -> cython.int:
    """Make room for so many nodes, and give back room that is far beyond that."""
    if width > row.capacity or row.capacity > 8 * width + 1024:
        capacity: size_t = width + width // 2 + 2
        row.nodes = cast(pointer[u32], reallocate(row.nodes, capacity * sizeof(u32)))
        row.capacity = capacity
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _append(row: pointer[Row], node: u32) -> cython.void:
    row.nodes[row.width] = node
    row.width += 1


@cython.cfunc
@cython.exceptval(check=False)
def _separate(nodes: pointer[SharedNode], row: pointer[Row], lower: u32, tangled: pointer[u32]) -> u32:
    """Leave the solitary nodes in the row, list those with a branch into row `lower`, and count the latter."""
    listed: pointer[u32] = row.nodes
    width: u32 = row.width
    count: u32 = 0
    index: u32
    for index in range(width):
        if index + 2 * AHEAD < width:
            prefetch(nodes + listed[index + 2 * AHEAD])
            prefetch(nodes + nodes[listed[index + AHEAD]].lo)
            prefetch(nodes + nodes[listed[index + AHEAD]].hi)
        node: u32 = listed[index]
        tangled[count] = listed[index - count] = node
        count += (nodes[nodes[node].lo].shelf >> 1 == lower) | (nodes[nodes[node].hi].shelf >> 1 == lower)
    row.width = width - count
    return count


@cython.cfunc
@cython.exceptval(check=False)
def _transmogrify(descent: pointer[Descent], tangled: pointer[u32], count: u32, lower: u32) -> cython.void:
    """Make each tangled node branch on the rising variable. It keeps its id and its meaning."""
    index: u32
    for index in range(count):
        this: pointer[SharedNode] = descent.nodes + tangled[index]
        rule: u32 = this.shelf & 1
        left: Node = _let_go(descent.nodes, this.lo, lower, rule)
        right: Node = _let_go(descent.nodes, this.hi, lower, rule)
        this.lo = _descend(descent, rule, left.lo, right.lo)
        this.hi = _descend(descent, rule, left.hi, right.hi)
        this.shelf = 2 * lower + rule


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _let_go(nodes: pointer[SharedNode], child: u32, lower: u32, rule: u32) -> Node:
    """Drop a reference, and give the child's cofactors by the rising variable."""
    nodes[child].link -= 1
    if nodes[child].shelf >> 1 == lower:
        return Node(nodes[child].lo, nodes[child].hi)
    return Node(child, child if rule == BDD_RULE else 0)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _slot(descent: pointer[Descent], lo: u32, hi: u32) -> u32:
    return (lo * cast(u64, 0x9E3779B97F4A7C15) + hi * cast(u64, 0xD6E8FEB86659FD93)) >> descent.shift


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _descend(descent: pointer[Descent], rule: u32, lo: u32, hi: u32) -> u32:
    """One more reference to the falling variable's node with these branches."""
    nodes: pointer[SharedNode] = descent.nodes
    node: u32 = lo
    if not is_redundant(rule, lo, hi):
        shelf: u32 = descent.shelf + rule
        slot: u32 = _slot(descent, lo, hi)
        node = descent.table[slot]
        while node and (nodes[node].lo != lo or nodes[node].hi != hi or nodes[node].shelf != shelf):
            slot = (slot + 1) & descent.mask
            node = descent.table[slot]
        if node == 0:
            if descent.free:
                node, descent.free = descent.free, nodes[descent.free].lo
            else:
                node, descent.end = descent.end, descent.end + 1
            nodes[node], descent.table[slot] = SharedNode(lo, hi, shelf, 0), node
            nodes[lo].link += 1
            nodes[hi].link += 1
            _append(descent.row, node)
    nodes[node].link += 1
    return node


@cython.cfunc
@cython.exceptval(check=False)
def _drop_hidden(descent: pointer[Descent], row: pointer[Row], old_width: u32) -> cython.void:
    """Free the nodes that only tangled ones referred to. Their children have new parents, so it ends there."""
    nodes: pointer[SharedNode] = descent.nodes
    index: u32
    for index in range(old_width, 0, -1):
        node: u32 = row.nodes[index - 1]
        if nodes[node].link == 0:
            nodes[nodes[node].lo].link -= 1
            nodes[nodes[node].hi].link -= 1
            nodes[node].lo, nodes[node].shelf, descent.free = descent.free, FREE, node
            row.width -= 1
            row.nodes[index - 1] = row.nodes[row.width]


@cython.cfunc
def _listed(rows: Rows, row: u32) -> list:
    nodes: pointer[SharedNode] = rows.base.m.nodes
    ids = sorted([rows.rows[row].nodes[index] for index in range(rows.rows[row].width)])
    return [(node, nodes[node].lo, nodes[node].hi) for node in ids]


@cython.cfunc
def _announce_swap(rows: Rows, upper: u32, lower: u32) -> cython.int:
    kinds: dict[str, list] = {"solitary": [], "tangled": [], "visible": [], "hidden": []}
    above, below = _listed(rows, upper), _listed(rows, lower)
    parents = Counter([child for node in above for child in node[1:]])
    below_ids = {node[0] for node in below}
    for node in above:
        kinds["solitary" if below_ids.isdisjoint(node[1:]) else "tangled"].append(node)
    for node in below:
        kinds["hidden" if parents[node[0]] == rows.base.m.nodes[node[0]].link else "visible"].append(node)
    emit("swap", upper=rows.rows[upper].variable, lower=rows.rows[lower].variable, size=rows.size(), **kinds)
    return 0
