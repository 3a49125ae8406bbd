"""The two kinds of range variable, and the lists of values that they may have."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import Scope
from bddcalc.values.arrays import range_length
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable, combine
from bddcalc.values.names import did_you_mean, spell_label, spell_string
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity, from_digits, plain_number
from bddcalc.values.quantities.quantity import linear
from bddcalc.values.sets import Element
from bddcalc.values.textbook.truth_tables import from_bits
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

Values: TypeAlias = range | tuple[Any, ...]

MOST_LISTED = 1 << 16  # values that are not evenly spaced, or that must be gone through one by one
MOST_SPELLED = 12


def checked_values(given: object) -> Values:
    """The values of a declaration. Evenly spaced whole numbers become a `range`, so equal lists have one form."""
    if not isinstance(given, range | list):
        raise CalcError(f"`in` takes a range or a list of numbers or strings, but this is {a_kind(given)}")
    if not given:
        raise CalcError("a variable needs at least one value, but this range is empty")
    if isinstance(given, range):
        return given if given[1:] else range(given[0], given[0] + 1)
    for value in polled(given):
        if type(value) not in (int, Fraction, str):
            raise CalcError(f"the values of a variable are numbers or strings, but one is {a_kind(value)}")
    if len({isinstance(value, str) for value in given}) > 1:
        raise CalcError("the values of a variable are all numbers or all strings")
    seen = set()
    for value in polled(given):
        if value in seen:
            raise CalcError(f"{spell_value(value)} is listed twice")
        seen.add(value)
    if all(type(value) is int for value in given):
        step = given[1] - given[0] if given[1:] else 1
        if list(even := range(given[0], given[0] + step * len(given), step)) == given:
            return even
    if len(given) > MOST_LISTED:
        raise TooLarge(f"a variable takes a list of at most {MOST_LISTED:,} values, unless they are evenly spaced")
    return tuple(given)


def count_of(values: Values) -> int:
    return range_length(values) if isinstance(values, range) else len(values)


def width_of(values: Values) -> int:
    return max(1, (count_of(values) - 1).bit_length())


def spell_value(value: object) -> str:
    return spell_string(value) if isinstance(value, str) else str(value)


def spell_values(values: Values, most: int = MOST_SPELLED) -> str:
    if isinstance(values, range):
        return f"{values[0]}..{values[-1]}" + f" by {values.step}" * (values.step != 1)
    return f"[{', '.join([*map(spell_value, values[:most]), *'…' * (len(values) > most)])}]"


class Bit(Variable):
    """Users never get hold of one: `Workspace.variable` gives the range variable instead."""

    __slots__ = ()
    __invert__ = Function.__invert__


class RangeVariable(Element):
    """`number` is that of its first bit, and `code` is the place of its value, from 0."""

    is_key = True
    scope: Scope

    def __init__(self, workspace: Workspace, number: int, values: Values) -> None:
        self.workspace, self.number, self.values, self.count = workspace, number, values, count_of(values)
        self.numbers = range(number, number + width_of(values))
        self.bits = [Bit(workspace, each) for each in self.numbers]
        self.code = linear(workspace, {each: 1 << place for place, each in enumerate(reversed(self.numbers))})
        self.scope = self.code.scope

    @property
    def name(self) -> str:
        return spell_label(self.workspace.labels[self.number])

    @property
    def range_text(self) -> str:
        return spell_values(self.values)

    @property
    def has_unused_codes(self) -> bool:
        return self.count < 1 << len(self.numbers)

    @cached_property
    def is_used(self) -> Function:
        """Where the code stands for a value."""
        return self.code < self.count

    def listed(self) -> Sequence[Any]:
        """The values, for whoever goes through them all."""
        if self.count > MOST_LISTED:
            raise TooLarge(f"this goes through every value of {self.name}, and the limit is {MOST_LISTED:,} values")
        return self.values

    def code_of(self, value: object) -> int | None:
        if isinstance(self.values, range):
            return self.values.index(value) if isinstance(value, int) and int(value) in self.values else None
        return self._codes.get(value)

    @cached_property
    def _codes(self) -> dict[object, int]:
        return {value: code for code, value in enumerate(self.values)}

    def require_code(self, value: Any) -> int:
        if (code := self.code_of(value)) is None:
            are_strings = isinstance(value, str) and isinstance(self.values[0], str)
            hint = did_you_mean(value, list(map(str, self.values))) if are_strings else None
            raise CalcError(
                f"{spell_value(value)} is not a value of {self.name}",
                hint or f"its values are {self.range_text}",
            )
        return code

    def ones(self, code: int) -> list[int]:
        """The bits that are true in a code."""
        return [each for place, each in enumerate(reversed(self.numbers)) if code >> place & 1]

    def code_at(self, ones: Scope) -> int:
        return sum((each in ones) << place for place, each in enumerate(reversed(self.numbers)))

    def value_at(self, ones: Scope) -> Any:
        return self.values[self.code_at(ones)]

    def tabulated(self, verdicts: Sequence[object]) -> Function:
        """The function that has a verdict for each code."""
        table = "".join(["01"[bool(verdict)] for verdict in verdicts]).ljust(1 << len(self.bits), "0")
        return from_bits(self.workspace, table, self.bits)

    def __hash__(self) -> int:
        return hash(("range variable", self.number))


class NumericVariable(RangeVariable, Quantity):
    """A linear quantity if its values are evenly spaced."""

    def __init__(self, workspace: Workspace, number: int, values: Values) -> None:
        RangeVariable.__init__(self, workspace, number, values)
        form = self.code.scaled(values.step, values.start) if isinstance(values, range) else self._looked_up()
        Quantity.__init__(self, workspace, form.offset, form.weights, form.terms, self.scope)

    def _looked_up(self) -> Quantity:
        least, scale = min(self.values), lcm(*(value.denominator for value in self.values))
        wholes = [int((value - least) * scale) for value in self.values]
        places = polled(range(max(wholes).bit_length()), 1)
        digits = [self.tabulated([whole >> place & 1 for whole in wholes]) for place in places]
        return from_digits(self.workspace, 0, digits, self.scope).scaled(plain_number(Fraction(1, scale)), least)


class StringVariable(RangeVariable, Value):
    kind = "string variable"
    __hash__ = RangeVariable.__hash__

    def __eq__(self, other: object) -> Any:
        if isinstance(other, str):
            return self.code == self.require_code(other)
        if not isinstance(other, StringVariable):
            return NotImplemented
        if self.values == other.values:
            return self.code == other.code
        cases = [(self == value) & (other == value) for value in polled(self.values) if value in other._codes]
        return combine(self.workspace, rules.OR, cases).with_scope(self.scope | other.scope)

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    def _refuse_logic(self, *others: object) -> NoReturn:
        example = f"{self.name} == {spell_value(self.values[0])}"
        raise CalcError(f"{self.name} is a string variable, not a function", f"compare it, as in ({example})")

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = __bool__ = _refuse_logic
