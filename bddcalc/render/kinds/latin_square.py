"""A completed latin square, in the dot format."""

from typing import Any

from bddcalc.render.variables import names_of
from bddcalc.solvers.latin.problem import LatinSquare, encode_row


def show(square: LatinSquare) -> str:
    return "\n".join(map(encode_row, square.rows))


def inline(square: LatinSquare) -> str:
    return f"<{' '.join(map(encode_row, square.rows))}>"


def as_json(square: LatinSquare) -> dict[str, Any]:
    return {"rows": square.rows, "members": names_of(square.workspace, square.members)}
