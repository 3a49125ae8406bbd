"""Which row of an edge list names the columns, and which columns hold the ends and the weights."""

import re
from collections.abc import Iterable
from itertools import pairwise

from bddcalc.formats.io import sheets
from bddcalc.formats.io.grid import INDEX_NAMES, NAMELESS, counts_rows
from bddcalc.formats.io.sheets import Row
from bddcalc.formats.io.source import Source, extension_of, quote
from bddcalc.values.polling import polled

END_COLUMNS = (
    *(("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("src", "dest"), ("source", "destination")),
    *(("tail", "head"), ("start", "end"), ("node1", "node2"), ("vertex1", "vertex2"), ("origin", "destination")),
)
SURE_END_COLUMNS = (["source", "target"], ["from", "to"])  # which are hardly the names of two vertices
SURE_WEIGHT_COLUMNS = ("weight", "cost", "length", "distance")
WEIGHT_COLUMNS = (*SURE_WEIGHT_COLUMNS, "w", "value")
NEVER_WEIGHTS = ("id", "type", "key", "ekey", "edgekey")
SAMPLE_ROWS = 100
HEADER_HINT = "say `header=true` if it is not an edge, or `header=false` if it is"
INDEX_HINT = "say `index=true` to leave it out, or `index=false` if it holds vertices"


def plain_name(cell: str) -> str:
    name = cell.strip('"')
    return "" if NAMELESS.fullmatch(name) else re.sub(r"^[#%]|[\s_]", "", name.lower())


def end_columns(names: list[str]) -> list[int] | None:
    return next(([*map(names.index, pair)] for pair in END_COLUMNS if {*pair} <= {*names}), None)


def names_ends(cells: Iterable[str]) -> bool:
    """Whether the names are surely those of ends; `u` and `v` may as well be variables."""
    names = set(map(plain_name, cells))
    return any(names >= {*pair} for pair in END_COLUMNS if pair != ("u", "v"))


class Columns:
    """`rows` are the edges, and `chosen` the columns of the two ends and any weight, unless those are all there are."""

    def __init__(
        self, source: Source, delimiter: str, rows: list[Row], header: bool | None, index: bool | None, weight: object
    ) -> None:
        self.source, self.delimiter, self.rows, self.index, self.weight = source, delimiter, rows, index, weight
        self.chosen: list[int] | None = None
        self.directed: bool | None = None
        names = self._take_names(header) if rows and header is not False else None
        self.has_names = names is not None
        if names is None:
            self._choose_by_place()
        else:
            self._choose_by_name(names)

    def _number(self, row: Row, column: int) -> object:
        return sheets.number_in(row.cells[column], self.delimiter or " ") if column < len(row.cells) else None

    def _take_names(self, header: bool | None) -> Row | None:
        first = self.rows[0]
        commented = sheets.commented_names(self.source, self.delimiter or " ", first.line)
        if len(commented) == len(first.cells) - 1 and self.rows[1:] and self._counts_rows() and not self._is_path():
            commented.insert(0, "#")
        has_ends = len(commented) == len(first.cells) and end_columns(list(map(plain_name, commented)))
        if not header and has_ends and self._number(first, 0) is not None:
            return Row(first.line - 1, commented)
        if header or self._is_header(first, self.rows[1:]):
            self.rows = self.rows[1:]
            return first
        return None

    def _is_header(self, first: Row, rest: list[Row]) -> bool:
        cells = [cell for cell in first.cells if cell]
        if self.delimiter and (cells[:2] == ["source", "target"] or (not plain_name(first.cells[0]) and cells[1:])):
            return first.cells[0] != "#" or not any("#" in row.cells for row in rest)
        has_ends = end_columns(list(map(plain_name, first.cells))) is not None
        has_number = any(cell.isdigit() or self._number(Row(0, [cell]), 0) is not None for cell in cells)
        if has_ends and cells[2:] and not has_number:
            return True
        if has_number and not has_ends and not (self.delimiter and cells[:2] == ["0", "1"]):
            return False
        later = {cell for row in polled(rest) for cell in row.cells}
        ends = {cell.strip('"') for row in polled(rest) for cell in row.cells[:2] if cell}
        above_numbers = bool(ends) and all(sheets.whole_number(cell) is not None for cell in ends)
        if has_number or not later.isdisjoint(cells):
            if self.delimiter and rest and cells[0] == "0" and counts_rows(cells) and not later & {*cells[:2]}:
                self._doubt(first.line, refuse=not any(cell.isdigit() for cell in ends))
            elif has_ends:
                self._doubt(first.line, refuse=False)
            return False
        if cells[2:] and rest and self._number(rest[0], 2) is not None:
            return True
        if has_ends and (above_numbers or any(rest[0].cells[2:] if rest else ())):
            return True
        is_sheet = sheets.is_sheet(self.source)
        is_letters = all(len(name) == 1 and name.isalpha() for name in (*cells, *ends))
        if has_ends or above_numbers:
            may_be_networkx = extension_of(self.source.name) == ".edgelist" and cells not in SURE_END_COLUMNS
            if may_be_networkx or (is_letters and not is_sheet):
                self._doubt(first.line, refuse=True)
            if is_letters or not (has_ends and is_sheet):
                remark = "this is taken for the names of the columns; `header=false` makes it an edge"
                self.source.note(first.line, remark)
            return True
        if self.delimiter and rest and not cells[2:] and (rest[1:] or is_sheet):
            self._doubt(first.line, refuse=bool(rest[1:]))
        return False

    def _doubt(self, line: int, refuse: bool) -> None:
        if refuse:
            raise self.source.error(line, "this may be an edge, or the names of the columns", HEADER_HINT)
        self.source.note(line, "this is taken for an edge; `header=true` makes it the names of the columns")

    def _may_be_index(self) -> bool:
        """Whether the first column counts the rows, and two more could be the ends."""
        is_wide = self.index is None and all(any(row.cells[2:]) for row in polled(self.rows))
        return is_wide and len(self.rows) > 1 and self._counts_rows()

    def _counts_rows(self) -> bool:
        return counts_rows([row.cells[0].strip('"') for row in polled(self.rows)])

    def _is_path(self) -> bool:
        """Whether the second column is one ahead of a first that counts the rows, as in a path or a cycle."""
        return all(row.cells[1:2] == later.cells[:1] for row, later in pairwise(polled(self.rows)))

    def _has_quoted_index(self) -> bool:
        """As R writes it."""
        return re.search(r'(?m)^"1"[\s,;]', self.source.text) is not None

    def _doubt_index(self, line: int, name: str = "") -> None:
        """Programs count rows from 0, or quote or name the count. Bare numbers from 1 are more often vertices."""
        if any(not isinstance(self._number(row, 2) or 0, int) for row in polled(self.rows)):
            return
        is_like_index = self.rows[0].cells[0] == "0" or name in INDEX_NAMES or self._has_quoted_index()
        if is_like_index and len(self.rows) > 2 and not self._is_path():
            raise self.source.error(line, "the first column may hold vertices, or only count the rows", INDEX_HINT)
        self.source.note(line, "the first column is taken for vertices; `index=true` leaves it out")

    def _choose_by_place(self) -> None:
        if self.delimiter and self._may_be_index():
            self._doubt_index(self.rows[0].line)
        if self.index:
            self.rows = [Row(line, cells[1:] or [""]) for line, cells in polled(self.rows)]
        if isinstance(self.weight, str):
            raise self.source.error(None, "the columns have no names", "`weight=3` takes the third for the weights")
        if isinstance(self.weight, int):
            self.chosen = [0, 1, *self._numbered_weights(self.weight - bool(self.index), [0, 1])]

    def _numbered_weights(self, number: int, ends: list[int]) -> list[int]:
        if self.weight is False:
            return []
        if number - 1 in ends or not all(0 < number <= len(row.cells) for row in self.rows[:1]):
            raise self.source.error(None, f"column {self.weight} cannot hold the weights")
        return [number - 1]

    def _choose_by_name(self, header: Row) -> None:
        line, cells = header.line, self._with_corner(header.cells)
        names = list(map(plain_name, cells))
        if self.index or (self.index is None and names[0] == "index" and names[2:]):
            names[0] = ""
        candidates = [at for at, name in enumerate(names) if name and name not in SURE_WEIGHT_COLUMNS]
        ends = end_columns(names)
        if ends is None:
            ends = candidates[:2] if candidates[1:] else [0, 1]
            if candidates[2:] and ends[0] == 0 and self._may_be_index():
                self._doubt_index(line, names[0])
            if candidates[2:]:
                self.source.note(line, f"{quote(cells[ends[0]])} and {quote(cells[ends[1]])} are taken for the ends")
        self._check_width(max(ends + [at for at, name in enumerate(names) if name]) + 1)
        others = [at for at, name in enumerate(names) if name and at not in ends]
        if "type" in names and self.delimiter and self._take_direction(line, names.index("type")):
            others = [at for at in others if names[at] != "type"]
        self.chosen = ends + self._weights(Row(line, cells), names, ends, others)
        if self.index is None and not names[0] and 0 not in self.chosen:
            self.source.note(line, "the first column is taken for an index, and left out")
        if ignored := [quote(cells[at]) for at in others if at not in self.chosen]:
            self.source.note(line, f"these columns are ignored: {', '.join(ignored)}")

    def _with_corner(self, cells: list[str]) -> list[str]:
        """R names one column fewer than it has, since the first is the index. Or the last may be weights."""
        named = cells[:-1] if cells[1:] and not cells[-1] else cells
        is_short = all(named) and self.rows and all(any(row.cells[len(named) :]) for row in polled(self.rows))
        if not is_short or self.index is False:
            return cells
        is_sure = self._has_quoted_index() or self._number(self.rows[0], len(named)) is None
        return ["", *named] if self.index or (is_sure and self._counts_rows()) else cells

    def _check_width(self, width: int) -> None:
        for line, cells in polled(self.rows):
            if any(cells[width:]):
                hint = "name each column, put quotes around a cell with the delimiter in it, or say `index=true`"
                raise self.source.error(line, f"this row goes on beyond the {width} columns that have names", hint)

    def _take_direction(self, line: int, column: int) -> bool:
        """Whether the column is Gephi's."""
        kinds = {row.cells[column].lower() for row in polled(self.rows)} - {""}
        self.directed = kinds == {"directed"} or not any(any(row.cells[1:]) for row in self.rows)
        if "directed" in kinds and not self.directed:
            self.source.note(line, "only some edges are directed, so none is, unless you say `directed=true`")
        return kinds <= {"directed", "undirected"}

    def _weights(self, header: Row, names: list[str], ends: list[int], others: list[int]) -> list[int]:
        if isinstance(self.weight, int):
            return self._numbered_weights(self.weight, ends)
        wanted = [plain_name(self.weight)] if isinstance(self.weight, str) else WEIGHT_COLUMNS
        if named := [at for name in wanted for at in others if names[at] == name]:
            return named[:1]
        if isinstance(self.weight, str):
            raise self.source.error(header.line, f"there is no column {quote(self.weight)} beside the ends")
        sample = self.rows[:SAMPLE_ROWS]
        numeric = [at for at in others if any(self._number(row, at) is not None for row in sample)]
        numeric = [at for at in numeric if names[at] not in NEVER_WEIGHTS]
        if len(numeric) != 1:
            return []
        remark = f"{quote(header.cells[numeric[0]])} is taken for the weights; `weight=false` leaves it out"
        self.source.note(header.line, remark)
        return numeric
