"""The form that the base takes while its order changes.

The nodes are listed in rows, one for each variable that has any. A node's `level_rule` names its
row instead of its level, so variables that do not interact pass each other without touching a node; its link counts
its references. The only unique table is a fresh one for the row that goes down. A swap first gets all the memory it
may need, and closing the rows needs none, so an interrupted reordering simply stops at the order it has reached.
What is left of a wide swap and of the closing then waits in `Base.unfinished`.

Events: `swap` (upper and lower, which are variable numbers; the upper's solitary and tangled nodes and the lower's
visible and hidden ones, each a short list of (id, lo, hi); their counts; size) before a swap, and `swapped` (upper,
lower, upper_nodes, lower_nodes, size) after it, when the variables have traded those names.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.base.diagram import Diagram, diagrams_of
from cython.cimports.bddcalc.kernel.base.layout import FIRST_NUMBER, NO_NODE, Handle, SharedNode
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.reordering.swapping import (
    Descent,
    Row,
    advance,
    append,
    classify,
    listed,
    separate,
)
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, prefetch, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace, poll, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, reallocate, release
from cython.cimports.libc.string import memset

from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.runtime import memory
from bddcalc.kernel.runtime.events import emit

# Beyond 63 diagrams for each word, several share a bit; that only makes some variables seem to interact.
MOST_USER_WORDS = cython.declare(u32, 8)
AHEAD = cython.declare(u32, 16)
ROOM_TO_RETURN = cython.declare(u64, 128)  # bytes for each node of the two rows


def rearrange(base: Base, variable_at: list, floor: u32, job: Callable[["Rows"], Any]) -> tuple[int, ...]:
    """Let `job` move the rows on levels from `floor` down; give the sizes before and after, the swaps and their work.

    The rows end up on the levels that rows held before, unless the job returns a dict from variables to new levels.
    """
    base.settle(True)
    diagram: Diagram
    for diagram in diagrams_of(base):
        pace(16)
        if diagram.variable >= 0:
            diagram.handle.node, diagram._packed = NO_NODE, None
        elif diagram._packed is not None and diagram._packed.runs[1].level >= floor:
            diagram.node()
            diagram._packed = None
    poll()
    base.collect()
    base.table_memory.clear()
    rows: Rows = Rows(base, variable_at, floor)
    before, new_levels = rows.size(), None
    try:
        if rows.count - rows.first > 1:
            rows._find_users()
        new_levels = job(rows)
        rows._end_swap()
        outcome = before, rows.size(), rows.swaps, rows.work
    finally:
        if new_levels is None:
            new_levels = {rows.rows[rows.row_at[place]].variable: level for place, level in enumerate(rows.levels)}
        for variable, level in new_levels.items():
            base.level_of[variable], variable_at[level] = level, variable
        rows.base, base.unfinished = None, rows._close_some  # no circle, since the collector sees neither
        if base.m.count <= base.stint:
            base.settle(False)
    base.settle(True)
    return outcome


@cython.no_gc  # the collector would take the rows' memory away before `__dealloc__`
@cython.cclass
class Rows:
    if TYPE_CHECKING:
        rows: Any
        row_at: Any
        levels: list[int]
        has_families: bool
        most_live: int
        descent: Any
        closing_pass: int
        rows_closed: int
        closed: int
        closed_in_row: int
        count: int
        first: int
        swaps: int
        work: int

    def __init__(self, base: Base, variable_at: list, floor: u32) -> None:
        """Take over a base that has just been collected. If this fails, the base is as it was."""
        self.base, self.live, self.most_live = base, base.m.count - 2, base.m.count - 2
        self.row_memory, self.position_memory, self.table_memory, self.user_memory = Block(), Block(), Block(), Block()
        nodes: pointer[SharedNode] = base.m.nodes
        level_count: u32 = len(variable_at)
        by_level: pointer[u32] = cast(pointer[u32], self.table_memory.zeroed(level_count * sizeof(u32)))
        node: u32
        for node in range(2, base.m.count):
            by_level[nodes[node].level_rule >> 1] += 1
            if node & 0xFFFF == 0:
                pace(0x10000)
        level: u32
        self.levels = [level for level in range(level_count) if by_level[level]]
        self.row_at = cast(pointer[u32], self.position_memory.fresh(len(self.levels) * sizeof(u32)))
        self.rows = cast(pointer[Row], self.row_memory.zeroed(len(self.levels) * sizeof(Row)))
        self.count = len(self.levels)
        row: u32
        undone: u32
        for row, level in enumerate(self.levels):
            _widen(self.rows + row, by_level[level])
            self.rows[row].variable = variable_at[level]
            self.rows[row].position = self.row_at[row] = by_level[level] = row
            self.first += level < floor
        nodes[0].link = nodes[1].link = 0
        until_poll: u32 = base.stint
        try:
            for node in range(2, base.m.count):
                row = by_level[nodes[node].level_rule >> 1]
                append(self.rows + row, node)
                nodes[node].level_rule, nodes[node].link = 2 * row + (nodes[node].level_rule & 1), 0
                nodes[nodes[node].lo].link += 1
                nodes[nodes[node].hi].link += 1
                until_poll -= 1
                if until_poll == 0:
                    until_poll = base.stint
                    poll()
        except BaseException:
            for row, level in enumerate(self.levels):
                by_level[row] = level
            for undone in range(2, node + 1):
                nodes[undone].level_rule = 2 * by_level[nodes[undone].level_rule >> 1] + (nodes[undone].level_rule & 1)
            raise
        handle: pointer[Handle] = base.ring.following
        while handle != address(base.ring):
            if 2 <= handle.node < NO_NODE:
                nodes[handle.node].link += 1
                self.has_families |= nodes[handle.node].level_rule & 1
            handle = handle.following

    def __dealloc__(self) -> None:
        row: u32
        for row in range(self.count):
            release(self.rows[row].nodes)

    def _find_users(self) -> cython.int:
        """The interaction matrix, in factored form: two rows interact if some diagram uses both."""
        nodes: pointer[SharedNode] = self.base.m.nodes
        count: u32 = self.base.m.count
        scratch: Block = Block()
        reach: pointer[u64] = cast(pointer[u64], scratch.fresh(count * sizeof(u64)))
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
                        reach[node] = cast(u64, 2) << (sources % 63)
                    sources += 1
                reach[nodes[node].lo] |= reach[node] | 1
                reach[nodes[node].hi] |= reach[node] | 1
                self.users[(nodes[node].level_rule >> 1) * cast(size_t, MOST_USER_WORDS) + word] |= reach[node] >> 1
                if node & 0xFFFF == 0:
                    pace(0x10000)
            word += 1
            spend(count)
        self.words = word
        return 0

    def _close_some(self, base: Base) -> None:
        """A stint of giving the nodes their levels back, and renumbering them so that children come first again.

        There are three passes, each from the bottom row up. The nodes move without extra memory: their branches land
        in the `level_rule` and `link` of the new place, which are spare by then.
        """
        if not self._advance_swap(base):
            return
        nodes: pointer[SharedNode] = base.m.nodes
        left: u32 = base.stint
        if self.closing_pass == self.rows_closed == 0:
            nodes[0].link, nodes[1].link = 0, 1
        while left and self.rows_closed < self.count:
            row: pointer[Row] = self.rows + self.row_at[self.count - 1 - self.rows_closed]
            count: u32 = min(left, row.width - self.closed_in_row)
            listed_ids: pointer[u32] = row.nodes + self.closed_in_row
            if self.closing_pass == 0:
                _renumber(nodes, listed_ids, count, 2 + self.closed)
            elif self.closing_pass == 1:
                _move_branches(nodes, listed_ids, count, nodes + 2 + self.closed)
            else:
                _give_level(nodes + 2 + self.closed, count, base.level_of[row.variable])
            left, self.closed, self.closed_in_row = left - count, self.closed + count, self.closed_in_row + count
            if self.closed_in_row == row.width:
                self.rows_closed, self.closed_in_row = self.rows_closed + 1, 0
        if self.rows_closed < self.count:
            return
        handle: pointer[Handle] = base.ring.following
        while self.closing_pass == 0 and handle != address(base.ring):
            if handle.node != NO_NODE:
                handle.node = nodes[handle.node].link
            handle = handle.following
        if self.closing_pass == 2:
            base.peak = max(base.peak, base.m.count)
            base.m.count = base.survivors = 2 + self.closed
            base.unfinished = None
        self.closing_pass, self.rows_closed, self.closed = self.closing_pass + 1, 0, 0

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
        """Bring these rows up into the positions from `first` on. If memory runs out, go back the same way."""
        origins = []
        row: u32
        try:
            for position, row in enumerate(order, first):
                origins.append((row, self.rows[row].position))
                self.move(row, position)
        except OutOfMemory:
            for row, position in reversed(origins):
                self.move(row, position)
            raise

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

    def account(self, work: u64) -> cython.int:
        """Work is counted in nodes handled."""
        self.work += work
        return spend(2 * work)

    def swap(self, position: u32) -> cython.int:
        """Exchange the rows at this position and the next."""
        self._end_swap()
        upper: u32 = self.row_at[position]
        lower: u32 = self.row_at[position + 1]
        interacting: cython.bint = self.interact(upper, lower)
        self.account(4 + interacting * (cast(u64, self.rows[upper].width) + self.rows[lower].width))
        if listening():
            kinds = classify(self.base.m.nodes, self.rows + upper, self.rows + lower, lower)
            emit("swap", upper=self.rows[upper].variable, lower=self.rows[lower].variable, size=self.size(), **kinds)
        if interacting:
            self._exchange(upper, lower)
        self.row_at[position], self.row_at[position + 1] = lower, upper
        self.rows[lower].position, self.rows[upper].position = position, position + 1
        self.swaps += 1
        self._end_swap()
        if listening():
            variables = {"upper": self.rows[lower].variable, "lower": self.rows[upper].variable}
            above, below = listed(self.base.m.nodes, self.rows + lower), listed(self.base.m.nodes, self.rows + upper)
            emit("swapped", **variables, upper_nodes=above, lower_nodes=below, size=self.size())
        if self.live > self.most_live:  # on new ground: stop while there is still room to go back
            self.most_live = self.live
            if ROOM_TO_RETURN * (cast(u64, self.rows[upper].width) + self.rows[lower].width) > memory.available():
                raise OutOfMemory(memory.limit())
        return 0

    def _exchange(self, upper: u32, lower: u32) -> cython.int:
        falling: pointer[Row] = self.rows + upper
        rising: pointer[Row] = self.rows + lower
        width: u32 = falling.width
        old_width: u32 = rising.width
        _widen(rising, old_width + width)
        nodes: pointer[SharedNode] = self.base.m.nodes
        tangled: pointer[u32] = rising.nodes + old_width
        tangled_count: u32 = separate(nodes, falling, lower, tangled)
        if tangled_count == 0:
            return 0
        try:
            self._prepare(upper, lower, tangled_count)
        except BaseException:
            for index in range(tangled_count):
                append(falling, tangled[index])
            raise
        self.live -= width + old_width
        return 0

    def _advance_swap(self, base: Base) -> cython.bint:
        """A stint of the swap that is under way, if any. Give whether none is left."""
        if self.descent.risen_left and advance(address(self.descent), base.stint // 4 + 1):
            self.free, base.m.count = self.descent.free, self.descent.end
            self.live += self.descent.row.width + self.descent.rising.width
        return self.descent.risen_left == 0

    def _end_swap(self) -> cython.int:
        while not self._advance_swap(self.base):
            poll()
        return 0

    def _prepare(self, upper: u32, lower: u32, tangled_count: size_t) -> cython.int:
        """Get the memory for a swap, and describe it."""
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
        descent: pointer[Descent] = address(self.descent)
        descent.nodes, descent.free, descent.end = base.m.nodes, self.free, base.m.count
        descent.table, descent.shift, descent.mask = table, 64 - bits, mask
        descent.row, descent.level_rule, descent.rising, descent.lower = row, 2 * upper, self.rows + lower, lower
        descent.solitary_left, descent.tangled_left, descent.risen_left = row.width, tangled_count, descent.rising.width
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def _renumber(nodes: pointer[SharedNode], ids: pointer[u32], count: u32, first: u32) -> cython.void:
    """Put each node's new id in its link and its children's in its branches, with the rule as the low bit of LO."""
    index: u32
    for index in range(count):
        if index + 2 * AHEAD < count:
            prefetch(nodes + ids[index + 2 * AHEAD])
            prefetch(nodes + nodes[ids[index + AHEAD]].lo)
            prefetch(nodes + nodes[ids[index + AHEAD]].hi)
        this: pointer[SharedNode] = nodes + ids[index]
        this.lo, this.hi = 2 * nodes[this.lo].link + (this.level_rule & 1), nodes[this.hi].link
        this.link = first + index


@cython.cfunc
@cython.exceptval(check=False)
def _move_branches(nodes: pointer[SharedNode], ids: pointer[u32], count: u32, new: pointer[SharedNode]) -> cython.void:
    index: u32
    for index in range(count):
        prefetch(nodes + ids[min(index + AHEAD, count - 1)])
        new[index].level_rule, new[index].link = nodes[ids[index]].lo, nodes[ids[index]].hi


@cython.cfunc
@cython.exceptval(check=False)
def _give_level(new: pointer[SharedNode], count: u32, level: u32) -> cython.void:
    index: u32
    for index in range(count):
        new[index] = SharedNode(new[index].level_rule >> 1, new[index].link, 2 * level + new[index].level_rule % 2, 0)


@cython.cfunc
@cython.inline
def _widen(row: pointer[Row], width: size_t) -> cython.int:
    """Make room for so many nodes, and give back room that is far beyond that."""
    if width > row.capacity or row.capacity > 8 * width + 1024:
        capacity: size_t = width + width // 2 + 2
        row.nodes = cast(pointer[u32], reallocate(row.nodes, capacity * sizeof(u32)))
        row.capacity = capacity
    return 0
