"""Solutions, graphs, tables and lists as the rows of a CSV or TSV file."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from bddcalc.formats.graphs import edges
from bddcalc.formats.graphs.edge_columns import names_ends
from bddcalc.formats.io import sheets
from bddcalc.formats.labels import texts_for
from bddcalc.formats.tables.solution_lists import solutions_in
from bddcalc.formats.writable import unsuited
from bddcalc.kernel.scope import union_of
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Variable
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.textbook.table import Table
from bddcalc.values.value import Record, Value
from bddcalc.values.workspace import Workspace

HOLDS = "solutions, a graph, a table, or a list of rows of numbers and strings"


def write(workspace: Workspace, value: object) -> Iterator[str]:
    return sheets.csv_lines(_rows(workspace, value), ",")


def write_tabs(workspace: Workspace, value: object) -> Iterator[str]:
    return sheets.csv_lines(_rows(workspace, value), "\t")


def _rows(workspace: Workspace, value: object) -> Iterator[Iterable[Any]]:
    if found := solutions_in(value):
        variables, members = found
        if not variables:
            raise CalcError("there is no variable to make a column of")
        names = texts_for(workspace, variables)
        # So that neither a lone row of two names, nor rows under `from` and `to`, are taken for edges.
        is_guarded = names_ends(names)
        is_quoted = is_guarded or (not members and len(names) <= 2)
        yield [sheets.in_quotes(name, is_guarded) for name in names] if is_quoted else names
        yield from ([int(variable in solution) for variable in variables] for solution in members)
    elif isinstance(value, Graph):
        yield from _graph_rows(value)
    elif isinstance(value, Dictionary):
        yield ["key", "value"]
        yield from ([_cell(workspace, cell) for cell in pair] for pair in value.pairs())
    elif isinstance(value, Table):
        for panel in value.panels:
            yield from [[panel.title]] * (len(value.panels) > 1)
            yield from [panel.header, *panel.rows]
    else:
        items = [value] if isinstance(value, Record) else _as_list(value)
        if items is None:
            raise unsuited(value, "CSV", HOLDS)
        if items and all(isinstance(item, Record) and item.fields() == items[0].fields() for item in items):
            yield from _record_rows(workspace, items)
        else:
            yield from ([_cell(workspace, cell) for cell in _as_list(item) or [item] * (item != [])] for item in items)


def _as_list(value: object) -> list[Any] | None:
    return value.as_list() if isinstance(value, Value) else list(value) if isinstance(value, list | range) else None


def _graph_rows(graph: Graph) -> Iterator[list[Any]]:
    """With the columns that Gephi reads."""
    yield ["source", "target", *["weight"] * (graph.weights is not None), *["type"] * graph.directed]
    for row in edges.graph_rows(graph):
        yield [*row, *["directed"] * graph.directed] if row[1:] else [*row, None]


def _record_rows(workspace: Workspace, records: list[Record]) -> Iterator[list[Any]]:
    """A column for each field; but a field that holds solutions becomes a column for each variable."""
    columns = {name: [record.entries[name] for record in records] for name in records[0].fields()}
    header: list[str] = []
    rows: list[list[Any]] = [[] for _ in records]
    for name, column in columns.items():
        if all(isinstance(cell, VariableSet) for cell in column):
            variables = list(union_of(cell.members for cell in column))
            header += texts_for(workspace, variables)
            for row, cell in zip(polled(rows), column, strict=True):
                row += [int(variable in cell.members) for variable in variables]
        else:
            header.append(name)
            for row, cell in zip(polled(rows), column, strict=True):
                row.append(_cell(workspace, cell))
    yield from [header, *rows]


def _cell(workspace: Workspace, value: object) -> int | Fraction | str:
    if isinstance(value, Variable):
        return texts_for(workspace, [value.number])[0]
    if isinstance(value, int | Fraction | str):
        return value
    if isinstance(value, float):
        return Fraction(repr(value))
    raise unsuited(value, "a cell of CSV", "a number, a string or a variable")
