"""Tables: ruled panels, side by side while they fit."""

from itertools import zip_longest
from typing import Any

from rich.cells import cell_len

from bddcalc.render.numbers import counted
from bddcalc.values.polling import polled
from bddcalc.values.textbook.table import Panel, Table

LINE_WIDTH = 80
GAP = " " * 4


def inline(table: Table) -> str:
    return f"<table of {counted(len(table.as_list()), 'row')}>"


def show(table: Table) -> str:
    bands: list[list[str]] = []
    for lines in map(_panel_lines, table.panels):
        used = max(map(cell_len, bands[-1])) if bands else LINE_WIDTH
        if used + len(GAP) + max(map(cell_len, lines)) > LINE_WIDTH:
            bands.append(lines)
        else:
            pairs = zip_longest(bands[-1], lines, fillvalue="")
            bands[-1] = [left + " " * (used - cell_len(left)) + GAP + right for left, right in pairs]
    return "\n\n".join("\n".join(line.rstrip() for line in band) for band in bands)


def _panel_lines(panel: Panel) -> list[str]:
    grid = [[str(cell) for cell in row] for row in polled([panel.header, *panel.rows])]
    widths = [max(map(cell_len, set(column))) for column in zip(*grid, strict=True)]
    lines = []
    for row in polled(grid):
        cells = list(map(_centred, row, widths))
        lines.append(" ".join(cells[: panel.key_columns]) + " │ " + "  ".join(cells[panel.key_columns :]))
    left = cell_len(" ".join(map(_centred, grid[0][: panel.key_columns], widths))) + 1
    lines.insert(1, "─" * left + "┼" + "─" * (cell_len(lines[0]) - left - 1))
    return [panel.title, *lines] if panel.title else lines


def _centred(text: str, width: int) -> str:
    room = width - cell_len(text)
    return " " * (room // 2) + text + " " * (room - room // 2)


def as_json(table: Table) -> dict[str, Any]:
    return {"panels": [{"title": panel.title, "header": panel.header, "rows": panel.rows} for panel in table.panels]}
