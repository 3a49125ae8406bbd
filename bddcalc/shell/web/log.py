"""The entries of a session and what came of them, as the page lists them."""

from __future__ import annotations

from io import StringIO
from itertools import count
from typing import Any

from bddcalc.render.pictures import Drawing
from bddcalc.render.trace.narration import Narration
from bddcalc.shell.prompt.screen import ScreenOutput
from bddcalc.shell.web.exhibits import Exhibit, PictureExhibit, TableExhibit, TextExhibit, TraceExhibit
from bddcalc.shell.web.panels import Json, input_pieces, value_lines
from bddcalc.values.value import kind_of

MOST_OUTPUTS = 200  # of one entry
MOST_CHARACTERS = 100_000  # of one output
MOST_LINES_IN_PLACE = 5  # a longer text, such as a page of help, goes to the stage

serials = count(1)


class Log(ScreenOutput):
    """An entry is replaced and never changed, so the server's thread can read it. Its serial tells the page so."""

    shows_pictures = True

    def __init__(self) -> None:
        super().__init__(remarks=StringIO())  # so errors come without a terminal's colours
        self.entries: list[Json] = []
        self.exhibits: list[Exhibit] = []  # those that the entries link to; none holds a diagram
        self.latest: Any = None  # the last exhibit or value of this entry, until it is taken
        self.failure: Json | None = None  # set while the next note is the report of one

    def begin(self, typed: str = "", in_place_of_last: bool = False) -> None:
        place = len(self.entries) - in_place_of_last
        entry = {"serial": next(serials), "place": place, "typed": input_pieces(typed), "outputs": [], "left_out": 0}
        self.entries[place:] = [entry]

    def add(self, kind: str, **content: Any) -> None:
        """Of very many outputs, the first and the last are kept."""
        entry = self.entries[-1]
        outputs = [*entry["outputs"], {"kind": kind, **content}]
        if is_full := len(outputs) > MOST_OUTPUTS:
            del outputs[MOST_OUTPUTS // 2]
        self.entries[-1] = entry | {
            "serial": next(serials),
            "outputs": outputs,
            "left_out": entry["left_out"] + is_full,
        }

    def link(self, exhibit: Exhibit) -> None:
        self.add("link", text=exhibit.title, exhibit=len(self.exhibits))
        self.exhibits.append(exhibit)
        self.latest = exhibit

    def write_value(self, value: Any, text: str) -> None:
        if kind_of(value) == "table":
            self.link(TableExhibit(value))
            return
        self.add("value", lines=value_lines(value, _cut(text)))
        if not isinstance(self.latest, TraceExhibit):  # whose result this is
            self.latest = value

    def write(self, text: str) -> None:
        if isinstance(text, Drawing):
            self.link(PictureExhibit(text.picture))
        elif isinstance(text, Narration):
            self.link(TraceExhibit(text))
        elif text.count("\n") >= MOST_LINES_IN_PLACE:
            self.link(TextExhibit(_cut(text)))
        else:
            self.add("text", text=_cut(text))

    def note(self, text: str) -> None:
        failure, self.failure = self.failure, None
        self.add("error" if failure else "note", text=_cut(text), **failure or {})


def _cut(text: str) -> str:
    rest = len(text) - MOST_CHARACTERS
    return text if rest <= 0 else f"{text[:MOST_CHARACTERS]}… and {rest:,} more characters; `save` writes a file"
