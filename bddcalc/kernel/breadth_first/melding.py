"""The downward half of Algorithm S: the templates of the meld of two diagrams, a level at a time.

The levels that either operand uses are numbered as tiers, upwards from the sinks' tier 0. A template is a pair of
links to sinks or to other templates, which are numbered downwards from 2, the root's. A request (f, g, slot) waits in
its tier's queues until equal requests are merged into a template, whose number then goes into the slot.

Event `templates`: level, first (the number of the first template), count and pairs (each one's nodes of f and g).
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.melding import UNDECIDED, Operand, Sweep, Tier
from cython.cimports.bddcalc.kernel.breadth_first.merging import parts_for, worker_count
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    Batch,
    Merge,
    Queue,
    Worker,
    Workers,
    choose,
    enqueue,
    merge_part,
    pair_key,
    part_of,
    queued,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Node, Packed, Run, check_node_count
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import prefetch, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block

from bddcalc.kernel.runtime.events import MOST_DETAILS, emit

BATCH = cython.declare(size_t, BATCH_LENGTH // 2)  # templates, each with two branches


class Melder:
    if TYPE_CHECKING:
        sweep: Any
        tier_count: int

    def __init__(self, workers: Workers) -> None:
        self.workers = workers
        self.tiers, self.links, self.queues, self.f_guide, self.g_guide = Block(), Block(), Block(), Block(), Block()

    def meld(self, operator: cython.int, f: Packed, g: Packed) -> cython.int:
        """Make the templates and give UNDECIDED, or give the sink that the roots alone decide."""
        sweep: pointer[Sweep] = address(self.sweep)
        _tabulate_outcomes(sweep, operator, f.rule)
        outcome: cython.int = _outcome(sweep, f.root, g.root)
        if outcome != UNDECIDED:
            return outcome
        sweep.f_root, sweep.g_root, sweep.merge.next_id = f.root, g.root, 2
        sweep.merge.marks_alone = True
        self._lay_out_tiers(f, g)
        self._lay_out_queues(f, g)
        tier: size_t
        self.first_copied_tier = self._copy_top(g) + 1
        for tier in range(self.first_copied_tier - 1, 0, -1):
            report(b"melding", self.tier_count - tier, 2 * self.tier_count)
            self._meld_tier(tier)
        sweep.tiers[0].first_template = sweep.merge.next_id
        return UNDECIDED

    def _lay_out_tiers(self, f: Packed, g: Packed) -> cython.int:
        tiers: pointer[Tier] = cast(pointer[Tier], self.tiers.fresh((f.run_count + g.run_count) * sizeof(Tier)))
        sweep: pointer[Sweep] = address(self.sweep)
        _start_guide(address(sweep.f), f, self.f_guide)
        _start_guide(address(sweep.g), g, self.g_guide)
        tiers[0] = Tier(SINK_LEVEL, 0, 0, 2)
        f_run: u32 = 1
        g_run: u32 = 1
        tier: u32 = 1
        while f_run < f.run_count or g_run < g.run_count:
            f_level: cython.int = cast(cython.int, f.runs[f_run].level) if f_run < f.run_count else -1
            g_level: cython.int = cast(cython.int, g.runs[g_run].level) if g_run < g.run_count else -1
            tiers[tier] = Tier(max(f_level, g_level), f.runs[f_run].start, g.runs[g_run].start, 2)
            if f_level >= g_level:
                _extend_guide(sweep.f, f.runs + f_run, tier)
                f_run += 1
            if g_level >= f_level:
                _extend_guide(sweep.g, g.runs + g_run, tier)
                g_run += 1
            tier += 1
        sweep.tiers, self.tier_count = tiers, tier
        return spend(tier)

    def _lay_out_queues(self, f: Packed, g: Packed) -> cython.int:
        """The widths are not known yet, so guess them from the operands'."""
        merge: pointer[Merge] = address(self.sweep.merge)
        f_width: size_t = _widest(f)
        g_width: size_t = _widest(g)
        guess: size_t = max(f_width, g_width) + min(f_width * g_width // 64, 1 << 18)
        most_queues: size_t = cast(size_t, 1 << 16) + f.node_count + g.node_count
        merge.part_count = 1 if listening() else parts_for(guess)
        while merge.part_count > 1 and merge.part_count * self.tier_count > most_queues:
            merge.part_count >>= 1
        self.workers.prepare(worker_count())
        merge.worker_count = self.workers.count if merge.part_count > 1 else 1
        merge.stride = self.tier_count * merge.part_count + 4
        self.sweep.queues = cast(pointer[Queue], self.queues.zeroed(merge.worker_count * merge.stride * sizeof(Queue)))
        return 0

    def _copy_top(self, g: Packed) -> cython.Py_ssize_t:
        """Queue the first requests, and give the highest tier that may have any.

        Above the root of a BDD g, every node of f melds with that root alone, so nothing there needs merging.
        """
        sweep: pointer[Sweep] = address(self.sweep)
        batch = cython.declare(Batch)
        top: size_t = self.tier_count - 1
        g_top: size_t = sweep.g.guide[_guide_place(sweep.g, g.root)] >> 1
        if g.rule != BDD_RULE or g_top == top or listening():
            batch.keys[0], batch.slots[0] = pair_key(sweep.f_root, sweep.g_root), 0
            _route(sweep, self.workers.each, address(batch), 1)
            self.workers.check()
            return top
        tier: size_t
        for tier in range(g_top + 1, top):
            sweep.tiers[tier].first_template = sweep.f_root + 3 - sweep.tiers[tier + 1].f_start
        sweep.f_top_start = sweep.tiers[g_top + 1].f_start
        count: size_t = sweep.f_root + 1 - sweep.f_top_start
        sweep.merge.next_id += count
        sweep.merge.ids = cast(pointer[u32], self.links.fresh(sweep.merge.next_id * sizeof(Node)))
        self.workers.run(_copy_chunk, sweep, sweep.merge.part_count, count if sweep.merge.worker_count > 1 else 0)
        return g_top

    def _meld_tier(self, tier: size_t) -> cython.int:
        sweep: pointer[Sweep] = address(self.sweep)
        first: size_t = sweep.merge.next_id
        sweep.tier, sweep.tiers[tier].first_template = tier, first
        part_count: size_t = sweep.merge.part_count
        requests: size_t = 0
        worker: size_t
        for worker in range(sweep.merge.worker_count):
            requests += queued(sweep.queues + worker * sweep.merge.stride + tier * part_count, part_count, 1)
        if requests == 0:
            return 0
        check_node_count(first + requests)
        sweep.merge.ids = cast(pointer[u32], self.links.reserve((first + requests) * sizeof(Node)))
        self.workers.run(_meld_part, sweep, sweep.merge.part_count, requests if sweep.merge.worker_count > 1 else 0)
        if listening():
            melded: pointer[Node] = cast(pointer[Node], self.workers.each.distinct)
            count: size_t = sweep.merge.next_id - first
            pairs = [(melded[index].lo, melded[index].hi) for index in range(min(count, MOST_DETAILS))]
            emit("templates", level=sweep.tiers[tier].level, first=first, count=count, pairs=pairs)
        return spend(requests + 16)

    def clear(self) -> cython.void:
        self.tiers.clear()
        self.links.clear()
        self.queues.clear()
        self.f_guide.clear()
        self.g_guide.clear()


@cython.cfunc
@cython.exceptval(check=False)
def _tabulate_outcomes(sweep: pointer[Sweep], operator: cython.int, rule: cython.int) -> cython.void:
    """A meld is a sink if the operator gives one value whatever its branch nodes turn out to be.

    In a ZDD the sink 1 is true at one point only, so beside a branch node it counts as undecided too.
    """
    left: cython.int
    right: cython.int
    for left in range(3):
        for right in range(3):
            loose: cython.int = 1 if rule != BDD_RULE and max(left, right) == 2 else 2
            cases: cython.int = 0b1111 if left >= loose else 0b0011 if left else 0b1100
            cases &= 0b1111 if right >= loose else 0b0101 if right else 0b1010
            values: cython.int = operator & cases
            sweep.outcomes[4 * left + right] = 0 if values == 0 else 1 if values == cases else UNDECIDED
    sweep.skipped_hi_mask = 0xFFFFFFFF if rule == BDD_RULE else 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _outcome(sweep: pointer[Sweep], f: u32, g: u32) -> u32:
    return sweep.outcomes[4 * min(f, cast(u32, 2)) + min(g, cast(u32, 2))]


@cython.cfunc
@cython.exceptval(check=False)
def _widest(diagram: Packed) -> size_t:
    width: size_t = 0
    run: u32
    for run in range(diagram.run_count):
        width = max(width, diagram.runs[run + 1].start - diagram.runs[run].start)
    return width


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _guide_place(operand: Operand, node: u32) -> u32:
    return min(node, operand.single_count + (node >> 4))


@cython.cfunc
def _start_guide(operand: pointer[Operand], diagram: Packed, memory: Block) -> cython.int:
    operand.nodes, operand.single_count = diagram.nodes, 256 * diagram.run_count
    length: size_t = _guide_place(operand[0], diagram.node_count) + 1
    operand.guide = cast(pointer[u32], memory.fresh(length * sizeof(u32)))
    operand.guide[0] = operand.guide[1] = 0
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _extend_guide(operand: Operand, run: pointer[Run], tier: u32) -> cython.void:
    first: u32 = _guide_place(operand, run.start)
    place: size_t
    for place in range(first, _guide_place(operand, run[1].start - 1) + 1):
        operand.guide[place] = 2 * tier
    operand.guide[first] += first == _guide_place(operand, run.start - 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _search_tier(tiers: pointer[Tier], highest: size_t, f: u32, g: u32) -> size_t:
    """The higher of two nodes' tiers, which is at most `highest`."""
    low: size_t = 0
    while low < highest:
        middle: size_t = (low + highest + 1) >> 1
        if f >= tiers[middle].f_start or g >= tiers[middle].g_start:
            low = middle
        else:
            highest = middle - 1
    return low


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _route(sweep: pointer[Sweep], worker: pointer[Worker], batch: pointer[Batch], count: size_t) -> cython.void:
    """Queue each request on the higher of its two nodes' tiers."""
    f: Operand = sweep.f
    g: Operand = sweep.g
    part_count: size_t = sweep.merge.part_count
    index: size_t
    for index in range(count):
        key: u64 = batch.keys[index]
        guess: size_t = max(f.guide[_guide_place(f, key)], g.guide[_guide_place(g, key >> 32)])
        tier: size_t = _search_tier(sweep.tiers, guess >> 1, key, key >> 32) if guess & 1 else guess >> 1
        batch.targets[index] = tier * part_count + part_of(key, part_count)
    enqueue(worker, sweep.queues + worker.number * sweep.merge.stride, batch, count)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _copy_chunk(context: p_void, worker: pointer[Worker], chunk: size_t) -> cython.void:
    """Make templates of f's top nodes, from the root down."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    batch = cython.declare(Batch)
    mirror: u32 = sweep.f_root + 2  # node k becomes template mirror - k
    top_start: u32 = sweep.f_top_start
    from_false: u32 = _outcome(sweep, 0, sweep.g_root)
    from_true: u32 = _outcome(sweep, 1, sweep.g_root)
    start: size_t = 2 + (sweep.merge.next_id - 2) * chunk // sweep.merge.part_count
    stop: size_t = 2 + (sweep.merge.next_id - 2) * (chunk + 1) // sweep.merge.part_count
    link: u32
    index: size_t
    while start < stop:
        count: size_t = min(BATCH, stop - start)
        links: pointer[u32] = sweep.merge.ids + 2 * start
        branches: pointer[u32] = batch.targets
        for index in range(count):
            cast(pointer[Node], branches)[index] = sweep.f.nodes[mirror - start - index]
        # No branch leads to the root, so no link is 2 unless it is undecided.
        undecided: u32 = 0
        for index in range(2 * count):
            branch: u32 = branches[index]
            below: u32 = choose(branch > 1, UNDECIDED, choose(branch == 1, from_true, from_false))
            links[index] = link = choose(branch >= top_start, mirror - branch, below)
            undecided += link == UNDECIDED
        waiting: size_t = 0
        for index in range(2 * count if undecided else 0):
            batch.keys[waiting], batch.slots[waiting] = pair_key(branches[index], sweep.g_root), 2 * start + index
            waiting += links[index] == UNDECIDED
        _route(sweep, worker, address(batch), waiting)
        start += BATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _meld_part(context: p_void, worker: pointer[Worker], part: size_t) -> cython.void:
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    queues: pointer[Queue] = sweep.queues + sweep.tier * sweep.merge.part_count + part
    first: u32 = 0
    count: size_t = merge_part(worker, queues, address(sweep.merge), address(first))
    start: size_t = 0
    while start < count:
        _expand(sweep, worker, cast(pointer[Node], worker.distinct) + start, count - start, first + start)
        start += BATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _expand(
    sweep: pointer[Sweep], worker: pointer[Worker], pairs: pointer[Node], left: size_t, first: u32
) -> cython.void:
    """Give a batch of the `left` new templates their links to sinks, and request their other branches (eq. 38)."""
    batch = cython.declare(Batch)
    links: pointer[u32] = sweep.merge.ids
    f_nodes: pointer[Node] = sweep.f.nodes
    g_nodes: pointer[Node] = sweep.g.nodes
    tier: Tier = sweep.tiers[sweep.tier]
    hi_mask: u32 = sweep.skipped_hi_mask
    slot: u32 = 2 * first
    outcome: u32
    waiting: size_t = 0
    index: size_t
    for index in range(min(BATCH, left)):
        coming: Node = pairs[min(index + 24, left - 1)]
        prefetch(f_nodes + coming.lo)
        prefetch(g_nodes + coming.hi)
        f: Node = _branches(f_nodes, pairs[index].lo, tier.f_start, hi_mask)
        g: Node = _branches(g_nodes, pairs[index].hi, tier.g_start, hi_mask)
        links[slot] = outcome = _outcome(sweep, f.lo, g.lo)
        batch.keys[waiting], batch.slots[waiting] = pair_key(f.lo, g.lo), slot
        waiting += outcome >> 1
        links[slot + 1] = outcome = _outcome(sweep, f.hi, g.hi)
        batch.keys[waiting], batch.slots[waiting] = pair_key(f.hi, g.hi), slot + 1
        waiting += outcome >> 1
        slot += 2
    _route(sweep, worker, address(batch), waiting)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _branches(nodes: pointer[Node], node: u32, tier_start: u32, hi_mask: u32) -> Node:
    """Where a node leads from this tier, which it skips if it lies below `tier_start`."""
    own: Node = nodes[node]
    return Node(choose(node >= tier_start, own.lo, node), choose(node >= tier_start, own.hi, node & hi_mask))
