"""Exact arithmetic on quantities, functions and numbers, in any mixture."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import lcm
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import NO_VARIABLES, Function, Literal, as_function
from bddcalc.values.polling import polled
from bddcalc.values.quantities.binary import on_functions
from bddcalc.values.quantities.forms import Quantity, from_digits, plain_number
from bddcalc.values.value import Number, a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

LONG_FORM = 64  # terms, from which copying a form to add one more is worth avoiding
GREATEST_MODULUS = 1 << 20
MOST_POWER_BITS = 1 << 16


class _Extended(Quantity):
    """A long form plus a little more. The form is made when it is needed, so that `s += x[i]` takes constant time."""

    __slots__ = ("parts",)

    def __init__(self, long: Quantity, short: Quantity) -> None:
        self.workspace, self.scope, self._adder = long.workspace, long.scope.union(short.scope), None
        self.parts: tuple[Quantity, ...] = long, short

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in ("offset", "weights", "terms"):
                addends, rest = [], self
                while isinstance(rest, _Extended) and rest.parts:
                    rest, short = rest.parts
                    addends.append(short)
                whole = _add_all(self.workspace, [rest, *reversed(addends)])
                self.offset, self.weights, self.terms, self.parts = whole.offset, whole.weights, whole.terms, ()
            return object.__getattribute__(self, name)


def linear(workspace: Workspace, weights: Mapping[int, Number], offset: Number = 0) -> Quantity:
    """The offset plus the sum of weights[variable] * variable."""
    kept = {number: plain_number(weight) for number, weight in weights.items() if weight}
    return Quantity(workspace, plain_number(offset), kept, (), Scope(weights))


def as_quantity(workspace: Workspace, value: object) -> Quantity:
    """A quantity from anything that serves as one: numbers and functions do."""
    return value if isinstance(value, Quantity) else _add_all(workspace, [value])


def total(workspace: Workspace, items: Iterable[object]) -> Quantity | Number:
    """The sum of numbers, functions and quantities. It is a number if none of them is about any variable."""
    items = list(items)
    first = items[0] if items else None
    if isinstance(first, _Extended) or (isinstance(first, Quantity) and len(first.weights) > LONG_FORM):
        return _Extended(first, _add_all(workspace, items[1:]))
    return _simplest(_add_all(workspace, items))


def _simplest(quantity: Quantity) -> Quantity | Number:
    return quantity if quantity.scope else quantity.offset


def _add_all(workspace: Workspace, items: Sequence[Any]) -> Quantity:
    offset: Number = 0
    weights: dict[int, Number] = {}
    terms: dict[int, tuple[Number, Function]] = {}  # by the identity of the function
    scopes = []
    for item in polled(items):
        if isinstance(item, Literal):
            weights[item.number] = weights.get(item.number, 0) + (1 if item.positive else -1)
            offset += not item.positive
        elif isinstance(item, Quantity):
            offset += item.offset
            scopes.append(item.scope)
            for number, weight in item.weights.items():
                weights[number] = weights.get(number, 0) + weight
            for weight, function in item.terms:
                terms[id(function)] = weight + terms.get(id(function), (0,))[0], function
        elif isinstance(item, Function):
            scopes.append(item.scope)
            if item.evident is None:
                terms[id(item)] = 1 + terms.get(id(item), (0,))[0], item
            offset += item.evident is True
        elif isinstance(item, (int, Fraction)):
            offset += item
        else:
            raise CalcError(f"expected a number, a function or a quantity, but this is {a_kind(item)}")
    scope = union_of([Scope(weights) if weights else NO_VARIABLES, *scopes])
    weights = {number: plain_number(weight) for number, weight in weights.items() if weight}
    kept = [(plain_number(weight), function) for weight, function in terms.values() if weight]
    return Quantity(workspace, plain_number(offset), weights, kept, scope)


def add(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    return total(workspace, [left, right])


def subtract(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    return total(workspace, [left, as_quantity(workspace, right).scaled(-1)])


def multiply(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    if isinstance(left, (int, Fraction)):
        left, right = right, left
    if isinstance(right, (int, Fraction)):
        if isinstance(left, Literal) and left.positive and right:
            return Quantity(workspace, 0, {left.number: plain_number(right)}, (), left.scope)
        return _simplest(as_quantity(workspace, left).scaled(right))
    return _simplest(_product(as_quantity(workspace, left), as_quantity(workspace, right)))


def _product(left: Quantity, right: Quantity) -> Quantity:
    workspace, scope = left.workspace, left.scope | right.scope
    if left.constant is None and right.constant is None:
        left, right = _shortest(left), _shortest(right)
    parts = [left.scaled(right.offset), right.scaled(left.offset, -left.offset * right.offset)]
    rows = left.all_terms()
    columns = right.all_terms() if rows else []
    conjunctions: dict[frozenset[int], Function] = {}  # so that those of f & g and g & f make one term
    for (factor, g), (weight, f) in polled(product(columns, rows), every=64):
        if (pair := frozenset((id(f), id(g)))) not in conjunctions:
            conjunctions[pair] = f if f is g else f & g
        parts.append(as_quantity(workspace, conjunctions[pair]).scaled(weight * factor))
    return _about(_add_all(workspace, parts), scope)


def _about(quantity: Quantity, scope: Scope) -> Quantity:
    return Quantity(quantity.workspace, quantity.offset, quantity.weights, quantity.terms, scope)


def _shortest(quantity: Quantity) -> Quantity:
    """The same in binary digits, if they are far fewer than the terms."""
    scale = quantity.denominator()
    least, greatest = quantity.bounds()
    if len(quantity.weights) + len(quantity.terms) <= 2 * int((greatest - least) * scale).bit_length():
        return quantity
    digits = from_digits(quantity.workspace, 0, digits_above(quantity, least, scale), quantity.scope)
    return digits.scaled(Fraction(1, scale), least)


def digits_above(quantity: Quantity, least: Number, scale: int) -> list[Function]:
    """The bits of (quantity - least) * scale, which has whole coefficients. They hold where it is not negative."""
    if scale != 1 or least != 0:
        quantity = quantity.scaled(scale, -least * scale)
    return quantity.adder().bits()


def divide(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    divisor = as_quantity(workspace, right)
    if divisor.constant is None:
        raise CalcError("`/` needs a constant divisor", "`//` and `%` can divide by a quantity")
    if divisor.constant == 0:
        raise CalcError("division by zero")
    dividend = as_quantity(workspace, left)
    return _simplest(_about(dividend.scaled(1 / Fraction(divisor.offset)), dividend.scope | divisor.scope))


def quotient(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    return _simplest(_floor_divide(as_quantity(workspace, left), as_quantity(workspace, right))[0])


def remainder(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    dividend: Any = as_quantity(workspace, left)
    if isinstance(right, int) and right > 0 and _suits_residues(dividend, right):
        places = range((right - 1).bit_length())
        digits = [dividend.residue_bit(dividend.offset, right, place) for place in places]
        return _simplest(from_digits(workspace, 0, digits, dividend.scope))
    return _simplest(_floor_divide(dividend, as_quantity(workspace, right))[1])


def _suits_residues(quantity: Quantity, modulus: int) -> bool:
    """Whether a node for each residue on each level is affordable, and not many more than there can be."""
    if not quantity.is_linear or quantity.denominator() != 1:
        return False
    least, greatest = quantity.bounds()
    return modulus <= min(GREATEST_MODULUS, 2 * (greatest - least), 1 << min(len(quantity.weights), 62))


def _floor_divide(dividend: Quantity, divisor: Quantity) -> tuple[Quantity, Quantity]:
    """The quotient, rounded down, and the remainder, which has the sign of the divisor."""
    workspace, scope = dividend.workspace, dividend.scope | divisor.scope
    if not as_function(workspace, divisor == 0).is_empty():
        if divisor.constant == 0:
            raise CalcError("division by zero")
        raise CalcError("division by a quantity that can be zero", "keep it from zero, as in `max(q, 1)`")
    scale = lcm(dividend.denominator(), divisor.denominator())
    flipped = as_function(workspace, divisor < 0)
    top = _either(flipped, dividend.scaled(-scale), dividend.scaled(scale))
    bottom = _either(flipped, divisor.scaled(-scale), divisor.scaled(scale))
    # For n < 0 < d, n // d is -1 - (-1 - n) // d, and n % d is d - 1 - (-1 - n) % d.
    negative = as_function(workspace, top < 0)
    top = _either(negative, top.scaled(-1, -1), top)
    digits = on_functions(workspace).divide(top.adder().bits(), bottom.adder().bits())
    whole, rest = (from_digits(workspace, 0, part, scope) for part in digits)
    whole = _either(negative, whole.scaled(-1, -1), whole)
    rest = _either(negative, _add_all(workspace, [bottom, rest.scaled(-1, -1)]), rest)
    rest = _either(flipped, rest.scaled(-1), rest).scaled(Fraction(1, scale))
    return _about(whole, scope), _about(rest, scope)


def power(workspace: Workspace, left: object, right: object) -> Quantity | Number:
    base, exponent = as_quantity(workspace, left), _whole(as_quantity(workspace, right), "an exponent")
    scope = base.scope | exponent.scope
    shift = 0
    if not as_function(workspace, exponent < 0).is_empty():
        if not base.constant:
            raise CalcError("only a number other than zero can have a negative exponent")
        shift = int(exponent.bounds()[0])
    growth = max(-base.bounds()[0], base.bounds()[1], 1) * base.denominator()
    if (int(growth) - 1).bit_length() * max(-shift, exponent.bounds()[1] - shift) > MOST_POWER_BITS:
        raise TooLarge(f"this power of a quantity needs more than {MOST_POWER_BITS:,} bits, which is the limit")
    result = as_quantity(workspace, Fraction(base.offset) ** shift)
    for place, digit in enumerate(digits_above(exponent, shift, 1)):
        base = _product(base, base) if place else base
        if digit.evident is not False:
            result = _either(digit.with_scope(scope), _product(result, base), result)
    return _simplest(_about(result, scope))


def _whole(quantity: Quantity, role: str) -> Quantity:
    """The same with whole coefficients, if every value is whole."""
    if quantity.denominator() == 1:
        return quantity
    whole, rest = _floor_divide(quantity, as_quantity(quantity.workspace, 1))
    if not as_function(quantity.workspace, rest != 0).is_empty():
        raise CalcError(f"{role} must be a whole number, but this can be a fraction")
    return whole


def choose(condition: Function, yes: object, no: object) -> Quantity | Number:
    """`yes` where the condition is true, and `no` elsewhere."""
    first, second = as_quantity(condition.workspace, yes), as_quantity(condition.workspace, no)
    return _simplest(_about(_either(condition, first, second), condition.scope | first.scope | second.scope))


def _either(condition: Function, yes: Quantity, no: Quantity, least: Number | None = None) -> Quantity:
    """`least` is a lower bound on the result, if one is known that is better than the branches' own."""
    workspace = condition.workspace
    if condition.evident is not None:
        return yes if condition.evident else no
    scope = condition.scope | yes.scope | no.scope
    difference = _add_all(workspace, [yes, no.scaled(-1)])
    if difference.constant is not None:
        return _about(_add_all(workspace, [no, as_quantity(workspace, condition).scaled(difference.offset)]), scope)
    scale = lcm(yes.denominator(), no.denominator())
    least = min(yes.bounds()[0], no.bounds()[0]) if least is None else least
    choices = digits_above(yes, least, scale), digits_above(no, least, scale)
    digits = on_functions(workspace).select(condition, *choices)
    return from_digits(workspace, 0, digits, scope).scaled(Fraction(1, scale), least)


def extreme(workspace: Workspace, items: Iterable[object], greatest: bool) -> Quantity | Number:
    """The greatest or the least of one or more, case by case."""
    best, *others = [as_quantity(workspace, item) for item in items]
    scope = union_of([best.scope, *(other.scope for other in others)])
    for other in others:
        least = max(best.bounds()[0], other.bounds()[0]) if greatest else None
        best = _either(as_function(workspace, best >= other if greatest else best <= other), best, other, least)
    return _simplest(_about(best, scope))


def magnitude(workspace: Workspace, value: object) -> Quantity | Number:
    signed = as_quantity(workspace, value)
    return _simplest(_either(as_function(workspace, signed >= 0), signed, signed.scaled(-1), least=0))


def word(workspace: Workspace, functions: Sequence[Function]) -> Quantity | Number:
    """The number with these binary digits, the most significant first."""
    places = enumerate(polled(reversed(functions), every=64))
    return _simplest(_add_all(workspace, [multiply(workspace, function, 1 << place) for place, function in places]))


def bit(quantity: Quantity, place: int) -> Function:
    """A binary digit, counted from 0 for the least significant. Negative values are in two's complement."""
    whole: Any = _whole(quantity, "a number with bits")
    if place < len(whole.weights).bit_length() and _suits_residues(whole, 2 << place):
        return whole.residue_bit(whole.offset, 2 << place, place)
    return whole.adder().bit(place).with_scope(quantity.scope)
