"""Algorithm S: meld two packed diagrams going down, and reduce the templates coming up.

Most templates need no search for an equal node, and the mark ALONE shows which. A link is ALONE if it is the only one
to its template; a result is ALONE if no template of its level gives the same node, and the rule did not leave it out.
- A template with an ALONE link to an ALONE result is the only parent of that node.
- Templates copied from the top of f differ as f's nodes do, so two can only give one node if either has a result below
  it that is not ALONE. Such templates cast doubt on a hash of their node, and all others are new.

Events: `synthesis` (operator, f, g) at the start; melding's `templates`; `reduced` for each level (level, first, and
each template's links and results); `synthesized` (result) at the end.
"""

from typing import TYPE_CHECKING

import cython
from cython import address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.melding import UNDECIDED, Melder, Tier
from cython.cimports.bddcalc.kernel.breadth_first.merging import MergeJob, Merger, deal, share_start
from cython.cimports.bddcalc.kernel.breadth_first.queues import BATCH_LENGTH, PLAIN_ID, Batch, Worker, pair_key
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.breadth_first.synthesis import Climb
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import atomic_add, highest_bit, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memcpy

from bddcalc.kernel.packed import constant
from bddcalc.kernel.runtime.events import MOST_DETAILS, emit

# An operation with more templates than this gives its scratch memory back as it goes; smaller ones keep it warm.
TEMPLATES_KEPT = cython.declare(size_t, 1 << 23)
ALONE = cython.declare(u32, 0x80000000)


class Synthesizer:
    """Runs Algorithm S, keeping its scratch arrays from one operation to the next."""

    if TYPE_CHECKING:
        templates_made: int

    def __init__(self) -> None:
        self.reducer, self.results, self.doubts = Reducer(BDD_RULE), Block(), Block()
        self.melder = Melder(self.reducer.merger.workers)

    def apply(self, operator: cython.int, f: Packed, g: Packed) -> Packed:
        """Combine two diagrams of one rule. An operator on ZDDs must give 0 at (0, 0)."""
        if f.rule != g.rule or not 0 <= operator < (16 if f.rule == BDD_RULE else 8):
            raise ValueError("the operator and its operands must suit one reduction rule")
        if listening():
            emit("synthesis", operator=operator, f=f, g=g)
        elif g.runs[g.run_count - 1].level < f.runs[f.run_count - 1].level:
            # Melding has a shortcut for the levels of its first operand that lie above the second.
            f, g, operator = g, f, (operator & 0b1001) | ((operator & 0b0100) >> 1) | ((operator & 0b0010) << 1)
        try:
            outcome: cython.int = self.melder.meld(operator, f, g)
            result: Packed = self._reduce(f.rule) if outcome == UNDECIDED else constant(f.rule, outcome)
        except BaseException:
            self.release_scratch()
            raise
        if listening():
            emit("synthesized", result=result)
        return result

    def _reduce(self, rule: cython.int) -> Packed:
        tiers: pointer[Tier] = self.melder.sweep.tiers
        total: size_t = self.melder.sweep.merge.next_id
        huge: cython.bint = total > TEMPLATES_KEPT
        if huge:
            self.melder.workers.clear()
        self.templates_made += total - 2
        results: pointer[u32] = cast(pointer[u32], self.results.fresh(total * sizeof(u32)))
        results[0], results[1] = ALONE, ALONE | 1
        self.reducer.restart(rule)
        tier: size_t
        for tier in range(1, self.melder.tier_count):
            first: size_t = tiers[tier].first_template
            count: size_t = tiers[tier - 1].first_template - first
            if count == 0:
                continue
            report(b"reducing", 2 * total - first, 2 * total)
            links: pointer[Node] = cast(pointer[Node], self.melder.links.data) + first
            self._reduce_tier(tier, links, first, count)
            if listening():
                shown: size_t = min(count, MOST_DETAILS)
                pairs = [(links[index].lo & PLAIN_ID, links[index].hi & PLAIN_ID) for index in range(shown)]
                nodes = [results[first + index] & PLAIN_ID for index in range(shown)]
                emit("reduced", level=tiers[tier].level, first=first, links=pairs, results=nodes)
            if huge:
                self.melder.links.shrink(first * sizeof(Node))
        result: Packed = self.reducer.finish(results[2] & PLAIN_ID)
        if huge:
            self.release_scratch()
        return result

    def _reduce_tier(self, tier: size_t, links: pointer[Node], first: size_t, count: size_t) -> cython.int:
        merger: Merger = self.reducer.merger
        climb = cython.declare(Climb)
        job: pointer[MergeJob] = address(climb.job)
        climb.results, climb.doubts = cast(pointer[u32], self.results.data), cython.NULL
        merger.start(job, count, self.reducer.node_count, climb.results + first, self.reducer.open_level(count))
        job.rule, job.pairs, job.merge.marks_alone = self.reducer.rule, links, True
        if tier >= self.melder.first_copied_tier:
            bits: cython.int = highest_bit(count + 1)
            climb.doubts, climb.doubt_shift = cast(pointer[u8], self.doubts.zeroed(cast(size_t, 1) << bits)), 64 - bits
            merger.run(_raise_doubts, job)
        merger.run(_resolve_share, job)
        return self.reducer.close_level(self.melder.sweep.tiers[tier].level, merger.finish(job))

    def release_scratch(self) -> cython.void:
        """Give back the memory that is kept between operations."""
        self.melder.clear()
        self.results.clear()
        self.doubts.clear()
        self.reducer.nodes.clear()
        self.reducer.runs.clear()
        self.reducer.merger.clear()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _doubt(key: u64, shift: cython.int) -> size_t:
    return (key * cast(u64, 0x6A09E667C13FA9A9)) >> shift


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _raise_doubts(context: p_void, _: pointer[Worker], share: size_t) -> cython.void:
    """Replace the links by their results, and cast doubt where one of those is not ALONE."""
    climb: pointer[Climb] = cast(pointer[Climb], context)
    links: pointer[Node] = climb.job.pairs
    results: pointer[u32] = climb.results
    index: size_t
    for index in range(share_start(address(climb.job), share), share_start(address(climb.job), share + 1)):
        lo: u32 = results[links[index].lo & PLAIN_ID]
        hi: u32 = results[links[index].hi & PLAIN_ID]
        links[index] = Node(lo & PLAIN_ID, hi & PLAIN_ID)
        if not lo & hi & ALONE:
            climb.doubts[_doubt(pair_key(lo & PLAIN_ID, hi & PLAIN_ID), climb.doubt_shift)] = True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _resolve_share(context: p_void, worker: pointer[Worker], share: size_t) -> cython.void:
    climb: pointer[Climb] = cast(pointer[Climb], context)
    start: size_t = share_start(address(climb.job), share)
    stop: size_t = share_start(address(climb.job), share + 1)
    while start < stop:
        _resolve_batch(climb, worker, start, min(stop - start, BATCH_LENGTH))
        start += BATCH_LENGTH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _resolve_batch(climb: pointer[Climb], worker: pointer[Worker], start: size_t, count: size_t) -> cython.void:
    """Sort templates into the redundant, the certainly new, and those that must be merged."""
    job: pointer[MergeJob] = address(climb.job)
    new = cython.declare(Batch)
    doubtful = cython.declare(Batch)
    is_new: pointer[u32] = new.targets
    links: pointer[Node] = job.pairs + start
    results: pointer[u32] = climb.results
    index: size_t
    if climb.doubts == cython.NULL:
        for index in range(count):
            link: Node = links[index]
            lo: u32 = results[link.lo & PLAIN_ID]
            hi: u32 = results[link.hi & PLAIN_ID]
            new.keys[index] = pair_key(lo & PLAIN_ID, hi & PLAIN_ID)
            is_new[index] = ((link.lo & lo) | (link.hi & hi)) >> 31
    else:
        doubts: pointer[u8] = climb.doubts
        shift: cython.int = climb.doubt_shift
        for index in range(count):
            new.keys[index] = pair_key(links[index].lo, links[index].hi)
            is_new[index] = not doubts[_doubt(new.keys[index], shift)]
    ids: pointer[u32] = job.merge.ids
    lo_mask: u32 = 0xFFFFFFFF if job.rule == BDD_RULE else 0
    new_count: size_t = 0
    doubtful_count: size_t = 0
    for index in range(count):
        key: u64 = new.keys[index]
        kept: u32 = key >> 32 != key & lo_mask
        ids[start + index] = key
        new.keys[new_count], new.slots[new_count] = key, start + index
        doubtful.keys[doubtful_count], doubtful.slots[doubtful_count] = key, start + index
        new_count += kept & is_new[index]
        doubtful_count += kept & ~is_new[index]
    first: u32 = atomic_add(address(job.merge.next_id), new_count)
    memcpy(job.distinct + (first - job.first_id), new.keys, new_count * sizeof(Node))
    for index in range(new_count):
        ids[new.slots[index]] = ALONE | (first + index)
    deal(job, worker, address(doubtful), doubtful_count)
