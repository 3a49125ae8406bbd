"""Graphs whose vertices are the squares of a board, numbered from 1 row by row, and whose edges are moves."""

from collections.abc import Sequence

from bddcalc.values.graphs.graph import Graph, check_size
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

# A move is (rows down, columns right). Only those that lead to a later square are listed.
Move = tuple[int, int]
GRID_MOVES = [(0, 1), (1, 0)]
KING_MOVES = [(0, 1), (1, -1), (1, 0), (1, 1)]
KNIGHT_MOVES = [(1, -2), (1, 2), (2, -1), (2, 1)]


def queen_moves(rows: int, columns: int) -> list[Move]:
    check_size(rows * columns, 0)
    moves = ((down * far, right * far) for down, right in KING_MOVES for far in range(1, max(rows, columns)))
    return sorted((down, right) for down, right in polled(moves) if down < rows and abs(right) < columns)


def board_graph(workspace: Workspace, rows: int, columns: int, moves: Sequence[Move]) -> Graph:
    check_size(rows * columns, sum(max(0, rows - down) * max(0, columns - abs(right)) for down, right in moves))
    squares = range(1, rows * columns + 1)
    edges = (
        (square, square + down * columns + right)
        for square in squares
        for down, right in moves
        if square + down * columns <= len(squares) and 0 <= (square - 1) % columns + right < columns
    )
    return Graph(workspace, edges, squares, board=(rows, columns))
