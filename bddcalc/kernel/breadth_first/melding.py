"""The downward half of Algorithm S: the templates of the meld of two diagrams, a level at a time.

The levels that either operand uses are numbered as tiers, upwards from the sinks' tier 0. A template is a pair of
links to sinks or to other templates, which are numbered downwards from 2, the root's. A request (f, g, slot) waits in
its tier's queues until equal requests are merged into a template, whose number then goes into the slot. Most requests
are NEAR, for the next tier, and are dealt into its parts at once; those that are FAR wait undealt until it is next.

The top of f above the root of g is copied, and so is the bottom of one operand below the end of the other.
Some tiers go unmerged. If such a tier is quantified, a request with a sink for a branch passes on to the branch that
counts, and needs no template.

Event `templates`: level, first (the number of the first template), count and pairs (each one's nodes of f and g).
"""

from collections.abc import Callable, Container
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.expansion import (
    Operand,
    Sweep,
    Tier,
    adopt_queue,
    copy_chunk,
    guide_place,
    meld_part,
    pass_queue,
    send_far,
)
from cython.cimports.bddcalc.kernel.breadth_first.loops import ALONE, NEAR, Cut
from cython.cimports.bddcalc.kernel.breadth_first.melding import transposed
from cython.cimports.bddcalc.kernel.breadth_first.merging import PLAIN_ID, SHARE_LENGTH, UNQUANTIFIED, worker_count
from cython.cimports.bddcalc.kernel.breadth_first.numbering import Merge, lay_out_parts
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    Batch,
    Queue,
    Workers,
    WorkerTask,
    dequeue,
    pair_key,
    queued,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Node, Packed, Run, check_node_count
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace, report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.pages import reserve_shared

from bddcalc.kernel.runtime.events import MOST_DETAILS, emit

MOST_UNMERGED = cython.declare(size_t, 1 << 22)  # a thread serves its own with no poll. Benchmark: limits.
# With fewer repeats than one in so many requests, so many tiers go unmerged. Benchmark: synthesis.
REQUESTS_PER_REPEAT = cython.declare(size_t, 16)
MOST_TIERS_UNMERGED = cython.declare(size_t, 7)
NODES_PER_REQUEST = cython.declare(size_t, 8)  # about how many nodes are copied in the time of one request


class Melder:
    if TYPE_CHECKING:
        sweep: Any
        tier_count: int
        unmerged_tiers: int
        sparse_width: int

    def __init__(self, workers: Workers) -> None:
        self.workers = workers
        self.tiers, self.links, self.f_guide, self.g_guide = Block(), Block(), Block(), Block()
        self.queues, self.coming_queues, self.far_queues = Block(), Block(), Block()

    def meld(
        self,
        operator: cython.int,
        f: Packed,
        g: Packed,
        quantified: "Container[int] | None",
        decisive: u32,
        watch: "Callable[[int], None] | None",
    ) -> u32:
        """Make the templates, and give the link to the root: 2, or a sink. `watch` hears the steps of each tier."""
        sweep: pointer[Sweep] = address(self.sweep)
        _tabulate_outcomes(address(sweep.cut), operator, f.rule, g.rule)
        outcome: u32 = (sweep.cut.outcomes >> (8 * min(f.root, cast(u32, 2)) + 2 * min(g.root, cast(u32, 2)))) & 3
        if outcome != NEAR:
            return outcome
        sweep.f_root, sweep.g_root, sweep.merge.next_id, sweep.merge.mark = f.root, g.root, 2, ALONE
        self._lay_out_tiers(f, g)
        tier: size_t
        for tier in range(1, self.tier_count if quantified is not None else 0):
            if quantified is not None and sweep.tiers[tier].level in quantified:
                sweep.tiers[tier].decisive = decisive
        self.workers.prepare(worker_count())
        is_thin: cython.bint = (
            self.workers.count * self.tier_count > cast(size_t, 1 << 16) + f.node_count + g.node_count
        )
        sweep.far_count, sweep.far_stride = 1 if is_thin else self.workers.count, self.tier_count + 3
        sweep.far = cast(pointer[Queue], self.far_queues.zeroed(sweep.far_count * sweep.far_stride * sizeof(Queue)))
        lay_out_parts(address(sweep.merge), self.workers, 0, self.queues)
        self.first_copied_tier = self._copy_top(g) + 1
        bottom: size_t = self._find_bottom(operator, f, g)
        self.bottom_count = self.unmerged_tiers = self.sparse_width = 0
        for tier in range(self.first_copied_tier, 0, -1):
            if tier <= bottom and self._is_worth_copying(tier):
                break
            report(b"melding", self.tier_count - tier, 2 * self.tier_count)
            steps: size_t = self._meld_tier(tier)
            sweep.tiers[tier - 1].first_template = sweep.merge.next_id
            if watch is not None:
                watch(steps)
        return cast(pointer[u32], self.links.data)[0] & PLAIN_ID

    def _lay_out_tiers(self, f: Packed, g: Packed) -> cython.int:
        tiers: pointer[Tier] = cast(pointer[Tier], self.tiers.fresh((f.run_count + g.run_count + 1) * sizeof(Tier)))
        sweep: pointer[Sweep] = address(self.sweep)
        _start_guide(address(sweep.f), f, self.f_guide)
        _start_guide(address(sweep.g), g, self.g_guide)
        tiers[0] = Tier(SINK_LEVEL, 0, 0, 2, UNQUANTIFIED)
        f_run: u32 = 1
        g_run: u32 = 1
        tier: u32 = 1
        while f_run < f.run_count or g_run < g.run_count:
            f_level: cython.int = cast(cython.int, f.runs[f_run].level) if f_run < f.run_count else -1
            g_level: cython.int = cast(cython.int, g.runs[g_run].level) if g_run < g.run_count else -1
            tiers[tier] = Tier(max(f_level, g_level), f.runs[f_run].start, g.runs[g_run].start, 2, UNQUANTIFIED)
            if f_level >= g_level:
                _extend_guide(sweep.f, f.runs + f_run, tier)
                f_run += 1
            if g_level >= f_level:
                _extend_guide(sweep.g, g.runs + g_run, tier)
                g_run += 1
            tier += 1
        tiers[tier] = tiers[tier + 1] = Tier(0, f.node_count, g.node_count, 2, UNQUANTIFIED)
        sweep.tiers, self.tier_count = tiers, tier
        return spend(tier)

    def _copy_top(self, g: Packed) -> cython.Py_ssize_t:
        """Queue the first requests, and give the highest tier that may have any.

        Above the root of a BDD g, every node of f melds with that root alone, so nothing there needs merging.
        """
        sweep: pointer[Sweep] = address(self.sweep)
        batch = cython.declare(Batch)
        top: size_t = self.tier_count - 1
        g_top: size_t = sweep.g.guide[guide_place(sweep.g, g.root)] >> 1
        if g.rule != BDD_RULE or g_top == top or listening():
            self.links.fresh(2 * sizeof(Node))
            batch.keys[0], batch.slots[0] = pair_key(sweep.f_root, sweep.g_root), 0
            send_far(sweep, self.workers.each, address(batch), 1)
            self.workers.check()
            return top
        tier: size_t
        for tier in range(g_top, top):
            sweep.tiers[tier].first_template = sweep.f_root + 3 - sweep.tiers[tier + 1].f_start
        sweep.cut.f_start = sweep.tiers[g_top + 1].f_start
        count: size_t = sweep.f_root + 1 - sweep.cut.f_start
        spend(count // 4)
        sweep.merge.next_id += count
        sweep.merge.ids = cast(pointer[u32], self.links.fresh(sweep.merge.next_id * sizeof(Node)))
        sweep.merge.ids[0], sweep.chunk_count = 2, count // SHARE_LENGTH + 1
        self.workers.run(copy_chunk, sweep, sweep.chunk_count, count if sweep.far_count > 1 else 0)
        return g_top

    def _find_bottom(self, operator: cython.int, f: Packed, g: Packed) -> cython.Py_ssize_t:
        """The highest tier from which down one operand has ended, and each meld is a node of the other; or 0."""
        tiers: pointer[Tier] = self.sweep.tiers
        self.is_bottom_g = tiers[2].f_start == 2
        ended: Packed = f if self.is_bottom_g else g
        # The operator as a function of the other operand, at each sink: 0b01 passes it on, and 0b00 and 0b11 decide.
        table: cython.int = operator if self.is_bottom_g else transposed(operator)
        at_false: cython.int = table >> 2
        at_true: cython.int = table & 0b11
        if ended.rule != BDD_RULE or at_false == 0b10 or at_true == 0b10 or listening():
            return 0
        tier: size_t = 1
        while tier < self.first_copied_tier and tiers[tier].decisive == UNQUANTIFIED:
            if (tiers[tier + 1].f_start if self.is_bottom_g else tiers[tier + 1].g_start) > 2:
                break
            tier += 1
        return tier - 1

    def _is_worth_copying(self, tier: size_t) -> cython.bint:
        """A copy passes over all the nodes from here down, so the requests must be for a fair share of this tier's."""
        merge: pointer[Merge] = address(self.sweep.merge)
        here: pointer[Tier] = self.sweep.tiers + tier
        start: u32 = here.g_start if self.is_bottom_g else here.f_start
        stop: u32 = here[1].g_start if self.is_bottom_g else here[1].f_start
        if NODES_PER_REQUEST * queued(merge.queues, merge.worker_count * merge.stride, 1) < stop - start:
            return False
        self.bottom_count = stop
        lower: size_t
        for lower in range(tier):
            self.sweep.tiers[lower].first_template = merge.next_id
        return True

    def link_bottom(self, wanted: pointer[u32]) -> cython.int:
        """Link the remaining requests for node k to a template k after the last, and set wanted[k]."""
        sweep: pointer[Sweep] = address(self.sweep)
        merge: pointer[Merge] = address(sweep.merge)
        batch = cython.declare(Batch)
        near_count: size_t = merge.worker_count * merge.stride
        shift: cython.int = 32 * self.is_bottom_g
        number: size_t
        index: size_t
        for number in range(near_count + sweep.far_count * sweep.far_stride):
            queue: pointer[Queue] = merge.queues + number if number < near_count else sweep.far + (number - near_count)
            while queue.page_count:
                count: size_t = dequeue(self.workers.each, queue, batch.keys, batch.slots, BATCH_LENGTH)
                for index in range(count):
                    node: u32 = batch.keys[index] >> shift
                    merge.ids[batch.slots[index]], wanted[node] = merge.next_id + node, True
                pace(count)
        return 0

    def _meld_tier(self, tier: size_t) -> cython.Py_ssize_t:
        """Make the templates of a tier, and gather the requests of the next. Give the number of requests served."""
        sweep: pointer[Sweep] = address(self.sweep)
        merge: pointer[Merge] = address(sweep.merge)
        requests: size_t = queued(merge.queues, merge.worker_count * merge.stride, 1)
        waiting: size_t = queued(sweep.far + tier - 1, sweep.far_count, sweep.far_stride)
        if requests + waiting == 0:
            self.unmerged_tiers = 0
            return 0
        first: size_t = merge.next_id
        spend(requests + 16)
        check_node_count(first + requests)
        merge.ids = cast(pointer[u32], reserve_shared(self.links, (first + requests) * sizeof(Node)))
        here: pointer[Tier] = sweep.tiers + tier
        is_unmerged: cython.bint = self.unmerged_tiers > 0
        is_next_unmerged: cython.bint = self._may_go_unmerged(here - 1, requests, waiting)
        expected: size_t = 0 if is_next_unmerged or listening() else requests + requests // 4 + waiting
        lay_out_parts(address(sweep.coming), self.workers, expected, self.coming_queues)
        sweep.tier = tier
        sweep.cut.f_nodes = sweep.f.nodes if here[1].f_start > here.f_start else NULL
        sweep.cut.g_nodes = sweep.g.nodes if here[1].g_start > here.g_start else NULL
        sweep.cut.f_start, sweep.cut.f_next = here.f_start, (here - 1).f_start
        sweep.cut.g_start, sweep.cut.g_next = here.g_start, (here - 1).g_start
        item_count: size_t = merge.worker_count if is_unmerged else merge.part_count
        work: size_t = requests + waiting if sweep.far_count > 1 and item_count > 1 else 0
        task: WorkerTask = (
            meld_part if not is_unmerged else adopt_queue if here.decisive == UNQUANTIFIED else pass_queue
        )
        self.workers.run(task, sweep, item_count, work)
        self.unmerged_tiers = self.unmerged_tiers + 1 if is_next_unmerged else 0
        if not is_unmerged:
            made: size_t = merge.next_id - first
            self.sparse_width = made if REQUESTS_PER_REPEAT * (requests - made) < requests else 0
        merge.queues, merge.part_count, merge.stride = sweep.coming.queues, sweep.coming.part_count, sweep.coming.stride
        self.queues, self.coming_queues = self.coming_queues, self.queues
        if requests and listening():
            melded: pointer[Node] = cast(pointer[Node], self.workers.each.distinct)
            count: size_t = merge.next_id - first
            pairs = [(melded[index].lo, melded[index].hi) for index in range(min(count, MOST_DETAILS))]
            emit("templates", level=here.level, first=first, count=count, pairs=pairs)
        return requests

    def _may_go_unmerged(self, tier: pointer[Tier], requests: size_t, waiting: size_t) -> cython.bint:
        """Whether the next tier's requests should stay with their threads, and each make its own template.

        That is so if most will pass on, or if the last merge found few repeats and there are not many more now. The
        reduction removes any twins. Requests that skip tiers would escape the merges in between, so they must be few.
        """
        if not 4 * waiting <= requests < MOST_UNMERGED or listening():
            return False
        if tier.decisive != UNQUANTIFIED and self.unmerged_tiers == 0:
            return True
        return self.unmerged_tiers < MOST_TIERS_UNMERGED and 4 * requests < 5 * self.sparse_width

    def clear(self) -> cython.void:
        block: Block
        for block in (self.tiers, self.links, self.f_guide, self.g_guide):
            block.clear()
        for block in (self.queues, self.coming_queues, self.far_queues):
            block.clear()


@cython.cfunc
@cython.exceptval(check=False)
def _tabulate_outcomes(cut: pointer[Cut], operator: cython.int, f_rule: cython.int, g_rule: cython.int) -> cython.void:
    """A meld is a sink if the operator gives one value whatever its branch nodes turn out to be.

    In a ZDD the sink 1 is true at one point only, so beside a branch node it counts as undecided too.
    """
    left: cython.int
    right: cython.int
    cut.outcomes = 0
    for left in range(3):
        for right in range(3):
            is_mixed: cython.bint = max(left, right) == 2
            is_left_open: cython.bint = left == 2 or (left == 1 and is_mixed and f_rule != BDD_RULE)
            is_right_open: cython.bint = right == 2 or (right == 1 and is_mixed and g_rule != BDD_RULE)
            cases: cython.int = 0b1111 if is_left_open else 0b0011 if left else 0b1100
            cases &= 0b1111 if is_right_open else 0b0101 if right else 0b1010
            values: cython.int = operator & cases
            cut.outcomes |= (0 if values == 0 else 1 if values == cases else NEAR) << (8 * left + 2 * right)
    cut.f_mask, cut.g_mask = 0xFFFFFFFF if f_rule == BDD_RULE else 0, 0xFFFFFFFF if g_rule == BDD_RULE else 0


@cython.cfunc
def _start_guide(operand: pointer[Operand], diagram: Packed, memory: Block) -> cython.int:
    operand.nodes, operand.single_count = cast(pointer[u64], diagram.nodes), 256 * diagram.run_count
    length: size_t = guide_place(operand[0], diagram.node_count) + 1
    operand.guide = cast(pointer[u32], memory.fresh(length * sizeof(u32)))
    operand.guide[0] = operand.guide[1] = 0
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _extend_guide(operand: Operand, run: pointer[Run], tier: u32) -> cython.void:
    first: u32 = guide_place(operand, run.start)
    place: size_t
    for place in range(first, guide_place(operand, run[1].start - 1) + 1):
        operand.guide[place] = 2 * tier
    operand.guide[first] += first == guide_place(operand, run.start - 1)
