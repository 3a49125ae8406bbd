"""Closed knight's tours that a half turn of the board leaves as they are, after Knuth's program OBDD.

Folding each square onto its mate under the half turn leaves a bipartite graph, in which a move is odd if it ends in the
lower half. Two perfect matchings of that graph that form one cycle unfold into a tour if the cycle has an odd number of
odd moves, and otherwise into two cycles, each the other's image: a pseudo-tour. Such a pair of matchings is the same
thing as a Hamiltonian cycle of the folded graph, so the pairs are counted as one family and never tried one by one.
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any, NamedTuple, NoReturn

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.queries.members import each_set
from bddcalc.kernel.queries.walks import unrank
from bddcalc.kernel.store import Store
from bddcalc.solvers.frontier.builder import build
from bddcalc.solvers.frontier.counters import Counters
from bddcalc.solvers.frontier.paths import Paths
from bddcalc.solvers.vertex_order.narrowing import narrow_ranks
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine
from bddcalc.values.graphs.graph import check_size, edge_sequence
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.quantities.constraints import between
from bddcalc.values.queries.solutions import MOST_SOLUTIONS, check_length
from bddcalc.values.solvable import Problem
from bddcalc.values.value import Value
from bddcalc.values.workspace import Workspace

# (rows down, columns right), in the sequence that gives the sizes which the program reports
JUMPS = [(2, -1), (-2, 1), (2, 1), (-2, -1), (1, -2), (-1, 2), (1, 2), (-1, -2)]


class Tour(Value):
    """A closed tour: for each square, row by row, the number of the move that reaches it."""

    __slots__ = ("board",)
    kind = "tour"

    def __init__(self, board: list[list[int]]) -> None:
        numbers = [number for row in board for number in row]
        rectangular = len({len(row) for row in board}) == 1
        if not numbers or not rectangular or set(numbers) != set(range(1, len(numbers) + 1)):
            raise CalcError("a tour numbers the squares of a rectangular board from 1 up")
        self.board = board

    def as_list(self) -> list[Any]:
        return self.board

    def item(self, indices: tuple[Any, ...]) -> Any:
        sides = len(self.board), len(self.board[0])
        inside = (isinstance(index, int) and 1 <= index <= side for index, side in zip(indices, sides, strict=False))
        if len(indices) > 2 or not all(inside):
            raise CalcError(f"a tour is indexed by a row from 1 to {sides[0]} and a column from 1 to {sides[1]}")
        row = self.board[indices[0] - 1]
        return row if len(indices) == 1 else row[indices[1] - 1]

    def __eq__(self, other: object) -> bool:
        return self.board == other.board if isinstance(other, Tour) else NotImplemented


class Census(NamedTuple):
    tours: int
    pseudo: int
    example: Tour | None


class _Cycles(NamedTuple):
    """Of the folded graph. The levels of `tours` stand for `moves`."""

    total: int
    tours: Packed
    moves: list[tuple[int, int]]


class SymmetricTours(Problem):
    """Its solutions are its tours. Each field is worked out when first read. Squares count from 0 here, row by row."""

    kind = "symmetric tours"

    def __init__(self, workspace: Workspace, rows: int, columns: int) -> None:
        if min(rows, columns) < 1:
            raise CalcError("a board needs at least one row and one column")
        if rows % 2 or columns % 2:
            raise CalcError(
                f"symmetric tours need both sides to be even, and this board is {rows} by {columns}",
                "with an odd side, a half turn changes the colours of the squares or leaves one in place;"
                " `hamiltonian_cycles(knight_graph(m, n))` has all the closed tours of any board",
            )
        check_size(rows * columns, 2 * rows * columns)
        self.workspace, self.rows, self.columns = workspace, rows, columns
        self.half = rows * columns // 2
        self._matchings: tuple[Any, Function] | None = None

    @cached_property
    def moves(self) -> list[tuple[int, int]]:
        """From each even square of the top half."""
        squares = (divmod(square, self.columns) for square in polled(range(self.half)))
        return [
            (row * self.columns + column, (row + down) * self.columns + column + right)
            for row, column in squares
            if (row + column) % 2 == 0
            for down, right in JUMPS
            if 0 <= row + down < self.rows and 0 <= column + right < self.columns
        ]

    def _mate(self, square: int) -> int:
        return 2 * self.half - 1 - square

    def _folded(self) -> list[tuple[int, int]]:
        return [(start, min(end, self._mate(end))) for start, end in polled(self.moves)]

    @property
    def matchings(self) -> Function:
        """Each square of the folded board is at one chosen move. A variable names the two squares, counted from 1."""
        workspace, name = self.workspace, f"move{self.rows}x{self.columns}"
        # A statement that fails takes back the variables that it declared.
        if self._matchings is None or self._matchings[0] is not workspace.arrays.get(name):
            numbers = workspace.declare([Label(name, (start + 1, end + 1)) for start, end in polled(self.moves)])
            self._matchings = workspace.arrays.get(name), self._match(numbers)
        return self._matchings[1]

    def _match(self, numbers: list[int]) -> Function:
        workspace = self.workspace
        meeting: list[list[Function]] = [[] for _ in range(self.half)]
        for number, ends in polled(zip(numbers, self._folded(), strict=True)):
            for square in ends:
                meeting[square].append(workspace.variable(number))
        by_color: list[list[Function]] = [[], []]
        for square, variables in enumerate(polled(meeting, 16)):
            by_color[sum(divmod(square, self.columns)) % 2].append(between(workspace, 1, 1, variables))
        result = combine(workspace, rules.AND, by_color[0])
        for matched_once in by_color[1]:
            result &= matched_once
        return result

    @cached_property
    def _cycles(self) -> _Cycles | None:
        folded = self._folded()
        if len({square for ends in folded for square in ends}) < self.half:
            return None
        sequence = edge_sequence(narrow_ranks(self.half, folded), folded)
        moves, steps = [self.moves[position] for position in sequence], range(len(sequence))
        cycles = build(Paths([folded[position] for position in sequence], None, directed=False, spanning=True), steps)
        odd_moves = [[0] if end >= self.half else [] for _, end in moves]
        odd_sets = build(Counters(odd_moves, [frozenset(range(1, len(moves) + 1, 2))]), steps)
        return _Cycles(Fold(cycles).count(), _intersection(cycles, odd_sets, len(moves)), moves)

    @cached_property
    def census(self) -> Census:
        if self._cycles is None:
            return Census(0, 0, None)
        count = Fold(self._cycles.tours).count()
        return Census(count, self._cycles.total - count, next(iter(self.solutions(1)), None))

    def count(self, **options: Any) -> int:
        for name in options:
            self.reject_option(name)
        return self.census.tours

    def solutions(self, limit: int | None, **options: Any) -> list[Any]:
        for name in options:
            self.reject_option(name)
        if (cycles := self._cycles) is None:
            return []
        if limit is None or limit > MOST_SOLUTIONS:
            check_length(limit := self.count())
        return [self._unfold(cycles, steps) for steps in polled(islice(each_set(cycles.tours), limit), 16)]

    def sample(self, length: int, generator: Random) -> list[Any]:
        check_length(length)
        if not length:
            return []
        if (cycles := self._cycles) is None or not (total := self.count()):
            raise self._no_tour()
        counts = Fold(cycles.tours, keep=True)
        counts.count()
        return [self._unfold(cycles, unrank(counts, generator.randrange(total))) for _ in polled(range(length), 16)]

    def as_diagram(self) -> NoReturn:
        hint = "`count`, `first`, `solutions` and `sample` take them; `.matchings` is a function"
        raise CalcError("symmetric tours are not sets of variables", hint)

    def _no_tour(self) -> CalcError:
        return CalcError(f"the {self.rows} by {self.columns} board has no symmetric tour")

    def _unfold(self, cycles: _Cycles, steps: Iterable[int]) -> Tour:
        joined: list[list[int]] = [[] for _ in range(2 * self.half)]
        for start, end in map(cycles.moves.__getitem__, steps):
            for here, there in ((start, end), (end, start)):
                joined[here].append(there)
                joined[self._mate(here)].append(self._mate(there))
        numbers = [0] * len(joined)
        square = 0
        for number in range(1, len(joined) + 1):
            numbers[square] = number
            square = min(joined[square], key=lambda each: (numbers[each], each))
        return Tour([numbers[start : start + self.columns] for start in range(0, len(numbers), self.columns)])

    def fields(self) -> tuple[str, ...]:
        return "matchings", "tours", "pseudo", "example"

    def _read_field(self, name: str) -> Any:
        if name == "matchings":
            return self.matchings
        if name == "example" and self.census.example is None:
            raise self._no_tour()
        return getattr(self.census, name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SymmetricTours):
            return NotImplemented
        return (self.rows, self.columns) == (other.rows, other.columns)


def _intersection(first: Packed, second: Packed, level_count: int) -> Packed:
    """In a store of its own, as these levels are not those of the workspace."""
    store = Store()
    store.engine = "stack"
    store.add_variables(level_count)
    return store.apply(rules.AND, store.adopt(first), store.adopt(second)).packed()
