"""The best and the worst order of a few levels, by the master profile chart."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from bddcalc.kernel import limits, rules
from bddcalc.kernel.chart import Chart, family_traits
from bddcalc.kernel.packed import Packed

_NODES_PER_POLL = 1 << 12


class Extreme(NamedTuple):
    size: int
    levels: list[int]  # the present levels, in their new sequence


def extreme_order(diagrams: Sequence[Packed], worst: bool) -> Extreme:
    """The least or greatest shared size, sinks included, over all orders of the levels in use."""
    levels = sorted({level for diagram in diagrams for level in diagram.levels()})
    leaf_traits = {rules.BDD: [0, 0], rules.ZDD: [family_traits(False, False), family_traits(True, True)]}
    leaves = array("I", [traits for rule in (rules.BDD, rules.ZDD) for traits in leaf_traits[rule]])
    rows = _shared_rows(diagrams, levels)
    branch_nodes, reaches_empty, order = Chart(rows, leaves).extreme_path(worst)
    sinks = {0} if reaches_empty else set()
    for diagram in diagrams:
        sinks.update([diagram.root] if diagram.root < 2 else [1] if diagram.rule == rules.ZDD else [0, 1])
    return Extreme(branch_nodes + len(sinks), [levels[row] for row in order])


def _shared_rows(diagrams: Sequence[Packed], levels: list[int]) -> list[array]:
    """One quasi-reduced diagram for them all, whose leaves are the two sinks of BDDs and then those of ZDDs."""
    rows: list[dict[tuple[int, int], int]] = [{} for _ in levels]
    for diagram in diagrams:
        layers = _unfold(diagram, levels)
        place = {sink: sink + 2 * (diagram.rule == rules.ZDD) for sink in (0, 1)}
        for row, layer in zip(reversed(rows), reversed(layers), strict=True):
            place = {node: row.setdefault((place[lo], place[hi]), len(row)) for node, (lo, hi) in layer.items()}
            limits.poll()
    return [array("I", [branch for branches in row for branch in branches]) for row in rows]


def _unfold(diagram: Packed, levels: list[int]) -> list[dict[int, tuple[int, int]]]:
    """For each level, the nodes that stand for its subfunctions, with their branches on that level."""
    layers = []
    nodes = {diagram.root}
    for level in levels:
        layer = {}
        for node in nodes:
            own_level, lo, hi = diagram.node(node) if node > 1 else (-1, 0, 0)
            layer[node] = (lo, hi) if own_level == level else (node, node if diagram.rule == rules.BDD else 0)
            if len(layer) % _NODES_PER_POLL == 0:
                limits.poll()
        layers.append(layer)
        nodes = {branch for branches in layer.values() for branch in branches}
    return layers
