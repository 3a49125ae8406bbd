"""The one calculator of a Python process. With a single order of variables, any two values can be combined."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from bddcalc.api.conversion import as_value, detached, with_nodes_named
from bddcalc.builtins import all_builtins, find_builtin
from bddcalc.kernel.errors import TooLarge
from bddcalc.language.diagnostics import format_error, place_of
from bddcalc.language.registry import Builtin, Unevaluated
from bddcalc.language.syntax.lexer import CLOSERS, OPENERS, scan
from bddcalc.render.text import inline
from bddcalc.shell.output import Output, StreamOutput
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.names import did_you_mean


class LibraryOutput(StreamOutput):
    """Values are returned instead of shown, and remarks go to the log."""

    def show(self, value: Any) -> None:
        pass

    def write(self, text: str) -> None:
        """What `draw` writes can also give a picture, which a notebook shows instead."""
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        picture = text.svg() if hasattr(shell, "kernel") and hasattr(text, "svg") else None
        if picture is None:
            super().write(text)
        else:
            from IPython.display import display

            display({"text/plain": str(text), "image/svg+xml": picture}, raw=True)

    def note(self, text: str) -> None:
        logging.getLogger("bddcalc").info(text)


@cache
def the_session() -> Session:
    return Session(LibraryOutput())


@contextmanager
def using_session(names: Mapping[str, object], output: Output | None = None) -> Iterator[Session]:
    """The session, with these names and this output for the length of the block."""
    session = the_session()
    known = session.workspace.names
    given = {name: as_value(session.workspace, thing) for name, thing in names.items()}
    hidden, usual_output = {name: known[name] for name in given if name in known}, session.output
    known.update(given)
    session.output = output or usual_output
    try:
        yield session
    finally:
        session.output = usual_output
        for name in given:
            known.pop(name, None)
        known.update(hidden)


@contextmanager
def _python_errors() -> Iterator[None]:
    """Put an error's caret and hint into its traceback, and leave the calculator's own frames out."""
    try:
        yield
    except TooLarge as error:
        raise CalcError(str(error)) from None
    except CalcError as error:
        if details := format_error(error).split("\n")[1 + error.message.count("\n") :]:
            place = place_of(error)
            where = [f"at {place}"] if place and place.script.name else []
            error.add_note("\n".join(where + details))
        raise error.with_traceback(None) from None


def evaluate(text: str, /, **names: object) -> Any:
    """Run statements of the bddcalc language, and give the value of the last if it is an expression.

    Keywords name Python objects for this call. What the text itself names or declares stays for later calls.
    """
    with _python_errors(), using_session(names) as session:
        result = session.run(text)
    return detached(result)


def variables(declarations: str) -> Any:
    """Declare variables as `vars` does, with commas or spaces between them: `variables("a b x[1..8]")`.

    One name gives its variable or array, and several give a tuple. Declaring a name again gives the same variable.
    """
    starts, names, depth = [], [], 0
    for terminal, word, start in scan(declarations):
        if depth == 0 and terminal not in ("COMMA", "SEPARATOR", *OPENERS):
            starts.append(start)
            names.append(word)
        depth += (terminal in OPENERS) - (terminal in CLOSERS)
    parts = [declarations[start:end].strip(", \t\r\n") for start, end in zip(starts, [*starts[1:], None], strict=False)]
    workspace = the_session().workspace
    auto_declare = workspace.auto_declare
    try:
        evaluate(f"vars {', '.join(parts)}")
    finally:
        workspace.auto_declare = auto_declare
    declared = evaluate(f"[{', '.join(names)}]")
    return declared[0] if len(declared) == 1 else tuple(declared)


def _converted(entry: Builtin, arguments: tuple[object, ...], keywords: dict[str, object]) -> dict[Any, Any]:
    """The arguments by position or keyword. A keyword of None is left out."""
    values: dict[Any, Any] = {}
    given: list[tuple[Any, object]] = list(enumerate(arguments))
    for place, thing in given + [pair for pair in keywords.items() if pair[1] is not None]:
        if entry.takes_unevaluated(place):
            values[place] = _unevaluated(thing)
        else:
            is_about_graph = isinstance(values.get(0), Graph)
            named = with_nodes_named(thing, values[0]) if is_about_graph else thing
            values[place] = as_value(the_session().workspace, named)
    return values


def _unevaluated(thing: object) -> Unevaluated:
    """A string is the text of an expression, as `trace` needs. Anything else Python has evaluated already."""
    if isinstance(thing, str):
        return Unevaluated(thing, thing if thing.isidentifier() else None, lambda: evaluate(thing))
    value = as_value(the_session().workspace, thing)
    return Unevaluated(inline(value), None, lambda: value)


@cache
def python_builtin(name: str) -> Callable[..., Any]:
    """A built-in as a Python function."""
    entry = find_builtin(name)
    if entry is None:
        hint = did_you_mean(name, list(all_builtins()))
        raise AttributeError(f"module 'bddcalc' has no attribute {name!r}" + (f"; {hint}" if hint else ""))

    def call(*arguments: object, **keywords: object) -> Any:
        with _python_errors():
            given = _converted(entry, arguments, keywords)
            positional = [given.pop(place) for place in range(len(arguments))]
            if name in ("graph", "digraph") and not given and [type(each) for each in positional] == [Graph]:
                return positional[0]
            return detached(entry.call(the_session(), positional, given))

    call.__name__ = call.__qualname__ = name
    call.__module__ = "bddcalc"
    call.__doc__ = f"{entry.signature}\n\n{entry.doc.replace('>>> ', 'bdd> ')}"
    return call
