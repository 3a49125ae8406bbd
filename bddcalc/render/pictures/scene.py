"""A drawing as plain marks, measured in points with y growing downwards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import atan2, cos, dist, sin
from typing import Literal, NamedTuple

Point = tuple[float, float]

INK, FAINT, PAPER, GRID = "#000000", "#666666", "#ffffff", "#d0d0d0"
ACCENT, ACCENT_FILL = "#b3261e", "#fde3c8"
PLOT_COLOURS = ["#1f5fa8", "#b3261e", "#2e7d32", "#8e44ad", "#b26a00", "#00838f"]
PALE_COLOURS = [
    *("#a6cee3", "#fdbf6f", "#b2df8a", "#fb9a99", "#cab2d6", "#ffff99"),
    *("#8dd3c7", "#fccde5", "#d9d9d9", "#e5c494", "#80b1d3", "#ccebc5"),
]
FONT_SIZE = 12
MARGIN = 10


class Tag(NamedTuple):
    """What a mark stands for. SVG has it as classes and data attributes, for a page to work with."""

    classes: str
    data: Mapping[str, int | str]


def tag(classes: str, marked: bool = False, **data: int | str) -> Tag:
    return Tag(classes + " marked" * marked, data)


class Shape(NamedTuple):
    kind: Literal["ellipse", "box"]
    centre: Point
    width: float
    height: float
    fill: str = PAPER
    stroke: str = INK
    pen: float = 0.9
    tag: Tag | None = None


class Curve(NamedTuple):
    """Straight from point to point; or, if smooth, a start and three points for each cubic piece."""

    points: Sequence[Point]
    smooth: bool = False
    dashed: bool = False
    stroke: str = INK
    pen: float = 0.9
    tag: Tag | None = None


class Text(NamedTuple):
    centre: Point  # of the left or right edge, for those anchors
    text: str
    size: float = FONT_SIZE
    anchor: Literal["left", "middle", "right"] = "middle"
    colour: str = INK
    italic: bool = False
    tag: Tag | None = None


@dataclass
class Scene:
    """Curves are drawn over `backdrop`, then the shapes, then the texts."""

    backdrop: list[Shape] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    room: list[Point] = field(default_factory=list)  # points to leave room for, though nothing is drawn there

    def corners(self) -> list[Point]:
        """The top left and the bottom right."""
        corners = self.room + [point for curve in self.curves for point in curve.points]
        for shape in self.backdrop + self.shapes:
            x, y = shape.centre
            corners += [(x - shape.width / 2, y - shape.height / 2), (x + shape.width / 2, y + shape.height / 2)]
        for text in self.texts:
            x, y, width = middle_of(text), text.centre[1], text_width(text.text, text.size)
            corners += [(x - width / 2, y - text.size / 2), (x + width / 2, y + text.size / 2)]
        xs, ys = zip(*corners or [(0.0, 0.0)], strict=True)
        return [(min(xs), min(ys)), (max(xs), max(ys))]

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height, with a margin."""
        (left, top), (right, bottom) = self.corners()
        return left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN

    def add_arrowhead(self, tail: Point, tip: Point, stroke: str, pen: float) -> None:
        angle = atan2(tail[1] - tip[1], tail[0] - tip[0])
        left, right = ((tip[0] + 7 * cos(angle + turn), tip[1] + 7 * sin(angle + turn)) for turn in (-0.4, 0.4))
        self.curves.append(Curve([left, tip, right], stroke=stroke, pen=pen))


def in_a_row(scenes: Sequence[Scene]) -> Scene:
    """Side by side, each at its own height."""
    whole, edge = Scene(), 0.0
    for scene in scenes:
        left, _, width, _ = scene.bounds()

        def moved(point: Point, shift: float = edge - left) -> Point:
            return point[0] + shift, point[1]

        whole.backdrop += [shape._replace(centre=moved(shape.centre)) for shape in scene.backdrop]
        whole.curves += [curve._replace(points=list(map(moved, curve.points))) for curve in scene.curves]
        whole.shapes += [shape._replace(centre=moved(shape.centre)) for shape in scene.shapes]
        whole.texts += [text._replace(centre=moved(text.centre)) for text in scene.texts]
        edge += width + MARGIN
    return whole


def towards(start: Point, goal: Point, distance: float) -> Point:
    share = distance / (dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def rounded(corners: Sequence[Point], radius: float) -> list[Point]:
    """The points of a smooth curve that runs straight between the corners, and bends within `radius` of each."""
    bends = [corners[0]]
    for (x, y), after in pairwise(corners[1:]):
        before = bends[-1]
        turn = (x - before[0]) * (after[1] - y) - (y - before[1]) * (after[0] - x)
        if abs(turn) > 0.01:
            bends.append((x, y))
    bends.append(corners[-1])
    points = [bends[0]]
    for place, corner in enumerate(bends[1:-1], 1):
        before, after = bends[place - 1], bends[place + 1]
        back = min(radius, dist(before, corner) / (1 if place == 1 else 2))
        on = min(radius, dist(corner, after) / (1 if place == len(bends) - 2 else 2))
        start, end = towards(corner, before, back), towards(corner, after, on)
        points += [points[-1], start, start] * (dist(points[-1], start) > 0.01)
        points += [towards(corner, before, back / 3), towards(corner, after, on / 3), end]
    return points + [points[-1], bends[-1], bends[-1]] * (len(points) == 1 or dist(points[-1], bends[-1]) > 0.01)


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A generous guess, since the font is the viewer's."""
    return size * sum(0.36 if glyph in " ,.:;()[]il" else 0.56 if glyph < "\u2000" else 1 for glyph in text)


def middle_of(text: Text) -> float:
    return text.centre[0] + {"left": 0.5, "middle": 0, "right": -0.5}[text.anchor] * text_width(text.text, text.size)


def printable(text: str) -> str:
    """With control characters spelled out: no format can show them, and XML cannot hold them."""
    return "".join(glyph if glyph.isprintable() else glyph.encode("unicode_escape").decode() for glyph in text)


class Picture:
    """Something that can be drawn."""

    def text(self, columns: int) -> str:
        raise NotImplementedError

    def scene(self) -> Scene:
        raise NotImplementedError

    def dot(self) -> str | None:
        """A graph for Graphviz to lay out, where the picture shows one."""
        return None
