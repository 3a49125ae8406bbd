"""The interactive prompt, and the guided tours that are given at it."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol

from bddcalc._version import __version__
from bddcalc.shell.output import StreamOutput, wants_color
from bddcalc.shell.prompt.colors import BOLD, paint
from bddcalc.shell.prompt.dialogue import CONTINUATION, PROMPT, Dialogue
from bddcalc.shell.prompt.screen import ScreenOutput
from bddcalc.shell.session import Session
from bddcalc.shell.tours import Tour, find_tour, tours
from bddcalc.values.errors import CalcError

BANNER = f"""\
bddcalc {__version__}: a calculator for Boolean functions and families of sets.
Try (a | b) & (c | d). Type demo for a guided tour, help for help, or quit."""
TOUR_KEYS = "Enter runs the line shown, and Tab lets you edit it. Or type your own, or quit."
AFTER_RESET = "All variables, values and definitions are forgotten."
AFTER_TOUR = "You have left the tour, and your own values are back."


class Reader(Protocol):
    def read(self, suggestion: str = "") -> str:
        """One entry, or the suggestion for an empty one. Ctrl-D raises EOFError, and Ctrl-C KeyboardInterrupt."""


class _PlainReader:
    """For pipes, and terminals that cannot move the cursor."""

    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue

    def read(self, suggestion: str = "") -> str:
        entry = self._line(f"[{suggestion}]\n{PROMPT}" if suggestion else PROMPT)
        with suppress(EOFError):
            while self._dialogue.is_unfinished(entry):
                entry += "\n" + self._line(CONTINUATION)
        return entry.strip() or suggestion

    def _line(self, prompt: str) -> str:
        if not sys.stdin:
            raise EOFError
        if sys.stdin.isatty():
            print(prompt, end="", file=sys.stderr, flush=True)
        line = sys.stdin.buffer.readline()
        if not line:
            raise EOFError
        return line.decode(sys.stdin.encoding, "replace").rstrip("\r\n")


def _reader_for(dialogue: Dialogue) -> Reader:
    if not (sys.stdin and sys.stdin.isatty()) or os.environ.get("TERM") == "dumb":
        return _PlainReader(dialogue)
    from bddcalc.shell.prompt.editor import Editor

    return Editor(dialogue)


class _TourWanted(Exception):
    def __init__(self, tour: Tour) -> None:
        self.tour = tour


class _ResetWanted(Exception):
    pass


class _Conversation:
    def __init__(self, session: Session, earlier: Sequence[str] = ()) -> None:
        if isinstance(session.output, StreamOutput) and not session.output.json:
            session.output = ScreenOutput()
        self.session = session
        self._dialogue = Dialogue(session, earlier)
        self._reader = _reader_for(self._dialogue)

    def go_on(self, until: str | None = None) -> None:
        """Take entries until the suggested one has run. Raises EOFError to leave."""
        while True:
            # A Ctrl-C can land anywhere, even in the report of the one before it.
            with suppress(KeyboardInterrupt):
                entry = self._reader.read(until or "")
                self._respond(entry)
                if until is not None and entry.strip() == until:
                    return

    def _respond(self, entry: str) -> None:
        command = self._dialogue.command_in(entry)
        if command and command.name == "quit":
            raise EOFError
        if command and command.name == "reset":
            raise _ResetWanted
        try:
            if command and command.name == "demo" and command.argument:
                raise _TourWanted(find_tour(command.argument))
            self._dialogue.respond(entry)
        except (BrokenPipeError, _TourWanted):
            raise
        except CalcError as error:
            self.session.report(error)
        except Exception as fault:  # a bug of ours must not cost the user their work
            self.session.report(internal_error(fault))
        self.session.tidy()


def internal_error(fault: Exception) -> CalcError:
    return CalcError(f"internal error: {fault!r}", "this is a fault of bddcalc; your values are still here")


def run_prompt(session: Session, earlier: Sequence[str] = ()) -> int:
    """Talk until the user leaves. `earlier` holds statements that would bring a new session to this one's state."""
    conversation = _Conversation(session, earlier)
    if sys.stdin and sys.stdin.isatty():
        print(BANNER, file=sys.stderr)
    while True:
        try:
            conversation.go_on()
        except EOFError:
            return 0
        except _ResetWanted:
            session.workspace.names.clear()  # our caller still holds the old session
            session = session_like(session)
            conversation = _Conversation(session)
            session.note(AFTER_RESET)
        except _TourWanted as wish:
            run_tours(wish.tour, session)
            session.note(AFTER_TOUR)


def session_like(model: Session) -> Session:
    """An empty session under the same flags."""
    session = Session(model.output)
    session.time_limit = model.time_limit
    settings = model.workspace.settings
    for name in settings.flagged:
        session.workspace.settings.change(name, getattr(settings, name))
    session.workspace.settings.flagged |= settings.flagged
    return session


def run_tours(tour: Tour, model: Session) -> None:
    """Give a tour, and any others that the learner asks for in it, each in a workspace of its own."""
    while True:
        try:
            _give_tour(tour, session_like(model))
        except EOFError:
            return
        except _ResetWanted:
            continue
        except _TourWanted as wish:
            tour = wish.tour


def _give_tour(tour: Tour, session: Session) -> None:
    conversation = _Conversation(session)
    print(paint(BOLD if wants_color(sys.stdout) else "", tour.heading))
    session.note(TOUR_KEYS)
    for explanation, entry in tour.steps:
        if explanation:
            print(f"\n{explanation}", flush=True)
        if entry:
            conversation.go_on(until=entry)
    following = [f"`demo {each.name}` for the next" for each in tours() if each.number == tour.number + 1]
    session.note(f"The tour is over. Experiment, or type {', or '.join([*following, '`quit`'])}.")
    conversation.go_on()
