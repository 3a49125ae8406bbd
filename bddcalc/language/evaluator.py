"""What operators and statements work with: the workspace, the host, and the state of the statement under way."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Protocol

from bddcalc.language.diagnostics import Place, error_at, format_error
from bddcalc.language.registry import Builtin, Context
from bddcalc.language.syntax.tree import Node
from bddcalc.values.names import Label
from bddcalc.values.value import Value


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
        self.is_restoring_scope = False  # see `runtime.skipped`
        self.returned_verdicts: dict[str, list[Any]] = {}  # by definition; see `compiler.verdicts`
        self._remarked: set[tuple[object, ...]] = set()
        self._declarations = 0
        self.deletions = 0

    def finish(self) -> None:
        """Call this at the end of a script or an entry."""
        self.deletions = 0

    def remark(self, place: Place, message: str, hint: str | None = None, topic: str = "") -> None:
        """Say what was probably meant, once for each place and topic, however often a script is included."""
        script = place.script
        key = script.name, script.text if script.name else script, place.start, place.end, topic
        if key not in self._remarked:
            self._remarked.add(key)
            self.workspace.note(format_error(error_at(place, message, hint), label="remark"))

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

    def forget_new_variables(self) -> None:
        labels, self.new_labels = self.new_labels, []
        # A graph or a file that has declared variables since may rely on them all.
        if labels and self._declarations == self.workspace.declarations:
            self.workspace.forget_variables_from(len(self.workspace.labels) - len(labels))
        self.growing_arrays &= self.workspace.arrays.keys()

    @staticmethod
    def is_value(operand: object) -> bool:
        """Whether an entry of the operand stack is one that users know, and not the machine's own."""
        return isinstance(operand, Value | int | Fraction | float | str | list)
