"""How a kind of value is taken apart for a file, and put together again."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    Field,
)
from bddcalc.kernel.scope import Scope
from bddcalc.values.workspace import Workspace


class Codec(NamedTuple):
    """`home` is the class, which is imported only when a file has such a value. `build` takes it and the workspace."""

    home: str
    fields: Sequence[Field]
    parts: Callable[[Any], Sequence[Any]]
    build: Callable[..., Any]

    def kind(self) -> Any:
        module, _, name = self.home.rpartition(".")
        return getattr(import_module(module), name)


def attributes(*names: str) -> Callable[[Any], list[Any]]:
    return lambda value: [getattr(value, name) for name in names]


def alone(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    return kind(*parts)


def in_workspace(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    return kind(workspace, *parts)


def expect(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise Invalid(f"it has a {type(value).__name__} where a {kind.__name__} belongs")
    return value


def within(inner: Scope, outer: Scope) -> None:
    if not inner <= outer:
        raise Invalid("a value depends on a variable outside its scope")
