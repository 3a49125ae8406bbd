"""A figure in box-drawing characters: dashed LO arcs leave a node on its left, heavy HI arcs on its right.

Arcs of one kind to one node are joined into a net. Between two rows each net that must move sideways gets a
horizontal track, and a net that passes a row takes a column there. Sinks stand right under the arcs that reach them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from bddcalc.render.pictures.figure import SINKS, Figure
from bddcalc.render.pictures.layout.spacing import spread
from bddcalc.render.pictures.scene import printable

UP, DOWN, LEFT, RIGHT = 1, 2, 4, 8
STROKES = (" ┆┆┆╌╯╮┤╌╰╭├╌┴┬┼", " ┃┃┃━┛┓┫━┗┏┣━┻┳╋")  # by side, then by the directions that a stroke leaves in
GAP = 2

Net = tuple[int, int]  # the target and the side
Pins = Mapping[Net, Sequence[int]]  # the columns in which each net enters a channel


class Item(NamedTuple):
    """A node, or a net on its way past a row."""

    text: str
    entries: dict[Net, int]  # by offset
    node: int | None


def draw_figure(figure: Figure) -> list[str]:
    first_lines, pins = _roots(figure)
    lines = [("", line) for line in first_lines]
    for level, nodes in figure.rows().items():
        placed = _place(_items(figure, nodes, pins), pins)
        ends = {net: end for column, item in placed for net, end in _entrances(column, item, pins).items()}
        lines += [("", line) for line in _channel(pins, ends)]
        stubs, pins = _exits(figure, placed)
        lines += [(printable(figure.row_names[level]), [(column, item.text) for column, item in placed]), ("", stubs)]
    margin = max(len(name) for name, _ in lines) + GAP if figure.branches else 0
    left = min(column for _, line in lines for column, _ in line)
    return [(name.ljust(margin) + _join(line, left)).rstrip() for name, line in lines if line]


def _join(pieces: Sequence[tuple[int, str]], left: int) -> str:
    line = ""
    for column, text in sorted(pieces):
        line = line.ljust(column - left) + text
    return line


def _roots(figure: Figure) -> tuple[list[list[tuple[int, str]]], Pins]:
    names: list[tuple[int, str]] = []
    stubs: list[tuple[int, str]] = []
    pins: dict[Net, list[int]] = defaultdict(list)
    column = 0
    for name, root in figure.roots:
        text = printable(name)
        names.append((column, text))
        middle = column + len(text) // 2
        stubs.append((middle, SINKS[root] if root < 2 else STROKES[1][UP]))
        if root > 1:
            pins[root, 1].append(middle)
        column += len(text) + GAP + 1
    return [names, stubs], pins


def _items(figure: Figure, nodes: Sequence[int], pins: Pins) -> list[Item]:
    items = [Item(STROKES[net[1]][UP], {net: 0}, None) for net in pins if net[0] not in nodes]
    for node in nodes:
        label = printable(figure.labels[node])
        text = f"[{label}]" if node in figure.marked else f"({label})"
        nets = sorted((net for net in ((node, 0), (node, 1)) if net in pins), key=lambda net: _middle(pins[net]))
        offsets = [0, len(text) - 1] if len(nets) == 2 else [len(text) // 2]
        items.append(Item(text, dict(zip(nets, offsets, strict=False)), node))
    return items


def _middle(columns: Sequence[int]) -> int:
    return sorted(columns)[len(columns) // 2]


def _place(items: Sequence[Item], pins: Pins) -> list[tuple[int, Item]]:
    """Put each item near where its nets come from, but never under another net's pin."""

    def wish(item: Item) -> float:
        wishes = [_middle(pins[net]) - offset for net, offset in item.entries.items()]
        return sum(wishes) / max(1, len(wishes))

    ordered = sorted(items, key=lambda item: wish(item) + len(item.text) / 2)
    owners = {column: net for net, columns in pins.items() for column in columns}
    placed = []
    free = -(10**9)
    for item, column in zip(ordered, _spread([wish(item) for item in ordered], ordered), strict=True):
        column = max(column, free)
        while any(owners.get(column + offset, net) != net for net, offset in item.entries.items()):
            column += 1
        placed.append((column, item))
        free = column + len(item.text) + GAP - (item.node is None)
    return placed


def _spread(wishes: Sequence[float], items: Sequence[Item]) -> list[int]:
    """The columns nearest to the wishes at which the items do not touch."""
    offsets = list(accumulate((len(item.text) + GAP for item in items), initial=0))
    places = spread(wishes, offsets, [1] * len(items))
    return [round(place - offset) + offset for place, offset in zip(places, offsets, strict=False)]


def _entrances(column: int, item: Item, pins: Pins) -> dict[Net, int]:
    """A net comes straight down into an item that stands under one of its pins."""
    ends = {net: column + offset for net, offset in item.entries.items()}
    for net, end in ends.items():
        straight = [pin for pin in pins[net] if column <= pin < column + len(item.text)]
        ends[net] = min(straight, key=lambda pin: abs(pin - end), default=end)
    return ends


def _channel(pins: Pins, ends: Mapping[Net, int]) -> list[list[tuple[int, str]]]:
    spans = {net: (min(ends[net], *columns), max(ends[net], *columns)) for net, columns in pins.items()}
    track_of: dict[Net, int] = {}
    # Of two nets that go the same way, the one further ahead turns first, so that they do not cross.
    for net in sorted(pins, key=lambda net: -ends[net] if ends[net] > _middle(pins[net]) else ends[net] - 10**6):
        left, right = spans[net]
        if left < right:
            above = [track for other, track in track_of.items() if spans[other][0] <= right and left <= spans[other][1]]
            track_of[net] = max(above, default=-1) + 1
    lines = []
    for track in range(max(track_of.values(), default=-1) + 1):
        cells: dict[int, str] = {}
        for net in sorted(pins, key=lambda net: track_of.get(net) != track):
            cells |= _strokes(net, pins[net], ends[net], track - track_of.get(net, -1))
        lines.append(list(cells.items()))
    return lines


def _strokes(net: Net, columns: Sequence[int], end: int, below_its_track: int) -> dict[int, str]:
    strokes = STROKES[net[1]]
    if below_its_track:
        return dict.fromkeys([end] if below_its_track > 0 else columns, strokes[UP])
    left, right = min(end, *columns), max(end, *columns)
    return {
        column: strokes[
            UP * (column in columns) | DOWN * (column == end) | LEFT * (column > left) | RIGHT * (column < right)
        ]
        for column in range(left, right + 1)
    }


def _exits(figure: Figure, placed: Sequence[tuple[int, Item]]) -> tuple[list[tuple[int, str]], Pins]:
    stubs = []
    pins: dict[Net, list[int]] = defaultdict(list)
    for column, item in placed:
        arcs = figure.arcs(item.node) if item.node is not None else [(side, target) for target, side in item.entries]
        for side, target in arcs:
            port = column + side * (len(item.text) - 1)
            stubs.append((port, SINKS[target] if target < 2 else STROKES[side][UP]))
            if target > 1:
                pins[target, side].append(port)
    return stubs, pins
