"""Adjacency matrices, bare or with the vertices' names above them and beside them."""

from bddcalc.formats.graphs.edges import Edge, build_graph, vertex_in
from bddcalc.formats.io import sheets
from bddcalc.formats.io.grid import Grid
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.values.graphs.graph import Graph, Vertex
from bddcalc.values.polling import polled
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace


def labels_of(grid: Grid) -> list[str] | None:
    """The names of the vertices, if the same stand above a square and beside it."""
    if grid.names is None or len(grid.rows) != grid.width - 1 or not grid.rows:
        return None
    labels = grid.column(0)
    has_corner = grid.names[1:] == labels and not grid.is_value(grid.names[0])
    return labels if has_corner or grid.names == [*labels, ""] else None


def read(workspace: Workspace, source: Source, *, directed: object = None) -> Graph:
    """An entry other than 0 is an edge. Unless all of those are 1, they are the weights."""
    vertices, rows, grid = _square(source)
    sheets.check_decimal_marks(source, grid.delimiter, rows)
    entries: dict[tuple[int, int], Number] = {}
    for first, (line, cells) in enumerate(polled(rows, 1)):
        for second, cell in enumerate(cells):
            truth = grid.truth(cell or "0")
            entry = grid.number(cell) if truth is None else int(truth)
            if entry is None:
                raise source.error(line, f"expected a number, but found {quote(cell)}")
            if entry:
                entries[first, second] = entry
    is_directed = switch("directed", directed)
    if is_directed is None:
        is_directed = any(entries.get(pair[::-1]) != entry for pair, entry in polled(entries.items()))
        if is_directed:
            source.note(None, "the matrix is not symmetric, so it is read as a digraph")
    is_weighted = set(entries.values()) != {1}
    edges: list[Edge] = [
        (vertices[first], vertices[second], entry if is_weighted else None)
        for (first, second), entry in polled(entries.items())
        if is_directed or first <= second or entries.get((second, first)) != entry
    ]
    return build_graph(workspace, source, edges, vertices, is_directed)


def _square(source: Source) -> tuple[list[Vertex], list[sheets.Row], Grid]:
    grid = Grid(source, header=True)
    if labels := labels_of(grid):
        names, rows = labels, [sheets.Row(line, cells[1:]) for line, cells in grid.rows]
    elif len(grid.rows) == grid.width:
        names, rows = grid.names or [], grid.rows
    elif len(grid.rows) + 1 == grid.width and grid.names and all(map(grid.is_value, grid.names)):
        source.note(None, f"the vertices have no names, so they are 1 to {grid.width}")
        names, rows = list(map(str, range(1, grid.width + 1))), [sheets.Row(grid.line, grid.names), *grid.rows]
    else:
        raise source.error(grid.line, "a matrix is square, and has the same names above it as beside it")
    vertices = [vertex_in(name) for name in names]
    if "" in names or len(set(vertices)) < len(vertices):
        raise source.error(grid.line, "each column needs a name of its own")
    return vertices, rows, grid
