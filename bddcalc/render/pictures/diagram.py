"""A figure in the book's conventions: a row per variable, dashed LO and solid HI arcs, and square sinks."""

from __future__ import annotations

from functools import cached_property
from typing import Literal, NamedTuple

from bddcalc.render.pictures.figure import SINKS, Figure
from bddcalc.render.pictures.graphviz import FONT, POINTS_PER_INCH, Layout, lay_out, quoted
from bddcalc.render.pictures.scene import (
    ACCENT,
    ACCENT_FILL,
    FAINT,
    INK,
    PAPER,
    Curve,
    Picture,
    Scene,
    Shape,
    Text,
    text_width,
)
from bddcalc.render.pictures.terminal import draw_figure

NODE_SIZE = 22
# With more nodes than this, long arcs to two shared sinks would hide the rest, so each arc gets a sink of its own.
MOST_WITH_SHARED_SINKS = 6


class Vertex(NamedTuple):
    label: str
    shape: Literal["ellipse", "box", "none"]
    width: float
    height: float
    marked: bool


class Edge(NamedTuple):
    tail: str
    head: str
    style: str
    marked: bool
    length: int


class DiagramPicture(Picture):
    def __init__(self, figure: Figure) -> None:
        self.figure = figure

    def text(self, columns: int) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        """Made once, though it is measured against the terminal before it is shown."""
        return "\n".join(draw_figure(self.figure))

    @cached_property
    def _graph(self) -> tuple[dict[str, Vertex], list[Edge], list[list[str]]]:
        """The vertices, the edges, and the vertices of each rank."""
        figure = self.figure
        own_sinks = len(figure.branches) > MOST_WITH_SHARED_SINKS
        vertices: dict[str, Vertex] = {}
        edges: list[Edge] = []
        shared_sinks = []

        def connect(tail: str, target: int, side: int, marked: bool) -> None:
            head = f"n{target}"
            if target < 2 and own_sinks:
                head = f"{tail}_{side}"
                vertices[head] = Vertex(SINKS[target], "box", 13, 13, marked)
            elif target < 2:
                vertices[head] = Vertex(SINKS[target], "box", 18, 18, target in figure.marked)
                shared_sinks.append(head)
            length = 2 if own_sinks and target > 1 and tail[0] == "n" else 1
            edges.append(Edge(tail, head, "solid" if side else "dashed", marked, length))

        for node, label in figure.labels.items():
            width = max(NODE_SIZE, text_width(label) + 9)
            vertices[f"n{node}"] = Vertex(label, "ellipse", width, NODE_SIZE, node in figure.marked)
        for place, (name, root) in enumerate(figure.roots):
            vertices[f"r{place}"] = Vertex(name, "none", text_width(name) + 4, 16, False)
            connect(f"r{place}", root, 1, False)
        for node in figure.branches:
            for side, target in figure.arcs(node):
                connect(f"n{node}", target, side, (node, side) in figure.marked_arcs)
        ranks = [[f"n{node}" for node in nodes] for nodes in figure.rows().values()]
        return vertices, edges, [*ranks, sorted(set(shared_sinks))]

    def _source(self, dressed: bool) -> str:
        """DOT text; bare of labels and marks when only the layout is wanted, so that one serves a whole trace."""
        vertices, edges, ranks = self._graph
        step = max((edge.length for edge in edges), default=1)
        lines = [
            f"graph [ranksep={0.32 if step == 1 else 0.13}, nodesep={0.3 if step == 1 else 0.14}]",
            f'node [fixedsize=shape, label="", fontname="{FONT}", fontsize=12]',
            "edge [arrowhead=none]",
        ]
        for name, vertex in vertices.items():
            size = f"width={vertex.width / POINTS_PER_INCH:.3f}, height={vertex.height / POINTS_PER_INCH:.3f}"
            fill = f', style=filled, fillcolor="{ACCENT_FILL}", color="{ACCENT}"' * vertex.marked
            lines.append(f"{name} [shape={vertex.shape}, {size}{f', label={quoted(vertex.label)}{fill}' * dressed}]")
        for edge in edges:
            pen = f', color="{ACCENT}", penwidth=2' * (edge.marked and dressed)
            lines.append(f"{edge.tail} -> {edge.head} [style={edge.style}, minlen={edge.length}{pen}]")
        names = [*(self.figure.row_names[level] for level in self.figure.rows()), ""]
        for row, (name, members) in enumerate(zip(names, ranks, strict=True)):
            if members:
                label = f', label={quoted(name)}, fixedsize=false, fontcolor="{FAINT}"' * dressed
                lines += [f"row{row} [shape=none, width=0.01, height=0.01{label}]", _same_rank([f"row{row}", *members])]
                lines += [f"row{row - 1} -> row{row} [style=invis, minlen={step}]"] * (row > 0)
        return "digraph diagram {\n  " + ";\n  ".join(lines) + ";\n}\n"

    def dot(self) -> str:
        return self._source(dressed=True)

    def scene(self) -> Scene:
        vertices, edges, ranks = self._graph
        layout = _with_lo_on_the_left(lay_out(self._source(dressed=False), "dot"))
        scene = Scene()
        marked = {edge[:3] for edge in edges if edge.marked}
        for tail, head, style, points in layout.splines:
            if style != "invis":
                stroke, pen = (ACCENT, 2) if (tail, head, style) in marked else (INK, 0.9)
                scene.curves.append(Curve(points, True, style == "dashed", stroke, pen))
        for name, vertex in vertices.items():
            centre = layout.centres[name]
            if vertex.shape != "none":
                fill, stroke = (ACCENT_FILL, ACCENT) if vertex.marked else (PAPER, INK)
                scene.shapes.append(Shape(vertex.shape, centre, vertex.width, vertex.height, fill, stroke))
            size = min(12, vertex.height * 0.7) if vertex.shape == "box" else 12
            scene.texts.append(
                Text(centre, vertex.label, size, italic=vertex.shape == "none" and len(vertex.label) == 1)
            )
        left = scene.bounds()[0] - 6
        for level, members in zip(self.figure.rows(), ranks, strict=False):
            place = left, layout.centres[members[0]][1]
            scene.texts.append(Text(place, self.figure.row_names[level], 11, "right", FAINT))
        return scene


def _with_lo_on_the_left(layout: Layout) -> Layout:
    """The layout or its mirror image, whichever has more LO arcs to the left of their HI arcs."""
    ends = {(tail, style): points[-1][0] for tail, _, style, points in layout.splines}
    leans = [x < ends.get((tail, "solid"), x) for (tail, style), x in ends.items() if style == "dashed"]
    if 2 * sum(leans) >= len(leans):
        return layout
    return Layout(
        {name: (-x, y) for name, (x, y) in layout.centres.items()},
        [(tail, head, style, [(-x, y) for x, y in points]) for tail, head, style, points in layout.splines],
    )


def _same_rank(names: list[str]) -> str:
    return f"{{rank=same; {'; '.join(names)}}}"
