"""A graph, with the vertices, edges or colours of one solution marked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Sequence
from itertools import product
from math import dist
from operator import mul
from textwrap import fill
from typing import TYPE_CHECKING

from bddcalc.render.numbers import number_text
from bddcalc.render.pictures.graphviz import FONT, POINTS_PER_INCH, lay_out, quoted
from bddcalc.render.pictures.scene import (
    ACCENT,
    ACCENT_FILL,
    FAINT,
    INK,
    PALE_COLOURS,
    PAPER,
    Curve,
    Picture,
    Point,
    Scene,
    Shape,
    Text,
    printable,
    tag,
    text_width,
    towards,
)

if TYPE_CHECKING:
    from bddcalc.values.graphs.graph import Graph
    from bddcalc.values.value import Number

PITCH, WEIGHTED_PITCH = 42, 60
PATCH = 9  # weights keep at least this far apart
UNMARKED_EDGE = "#b8b8b8"
# By (rows down, columns right): the plain stroke and the marked one.
STEP_STROKES = {(0, 1): ("───", "━━━"), (1, 0): ("│", "┃"), (1, 1): ("╲", "╲"), (1, -1): ("╱", "╱")}


class GraphPicture(Picture):
    def __init__(self, graph: Graph, solution: Container[int] | None) -> None:
        self.graph, self.has_solution = graph, solution is not None
        self.names = [printable(str(vertex)) for vertex in graph.vertices]
        self.vertices: set[int] = set()
        self.edges: set[int] = set()
        self.colours: dict[int, int] = {}
        for group, numbers in graph.declared_variables().items():
            chosen = [place for place, number in enumerate(numbers) if number in (solution or ())]
            if group.startswith("color"):
                self.colours.update(divmod(place, len(numbers) // len(self.names)) for place in chosen)
            else:
                (self.edges if group == "edge" else self.vertices).update(chosen)

    def text(self, columns: int) -> str:
        if self.graph.weights is None:
            return self._structure(columns)
        return "\n".join(
            [
                self._structure(columns),
                *self._edge_list("weights", range(len(self.graph.ends)), columns, self.graph.weights),
            ]
        )

    def _structure(self, columns: int) -> str:
        board = self.graph.board
        if board is not None and not self.graph.directed and 4 * board[1] <= columns:
            lines, hidden = self._on_board(*board)
            return "\n".join(lines + self._edge_list("and also", hidden if self.edges else [], columns))
        if self.edges:
            return "\n".join(self._edge_list("edges", sorted(self.edges), columns))
        width = max(map(len, self.names), default=0)
        return "\n".join(
            fill(
                " ".join(self.names[other] for other in self.graph.successors[place]) or "(no neighbours)",
                columns,
                initial_indent=f"{self._dot_for(place)} {name:<{width}} {'→' if self.graph.directed else '─'} ",
                subsequent_indent=" " * (width + 5),
            )
            for place, name in enumerate(self.names)
        )

    def _dot_for(self, place: int) -> str:
        if place in self.colours:
            return str(self.colours[place] + 1)
        return "●" if place in self.vertices else "·" if self.has_solution else "○"

    def _on_board(self, rows: int, columns: int) -> tuple[list[str], list[int]]:
        """The lines, and the edges too long for them."""
        cells = [[" " * (1 + 2 * (column % 2)) for column in range(2 * columns - 1)] for _ in range(2 * rows - 1)]
        hidden = []
        for position in sorted(self.edges) if self.has_solution else range(len(self.graph.ends)):
            (row, column), (far_row, far_column) = (divmod(end, columns) for end in sorted(self.graph.ends[position]))
            strokes = STEP_STROKES.get((far_row - row, far_column - column))
            if strokes is None:
                hidden.append(position)
            else:
                before = cells[row + far_row][column + far_column]
                stroke = "╳" if before.strip() in ("╲", "╱") else strokes[self.has_solution]
                cells[row + far_row][column + far_column] = stroke.center(len(before))
        for place in range(rows * columns):
            cells[place // columns * 2][place % columns * 2] = self._dot_for(place)
        lines = ["".join(row).rstrip() for row in cells]
        return lines if any(lines[1::2]) else lines[::2], hidden

    def _edge_list(
        self, heading: str, positions: Sequence[int], columns: int, weights: Sequence[Number] | None = None
    ) -> list[str]:
        link = "→" if self.graph.directed else "─"
        edges = [link.join(self.names[end] for end in self.graph.ends[position]) for position in positions]
        if weights is not None:
            edges = [
                f"{edge}={number_text(weights[position])}" for edge, position in zip(edges, positions, strict=True)
            ]
        return [fill(f"{heading}: {', '.join(edges)}", columns, subsequent_indent="  ")] if edges else []

    def _width(self, place: int) -> float:
        return max(20, text_width(self.names[place], 10) + 9)

    def _paint(self, place: int) -> tuple[str, str]:
        if place in self.colours:
            return PALE_COLOURS[self.colours[place] % len(PALE_COLOURS)], INK
        return (ACCENT_FILL, ACCENT) if place in self.vertices else (PAPER, INK)

    def _pen(self, position: int) -> tuple[str, float]:
        return (ACCENT, 2.6) if position in self.edges else (UNMARKED_EDGE if self.edges else INK, 0.7)

    def _centres(self) -> list[Point]:
        places = range(len(self.names))
        if self.graph.board is not None:
            columns, pitch = self.graph.board[1], PITCH if self.graph.weights is None else WEIGHTED_PITCH
            return [(place % columns * pitch, place // columns * pitch) for place in places]
        nodes = [f"v{place} [width={(self._width(place) + 8) / POINTS_PER_INCH:.3f}]" for place in places]
        edges = [f"v{first} -- v{second}" for first, second in self.graph.ends]
        length = 1.1 if self.graph.directed or self.graph.weights else 0.7
        heading = f'graph [overlap=scale]; node [label="", fixedsize=true, height=0.39]; edge [len={length}]'
        centres = lay_out(f"graph {{{'; '.join([heading, *nodes, *edges])}}}")
        return [centres[f"v{place}"] for place in places]

    def scene(self) -> Scene:
        centres, scene = self._centres(), Scene()
        drawn: Counter[frozenset[int]] = Counter()
        taken = {_patch(centre) for centre in centres}
        for position in sorted(range(len(self.graph.ends)), key=self.edges.__contains__):
            first, second = ends = self.graph.ends[position]
            path = _edge_path(centres[first], centres[second], drawn[frozenset(ends)], first > second)
            drawn[frozenset(ends)] += 1
            stroke, pen = self._pen(position)
            scene.curves.append(
                Curve(path, True, False, stroke, pen, tag("edge", position in self.edges, edge=position))
            )
            if self.graph.directed:
                tip = towards(path[3], path[2], self._width(second) / 2 + 1)
                scene.add_arrowhead(towards(tip, path[2], 1), tip, stroke, pen)
            if self.graph.weights is not None:
                x, y = _free_spot(path, taken)
                weight = number_text(self.graph.weights[position])
                scene.shapes.append(Shape("box", (x, y), text_width(weight, 10), 9, PAPER, PAPER))
                colour = ACCENT if position in self.edges else FAINT
                scene.texts.append(Text((x, y), weight, 10, colour=colour, tag=tag("weight", edge=position)))
        for place, centre in enumerate(centres):
            pen, about = 2 if place in self.vertices else 0.9, tag("vertex", place in self.vertices, vertex=place)
            scene.shapes.append(Shape("ellipse", centre, self._width(place), 20, *self._paint(place), pen, about))
            scene.texts.append(Text(centre, self.names[place], 10))
        return scene

    def dot(self) -> str:
        graph = self.graph
        lines = [
            "graph [layout=neato, overlap=scale]",
            f'node [style=filled, fontname="{FONT}", width=0.3, height=0.3]',
        ]
        for place, name in enumerate(self.names):
            fill_colour, stroke = self._paint(place)
            pin = "" if graph.board is None else f', pos="{place % graph.board[1]},{-(place // graph.board[1])}!"'
            lines.append(f'v{place} [label={quoted(name)}, fillcolor="{fill_colour}", color="{stroke}"{pin}]')
        for position, (first, second) in enumerate(graph.ends):
            stroke, pen = self._pen(position)
            weight = "" if graph.weights is None else f", label={quoted(number_text(graph.weights[position]))}"
            lines.append(
                f'v{first} {"->" if graph.directed else "--"} v{second} [color="{stroke}", penwidth={pen}{weight}]'
            )
        return f"{'di' * graph.directed}graph picture {{\n  " + ";\n  ".join(lines) + ";\n}\n"


def _patch(point: Point) -> tuple[int, int]:
    return round(point[0] / PATCH), round(point[1] / PATCH)


def _free_spot(path: Sequence[Point], taken: set[tuple[int, int]]) -> Point:
    """A point near the middle of a curve where a weight hides no other, if there is one. It is taken from then on."""
    spots = []
    for t in (0.5, 0.35, 0.65, 0.25, 0.75):
        shares = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
        x, y = (sum(map(mul, shares, values)) for values in zip(*path, strict=True))
        spots.append((x, y))

    def crowding(spot: Point) -> int:
        column, row = _patch(spot)
        return sum((column + right, row + down) in taken for right, down in product((-1, 0, 1), repeat=2))

    best = min(spots, key=crowding)
    taken.add(_patch(best))
    return best


def _edge_path(start: Point, end: Point, earlier: int, backwards: bool) -> list[Point]:
    """A cubic curve that bows away from the `earlier` edges between the same two vertices."""
    (x, y), across, down = start, end[0] - start[0], end[1] - start[1]
    if start == end:
        reach = 36 + 10 * earlier
        return [start, (x + reach, y - reach * 0.7), (x + reach, y + reach * 0.7), end]
    bow = (earlier + 1) // 2 * (-1) ** (earlier + backwards) * 16 / dist(start, end)
    return [start, *((x + across * part - down * bow, y + down * part + across * bow) for part in (1 / 3, 2 / 3)), end]
