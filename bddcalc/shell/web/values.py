"""A value on the stage: its text, and its picture or its solutions one by one."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

from bddcalc.kernel.scope import Scope
from bddcalc.render.pictures.drawable import other_picture
from bddcalc.render.text import show
from bddcalc.shell.web import boards
from bddcalc.shell.web.exhibits import Exhibit, TableExhibit, pager
from bddcalc.shell.web.panels import Json, text_panel, value_lines
from bddcalc.values.errors import CalcError
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record, kind_of

MOST_HEADING_LINES = 4
MOST_CHARACTERS = 20_000
MOST_PAGES = 100_000  # a solution is found by listing those before it


class ValueExhibit(Exhibit):
    def __init__(self, name: str, value: Any) -> None:
        super().__init__(name)
        self.value = value

    @cached_property
    def text(self) -> str:
        text = show(self.value)
        return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + "…"

    def heading(self) -> Json:
        lines = value_lines(self.value, self.text)
        if len(lines) > MOST_HEADING_LINES:
            lines[MOST_HEADING_LINES - 1 :] = [[("2", "…")]]
        return {"lines": lines, "name": self.title}

    def view(self) -> Json:
        if kind_of(self.value) == "table":
            return TableExhibit(self.value).view()
        if not isinstance(self.value, list) or len(self.value) <= MOST_CHARACTERS:
            with suppress(CalcError):
                picture = other_picture(self.title, self.value, None)
                return {"panels": [self.shown("picture", "Picture", picture)], **self.heading()}
        return {"panels": [text_panel("page", kind_of(self.value).capitalize(), self.text)], "name": self.title}

    def solution_panel(self, solution: VariableSet, scope: Scope) -> Json:
        picture = boards.picture_of(solution, scope)
        if picture is None:
            return text_panel("solution", "Solution", show(solution)[:MOST_CHARACTERS])
        return self.shown("solution", "Solution", picture)


def solutions_in(value: Any) -> list[VariableSet]:
    """Those of a list, or the one of a value that is or holds a solution, as the result of `maximize` does."""
    items = value if isinstance(value, list) else [value]
    found = [item.entries.get("solution") if isinstance(item, Record) else item for item in items[:MOST_PAGES]]
    are_solutions = all(isinstance(each, VariableSet) or kind_of(each) == "solution" for each in found)
    return found if are_solutions else []  # type: ignore[return-value]


class SolutionsExhibit(ValueExhibit):
    """Solutions that are at hand."""

    def __init__(self, name: str, value: Any) -> None:
        super().__init__(name, value)
        self._solutions, self._place = solutions_in(value), 0

    def turn_to(self, place: int) -> None:
        self._place = min(max(place, 0), len(self._solutions) - 1)

    def view(self) -> Json:
        solution, count = self._solutions[self._place], len(self._solutions)
        scope = solution.members or next((each.members for each in self._solutions if each), solution.members)
        paging = pager("solution", self._place, count, f"{count:,}") if count > 1 else None
        return {"panels": [self.solution_panel(solution, scope)], "pager": paging, **self.heading()}


class ProblemExhibit(ValueExhibit):
    """A search may be long, so none starts until a solution is asked for."""

    def __init__(self, name: str, value: Any) -> None:
        super().__init__(name, value)
        self._found: list[VariableSet] = []
        self._has_all = False
        self._place: int | None = None

    def turn_to(self, place: int) -> None:
        place = min(max(place, 0), MOST_PAGES - 1)
        if place >= len(self._found) and not self._has_all:
            self._found = self.value.solutions(place + 1)
            self._has_all = len(self._found) <= place
        self._place = min(place, len(self._found) - 1) if self._found else None

    def view(self) -> Json:
        reach, total = (len(self._found), f"{len(self._found):,}") if self._has_all else (MOST_PAGES, "?")
        paging = {"pager": pager("solution", self._place, reach, total)}
        if self._place is None:
            return super().view() | paging
        solution = self._found[self._place]
        return {"panels": [self.solution_panel(solution, solution.members)], **self.heading(), **paging}
