"""How many solutions give a quantity each of its values (ex. 230)."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import Any

from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.quantities.polynomial import Polynomial, check_size
from bddcalc.values.quantities.quantity import digits_above
from bddcalc.values.queries import weighing
from bddcalc.values.queries.linearizing import linearize
from bddcalc.values.solvable import DiagramValue, question
from bddcalc.values.value import Number


def gf(value: DiagramValue, weight: Quantity) -> Polynomial:
    """The coefficient of z**k counts the solutions of weight k. The weight's variables widen the scope."""
    counts: dict[Any, int] = dict(_counts(value.widened(weight.scope), weight))
    for exponent in polled(counts):
        if exponent < 0 or exponent.denominator > 1:
            hint = "add a constant to it" if exponent < 0 else "multiply it by a constant"
            raise CalcError(f"the weight must be whole and not negative, but in some solution it is {exponent}", hint)
    length = max(counts, default=-1) + 1
    check_size(length * weighing.LIMB_BITS)
    return Polynomial(counts.get(exponent, 0) for exponent in polled(range(length)))


def _counts(value: DiagramValue, weight: Quantity) -> Iterator[tuple[Number, int]]:
    if value.is_empty():
        return iter(())
    if weight.is_linear:
        return (_by_weighing if value.is_described else _of_linear)(value, weight)
    twin = linearize(value, weight)
    return _by_digits(value, weight) if twin is None else _by_weighing(twin.function, twin.objective)


@question
def _of_linear(family: DiagramValue, weight: Quantity) -> Iterator[tuple[Number, int]]:
    """A search for subgraphs keeps such counts itself. Whatever solves a deferred function can weigh it."""
    return _by_weighing(family, weight)


def _by_weighing(value: DiagramValue, weight: Quantity) -> Iterator[tuple[Number, int]]:
    """As in `weighing`, the counts are the digits of one number."""
    whole: Any = weight.scaled(weight.denominator())
    unit = gcd(*whole.weights.values()) or 1
    steps = {variable: whole.weights.get(variable, 0) // unit for variable in polled(value.scope)}
    bits = weighing.digit_bits(value.solution_count())
    check_size(bits * sum(map(abs, steps.values())))
    pairs = {
        each: (1, 1 << bits * step) if step > 0 else (1 << bits * -step, 1) for each, step in polled(steps.items())
    }
    number = int(weighing.weighted_sum(value, pairs))
    least, stride = weight.bounds()[0], Fraction(unit, weight.denominator())
    for place, count in enumerate(polled(weighing.digits(number, bits, number.bit_length() // bits + 1))):
        if count:
            yield plain_number(least + place * stride), count


def _by_digits(value: Any, weight: Quantity) -> Iterator[tuple[Number, int]]:
    """Split the solutions by each binary digit of the weight in turn."""
    least, scale = weight.bounds()[0], weight.denominator()
    digits = digits_above(weight, least, scale)
    pending = [(value, len(digits), 0)]
    while pending:
        region, place, reached = pending.pop()
        if not place:
            yield plain_number(least + Fraction(reached, scale)), region.solution_count()
            continue
        digit = digits[place - 1]
        halves = (region & digit, reached + (1 << (place - 1))), (region & ~digit, reached)
        pending += [(half, place - 1, total) for half, total in halves if not half.is_empty()]
