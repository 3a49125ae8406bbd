"""A function or a family on the stage: its variables, diagram, table, map and solutions, all under one assignment."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any, cast

from bddcalc.builtins import tables
from bddcalc.kernel.scope import Scope
from bddcalc.language.registry import Unevaluated
from bddcalc.render.numbers import brief, counted
from bddcalc.render.pictures import drawable
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import plain_name
from bddcalc.render.pictures.karnaugh import KarnaughPicture, karnaugh, plain_map
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.summary import quick_count, size_text, stays_deferred
from bddcalc.render.text import inline
from bddcalc.render.variables import name_of
from bddcalc.shell.web import boards
from bddcalc.shell.web.exhibits import pager
from bddcalc.shell.web.panels import Json, table_panel, text_panel
from bddcalc.shell.web.values import MOST_PAGES, ValueExhibit
from bddcalc.solvers.two_level.covers import irredundant_cover
from bddcalc.values.family import Family, from_function
from bddcalc.values.function import Function
from bddcalc.values.queries import solutions, structure
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.value import kind_of

KINDS = ("function", "family", "partial function", "term list")
MOST_LISTED_VARIABLES = 200
MOST_TABULATED_VARIABLES = 8
# With so many variables the diagram goes ahead, and the browser draws it while the formula, the map and the table are
# worked out. Benchmark: workbench enter.
SLOW_TO_TABULATE = range(7, MOST_TABULATED_VARIABLES + 1)
BLANK_TABLES = [text_panel("map", "Map", ""), text_panel("table", "Table", "")]
MOST_WITH_EMPTY_ROWS = 16
MOST_RINGS = 16  # more could not be told apart, and a shortest cover would take its time
MOST_NODES_DRAWN = 250


class DiagramExhibit(ValueExhibit):
    def __init__(self, name: str, value: Any) -> None:
        super().__init__(name, value)
        self.workspace = value.workspace
        self.rule = "ZDD" if isinstance(value, Family) else "BDD"
        self._assignment: dict[int, bool] = {}  # by variable; any may be open
        self._place: int | None = None  # of the assignment among the solutions
        self._levels: list[int] | None = None  # in the last view
        self._is_too_large = False

    @cached_property
    def subject(self) -> DiagramValue:
        if isinstance(self.value, PartialFunction):
            return self.value.on
        return self.value.function if kind_of(self.value) == "term list" else self.value

    @cached_property
    def text(self) -> str:
        """Without the size, which changes with the order and stands beside the diagram."""
        if isinstance(self.value, Family) and self._has_board and (count := quick_count(self.value)) is not None:
            return f"a family of {counted(count, 'set')}"
        if isinstance(self.value, PartialFunction) and self.title:  # which stands in place of `F(a, b, c)`
            return super().text.rpartition(" = ")[2]
        size = f" · {size_text(self.subject)}"
        return "\n".join(line.removesuffix(size) for line in super().text.split("\n"))

    def assign(self, ones: list[int], zeros: list[int]) -> None:
        given = dict.fromkeys(zeros, False) | dict.fromkeys(ones, True)
        self._assignment = {number: given[number] for number in self.subject.scope if number in given}
        self._place = None

    def turn_to(self, place: int) -> None:
        if found := solutions.solutions(self.subject, min(max(place, 0), MOST_PAGES - 1) + 1):
            self._assignment = {number: number in found[-1].members for number in self.subject.scope}
            self._place = len(found) - 1

    def order(self) -> list[int]:
        return sorted(self.subject.scope, key=self.workspace.store.level_of.__getitem__)

    def view(self) -> Json:
        subject = self.subject
        if subject.is_deferred and (self._is_too_large or stays_deferred(subject)):
            self._is_too_large = True
            lines = [
                [("", f"a {subject.kind} of {counted(len(subject.scope), 'variable')}, too large to build at once")]
            ]
            return {"panels": [], "is_deferred": True, "lines": lines, "name": self.title}
        levels = [self.workspace.store.level_of[number] for number in subject.scope]
        is_rough = self._levels is None and len(levels) in SLOW_TO_TABULATE and not self._has_board
        if self._levels is None and self._has_board:
            self.turn_to(0)
        elif self._levels != levels:  # the solutions come in another sequence now
            self._place = None
        self._levels = levels
        drawn, count = self._drawn(), quick_count(subject)
        panels = [self._diagram_panel(drawn)]
        if self._has_board:
            board = self.solution_panel(VariableSet(self.workspace, self._ones()), subject.scope)
            panels.append(board | {"title": "Assignment" if self._place is None else "Solution"})
        reach, total = (MOST_PAGES, "?") if count is None else (min(count, MOST_PAGES), brief(count))
        return {
            "is_rough": is_rough,
            "panels": panels + (BLANK_TABLES if is_rough else self._tables),
            "pager": pager("solution", self._place, reach, total),
            "diagram": {"rule": self.rule, "size": size_text(drawn), "variables": self._variables(drawn)},
            "verdict": self._verdict(),
            **({"name": self.title, "lines": [[("2", "…")]] * 2} if is_rough else self.heading()),
        }

    def _drawn(self) -> DiagramValue:
        """The other kind of diagram is not kept, or `sift` would count its nodes."""
        if self.rule == "BDD":
            return self._function()
        return self.subject if isinstance(self.subject, Family) else from_function(self._function())

    def _function(self) -> Function:
        return self.subject.to_function() if isinstance(self.subject, Family) else cast(Function, self.subject)

    @cached_property
    def _has_board(self) -> bool:
        if len(self.subject.scope) > 10 * boards.MOST_SQUARES or self.subject.is_empty():
            return False
        return boards.picture_of(solutions.first(self.subject), self.subject.scope) is not None

    def _variables(self, drawn: DiagramValue) -> list[Json]:
        if len(drawn.scope) > MOST_LISTED_VARIABLES:
            return []
        return [
            {
                "number": each,
                "name": name_of(self.workspace, each),
                "level": self.workspace.store.level_of[each],
                "nodes": width,
                "value": self._assignment.get(each),
            }
            for each, width in zip(self.order(), structure.profile([drawn]), strict=False)
        ]

    def _diagram_panel(self, drawn: DiagramValue) -> Json:
        named = [(self.title or ("F" if isinstance(self.subject, Family) else "f"), drawn)]
        picture = drawable.diagram_picture(named, "variables", None, MOST_NODES_DRAWN)
        if picture is None:
            return self.shown("diagram", "Nodes by level", drawable.profile_picture(named))
        figure, level_of = picture.figure, self.workspace.store.level_of
        if len(drawn.scope) <= MOST_WITH_EMPTY_ROWS:
            figure = replace(
                figure, row_names={level: plain_name(self.workspace, level) for level in drawn.scope_levels()}
            )
        if self._assignment:
            open_levels = {level_of[number] for number in drawn.scope if number not in self._assignment}
            figure = figure.following({level_of[number] for number in self._ones()}, open_levels)
        title = "Diagram of the 1s" if isinstance(self.value, PartialFunction) else "Diagram"
        return self.shown("diagram", title, DiagramPicture(figure))

    def _ones(self) -> Scope:
        return Scope(number for number, is_true in self._assignment.items() if is_true)

    @cached_property
    def _tables(self) -> list[Json]:
        """The map and the table. They follow the order of declaration, and the page marks the assignment in them."""
        variables, name = list(self.subject.scope), self.title or "f"
        if not 0 < len(variables) <= MOST_TABULATED_VARIABLES:
            return []
        table = tables.table(self.workspace, Unevaluated(name, None, lambda: self.value))
        panels = [table_panel("table", "Table", table.panels[0])]
        if not self._has_board:
            panels.insert(0, self.shown("map", "Map", self._map(name)))
        return [panel | {"variables": variables} for panel in panels]

    def _map(self, name: str) -> Picture:
        f = self.value if isinstance(self.value, PartialFunction) else self._function()
        terms = self.value if kind_of(self.value) == "term list" else None
        if (irredundant_cover(self._function()) if terms is None else terms).count() > MOST_RINGS:
            return KarnaughPicture([plain_map(name, f)])
        return karnaugh(name, f, terms)

    def _verdict(self) -> Json | None:
        """The value under the assignment, or the function that remains of the open variables."""
        if not self._assignment:
            return None
        if self._place is not None:
            return {"lead": "The value is", "text": "1"}
        if isinstance(self.value, PartialFunction) and self._restricted(self.value.care).constant is False:
            return {"lead": "The value is a", "text": "don't-care"}
        rest = self._restricted(self._function())
        if rest.constant is None:
            return {"lead": "What remains is", "text": inline(rest)}
        if self.rule == "ZDD" and (skipped := self._skipped_ones()):
            return {
                "lead": f"The path skips {name_of(self.workspace, skipped[0])}, which is 1, so the value is",
                "text": "0",
            }
        return {"lead": "The value is", "text": str(int(rest.constant))}

    def _skipped_ones(self) -> list[int]:
        """The true variables that a path to ⊤ does not test."""
        packed, variable_at = self._drawn().diagram.packed(), self.workspace.store.variable_at
        node, ones = packed.root, set(self._ones())
        while node > 1:
            level, lo, hi = packed.node(node)
            node = hi if variable_at[level] in ones else lo
            ones.discard(variable_at[level])
        return sorted(ones) if node else []

    def _restricted(self, f: Any) -> Function:
        store = self.workspace.store
        fixed = {store.level_of[number]: is_true for number, is_true in self._assignment.items()}
        return f.with_diagram(store.restrict(f.diagram, fixed), f.scope - Scope(self._assignment))
