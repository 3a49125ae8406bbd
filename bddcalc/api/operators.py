"""Python's operators on values take Python's objects, refuse another calculator's values, and hold the lock.

Each kind's own methods are wrapped from here, now or when the kind is imported, so that scripts pay nothing for it.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import wraps
from types import FunctionType
from typing import Any

from bddcalc.api.access import LOCK, require_own, workspace_of
from bddcalc.api.conversion import as_value, detached, is_from
from bddcalc.api.graphs import with_nodes_named, without_view
from bddcalc.api.sessions import the_session
from bddcalc.values.family import Family
from bddcalc.values.function import Variable
from bddcalc.values.graphs.fields import GraphArray
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Arithmetic, Record, Value

Method = Callable[..., Any]

_SIGNS = ("and", "or", "xor", "add", "sub", "mul", "truediv", "floordiv", "mod", "pow")
_TESTS = ("eq", "ne", "lt", "le", "gt", "ge", "contains")
_BINARY = {f"__{name}__" for name in (*_SIGNS, *(f"r{sign}" for sign in _SIGNS), *_TESTS)}
_UNARY = {f"__{name}__" for name in ("invert", "neg", "pos", "abs", "bool", "len", "hash")}
_REFLECTIONS = {f"__r{sign}__": f"__{sign}__" for sign in _SIGNS} | {"__ge__": "__le__", "__gt__": "__lt__"}
_adapted: set[type] = {object}


def _operand(value: Value, other: Any) -> Any:
    """The other side as the calculator would have it. What it has no use for is left for the method to refuse."""
    if isinstance(other, Value):
        require_own(workspace_of(value), other)
        return without_view(other)
    is_number = isinstance(other, (float, Decimal) if isinstance(value, Polynomial) else Decimal) or any(
        is_from("numpy", kind, other) for kind in ("integer", "bool_", "floating", "str_")
    )
    if is_number or _is_set_or_family(other) or (isinstance(other, dict) and isinstance(value, Record)):
        return as_value(workspace_of(value) or the_session().workspace, other)
    return other


def _is_set_or_family(thing: object) -> bool:
    return isinstance(thing, set | frozenset) and (
        all(isinstance(each, Variable) for each in thing)
        or all(isinstance(each, VariableSet) or _is_set_or_family(each) for each in thing)
    )


def _binary(method: Method) -> Method:
    @wraps(method)
    def adapted(self: Any, other: Any) -> Any:
        with LOCK:
            if type(other) is not int and getattr(other, "workspace", 0) is not getattr(self, "workspace", 1):
                other = _operand(self, other)
            return method(self, other)

    return adapted


def locked(method: Method) -> Method:
    @wraps(method)
    def adapted(self: Any) -> Any:
        with LOCK:
            return method(self)

    return adapted


def _index(value: Value, index: Any) -> Any:
    if type(index) in (int, str):
        return index
    if isinstance(index, list | tuple) or (is_from("numpy", "ndarray", index) and index.ndim):
        return [_index(value, each) for each in index]
    return _operand(value, index)


def _indexing(method: Method) -> Method:
    @wraps(method)
    def adapted(self: Any, key: Any) -> Any:
        with LOCK:
            if isinstance(self, GraphArray):
                key = with_nodes_named(self, key)
            key = tuple(_index(self, key)) if isinstance(key, tuple) else _index(self, key)
            return detached(method(self, key))

    return adapted


def _calling(method: Method) -> Method:
    @wraps(method)
    def adapted(self: Any, *arguments: Any) -> Any:
        with LOCK:
            return method(self, *[_operand(self, each) for each in arguments])

    return adapted


def _stepping(method: Method) -> Method:
    @wraps(method)
    def adapted(self: Any) -> Iterator[Any]:
        with LOCK:
            items = method(self)
        while True:
            with LOCK:
                item = next(items, None)
            if item is None:
                return
            yield item

    return adapted


def _reflection(name: str) -> Method:
    """For Python's set on the left, where a kind has the operator only with itself on the left."""

    def reflected(self: Any, other: object) -> Any:
        return getattr(operator, name)(_operand(self, other), self) if _is_set_or_family(other) else NotImplemented

    return reflected


def _adapter(name: str, method: FunctionType, has_diagrams: bool) -> Callable[[Method], Method] | None:
    code = method.__code__
    if name in _BINARY or (name[0] != "_" and code.co_varnames[1 : code.co_argcount] == ("other",)):
        return _binary
    if name in _UNARY and has_diagrams:
        return locked
    return {"__getitem__": _indexing, "__call__": _calling}.get(name)


def _adapt(kind: type[Value]) -> None:
    for base in kind.__mro__:
        if base not in _adapted:
            _adapted.add(base)
            has_diagrams = issubclass(kind, DiagramValue | Arithmetic)
            for name, method in list(vars(base).items()):
                if isinstance(method, FunctionType) and (adapter := _adapter(name, method, has_diagrams)):
                    setattr(base, name, adapter(method))
    for subclass in kind.__subclasses__():
        _adapt(subclass)


def adapt_operators() -> None:
    _adapt(Value)
    for kind in (VariableSet, Family):
        for reflected, name in _REFLECTIONS.items():
            if name in vars(kind) and reflected not in vars(kind):
                setattr(kind, reflected, _reflection(name))
    changes: list[tuple[type, str, Any]] = [
        (Value, "__init_subclass__", classmethod(_adapt)),
        # NumPy's scalars leave the operation to a value with this, and its arrays still apply it to each element.
        (Value, "__array_priority__", -1.0),
        (Value, "__eq__", _binary(object.__eq__)),
        (Family, "__iter__", _stepping(Family.__iter__)),
    ]
    changes += [
        (DiagramValue, name, property(locked(getattr(DiagramValue, name).fget))) for name in ("lo", "hi", "var")
    ]
    for owner, name, attribute in changes:
        setattr(owner, name, attribute)
