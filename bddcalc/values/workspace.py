"""The variables, their order, the settings and every named value of one calculator."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Store
from bddcalc.values.arrays import VariableArray, expand_indices
from bddcalc.values.deferred.value import DeferredValues
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.names import Index, Label
from bddcalc.values.settings import Settings

if TYPE_CHECKING:
    from pathlib import Path

    from bddcalc.values.ranges.declared import Ranges

__all__ = ["Definition", "Index", "Label", "Workspace"]

_LABELS_PER_POLL = 1 << 14


class Definition(NamedTuple):
    """A `def`. Running its `source` defines it again."""

    name: str
    parameters: tuple[str, ...]
    source: str
    program: Any


def _drop_numbers_from(count: int, numbers: dict[Any, int]) -> None:
    """The numbers rise in the order of the dictionary, so those to go are all of it or its tail."""
    if next(iter(numbers.values()), count) >= count:
        numbers.clear()
    while numbers and next(reversed(numbers.values())) >= count:
        numbers.popitem()


class Planner(Protocol):
    """What values need from the layers above them. `planning.planner` makes workspaces that have one."""

    def ranks_for_edges(self, vertex_count: int, ends: Iterable[tuple[int, int]], tracks_degrees: bool) -> list[int]:
        """Where each vertex should come, so that a search that decides edges has a narrow frontier."""

    def ranks_for_vertices(self, vertex_count: int, ends: Iterable[tuple[int, int]]) -> list[int]:
        """The like for a search that decides vertices."""

    def as_search(self, family: Any) -> Any:
        """The same family, deferred so that it can take in filters that are not built."""

    def answer(
        self, f: Function, question: Callable[..., Any], arguments: tuple[Any, ...], goals: Sequence[Function]
    ) -> Any:
        """The answer to a question about a deferred function; or NotImplemented, if the goals were built sooner."""


class Workspace:
    def __init__(self, planner: Planner, store: Store | None = None) -> None:
        self.planner = planner
        self.store = store or Store()
        self.deferred = DeferredValues()
        self.settings = Settings(self.store, self.deferred)
        self.labels: list[Label] = []  # by variable number
        self.names: dict[str, Any] = {}  # what users have assigned; no variables
        self.singles: dict[str, int] = {}  # the variables without an index
        self.arrays: dict[str, VariableArray] = {}
        self.protected: set[str] = set()  # names that users gave to variables, which no value may take
        self.definitions: dict[str, Definition] = {}
        self.auto_declare = True  # until the first `vars`
        self.declarations = 0  # calls of `declare`
        self.is_impatient = False  # whether a deferred value inside another is shown without its diagram
        self.directory = ""  # what a relative path starts from
        self.note: Callable[[str], None] = lambda text: None  # remarks and warnings, for stderr
        self.graph_variables: dict[Any, Any] = {}  # so that equal graphs share variables
        self.problem_variables: dict[Any, Any] = {}  # likewise for cover problems and latin squares
        self.variables: dict[int, Any] = {}  # those asked for so far, by number; a bit gives its range variable
        self.ranges: Ranges | None = None  # until a variable has a range of values

    @cached_property
    def arithmetic(self) -> ModuleType:
        """Where `+` and its like on a function lead. Quantities build on functions, and start-up does without them."""
        from bddcalc.values.quantities import quantity

        return quantity

    def variable(self, number: int) -> Variable:
        if number not in self.variables:
            self.variables[number] = Variable(self, number)
        return self.variables[number]

    def boolean(self, number: int) -> Variable:
        """As `variable`, but a bit of a range variable is itself."""
        return self.variable(number) if self.ranges is None else self.ranges.bit(number)

    def number_of(self, label: Label) -> int | None:
        if self.ranges is not None and type(label) is not Label:
            return self.ranges.number_of(label)
        if not label.indices:
            return self.singles.get(label.name)
        array = self.arrays.get(label.name)
        return None if array is None else array.numbers.get(label.indices)

    def is_variable_name(self, name: str) -> bool:
        return name in self.singles or name in self.arrays

    def variable_named(self, name: str) -> Variable | VariableArray | None:
        return self.variable(self.singles[name]) if name in self.singles else self.arrays.get(name)

    def declare(self, labels: Sequence[Label]) -> list[int]:
        """The numbers of these variables. New ones go to the bottom of the order and become known by name.

        A value that has the same name hides a variable, which is then reached through backquotes.
        """
        self.declarations += 1
        numbers: list[int] = []
        declare_some = (self.ranges or self).declare_some
        with self.transaction():
            for start in range(0, len(labels), _LABELS_PER_POLL):
                if start:
                    limits.poll()
                numbers += declare_some(labels[start : start + _LABELS_PER_POLL])
        return numbers

    def declare_some(self, labels: Sequence[Label]) -> Any:
        new = [label for label in dict.fromkeys(labels) if self.number_of(label) is None]
        added = self.store.add_variables(len(new))
        self.labels += new
        for (name, indices), number in zip(new, added, strict=True):
            if not indices:
                self.singles[name] = number
                continue
            if name not in self.arrays:
                self.arrays[name] = VariableArray(self, name)
            self.arrays[name].numbers[indices] = number
        return added if len(new) == len(labels) else map(self.number_of, labels)

    def declare_array(self, name: str, indices: tuple[Any, ...]) -> None:
        """Declare `name[i, j]`, where each index may be a list or a range."""
        combinations = expand_indices(indices)
        with self.transaction():
            while labels := [Label(name, each) for each in islice(combinations, _LABELS_PER_POLL)]:
                limits.poll()
                self.declare(labels)
        if indices and name not in self.arrays:
            self.arrays[name] = VariableArray(self, name)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Forget the variables declared inside, if an exception leaves it. No value may go on mentioning them."""
        count = len(self.labels)
        try:
            yield
        except BaseException:
            self.forget_variables_from(count)
            raise

    def forget_variables_from(self, count: int) -> None:
        for name, array in list(self.arrays.items()):
            was_empty = not array.numbers
            _drop_numbers_from(count, array.numbers)
            if not array.numbers and not was_empty:
                del self.arrays[name]
        _drop_numbers_from(count, self.singles)
        for number in [number for number in self.variables if number >= count]:
            del self.variables[number]
        self.protected = set(filter(self.is_variable_name, self.protected))
        del self.labels[count:]
        if self.ranges is not None:
            self.ranges.forget_from(count)
        if len(self.store.level_of) > count:
            self.store.remove_variables_from(count)

    def resolve(self, path: str) -> Path:
        """Where a path that a user wrote leads: in a script, it is relative to that script."""
        from pathlib import Path

        if not path or "\0" in path:
            raise CalcError("a path cannot be empty or hold a null character")
        return Path(self.directory, os.path.expanduser(path))
