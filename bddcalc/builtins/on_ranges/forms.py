"""The table of forms. Each is declared as a built-in is, but shares the help of the one that it stands in for."""

from bddcalc.kernel.scope import Scope
from bddcalc.language.registry import Builtin, Implementation
from bddcalc.values.sets import VariableSet

FORMS: dict[str, Builtin] = {}


def form(function: Implementation) -> Implementation:
    entry = Builtin(function, "", None)
    FORMS[entry.name] = entry
    return function


def members(over: VariableSet | None) -> Scope:
    return Scope() if over is None else over.members
