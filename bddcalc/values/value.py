"""What the values of the language have in common.

Numbers are `int` and `Fraction`, verdicts are `bool`, and strings and lists are Python's own; a list is never changed
where that could be seen. Everything else is a `Value`, which takes part in expressions through Python's operator
methods.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import isfinite
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from bddcalc.values.errors import CalcError

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

Number: TypeAlias = int | Fraction


class Value:
    __slots__ = ()

    kind: ClassVar[str]  # as messages call it; also names the module that shows it

    def fields(self) -> tuple[str, ...]:
        """The names that may follow a dot."""
        return ()

    def field(self, name: str) -> Any:
        if name not in self.fields():
            known = ", ".join(self.fields())
            raise CalcError(f"{a_kind(self)} has no field `{name}`", f"its fields are {known}" if known else None)
        return self._read_field(name)

    def _read_field(self, name: str) -> Any:
        return getattr(self, name)

    def item(self, indices: tuple[Any, ...]) -> Any:
        """The value of `self[i, j]`."""
        raise CalcError(f"{a_kind(self)} cannot be indexed")

    def call(self, arguments: tuple[Any, ...]) -> Any:
        """The value of `self(p, q)`."""
        raise CalcError(f"{a_kind(self)} cannot be called")

    def as_list(self) -> list[Any] | None:
        """The list that this serves as, if any."""
        return None

    def __getitem__(self, key: Any) -> Any:
        indices = key if isinstance(key, tuple) else (key,)
        if any(isinstance(index, slice) for index in indices):
            raise CalcError(f"{a_kind(self)} cannot be sliced", "list the indices, as in x[range(1, 4)]")
        return self.item(indices)

    def __call__(self, *arguments: Any) -> Any:
        return self.call(arguments)

    def __iter__(self) -> Iterator[Any]:
        items = self.as_list()
        if items is None:
            raise TypeError(f"{a_kind(self)} is not iterable")
        return iter(items)


class Record(Value):
    """Named results, read as `r.value`."""

    __slots__ = ("entries",)
    kind = "record"

    def __init__(self, entries: Mapping[str, Any]) -> None:
        self.entries = dict(entries)

    def fields(self) -> tuple[str, ...]:
        return tuple(self.entries)

    def _read_field(self, name: str) -> Any:
        return self.entries[name]

    def __getattr__(self, name: str) -> Any:
        if name == "entries" or name not in self.entries:
            raise AttributeError(f"this record has no field {name!r}")
        return self.entries[name]

    def item(self, indices: tuple[Any, ...]) -> Any:
        if len(indices) != 1 or not isinstance(indices[0], str):
            raise CalcError("a record is indexed by the name of a field")
        return self.field(indices[0])

    def __eq__(self, other: object) -> bool:
        if kind_of(other) == "dictionary":
            return NotImplemented
        return isinstance(other, Record) and self.entries == other.entries

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self.entries


def kind_of(value: object) -> str:
    if isinstance(value, Value):
        return value.kind
    if isinstance(value, bool):
        return "truth value"
    if isinstance(value, int | Fraction | float):
        return "number"
    if value is None:
        return "nothing"
    return "string" if isinstance(value, str) else "list"


def a_kind(value: object) -> str:
    """The kind with its article, for messages."""
    kind = kind_of(value)
    return kind if value is None else f"{'an' if kind[0] in 'aeiou' else 'a'} {kind}"


def as_operand(value: object) -> Any:
    """The value if arithmetic can take it, or None. A float from Python stands for the decimal that it prints as."""
    if isinstance(value, (Arithmetic, int, Fraction)):
        return value
    return Fraction(str(value)) if isinstance(value, float) and isfinite(value) else None


def _operator(operation: str, reflected: bool = False) -> Any:
    def method(self: Arithmetic, other: object) -> Any:
        if (other := as_operand(other)) is None:
            return NotImplemented
        operate = getattr(self.workspace.arithmetic, operation)
        return operate(self.workspace, other, self) if reflected else operate(self.workspace, self, other)

    return method


class Arithmetic:
    """The operators that functions and quantities share. A function counts as 1 where it is true, else 0."""

    __slots__ = ()

    workspace: Workspace

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", reflected=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)
    __floordiv__, __rfloordiv__ = _operator("quotient"), _operator("quotient", reflected=True)
    __mod__, __rmod__ = _operator("remainder"), _operator("remainder", reflected=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", reflected=True)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self * 1

    def __abs__(self) -> Any:
        return self.workspace.arithmetic.magnitude(self.workspace, self)
