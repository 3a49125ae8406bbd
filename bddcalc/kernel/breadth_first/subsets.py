"""Quantify a packed BDD in one sweep, by the subset construction.

Whatever values the kept variables above a level have, the quantified ones can lead to a set of nodes, and what remains
is the OR of that set (for `forall`, the AND). So a template stands for a set. On a kept level its branches are the sets
of its members' LO and HI branches; on a quantified level both are the set of all these. Algorithm R then reduces the
templates, and no intermediate result is ever built. A quantified level just below a kept one is absorbed in its step.

Sets are unsorted lists. Equal ones meet by a hash that ignores the order, and are then compared in full.
"""

from collections.abc import Callable, Container
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_size_t, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import worker_count
from cython.cimports.bddcalc.kernel.breadth_first.queues import Worker
from cython.cimports.bddcalc.kernel.breadth_first.subsets import (
    ABSORBED,
    KEPT,
    QUANTIFIED,
    Descent,
    Output,
    Pile,
    Request,
)
from cython.cimports.bddcalc.kernel.breadth_first.synthesis import Synthesizer
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, check_node_count, run_of
from cython.cimports.bddcalc.kernel.runtime.intrinsics import scramble, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, release, try_reallocate
from cython.cimports.libc.string import memcmp, memcpy, memset

# The work for a set, in members; and the members that a thread takes at a time. Benchmark: quantifiers.
MEMBERS_PER_SET = cython.declare(size_t, 8)
MEMBERS_PER_SHARE = cython.declare(size_t, 1 << 11)


class SubsetSweep:
    """For one use. It borrows the threads and the scratch memory of Algorithm S."""

    if TYPE_CHECKING:
        descent: Any

    def __init__(self, synthesizer: Synthesizer, f: Packed, decisive: u32) -> None:
        self.synthesizer = synthesizer
        self.f, self.reducer, self.merger = f, synthesizer.reducer, synthesizer.reducer.merger
        self.outputs, self.piles, self.marks, self.roles = Block(), Block(), Block(), Block()
        self.firsts, self.scratch, self.links = Block(), Block(), Block()
        self.merger.workers.prepare(worker_count())
        count: size_t = self.merger.workers.count if f.node_count > 16 * f.run_count else 1
        stride: size_t = cast(size_t, f.node_count) + 64
        descent: pointer[Descent] = address(self.descent)
        piles: pointer[Pile] = cast(pointer[Pile], self.piles.zeroed(count * f.run_count * sizeof(Pile)))
        marks: pointer[u8] = cast(pointer[u8], self.marks.zeroed(count * stride))
        descent.firsts = cast(p_size_t, self.firsts.fresh(2 * count * sizeof(size_t)))
        descent.outputs = cast(pointer[Output], self.outputs.zeroed(count * sizeof(Output)))
        descent.nodes, descent.runs, descent.decisive, descent.output_count = f.nodes, f.runs, decisive, count
        for count in range(descent.output_count):
            output: pointer[Output] = descent.outputs + count
            output.far, output.marks = piles + count * f.run_count, marks + count * stride
            output.marks[1 - decisive] = True

    def quantify(self, quantified: Container[int], watch: Callable[[int], None]) -> "Packed | None":
        """`watch` hears the steps of each level. The result is None in the unlikely case that two sets had one hash."""
        descent: pointer[Descent] = address(self.descent)
        firsts = [2] * self.f.run_count
        run: u32
        try:
            self.template_count, self.synthesizer.is_busy = 2, True
            self._assign_roles(quantified)
            _look_from(descent, self.f.run_count)
            descent.links = cast(pointer[u32], self.links.reserve(2 * sizeof(Node)))
            if _reserve(self.merger.workers.each, address(descent.outputs.near), 1):
                descent.outputs.near.members[0] = self.f.root
                _request(descent, self.merger.workers.each, 1, 0)
            self.merger.workers.check()
            for run in range(self.f.run_count - 1, 0, -1):
                report(b"quantifying", self.f.run_count - run, self.f.run_count)
                steps: size_t = 0 if descent.roles[run] == ABSORBED else self._descend(run)
                firsts[run - 1] = self.template_count
                if descent.is_confused:
                    return None
                watch(steps)
            self._clear()
            return self._reduce(firsts)
        except BaseException:
            self.merger.clear()
            raise
        finally:
            self.synthesizer.is_busy = False
            self._clear()

    def _assign_roles(self, quantified: Container[int]) -> cython.int:
        roles: pointer[u8] = cast(pointer[u8], self.roles.fresh(self.f.run_count + 1))
        roles[0], roles[self.f.run_count], self.descent.roles = KEPT, QUANTIFIED, roles
        run: u32
        for run in range(self.f.run_count - 1, 0, -1):
            is_kept: cython.bint = self.f.runs[run].level not in quantified
            roles[run] = KEPT if is_kept else ABSORBED if roles[run + 1] == KEPT else QUANTIFIED
        return 0

    def _descend(self, run: u32) -> cython.Py_ssize_t:
        """Make the templates of one level, and give the steps that this took."""
        descent: pointer[Descent] = address(self.descent)
        _look_from(descent, run)
        count: size_t = 0
        work: size_t = 0
        index: size_t
        for index in range(descent.output_count):
            output: pointer[Output] = descent.outputs + index
            output.current, output.near = output.near, output.current
            output.near.count = output.near.member_count = 0
            descent.firsts[2 * index], descent.firsts[2 * index + 1] = count, count + output.current.count
            count += output.current.count + output.far[run].count
            work += output.current.member_count + output.far[run].member_count
        if count == 0:
            return 0
        work += MEMBERS_PER_SET * count
        spend(work)
        check_node_count(self.template_count + count)
        size: size_t = count * (sizeof(Request) + sizeof(u64) + 2 * sizeof(u32))
        descent.requests = cast(pointer[Request], self.scratch.fresh(size))
        descent.hashes = cast(pointer[u64], descent.requests + count)
        descent.ids = cast(pointer[u32], descent.hashes + count)
        descent.leaders = descent.ids + count
        descent.count, descent.first_id = count, self.template_count
        self.merger.workers.run(_list_requests, descent, descent.output_count, count)
        self.template_count += self.merger.merge(descent.hashes, count, descent.first_id, descent.ids, NULL)
        for index in range(count):
            descent.leaders[descent.ids[index] - descent.first_id] = index
        descent.links = cast(pointer[u32], self.links.reserve(self.template_count * sizeof(Node)))
        descent.share_count = min(count, work // MEMBERS_PER_SHARE + descent.output_count)
        self.merger.workers.run(_serve_share, descent, descent.share_count, work if descent.output_count > 1 else 0)
        for index in range(descent.output_count):
            _empty(descent.outputs[index].far + run)
        return work

    def _reduce(self, firsts: list) -> Packed:
        """`firsts` has the first template of each run. A quantified one has only a LO link, which gives its result."""
        links: pointer[Node] = cast(pointer[Node], self.links.data)
        results: pointer[u32] = cast(pointer[u32], self.scratch.fresh(self.template_count * sizeof(u32)))
        results[0], results[1] = 0, 1
        self.reducer.restart(BDD_RULE)
        index: size_t
        run: u32
        for run in range(1, self.f.run_count):
            first: size_t = firsts[run]
            count: size_t = firsts[run - 1] - first
            if self.descent.roles[run] != KEPT:
                for index in range(first, first + count):
                    results[index] = results[links[index].lo]
            elif count:
                self.reducer.add_translated_level(
                    self.f.runs[run].level, links + first, results, count, results + first
                )
        return self.reducer.finish(results[2])

    def _clear(self) -> cython.void:
        index: size_t
        run: u32
        for index in range(self.descent.output_count):
            output: pointer[Output] = self.descent.outputs + index
            _empty(address(output.near))
            _empty(address(output.current))
            for run in range(self.f.run_count):
                _empty(output.far + run)


@cython.cfunc
@cython.exceptval(check=False)
def _look_from(descent: pointer[Descent], run: u32) -> cython.void:
    following: u32 = run - 1 - (descent.roles[run - 1] == ABSORBED)
    descent.run, descent.near_run = run, following - (following > 0 and descent.roles[following - 1] == ABSORBED)


@cython.cfunc
@cython.exceptval(check=False)
def _empty(pile: pointer[Pile]) -> cython.void:
    release(pile.requests)
    release(pile.members)
    memset(pile, 0, sizeof(Pile))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _grow(
    worker: pointer[Worker], array: pointer[p_void], capacity: p_size_t, wanted: size_t, size: size_t
) -> cython.void:
    wanted += wanted // (4 if wanted * size > 1 << 21 else 1)
    moved: p_void = try_reallocate(array[0], wanted * size)
    if moved == NULL:
        worker.starved = True
    else:
        array[0], capacity[0] = moved, wanted


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _reserve(worker: pointer[Worker], pile: pointer[Pile], length: size_t) -> cython.bint:
    """Make room for one more request, of at most so many members."""
    if pile.count == pile.capacity:
        _grow(
            worker,
            cast(pointer[p_void], address(pile.requests)),
            address(pile.capacity),
            pile.count + 1,
            sizeof(Request),
        )
    wanted: size_t = pile.member_count + length
    if wanted > pile.member_capacity:
        _grow(worker, cast(pointer[p_void], address(pile.members)), address(pile.member_capacity), wanted, sizeof(u32))
    return not worker.starved


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _list_requests(context: p_void, _: pointer[Worker], number: size_t) -> cython.void:
    descent: pointer[Descent] = cast(pointer[Descent], context)
    output: pointer[Output] = descent.outputs + number
    side: size_t
    index: size_t
    for side in range(2):
        pile: Pile = output.far[descent.run] if side else output.current
        first: size_t = descent.firsts[2 * number + side]
        for index in range(pile.count):
            request: Request = pile.requests[index]
            request.members = cast(size_t, pile.members + request.members)
            descent.requests[first + index], descent.hashes[first + index] = request, request.hash


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _serve_share(context: p_void, worker: pointer[Worker], share: size_t) -> cython.void:
    """Link each request to its template. The leader among equal requests asks for the template's branches."""
    descent: pointer[Descent] = cast(pointer[Descent], context)
    output: pointer[Output] = descent.outputs + worker.number
    index: size_t
    side: cython.int
    for index in range(
        descent.count * share // descent.share_count, descent.count * (share + 1) // descent.share_count
    ):
        request: pointer[Request] = descent.requests + index
        template: u32 = descent.ids[index]
        leader: pointer[Request] = descent.requests + descent.leaders[template - descent.first_id]
        descent.links[request.slot] = template
        if leader != request:
            if not _are_equal(request, leader, output.marks):
                descent.is_confused = True
            continue
        for side in range(2 if descent.roles[descent.run] == KEPT else 1):
            if not _reserve(worker, address(output.near), 2 * cast(size_t, request.length)):
                return
            _request(descent, worker, _follow(descent, output, request, side), 2 * template + side)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _are_equal(one: pointer[Request], other: pointer[Request], marks: pointer[u8]) -> cython.bint:
    mine: pointer[u32] = cast(pointer[u32], one.members)
    theirs: pointer[u32] = cast(pointer[u32], other.members)
    if one.length != other.length:
        return False
    if memcmp(mine, theirs, one.length * sizeof(u32)) == 0:
        return True
    common: size_t = 0
    index: size_t
    for index in range(one.length):
        marks[mine[index]] = True
    for index in range(one.length):
        common += marks[theirs[index]]
        marks[theirs[index]] = False
    return common == one.length


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _follow(descent: pointer[Descent], output: pointer[Output], request: pointer[Request], side: cython.int) -> size_t:
    """Write the branches of a set's members at the end of the near pile, once each and marked; give their number."""
    members: pointer[u32] = cast(pointer[u32], request.members)
    branches: pointer[u32] = cast(pointer[u32], descent.nodes)
    found: pointer[u32] = output.near.members + output.near.member_count
    marks: pointer[u8] = output.marks
    start: u32 = descent.runs[descent.run].start
    length: size_t = 0
    index: size_t
    if descent.roles[descent.run] == QUANTIFIED:
        for index in range(request.length):
            length = _add(found, length, marks, _branch(branches, members[index], 0, start))
            length = _add(found, length, marks, _branch(branches, members[index], 1, start))
    elif descent.roles[descent.run - 1] == ABSORBED:
        next_start: u32 = descent.runs[descent.run - 1].start
        for index in range(request.length):
            node: u32 = _branch(branches, members[index], side, start)
            length = _add(found, length, marks, _branch(branches, node, 0, next_start))
            length = _add(found, length, marks, _branch(branches, node, 1, next_start))
    else:
        for index in range(request.length):
            length = _add(found, length, marks, _branch(branches, members[index], side, start))
    return length


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _branch(branches: pointer[u32], node: u32, side: size_t, start: u32) -> u32:
    """A node below `start` skips this level. The mask keeps the compiler from a jump that would be mispredicted."""
    return node ^ ((node ^ branches[2 * cast(size_t, node) + side]) & -cast(u32, node >= start))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add(found: pointer[u32], length: size_t, marks: pointer[u8], node: u32) -> size_t:
    known: size_t = marks[node]
    found[length], marks[node] = node, True
    return length + 1 - known


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _request(descent: pointer[Descent], worker: pointer[Worker], length: size_t, slot: u32) -> cython.void:
    """Queue the set that `_follow` has written, on the level of its highest member, unless it comes to a sink."""
    output: pointer[Output] = descent.outputs + worker.number
    pile: pointer[Pile] = address(output.near)
    found: pointer[u32] = pile.members + pile.member_count
    marks: pointer[u8] = output.marks
    is_decided: cython.bint = marks[descent.decisive]
    total: u64 = 0
    highest: u32 = 0
    index: size_t
    for index in range(length):
        node: u32 = found[index]
        mixed: u64 = scramble(node)
        total, highest, marks[node] = total + (mixed ^ (mixed >> 32)), max(highest, node), False
    if is_decided or length == 0:
        descent.links[slot] = descent.decisive if is_decided else 1 - descent.decisive
        return
    if highest < descent.runs[descent.near_run].start:
        run: u32 = run_of(descent.runs, descent.near_run, highest)
        pile = output.far + run + (descent.roles[run] == ABSORBED)
        if not _reserve(worker, pile, length):
            return
        memcpy(pile.members + pile.member_count, found, length * sizeof(u32))
    pile.requests[pile.count] = Request(total, pile.member_count, length, slot)
    pile.count += 1
    pile.member_count += length
