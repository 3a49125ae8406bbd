"""What `dnf` and `cnf` give for several outputs: a term list for each, in which a term that they share counts once."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NoReturn

from bddcalc.solvers.two_level.term_list import Term, TermList, listed, term_at
from bddcalc.values.errors import CalcError
from bddcalc.values.solvable import Problem
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from bddcalc.values.function import Function
    from bddcalc.values.workspace import Workspace


class SharedCover(Problem):
    """`variables` are the inputs, in the order of a PLA's columns. `users` has the outputs of each distinct term."""

    __slots__ = ("fewest", "form", "output", "users", "variables", "workspace")
    kind = "shared cover"

    def __init__(
        self, workspace: Workspace, form: str, variables: list[int], outputs: Mapping[str, TermList], fewest: bool
    ) -> None:
        self.workspace, self.form, self.variables, self.fewest = workspace, form, variables, fewest
        self.output = Record(outputs)
        self.users: dict[Term, list[str]] = {}
        for name, terms in outputs.items():
            for term in terms.literals():
                self.users.setdefault(term, []).append(name)

    @property
    def outputs(self) -> list[TermList]:
        return list(self.output.entries.values())

    def count(self, **options: Any) -> int:
        for name in options:
            self.reject_option(name)
        return len(self.users)

    def solutions(self, limit: int | None, **options: Any) -> list[Function]:
        count = self.count(**options)
        return listed(self.workspace, self.form, self.users, count if limit is None else min(count, limit))

    def item(self, indices: tuple[Any, ...]) -> Function:
        return term_at(self.workspace, self.form, self.users, len(self.users), indices)

    def as_list(self) -> list[Function]:
        return self.solutions(None)

    def as_diagram(self) -> NoReturn:
        hint = "`T.outputs[1]` is the term list of the first output, and `function` of that is its function"
        raise CalcError("this needs a function or a family, not a cover of several outputs", hint)

    def fields(self) -> tuple[str, ...]:
        return "terms", "fewest", "inputs", "outputs", "output"

    def _read_field(self, name: str) -> Any:
        if name == "inputs":
            return list(map(self.workspace.variable, self.variables))
        return self.as_list() if name == "terms" else getattr(self, name)

    def __eq__(self, other: object) -> bool:
        """Whether the two stand for the same functions."""
        return self.outputs == other.outputs if isinstance(other, SharedCover) else NotImplemented
