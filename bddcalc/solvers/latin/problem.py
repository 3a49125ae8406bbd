"""Partial latin squares and their completions, as values."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from string import ascii_lowercase, ascii_uppercase, digits
from typing import TYPE_CHECKING, Any

from bddcalc.solvers.latin.restarts import find_first
from bddcalc.solvers.search.problem import SearchProblem
from bddcalc.solvers.search.tasks import Job, Logged
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.function import constant
from bddcalc.values.names import Index, spell_string
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.solvers.search.driver import Search
    from bddcalc.values.workspace import Workspace

SYMBOLS = "." + digits[1:] + ascii_lowercase + ascii_uppercase  # by value; 0 is a hole
MOST_ORDER = len(SYMBOLS) - 1
LINE_KINDS = ("row", "column", "symbol")
_VERBS = {Logged.FORCE: "force", Logged.PRUNE: "prune", Logged.SWAP: "a swap rules out", Logged.MATCH: "match"}
_VERBS |= {Logged.KEEP: "the last matching still has", Logged.AUGMENT: "an augmenting path takes"}


class SquareError(CalcError):
    """A fault that shows in `row` (from 1)."""

    def __init__(self, row: int, column: int, cause: str, hint: str | None = None) -> None:
        super().__init__(f"row {row}, column {column}: {cause}", hint)
        self.row = row


def decode_row(number: int, text: str) -> list[int]:
    """A row in the dot format."""
    for column, letter in enumerate(text, 1):
        if letter not in SYMBOLS:
            hint = "a hole is `.`, and the symbols are 1 to 9, a to z, then A to Z"
            raise SquareError(number, column, f"{spell_string(letter)} is not a symbol", hint)
    return [SYMBOLS.index(letter) for letter in text]


def encode_row(row: Iterable[int]) -> str:
    return "".join(SYMBOLS[symbol] for symbol in row)


def check_rows(rows: Sequence[Sequence[int]], names: Sequence[object] | None = None) -> None:
    """Refuse all but a partial latin square. `names` says how the input wrote each symbol."""
    order = len(rows)
    if not 0 < order <= MOST_ORDER:
        raise CalcError(f"a latin square needs a row, and the limit is {MOST_ORDER} rows, but this has {order}")
    for number, row in enumerate(rows, 1):
        if len(row) != order:
            cause = f"the square has {order} row{'s' * (order != 1)}, but the length of this one is {len(row)}"
            raise SquareError(number, min(len(row), order) + 1, cause)
    for (number, row), column in product(enumerate(rows, 1), range(order)):
        symbol = row[column]
        name = names[symbol] if names and type(symbol) is int and 0 <= symbol < len(names) else symbol
        if type(symbol) is not int or not 0 <= symbol <= order:
            raise SquareError(number, column + 1, f"the symbol {name} is out of range for a square of order {order}")
        above = [earlier[column] for earlier in rows[: number - 1]]
        if symbol and symbol in row[:column]:
            raise SquareError(number, column + 1, f"duplicate {name}: it is in column {row.index(symbol) + 1} too")
        if symbol and symbol in above:
            raise SquareError(number, column + 1, f"duplicate {name}: it is in row {above.index(symbol) + 1} too")


class PartialSquare(SearchProblem):
    """`rows` holds the symbols from 1, and 0 for a hole. An option puts in a hole a symbol that no given excludes."""

    kind = "partial latin square"
    stem = "cell"
    narrating = False  # whether a listener hears the steps inside each filtering too

    def __init__(self, workspace: Workspace, rows: Sequence[Sequence[int]]) -> None:
        check_rows(rows)
        self.workspace, self.order = workspace, len(rows)
        self._rows = [tuple(row) for row in rows]
        self._cells = b"".join(map(bytes, rows))
        self.holes = self._cells.count(0)

    @property
    def rows(self) -> list[list[int]]:
        return list(map(list, self._rows))

    def content(self) -> Hashable:
        return self._cells

    def option_indices(self) -> Mapping[int, Index]:
        return self._option_indices

    @cached_property
    def _option_indices(self) -> dict[int, Index]:
        order, everything = self.order, set(range(1, self.order + 1))
        lacking = [everything.difference(column) for column in zip(*self._rows, strict=True)]
        return {
            (row * order + column) * order + symbol - 1: (row + 1, column + 1, symbol)
            for row, column in polled(product(range(order), repeat=2), 64)
            if not self._rows[row][column]
            for symbol in sorted(lacking[column].difference(self._rows[row]))
        }

    def job(self, swaps: object = False, **options: Any) -> Job:
        for name in options:
            self.reject_option(name)
        if not isinstance(swaps, int) or swaps not in (0, 1):
            raise CalcError("`swaps=` must be true or false")
        return Job("latin", (self.order, self._cells, bool(swaps), self.narrating))

    def listing(self, search: Search, limit: int | None) -> Iterator[bytes]:
        """The attempt that finds the first completion goes on to the others."""
        return search.solutions(limit, None if limit == 0 else find_first(search, self.order, self.holes))

    def codes_in(self, solution: bytes) -> Sequence[int]:
        return array("I", solution)

    def filled(self, codes: Iterable[int]) -> bytes:
        """The cells row by row, with these options placed."""
        cells = bytearray(self._cells)
        for code in codes:
            cells[code // self.order] = code % self.order + 1
        return bytes(cells)

    def solution(self, codes: Iterable[int], members: Scope) -> LatinSquare:
        return LatinSquare(self, self.filled(codes), members)

    def name_item(self, item: int) -> str:
        if not item:
            return "the square"
        return ", ".join(map(_name_line, sorted(item.to_bytes(3, "little")[:2])))

    def name_move(self, move: int) -> str:
        if not move:
            return "the givens"
        row, column, symbol = (line % 64 + 1 for line in sorted(move.to_bytes(3, "little")))
        return f"({row}, {column}) = {SYMBOLS[symbol]}"

    def describe(self, action: Logged, first: int, second: int, third: int) -> dict[str, Any]:
        if action in _VERBS:
            return {"option": self.name_move(first), "text": f"{_VERBS[action]} {self.name_move(first)}"}
        if action == Logged.UNMATCHED:
            return {"text": f"{_name_line(first)} has no matching"}
        if action in (Logged.PART, Logged.FORWARD, Logged.BACKWARD, Logged.ROUND, Logged.LAYER):
            return {"text": _describe_set(action, first % 256, first // 256, (third << 32) | second)}
        return super().describe(action, first, second, third)

    def fields(self) -> tuple[str, ...]:
        return "cell", "rows", "order", "holes"

    def _read_field(self, name: str) -> Any:
        return _Cells(self) if name == "cell" else getattr(self, name)


def _name_lines(kind: int, mask: int) -> str:
    names = [SYMBOLS[place + 1] if kind == 2 else str(place + 1) for place in range(MOST_ORDER) if (mask >> place) & 1]
    return f"{LINE_KINDS[kind]}{'s' * (len(names) > 1)} {' '.join(names)}" if names else f"no other {LINE_KINDS[kind]}"


def _name_line(line: int) -> str:
    return _name_lines(line // 64, 1 << (line % 64))


def _describe_set(action: Logged, line: int, number: int, mask: int) -> str:
    """A line's variables are the lines of the next kind, and its values those of the third."""
    variable_kind, value_kind = (line // 64 + 1) % 3, (line // 64 + 2) % 3
    name, variables = _name_line(line), _name_lines(variable_kind, mask)
    if action == Logged.PART:
        return f"{name} has a part for {variables}"
    if action == Logged.ROUND:
        return f"{name}: round {number} starts from the unmatched {variables}"
    if action == Logged.LAYER:
        return f"{name}: layer {number} has {_name_lines(value_kind, mask)}"
    verb = "could take the match of" if action == Logged.FORWARD else "could give its match to"
    return f"{name}: {_name_lines(variable_kind, 1 << number)} {verb} {variables}"


class _Cells(VariableArray):
    """`L.cell[i, j, k]` says that row i has k in column j. Where the givens decide that, it is true or false."""

    __slots__ = ("square",)

    def __init__(self, square: PartialSquare) -> None:
        variables = square.variables()
        super().__init__(square.workspace, square.workspace.labels[variables[0]].name if variables else square.stem)
        self.square = square
        self.numbers = square.workspace.arrays[self.name].numbers if variables else {}

    def _variable(self, indices: Any) -> Any:
        if indices in self.numbers:
            return super()._variable(indices)
        if len(indices) != 3 or any(index not in range(1, self.square.order + 1) for index in indices):
            raise CalcError(f"`cell` takes a row, a column and a symbol, each from 1 to {self.square.order}")
        return constant(self.workspace, self.square._rows[indices[0] - 1][indices[1] - 1] == indices[2])


class LatinSquare(VariableSet):
    """A completion: the set of its options' variables, which knows the square that they make."""

    __slots__ = ("cells", "problem")
    kind = "latin square"

    def __init__(self, problem: PartialSquare, cells: bytes, members: Scope) -> None:
        super().__init__(problem.workspace, members)
        self.problem, self.cells = problem, cells

    @property
    def rows(self) -> list[list[int]]:
        order = self.problem.order
        return [list(self.cells[start : start + order]) for start in range(0, len(self.cells), order)]

    def fields(self) -> tuple[str, ...]:
        return ("rows",)

    def item(self, indices: tuple[Any, ...]) -> int:
        order = self.problem.order
        if len(indices) != 2 or any(type(index) is not int or not 0 < index <= order for index in indices):
            raise CalcError(f"a latin square is indexed by a row and a column, each from 1 to {order}")
        return self.cells[(indices[0] - 1) * order + indices[1] - 1]
