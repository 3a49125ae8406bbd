"""A figure cut into rows of items, so that every link joins two neighbouring rows.

row 0        f          a name stands above a node of the top row or a sink, and beside any other node
row 1       (a)
row 2     (b)  |        an arc that skips a row has an item there, shared by all such arcs of one side to one node
row 3   ⊥    (c)        an arc to a sink may end at once, in a leaf that counts as part of its node
row 4       ⊥   ⊤       the last row holds the sinks, always in this order
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from bddcalc.kernel.runtime import limits
from bddcalc.render.pictures.figure import Arc, Branch

SINK_SIDE = 18
LEAF_SIDE = 11
LEAF_REACH = 10  # from the side of a node to the middle of its leaf
NAME_REACH = 10


class Outline(NamedTuple):
    """All of a figure that its layout depends on."""

    levels: tuple[int, ...]  # a row may be empty
    nodes: tuple[tuple[int, Branch, float], ...]  # with their widths
    roots: tuple[tuple[int, float], ...]  # with the widths of their names


@dataclass(eq=False, slots=True)
class Item:
    """A node, a sink or a name; or, if it has no width, arcs on their way past a row."""

    row: int
    width: float
    left: float  # the room that it takes on each side, with its leaves
    right: float
    above: list[tuple[Item, int]] = field(default_factory=list)  # each with the side on which the link leaves
    below: list[tuple[Item, int]] = field(default_factory=list)
    has_leaf: bool = False
    has_name: bool = False  # on its left
    place: int = 0
    x: float = 0


class Layers:
    def __init__(self, outline: Outline, leaves: Collection[Arc]) -> None:
        row_of = {level: row for row, level in enumerate(outline.levels, 1)}
        last = len(outline.levels) + 1
        self.nodes = {node: _item(row_of[branch.level], width) for node, branch, width in outline.nodes}
        self.leaves = leaves
        self.routes: dict[Arc, list[Item]] = {}
        self._passing: dict[tuple[int, int, int], Item] = {}
        self._last = last
        for node, branch, _ in outline.nodes:
            limits.poll()
            for side, target in enumerate(branch[1:]):
                if (node, side) in leaves:
                    item = self.nodes[node]
                    item.has_leaf = True
                    setattr(item, ("left", "right")[side], item.width / 2 + LEAF_REACH + LEAF_SIDE / 2)
                elif target is not None:
                    self.routes[node, side] = self._route(self.nodes[node], side, target)
        top = min((item.row for item in self.nodes.values()), default=last)
        self.names: dict[int, Item] = {}  # those above their nodes
        for root, width in outline.roots:
            item = self._node(root)
            if item.row in (top, last):
                self.names[root] = self._route(_item(item.row - 1, width), 0, root)[0]
            else:
                item.has_name, item.left = True, max(item.left, item.width / 2 + NAME_REACH + width)
        self.rows = self._in_reading_order()

    def _node(self, node: int) -> Item:
        if node not in self.nodes:
            self.nodes[node] = _item(self._last, SINK_SIDE)
        return self.nodes[node]

    def _route(self, start: Item, side: int, target: int) -> list[Item]:
        end = self._node(target)
        route = [start]
        for row in range(start.row + 1, end.row + 1):
            upper = route[-1]
            lower = end if row == end.row else self._passing.setdefault((target, side, row), _item(row, 0))
            if upper is start or not upper.below:
                upper.below.append((lower, side))
                lower.above.append((upper, side))
            route.append(lower)
        return route

    def _in_reading_order(self) -> list[list[Item]]:
        """Depth first, LO before HI, which leaves a tree without a crossing."""
        rows: list[list[Item]] = [[] for _ in range(self._last + 1)]
        rows[-1] = [self.nodes[sink] for sink in (0, 1) if sink in self.nodes]
        seen = set(rows[-1])
        pending = [*self.names.values(), *sorted(self.nodes.values(), key=lambda item: item.row)][::-1]
        while pending:
            if (item := pending.pop()) not in seen:
                seen.add(item)
                rows[item.row].append(item)
                pending += [lower for lower, _ in reversed(item.below)]
        return rows


def _item(row: int, width: float) -> Item:
    return Item(row, width, width / 2, width / 2)
