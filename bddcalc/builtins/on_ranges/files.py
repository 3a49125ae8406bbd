"""Saving: whole in bddcalc's own format, and as rows of values in those that have rows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.builtins.on_ranges.forms import form
from bddcalc.formats import registry
from bddcalc.formats.labels import distinct, texts_for
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.language.registry import ArgumentError
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.ranges import queries
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.solution import Solution, value_in
from bddcalc.values.textbook.table import Panel, Table
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from pathlib import Path

    from bddcalc.values.workspace import Workspace

WITH_ROWS = ("csv", "tsv", "solutions", "table", "json")


@form
def save(workspace: Workspace, value: object, path: Path, format: str | None = None) -> None:
    name = registry.format_for_saving(str(path), value, format)
    if name != "bddcalc":
        table = _as_table(workspace, value) if name in WITH_ROWS else None
        if table is None or ranges_of(workspace).first_in(table.rows) is not None:
            hint = "a .bddcalc file holds anything, and .csv and .json hold solutions"
            raise ArgumentError(0, f"this has variables with a range of values, which {name} cannot hold", hint)
        records = [Record(dict(zip(table.header, row, strict=True))) for row in polled(table.rows)]
        value = records if name == "json" else Table([table])
    registry.save(workspace, value, str(path), format)


def _as_table(workspace: Workspace, value: Any) -> Panel | None:
    """Of a function's solutions; or of solutions, or of records such as those of `top`, alone or in a list."""
    if isinstance(value, Function):
        return _panel(workspace, queries.solutions(queries.subject(value), None), value.scope)
    items = value if isinstance(value, list) else [value]
    fields = {item.fields() if isinstance(item, Record) else () for item in items}
    others = [name for name in next(iter(fields)) if name != "solution"]
    found: list[Any] = [item.entries.get("solution") if isinstance(item, Record) else item for item in items]
    if len(fields) > 1 or not all(isinstance(each, Solution) for each in found):
        return None
    _, header, rows, _ = _panel(workspace, found, union_of([each.members | each.scope for each in found]))
    rows = [[*(item.entries[name] for name in others), *row] for item, row in zip(items, rows, strict=True)]
    return Panel("", [*distinct(others, header), *header], rows, 0)


def _panel(workspace: Workspace, found: list[Any], scope: Scope) -> Panel:
    heads = ranges_of(workspace).heads(scope)
    variables = list(map(workspace.variable, heads))
    rows = [[+cell if isinstance(cell, bool) else cell for cell in value_in(each, variables)] for each in polled(found)]
    return Panel("", texts_for(workspace, heads), rows, 0)
