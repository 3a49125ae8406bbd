"""What the cells of a CSV or TSV file are: solutions, a graph or just a table."""

from contextlib import suppress
from typing import Any

from bddcalc.formats.graphs import edges, matrix, networkx_lines
from bddcalc.formats.graphs.edge_columns import names_ends
from bddcalc.formats.io import sheets
from bddcalc.formats.io.grid import Grid, counts_rows
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.formats.tables.solution_lists import function_of
from bddcalc.values.errors import FileError
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.textbook.table import Panel, Table
from bddcalc.values.workspace import Workspace

SAMPLE_LINES = 200
SQUARE = "this square of numbers may be an adjacency matrix, or a table"
CHOICES = '`format=` says which: "edges", "matrix", "solutions", "truth" or "table"'


def read(
    workspace: Workspace,
    source: Source,
    *,
    directed: object = None,
    header: object = None,
    index: object = None,
    weight: object = None,
    comments: object = None,
) -> Any:
    """A graph, a function or a table, whichever the cells are."""
    source.comments, has_index = switch("comments", comments), switch("index", index)
    if sheets.is_sheet(source) and not source.text.strip():
        source.note(None, "the file is empty, so it holds an empty list")
        return []
    kind = _kind_of(source, has_index) if header is None and weight is None else "edges"
    if kind == "matrix":
        source.note(None, "the rows have the same names as the columns, so this is read as an adjacency matrix")
        return matrix.read(workspace, source, directed=directed)
    if kind == "edges" or directed is not None:
        options = {"directed": directed, "header": header, "index": index, "weight": weight, "comments": comments}
        return edges.read(workspace, source, **options)
    if kind == "table":
        source.note(None, f"this is read as a table, since it seems to hold neither edges nor solutions; {CHOICES}")
        return read_table(workspace, source, index=index, comments=comments)
    return read_solutions(workspace, source, index=index, comments=comments)


def _kind_of(source: Source, index: bool | None) -> str:
    """The first lines are enough to show that a long and narrow file is an edge list."""
    *lines, rest = source.text.split("\n", SAMPLE_LINES)
    head = "\n".join(lines)
    if (lines and lines[0].strip().lower() in edges.MARKS) or networkx_lines.has_dictionaries(source):
        return "edges"
    if len(lines) == SAMPLE_LINES and rest and len(lines[-1]) < SAMPLE_LINES and head.count('"') % 2 == 0:
        with suppress(FileError):
            if _kind_of_grid(Grid(source.with_text(head).silenced()), index, source.silenced()) == "edges":
                return "edges"
    try:
        grid = Grid(source.silenced())
    except FileError:
        return "edges"  # whose reader knows more ways to split a line, and names the fault if there is one
    return _kind_of_grid(grid, index, source)


def _kind_of_grid(grid: Grid, index: bool | None, source: Source) -> str:
    if grid.width == 1:
        if _is_spaced(source):
            return "edges"
        is_boolean = grid.names is not None and grid.is_boolean(0) and (grid.rows or sheets.is_sheet(source))
        return "solutions" if is_boolean else "table" if sheets.is_sheet(source) else "edges"
    if grid.names is None:
        _refuse_bare_table(grid, source)
        return "edges"
    if _is_karnaugh_map(grid.names):
        return "table"
    labels = matrix.labels_of(grid)
    if labels and not grid.names[0] and not counts_rows(labels):
        return "matrix"
    if labels and all(grid.number(cell or "0") is not None for row in polled(grid.rows) for cell in row.cells[1:]):
        if labels[0] == "0" and counts_rows(labels):
            raise source.error(grid.line, SQUARE, CHOICES)
        if grid.names[0] not in labels or not grid.names[-1]:
            return "matrix"
    if labels is None and _nearly_matrix(grid):
        cause = "this seems to be an adjacency matrix, but its rows and its columns have different names"
        raise source.error(grid.line, cause, CHOICES)
    if names_ends(grid.names):
        if grid.rows and all(map(grid.is_boolean, range(grid.width))):
            remark = 'these names are taken for the ends of edges; `format="solutions"` makes them variables'
            source.note(grid.line, remark)
        return "edges"
    if grid.names == ["key", "value"]:
        return "table" if not grid.is_boolean(0) or not grid.is_boolean(1) else "solutions"
    if grid.width == 2 and grid.names[0] and index is None and len(grid.rows) > 2 and counts_rows(grid.column(0)):
        return "edges"  # such as each vertex of a tree and its parent; one variable has at most two solutions
    grid.drop_index(index)
    if grid.rows:
        return _kind_of_rows(grid, grid.names, source)
    return "edges" if any(map(grid.is_value, grid.names)) else _kind_of_lone_row(grid, source)


def _kind_of_rows(grid: Grid, names: list[str], source: Source) -> str:
    numbered = [name for name in names if grid.number(name) is not None]
    if numbered and not (numbered == names and counts_rows(numbered)):
        return "edges"
    if grid.has_commented_names and grid.width <= 3 and len(grid.rows) == 1 and grid.rows[0].cells[0].isdigit():
        return "edges"
    others = [cell for row in polled(grid.rows) for cell in row.cells if grid.truth(cell) is None]
    if not others:
        if numbered and len(grid.rows) == grid.width:
            raise source.error(grid.line, SQUARE, CHOICES)
        if grid.width <= 3 and (grid.has_commented_names or not sheets.is_sheet(source)):
            source.note(grid.line, 'the rows of 0 and 1 are taken for solutions; `format="edges"` makes them edges')
        return "solutions"
    if numbered:
        return "edges"
    has_numbers = any(grid.number(sheets.text_in(cell)) is not None for cell in others)
    if 2 * len(others) <= len(grid.rows) * grid.width and not has_numbers:
        return "solutions" if sheets.is_sheet(source) else "edges"  # whose reader names the odd cell
    boolean = list(map(grid.is_boolean, range(grid.width)))
    is_table = sum(boolean) >= 2 and any(boolean[:2]) and (grid.width > 3 or not boolean[0])
    return "table" if is_table and (grid.rows[1:] or names[0] == "value") else "edges"


def _is_karnaugh_map(names: list[str]) -> bool:
    """As `save` writes it: a backslash in the corner, and bits that are marked as text."""
    return "\\" in names[0] and all(name[:1] == "'" and not name[1:].strip("01") for name in names[1:])


def _nearly_matrix(grid: Grid) -> bool:
    """Whether most rows under an empty corner are called like a column."""
    if grid.names is None or grid.names[0] or len(grid.rows) < 2 or counts_rows(grid.column(0)):
        return False
    names = {name.lower() for name in grid.names[1:]}
    return 2 * sum(label.lower() in names for label in grid.column(0)) > len(grid.rows)


def _kind_of_lone_row(grid: Grid, source: Source) -> str:
    """`save` puts quotes around the names of two variables that have no solution."""
    if grid.delimiter != " " and source.text.startswith('"'):
        return "solutions"
    if grid.delimiter == " " or not sheets.is_sheet(source):
        return "edges"
    if grid.width == 2:
        hint = 'say `format="edges"` or `format="solutions"`'
        raise source.error(grid.line, "this may be one edge, or two variables", hint)
    return "solutions"


def _is_spaced(source: Source) -> bool:
    """Whether a file without a delimiter has spaces instead."""
    lines = [line for _, line in source.lines() if line[0] not in "#%"]
    is_spaced = all(" " in line or line.isdigit() for line in lines[1:]) and " " in "".join(lines[-1:])
    return is_spaced and lines[0][0] != '"' and (" " in lines[0] or lines[0].isdigit() or len(lines) > 2)


def _refuse_bare_table(grid: Grid, source: Source) -> None:
    """Rows of 0 and 1 are more often a table than edges between just two vertices."""
    rows = [[grid.number(cell) for cell in row.cells] for row in grid.rows[:4]]
    is_matrix = len(rows) == grid.width == 3 and rows == [*map(list, zip(*rows, strict=True))]
    is_matrix = is_matrix and all(rows[at][at] == 0 for at in range(3))
    is_long = len(grid.rows) > 2 or grid.width > 3 or not all(map(str.isdigit, grid.rows[0].cells))
    start = int(grid.width > 2 and len(grid.rows) > 2 and counts_rows(grid.column(0)) and grid.delimiter != " ")
    if is_matrix or (is_long and all(map(grid.is_boolean, range(start, grid.width)))):
        raise source.error(grid.line, "these rows without names may be edges, a matrix or a table", CHOICES)


def read_solutions(
    workspace: Workspace, source: Source, *, header: object = None, index: object = None, comments: object = None
) -> Function:
    """Columns without names are x[1], x[2] and so on."""
    source.comments = switch("comments", comments)
    grid = Grid(source, switch("header", header))
    if grid.names is None and header is None:
        if grid.rows[0].cells == ["0", "1"][: grid.width]:
            hint = "say `header=true` if it numbers the columns, or `header=false` if it is a solution"
            raise source.error(grid.line, "this may be a solution, or the names of the columns", hint)
        if not all(grid.truth(cell) is not None for cell in grid.rows[0].cells[bool(index) :]):
            grid = Grid(source, header=True)
    grid.drop_index(switch("index", index))
    if grid.names is None:
        source.note(grid.line, f"the columns have no names, so they are x[1] to x[{grid.width}]")
    names = grid.distinct_names(grid.names or [f"x[{number}]" for number in range(1, grid.width + 1)])
    if names_ends(name.removeprefix("'") for name in names):
        names = [name.removeprefix("'") for name in names]
    members = []
    for line, cells in polled(grid.rows):
        values = list(map(grid.truth, cells))
        if None in values:
            name, cell = names[values.index(None)], cells[values.index(None)]
            cause = f"{quote(name)} should be 0 or 1, not {quote(cell) if cell else 'empty'}"
            hint = 'if these are not solutions, say `format="truth"`, `format="edges"` or `format="table"`'
            raise source.error(line, cause, hint + "; `index=true` leaves out the first column" * (name == names[0]))
        members.append([at for at, value in enumerate(values) if value])
    inputs = {tuple(row.cells[:-1]) for row in polled(grid.rows)}
    if grid.width > 2 and len(inputs) == len(grid.rows) == 1 << (grid.width - 1):
        source.note(None, f'each row is taken for a solution; `format="truth"` makes {quote(names[-1])} an output')
    return function_of(workspace, names, members)


def read_table(
    workspace: Workspace, source: Source, *, header: object = None, index: object = None, comments: object = None
) -> Table:
    """Every column is kept, unless `index` leaves out the first."""
    source.comments = switch("comments", comments)
    grid = Grid(source, switch("header", header))
    if grid.names is None and header is None:
        first = grid.rows[0].cells
        if len(set(first)) == len(first) and all(cell.isdigit() for cell in first):
            source.note(grid.line, "this is taken for the names of the columns; `header=false` makes it a row")
            grid = Grid(source.silenced(), header=True)
        else:
            source.note(grid.line, "this is taken for a row; `header=true` makes it the names of the columns")
    if switch("index", index):
        grid.drop_index(True)
    elif index is None and grid.names and not grid.names[0]:
        source.note(grid.line, "the first column has no name; `index=true` leaves it out")
    sheets.check_decimal_marks(source, grid.delimiter, grid.rows)

    def value(cell: str) -> Any:
        number = grid.number(cell)
        return sheets.text_in(cell) if number is None else number

    cells = [list(map(value, row.cells)) for row in polled(grid.rows)]
    return Table([Panel("", list(map(sheets.text_in, grid.names or [""] * grid.width)), cells, 0)])
