"""The symmetric tours of a board: how many there are, and one of them."""

from typing import Any

from bddcalc.render.kinds import tour
from bddcalc.render.numbers import counted
from bddcalc.solvers.tours import SymmetricTours


def inline(value: SymmetricTours) -> str:
    return f"symmetric_tours({value.rows}, {value.columns})"


def show(value: SymmetricTours) -> str:
    tours, pseudo, example = value.census
    counts = f"{counted(tours, 'symmetric tour')} and {counted(pseudo, 'pseudo-tour')}"
    summary = f"{counts} of the {value.rows} by {value.columns} board"
    return summary if example is None else f"{summary}, such as\n{tour.show(example)}"


def as_json(value: SymmetricTours) -> dict[str, Any]:
    tours, pseudo, example = value.census
    board = None if example is None else example.board
    return {"rows": value.rows, "columns": value.columns, "tours": tours, "pseudo": pseudo, "example": board}
