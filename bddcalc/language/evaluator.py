"""Runs scripts in a workspace, a statement at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol

from bddcalc.kernel.errors import TooLarge
from bddcalc.language.compiler.scripts import compile_statement
from bddcalc.language.diagnostics import located
from bddcalc.language.registry import Builtin, Context
from bddcalc.language.runtime.machine import Machine
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label
from bddcalc.values.value import Value

if TYPE_CHECKING:
    from bddcalc.language.syntax.tree import Node

_DELETIONS_PER_TIDY = 64


class Host(Context, Protocol):
    """What the language needs from the layers above it."""

    def find_builtin(self, name: str) -> Builtin | None: ...

    def builtin_names(self) -> list[str]: ...

    def inline(self, value: Any) -> str:
        """A value as text on one line."""

    def include(self, path: str) -> None: ...

    def announce(self, labels: list[Label]) -> None:
        """Say that unknown names have become these variables."""

    def tidy(self) -> None:
        """Give back the memory that is no longer needed."""


class Evaluator:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.workspace = host.workspace
        self.find_builtin: Callable[[str], Builtin | None] = host.find_builtin
        self.growing_arrays: set[str] = set()  # those that began as an unknown name
        self.failed_comparison: tuple[Node, str, Any, Any] | None = None  # in the assertion under way
        self.new_labels: list[Label] = []  # declared by the formulas of the statement under way
        self.has_deleted = False  # in the statement under way; a loop is tidied after once, at its end
        self.long_updates: dict[str, int] = {}  # how often each long diagram has been updated since `settle`
        self._declarations = 0
        self._deletions = 0

    def run(self, statement: Node) -> None:
        """If the statement fails, it leaves behind none of the variables that its last formula introduced."""
        try:
            code, slots = compile_statement(self, statement)
            if statement.kind != "assign":
                self.settle()
            Machine(self, code, slots).execute(0, len(code))
            if statement.kind != "assign":
                self.settle()
        except BaseException as error:
            self.failed_comparison = None
            self.long_updates.clear()
            self._forget_new_variables()
            if isinstance(error, TooLarge | RecursionError):
                raise located(_as_calc_error(error), statement) from None
            located(error, statement)
            raise
        self.keep_new_variables()
        if self.has_deleted:
            # A script with very many `del`s would otherwise spend its time on collecting garbage.
            self.has_deleted, self._deletions = False, self._deletions + 1
            if self._deletions < _DELETIONS_PER_TIDY or self._deletions % _DELETIONS_PER_TIDY == 0:
                self.host.tidy()

    def finish(self) -> None:
        """Call this at the end of a script or an entry."""
        self._deletions = 0
        self.settle()

    def settle(self) -> None:
        """Finish the work that a run of updates has put off (see `values.accumulation`)."""
        if self.long_updates:
            names, self.long_updates = self.long_updates, {}
            for name in names:
                getattr(self.workspace.names.get(name), "diagram", None)

    def introduce(self, labels: Sequence[Label]) -> None:
        """Declare the variables that a formula mentions for the first time."""
        if self._declarations != self.workspace.declarations:
            self.keep_new_variables()
        new = [label for label in dict.fromkeys(labels) if self.workspace.number_of(label) is None]
        self.workspace.declare(new)
        self._declarations = self.workspace.declarations
        self.new_labels += new
        self.workspace.protected.update([label.name for label in new])

    def keep_new_variables(self) -> None:
        """Call this before a value is stored, since it may mention them."""
        if self.new_labels:
            labels, self.new_labels = self.new_labels, []
            self.host.announce(labels)

    def _forget_new_variables(self) -> None:
        labels, self.new_labels = self.new_labels, []
        # A graph or a file that has declared variables since may rely on them all.
        if labels and self._declarations == self.workspace.declarations:
            self.workspace.forget_variables_from(len(self.workspace.labels) - len(labels))
        self.growing_arrays &= self.workspace.arrays.keys()

    @staticmethod
    def is_value(operand: object) -> bool:
        """Whether an entry of the operand stack is one that users know, and not the machine's own."""
        return isinstance(operand, Value | int | Fraction | float | str | list)


def _as_calc_error(error: BaseException) -> CalcError:
    converted = CalcError(str(error) if isinstance(error, TooLarge) else "this is nested past the limit")
    converted.__dict__.update(error.__dict__)
    return converted
