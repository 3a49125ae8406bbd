"""Boards: tilings, knight's tours and latin squares."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from bddcalc.render.pictures.scene import (
    ACCENT,
    GRID,
    INK,
    PALE_COLOURS,
    PAPER,
    PLOT_COLOURS,
    Curve,
    Picture,
    Scene,
    Shape,
    Text,
    printable,
    tag,
)
from bddcalc.solvers.latin.problem import SYMBOLS

Square = tuple[int, int]

SIDE = 26
SHADED = "#ececec"
LONGEST_SIDE = 200
CORNERS = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"  # by the walls that meet: 1 above, 2 below, 4 to the left, 8 to the right
_CELL_NAME = re.compile(r"[^\W\d]*[(\[]?(-?\d{1,6})(?:, ?|[-_.]|[^\W\d])(-?\d{1,6})[)\]]?")
_SHORT_CELL_NAME = re.compile(r"[0-9a-z]{2}")


class Cell(NamedTuple):
    piece: int  # walls stand between different pieces
    label: str = ""
    fill: str = PAPER
    colour: str = INK


@dataclass
class Board(Picture):
    cells: Mapping[Square, Cell]
    route: Sequence[Square] = ()

    def _span(self) -> tuple[range, range]:
        rows, columns = zip(*self.cells, strict=True)
        return range(min(rows), max(rows) + 2), range(min(columns), max(columns) + 2)

    def _wall(self, first: Square, second: Square) -> bool:
        pieces = [self.cells[square].piece if square in self.cells else None for square in (first, second)]
        return pieces[0] != pieces[1]

    def _walls_from(self, row: int, column: int) -> tuple[bool, bool]:
        """Whether walls run down, and to the right, from the top left corner of a square."""
        return self._wall((row, column - 1), (row, column)), self._wall((row - 1, column), (row, column))

    def text(self, columns: int) -> str:
        width = max(1, *(len(printable(cell.label)) for cell in self.cells.values()))
        width += 2 * ((width + 3) * len(self._span()[1]) <= columns)
        lines = []
        for row in self._span()[0]:
            rule = inside = ""
            for column in self._span()[1]:
                down, right = self._walls_from(row, column)
                up, left = self._walls_from(row - 1, column)[0], self._walls_from(row, column - 1)[1]
                rule += CORNERS[up | down << 1 | left << 2 | right << 3] + " ─"[right] * width
                inside += " │"[down] + printable(self.cells.get((row, column), Cell(0)).label).center(width)
            lines += [rule.rstrip(), inside.rstrip()]
        if len({cell.piece for cell in self.cells.values()}) == 1 and len(lines) > 4:
            lines = [lines[0], *lines[1:-2:2], *lines[-2:]]  # no room is needed for walls inside
        return "\n".join(lines[:-1])

    def scene(self) -> Scene:
        scene = Scene()
        for (row, column), cell in self.cells.items():
            centre = (column + 0.5) * SIDE, (row + 0.5) * SIDE
            scene.backdrop.append(
                Shape("box", centre, SIDE, SIDE, cell.fill, GRID, 0.4, tag("cell", row=row, column=column))
            )
            if self.route:
                scene.shapes.append(Shape("ellipse", centre, 4, 4, ACCENT, ACCENT))
            elif cell.label:
                scene.texts.append(Text(centre, cell.label, min(12, 40 / len(cell.label)), colour=cell.colour))
        for row, column in product(*self._span()):
            down, right = self._walls_from(row, column)
            ends = [(column, row + 1)] * down + [(column + 1, row)] * right
            scene.curves += [Curve([(column * SIDE, row * SIDE), (x * SIDE, y * SIDE)], pen=1.5) for x, y in ends]
        if self.route:
            stops = [((column + 0.5) * SIDE, (row + 0.5) * SIDE) for row, column in self.route]
            scene.curves.append(Curve([*stops, stops[0]], stroke=ACCENT, pen=1.2))
        return scene


def tour_board(moves: Sequence[Sequence[int]]) -> Board:
    numbers = {(row, column): number for row, line in enumerate(moves) for column, number in enumerate(line)}
    cells = {square: Cell(0, str(number), SHADED if sum(square) % 2 else PAPER) for square, number in numbers.items()}
    return Board(cells, sorted(numbers, key=numbers.__getitem__))


def labelled_board(rows: Sequence[Sequence[str]], given: Container[Square]) -> Board:
    """A rectangle of labels, in which those that were given are shaded and those that were found are in colour."""
    return Board(
        {
            (row, column): Cell(0, label, *((SHADED, INK) if (row, column) in given else (PAPER, PLOT_COLOURS[0])))
            for row, line in enumerate(rows)
            for column, label in enumerate(line)
        }
    )


def square_board(rows: Sequence[Sequence[int]], given: Sequence[Sequence[int]]) -> Board:
    """A latin square, with 0 for a hole."""
    filled = {(row, column) for row, line in enumerate(given) for column, symbol in enumerate(line) if symbol}
    return labelled_board([[SYMBOLS[symbol] for symbol in line] for line in rows], filled)


def tiling_board(options: Sequence[Sequence[str]]) -> Board | None:
    """The options as pieces, if items are named as cells are: `3,4`, `r3c4`, or else two characters such as `3a`."""
    names = {name for option in options for name in option}
    squares = {name: (int(found[1]), int(found[2])) for name in names if (found := _CELL_NAME.fullmatch(name))}
    if not squares:
        squares = {name: (int(name[0], 36), int(name[1], 36)) for name in names if _SHORT_CELL_NAME.fullmatch(name)}
    uses = Counter(squares[name] for option in options for name in option if name in squares)
    if not uses or max(uses.values()) > 1:
        return None
    if any(max(places) - min(places) >= LONGEST_SIDE for places in zip(*uses, strict=True)):
        return None
    cells: dict[Square, Cell] = {}
    for piece, option in enumerate(options):
        covered = [squares[name] for name in option if name in squares]
        label = next((name for name in option if name not in squares and len(name) <= 3), "")
        near = {cells[square].fill for square in _around(covered) if square in cells}
        palette = PALE_COLOURS[piece % len(PALE_COLOURS) :] + PALE_COLOURS
        fill = next((colour for colour in palette if colour not in near), PAPER)
        cells |= dict.fromkeys(covered, Cell(piece, label, fill))
    return Board(cells)


def _around(squares: Sequence[Square]) -> list[Square]:
    return [(row + down, column + right) for row, column in squares for down, right in product((-1, 0, 1), repeat=2)]
