"""Algorithm S: combine two packed diagrams breadth first."""

from array import array
from typing import TYPE_CHECKING

import cython
from cython.cimports.bddcalc.kernel.limits import spend
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Packed

from bddcalc.kernel.dag import reduce_dag


class Synthesizer:
    """Runs Algorithm S, keeping its scratch arrays from one operation to the next."""

    if TYPE_CHECKING:
        templates_made: int

    def apply(self, operator: cython.int, f: Packed, g: Packed) -> Packed:
        """Combine two diagrams of one rule. An operator on ZDDs must give 0 at (0, 0)."""
        levels, los, his = array("I", [0, 0]), array("I", [0, 1]), array("I", [0, 1])
        known: dict[tuple[int, int], int] = {}
        melds: list[tuple[int, int]] = []
        root = _request(operator, known, melds, f.root, g.root)
        for left, right in melds:
            spend(100)
            left_node = f.node(left) if left > 1 else (SINK_LEVEL, 0, 0)
            right_node = g.node(right) if right > 1 else (SINK_LEVEL, 0, 0)
            level = min(left_node[0], right_node[0])
            if left_node[0] != level:
                left_node = (level, left, left if f.rule == BDD_RULE else 0)
            if right_node[0] != level:
                right_node = (level, right, right if f.rule == BDD_RULE else 0)
            levels.append(level)
            los.append(_request(operator, known, melds, left_node[1], right_node[1]))
            his.append(_request(operator, known, melds, left_node[2], right_node[2]))
        self.templates_made += len(melds)
        return reduce_dag(f.rule, levels, los, his, [root])[0]

    def release_scratch(self) -> None:
        """Give back the memory that is kept between operations."""


def _request(operator: int, known: dict[tuple[int, int], int], melds: list[tuple[int, int]], f: int, g: int) -> int:
    if f < 2 and g < 2:
        return operator >> (3 - 2 * f - g) & 1
    if (f, g) not in known:
        known[f, g] = len(melds) + 2
        melds.append((f, g))
    return known[f, g]
