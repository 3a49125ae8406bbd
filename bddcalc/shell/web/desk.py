"""A session with its log and its stage. A guided tour has a desk of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bddcalc.language.diagnostics import place_of
from bddcalc.render.numbers import counted
from bddcalc.render.variables import name_of
from bddcalc.shell.prompt.dialogue import Dialogue
from bddcalc.shell.session import Session
from bddcalc.shell.tours import Tour
from bddcalc.shell.web import diagrams
from bddcalc.shell.web.diagrams import DiagramExhibit
from bddcalc.shell.web.exhibits import Exhibit
from bddcalc.shell.web.log import Log
from bddcalc.shell.web.panels import Json, input_pieces
from bddcalc.shell.web.values import ProblemExhibit, SolutionsExhibit, ValueExhibit, solutions_in
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_name
from bddcalc.values.value import kind_of

MOST_NAMES = 200
KINDS_SEARCHED = ("cover problem", "partial latin square")
KINDS_WITH_PICTURES = ("graph", "shared cover", "polynomial", "tour", "symmetric tours")


def _exhibit_type(value: Any) -> type[ValueExhibit] | None:
    """None for a value that is best read in the log."""
    if kind_of(value) == "function" and value.workspace.ranges and value.workspace.ranges.touch(value.scope):
        from bddcalc.shell.web.ranges import RangeExhibit

        return RangeExhibit
    if kind_of(value) in diagrams.KINDS:
        return DiagramExhibit
    if kind_of(value) in KINDS_SEARCHED:
        return ProblemExhibit
    if solutions_in(value):
        return SolutionsExhibit
    return ValueExhibit if kind_of(value) in KINDS_WITH_PICTURES else None


class Desk:
    def __init__(self, session: Session, earlier: Sequence[str] = (), tour: Tour | None = None) -> None:
        self.session, self.workspace = session, session.workspace
        self.log = session.output = Log()
        self.dialogue = Dialogue(session, earlier)
        self.exhibit: Exhibit | None = None
        self.tour, self._step = tour, 0
        self._dragged: tuple[int, set[int], int] | None = None  # after the last reordering: serial, variables, size
        if tour is not None:
            self._explain_step(tour)

    def run(self, entry: str) -> None:
        """Carry out an entry that the log has begun, and put its outcome on the stage."""
        names = self.workspace.names
        before = {name: id(value) for name, value in names.items()}
        try:
            self.dialogue.carry_out(entry)
        finally:
            latest, self.log.latest = self.log.latest, None
            self._restage(latest, [name for name in reversed(names) if before.get(name) != id(names[name])])
        if self.tour is not None and entry.strip() == self.tour.steps[self._step].entry:
            self._step += 1
            self._explain_step(self.tour)

    def _restage(self, latest: Any, assigned: list[str]) -> None:
        """Show what the entry showed, or else what it named. The value that is there already keeps its controls."""
        names, exhibit = self.workspace.names, self.exhibit
        if isinstance(latest, Exhibit):
            self.exhibit = latest
            return
        candidates = [(name, names[name]) for name in assigned if name != "_"]
        if latest is not None:
            candidates.insert(0, (next((n for n in names if names[n] is latest and n != "_"), ""), latest))
        if isinstance(exhibit, ValueExhibit) and exhibit.title and names.get(exhibit.title) is not exhibit.value:
            self.exhibit = exhibit = None
        for name, value in candidates:
            if isinstance(exhibit, ValueExhibit) and exhibit.value is value and exhibit.title == name:
                return
            if exhibit_type := _exhibit_type(value):
                self.exhibit = exhibit_type(name, value)
                return

    def select(self, name: str) -> None:
        if (value := self.workspace.names.get(name)) is not None:
            self.exhibit = (_exhibit_type(value) or ValueExhibit)(name, value)

    def reorder(self, exhibit: DiagramExhibit, order: list[int]) -> None:
        """The log and the script get one `reorder` for a whole series of moves."""
        if sorted(order) != sorted(exhibit.subject.scope):
            raise CalcError("these are not the variables of the diagram")
        size, entries, statements = exhibit.subject.diagram.packed().size(), self.log.entries, self.statements
        goes_on = False
        if self._dragged and entries and self._dragged[:2] == (entries[-1]["serial"], set(order)):
            goes_on, size = True, self._dragged[2]
        self.workspace.store.reorder(order)
        statement = f"reorder({', '.join(map(self._reference, order))})"
        statements[len(statements) - goes_on :] = [statement]
        self.log.begin(statement, in_place_of_last=goes_on)
        self.log.note(f"{counted(size, 'node')} before, {exhibit.subject.diagram.packed().size():,} now")
        self._dragged = entries[-1]["serial"], set(order), size

    def _reference(self, number: int) -> str:
        """A variable that a value hides is reached through backquotes."""
        name, text = self.workspace.labels[number].name, name_of(self.workspace, number)
        return f"`{name}`{text.removeprefix(name)}" if name in self.workspace.names and text[0] != "`" else text

    @property
    def statements(self) -> list[str]:
        return self.dialogue.transcript.statements

    def report(self, error: BaseException, entry: str | None = None) -> None:
        """The page learns the place too, if that is in the entry."""
        if entry is None:
            self.log.begin()
        place = place_of(error)
        is_in_entry = place and place.script.text == entry and isinstance(error, CalcError)
        self.log.failure = {"place": [place.start, place.end] if place and is_in_entry else None}
        self.session.report(error)

    def _explain_step(self, tour: Tour) -> None:
        if explanation := tour.steps[self._step].explanation:
            self.log.begin()
            self.log.add("lesson", text=explanation)

    def names_view(self) -> list[Json]:
        shown = self.exhibit.title if isinstance(self.exhibit, ValueExhibit) else None
        named = [(name, value) for name, value in self.workspace.names.items() if name != "_"][-MOST_NAMES:]
        return [
            {"name": name, "label": spell_name(name), "kind": kind_of(value), "is_shown": name == shown}
            for name, value in named
        ]

    def tour_view(self) -> Json | None:
        if self.tour is None:
            return None
        tour, entry = self.tour, input_pieces(self.tour.steps[self._step].entry)
        return {
            "number": tour.number,
            "heading": tour.heading,
            "step": self._step,
            "steps": len(tour.steps) - 1,
            "entry": entry,
        }
