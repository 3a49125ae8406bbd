"""Python's objects as values of the calculator, and back."""

from __future__ import annotations

import math
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from bddcalc.api.access import LOCK, require_own
from bddcalc.api.graphs import GraphView, name_nodes, view_of, without_view
from bddcalc.kernel.scope import Scope
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.family import from_sets
from bddcalc.values.function import Variable
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record, Value
from bddcalc.values.workspace import Workspace


def is_from(library: str, kind: str, thing: object) -> bool:
    """A program that holds an object of a library has imported that library already."""
    return isinstance(thing, getattr(sys.modules.get(library), kind, ()))


def as_value(workspace: Workspace, thing: Any) -> Any:
    """Containers are copied, so that changing one later changes no value."""
    if type(thing) in (int, bool, str):
        return thing
    if isinstance(thing, Value):
        if getattr(thing, "workspace", None) is not workspace:
            require_own(workspace, thing)
        return without_view(thing)
    if isinstance(thing, numbers.Real | Decimal):
        return _exact(thing)
    if is_from("numpy", "bool_", thing) or is_from("numpy", "str_", thing):
        return thing.item()
    if is_from("numpy", "ndarray", thing) and not thing.ndim:
        return as_value(workspace, thing[()])
    if isinstance(thing, str):
        return thing
    if isinstance(thing, os.PathLike):
        return os.fsdecode(thing)
    if is_from("networkx", "Graph", thing):
        return _from_networkx(workspace, thing)
    if isinstance(thing, Mapping):
        pairs = [(as_value(workspace, key), as_value(workspace, entry)) for key, entry in thing.items()]
        with LOCK:
            return Record(dict(pairs)) if all(isinstance(key, str) for key, _ in pairs) else Dictionary(pairs)
    if isinstance(thing, Iterable) and not isinstance(thing, bytes):
        items = [as_value(workspace, item) for item in thing]
        return _from_set(workspace, items) if isinstance(thing, set | frozenset) else items
    hint = "; `from_sympy` converts a Boolean expression" if is_from("sympy", "Basic", thing) else ""
    raise TypeError(f"bddcalc has no value for a Python object of type {type(thing).__name__}{hint}")


def detached(result: Any) -> Any:
    """Python gets its own copy of a list or a dictionary, in which a key that is a list is a tuple."""
    if isinstance(result, list):
        return [detached(item) for item in result]
    if isinstance(result, Dictionary):
        return {key: detached(value) for key, value in result.entries.items()}
    return view_of(result) if isinstance(result, Graph) else result


def _exact(number: Any) -> int | Fraction:
    """A float means the decimal that it prints as: 0.9 is 9/10."""
    if isinstance(number, numbers.Integral):
        return int(number)
    if isinstance(number, numbers.Rational):
        fraction = Fraction(int(number.numerator), int(number.denominator))
    elif math.isfinite(number):
        fraction = Fraction(str(number))
    else:
        raise CalcError(f"numbers are exact here, and {number} is not a number of that kind")
    return fraction.numerator if fraction.denominator == 1 else fraction


def _from_set(workspace: Workspace, items: list[Any]) -> Any:
    if all(isinstance(item, Variable) for item in items):
        return VariableSet(workspace, Scope(item.number for item in items))
    if all(isinstance(item, VariableSet) for item in items):
        with LOCK:
            return from_sets(workspace, items)
    return sorted(items, key=lambda item: (0, item) if isinstance(item, int | Fraction) else (1, repr(item)))


def _from_networkx(workspace: Workspace, source: Any) -> Graph:
    """As in networkx, a missing weight is 1."""
    names, edges = name_nodes(source.nodes), list(source.edges(data="weight"))
    is_weighted = any(weight is not None for _, _, weight in edges)
    with LOCK:
        graph = Graph(
            workspace,
            [(names[tail], names[head]) for tail, head, _ in edges],
            list(names.values()),
            weights=[1 if weight is None else _exact(weight) for _, _, weight in edges] if is_weighted else None,
            directed=source.is_directed(),
        )
    return GraphView(graph, names).graph
