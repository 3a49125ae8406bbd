"""Partial latin squares, in the dot format."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.solvers.latin.problem import PartialSquare, encode_row


def show(square: PartialSquare) -> str:
    summary = f"partial latin square of order {square.order} with {counted(square.holes, 'hole')}"
    return "\n".join([*map(encode_row, square.rows), summary])


def inline(square: PartialSquare) -> str:
    return "latin([" + ", ".join(f'"{encode_row(row)}"' for row in square.rows) + "])"


def as_json(square: PartialSquare) -> dict[str, Any]:
    return {"rows": square.rows}
