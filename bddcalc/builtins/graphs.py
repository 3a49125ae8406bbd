"""Making graphs."""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING, Any

from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.graphs import boards
from bddcalc.values.graphs.graph import Graph, as_vertex, check_size, sorted_vertices
from bddcalc.values.polling import polled
from bddcalc.values.value import a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

EDGE_FORMS = "write [u, v] for an edge, [u, v, w] for one with a weight, and [v] for a vertex on its own"


def _from_lists(workspace: Workspace, entries: list[Any], vertices: list[Any] | None, directed: bool) -> Graph:
    for position, entry in enumerate(polled(entries), 1):
        if not isinstance(entry, list) or not 1 <= len(entry) <= 3:
            found = f"a list of {len(entry)} items" if isinstance(entry, list) else a_kind(entry)
            raise ArgumentError(0, f"edge number {position} is {found}", EDGE_FORMS)
    edges = [entry for entry in entries if len(entry) > 1]
    weights = [edge[2] for edge in edges if len(edge) == 3]
    if 0 < len(weights) < len(edges):
        position = next(position for position, entry in enumerate(entries, 1) if len(entry) == 2)
        raise ArgumentError(0, f"edge number {position} has no weight", "give a weight to every edge, or to none")
    mentioned = sorted_vertices(as_vertex(end) for entry in polled(entries) for end in entry[:2])
    result = Graph(
        workspace,
        (edge[:2] for edge in edges),
        mentioned if vertices is None else vertices,
        weights=weights or None,
        directed=directed,
        keep_order=vertices is not None,
    )
    for vertex in mentioned:
        result.place(vertex)
    return result


def _sides(rows: int, columns: int | None) -> tuple[int, int]:
    sides = rows, rows if columns is None else columns
    if min(sides) < 1:
        raise ArgumentError(sides.index(min(sides)), "a board needs at least one row and one column")
    return sides


@builtin(group="Graphs")
def graph(workspace: Workspace, edges: list[Any], vertices: list[Any] | None = None) -> Graph:
    """The graph with these edges, each `[u, v]` or `[u, v, weight]`; `[v]` adds a vertex on its own.

    Vertices are whole numbers or strings. Edges may repeat or be loops. With `vertices=` the graph's variables follow
    that list; without it the calculator picks an order with a narrow frontier. The fields are `.vertices`, `.edges`,
    the variables `.x[v]` and `.e[u, v]`, and the objective `.weight`.

    >>> G = graph([["a", "b", 2], ["b", "c", 3], ["a", "c", 9]])
    >>> minimize(paths(G, "a", "c"), G.weight).value
    5
    """
    return _from_lists(workspace, edges, vertices, directed=False)


@builtin(group="Graphs")
def digraph(workspace: Workspace, edges: list[Any], vertices: list[Any] | None = None) -> Graph:
    """As `graph`, but each edge `[u, v]` leads from u to v.

    Paths, cycles, kernels, dominating sets and `neighbors` follow the directions; the other families ignore them.

    >>> count(paths(digraph([[1, 2], [2, 3], [3, 1]]), 1, 3))
    1
    """
    return _from_lists(workspace, edges, vertices, directed=True)


@builtin(group="Graphs")
def grid(workspace: Workspace, m: int, n: int | None = None) -> Graph:
    """The grid with m rows of n vertices, numbered from 1 row by row. Without n it is square.

    >>> grid(2, 2).edges
    [[1, 2], [1, 3], [2, 4], [3, 4]]
    """
    return boards.board_graph(workspace, *_sides(m, n), boards.GRID_MOVES)


@builtin(group="Graphs", book="exercise 231")
def king_graph(workspace: Workspace, m: int, n: int | None = None) -> Graph:
    """The moves of a king on a board of m rows and n columns, numbered as in `grid`.

    >>> neighbors(king_graph(3, 3), 1)
    [2, 4, 5]
    """
    return boards.board_graph(workspace, *_sides(m, n), boards.KING_MOVES)


@builtin(group="Graphs", book="exercise 241")
def queen_graph(workspace: Workspace, m: int, n: int | None = None) -> Graph:
    """The moves of a queen on a board of m rows and n columns, numbered as in `grid`.

    >>> gf(independent_sets(queen_graph(6, 6)))[6]
    4
    """
    return boards.board_graph(workspace, *_sides(m, n), boards.queen_moves(*_sides(m, n)))


@builtin(group="Graphs")
def knight_graph(workspace: Workspace, m: int, n: int | None = None) -> Graph:
    """The moves of a knight on a board of m rows and n columns, numbered as in `grid`.

    >>> count(hamiltonian_cycles(knight_graph(5, 6)))
    8
    """
    return boards.board_graph(workspace, *_sides(m, n), boards.KNIGHT_MOVES)


@builtin(group="Graphs")
def cycle(workspace: Workspace, n: int) -> Graph:
    """The ring through the vertices 1 to n. For n = 2 it is two parallel edges, and for n = 1 a loop.

    >>> count(kernels(cycle(6)))
    5
    """
    if n < 1:
        raise ArgumentError(0, "a cycle needs at least one vertex")
    check_size(n, n)
    return Graph(workspace, ((vertex, vertex % n + 1) for vertex in range(1, n + 1)), range(1, n + 1))


@builtin(group="Graphs")
def complete(workspace: Workspace, n: int) -> Graph:
    """The graph with an edge between every two of the vertices 1 to n.

    >>> count(spanning_trees(complete(5)))
    125
    """
    if n < 0:
        raise ArgumentError(0, "the number of vertices cannot be negative")
    check_size(n, n * (n - 1) // 2)
    return Graph(workspace, combinations(range(1, n + 1), 2), range(1, n + 1))


@builtin(group="Graphs")
def neighbors(graph: Graph, v: int | str) -> list[Any]:
    """The vertices that an edge leads to from v, in the sequence of `G.vertices`.

    >>> neighbors(grid(3, 3), 5)
    [2, 4, 6, 8]
    """
    return [graph.vertices[place] for place in graph.successors[graph.place(v)]]
