"""What can stand on the stage, beside the log: here, the exhibits that hold no value of the workspace."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from bddcalc.language.diagnostics import abridge
from bddcalc.render.pictures.drawable import other_picture
from bddcalc.shell.web.panels import Json, picture_panel, table_panel, text_panel
from bddcalc.values.errors import CalcError

if TYPE_CHECKING:
    from bddcalc.render.pictures.scene import Picture
    from bddcalc.render.trace.narration import Narration
    from bddcalc.values.textbook.table import Table


class Exhibit:
    def __init__(self, title: str) -> None:
        self.title = title
        self.pictures: dict[str, Picture] = {}  # those last shown, by the key of their panel

    def view(self) -> Json:
        """The `panels`, and any of `lines`, `pager`, `steps` and the controls of a diagram; see static/stage.js."""
        raise NotImplementedError

    def turn_to(self, place: int) -> None:
        """Go to a step or a solution, counted from 0."""

    def shown(self, key: str, title: str, picture: Picture) -> Json:
        self.pictures[key] = picture
        return picture_panel(key, title, picture)


class TextExhibit(Exhibit):
    def __init__(self, text: str) -> None:
        super().__init__(abridge(text.strip().partition("\n")[0]))
        self._text = text

    def view(self) -> Json:
        return {"panels": [text_panel("page", "", self._text)]}


class PictureExhibit(Exhibit):
    def __init__(self, picture: Picture) -> None:
        super().__init__("picture")
        self._picture = picture

    def view(self) -> Json:
        return {"panels": [self.shown("picture", "Picture", self._picture)]}


class TableExhibit(Exhibit):
    def __init__(self, table: Table) -> None:
        super().__init__("table")
        self._table = table

    def view(self) -> Json:
        with suppress(CalcError):  # only a Karnaugh map has a picture
            return {"panels": [self.shown("picture", "Map", other_picture("", self._table, None))]}
        panels = enumerate(self._table.panels)
        return {"panels": [table_panel(f"grid{n}", each.title or "Table", each) for n, each in panels]}


class TraceExhibit(Exhibit):
    def __init__(self, trace: Narration) -> None:
        super().__init__(f"trace of {abridge(trace.source)}")
        self._steps, self._legend, self._place = trace.steps, trace.legend, 0

    def turn_to(self, place: int) -> None:
        self._place = min(max(place, 0), len(self._steps) - 1)

    def view(self) -> Json:
        pictures = self._steps[self._place].pictures
        return {
            "panels": [self.shown(f"step{n}", caption, picture) for n, (caption, picture) in enumerate(pictures)],
            "name": self.title,
            "legend": self._legend and picture_panel("legend", "Legend", self._legend).get("svg"),
            "steps": [step.text for step in self._steps],
            "pager": pager("step", self._place, len(self._steps), f"{len(self._steps):,}"),
        }


def pager(noun: str, place: int | None, reach: int, total: str) -> Json:
    """One can turn to the places below `reach`."""
    return {"noun": noun, "place": place, "reach": reach, "total": total}
