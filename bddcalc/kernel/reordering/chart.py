"""The lightest or heaviest path through the master profile chart (exercises 133 and 138).

The chart's vertices are the subsets of the variables. Fixing those of a subset leaves some subfunctions, and the edge
that adds x weighs as many of them as need a node for x. The weights are never stored: the subsets are visited in
decreasing order, so that each can at once work out its best way to the full set.

Consecutive subsets differ in their first variables, which are on top of the diagram, so on average a visit rebuilds
one row. Subsets that agree on their last variables form a block; blocks with equally many of those run in parallel.
The search for the lightest path skips the subsets from which every way is heavier than an order already known.
"""

from array import array
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import Node
from cython.cimports.bddcalc.kernel.reordering.chart import (
    DEPTHS,
    HAS_EMPTY_SET,
    HAS_MEMBERS,
    IS_FAMILY,
    Frame,
    Room,
    Row,
    Survey,
    Visitor,
)
from cython.cimports.bddcalc.kernel.runtime.intrinsics import atomic_add, highest_bit, i64, lowest_bit, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import poll, report
from cython.cimports.bddcalc.kernel.runtime.memory import allocate, allocate_zeroed, release, try_reallocate, words_of
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks, thread_count
from cython.cimports.libc.string import memcpy, memset

from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.runtime import memory

# Larger blocks and turns cost less to hand out, but share and stop less well. Benchmark: exact_orders.
BLOCK_BITS = cython.declare(cython.int, 12)
STEPS_PER_TURN = cython.declare(i64, 1 << 21)
HOPELESS = cython.declare(u64, 0xFFFFFFFF)  # the cost of a subset through which no best path can lead
GOLDEN_RATIO = cython.declare(u64, 0x9E3779B97F4A7C15)
NIBBLE_ONES = cython.declare(u64, 0x1111111111111111)
LOW_NIBBLES = cython.declare(u64, 0x0F0F0F0F0F0F0F0F)


def family_traits(has_members: cython.bint, has_empty_set: cython.bint) -> int:
    """The traits of a leaf that is a ZDD. One that is a BDD has none."""
    return (
        (cast(u32, 1) << IS_FAMILY)
        | (cast(u32, has_members) << HAS_MEMBERS)
        | (cast(u32, has_empty_set) << HAS_EMPTY_SET)
    )


class Chart:
    """Starts from a quasi-reduced diagram: for each variable an `array("I")` of LO, HI, LO, HI, ..., which index the
    next row, and last the traits of the leaves. The nodes of the first row are the roots.
    """

    if TYPE_CHECKING:
        survey: Any
        present_size: int

    def __init__(self, rows: list, leaves: Any) -> None:
        if len(rows) >= DEPTHS:
            raise ValueError("too many variables")
        self.survey.variable_count = len(rows)
        self.survey.block_bits = min(len(rows), BLOCK_BITS)
        subset_count: size_t = cast(size_t, 1) << self.survey.variable_count
        self.survey.costs = cast(pointer[u32], allocate(subset_count * sizeof(u32)))
        self.survey.choices = cast(pointer[u8], allocate(subset_count))
        visitor_count: size_t = min(thread_count(), subset_count >> self.survey.block_bits)
        self.survey.visitors = cast(pointer[Visitor], allocate_zeroed(visitor_count * sizeof(Visitor)))
        self.visitor_count = visitor_count
        self._load(rows, leaves)

    def __dealloc__(self) -> None:
        number: size_t
        depth: size_t
        row: size_t
        for number in range(self.visitor_count):
            visitor: pointer[Visitor] = self.survey.visitors + number
            release(visitor.table.data)
            release(visitor.copies[0].data)
            release(visitor.copies[1].data)
            for depth in range(DEPTHS):
                for row in range(DEPTHS):
                    release(visitor.frames[depth].rooms[row].data)
        release(self.survey.visitors)
        release(self.survey.costs)
        release(self.survey.choices)
        release(self.first_rows)

    def _load(self, rows: list, leaves: Any) -> cython.int:
        words: size_t = len(leaves) + sum([3 * len(links) // 2 for links in rows])
        self.first_rows = cast(pointer[u32], allocate(words * sizeof(u32)))
        links_space: pointer[u32] = self.first_rows
        traits_space: pointer[u32] = links_space + words - len(leaves)
        first: pointer[Row] = self.survey.visitors.frames[0].rows
        memcpy(traits_space, words_of(leaves), len(leaves) * sizeof(u32))
        first[len(rows)] = Row(NULL, traits_space, len(leaves))
        variable: cython.int
        index: size_t
        for variable in range(len(rows) - 1, -1, -1):
            width: size_t = len(rows[variable]) // 2
            traits_space -= width
            memcpy(links_space, words_of(rows[variable]), width * sizeof(Node))
            first[variable] = Row(cast(pointer[Node], links_space), traits_space, width)
            links_space += 2 * width
            _derive_traits(first + variable, variable)
            for index in range(width):
                self.present_size += (traits_space[index] >> variable) & 1
        number: size_t
        for number in range(self.visitor_count):
            self.survey.visitors[number].frames[0] = self.survey.visitors.frames[0]
            self.survey.visitors[number].subset = -1
        return 0

    def extreme_path(self, worst: bool, attainable: u64 = 1 << 62) -> tuple[int, bool, list[int]]:
        """The branch nodes of the best or worst order, whether its ZDDs reach the empty family, and that order.

        Of equally good orders it gives the one that keeps closest to the present one, from the top.
        Knowing that some order has at most `attainable` branch nodes speeds up the search for the best.
        """
        self.survey.worst = worst
        self.survey.bound = HOPELESS if worst else min(attainable, self.present_size)
        high_bits: cython.int = self.survey.variable_count - self.survey.block_bits
        layers = [array("I") for _ in range(high_bits + 1)]
        for block in reversed(range(1 << high_bits)):
            layers[block.bit_count()].append(block)
        for blocks in reversed(layers):
            self._survey_blocks(blocks)
        order = []
        subset: u32 = 0
        for _ in range(self.survey.variable_count):
            order.append(self.survey.choices[subset])
            subset |= 1 << self.survey.choices[subset]
        return self.survey.costs[0] >> 1, self.survey.costs[0] & 1 == 1, order

    def _survey_blocks(self, blocks: Any) -> cython.int:
        self.survey.blocks, self.survey.next_block, self.survey.block_count = words_of(blocks), 0, len(blocks)
        busy: cython.bint = True
        number: size_t
        while busy:
            run_in_chunks(_take_turn, address(self.survey), self.visitor_count, 1)
            busy = self.survey.next_block < self.survey.block_count
            done: i64 = 0
            for number in range(self.visitor_count):
                visitor: pointer[Visitor] = self.survey.visitors + number
                if visitor.starved:
                    raise OutOfMemory(memory.limit())
                if visitor.overflowed:
                    raise TooLarge("some orders need more nodes than a diagram can have")
                busy |= visitor.subset >= visitor.block_start
                done += visitor.subsets_done
            report(b"charting orders", done, cast(i64, 1) << self.survey.variable_count)
            poll()
        return 0


def _take_turn(context: p_void, number: size_t, _stop: size_t) -> cython.void:
    """Let one visitor work for some milliseconds."""
    survey: pointer[Survey] = cast(pointer[Survey], context)
    visitor: pointer[Visitor] = survey.visitors + number
    visitor.steps = 0
    while visitor.steps < STEPS_PER_TURN:
        if visitor.subset < visitor.block_start:
            claim: i64 = atomic_add(address(survey.next_block), 1)
            if claim >= survey.block_count:
                return
            visitor.block_start = survey.blocks[claim] << survey.block_bits
            visitor.subset = visitor.block_start + (1 << survey.block_bits) - 1
        if _is_hopeless(survey, visitor.subset):
            survey.costs[visitor.subset] = HOPELESS
        elif _reach_subset(visitor):
            _choose_way(survey, visitor, visitor.frames + visitor.depth)
        else:
            visitor.starved = True
            return
        visitor.subset -= 1
        visitor.subsets_done += 1
        visitor.steps += 8


def _is_hopeless(survey: pointer[Survey], subset: u32) -> cython.bint:
    """Whether every way on from here is."""
    unfixed: u32 = ~subset & ((1 << survey.variable_count) - 1)
    hopeless: cython.bint = unfixed != 0
    while unfixed and hopeless:
        hopeless = survey.costs[subset | (1 << lowest_bit(unfixed))] == HOPELESS
        unfixed &= unfixed - 1
    return hopeless


def _reach_subset(visitor: pointer[Visitor]) -> cython.bint:
    """Pop frames down to the last variables that the next subset shares, and fix its others. False without memory."""
    while visitor.frames[visitor.depth].subset != visitor.subset:
        variable: cython.int = highest_bit(visitor.frames[visitor.depth].subset ^ visitor.subset)
        if visitor.frames[visitor.depth].subset & ((2 << variable) - 1):
            visitor.depth -= 1
        elif not _fix_variable(visitor, variable):
            return False
    return True


def _make_room(room: pointer[Room], size: size_t) -> cython.bint:
    if size > room.capacity:
        moved: p_void = try_reallocate(room.data, size + size // 4)
        if moved == NULL:
            return False
        room.data, room.capacity = moved, size + size // 4
    return True


def _fix_variable(visitor: pointer[Visitor], fixed: cython.int) -> cython.bint:
    """Push the frame in which one more variable is fixed: two copies of the rows above it, merged from the bottom."""
    parent: pointer[Frame] = visitor.frames + visitor.depth
    frame: pointer[Frame] = parent + 1
    frame.subset = parent.subset | (1 << fixed)
    frame.rows[fixed] = parent.rows[fixed + 1]
    below: pointer[Node] = parent.rows[fixed].nodes
    variable: cython.int
    index: size_t
    for variable in range(fixed - 1, -1, -1):
        width: size_t = parent.rows[variable].width
        table_bits: cython.int = highest_bit(width) + (5 if width < 1 << 14 else 3)
        copies: pointer[Room] = address(visitor.copies[variable & 1])
        if not (
            _make_room(frame.rooms + variable, 2 * width * (sizeof(Node) + sizeof(u32)))
            and _make_room(copies, width * sizeof(Node))
            and _make_room(address(visitor.table), (sizeof(u32) << table_bits) + 2 * width * sizeof(u32))
        ):
            return False
        row: pointer[Row] = frame.rows + variable
        row.nodes = cast(pointer[Node], frame.rooms[variable].data)
        originals: pointer[Node] = parent.rows[variable].nodes
        nodes: pointer[Node] = row.nodes
        for index in range(width):
            lo: Node = below[originals[index].lo]
            hi: Node = below[originals[index].hi]
            nodes[2 * index], nodes[2 * index + 1] = Node(lo.lo, hi.lo), Node(lo.hi, hi.hi)
        table: pointer[u32] = cast(pointer[u32], visitor.table.data)
        row.width = _merge(cast(pointer[u64], nodes), 2 * width, cast(pointer[u32], copies.data), table, table_bits)
        row.traits = cast(pointer[u32], row.nodes + row.width)
        _derive_traits(row, variable)
        below = cast(pointer[Node], copies.data)
        visitor.steps += 2 * width + 8
    visitor.depth += 1
    return True


def _merge(keys: pointer[u64], count: u32, ids: pointer[u32], table: pointer[u32], table_bits: cython.int) -> size_t:
    """Keep the first of each set of equal keys, set ids[k] to where keys[k] went, and give the number kept.

    All keys write their index into the table and then read the winner, which needs no clearing and hardly a branch.
    The few that lose to a different key play again; their list lies behind the table.
    """
    losers: pointer[u32] = table + (cast(size_t, 1) << table_bits)
    loser_count: size_t = 0
    multiplier: u64 = GOLDEN_RATIO
    shift: cython.int = 64 - table_bits
    index: size_t
    turn: size_t
    for index in range(count, 0, -1):
        table[(keys[index - 1] * multiplier) >> shift] = index - 1
    for index in range(count):
        ids[index] = table[(keys[index] * multiplier) >> shift]
        if keys[ids[index]] != keys[index]:
            losers[loser_count] = index
            loser_count += 1
    while loser_count:
        multiplier *= GOLDEN_RATIO
        players: size_t = loser_count
        loser_count = 0
        for turn in range(players, 0, -1):
            table[(keys[losers[turn - 1]] * multiplier) >> shift] = losers[turn - 1]
        for turn in range(players):
            index = losers[loser_count] = losers[turn]
            ids[index] = table[(keys[index] * multiplier) >> shift]
            loser_count += keys[ids[index]] != keys[index]
    kept: u32 = 0
    for index in range(count):
        winner: u32 = ids[index]
        keys[kept], ids[index] = keys[index], kept
        ids[index] = ids[winner]
        kept += winner == index
    return kept


def _derive_traits(row: pointer[Row], variable: cython.int) -> cython.void:
    nodes: pointer[Node] = row.nodes
    traits: pointer[u32] = row.traits
    below: pointer[u32] = row[1].traits
    inherited: u32 = ~(cast(u32, 1) << HAS_EMPTY_SET)
    index: size_t
    for index in range(row.width):
        lo: u32 = below[nodes[index].lo]
        hi: u32 = below[nodes[index].hi]
        branches: u32 = (hi >> HAS_MEMBERS) & 1 if (lo >> IS_FAMILY) & 1 else nodes[index].lo != nodes[index].hi
        traits[index] = lo | (hi & inherited) | (branches << variable)


def _tally(row: pointer[Row], totals: pointer[u32]) -> cython.void:
    """Count each trait's subfunctions, adding sixteen 4-bit counters in a word and spilling them into 8-bit ones."""
    nibbles = cython.declare(u64[4])
    octets = cython.declare(u64[8])
    pair: u64 = 0
    done: size_t = 0
    bit: cython.int
    memset(totals, 0, 32 * sizeof(u32))
    while done + 1 < row.width:
        memset(octets, 0, sizeof(octets))
        spill_at: size_t = min(row.width - 1, done + 240)
        while done < spill_at:
            nibbles[0] = nibbles[1] = nibbles[2] = nibbles[3] = 0
            stop: size_t = min(spill_at, done + 30)
            while done < stop:
                memcpy(address(pair), row.traits + done, sizeof(u64))
                nibbles[0] += pair & NIBBLE_ONES
                nibbles[1] += (pair >> 1) & NIBBLE_ONES
                nibbles[2] += (pair >> 2) & NIBBLE_ONES
                nibbles[3] += (pair >> 3) & NIBBLE_ONES
                done += 2
            for bit in range(4):
                octets[bit] += nibbles[bit] & LOW_NIBBLES
                octets[bit + 4] += (nibbles[bit] >> 4) & LOW_NIBBLES
        for bit in range(32):
            totals[bit] += ((octets[bit & 7] + (octets[bit & 7] >> 32)) >> (bit & 24)) & 0xFF
    if done < row.width:
        for bit in range(32):
            totals[bit] += (row.traits[done] >> bit) & 1


def _choose_way(survey: pointer[Survey], visitor: pointer[Visitor], frame: pointer[Frame]) -> cython.void:
    """Record which variable this subset should fix next, and its cost that way.

    A cost is twice the branch nodes from here down, plus 1 if a LO branch leads to the empty family on the way.
    """
    totals = cython.declare(u32[32])
    _tally(frame.rows, totals)
    visitor.steps += frame.rows[0].width // 2 + 32
    unfixed: u32 = ~frame.subset & ((1 << survey.variable_count) - 1)
    # A way is a cost with its variable in the low byte, so `min` picks both. Flipped costs make it pick the worst.
    flip: u64 = cast(u64, -1) if survey.worst else 0
    best_way: u64 = cast(u64, -1) if unfixed else flip  # the full set costs nothing
    while unfixed:
        variable: cython.int = lowest_bit(unfixed)
        unfixed &= unfixed - 1
        cost: u64 = survey.costs[frame.subset | (1 << variable)] + 2 * cast(u64, totals[variable])
        best_way = min(best_way, ((cost ^ flip) << 8) | variable)
    reaches_empty: cython.bint = totals[HAS_MEMBERS] != totals[HAS_EMPTY_SET]
    cost = ((best_way ^ flip) >> 8) | reaches_empty
    visitor.overflowed |= survey.worst and cost >= HOPELESS
    # Roots and leaves apart, there are no more subfunctions here than nodes above.
    spare: u64 = visitor.frames[0].rows[0].width + visitor.frames[0].rows[survey.variable_count].width
    if cost >= HOPELESS or cost // 2 + frame.rows[0].width > survey.bound + spare:
        cost = HOPELESS
    survey.costs[frame.subset], survey.choices[frame.subset] = cost, best_way & 0xFF
