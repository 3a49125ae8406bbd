"""A drawing as plain marks, measured in points with y growing downwards."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import atan2, cos, sin
from typing import Literal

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


@dataclass(frozen=True)
class Shape:
    kind: Literal["ellipse", "box"]
    centre: Point
    width: float
    height: float
    fill: str = PAPER
    stroke: str = INK
    pen: float = 0.9


@dataclass(frozen=True)
class Curve:
    """Straight from point to point; or, if smooth, a start and three points for each cubic piece."""

    points: Sequence[Point]
    smooth: bool = False
    dashed: bool = False
    stroke: str = INK
    pen: float = 0.9


@dataclass(frozen=True)
class Text:
    centre: Point  # of the left or right edge, for those anchors
    text: str
    size: float = FONT_SIZE
    anchor: Literal["left", "middle", "right"] = "middle"
    colour: str = INK
    italic: bool = False


@dataclass
class Scene:
    """Curves are drawn over `backdrop`, then the shapes, then the texts."""

    backdrop: list[Shape] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height, with a margin."""
        corners = [point for curve in self.curves for point in curve.points] or [(0.0, 0.0)][: not self.texts]
        for shape in self.backdrop + self.shapes:
            x, y = shape.centre
            corners += [(x - shape.width / 2, y - shape.height / 2), (x + shape.width / 2, y + shape.height / 2)]
        for text in self.texts:
            x, y, width = middle_of(text), text.centre[1], text_width(text.text, text.size)
            corners += [(x - width / 2, y - text.size / 2), (x + width / 2, y + text.size / 2)]
        xs, ys = zip(*corners, strict=True)
        return min(xs) - MARGIN, min(ys) - MARGIN, max(xs) - min(xs) + 2 * MARGIN, max(ys) - min(ys) + 2 * MARGIN

    def add_arrowhead(self, tail: Point, tip: Point, stroke: str, pen: float) -> None:
        angle = atan2(tail[1] - tip[1], tail[0] - tip[0])
        left, right = ((tip[0] + 7 * cos(angle + turn), tip[1] + 7 * sin(angle + turn)) for turn in (-0.4, 0.4))
        self.curves.append(Curve([left, tip, right], stroke=stroke, pen=pen))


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
