"""A Karnaugh map in box-drawing characters, with a kind of stroke for each term."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import product

from bddcalc.render.pictures.karnaugh.rings import Map, Run
from bddcalc.render.pictures.scene import printable

STROKES = ("─│╭╮╰╯", "━┃┏┓┗┛", "═║╔╗╚╝", "╌┆┌┐└┘", "╍┇┏┓┗┛", "-|++++")  # across, down, and the four corners

Slot = tuple[int, int]  # a row or column of cells, and 0 for the cell itself or a lane before or after it


def map_text(chart: Map) -> str:
    """The map is repeated if there are more terms than strokes."""
    starts = range(0, max(1, len(chart.terms)), len(STROKES))
    parts = ("\n".join(_lines(replace(chart, terms=chart.terms[start : start + len(STROKES)]))) for start in starts)
    return f"{printable(chart.title)}\n" + "\n\n".join(parts)


def _ends(run: Run, lane: int) -> tuple[Slot, Slot]:
    return (
        (run.first - 1, 1) if run.open_before else (run.first, -1 - lane),
        (run.last + 1, -1) if run.open_after else (run.last, 1 + lane),
    )


def _slots(count: int, ends: Collection[Slot]) -> list[Slot]:
    return sorted({*ends, *((place, 0) for place in range(count))})


def _lines(chart: Map) -> list[str]:
    down, across = chart.codes()
    rings = [(ring, _ends(ring.rows, ring.lane), _ends(ring.columns, ring.lane)) for ring in chart.rings()]
    ys = _slots(len(down), [end for _, ends, _ in rings for end in ends])
    xs = _slots(len(across), [end for _, _, ends in rings for end in ends])
    width = max(3, chart.column_bits + 1)
    canvas = {(y, x): " " * (1 if x[1] else width) for y, x in product(ys, xs)}
    for row, minterms in enumerate(chart.grid):
        for column, minterm in enumerate(minterms):
            cell = chart.cells[minterm]
            canvas[(row, 0), (column, 0)] = (f"[{cell}]" if minterm in chart.marked else cell).center(width)
    for ring, (top, bottom), (left, right) in rings:
        level, upright, *corners = list(STROKES[ring.term])
        edges = [y for y, is_open in zip((top, bottom), ring.rows[2:], strict=True) if not is_open]
        sides = [x for x, is_open in zip((left, right), ring.columns[2:], strict=True) if not is_open]
        for y, x in product(edges, _between(xs, left, right)):
            canvas[y, x] = level * len(canvas[y, x])
        for y, x in product(_between(ys, top, bottom), sides):
            canvas[y, x] = corners[2 * (y == bottom) + (x == right)] if y in edges else upright
    names = list(map(printable, chart.names))
    corner = f"{' '.join(names[: chart.row_bits])} \\ {' '.join(names[chart.row_bits :])}".strip()
    heading = "".join(" " if lane else across[column].center(width) for column, lane in xs)
    lines = [f"{corner} │{heading}", "─" * (len(corner) + 1) + "┼" + "─" * len(heading)]
    lines += [f"{'' if y[1] else down[y[0]]:^{len(corner)}} │{''.join(canvas[y, x] for x in xs)}" for y in ys]
    lines += [f"{strokes[0] * 3} {printable(term.text)}" for strokes, term in zip(STROKES, chart.terms, strict=False)]
    return [line.rstrip() for line in lines]


def _between(slots: Sequence[Slot], first: Slot, last: Slot) -> list[Slot]:
    return [slot for slot in slots if first <= slot <= last]
