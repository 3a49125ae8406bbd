"""The variables that share a name, such as `q[1..4, 1..4]`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.names import Index, Label, did_you_mean, spell_label, spell_name
from bddcalc.values.sets import Element
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


class VariableArray(Value):
    """Serves as the list of its variables, in the order of their declaration."""

    __slots__ = ("name", "numbers", "workspace")
    kind = "array"

    def __init__(self, workspace: Workspace, name: str) -> None:
        self.workspace = workspace
        self.name = name
        self.numbers: dict[Index, int] = {}

    def as_list(self) -> list[Any]:
        try:  # much quicker, once each has been asked for
            return list(map(self.workspace.variables.__getitem__, self.numbers.values()))
        except KeyError:
            return list(map(self.workspace.variable, self.numbers.values()))

    def __len__(self) -> int:
        return len(self.numbers)

    def __contains__(self, value: object) -> bool:
        if isinstance(value, Element):
            name, indices = self.workspace.labels[value.number]
            return name == self.name and indices in self.numbers
        return isinstance(value, Function) and any(value == each for each in self if isinstance(each, Variable))

    def item(self, indices: tuple[Any, ...]) -> Any:
        if all(isinstance(index, int | str) for index in indices):
            return self._variable(indices)
        return [self._variable(each) for each in expand_indices(indices)]

    def _variable(self, indices: Index) -> Any:
        if indices not in self.numbers:
            raise CalcError(f"there is no variable {spell_label(Label(self.name, indices))}", self._hint(indices))
        return self.workspace.variable(self.numbers[indices])

    def _hint(self, indices: Index) -> str:
        if not self.numbers:
            return f"`{spell_name(self.name)}` has no variables"
        for position, index in enumerate(indices):
            if isinstance(index, str):
                known = {key[position] for key in self.numbers if position < len(key)}
                if index not in known and (hint := did_you_mean(index, sorted(map(str, known)))):
                    return hint
        first, last = (Label(self.name, next(keys)) for keys in (iter(self.numbers), reversed(self.numbers)))
        return f"`{spell_name(self.name)}` runs from {spell_label(first)} to {spell_label(last)}"


def _choices(index: Any) -> Any:
    if isinstance(index, range):
        return index
    choices = index if isinstance(index, list) else [index]
    for choice in choices:
        if not isinstance(choice, int | str):
            kind = "a fraction" if a_kind(choice) == "a number" else a_kind(choice)
            raise CalcError(f"an index is a whole number, a string or a list of those, but this is {kind}")
    return [int(choice) if isinstance(choice, bool) else choice for choice in choices]


def range_length(numbers: range) -> int:
    """As `len`, which overflows."""
    return max(0, -((numbers.start - numbers.stop) // numbers.step))


def count_indices(indices: tuple[Any, ...]) -> int:
    return prod(range_length(axis) if type(axis) is range else len(axis) for axis in map(_choices, indices))


def require_few_variables(count: int) -> None:
    if count > MOST_VARIABLES:
        raise TooLarge(f"this takes too many variables: the limit is {MOST_VARIABLES:,}")


def expand_indices(indices: tuple[Any, ...]) -> Iterator[Index]:
    """Every combination of one choice for each index, row by row."""
    count = count_indices(indices)
    require_few_variables(count)
    return product(*map(_choices, indices)) if count else iter(())
