"""The layout of a diagram, as in the book: a row for each level, LO to the left of HI, and ⊥ to the left of ⊤."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from bddcalc.render.pictures.figure import Arc
from bddcalc.render.pictures.layout.layers import LEAF_REACH, LEAF_SIDE, Layers, Outline
from bddcalc.render.pictures.layout.ordering import untangle
from bddcalc.render.pictures.layout.routing import LEAF_DROP, Router, on_box, on_ellipse
from bddcalc.render.pictures.layout.spacing import space
from bddcalc.render.pictures.scene import Point, rounded

MOST_WITHOUT_LEAVES = 8  # with more nodes, long arcs to the two sinks hide the rest even if they cross nothing
HANGING = 14, 34  # the place of a leaf under the last row, where there is room


class Layout(NamedTuple):
    """Curves are cubic, as in `Curve`, and run downwards."""

    nodes: dict[int, Point]  # and the sinks of the last row
    leaves: dict[Arc, Point]  # the small sinks that single arcs end in
    arcs: dict[Arc, list[Point]]
    names: dict[int, tuple[Point, list[Point]]]  # by root: the middle of its name, and the line from there
    rows: dict[int, float]  # by level


@lru_cache(maxsize=64)  # the steps of a trace share their layouts
def lay_out(outline: Outline, all_leaves: bool, thorough: bool) -> Layout:
    """Arcs from the lowest level go to the two sinks, unless `all_leaves`; in a small diagram, the others may too."""
    lowest = max((branch.level for _, branch, _ in outline.nodes), default=0)
    leaves = {
        (node, side)
        for node, branch, _ in outline.nodes
        for side, target in enumerate(branch[1:])
        if target in (0, 1) and (all_leaves or branch.level < lowest)
    }
    is_small = leaves and not all_leaves and len(outline.nodes) <= MOST_WITHOUT_LEAVES
    choices = [Layers(outline, each) for each in ([set(), leaves] if is_small else [leaves])]
    layers = min(choices, key=lambda layers: untangle(layers.rows, thorough))
    space(layers.rows)
    router = Router(layers.rows)
    layout = Layout(
        {node: router.centre(item) for node, item in layers.nodes.items()},
        {},
        {arc: router.arc(route, arc[1]) for arc, route in layers.routes.items()},
        {
            root: router.name_above(layers.names[root], layers.nodes[root])
            if root in layers.names
            else router.name_beside(layers.nodes[root], width)
            for root, width in outline.roots
        },
        dict(zip(outline.levels, router.heights[1:], strict=False)),
    )
    last_row = len(outline.levels)
    for node, side in layers.leaves:
        centre, width = layout.nodes[node], layers.nodes[node].width
        across, down = HANGING if layers.nodes[node].row == last_row else (width / 2 + LEAF_REACH, LEAF_DROP)
        leaf = layout.leaves[node, side] = centre[0] + across * (2 * side - 1), centre[1] + down
        layout.arcs[node, side] = rounded([on_ellipse(centre, width, leaf), on_box(leaf, LEAF_SIDE, centre)], 0)
    return layout
