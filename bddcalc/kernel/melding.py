"""The downward half of Algorithm S: the templates of the meld of two diagrams, a level at a time.

The levels that either operand uses are numbered as tiers, upwards from the sinks' tier 0. A template is a pair of
links to sinks or to other templates, which are numbered downwards from 2, the root's. A request (f, g, slot) waits in
its tier's queues until equal requests are merged into a template, whose number then goes into the slot.

Event `templates`: level, first (the number of the first template) and pairs (each one's nodes of f and g).
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.events import listening
from cython.cimports.bddcalc.kernel.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.limits import report, spend
from cython.cimports.bddcalc.kernel.melding import EXACT_GUIDE, UNDECIDED, Operand, Signpost, Sweep, Tier
from cython.cimports.bddcalc.kernel.memory import Block
from cython.cimports.bddcalc.kernel.merging import lane_count, parts_for
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.queues import (
    Lane,
    Lanes,
    Queue,
    choose,
    merge_part,
    pair_key,
    part_of,
    queued,
    turn_page,
)

from bddcalc.kernel.events import emit

BATCH = cython.declare(size_t, 256)
TOP_CHUNK = cython.declare(size_t, 4096)


class Melder:
    if TYPE_CHECKING:
        sweep: Any
        tier_count: int

    def __init__(self, lanes: Lanes) -> None:
        self.lanes = lanes
        self.tiers, self.links, self.queues, self.f_guide, self.g_guide = Block(), Block(), Block(), Block(), Block()

    def meld(self, operator: cython.int, f: Packed, g: Packed) -> cython.int:
        """Make the templates and give UNDECIDED, or give the sink that the roots alone decide."""
        sweep: pointer[Sweep] = address(self.sweep)
        _tabulate_outcomes(sweep, operator, f.rule)
        outcome: cython.int = _outcome(sweep, f.root, g.root)
        if outcome != UNDECIDED:
            return outcome
        sweep.f_root, sweep.g_root, sweep.template_count = f.root, g.root, 2
        self._lay_out_tiers(f, g)
        self._lay_out_queues(f, g)
        tier: size_t
        for tier in range(self._copy_top(g), 0, -1):
            report(b"melding", self.tier_count - tier, 2 * self.tier_count)
            self._meld_tier(tier)
        sweep.tiers[0].first_template = sweep.template_count
        return UNDECIDED

    def _lay_out_tiers(self, f: Packed, g: Packed) -> cython.int:
        tiers: pointer[Tier] = cast(pointer[Tier], self.tiers.fresh((f.run_count + g.run_count) * sizeof(Tier)))
        f_signposts: pointer[Signpost] = _guide_to(f, address(self.sweep.f), self.f_guide)
        g_signposts: pointer[Signpost] = _guide_to(g, address(self.sweep.g), self.g_guide)
        tiers[0].level = SINK_LEVEL
        f_run: u32 = 1
        g_run: u32 = 1
        tier: u32 = 1
        while f_run < f.run_count or g_run < g.run_count:
            f_level: cython.int = cast(cython.int, f.runs[f_run].level) if f_run < f.run_count else -1
            g_level: cython.int = cast(cython.int, g.runs[g_run].level) if g_run < g.run_count else -1
            tiers[tier] = Tier(max(f_level, g_level), f.runs[f_run].start, g.runs[g_run].start, 2)
            if f_level >= g_level:
                f_signposts[f_run].tier = tier
                f_run += 1
            if g_level >= f_level:
                g_signposts[g_run].tier = tier
                g_run += 1
            tier += 1
        self.sweep.tiers, self.tier_count = tiers, tier
        return spend(tier)

    def _lay_out_queues(self, f: Packed, g: Packed) -> cython.int:
        """The widths are not known yet, so guess them from the operands'."""
        sweep: pointer[Sweep] = address(self.sweep)
        f_width: size_t = _widest(f)
        g_width: size_t = _widest(g)
        guess: size_t = max(f_width, g_width) + min(f_width * g_width // 64, 1 << 17)
        sweep.part_count = 1 if listening() else parts_for(guess)
        while sweep.part_count > 1 and sweep.part_count * self.tier_count > (1 << 16) + f.node_count + g.node_count:
            sweep.part_count >>= 1
        self.lanes.prepare(lane_count())
        sweep.lane_count = self.lanes.count if sweep.part_count > 1 else 1
        sweep.stride = self.tier_count * sweep.part_count + 4
        sweep.queues = cast(pointer[Queue], self.queues.zeroed(sweep.lane_count * sweep.stride * sizeof(Queue)))
        return 0

    def _copy_top(self, g: Packed) -> cython.Py_ssize_t:
        """Queue the first requests, and give the highest tier that may have any.

        Above the root of a BDD g, every node of f melds with that root alone, so nothing there needs merging.
        """
        sweep: pointer[Sweep] = address(self.sweep)
        top: size_t = self.tier_count - 1
        g_top: size_t = sweep.g.signposts[g.run_count - 1].tier
        if g.rule != BDD_RULE or g_top == top or listening():
            key: u64 = pair_key(sweep.f_root, sweep.g_root)
            slot: u32 = 0
            _route(sweep, self.lanes.lanes, address(key), address(slot), 1)
            self.lanes.check()
            return top
        tier: size_t
        for tier in range(g_top + 1, top):
            sweep.tiers[tier].first_template = sweep.f_root + 3 - sweep.tiers[tier + 1].f_start
        sweep.f_top_start = sweep.tiers[g_top + 1].f_start
        count: size_t = sweep.f_root + 1 - sweep.f_top_start
        sweep.template_count += count
        sweep.links = cast(pointer[Node], self.links.fresh(sweep.template_count * sizeof(Node)))
        self.lanes.run(_copy_chunk, sweep, (count + TOP_CHUNK - 1) // TOP_CHUNK, count if sweep.lane_count > 1 else 0)
        return g_top

    def _meld_tier(self, tier: size_t) -> cython.int:
        sweep: pointer[Sweep] = address(self.sweep)
        first: size_t = sweep.template_count
        sweep.tier, sweep.tiers[tier].first_template = tier, first
        requests: size_t = 0
        lane: size_t
        for lane in range(sweep.lane_count):
            requests += queued(sweep.queues + lane * sweep.stride + tier * sweep.part_count, sweep.part_count, 1)
        if requests == 0:
            return 0
        check_node_count(first + requests)
        sweep.links = cast(pointer[Node], self.links.reserve((first + requests) * sizeof(Node)))
        self.lanes.run(_meld_part, sweep, sweep.part_count, requests if sweep.lane_count > 1 else 0)
        if listening():
            melded: pointer[Node] = cast(pointer[Node], self.lanes.lanes.distinct)
            pairs = [(melded[index].lo, melded[index].hi) for index in range(sweep.template_count - first)]
            emit("templates", level=sweep.tiers[tier].level, first=first, pairs=pairs)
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
def _guide_to(diagram: Packed, operand: pointer[Operand], memory: Block) -> pointer[Signpost]:
    """Index the runs by node: exactly near the sinks, where runs are short, and in blocks above."""
    exact: size_t = min(diagram.node_count, EXACT_GUIDE)
    shift: cython.int = 0
    while diagram.node_count >> shift > 32 * cast(size_t, diagram.run_count):
        shift += 1
    blocks: size_t = (diagram.node_count - 1 >> shift) + 1 if diagram.node_count > EXACT_GUIDE else 0
    size: size_t = diagram.run_count * sizeof(Signpost) + (exact + blocks) * sizeof(u32)
    operand.signposts = cast(pointer[Signpost], memory.fresh(size))
    operand.guide = cast(pointer[u32], operand.signposts + diagram.run_count)
    operand.nodes, operand.shift = diagram.nodes, shift
    run: u32
    node: size_t = 0
    block: size_t = 0
    for run in range(diagram.run_count):
        stop: u32 = diagram.runs[run + 1].start
        operand.signposts[run] = Signpost(0, stop)
        while node < min(stop, exact):
            operand.guide[node] = run
            node += 1
        while block < blocks and block << shift < stop:
            operand.guide[EXACT_GUIDE + block] = run
            block += 1
    return operand.signposts


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _tier_of(operand: Operand, node: u32) -> u32:
    signpost: pointer[Signpost] = operand.signposts + operand.guide[choose(node < EXACT_GUIDE, node, EXACT_GUIDE + (node >> operand.shift))]
    while node >= signpost.stop:
        signpost += 1
    return signpost.tier


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _route(
    sweep: pointer[Sweep], lane: pointer[Lane], keys: pointer[u64], slots: pointer[u32], count: size_t
) -> cython.void:
    """Queue each request on the higher of its two nodes' tiers."""
    f: Operand = sweep.f
    g: Operand = sweep.g
    part_count: size_t = sweep.part_count
    queues: pointer[Queue] = sweep.queues + lane.number * sweep.stride
    targets = cython.declare(u32[512])
    index: size_t
    for index in range(count):
        key: u64 = keys[index]
        tier: size_t = max(_tier_of(f, cast(u32, key)), _tier_of(g, key >> 32))
        targets[index] = tier * part_count + part_of(key, part_count)
    for index in range(count):
        queue: pointer[Queue] = queues + targets[index]
        if queue.room == 0:
            turn_page(lane, queue)
        room: u32 = queue.room - 1
        queue.page.keys[room], queue.page.slots[room], queue.room = keys[index], slots[index], room


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _copy_chunk(context: p_void, lane: pointer[Lane], chunk: size_t) -> cython.void:
    """Make templates of f's top nodes, from the root down."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    keys = cython.declare(u64[512])
    slots = cython.declare(u32[512])
    links: pointer[u32] = cast(pointer[u32], sweep.links)
    branches: pointer[u32] = cast(pointer[u32], sweep.f.nodes)
    mirror: size_t = sweep.f_root + 2
    top_start: u32 = sweep.f_top_start
    g_root: u32 = sweep.g_root
    start: size_t = 2 + chunk * TOP_CHUNK
    stop: size_t = min(start + TOP_CHUNK, cast(size_t, sweep.template_count))
    slot: size_t
    while start < stop:
        waiting: size_t = 0
        for slot in range(2 * start, 2 * min(start + BATCH, stop)):
            branch: u32 = branches[2 * (mirror - (slot >> 1)) + (slot & 1)]
            outcome: u32 = _outcome(sweep, branch, g_root)
            links[slot] = choose(branch >= top_start, mirror - branch, outcome)
            keys[waiting], slots[waiting] = pair_key(branch, g_root), slot
            waiting += (outcome >> 1) & (branch < top_start)
        _route(sweep, lane, keys, slots, waiting)
        start += BATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _meld_part(context: p_void, lane: pointer[Lane], part: size_t) -> cython.void:
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    queues: pointer[Queue] = sweep.queues + sweep.tier * sweep.part_count + part
    links: pointer[u32] = cast(pointer[u32], sweep.links)
    first: u32 = 0
    count: size_t = merge_part(
        lane, queues, sweep.lane_count, sweep.stride, address(sweep.template_count), links, address(first)
    )
    start: size_t = 0
    while start < count:
        _expand(sweep, lane, cast(pointer[Node], lane.distinct) + start, min(BATCH, count - start), first + start)
        start += BATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _expand(sweep: pointer[Sweep], lane: pointer[Lane], pairs: pointer[Node], count: size_t, first: u32) -> cython.void:
    """Give each new template its links to sinks, and make requests for its other branches (eq. 38)."""
    keys = cython.declare(u64[512])
    slots = cython.declare(u32[512])
    f_branches = cython.declare(Node[256])
    g_branches = cython.declare(Node[256])
    _branch(sweep.f.nodes, sweep.tiers[sweep.tier].f_start, sweep.skipped_hi_mask, address(pairs.lo), count, f_branches)
    _branch(sweep.g.nodes, sweep.tiers[sweep.tier].g_start, sweep.skipped_hi_mask, address(pairs.hi), count, g_branches)
    links: pointer[u32] = cast(pointer[u32], sweep.links + first)
    waiting: size_t = 0
    index: size_t
    for index in range(2 * count):
        f: u32 = cast(pointer[u32], f_branches)[index]
        g: u32 = cast(pointer[u32], g_branches)[index]
        outcome: u32 = _outcome(sweep, f, g)
        links[index] = outcome
        keys[waiting], slots[waiting] = pair_key(f, g), 2 * first + index
        waiting += outcome >> 1
    _route(sweep, lane, keys, slots, waiting)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _branch(
    nodes: pointer[Node], start: u32, hi_mask: u32, ids: pointer[u32], count: size_t, out: pointer[Node]
) -> cython.void:
    """The branches on this tier of every other entry of `ids`. A node below `start` skips the tier."""
    index: size_t
    for index in range(count):
        node: u32 = ids[2 * index]
        here: cython.bint = node >= start
        branches: Node = nodes[choose(here, node, 0)]
        out[index] = Node(branches.lo | choose(here, 0, node), branches.hi | choose(here, 0, node & hi_mask))
