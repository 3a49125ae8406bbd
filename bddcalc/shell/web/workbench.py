"""What the page can ask for. All of it runs on the main thread; the server's thread reads `state` alone."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from bddcalc.render.pictures.files import WRITERS
from bddcalc.shell.deadline import deadline
from bddcalc.shell.prompt import completion
from bddcalc.shell.prompt.loop import AFTER_RESET, AFTER_TOUR, internal_error, session_like
from bddcalc.shell.prompt.symbols import with_symbols
from bddcalc.shell.session import FAILURES, Session
from bddcalc.shell.tours import Tour, find_tour, tours
from bddcalc.shell.web.desk import Desk
from bddcalc.shell.web.diagrams import DiagramExhibit
from bddcalc.shell.web.log import serials
from bddcalc.shell.web.panels import Json

LONGEST_ANALYSED = 20_000  # characters before the cursor
PICTURE_FORMATS = (".svg", ".tikz")

# Each action is a method of `Workbench`, with these arguments. A list holds the numbers of variables.
ACTIONS: dict[str, dict[str, type]] = {
    "run": {"entry": str},
    "tour": {"name": str},
    "select": {"name": str},
    "recall": {"exhibit": int},
    "turn": {"place": int},
    "reorder": {"order": list},
    "assign": {"ones": list, "zeros": list},
    "switch": {"is_zdd": bool},
    "build": {},
    "finish": {},
    "complete": {"before": str},
    "signature": {"before": str},
    "picture": {"key": str, "suffix": str},
    "script": {},
}


class State(NamedTuple):
    """All that the page shows, as it was after the last action; but the log goes on growing."""

    serial: int
    log_serial: int  # a page that has seen less has another log, or none
    entries: list[Json]
    view: Json

    def since(self, seen: int) -> Json:
        entries, is_new_log = list(self.entries), seen < self.log_serial
        return {
            "seen": max(self.serial, entries[-1]["serial"] if entries else 0),
            "is_new_log": is_new_log,
            "entries": [entry for entry in entries if is_new_log or entry["serial"] > seen],
            "view": self.view if seen < self.serial else None,
        }


class Workbench:
    def __init__(self, session: Session, earlier: Sequence[str] = ()) -> None:
        self._home = self._desk = Desk(session, earlier)
        self._tours = [{"name": tour.name, "title": tour.title} for tour in tours()]
        self.state = State(0, 0, [], {})
        self._publish()

    def prepare(self, action: str, arguments: dict[str, Any]) -> Callable[[], Json | None]:
        """A job for the worker, whose result is an answer or else None for the state. Raises ValueError."""
        if {name: type(value) for name, value in arguments.items()} != ACTIONS.get(action):
            raise ValueError(action)
        if any(type(item) is not int for value in arguments.values() if type(value) is list for item in value):
            raise ValueError(action)
        return partial(self._perform, action, arguments)

    def _perform(self, action: str, arguments: dict[str, Any]) -> Json | None:
        answer = self._attempt(partial(getattr(self, action), **arguments), is_timed=action != "run")
        if answer is None:
            self._publish()
        return answer

    def _attempt(
        self, work: Callable[[], Json | None], entry: str | None = None, is_timed: bool = False
    ) -> Json | None:
        """Whatever fails is told in the log, and costs nothing else."""
        try:
            with deadline(self._desk.session.time_limit if is_timed else None):
                return work()
        except FAILURES as error:
            self._desk.report(error, entry)
        except Exception as fault:
            self._desk.report(internal_error(fault), entry)
        return None

    def _publish(self) -> None:
        desk = self._desk
        stage = self._attempt(desk.exhibit.view, is_timed=True) if desk.exhibit else None
        if stage is None:
            desk.exhibit = None
        view = {"stage": stage, "names": desk.names_view(), "tour": desk.tour_view(), "tours": self._tours}
        serial, entries = next(serials), desk.log.entries
        self.state = State(serial, self.state.log_serial if self.state.entries is entries else serial, entries, view)

    def run(self, entry: str) -> Json | None:
        entry = with_symbols(entry.replace("\r\n", "\n"))
        if self._desk.dialogue.is_unfinished(entry):
            return {"is_unfinished": True}
        self._desk.log.begin(entry.rstrip())
        self._attempt(partial(self._respond, entry), entry)
        self._desk.session.tidy()
        return None

    def _respond(self, entry: str) -> None:
        desk = self._desk
        command = desk.dialogue.command_in(entry)
        if command is None:
            desk.run(entry)
        elif command.name == "demo" and command.argument:
            self.tour(command.argument)
        elif command.name == "quit" and desk.tour:
            self.tour("")
        elif command.name == "quit":
            desk.log.note("Close this page, and press Ctrl-C where you started the workbench.")
        elif command.name == "reset" and desk.tour:
            self._start(desk.tour)
        elif command.name == "reset":
            desk.workspace.names.clear()  # the command still holds the first session
            desk.exhibit = None
            self._home = self._desk = Desk(session_like(desk.session))
            self._remark(AFTER_RESET)
        elif command.name == "clear":
            desk.log.entries, desk.log.exhibits = [], []
        else:
            desk.run(entry)

    def _remark(self, text: str) -> None:
        self._desk.log.begin()
        self._desk.log.note(text)

    def _start(self, tour: Tour) -> None:
        self._desk = Desk(session_like(self._home.session), tour=tour)

    def tour(self, name: str) -> None:
        """Start a tour, or with no name leave it."""
        if name:
            self._start(find_tour(name))
        elif self._desk is not self._home:
            self._desk = self._home
            self._remark(AFTER_TOUR)

    def select(self, name: str) -> None:
        self._desk.select(name)

    def recall(self, exhibit: int) -> None:
        if 0 <= exhibit < len(self._desk.log.exhibits):
            self._desk.exhibit = self._desk.log.exhibits[exhibit]

    def turn(self, place: int) -> None:
        if self._desk.exhibit:
            self._desk.exhibit.turn_to(place)

    def reorder(self, order: list[int]) -> None:
        if isinstance(exhibit := self._desk.exhibit, DiagramExhibit) and order != exhibit.order():
            self._desk.reorder(exhibit, order)

    def assign(self, ones: list[int], zeros: list[int]) -> None:
        if isinstance(exhibit := self._desk.exhibit, DiagramExhibit):
            exhibit.assign(ones, zeros)

    def switch(self, is_zdd: bool) -> None:
        if isinstance(exhibit := self._desk.exhibit, DiagramExhibit):
            exhibit.rule = "ZDD" if is_zdd else "BDD"

    def build(self) -> None:
        if isinstance(exhibit := self._desk.exhibit, DiagramExhibit):
            exhibit.subject.built()

    def finish(self) -> None:
        """Asked for after a rough view, since the next one is whole."""

    def complete(self, before: str) -> Json:
        found = completion.choices(self._desk.workspace, before[-LONGEST_ANALYSED:])
        return {"choices": [choice._asdict() for choice in found]}

    def signature(self, before: str) -> Json:
        entry = completion.enclosing_builtin(before[-LONGEST_ANALYSED:])
        return {"signature": entry and entry.signature, "summary": entry and entry.summary}

    def picture(self, key: str, suffix: str) -> Json | None:
        exhibit = self._desk.exhibit
        if exhibit is None or key not in exhibit.pictures or suffix not in PICTURE_FORMATS:
            return None
        stem = "-".join(dict.fromkeys(re.findall(r"\w+", f"{exhibit.title[:40]} {key}")))
        return {"file": stem + suffix, "text": WRITERS[suffix](exhibit.pictures[key]).decode()}

    def script(self) -> Json:
        return {"file": "work.bdd", "text": self._desk.dialogue.transcript.script(None)}
