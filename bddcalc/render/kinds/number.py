"""Numbers: bare digits, and fractions in lowest terms."""

from fractions import Fraction
from typing import Any

from bddcalc.render.numbers import number_text

inline = show = number_text


def as_json(number: int | Fraction | float) -> dict[str, Any]:
    return {"value": number}
