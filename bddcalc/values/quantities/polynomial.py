"""Polynomials in one unknown, with exact coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import CalcError
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.value import Number, Value, a_kind

MOST_BITS = 1 << 32


class Polynomial(Value):
    """`coefficients` starts with the constant term, and does not end with 0."""

    __slots__ = ("coefficients",)
    kind = "polynomial"

    def __init__(self, coefficients: Iterable[Number]) -> None:
        listed = list(coefficients)
        for coefficient in listed:
            if not isinstance(coefficient, (int, Fraction)):
                raise CalcError(f"a coefficient is a number, but this is {a_kind(coefficient)}")
        while listed and not listed[-1]:
            listed.pop()
        self.coefficients = tuple(map(plain_number, listed))

    def fields(self) -> tuple[str, ...]:
        return "coefficients", "degree", "derivative"

    def _read_field(self, name: str) -> Any:
        return list(self.coefficients) if name == "coefficients" else getattr(self, name)

    @property
    def degree(self) -> int:
        """The greatest exponent; -1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @property
    def derivative(self) -> Polynomial:
        return Polynomial(exponent * coefficient for exponent, coefficient in enumerate(self.coefficients) if exponent)

    def as_list(self) -> list[Any]:
        return list(self.coefficients)

    def item(self, indices: tuple[Any, ...]) -> Any:
        exponents = indices[0] if len(indices) == 1 else None
        if isinstance(exponents, (list, range)):
            return [self[exponent] for exponent in exponents]
        return self[exponents]

    def __getitem__(self, exponent: object) -> Number:
        if not isinstance(exponent, int):
            raise CalcError("a polynomial is indexed by one whole number: p[k] is the coefficient of z**k")
        return self.coefficients[exponent] if 0 <= exponent <= self.degree else 0

    def __iter__(self) -> Any:
        return iter(self.coefficients)

    def call(self, arguments: tuple[Any, ...]) -> Any:
        if len(arguments) != 1 or not isinstance(arguments[0], (int, Fraction)):
            raise CalcError("a polynomial is evaluated at one number, as in p(1/2)")
        return self(arguments[0])

    def __call__(self, point: Number) -> Number:
        """Horner's rule, with the denominator kept apart so that no step reduces a fraction."""
        numerator, denominator = point.as_integer_ratio()
        check_size(self.degree * max(numerator.bit_length(), denominator.bit_length()))
        value: Number = 0
        scale = 1
        for coefficient in reversed(self.coefficients):
            scale *= denominator
            value = value * numerator + coefficient * scale
            limits.spend(64 + value.numerator.bit_length() // 16)
        return plain_number(Fraction(value, scale))

    def __eq__(self, other: object) -> bool:
        operand = _operand(other)
        return NotImplemented if operand is None else self.coefficients == operand.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients if self.degree > 0 else self[0])

    def __add__(self, other: object) -> Polynomial:
        if (operand := _operand(other)) is None:
            return NotImplemented
        return Polynomial(map(sum, zip_longest(self.coefficients, operand.coefficients, fillvalue=0)))

    def __mul__(self, other: object) -> Polynomial:
        if (operand := _operand(other)) is None:
            return NotImplemented
        product: list[Number] = [0] * (self.degree + operand.degree + 1)
        for shift, factor in enumerate(self.coefficients):
            for exponent, coefficient in enumerate(operand.coefficients if factor else (), shift):
                product[exponent] += factor * coefficient
                limits.spend(64 + product[exponent].numerator.bit_length() // 8)
        return Polynomial(product)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: object) -> Polynomial:
        operand = _operand(other)
        return NotImplemented if operand is None else self + -operand

    def __rsub__(self, other: object) -> Polynomial:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Polynomial:
        if not isinstance(other, (int, Fraction)):
            return NotImplemented
        if other == 0:
            raise CalcError("division by zero")
        return self * (1 / Fraction(other))

    def __pow__(self, exponent: object) -> Polynomial:
        if not isinstance(exponent, int) or exponent < 0:
            raise CalcError("the exponent of a polynomial must be a whole number, 0 or more")
        growth = sum(abs(each.numerator) * each.denominator for each in self.coefficients).bit_length()
        check_size((exponent * self.degree + 1) * exponent * growth)
        result = Polynomial([1])
        for digit in f"{exponent:b}":
            result = result * result * (self if digit == "1" else 1)
        return result


def _operand(value: object) -> Polynomial | None:
    if isinstance(value, (int, Fraction)):
        return Polynomial([value])
    return value if isinstance(value, Polynomial) else None


def check_size(bits: int) -> None:
    if bits > MOST_BITS:
        raise TooLarge(f"this needs more than {MOST_BITS:,} bits, which is the limit for a polynomial")


def binomial_power(exponent: int) -> Polynomial:
    """(1 + z) ** exponent."""
    check_size(exponent * exponent * 2 // 3)
    coefficients = [1]
    for chosen in range(exponent):
        limits.spend(64 + exponent // 16)
        coefficients.append(coefficients[-1] * (exponent - chosen) // (chosen + 1))
    return Polynomial(coefficients)
