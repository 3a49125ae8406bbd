"""Python's objects as values of the calculator."""

from __future__ import annotations

import math
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from bddcalc.kernel.scope import Scope
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.family import from_sets
from bddcalc.values.function import Variable
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record, Value
from bddcalc.values.workspace import Workspace


def as_value(workspace: Workspace, thing: object) -> Any:
    """Containers are copied, so that changing one later changes no value."""
    if isinstance(thing, Value | bool | str):
        return thing
    if isinstance(thing, numbers.Real | Decimal):
        return _exact(thing)
    if isinstance(thing, os.PathLike):
        return os.fsdecode(thing)
    # A program that holds a networkx graph has imported networkx already.
    if (networkx := sys.modules.get("networkx")) and isinstance(thing, networkx.Graph):
        return _from_networkx(workspace, thing)
    if isinstance(thing, Mapping) and all(isinstance(name, str) for name in thing):
        return Record({name: as_value(workspace, entry) for name, entry in thing.items()})
    if isinstance(thing, Mapping):
        return Dictionary((as_value(workspace, key), as_value(workspace, entry)) for key, entry in thing.items())
    if isinstance(thing, Iterable) and not isinstance(thing, bytes):
        items = [as_value(workspace, item) for item in thing]
        return _from_set(workspace, items) if isinstance(thing, set | frozenset) else items
    raise TypeError(f"bddcalc has no value for a Python object of type {type(thing).__name__}")


def detached(result: Any) -> Any:
    """Python gets its own copy of a list or a dictionary, in which a key that is a list is a tuple."""
    if isinstance(result, Dictionary):
        return {key: detached(value) for key, value in result.entries.items()}
    return [detached(item) for item in result] if isinstance(result, list) else result


def _exact(number: Any) -> int | Fraction:
    """A float means the decimal that it prints as: 0.9 is 9/10."""
    if isinstance(number, numbers.Integral):
        return int(number)
    if not isinstance(number, numbers.Rational) and not math.isfinite(number):
        raise CalcError(f"numbers are exact here, and {number} is not a number of that kind")
    fraction = Fraction(number) if isinstance(number, numbers.Rational) else Fraction(str(number))
    return fraction.numerator if fraction.denominator == 1 else fraction


def _from_set(workspace: Workspace, items: list[Any]) -> Any:
    if all(isinstance(item, Variable) for item in items):
        return VariableSet(workspace, Scope(item.number for item in items))
    if all(isinstance(item, VariableSet) for item in items):
        return from_sets(workspace, items)
    return sorted(items, key=lambda item: (0, item) if isinstance(item, int | Fraction) else (1, repr(item)))


def with_nodes_named(thing: object, graph: Graph) -> object:
    """A networkx node such as `(0, 0)`, or a list of them, by the name that it got when its graph was converted."""
    if not isinstance(thing, Value | numbers.Integral | str) and str(thing) in graph.places:
        return str(thing)
    return [with_nodes_named(item, graph) for item in thing] if isinstance(thing, list | tuple | set) else thing


def _from_networkx(workspace: Workspace, graph: Any) -> Graph:
    """Nodes other than integers and strings are named by `str`. As in networkx, a missing weight is 1."""
    names: dict[object, int | str] = {
        node: int(node) if isinstance(node, numbers.Integral) else str(node) for node in graph.nodes
    }
    edges = list(graph.edges(data="weight"))
    is_weighted = any(weight is not None for _, _, weight in edges)
    return Graph(
        workspace,
        [(names[tail], names[head]) for tail, head, _ in edges],
        list(names.values()),
        weights=[1 if weight is None else _exact(weight) for _, _, weight in edges] if is_weighted else None,
        directed=graph.is_directed(),
    )
