"""Algorithm S: meld two or three packed diagrams going down, and reduce the templates coming up.

Events: `synthesis` (operator, f, g) at the start; melding's `templates`; `reduced` for each level (level, first, and
each template's links and results); `synthesized` (result) at the end.
"""

from collections.abc import Callable, Container, Sequence
from typing import TYPE_CHECKING

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.expansion import Tier
from cython.cimports.bddcalc.kernel.breadth_first.loops import ALONE, FIRST_ONLY, SECOND_ONLY
from cython.cimports.bddcalc.kernel.breadth_first.melding import Melder, transposed
from cython.cimports.bddcalc.kernel.breadth_first.merging import PLAIN_ID, MergeJob, Merger
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.breadth_first.synthesis import TEMPLATES_KEPT
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import report
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.pages import reserve_shared
from cython.cimports.cpython.ref import Py_REFCNT
from cython.cimports.libc.string import memset

from bddcalc.kernel.packed import constant
from bddcalc.kernel.rules import AND
from bddcalc.kernel.runtime.events import MOST_DETAILS, emit

NODES_AT_ONCE = cython.declare(size_t, 1 << 18)  # a result starts with room for so many, rather than grow by copies
NODES_WORTH_REUSING = cython.declare(size_t, 1 << 18)  # below this, malloc does so


class Synthesizer:
    """Runs Algorithm S, keeping its scratch arrays from one operation to the next."""

    if TYPE_CHECKING:
        templates_made: int
        last_operand: Packed | None

    def __init__(self) -> None:
        self.reducer, self.results = Reducer(BDD_RULE), Block()
        self.melder = Melder(self.reducer.merger.workers)

    def apply(
        self,
        operator: cython.int,
        f: Packed,
        g: Packed,
        quantified: "Container[int] | None" = None,
        decisive: u32 = 1,
        watch: "Callable[[int], None] | None" = None,
    ) -> Packed:
        """Combine two diagrams of one rule. An operator on ZDDs must give 0 at (0, 0).

        AND also filters a ZDD f by a BDD g.
        The `quantified` levels of a BDD are removed where a sink makes that easy, so that the result is only the same
        once they are all quantified: by `exists` if the `decisive` sink is 1, and by `forall` if it is 0.
        """
        is_filter: cython.bint = f.rule != BDD_RULE and g.rule == BDD_RULE and operator == AND
        if (f.rule != g.rule and not is_filter) or not 0 <= operator < (16 if f.rule == BDD_RULE else 8):
            raise ValueError("the operator and its operands must suit one reduction rule")
        if listening():
            emit("synthesis", operator=operator, f=f, g=g)
        elif g.runs[g.run_count - 1].level < f.runs[f.run_count - 1].level and not is_filter:
            f, g, operator = g, f, transposed(operator)  # melding copies the top of its first operand
        try:
            self.is_busy = True
            root: u32 = self.melder.meld(operator, f, g, quantified, decisive, watch)
            result: Packed = self._reduce((f, g), False, True) if root > 1 else constant(f.rule, root)
        except BaseException:
            self.let_go()
            raise
        finally:
            self.is_busy = False
        if listening():
            emit("synthesized", result=result)
        return result

    def apply_three(self, tables: Sequence[int], operands: tuple) -> list[Packed]:
        """One or two operators of three BDDs, which are not all sinks, from one meld. See `fit_one_key`."""
        if not fit_one_key(operands) or max([each.root for each in operands]) < 2:
            raise ValueError("these operands cannot be melded together")
        count: size_t = len(tables)
        try:
            self.is_busy = True
            self.melder.meld_three(tables[0], tables[count - 1], operands)
            return [self._reduce(operands, index, index == count - 1) for index in range(count)]
        except BaseException:
            self.let_go()
            raise
        finally:
            self.is_busy = False

    def _reduce(self, operands: tuple, is_second: cython.bint, is_last: cython.bint) -> Packed:
        f: Packed = operands[0]
        g: Packed = operands[1]
        tiers: pointer[Tier] = self.melder.sweep.tiers
        total: size_t = self.melder.sweep.merge.next_id
        huge: cython.bint = is_last and total + self.melder.bottom_count > TEMPLATES_KEPT
        bottom_count: size_t = self.melder.bottom_count
        self.templates_made += total - self.melder.first_template if is_last else 0
        check_node_count(total + bottom_count)
        results: pointer[u32] = cast(pointer[u32], reserve_shared(self.results, (total + bottom_count) * sizeof(u32)))
        results[0], results[1] = ALONE, ALONE | 1
        if len(operands) == 3:
            results[FIRST_ONLY], results[SECOND_ONLY] = not is_second, is_second
        self._reuse_nodes(f if f.node_count > g.node_count else g)
        self.reducer.nodes.reserve(min(total, NODES_AT_ONCE) * sizeof(Node))
        self.reducer.restart(f.rule)
        if bottom_count:
            self.melder.link_bottom(cast(pointer[u32], memset(results + total, 0, bottom_count * sizeof(u32))))
            bottom: Packed = operands[self.melder.bottom_side]
            self.reducer.copy_reachable(bottom.nodes, bottom.runs, bottom_count, results + total)
        if huge:
            self.melder.workers.clear()
        has_garbage: cython.bint = False
        tier: size_t
        for tier in range(1, self.melder.tier_count):
            first: size_t = tiers[tier].first_template
            count: size_t = tiers[tier - 1].first_template - first
            if count == 0:
                continue
            report(b"reducing", 2 * total - first, 2 * total)
            links: pointer[Node] = cast(pointer[Node], self.melder.links.data) + first
            has_garbage |= self._reduce_tier(tier, links, first, count)
            if listening():
                shown: size_t = min(count, MOST_DETAILS)
                pairs = [(links[index].lo & PLAIN_ID, links[index].hi & PLAIN_ID) for index in range(shown)]
                nodes = [results[first + index] & PLAIN_ID for index in range(shown)]
                emit("reduced", level=tiers[tier].level, first=first, links=pairs, results=nodes)
            if huge:
                self.melder.links.shrink(first * sizeof(Node))
        root: u32 = results[self.melder.first_template] & PLAIN_ID
        result: Packed = self.reducer.extract(root) if has_garbage else self.reducer.finish(root)
        if huge:
            self.let_go()
        return result

    def _reuse_nodes(self, operand: Packed) -> cython.void:
        """In `f &= g` each large operand dies as the next is made, and its pages spare the system clearing new ones."""
        if operand.node_count < NODES_WORTH_REUSING or operand is self.last_operand:
            return
        last: Packed | None = self.last_operand
        self.last_operand = operand
        if last is not None and Py_REFCNT(last) == 1:
            self.reducer.nodes.clear()
            self.reducer.nodes.data, self.reducer.nodes.capacity = last.nodes, last.node_count * sizeof(Node)
            last.nodes = cython.NULL

    def _reduce_tier(self, tier: size_t, links: pointer[Node], first: size_t, count: size_t) -> cython.int:
        """Give whether a node may have been cut off."""
        merger: Merger = self.reducer.merger
        results: pointer[u32] = cast(pointer[u32], self.results.data)
        job = cython.declare(MergeJob)
        job.rule, job.pairs, job.translation = self.reducer.rule, links, results
        merger.start(address(job), count, self.reducer.node_count, results + first, self.reducer.open_level(count))
        job.merge.mark, job.decisive = ALONE, self.melder.sweep.tiers[tier].decisive
        if tier >= self.melder.first_copied_tier:
            merger.raise_doubts(address(job))
        self.reducer.close_level(self.melder.sweep.tiers[tier].level, merger.finish(address(job)))
        return job.dropped

    def release_scratch(self) -> cython.void:
        """Give back the memory that is kept between operations; but not for a recursion that runs amid a sweep."""
        if not self.is_busy:
            self.let_go()

    def let_go(self) -> cython.void:
        self.last_operand = None
        self.melder.clear()
        self.results.clear()
        self.reducer.nodes.clear()
        self.reducer.runs.clear()
        self.reducer.merger.clear()


def fit_one_key(operands: Sequence[Packed]) -> bool:
    """Whether the nodes of three diagrams can be numbered in 64 bits together."""
    return sum([(each.node_count - 1).bit_length() for each in operands]) <= 64
