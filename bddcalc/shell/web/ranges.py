"""A function of range variables on the stage: its tests of values, its table, and its solutions one by one."""

from __future__ import annotations

from typing import Any

from bddcalc.builtins.on_ranges.structure import table
from bddcalc.language.registry import Unevaluated
from bddcalc.render.numbers import brief
from bddcalc.render.pictures import drawable
from bddcalc.render.summary import quick_count, stays_deferred
from bddcalc.shell.web.diagrams import MOST_NODES_DRAWN
from bddcalc.shell.web.exhibits import pager
from bddcalc.shell.web.panels import Json, table_panel
from bddcalc.shell.web.values import MOST_PAGES, ValueExhibit
from bddcalc.values.ranges import queries

MOST_TABULATED_CASES = 256


class RangeExhibit(ValueExhibit):
    def __init__(self, name: str, value: Any) -> None:
        super().__init__(name, value)
        self._place: int | None = None
        self._solution: Any = None

    def turn_to(self, place: int) -> None:
        if found := queries.solutions(queries.subject(self.value), min(max(place, 0), MOST_PAGES - 1) + 1):
            self._place, self._solution = len(found) - 1, found[-1]

    def view(self) -> Json:
        f, name = self.value, self.title or "f"
        panels = [] if self._solution is None else [self.solution_panel(self._solution, f.scope)]
        count = None
        if not stays_deferred(f):
            picture = drawable.diagram_picture([(name, f)], "variables", self._solution, MOST_NODES_DRAWN)
            panels.insert(0, self.shown("picture", "Diagram", picture or drawable.profile_picture([(name, f)])))
            count = quick_count(f)
        if f.workspace.ranges.case_count(f.scope) <= MOST_TABULATED_CASES:
            rows = table(f.workspace, Unevaluated(name, None, lambda: f))
            panels.append(table_panel("grid0", "Table", rows.panels[0]))
        reach, total = (MOST_PAGES, "?") if count is None else (min(count, MOST_PAGES), brief(count))
        return {"panels": panels, "pager": pager("solution", self._place, reach, total), **self.heading()}
