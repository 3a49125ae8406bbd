"""The ways to put flat pieces on a board, as options of a cover problem."""

from collections.abc import Mapping, Sequence

from bddcalc.values.polling import polled

Cell = tuple[int, int]
GAPS = ". "


def cells_in(rows: Sequence[str]) -> list[Cell]:
    """Row by row, counted from 1."""
    return [(i, j) for i, row in enumerate(polled(rows, 16), 1) for j, mark in enumerate(row, 1) if mark not in GAPS]


def name_cell(cell: Cell) -> str:
    return f"{cell[0]},{cell[1]}"


def orientations(cells: Sequence[Cell]) -> list[tuple[Cell, ...]]:
    """The distinct results of quarter turns and of turning over, each as offsets from its first cell."""
    found: dict[tuple[Cell, ...], None] = {}
    for side in (1, -1):
        turned = [(i, side * j) for i, j in cells]
        for _ in range(4):
            top, left = min(turned)
            found[tuple(sorted((i - top, j - left) for i, j in polled(turned)))] = None
            turned = [(j, -i) for i, j in turned]
    return list(found)


def options_for(pieces: Mapping[str, Sequence[Cell]], board: Sequence[Cell]) -> list[list[str]]:
    """The name of a piece, then those of its cells."""
    names = {cell: name_cell(cell) for cell in polled(board)}
    options = []
    for piece, cells in pieces.items():
        for shape in orientations(cells):
            for top, left in polled(board, 1 + 1024 // len(shape)):
                if all((top + i, left + j) in names for i, j in shape):
                    options.append([piece, *(names[top + i, left + j] for i, j in shape)])
    return options
