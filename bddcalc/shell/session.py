"""A workspace together with the language. The command line, the prompt and the Python API all run text through one."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from bddcalc import builtins
from bddcalc.kernel.errors import LimitReached, OutOfMemory, OutOfTime, TooLarge
from bddcalc.kernel.runtime import memory
from bddcalc.language.compiler.scripts import compile_definition
from bddcalc.language.diagnostics import Script, format_error
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.execution import run_statement
from bddcalc.language.open_orders import close_orders_of
from bddcalc.language.operators.lookup import is_taken
from bddcalc.language.syntax.parser import parse
from bddcalc.language.syntax.tree import Node
from bddcalc.planning.planner import new_workspace
from bddcalc.shell.deadline import deadline
from bddcalc.shell.output import Output, StreamOutput, wants_color
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label, spell_label, spell_string
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.workspace import Definition, Workspace

FAILURES = (CalcError, TooLarge, LimitReached, MemoryError, KeyboardInterrupt)
FAILED, OUT_OF_RESOURCES, INTERRUPTED = 1, 3, 130
MOST_INCLUDE_DEPTH = 50
_MOST_ANNOUNCED = 8


def exit_status(error: BaseException) -> int:
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED
    return OUT_OF_RESOURCES if isinstance(error, LimitReached | MemoryError) else FAILED


class Session:
    find_builtin = staticmethod(builtins.find_builtin)

    def __init__(self, output: Output | None = None, workspace: Workspace | None = None) -> None:
        self.output: Output = output or StreamOutput()
        self.workspace = workspace or new_workspace()
        self.workspace.note = self.note
        self.evaluator = Evaluator(self)
        self.interactive = False  # whether new variables are announced
        self.time_limit: float | None = None  # for each call of `run`
        self.on_statement: Callable[[str], None] | None = None  # hears the text of each statement that succeeds
        self._depth = 0  # of scripts that run one another
        self._files: list[str] = []
        self._shown = 0

    def run(self, text: str, name: str | None = None) -> Any:
        """Run statements, and give the value of the last if it shows one. Any of `FAILURES` may be raised."""
        with self._running():
            return self._run_statements(parse(Script(text.replace("\r\n", "\n"), name)))

    def run_file(self, path: str) -> Any:
        real_path = os.path.realpath(path)
        if real_path in self._files:
            circle = [*self._files[self._files.index(real_path) :], real_path]
            raise CalcError(f"{path} includes itself: {' -> '.join(map(os.path.basename, circle))}")
        if len(self._files) >= MOST_INCLUDE_DEPTH:
            raise CalcError(f"includes are nested too deeply: the limit is {MOST_INCLUDE_DEPTH}")
        outer_directory, self.workspace.directory = self.workspace.directory, os.path.dirname(path)
        self._files.append(real_path)
        try:
            with self._running():
                return self._run_statements(_parse_file(path, self.note))
        finally:
            self._files.pop()
            self.workspace.directory = outer_directory

    def report(self, error: BaseException) -> int:
        """Tell the user of one of the `FAILURES`, and give the exit status that goes with it."""
        if isinstance(error, OutOfMemory) and not hasattr(error, "hint"):
            error.__dict__["hint"] = (
                'allow more with --memory or `set memory = "8G"`, or try another order of the variables'
            )
        is_on_stderr = isinstance(self.output, StreamOutput) and self.output.remarks is None
        self.output.note(format_error(error, color=is_on_stderr and wants_color(sys.stderr)))
        return exit_status(error)

    @contextmanager
    def _running(self) -> Iterator[None]:
        self._depth += 1
        try:
            with deadline(self.time_limit if self._depth == 1 else None):
                yield
        except (LimitReached, MemoryError, KeyboardInterrupt) as error:
            # The frames of the traceback hold whatever the work had built.
            error.__traceback__ = error.__context__ = None
            self.tidy(hurry=isinstance(error, KeyboardInterrupt | OutOfTime))
            raise
        finally:
            self._depth -= 1

    def _run_statements(self, statements: Iterator[Node]) -> Any:
        self.evaluator.keep_new_variables()
        shown = self._shown
        for statement in statements:
            if self._asks_to_quit(statement):
                break
            shown = self._shown
            self._run_statement(statement)
        self.evaluator.finish()
        return self.workspace.names.get("_") if self._shown > shown else None

    def _asks_to_quit(self, statement: Node) -> bool:
        if statement.kind != "show" or (word := statement.text.removesuffix("()")) not in ("quit", "exit"):
            return False
        return not is_taken(self.workspace, word)

    def _run_statement(self, statement: Node) -> None:
        if self.workspace.settings.timer and self._depth == 1 and statement.kind != "set":
            from bddcalc.values.queries.statistics import timed

            with timed(self.workspace.store, self.note):
                run_statement(self.evaluator, statement)
        else:
            run_statement(self.evaluator, statement)
        if self.on_statement is not None and self._depth == 1:
            self.on_statement(statement.text)

    def tidy(self, hurry: bool = False) -> None:
        """Give back the memory that only makes the next operation faster."""
        self.workspace.store.release_scratch(hurry)
        memory.return_to_system()

    def show(self, value: Any) -> None:
        self.workspace.is_impatient = self.interactive
        if not self.interactive and self.workspace.deferred.open_orders:
            close_orders_of(self.workspace, value, True)
        if not self.interactive and isinstance(value, DiagramValue):  # a script gets the figures, however long it takes
            value.built()
        self.evaluator.keep_new_variables()
        self.workspace.names["_"] = value
        self._shown += 1
        self.output.show(value)

    def write(self, text: str) -> None:
        self.output.write(text)

    def note(self, text: str) -> None:
        self.output.note(text)

    def announce(self, labels: list[Label]) -> None:
        if self.interactive:
            names = ", ".join(map(spell_label, labels[:_MOST_ANNOUNCED]))
            others = f" and {len(labels) - _MOST_ANNOUNCED:,} more" if len(labels) > _MOST_ANNOUNCED else ""
            self.note(f"new variable{'s' if len(labels) > 1 else ''}: {names}{others}")

    def include(self, path: str) -> None:
        self.run_file(str(self.workspace.resolve(path)))

    def compile_definition(self, source: str) -> Definition:
        return compile_definition(self.evaluator, source)

    def inline(self, value: Any) -> str:
        from bddcalc.render.text import inline

        return inline(value)

    def builtin_names(self) -> list[str]:
        return list(builtins.all_builtins())


def _parse_file(path: str, note: Callable[[str], None]) -> Iterator[Node]:
    from bddcalc.formats.io.text import decode, read_bytes

    data, text = read_bytes(path), ""
    try:
        text = decode(data, path, note=note)
        return parse(Script(text, path))
    except CalcError as error:
        from bddcalc.formats.registry import NATIVE_MAGIC, recognize

        # Other tools, too, save diagrams as .bdd files.
        if data.startswith(NATIVE_MAGIC):
            error.hint = (
                f"this is a saved file, not a script: read it with load_workspace({spell_string(path)}) or `load`"
            )
        elif not text or recognize(text):
            error.hint = f"this looks like data, not a script: read it with F = load({spell_string(path)})"
        raise
