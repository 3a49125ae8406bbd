"""The one bottom-up pass behind counts, sums of weights and optima: Algorithms C and B, generalised as in eq. 22-25.

Each node gets a whole number, made from those of its branches. A run's numbers share one width, in 64-bit limbs. It
starts as that of the run below, and the run is done again if it proves too narrow, so numbers take only the room
that they need. Only the levels that have nodes take part: callers account for the other variables.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_char, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, run_of
from cython.cimports.bddcalc.kernel.queries.fold import (
    COUNTING,
    MINIMIZING,
    WEIGHING,
    Batch,
    Limbs,
    Row,
    Sweep,
    add_multiple,
    add_product,
    add_shifted,
    run_below,
    trimmed,
    value_in,
)
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    atomic_load,
    atomic_swap,
    i64,
    scramble,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, allocate, allocate_zeroed, release
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks
from cython.cimports.libc.string import memcpy, memset

# The sizes from which threads, releasing and planning repay their overheads. Benchmark: large.
LIMBS_PER_CHUNK = cython.declare(size_t, 1 << 13)
LIMBS_WORTH_RELEASING = cython.declare(size_t, 1 << 20)
TALL = cython.declare(u32, 256)
EXACT_GUIDE = cython.declare(u32, 1024)


class Fold:
    """One pass over a diagram. With `keep`, every node's `value` can be read afterwards; otherwise only the root's."""

    if TYPE_CHECKING:
        sweep: Any

    def __init__(self, diagram: Packed, keep: cython.bint = False) -> None:
        self.diagram, self.keep = diagram, keep
        self.factors, self.targets, self.guide = Block(), Block(), Block()

    def __dealloc__(self) -> None:
        run: u32
        if self.sweep.rows != NULL:
            for run in range(self.sweep.run + 1):
                release(self.sweep.rows[run].values)
            release(self.sweep.rows)

    def count(self, may_complement: cython.bint = True) -> int:
        """The number of solutions. A node's value is the number of its own, over the runs from its own down."""
        diagram: Packed = self.diagram
        if may_complement and diagram.rule == BDD_RULE and diagram.run_count > TALL:
            self.complemented = _is_mostly_true(diagram)
        self._start(COUNTING, (1, 0) if self.complemented else (0, 1), 1)
        run: u32
        for run in range(1, diagram.run_count):
            self._fill(run)
        return self.value(diagram.root)

    def weigh(self, factors: Callable[[int, int], tuple[int, int]], modulus_limbs: size_t = 0) -> int:
        """The sum over paths to the sink 1 of the product of their arcs' factors, modulo so many limbs if not 0.

        `factors(run, target)` gives those of a LO and of a HI arc between two runs. None may be negative.
        """
        self._start(WEIGHING, (0, 1), 1)
        self.sweep.most_width = modulus_limbs
        self.sweep.factors = cast(pointer[Limbs], self.factors.fresh(2 * self.diagram.run_count * sizeof(Limbs)))
        self._plan_releases(0)
        run: u32
        index: size_t
        for run in range(1, self.diagram.run_count):
            held: list[bytes] = []
            self.sweep.effort = 1
            for index in range(self._find_targets(run)):
                target: u32 = self.sweep.targets[index]
                lo, hi = factors(run, target)
                self.sweep.factors[2 * target] = _limbs_of(lo, held)
                self.sweep.factors[2 * target + 1] = _limbs_of(hi, held)
                self.sweep.effort = max(self.sweep.effort, 1 + cast(size_t, (lo | hi).bit_count()) // 32)
            self._fill(run)
        return self.value(self.diagram.root)

    def minimize(self, costs: Sequence[tuple[int, int]]) -> None:
        """Find each node's cheapest path to the sink 1, given the costs of LO and HI arcs from run 1 upwards.

        The values all exceed those costs by `value(1)`, so that none is negative.
        """
        bias = sum([abs(lo) + abs(hi) for lo, hi in costs])
        width: size_t = (2 * bias).bit_length() // 64 + 1
        mask = (cast(object, 1) << (64 * width)) - 1
        self._start(MINIMIZING, (0, bias), width)
        self.sweep.factors = cast(pointer[Limbs], self.factors.fresh(2 * sizeof(Limbs)))
        run: u32
        for run in range(1, self.diagram.run_count):
            lo, hi = costs[run - 1]
            held: list[bytes] = []
            self.sweep.factors[0] = _limbs_of(lo & mask, held)
            self.sweep.factors[1] = _limbs_of((hi - lo) & mask, held)
            self._fill(run)

    def value(self, node: u32) -> int:
        run: u32 = run_below(self.diagram.runs, self.diagram.run_count, node)
        if node >= self.diagram.node_count or self.sweep.rows == NULL or self.sweep.rows[run].values == NULL:
            raise IndexError(node)
        number = int_of(value_in(address(self.sweep), run, node))
        return (cast(object, 1) << run) - number if self.complemented else number

    def _start(self, algebra: cython.int, sink_values: Any, width: size_t) -> cython.int:
        sweep: pointer[Sweep] = address(self.sweep)
        if sweep.rows != NULL:
            raise ValueError("a fold runs once")
        sweep.rows = cast(pointer[Row], allocate_zeroed(self.diagram.run_count * sizeof(Row)))
        sweep.nodes, sweep.runs, sweep.algebra = self.diagram.nodes, self.diagram.runs, algebra
        sweep.doubling, sweep.effort = self.diagram.rule == BDD_RULE, 1
        self._make_guide()
        sweep.rows[0].values, sweep.rows[0].width = cast(pointer[u64], allocate(2 * width * sizeof(u64))), width
        sinks: bytes = (sink_values[0] | (sink_values[1] << (64 * width))).to_bytes(16 * width, "little")
        memcpy(sweep.rows[0].values, cast(p_char, sinks), 16 * width)
        return 0

    def _make_guide(self) -> cython.int:
        """Index the runs by node: exactly near the sinks, where runs are short, and by blocks of nodes above."""
        count: size_t = self.diagram.node_count
        shift: cython.int = 0
        while count >> shift > 16 * cast(size_t, self.diagram.run_count):
            shift += 1
        length: size_t = count if count <= EXACT_GUIDE else EXACT_GUIDE + ((count - 1) >> shift) + 1
        guide: pointer[u32] = cast(pointer[u32], self.guide.fresh(length * sizeof(u32)))
        run: u32 = 0
        index: size_t
        for index in range(length):
            last: size_t = index if index < EXACT_GUIDE else min(count, (index - EXACT_GUIDE + 1) << shift) - 1
            run = 0 if index == EXACT_GUIDE else run
            while self.diagram.runs[run + 1].start <= last:
                run += 1
            guide[index] = run
        self.sweep.guide, self.sweep.guide_shift = guide, shift
        return spend(length)

    def _fill(self, run: u32) -> cython.int:
        sweep: pointer[Sweep] = address(self.sweep)
        row: pointer[Row] = sweep.rows + run
        count: size_t = sweep.runs[run + 1].start - sweep.runs[run].start
        report(b"summing", sweep.runs[run].start, self.diagram.node_count)
        sweep.run, sweep.needed = run, sweep.rows[run - 1].width
        while row.width < cast(size_t, sweep.needed):
            release(row.values)
            row.values, row.width = NULL, sweep.needed
            row.values = cast(pointer[u64], allocate(count * row.width * sizeof(u64)))
            chunk: size_t = LIMBS_PER_CHUNK // (row.width * sweep.effort) + 1
            if sweep.algebra == COUNTING and row.width == 1:
                run_in_chunks(_count_in_words, sweep, count, chunk)
            else:
                _run_wide(sweep, count, chunk)
        if not (self.keep or self.planned) and (row.width - 1) * self.diagram.node_count > LIMBS_WORTH_RELEASING:
            self._plan_releases(run)
        return self._release_after(run)

    def _find_targets(self, run: u32) -> size_t:
        """List the runs that this one branches to, and give their number. Arcs to the sink 0 do not count."""
        survey: Sweep = self.sweep
        survey.run, survey.target_count = run, 0
        run_in_chunks(_mark_targets, address(survey), survey.runs[run + 1].start - survey.runs[run].start, 1 << 13)
        return survey.target_count

    def _plan_releases(self, done: u32) -> cython.int:
        """Find the last reader of each row, and release the rows that no run above `done` reads."""
        rows: pointer[Row] = self.sweep.rows
        self.sweep.targets = cast(pointer[u32], self.targets.fresh(self.diagram.run_count * sizeof(u32)))
        self.planned = True
        run: u32
        for run in range(done + 1, self.diagram.run_count):
            self._find_targets(run)
        for run in range(1, self.diagram.run_count - 1):
            reader: u32 = max(cast(u32, rows[run].reader), done)
            rows[run].next_spent, rows[reader].first_spent = rows[reader].first_spent, run
        for run in range(self.diagram.run_count):
            rows[run].reader = 0
        return 0

    def _release_after(self, run: u32) -> cython.int:
        rows: pointer[Row] = self.sweep.rows
        spent: u32 = rows[run].first_spent
        while spent:
            release(rows[spent].values)
            rows[spent].values = NULL
            spent = rows[spent].next_spent
        return 0


def int_of(number: Limbs) -> int:
    if number.length < 2:
        return number.digits[0] if number.length else 0
    return int.from_bytes(cast(p_char, number.digits)[: number.length * sizeof(u64)], "little")


@cython.cfunc
def _limbs_of(number: Any, held: list) -> Limbs:
    """The limbs last as long as `held` does."""
    length: size_t = (number.bit_length() + 63) // 64
    data: bytes = number.to_bytes(8 * length, "little")
    held.append(data)
    return Limbs(cast(pointer[u64], cast(p_char, data)), length)


@cython.cfunc
@cython.exceptval(check=False)
def _is_mostly_true(diagram: Packed) -> cython.bint:
    """Whether a few arbitrary walks all end at the sink 1. The non-solutions then take fewer limbs to count."""
    walk: u64
    for walk in range(1, 9):
        node: u32 = diagram.root
        coins: u64 = walk
        while node > 1:
            coins = scramble(coins + 1)
            node = diagram.nodes[node].hi if coins >> 63 else diagram.nodes[node].lo
        if node == 0:
            return False
    return True


@cython.cfunc
@cython.exceptval(-1)
def _run_wide(sweep: pointer[Sweep], count: size_t, chunk: size_t) -> cython.int:
    """Go in batches, since the team's polls take each node for a few nanoseconds' work, and a wide one is not."""
    done: size_t = 0
    while done < count:
        batch: size_t = min(count - done, 32 * chunk)
        part: Batch = Batch(sweep, done)
        run_in_chunks(_fold_chunk, address(part), batch, chunk)
        spend(batch * sweep.rows[sweep.run].width * sweep.effort)
        done += batch
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _run_holding(sweep: pointer[Sweep], node: u32) -> u32:
    near: u32 = -cast(u32, node < EXACT_GUIDE)
    bound: u32 = sweep.guide[(node & near) | ((EXACT_GUIDE + (node >> sweep.guide_shift)) & ~near)]
    return run_of(sweep.runs, bound + 1, node)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _mark_targets(context: p_void, start: size_t, stop: size_t) -> cython.void:
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    run: u32 = sweep.run
    branches: pointer[u32] = cast(pointer[u32], sweep.nodes + sweep.runs[run].start)
    index: size_t
    for index in range(2 * start, 2 * stop):
        target: u32 = _run_holding(sweep, branches[index])
        reader: pointer[i64] = address(sweep.rows[target].reader)
        if branches[index] and atomic_load(reader) != run and atomic_swap(reader, run) != run:
            sweep.targets[atomic_add(address(sweep.target_count), 1)] = target


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _count_in_words(context: p_void, start: size_t, stop: size_t) -> cython.void:
    """Step C2 while every count fits in one limb."""
    sweep: Sweep = cast(pointer[Sweep], context)[0]
    branches: pointer[u32] = cast(pointer[u32], sweep.nodes + sweep.runs[sweep.run].start)
    lost: u64 = 0
    index: size_t
    side: size_t
    for index in range(start, stop):
        total: u64 = 0
        for side in range(2):
            child: u32 = branches[2 * index + side]
            target: u32 = _run_holding(address(sweep), child)
            count: u64 = sweep.rows[target].values[child - sweep.runs[target].start]
            gap: u32 = sweep.run - 1 - target if sweep.doubling else 0
            lost |= count if gap > 63 else count >> 1 >> (63 - gap)
            count <<= gap & 63
            total += count
            lost |= total < count
        sweep.rows[sweep.run].values[index] = total
    if lost:
        atomic_swap(address(cast(pointer[Sweep], context).needed), 2)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fold_chunk(context: p_void, start: size_t, stop: size_t) -> cython.void:
    sweep: pointer[Sweep] = cast(pointer[Batch], context).sweep
    skipped: size_t = cast(pointer[Batch], context).start
    row: Row = sweep.rows[sweep.run]
    nodes: pointer[Node] = sweep.nodes + sweep.runs[sweep.run].start
    memset(row.values + (skipped + start) * row.width, 0, (stop - start) * row.width * sizeof(u64))
    index: size_t
    for index in range(skipped + start, skipped + stop):
        total: pointer[u64] = row.values + index * row.width
        if sweep.algebra == MINIMIZING:
            _take_cheaper(sweep, nodes[index], total, row.width)
        else:
            _add_branch(sweep, nodes[index].lo, 0, total, row.width)
            _add_branch(sweep, nodes[index].hi, 1, total, row.width)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_branch(sweep: pointer[Sweep], child: u32, side: u32, total: pointer[u64], width: size_t) -> cython.void:
    target: u32 = _run_holding(sweep, child)
    value: Limbs = value_in(sweep, target, child)
    if value.length == 0:
        return
    needed: size_t
    if sweep.algebra == COUNTING:
        gap: size_t = sweep.run - 1 - target if sweep.doubling else 0
        if not add_shifted(total, width, value, gap):
            return
        needed = value.length + (gap >> 6)
    else:
        if not add_product(total, width, value, sweep.factors[2 * target + side]):
            return
        needed = value.length + sweep.factors[2 * target + side].length
    needed = max(needed, width + 1)
    if sweep.most_width:
        needed = min(needed, sweep.most_width)
    if cast(i64, needed) > atomic_load(address(sweep.needed)):
        atomic_swap(address(sweep.needed), needed)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _take_cheaper(sweep: pointer[Sweep], node: Node, total: pointer[u64], width: size_t) -> cython.void:
    """Step B3, as min(lo, hi + the extra cost of HI) + the cost of LO. Negative costs wrap round."""
    lo: Limbs = value_in(sweep, _run_holding(sweep, node.lo), node.lo)
    if node.hi:
        add_multiple(total, width, 0, value_in(sweep, _run_holding(sweep, node.hi), node.hi), 1)
        add_multiple(total, width, 0, sweep.factors[1], 1)
    if node.hi == 0 or (node.lo and _is_less(lo, trimmed(total, width))):
        memcpy(total, lo.digits, width * sizeof(u64))
    add_multiple(total, width, 0, sweep.factors[0], 1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_less(left: Limbs, right: Limbs) -> cython.bint:
    length: size_t = left.length
    if length != right.length:
        return length < right.length
    while length and left.digits[length - 1] == right.digits[length - 1]:
        length -= 1
    return length > 0 and left.digits[length - 1] < right.digits[length - 1]
