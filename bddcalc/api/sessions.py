"""The sessions behind calculators, and how Python's calls enter them."""

from __future__ import annotations

import logging
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from bddcalc.api.access import LOCK, SESSION
from bddcalc.api.conversion import as_value, detached
from bddcalc.kernel.errors import TooLarge
from bddcalc.language.diagnostics import format_error, place_of
from bddcalc.shell.output import Output, StreamOutput
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError
from bddcalc.values.workspace import Workspace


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


def new_session() -> Session:
    session = Session(LibraryOutput())
    vars(session.workspace)[SESSION] = session
    return session


def session_of(workspace: Workspace) -> Session:
    """A value keeps its calculator's session alive, through its workspace."""
    return vars(workspace)[SESSION]


@cache
def the_session() -> Session:
    """That of the module's own functions."""
    return new_session()


@contextmanager
def using(session: Session, names: Mapping[str, object], output: Output | None = None) -> Iterator[None]:
    """Give the session these names and this output for the length of the block."""
    known = session.workspace.names
    given = {name: as_value(session.workspace, thing) for name, thing in names.items()}
    with LOCK:
        hidden, usual_output = {name: known[name] for name in given if name in known}, session.output
        known.update(given)
        session.output = output or usual_output
        try:
            yield
        finally:
            session.output = usual_output
            for name in given:
                known.pop(name, None)
            known.update(hidden)


@contextmanager
def python_errors() -> Iterator[None]:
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


def run(session: Session, text: str, /, **names: object) -> Any:
    with python_errors(), using(session, names):
        return detached(session.run(text))
