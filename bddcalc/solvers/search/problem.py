"""What the two kinds of problem have in common: the verbs, and a variable for each option.

The variables are declared when first needed, under the first free name of `option`, `option2`, and so on. Equal
problems share them. While anyone listens, a search emits the event "move", with `problem`, `action`, `level` (from 0)
and `text`, a line that says it all. The actions are "size" and "branch" (`item`, `degree`), "try" (`option`,
`choice` from 1, `degree`) and "solution"; a latin square adds "force", "prune", "swap", "match" (each with `option`),
"empty", "unmatched" and "part".
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from bddcalc.kernel.runtime import events
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.search.driver import Search
from bddcalc.solvers.search.tasks import Job, Logged
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Index, Label
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import Problem

if TYPE_CHECKING:
    from bddcalc.values.arrays import VariableArray
    from bddcalc.values.family import Family
    from bddcalc.values.workspace import Workspace


class Declared(NamedTuple):
    """The variables of a problem. They are void once their array has left the workspace."""

    array: VariableArray
    numbers: list[int]
    problem: SearchProblem


class SearchProblem(Problem):
    """Immutable. Walkers know an option by a small number, its code."""

    stem: ClassVar[str]  # of the variables' name
    workspace: Workspace
    _declared: Declared | None = None

    def content(self) -> Hashable:
        """All that the problem is."""
        raise NotImplementedError

    def option_indices(self) -> Mapping[int, Index]:
        """By code, in the order of declaration: the indices of the option's variable."""
        raise NotImplementedError

    def job(self, **options: Any) -> Job:
        raise NotImplementedError

    def codes_in(self, solution: bytes) -> Sequence[int]:
        """The options of a solution that a walker wrote."""
        raise NotImplementedError

    def solution(self, codes: Iterable[int], members: Scope) -> VariableSet:
        raise NotImplementedError

    def name_item(self, item: int) -> str:
        raise NotImplementedError

    def name_move(self, move: int) -> str:
        raise NotImplementedError

    def search(self, watch: Callable[[Search], int] | None = None, **options: Any) -> Search:
        return Search(self.workspace, self.job(**options), self._narrate, watch)

    def listing(self, search: Search, limit: int | None) -> Iterator[bytes]:
        return search.solutions(limit)

    def count(self, **options: Any) -> int:
        with self.search(**options) as search:
            return search.count()

    def solutions(self, limit: int | None, **options: Any) -> list[Any]:
        with self.search(**options) as search:
            return list(map(self.solution_from, polled(self.listing(search, limit), 64)))

    def solution_from(self, written: bytes) -> VariableSet:
        codes, variables, positions = self.codes_in(written), self.variables(), self._position_of
        return self.solution(codes, Scope([variables[positions[code]] for code in codes]))

    @cached_property
    def _position_of(self) -> dict[int, int]:
        return {code: position for position, code in enumerate(self.option_indices())}

    def as_diagram(self) -> Family:
        with self.search() as search:
            return self.family_from(search, search.arcs())

    def family_from(self, search: Search, arcs: Iterable[bytes]) -> Family:
        from bddcalc.values.family import Family

        store, variables, codes = self.workspace.store, self.variables(), self.option_indices()
        levels = array("I", [0]) * (max(codes, default=-1) + 1)
        for code, variable in polled(zip(codes, variables, strict=True)):
            levels[code] = store.level_of[variable]
        return Family(self.workspace, store.adopt(search.diagram(levels, arcs)), Scope(variables))

    def present(self, solution: VariableSet) -> VariableSet:
        """Variables that `over=` added are no part of the problem, so a set that has any stays a set."""
        labels, variables = self.workspace.labels, self.variables()
        members = [labels[member] for member in solution.members]
        name = labels[variables[0]].name if variables else None
        if any(label.name != name or label.indices not in self._code_of for label in members):
            return solution
        return self.solution([self._code_of[label.indices] for label in members], solution.members)

    @cached_property
    def _code_of(self) -> dict[Index, int]:
        return {indices: code for code, indices in self.option_indices().items()}

    def declared_variables(self) -> Sequence[int] | None:
        """The variable numbers of the options, if they have been declared."""
        if self._is_void(self._declared):
            self._declared = self.workspace.problem_variables.get(self.content())
        return None if self._declared is None or self._is_void(self._declared) else self._declared.numbers

    def _is_void(self, declared: Declared | None) -> bool:
        return declared is None or self.workspace.arrays.get(declared.array.name) is not declared.array

    def _adopt(self, numbers: list[int]) -> None:
        """Equal problems will use these variables too, unless they have others already."""
        workspace = self.workspace
        self._declared = Declared(workspace.arrays[workspace.labels[numbers[0]].name], numbers, self)
        if self._is_void(workspace.problem_variables.get(self.content())):
            workspace.problem_variables[self.content()] = self._declared

    def restore_variables(self, numbers: Sequence[int]) -> None:
        """Take back what `declared_variables` gave, in a workspace that has those variables again."""
        labels = [self.workspace.labels[number] for number in numbers if 0 <= number < len(self.workspace.labels)]
        named_alike = len({label.name for label in labels}) == 1
        if not named_alike or [label.indices for label in labels] != list(self.option_indices().values()):
            raise CalcError("these are not the variables of this problem")
        self._adopt(list(numbers))

    def variables(self) -> Sequence[int]:
        declared = self.declared_variables()
        if declared is not None or not self.option_indices():
            return declared or []
        workspace = self.workspace
        taken = (workspace.arrays, workspace.singles, workspace.names, workspace.definitions)
        names = (f"{self.stem}{number}" if number > 1 else self.stem for number in count(1))
        name = next(name for name in names if not any(name in each for each in taken))
        numbers = workspace.declare([Label(name, indices) for indices in polled(self.option_indices().values())])
        self._adopt(numbers)
        return numbers

    def _narrate(self, record: Sequence[int]) -> None:
        if events.listening():
            action = Logged(record[0])
            details = self.describe(action, *record[2:])
            events.emit("move", problem=self, action=action.name.lower(), level=record[1], **details)

    def describe(self, action: Logged, first: int, second: int, third: int) -> dict[str, Any]:
        if action == Logged.SOLUTION:
            return {"text": "a solution"}
        if action == Logged.TRY:
            option = self.name_move(first)
            text = f"try {option} ({second + 1} of {third})"
            return {"option": option, "move": first, "choice": second + 1, "degree": third, "text": text}
        item = self.name_item(first)
        text = f"{item} has {second or 'no'} option{'s' * (second != 1)}"
        if action == Logged.BRANCH:
            text = f"branch on {item} ({second} option{'s' * (second != 1)})" if second else "a dead end"
        return {"item": item, "degree": second, "text": text}

    def __eq__(self, other: object) -> bool:
        return self.content() == other.content() if isinstance(other, SearchProblem) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.content())
