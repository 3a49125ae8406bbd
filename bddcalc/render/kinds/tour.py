"""A knight's tour: the board, with the number of the move that reaches each square."""

from typing import Any

from bddcalc.render import text
from bddcalc.solvers.tours import Tour


def inline(tour: Tour) -> str:
    return text.inline(tour.board)


def show(tour: Tour) -> str:
    width = len(str(len(tour.board) * len(tour.board[0])))
    return "\n".join(" ".join(f"{number:{width}}" for number in row) for row in tour.board)


def as_json(tour: Tour) -> dict[str, Any]:
    return {"board": tour.board}
