"""The downward half of Algorithm S: the templates of the meld of two or three diagrams, a level at a time.

The levels that any operand uses are numbered as tiers, upwards from the sinks' tier 0. A template is a pair of
links to sinks or to other templates, which are numbered downwards from 2, the root's. A request (f, g, slot) waits in
its tier's queues until equal requests are merged into a template, whose number then goes into the slot. Most requests
are NEAR, for the next tier, and are dealt into its parts at once; those that are FAR wait undealt until it is next.

With three operands, their nodes share the 64 bits of a key, and the first few numbers are kept for further sinks.

With two, the top of f above the root of g is copied, and so is the bottom of one operand below the end of the other.
Some tiers go unmerged. If such a tier is quantified, a request with a sink for a branch passes on to the branch that
counts, and needs no template.

Event `templates`: level, first (the number of the first template), count and pairs (each one's nodes of f and g).
"""

from collections.abc import Callable, Container
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.cases import tabulate_three, tabulate_two
from cython.cimports.bddcalc.kernel.breadth_first.expansion import (
    Sweep,
    Tier,
    adopt_queue,
    copy_chunk,
    guide_place,
    meld_part,
    pass_queue,
    send_far,
)
from cython.cimports.bddcalc.kernel.breadth_first.lookahead import Lookahead
from cython.cimports.bddcalc.kernel.breadth_first.loops import ALONE, NEAR, SECOND_ONLY, Side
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
    queued,
)
from cython.cimports.bddcalc.kernel.breadth_first.tiers import lay_out_tiers
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace, report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.pages import reserve_shared

from bddcalc.kernel.rules import AND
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
        self.tiers, self.links, self.guides, self.lookahead = Block(), Block(), Block(), Lookahead(workers)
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
        tabulate_two(address(sweep.cut), operator, f.rule, g.rule)
        outcome: u32 = (sweep.cut.outcomes >> (8 * min(f.root, cast(u32, 2)) + 2 * min(g.root, cast(u32, 2)))) & 3
        if outcome != NEAR:
            return outcome
        self._begin((f, g), 2)
        self.lookahead.is_wanted = operator == AND and f.rule == BDD_RULE and not listening()
        tier: size_t
        for tier in range(1, self.tier_count if quantified is not None else 0):
            if quantified is not None and sweep.tiers[tier].level in quantified:
                sweep.tiers[tier].decisive = decisive
        self.first_copied_tier = self._copy_top(g) + 1
        self._descend(self._find_bottom(operator, f, g), watch)
        return cast(pointer[u32], self.links.data)[0] & PLAIN_ID

    def meld_three(self, first: u32, second: u32, operands: tuple) -> cython.int:
        """Make the templates that serve two truth tables, of BDDs that fit a key and are not all sinks."""
        tabulate_three(address(self.sweep.cut), first, second)
        self._begin(operands, SECOND_ONLY + 1)
        self.first_copied_tier = self._request_root() + 1
        return self._descend(0, None)

    def _begin(self, operands: tuple, first_template: u32) -> cython.int:
        sweep: pointer[Sweep] = address(self.sweep)
        sweep.merge.next_id = self.first_template = first_template
        sweep.merge.mark = ALONE
        self.tier_count = lay_out_tiers(sweep, operands, self.tiers, self.guides)
        node_count: size_t = 0
        side: size_t
        for side in range(sweep.arity):
            node_count += sweep.operands[side].root + 1
        self.workers.prepare(worker_count())
        is_thin: cython.bint = self.workers.count * self.tier_count > (1 << 16) + node_count
        sweep.far_count, sweep.far_stride = 1 if is_thin else self.workers.count, self.tier_count + 3
        sweep.far = cast(pointer[Queue], self.far_queues.zeroed(sweep.far_count * sweep.far_stride * sizeof(Queue)))
        self.bottom_count = self.unmerged_tiers = self.sparse_width = 0
        self.lookahead.restart(sweep)
        return lay_out_parts(address(sweep.merge), self.workers, 0, self.queues)

    def _descend(self, bottom: size_t, watch: "Callable[[int], None] | None") -> cython.int:
        tier: size_t
        for tier in range(self.first_copied_tier, 0, -1):
            if tier <= bottom and self._is_worth_copying(tier):
                break
            report(b"melding", self.tier_count - tier, 2 * self.tier_count)
            steps: size_t = self._meld_tier(tier)
            self.sweep.tiers[tier - 1].first_template = self.sweep.merge.next_id
            if watch is not None:
                watch(steps)
        return 0

    def _request_root(self) -> cython.Py_ssize_t:
        """Give the top tier."""
        sweep: pointer[Sweep] = address(self.sweep)
        batch = cython.declare(Batch)
        self.links.fresh(self.first_template * sizeof(Node))
        batch.keys[0] = batch.slots[0] = 0
        side: size_t
        for side in range(sweep.arity):
            batch.keys[0] |= cast(u64, sweep.operands[side].root) << sweep.cut.sides[side].shift
        send_far(sweep, self.workers.each, address(batch), 1)
        self.workers.check()
        return self.tier_count - 1

    def _copy_top(self, g: Packed) -> cython.Py_ssize_t:
        """Queue the first requests, and give the highest tier that may have any.

        Above the root of a BDD g, every node of f melds with that root alone, so nothing there needs merging.
        """
        sweep: pointer[Sweep] = address(self.sweep)
        f_root: u32 = sweep.operands[0].root
        top: size_t = self.tier_count - 1
        g_top: size_t = sweep.operands[1].guide[guide_place(sweep.operands[1], g.root)] >> 1
        if g.rule != BDD_RULE or g_top == top or listening():
            return self._request_root()
        tier: size_t
        for tier in range(g_top, top):
            sweep.tiers[tier].first_template = f_root + 3 - sweep.tiers[tier + 1].starts[0]
        sweep.cut.sides[0].start = sweep.tiers[g_top + 1].starts[0]
        count: size_t = f_root + 1 - sweep.cut.sides[0].start
        spend(count // 4)
        sweep.merge.next_id += count
        sweep.merge.ids = cast(pointer[u32], self.links.fresh(sweep.merge.next_id * sizeof(Node)))
        sweep.merge.ids[0], sweep.chunk_count = 2, count // SHARE_LENGTH + 1
        self.workers.run(copy_chunk, sweep, sweep.chunk_count, count, sweep.far_count > 1)
        return g_top

    def _find_bottom(self, operator: cython.int, f: Packed, g: Packed) -> cython.Py_ssize_t:
        """The highest tier from which down one operand has ended, and each meld is a node of the other; or 0."""
        tiers: pointer[Tier] = self.sweep.tiers
        self.bottom_side = tiers[2].starts[0] == 2
        ended: Packed = f if self.bottom_side else g
        # The operator as a function of the other operand, at each sink: 0b01 passes it on, and 0b00 and 0b11 decide.
        table: cython.int = operator if self.bottom_side else transposed(operator)
        at_false: cython.int = table >> 2
        at_true: cython.int = table & 0b11
        if ended.rule != BDD_RULE or at_false == 0b10 or at_true == 0b10 or listening():
            return 0
        tier: size_t = 1
        while tier < self.first_copied_tier and tiers[tier].decisive == UNQUANTIFIED:
            if tiers[tier + 1].starts[1 - self.bottom_side] > 2:
                break
            tier += 1
        return tier - 1

    def _is_worth_copying(self, tier: size_t) -> cython.bint:
        """A copy passes over all the nodes from here down, so the requests must be for a fair share of this tier's."""
        merge: pointer[Merge] = address(self.sweep.merge)
        here: pointer[Tier] = self.sweep.tiers + tier
        start: u32 = here.starts[self.bottom_side]
        stop: u32 = here[1].starts[self.bottom_side]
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
        shift: cython.int = 32 * self.bottom_side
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
        side: size_t
        for side in range(sweep.arity):
            place: pointer[Side] = sweep.cut.sides + side
            place.start, place.next = here.starts[side], (here - 1).starts[side]
            place.nodes = sweep.operands[side].nodes if here[1].starts[side] > place.start else NULL
        self.lookahead.prepare(sweep, requests)
        item_count: size_t = merge.worker_count if is_unmerged else merge.part_count
        task: WorkerTask = (
            meld_part if not is_unmerged else adopt_queue if here.decisive == UNQUANTIFIED else pass_queue
        )
        self.workers.run(task, sweep, item_count, requests + waiting, sweep.far_count > 1 and item_count > 1)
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
        for block in (self.tiers, self.links, self.guides, self.lookahead.outlooks):
            block.clear()
        for block in (self.queues, self.coming_queues, self.far_queues):
            block.clear()
