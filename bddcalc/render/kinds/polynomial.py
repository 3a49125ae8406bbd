"""Polynomials in z, constant first. One too long to read shows its two ends."""

from typing import Any

from bddcalc.render.numbers import approximation
from bddcalc.render.sums import sum_text
from bddcalc.values.quantities.polynomial import Polynomial

MOST_BITS = 20_000  # of all the coefficients together, with an allowance for each term
BITS_PER_TERM = 30
END_TERMS = 3
MOST_END_BITS = 200


def inline(polynomial: Polynomial) -> str:
    terms = [(value, power) for power, value in enumerate(polynomial.coefficients) if value]
    if sum(value.numerator.bit_length() + BITS_PER_TERM for value, _ in terms) <= MOST_BITS:
        return _sum(terms)
    ends = terms[:END_TERMS] + terms[END_TERMS:][-END_TERMS:]
    summary = f"polynomial of degree {terms[-1][1]}"
    if len(terms) <= len(ends) or any(value.numerator.bit_length() > MOST_END_BITS for value, _ in ends):
        return f"<{summary}, with coefficients up to about {approximation(max(value for value, _ in terms), 4)}>"
    return f"<{summary}: {_sum(ends[:END_TERMS])} + … + {_sum(ends[END_TERMS:])}>"


show = inline


def _sum(terms: list[tuple[Any, int]]) -> str:
    return sum_text((value, ("", "z")[power] if power < 2 else f"z**{power}") for value, power in terms)


def as_json(polynomial: Polynomial) -> dict[str, Any]:
    return {"coefficients": list(polynomial.coefficients)}
