"""Quantify a packed BDD in one sweep, by the subset construction.

Whatever values the kept variables above a level have, the quantified ones can lead to a set of nodes, and what remains
is the OR of that set (for `forall`, the AND). So a template stands for a set. On a kept level its branches are the sets
of its members' LO and HI branches; on a quantified level both are the set of all these. Algorithm R then reduces the
templates, and no intermediate result is ever built. A quantified level just below a kept one is absorbed in its step.

Where few variables are quantified, most sets are single nodes. Those need no request: a link may name the node itself,
which is marked as wanted. So templates are numbered from the end of the diagram's nodes.
"""

from collections.abc import Callable, Container
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import SHARE_LENGTH, worker_count
from cython.cimports.bddcalc.kernel.breadth_first.node_sets import (
    ABSORBED,
    KEPT,
    QUANTIFIED,
    Descent,
    Output,
    take_item,
)
from cython.cimports.bddcalc.kernel.breadth_first.piles import Pile, empty
from cython.cimports.bddcalc.kernel.breadth_first.synthesis import TEMPLATES_KEPT, Synthesizer
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u8, u32
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, release
from cython.cimports.bddcalc.kernel.runtime.pages import reserve_shared

# Benchmark: quantifiers.
STEPS_PER_REQUEST = cython.declare(size_t, 4)  # besides one for each of its words
WORDS_PER_PART = cython.declare(size_t, 1 << 15)  # which stay in cache
FEWEST_WORDS_PER_PART = cython.declare(size_t, 1 << 10)
PARTS_PER_THREAD = cython.declare(size_t, 2)
MOST_PARTS = cython.declare(size_t, 128)


class SubsetSweep:
    """For one use. It borrows the threads and the scratch memory of Algorithm S."""

    if TYPE_CHECKING:
        descent: Any

    def __init__(self, synthesizer: Synthesizer, f: Packed, decisive: u32) -> None:
        self.synthesizer = synthesizer
        self.f, self.reducer, self.workers = f, synthesizer.reducer, synthesizer.reducer.merger.workers
        self.outputs, self.piles, self.marks, self.roles = Block(), Block(), Block(), Block()
        self.firsts, self.links, self.results = Block(), synthesizer.melder.links, synthesizer.results
        self.workers.prepare(worker_count())
        count: size_t = self.workers.count if f.node_count > 16 * f.run_count else 1
        stride: size_t = cast(size_t, f.node_count) + 64
        own_piles: size_t = 2 * MOST_PARTS + f.run_count + 2
        descent: pointer[Descent] = address(self.descent)
        self.firsts.fresh(f.run_count * sizeof(u32))
        descent.singles = cast(pointer[u32], reserve_shared(self.results, f.node_count * sizeof(u32)))
        marks: pointer[u8] = cast(pointer[u8], self.marks.zeroed(2 * count * stride))
        descent.outputs = cast(pointer[Output], self.outputs.zeroed(count * sizeof(Output)))
        piles: pointer[Pile] = cast(pointer[Pile], self.piles.zeroed(count * own_piles * sizeof(Pile)))
        descent.nodes, descent.runs, descent.decisive, descent.output_count = f.nodes, f.runs, decisive, count
        self.pile_count = count * own_piles
        for count in range(descent.output_count):
            output: pointer[Output] = descent.outputs + count
            output.near = piles + count * own_piles
            output.current, output.far = output.near + MOST_PARTS, output.near + 2 * MOST_PARTS
            output.marks, output.wanted = marks + 2 * count * stride, marks + (2 * count + 1) * stride
            output.marks[1 - decisive] = True

    def quantify(self, quantified: Container[int], watch: Callable[[int], None]) -> Packed:
        """`watch` hears the steps of each level."""
        descent: pointer[Descent] = address(self.descent)
        run: u32
        try:
            self.synthesizer.is_busy = True
            self._assign_roles(quantified)
            descent.next_id, descent.outputs.wanted[self.f.root] = self.f.node_count, True
            for run in range(self.f.run_count - 1, 0, -1):
                report(b"quantifying", self.f.run_count - run, self.f.run_count)
                watch(self._descend(run))
            self._clear()
            self.marks.clear()
            result: Packed = self._reduce()
            if descent.next_id > TEMPLATES_KEPT:
                self.synthesizer.let_go()
            return result
        except BaseException:
            self._clear()
            self.synthesizer.let_go()
            raise
        finally:
            self.synthesizer.is_busy = False

    def _assign_roles(self, quantified: Container[int]) -> cython.int:
        roles: pointer[u8] = cast(pointer[u8], self.roles.fresh(self.f.run_count + 1))
        roles[0], roles[self.f.run_count], self.descent.roles = KEPT, QUANTIFIED, roles
        run: u32
        for run in range(self.f.run_count - 1, 0, -1):
            is_kept: cython.bint = self.f.runs[run].level not in quantified
            roles[run] = KEPT if is_kept else ABSORBED if roles[run + 1] == KEPT else QUANTIFIED
        return 0

    def _descend(self, run: u32) -> cython.Py_ssize_t:
        """Make the templates of one run, and give the steps that this took. An absorbed one has only single nodes."""
        descent: pointer[Descent] = address(self.descent)
        is_step: cython.bint = descent.roles[run] != ABSORBED
        width: size_t = self.f.runs[run + 1].start - self.f.runs[run].start
        requests: size_t = 0
        words: size_t = 0
        waiting: size_t = 0
        index: size_t
        part: size_t
        descent.run, descent.part_count = run, descent.next_part_count if is_step else 0
        if is_step:
            below: u32 = run - 1 - (descent.roles[run - 1] == ABSORBED)
            descent.next_run, descent.near_run = below, below - (below > 0 and descent.roles[below - 1] == ABSORBED)
            for index in range(descent.output_count):
                output: pointer[Output] = descent.outputs + index
                output.current, output.near = output.near, output.current
                waiting += output.far[below].words
                for part in range(descent.part_count):
                    requests, words = requests + output.current[part].requests, words + output.current[part].words
            descent.next_part_count = _part_count(words + waiting + width, descent.output_count)
        first: size_t = descent.next_id
        check_node_count(first + width + requests)
        size: size_t = (first + width + requests - self.f.node_count) * sizeof(Node)
        descent.links = cast(pointer[u32], reserve_shared(self.links, size)) - 2 * cast(size_t, self.f.node_count)
        descent.share_count = (width + SHARE_LENGTH - 1) // SHARE_LENGTH
        items: size_t = descent.part_count + descent.share_count + (descent.output_count if waiting else 0)
        steps: size_t = words + STEPS_PER_REQUEST * requests + width // 2
        self.workers.run(take_item, descent, items, steps + waiting, descent.output_count > 1)
        cast(pointer[u32], self.firsts.data)[run - 1] = descent.next_id
        steps += descent.next_id - first
        spend(steps + 16)
        return steps

    def _reduce(self) -> Packed:
        """A quantified template has only a LO link, which gives its result. Each single node takes its template's."""
        links: pointer[Node] = cast(pointer[Node], self.descent.links)
        firsts: pointer[u32] = cast(pointer[u32], self.firsts.data)
        results: pointer[u32] = cast(pointer[u32], reserve_shared(self.results, self.descent.next_id * sizeof(u32)))
        results[0], results[1], firsts[self.f.run_count - 1] = 0, 1, self.f.node_count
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
                level: u32 = self.f.runs[run].level
                self.reducer.add_translated_level(level, links + first, results, count, results + first)
            for index in range(self.f.runs[run].start, self.f.runs[run + 1].start if count else 0):
                results[index] = results[results[index]]
        return self.reducer.finish(results[self.f.root])

    def _clear(self) -> cython.void:
        index: size_t
        for index in range(self.pile_count):
            empty(self.workers.each, cast(pointer[Pile], self.piles.data) + index)
        for index in range(self.descent.output_count):
            output: pointer[Output] = self.descent.outputs + index
            release(output.found.words)
            release(output.tables.words)
        self.pile_count = self.descent.output_count = 0


@cython.cfunc
@cython.exceptval(check=False)
def _part_count(words: size_t, threads: size_t) -> size_t:
    for_sharing: size_t = min(PARTS_PER_THREAD * threads if threads > 1 else 1, words // FEWEST_WORDS_PER_PART)
    return min(MOST_PARTS, max(1, for_sharing, words // WORDS_PER_PART))
