"""Reordering exactly as BDD14 and BDD15 do it, so that the profiles afterwards are theirs.

Each job moves rows, which are the variables that have nodes. That is every variable that a script has mentioned,
because its projection or its element is kept.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bddcalc.kernel.store import Rows


def swap_up(variable: int, rows: Rows) -> None:
    row = rows.variables().index(variable)
    rows.move(row, max(0, row - 1))


def restore(rows: Rows) -> None:
    variables = rows.variables()
    for position, row in enumerate(sorted(range(rows.count), key=variables.__getitem__)):
        rows.move(row, position)


def sift(variable: int | None, rows: Rows) -> None:
    """Sift one variable, or all from the top down."""
    for row, each in enumerate(rows.variables()):
        if variable in (None, each):
            _sift_row(rows, row)


def _sift_row(rows: Rows, row: int) -> None:
    """Go to the nearer end and then to the other. Of the best places, take the one nearest that other end."""
    start, last = rows.order().index(row), rows.count - 1
    positions = range(last, -1, -1) if last - start <= start else range(last + 1)
    best, least = start, rows.size()
    for position in positions:
        rows.move(row, position)
        if rows.size() <= least:
            best, least = position, rows.size()
    rows.move(row, best)
