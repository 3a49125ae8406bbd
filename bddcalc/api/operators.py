"""The operators of the language that Python has no sign for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from bddcalc.api.calculator import evaluate, the_session
from bddcalc.values.function import as_function

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.function import Function

Subject = TypeVar("Subject", "Function", "Family")


def _function(text: str, **operands: object) -> Function:
    """The language gives a plain truth value where no operand is a function."""
    return as_function(the_session().workspace, evaluate(text, **operands))


def implies(f: Function | bool, g: Function | bool) -> Function:
    """The function `f -> g`. To ask whether it always holds, write `f <= g`."""
    return _function("f -> g", f=f, g=g)


def equivalent(f: Function | bool, g: Function | bool) -> Function:
    """The function `f <-> g`. To ask whether it always holds, write `f == g`."""
    return _function("f <-> g", f=f, g=g)


def exists(variables: Function | Iterable[Any], f: Function | bool) -> Function:
    """True where some setting of the variables makes `f` true."""
    return _function("exists variables: f", variables=variables, f=f)


def forall(variables: Function | Iterable[Any], f: Function | bool) -> Function:
    """True where every setting of the variables makes `f` true."""
    return _function("forall variables: f", variables=variables, f=f)


def substitute(f: Subject, replacements: Mapping[Any, object]) -> Subject:
    """Replace variables, all at once: `substitute(f, {a: b | c, b: False})`. A key may be an array, or a tuple."""
    operands: dict[str, object] = {}
    for number, (old, new) in enumerate(replacements.items()):
        operands |= {f"old{number}": old, f"new{number}": new}
    changes = ", ".join(f"old{number} := new{number}" for number in range(len(replacements)))
    return evaluate(f"f[{changes}]", f=f, **operands) if changes else f
