"""Algorithm S: meld two packed diagrams going down, and reduce the templates coming up.

Events: `synthesis` (operator, f, g) at the start; melding's `templates`; `reduced` for each level (level, first, and
each template's links and results); `synthesized` (result) at the end.
"""

from typing import TYPE_CHECKING

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.events import listening
from cython.cimports.bddcalc.kernel.intrinsics import u32
from cython.cimports.bddcalc.kernel.limits import report
from cython.cimports.bddcalc.kernel.melding import UNDECIDED, Melder, Tier
from cython.cimports.bddcalc.kernel.memory import Block
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.reduction import Reducer

from bddcalc.kernel.events import emit
from bddcalc.kernel.packed import constant

# An operation with more templates than this gives its scratch memory back as it goes; smaller ones keep it warm.
TEMPLATES_KEPT = cython.declare(size_t, 1 << 24)


class Synthesizer:
    """Runs Algorithm S, keeping its scratch arrays from one operation to the next."""

    if TYPE_CHECKING:
        templates_made: int

    def __init__(self) -> None:
        self.reducer, self.results = Reducer(BDD_RULE), Block()
        self.melder = Melder(self.reducer.merger.lanes)

    def apply(self, operator: cython.int, f: Packed, g: Packed) -> Packed:
        """Combine two diagrams of one rule. An operator on ZDDs must give 0 at (0, 0)."""
        if f.rule != g.rule or not 0 <= operator < (16 if f.rule == BDD_RULE else 8):
            raise ValueError("the operator and its operands must suit one reduction rule")
        if listening():
            emit("synthesis", operator=operator, f=f, g=g)
        elif g.runs[g.run_count - 1].level < f.runs[f.run_count - 1].level:
            # Melding has a shortcut for the levels of its first operand that lie above the second.
            f, g, operator = g, f, operator & 0b1001 | (operator & 0b0100) >> 1 | (operator & 0b0010) << 1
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
        total: size_t = self.melder.sweep.template_count
        huge: cython.bint = total > TEMPLATES_KEPT
        if huge:
            self.melder.lanes.clear()
        self.templates_made += total - 2
        results: pointer[u32] = cast(pointer[u32], self.results.fresh(total * sizeof(u32)))
        results[0], results[1] = 0, 1
        self.reducer.restart(rule)
        tier: size_t
        for tier in range(1, self.melder.tier_count):
            first: size_t = tiers[tier].first_template
            count: size_t = tiers[tier - 1].first_template - first
            if count == 0:
                continue
            report(b"reducing", 2 * total - first, 2 * total)
            links: pointer[Node] = cast(pointer[Node], self.melder.links.data) + first
            self.reducer.add_translated_level(tiers[tier].level, links, results, count, results + first)
            if listening():
                pairs = [(links[index].lo, links[index].hi) for index in range(count)]
                nodes = [results[first + index] for index in range(count)]
                emit("reduced", level=tiers[tier].level, first=first, links=pairs, results=nodes)
            if huge:
                self.melder.links.shrink(first * sizeof(Node))
        result: Packed = self.reducer.finish(results[2])
        if huge:
            self.release_scratch()
        return result

    def release_scratch(self) -> cython.void:
        """Give back the memory that is kept between operations."""
        self.melder.clear()
        self.results.clear()
        self.reducer.nodes.clear()
        self.reducer.runs.clear()
        self.reducer.merger.clear()
