"""The best and the worst order of a few levels, by the master profile chart."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.reordering.chart import Chart, family_traits
from bddcalc.kernel.runtime import events, limits

if TYPE_CHECKING:
    from bddcalc.kernel.store import Store

_LEVELS_WORTH_SIFTING = 12
_LEAVES = array("I", [0, 0, family_traits(False, False), family_traits(True, True)])


class Extreme(NamedTuple):
    size: int
    levels: list[int]  # the present levels, in their new sequence


def extreme_order(diagrams: Sequence[Packed], worst: bool, new_store: Callable[[], Store]) -> Extreme:
    """The least or greatest shared size, sinks included, over all orders of the levels in use, and such an order."""
    levels = sorted({level for diagram in diagrams for level in diagram.levels()})
    rows = _shared_rows(diagrams, levels)
    is_worth_sifting = not worst and len(levels) >= _LEVELS_WORTH_SIFTING
    attainable = _sifted_size(diagrams, levels, new_store()) if is_worth_sifting else rules.MOST_NODES
    branch_nodes, reaches_empty, order = Chart(rows, _LEAVES).extreme_path(worst, attainable)
    sinks = {0} if reaches_empty else set()
    for diagram in diagrams:
        sinks.update([diagram.root] if diagram.root < 2 else [1] if diagram.rule == rules.ZDD else [0, 1])
    return Extreme(branch_nodes + len(sinks), [levels[row] for row in order])


def _sifted_size(diagrams: Sequence[Packed], levels: list[int], store: Store) -> int:
    """What sifting achieves on copies of the diagrams, in an empty store."""
    place = dict(zip(levels, store.add_variables(len(levels)), strict=True))
    copies = [store.adopt(diagram.relabel([place[level] for level in diagram.levels()])) for diagram in diagrams]
    with events.untraced():
        store.sift(converge=True)
    rows = _shared_rows([copy.packed() for copy in copies], list(place.values()))
    return Chart(rows, _LEAVES).present_size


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
            limits.spend(64)
        layers.append(layer)
        nodes = {branch for branches in layer.values() for branch in branches}
    return layers
