"""`+ - * / // % **` on numbers, lists and strings, and the way to the operators of every other value."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.language.diagnostics import Place, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.calls import call_builtin
from bddcalc.language.operators.lists import require_room
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import Problem
from bddcalc.values.value import Value, a_kind, kind_of

MOST_BITS = 1 << 24
NUMBERS = (int, Fraction, float)
QUICK = {"+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv, "%": operator.mod}

_LISTED = (VariableArray, VariableSet)  # which serve as lists beside one
_METHODS = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod", "**": "pow"}
_METHODS |= {"&": "and", "|": "or", "^": "xor"}
_PLAIN_SPELLINGS = {"−": "-", "∖": "-", "×": "*", "⊔": "*"}
_FAMILY_BUILTINS = {"⊓": "meet", "⊞": "delta", "↗": "nonsubsets", "↘": "nonsupersets"}
_EXTREMAL_BUILTINS = {"↑": "maximal", "↓": "minimal", "♯": "hitting"}
_HINTS = {
    frozenset({"string", "number"}): 'put a number into a string with f"r{i}", or read one with int("12")',
    frozenset({"list", "number"}): "join a list to a list: xs + [k]",
    frozenset({"dictionary"}): "`d | e` has the entries of both",
    frozenset({"list", "function"}): "`all(xs)`, `any(xs)` and `sum(xs)` combine a list; xs + [f] extends one",
    frozenset({"array", "function"}): "`all(x)`, `any(x)` and `sum(x)` combine an array; x[i] is one variable",
    frozenset({"array", "number"}): "`sum(x)` counts its true variables, and `word(x)` reads them as a number",
    frozenset({"family", "function"}): "`family(f)` and `function(F)` convert between the two",
    frozenset({"family", "set"}): "a family of one set has two pairs of braces: {{a, b}}",
}


def misfit(symbol: str, left: Any, right: Any) -> CalcError:
    hint = _HINTS.get(frozenset({kind_of(left), kind_of(right)}))
    if isinstance(left, Problem) or isinstance(right, Problem):
        hint = "`family(P)` holds the solutions of a problem"
    return CalcError(f"`{symbol}` does not apply to {a_kind(left)} and {a_kind(right)}", hint)


def _bits(number: int | Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _require_bits(count: int | float) -> None:
    if count > MOST_BITS:
        raise TooLarge(f"this number is too large: the limit is {MOST_BITS:,} bits")
    if count > 4096:
        limits.poll()


def _power(base: int | Fraction, exponent: int | Fraction) -> int | Fraction:
    from math import log2

    if exponent.denominator != 1:
        raise CalcError("an exponent must be a whole number, since all arithmetic is exact")
    if base in (0, 1, -1):
        exponent = (2 - exponent % 2) * ((exponent > 0) - (exponent < 0))
    else:
        _require_bits(abs(exponent.numerator))
        _require_bits(log2(max(abs(base.numerator), base.denominator)) * abs(exponent.numerator))
    return (Fraction(base) if exponent < 0 else base) ** exponent.numerator


def _on_numbers(symbol: str, left: Any, right: Any) -> Any:
    if isinstance(left, float) or isinstance(right, float):
        return approximate(_on_numbers(symbol, exact(left), exact(right)))
    _require_bits(_bits(left) + _bits(right) - 1 if symbol == "*" else min(MOST_BITS, _bits(left)))
    try:
        if symbol == "**":
            result = _power(left, right)
        else:
            result = Fraction(left, right) if symbol == "/" else QUICK[symbol](left, right)
    except ZeroDivisionError:
        raise CalcError("division by zero") from None
    _require_bits(_bits(result) - 1)
    return result.numerator if result.denominator == 1 else result


def exact(value: Any) -> Any:
    """A float as the decimal that it is shown as; any other value as it is."""
    return Fraction(repr(value)) if isinstance(value, float) else value


def approximate(number: int | Fraction | float) -> float:
    try:
        result = float(number)
    except OverflowError:
        raise TooLarge("this number is too large for a float: the limit is about 1.8e308") from None
    if number and not result:
        raise TooLarge("this number is too small for a float: the limit is about 5e-324")
    return result


def _on_sequences(symbol: str, left: Any, right: Any) -> Any:
    if isinstance(left, list | VariableArray) or isinstance(right, list | VariableArray):
        left, right = (side.as_list() if isinstance(side, _LISTED) else side for side in (left, right))
    if symbol == "+" and type(left) is type(right) and isinstance(left, list | str):
        require_room(len(left) + len(right), isinstance(left, str))
        return left + right
    if symbol == "*" and type(left) is int:
        left, right = right, left
    if symbol == "*" and type(right) is int and isinstance(left, list | str):
        require_room(len(left) * right, isinstance(left, str))
        return left * max(0, right) if left else left
    return NotImplemented


def as_family_if_empty(value: Any) -> Any:
    if not isinstance(value, VariableSet) or len(value):
        return value
    from bddcalc.values.family import as_family

    return as_family(value.workspace, value)


def dispatch(method: str, reflection: str, left: Any, right: Any) -> Any:
    """Ask each side for the operator, as Python does; if neither has it, let `{}` be the empty family."""
    for convert in (exact, as_family_if_empty):
        left, right = convert(left), convert(right)
        for name, owner, other in ((method, left, right), (reflection, right, left)):
            if isinstance(owner, Value) and (function := _method_of(type(owner), name)) is not None:
                result = function(owner, other)
                if result is not NotImplemented:
                    return result
    return NotImplemented


def _method_of(kind: type, name: str) -> Callable[..., Any] | None:
    """Not `getattr`, which would find the `|` of classes themselves."""
    return next((vars(base)[name] for base in kind.__mro__ if name in vars(base)), None)


def operate(evaluator: Evaluator, symbol: str, left: Any, right: Any) -> Any:
    """Any binary operator but the comparisons and those of truth values."""
    if symbol in _FAMILY_BUILTINS:
        return call_builtin(evaluator, _FAMILY_BUILTINS[symbol], left, right)
    plain = _PLAIN_SPELLINGS.get(symbol, symbol)
    if symbol in ("∖", "⊔") and kind_of(left) not in ("family", "set"):
        raise misfit(symbol, left, right)
    if isinstance(left, NUMBERS) and isinstance(right, NUMBERS):
        return _on_numbers(plain, left, right)
    result = _on_sequences(plain, left, right)
    if result is NotImplemented:
        result = dispatch(f"__{_METHODS[plain]}__", f"__r{_METHODS[plain]}__", left, right)
    if result is NotImplemented:
        raise misfit(symbol, left, right)
    return result


def _operate_or_point(evaluator: Evaluator, place: Place, left: Any, right: Any) -> Any:
    try:
        return operate(evaluator, place.text, left, right)
    except CalcError as error:
        raise located(error, place) from None


def operate_at(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    return _operate_or_point(evaluator, node.token_place(), *operands)


def is_term(value: object) -> bool:
    return isinstance(value, int | Fraction | Function) or kind_of(value) == "quantity"


def add_up(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """A chain of `+` and `-`, all at once where a pair at a time would be quadratic."""
    signs = ["+", *(token[1] for token in node.tokens)]
    kinds = set(map(type, operands))
    if set(signs) <= {"+", "-"} and all(map(is_term, operands)) and not kinds <= {int, bool, Fraction}:
        from bddcalc.values.quantities.quantity import total

        terms = [term if sign == "+" else -term for sign, term in zip(signs, operands, strict=True)]
        return total(evaluator.workspace, terms)
    if set(signs) == {"+"} and kinds in ({list}, {str}):
        require_room(sum(map(len, operands)), str in kinds)
        return "".join(operands) if str in kinds else [item for items in operands for item in items]
    if set(signs) == {"+"} and set(map(kind_of, operands)) == {"family"}:
        from bddcalc.values.family import combine

        return combine(evaluator.workspace, rules.OR, operands)
    operands.reverse()
    result = operands.pop()
    for position in range(len(operands)):
        result = _operate_or_point(evaluator, node.token_place(position), result, operands.pop())
    return result


def apply_sign(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    value, symbol = operands[0], node.tokens[0][1]
    if symbol == "∖" or not hasattr(value, "__neg__"):
        raise CalcError(f"`{symbol}` does not apply to {a_kind(value)} alone")
    if symbol == "+":
        return +value if isinstance(value, NUMBERS) else 0 + value
    return -value


def take_extremal(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    return call_builtin(evaluator, _EXTREMAL_BUILTINS[node.tokens[0][1]], operands[0])
