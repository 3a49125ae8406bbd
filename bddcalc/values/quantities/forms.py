"""Quantities: numbers that depend on variables. Their arithmetic is in `quantity`.

A quantity is a constant, plus multiples of variables, plus multiples of other functions. Sums and scalings keep that
form at no cost. Other operations go through binary digits, which are functions with the multiples 1, 2, 4, ...
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import TYPE_CHECKING, Any, NoReturn

from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import CalcError
from bddcalc.values.function import QUANTITY_HINT, Function, derive
from bddcalc.values.polling import polled
from bddcalc.values.quantities.binary import Adder, on_functions
from bddcalc.values.quantities.sums import Compare, Residue, width_of_crowd
from bddcalc.values.value import Arithmetic, Number, Value, as_operand

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.values.workspace import Workspace


def plain_number(number: Number) -> Number:
    """An `int` if the number is whole."""
    return number.numerator if number.denominator == 1 else number


class Quantity(Value, Arithmetic):
    """No coefficient is 0. `weights` goes by variable number, and `terms` pairs coefficients with functions."""

    __slots__ = ("_adder", "offset", "scope", "terms", "weights", "workspace")
    kind = "quantity"

    def __init__(
        self,
        workspace: Workspace,
        offset: Number,
        weights: Mapping[int, Number],
        terms: Sequence[tuple[Number, Function]],
        scope: Scope,
    ) -> None:
        self.workspace = workspace
        self.offset = offset
        self.weights = weights
        self.terms = terms
        self.scope = scope
        self._adder: Adder | None = None

    @property
    def is_linear(self) -> bool:
        return not self.terms

    @property
    def constant(self) -> Number | None:
        """The value, if no variable or function is left in the form."""
        return None if self.weights or self.terms else self.offset

    def all_terms(self) -> list[tuple[Number, Function]]:
        variable = self.workspace.boolean
        return [(weight, variable(number)) for number, weight in polled(self.weights.items())] + list(self.terms)

    def bounds(self) -> tuple[Number, Number]:
        """Numbers that no value goes below or above."""
        coefficients = [*self.weights.values(), *(weight for weight, _ in self.terms)]
        least = self.offset + sum(weight for weight in polled(coefficients) if weight < 0)
        return least, self.offset + sum(weight for weight in polled(coefficients) if weight > 0)

    def denominator(self) -> int:
        """The least factor that makes every coefficient whole."""
        coefficients = [self.offset, *self.weights.values(), *(weight for weight, _ in self.terms)]
        return lcm(*{coefficient.denominator for coefficient in coefficients})

    def scaled(self, factor: Number, shift: Number = 0) -> Quantity:
        """factor * self + shift."""
        weights, terms = (self.weights, self.terms) if factor else ({}, ())
        if factor != 1:
            limits.spend(64 * len(weights))
            weights = {number: plain_number(factor * weight) for number, weight in weights.items()}
            terms = [(plain_number(factor * weight), function) for weight, function in terms]
        return Quantity(self.workspace, plain_number(factor * self.offset + shift), weights, terms, self.scope)

    def adder(self) -> Adder:
        """The source of the binary digits, when every coefficient is whole."""
        if self._adder is None:
            self._adder = Adder(on_functions(self.workspace), *self._gathered())
        return self._adder

    def _gathered(self: Any) -> tuple[int, list[tuple[int, Function]]]:
        """A whole form as a constant and multiples of functions."""
        if (width := width_of_crowd(self.weights)) is None:
            return self.offset, self.all_terms()
        least = sum(weight for weight in self.weights.values() if weight < 0)
        digits = [(1 << place, self.residue_bit(-least, 2 << place, place)) for place in range(width)]
        return self.offset + least, [*digits, *self.terms]

    def residue_bit(self: Any, offset: int, modulus: int, place: int) -> Function:
        """One bit of (offset + the whole multiples of variables) % modulus."""
        operation = Residue(list(self.weights.values()), offset, modulus, place)
        return derive(self.workspace, operation, [2 * variable for variable in self.weights], self.scope)

    def _compare(self, other: object, sign: int, equality: bool, negated: bool) -> Any:
        """Where sign * (self - other) is 0, or else is at least 0; or where it is not."""
        if (other := as_operand(other)) is None:
            return NotImplemented
        difference: Any = self.scaled(1, -other) if isinstance(other, (int, Fraction)) else self - other
        if not isinstance(difference, Quantity):
            return (difference == 0 if equality else sign * difference >= 0) != negated
        difference = difference.scaled(sign * difference.denominator())
        weights = [*difference.weights.values(), *[weight for weight, _ in difference.terms]]
        inputs = [2 * variable for variable in difference.weights] + [function for _, function in difference.terms]
        test = derive(self.workspace, Compare(weights, -difference.offset, equality), inputs, difference.scope)
        return ~test if negated else test

    def __eq__(self, other: object) -> Any:
        return self._compare(other, 1, equality=True, negated=False)

    def __ne__(self, other: object) -> Any:
        return self._compare(other, 1, equality=True, negated=True)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, 1, equality=False, negated=False)

    def __le__(self, other: object) -> Any:
        return self._compare(other, -1, equality=False, negated=False)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, 1, equality=False, negated=True)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, -1, equality=False, negated=True)

    def _refuse_logic(self, *others: object) -> NoReturn:
        raise CalcError("a quantity is a number, not a function", QUANTITY_HINT)

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = __bool__ = _refuse_logic


def from_digits(workspace: Workspace, offset: int, digits: Iterable[Function], scope: Scope) -> Quantity:
    """The offset plus the number with these bits, least significant first."""
    terms = []
    for place, digit in enumerate(digits):
        if (truth := digit.evident) is None:
            terms.append((1 << place, digit.with_scope(scope)))
        else:
            offset += truth << place
    return Quantity(workspace, offset, {}, terms, scope)
