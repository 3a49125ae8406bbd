"""What the annotation of a built-in's parameter accepts, and how other values are made to fit it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.values.arrays import VariableArray
from bddcalc.values.dictionary import as_dictionary
from bddcalc.values.function import Function, Variable, constant
from bddcalc.values.sets import Element, VariableSet, scope_of_variables
from bddcalc.values.solvable import Solvable
from bddcalc.values.value import Value, a_kind, kind_of
from bddcalc.values.workspace import Workspace

MISFIT: Any = object()
_NESTED = list, VariableArray, VariableSet


def as_list(value: object) -> list[Any] | None:
    """The list that a value serves as, if any."""
    if isinstance(value, list):
        return value
    return value.as_list() if isinstance(value, Value) else None


def flatten(items: list[Any]) -> list[Any]:
    """The items, with nested lists, arrays and sets spread out."""
    flat = []
    pending = [iter(items)]
    while pending:
        for item in pending[-1]:
            if not isinstance(item, _NESTED):
                flat.append(item)
                continue
            limits.poll()
            inner = item if isinstance(item, list) else item.as_list()
            if inner is item and any(issubclass(kind, _NESTED) for kind in set(map(type, inner))):
                pending.append(iter(inner))
                break
            flat += inner
        else:
            pending.pop()
    return flat


def are_all(values: list[Any], kind: type) -> bool:
    """Whether each is an instance, with no Python for each: a loop of images asks this of all its variables."""
    return all(issubclass(each, kind) for each in set(map(type, values)))


def describe(value: object) -> str:
    """A value's kind, with what sets it apart from others of that kind."""
    if isinstance(value, Fraction):
        return "a fraction"
    if isinstance(value, float):
        return "a float"
    if type(value) is int and abs(value) < 10**9:
        return f"the number {value}"
    if isinstance(value, Element) and kind_of(value) == "quantity":
        return "a numeric variable"
    return "a variable" if isinstance(value, Variable) else a_kind(value)


def constant_truth(value: object) -> bool | None:
    """The truth of a truth value, of 0 or 1, or of a constant function; None for anything else."""
    truth = value.constant if isinstance(value, Function) else value
    return bool(truth) if isinstance(truth, int) and truth in (0, 1) else None


def _to_int(workspace: Workspace, value: object) -> object:
    return int(value) if isinstance(value, int | Fraction) and value.denominator == 1 else MISFIT


def _to_float(workspace: Workspace, value: object) -> object:
    return float(max(-1e300, min(value, 1e300))) if isinstance(value, int | Fraction) else MISFIT


def _to_fraction(workspace: Workspace, value: object) -> object:
    return Fraction(repr(value)) if isinstance(value, float) else MISFIT


def _to_bool(workspace: Workspace, value: object) -> object:
    truth = constant_truth(value)
    return MISFIT if truth is None else truth


def _to_path(workspace: Workspace, value: object) -> object:
    return workspace.resolve(value) if isinstance(value, str) else MISFIT


def _to_function(workspace: Workspace, value: object) -> object:
    return constant(workspace, bool(value)) if isinstance(value, int) and value in (0, 1) else MISFIT


def _to_family(workspace: Workspace, value: object) -> object:
    if not isinstance(value, VariableSet) or len(value):
        return MISFIT
    from bddcalc.values.family import as_family

    return as_family(workspace, value)


def _to_diagram(workspace: Workspace, value: object) -> object:
    if isinstance(value, Solvable):
        return value.as_diagram()
    return _to_family(workspace, value) if isinstance(value, VariableSet) else _to_function(workspace, value)


def _to_quantity(workspace: Workspace, value: object) -> object:
    if not isinstance(value, int | Fraction | Function):
        return MISFIT
    from bddcalc.values.quantities.quantity import as_quantity

    return as_quantity(workspace, value)


def _to_dictionary(workspace: Workspace, value: object) -> object:
    dictionary = as_dictionary(value)
    return MISFIT if dictionary is None else dictionary


def _to_set(workspace: Workspace, value: object) -> object:
    variables = flatten([value])
    if not all(isinstance(variable, Element) for variable in variables):
        return MISFIT
    return VariableSet(workspace, scope_of_variables(workspace, variables))


_CONVERSIONS: dict[str, Callable[[Workspace, object], object]] = {
    "int": _to_int,
    "float": _to_float,
    "Fraction": _to_fraction,
    "bool": _to_bool,
    "Path": _to_path,
    "Function": _to_function,
    "Family": _to_family,
    "Solvable": _to_diagram,
    "DiagramValue": _to_diagram,
    "Quantity": _to_quantity,
    "VariableSet": _to_set,
    "Dictionary": _to_dictionary,
}
_NOUNS = {
    "int": "whole number",
    "float": "number",
    "Fraction": "number",
    "bool": "truth value",
    "str": "string",
    "Path": "path in quotes",
    "Solvable": "function, family or problem",
    "DiagramValue": "function or family",
    "VariableSet": "list or set of variables",
    "object": "value",
}
_ALIASES = {"Any": "object", "None": "NoneType", "Sequence": "list", "Iterable": "list"}
_FORMULA_CLASSES = {"Function", "Variable", "Quantity", "VariableSet"}


class Expected:
    """A union of classes and of lists. Classes go by name, so that an annotation need not import them."""

    def __init__(self) -> None:
        self.classes: list[str] = []
        self.elements: list[Expected] = []
        self._fits: dict[type, bool] = {}

    def fits(self, kind: type) -> bool:
        if kind not in self._fits:
            names = ["bool", "object"] if kind is bool else [base.__name__ for base in kind.__mro__]
            self._fits[kind] = any(name in self.classes for name in names)
        return self._fits[kind]

    @property
    def takes_formulas(self) -> bool:
        return not _FORMULA_CLASSES.isdisjoint(self.classes) or any(each.takes_formulas for each in self.elements)

    def convert(self, workspace: Workspace, value: Any) -> Any:
        """The value in the form expected, or MISFIT."""
        if self.fits(type(value)):
            return value
        for name in self.classes:
            if name in _CONVERSIONS and (converted := _CONVERSIONS[name](workspace, value)) is not MISFIT:
                return converted
        for element in self.elements:
            if (converted := element._convert_each(workspace, value)) is not MISFIT:
                return converted
        return MISFIT

    def _items(self, value: Any) -> list[Any] | None:
        return [value] if isinstance(value, Variable) and "Variable" in self.classes else as_list(value)

    def _convert_each(self, workspace: Workspace, value: Any) -> Any:
        items = self._items(value)
        if items is None:
            return MISFIT
        if all(map(self.fits, set(map(type, items)))):
            return items
        converted: list[Any] = []
        for item in self._spread(items):
            if len(converted) % 1024 == 1023:
                limits.poll()
            converted.append(self.convert(workspace, item))
            if converted[-1] is MISFIT:
                return MISFIT
        return converted

    def _spread(self, items: list[Any]) -> list[Any]:
        """Where only formulas will do, `[x, y]` can mean nothing but the variables of both arrays."""
        return flatten(items) if not self.elements and set(self.classes) <= {"Function", "Variable"} else items

    def culprit(self, workspace: Workspace, value: Any) -> tuple[str, Any]:
        """What a misfit is, in words, and the part of it that does not fit."""
        if "VariableSet" in self.classes and isinstance(value, list):
            part = next(item for item in flatten(value) if not isinstance(item, Element))
            return f"a list that holds {describe(part)}", part
        for element in self.elements:
            for item in element._spread(element._items(value) or []):
                if element.convert(workspace, item) is MISFIT:
                    words, part = element.culprit(workspace, item)
                    return f"a list that holds {words}", part
        return describe(value), value

    def nouns(self) -> list[str]:
        names = [name for name in self.classes if name != "NoneType"]
        if "Fraction" in names and "int" in names:
            names.remove("int")
        nouns = [_NOUNS.get(name) or re.sub(r"(?<=.)(?=[A-Z])", " ", name).lower() for name in names]
        for element in self.elements:
            plurals = " or ".join(map(_plural, element.nouns()))
            nouns.append("list" if plurals == "values" else f"list of {plurals}")
        return list(dict.fromkeys(nouns))

    def __str__(self) -> str:
        return " or ".join(f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}" for noun in self.nouns())


def _plural(noun: str) -> str:
    if noun.startswith("list"):
        return "lists" + noun.removeprefix("list")
    return re.sub(r"\w(?=,| or |$)", lambda last: "ies" if last[0] == "y" else last[0] + "s", noun)


def read_annotation(annotation: object, namespace: Mapping[str, Any]) -> Expected:
    """What an annotation, or the text of one, expects. Aliases are looked up in `namespace`."""
    text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    nesting = [Expected()]
    for word, bracket in re.findall(r"([\w.]+)(\[?)|\]", text):
        name = word.rpartition(".")[2]
        name = _ALIASES.get(name, name)
        alias = int | Fraction if name == "Number" else namespace.get(name)
        if not word:
            nesting.pop()
        elif bracket:
            nesting.append(Expected())
            nesting[-2].elements.append(nesting[-1])
        elif isinstance(alias, str) or hasattr(alias, "__args__"):
            inner = read_annotation(alias, namespace)
            nesting[-1].classes += inner.classes
            nesting[-1].elements += inner.elements
        else:
            nesting[-1].classes.append(name)
    return nesting[0]
