"""The variables, their order, the settings and every named value of one calculator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bddcalc.kernel.store import Store
from bddcalc.values.function import Variable

Index = tuple[int | str, ...]


class Label(NamedTuple):
    """How a variable is written: `a` has no index, and `q[2, 3]` has the index (2, 3)."""

    name: str
    indices: Index = ()


class Workspace:
    def __init__(self) -> None:
        self.store = Store()
        self.labels: list[Label] = []  # by variable number
        self.names: dict[str, Any] = {}
        self.directory = Path()  # what a relative path starts from
        self.note: Callable[[str], None] = lambda text: None  # remarks and warnings, for stderr
        self._numbers: dict[Label, int] = {}
        self._variables: dict[int, Variable] = {}

    def variable(self, number: int) -> Variable:
        if number not in self._variables:
            self._variables[number] = Variable(self, number)
        return self._variables[number]

    def declare(self, labels: Sequence[Label]) -> list[int]:
        """The numbers of these variables. New ones go to the bottom of the order and become known by name."""
        new = [label for label in dict.fromkeys(labels) if label not in self._numbers]
        self._numbers.update(zip(new, self.store.add_variables(len(new)), strict=True))
        self.labels.extend(new)
        return [self._numbers[label] for label in labels]
