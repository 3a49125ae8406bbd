"""Where a solution is at home: on its graph, on its problem's board, or on the board that an array's indices make."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING, Any

from bddcalc.render.pictures.boards import SHADED, Board, Cell
from bddcalc.render.pictures.drawable import other_picture
from bddcalc.render.pictures.scene import ACCENT, PAPER, Picture
from bddcalc.values.errors import CalcError
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.value import kind_of

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.workspace import Workspace

MOST_SQUARES = 2500
MOST_VERTICES = 400


def picture_of(solution: VariableSet, scope: Scope) -> Picture | None:
    """`scope` holds the variables of which the solution is a choice."""
    workspace = solution.workspace
    with suppress(CalcError):
        if kind_of(solution) == "solution":
            return _board_of_values(solution)
        if kind_of(solution) != "set":
            return other_picture("", solution, None)
        if not scope:
            return None
        for declared in workspace.problem_variables.values():
            if set(declared.problem.declared_variables() or ()).issuperset(scope):
                return other_picture("", declared.problem.present(solution), None)
        for graph in _graphs(workspace):
            if any(not set(group).isdisjoint(scope) for group in graph.declared_variables().values()):
                return other_picture("", graph, solution)
        return _array_board(solution, scope)
    return None


def _board_of_values(solution: Any) -> Picture | None:
    """If all its range variables are of one array with two indices."""
    labels = [solution.workspace.labels[number] for number in solution.scope]
    if len({label.name for label in labels}) > 1 or len(labels[0].indices) != 2:
        return None
    return other_picture("", solution.workspace.arrays[labels[0].name], solution)


def _graphs(workspace: Workspace) -> Iterator[Graph]:
    """Those with names come first. Of the others, the workspace remembers only the vertices and edges."""
    yield from (
        value for value in workspace.names.values() if isinstance(value, Graph) and len(value.vertices) <= MOST_VERTICES
    )
    for directed, keep_order, vertices, edges in list(workspace.graph_variables):
        if len(vertices) <= MOST_VERTICES:
            graph = Graph(workspace, edges, vertices, directed=directed, keep_order=keep_order)
            graph.board = _grid_sides(graph)
            yield graph


def _grid_sides(graph: Graph) -> tuple[int, int] | None:
    """The rows and columns, if the vertices in their sequence form a grid, perhaps with diagonals."""
    count = len(graph.vertices)
    for columns in range(2, count // 2 + 1):
        rows, rest = divmod(count, columns)
        steps = (max(abs(a // columns - b // columns), abs(a % columns - b % columns)) for a, b in graph.ends)
        if not rest and len(graph.ends) >= 2 * count - rows - columns and all(step == 1 for step in steps):
            return rows, columns
    return None


def _array_board(solution: VariableSet, scope: Scope) -> Board | None:
    """`q[row, column]` puts a piece on a square, and `x[row, column, digit]` a digit."""
    workspace = solution.workspace
    names = {workspace.labels[number].name for number in scope}
    array = workspace.arrays.get(names.pop())
    if names or array is None or {len(indices) for indices in array.numbers} not in ({2}, {3}):
        return None
    rows, columns = ({*side} for side in list(zip(*array.numbers, strict=True))[:2])
    if not all(isinstance(index, int) for index in rows | columns) or len(rows) * len(columns) > MOST_SQUARES:
        return None
    chosen: dict[tuple[object, ...], list[str]] = {}
    for indices, number in array.numbers.items():
        if number in solution.members:
            chosen.setdefault(indices[:2], []).append(str(indices[2]) if indices[2:] else "●")
    return Board(
        {
            (down, across): Cell(
                0, ",".join(chosen.get((row, column), ())), (PAPER, SHADED)[(down + across) % 2], ACCENT
            )
            for (down, row), (across, column) in product(enumerate(sorted(rows)), enumerate(sorted(columns)))
        }
    )
