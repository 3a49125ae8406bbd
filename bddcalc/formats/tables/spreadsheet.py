"""CSV and TSV files: solutions, graphs and tables."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from bddcalc.formats.graphs import edges
from bddcalc.formats.io import sheets
from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.formats.labels import texts_for
from bddcalc.formats.tables.solution_lists import function_of, solutions_in
from bddcalc.formats.writable import unsuited
from bddcalc.kernel.scope import union_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.table import Panel, Table
from bddcalc.values.value import Record, Value
from bddcalc.values.workspace import Workspace

TRUTH = {"0": False, "1": True, "false": False, "true": True}
SURE_END_COLUMNS = [pair for pair in edges.END_COLUMNS if pair != ("u", "v")]
HOLDS = "solutions, a graph, a table, or a list of rows of numbers and strings"


def _grid(source: Source) -> tuple[str, list[sheets.Row]]:
    delimiter = sheets.delimiter_of(source) or ","
    rows = sheets.without_title(source, sheets.read_rows(source, delimiter))
    if not rows:
        raise source.error(source.last_line, "the file ends without any row")
    return delimiter, rows


def _truth(cell: str) -> bool | None:
    """Spreadsheets and data frames also write 1.0 and TRUE."""
    return TRUTH[cell.lower()] if cell.lower() in TRUTH else TRUTH.get(str(exact_number(cell)))


def _has_solutions(source: Source) -> bool:
    """Whether the cells under a row of names are mostly 0 and 1, and never another number."""
    _, ((line, names), *rows) = _grid(source.silenced())
    lowered = {name.lower() for name in names}
    if any(exact_number(name) is not None for name in names):
        return False
    if any(lowered >= {*pair} for pair in SURE_END_COLUMNS):
        if rows and all(_truth(cell) is not None for row in polled(rows) for cell in row.cells):
            source.note(line, 'these names are taken for the ends of edges; `format="solutions"` makes them variables')
        return False
    if not rows and len(names) == 2:
        raise source.error(
            line, "this may be one edge, or two variables", 'say `format="edges"` or `format="solutions"`'
        )
    others = [cell for row in polled(rows) for cell in row.cells if _truth(cell) is None]
    return 2 * len(others) <= len(rows) * len(names) and all(exact_number(cell) is None for cell in others)


def read(workspace: Workspace, source: Source, *, directed: object = None, header: object = None) -> Function | Graph:
    if directed is None and header is None and _has_solutions(source):
        return read_solutions(workspace, source)
    return edges.read(workspace, source, directed=directed, header=header)


def read_solutions(workspace: Workspace, source: Source) -> Function:
    _, ((first_line, cells), *rows) = _grid(source)
    names = list(map(sheets.text_in, cells))
    if not all(names) or len(set(names)) < len(names):
        raise source.error(first_line, "each column needs a name of its own")
    members = []
    for line, cells in polled(rows):
        values = list(map(_truth, cells))
        if None in values:
            name, cell = names[values.index(None)], cells[values.index(None)]
            cause = f"{quote(name)} should be 0 or 1, not {quote(cell) if cell else 'empty'}"
            raise source.error(line, cause, 'if these are not solutions, say `format="edges"` or `format="table"`')
        members.append([at for at, value in enumerate(values) if value])
    return function_of(workspace, names, members)


def read_table(workspace: Workspace, source: Source) -> Table:
    delimiter, ((_, names), *rows) = _grid(source)
    sheets.check_decimal_marks(source, delimiter, rows)

    def value(cell: str) -> Any:
        number = sheets.number_in(cell, delimiter)
        return sheets.text_in(cell) if number is None else number

    cells = [list(map(value, row.cells)) for row in polled(rows)]
    return Table([Panel("", list(map(sheets.text_in, names)), cells, 0)])


def write(workspace: Workspace, value: object) -> Iterator[str]:
    return sheets.csv_lines(_rows(workspace, value), ",")


def write_tabs(workspace: Workspace, value: object) -> Iterator[str]:
    return sheets.csv_lines(_rows(workspace, value), "\t")


def _rows(workspace: Workspace, value: object) -> Iterator[Iterable[Any]]:
    if found := solutions_in(value):
        variables, members = found
        if not variables:
            raise CalcError("there is no variable to make a column of")
        yield texts_for(workspace, variables)
        yield from ([int(variable in solution) for variable in variables] for solution in members)
    elif isinstance(value, Graph):
        yield from _graph_rows(value)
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
