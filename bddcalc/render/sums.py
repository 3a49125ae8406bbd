"""Sums of terms with coefficients, as in linear forms and polynomials."""

from collections.abc import Iterable

from bddcalc.render.numbers import number_text
from bddcalc.values.value import Number


def sum_text(terms: Iterable[tuple[Number, str]]) -> str:
    """Such as `3*a - b + 2`, from (coefficient, factor) pairs. A constant's factor is the empty string."""
    pieces: list[str] = []
    for coefficient, factor in terms:
        if coefficient == 0:
            continue
        size = number_text(coefficient).removeprefix("-")
        signs = (" + ", " - ") if pieces else ("", "-")
        pieces += [signs[coefficient < 0], size if not factor else factor if size == "1" else f"{size}*{factor}"]
    return "".join(pieces) or "0"
