"""A rectangle of cells, perhaps with names above it and an index beside it, as data frames and spreadsheets have."""

import re
from fractions import Fraction

from bddcalc.formats.io import sheets
from bddcalc.formats.io.sheets import Row
from bddcalc.formats.io.source import Source, quote
from bddcalc.values.polling import polled

# With the words of spreadsheets in other languages.
TRUTH = dict.fromkeys(["1", "true", "yes", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "истина"], True)
TRUTH |= dict.fromkeys(["0", "false", "no", "falsch", "faux", "falso", "onwaar", "ложь"], False)
FREE_MARKS = ("x", "-", "?", "*", "d", "–", "×")
NAMELESS = re.compile(r"|#|Unnamed: ?\d+|\.\.\.\d+")  # the last two are from pandas and R, for a column that had none
INDEX_NAMES = ("index", "idx", "id", "row", "no", "no.", "nr", "nr.", "number", "minterm")
RULE = re.compile(r":?[-~=][-~=+]*:?|")


def counts_rows(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    start = int(cells[:1] == ["1"])
    return bool(cells) and all(cell == str(number) for number, cell in enumerate(polled(cells), start))


class Grid:
    def __init__(self, source: Source, header: bool | None = None) -> None:
        self.source = source
        self.delimiter = sheets.delimiter_of(source) or (" " if self._is_spaced() else ",")
        self.rows = self._spaced_rows() if self.delimiter == " " else sheets.read_rows(source, self.delimiter)
        self.rows = sheets.without_title(source, [row for row in polled(self.rows) if not self._is_rule(row)])
        if not self.rows:
            raise source.error(source.last_line, "the file ends without any row")
        self.line, self.width = self.rows[0].line, len(self.rows[0].cells)
        self.names: list[str] | None = None
        self.has_commented_names = False
        first = self.rows[0].cells
        if header or (header is None and (not all(map(self.is_value, first)) or self._numbers_columns(first))):
            self.names, self.rows = first, self.rows[1:]
        elif header is None:
            self._take_commented_names()
        if self.names and self.names[0] and not self.names[-1] and counts_rows(self.column(0)):
            self.names = ["", *self.names[:-1]]  # R leaves out the corner

    def _is_spaced(self) -> bool:
        last = self.source.text.rstrip().rpartition("\n")[2]
        words = sheets.spaced_words(last)
        return len(words) > 1 and (last.startswith('"') or all(map(self._is_entry, words[1:])))

    def _is_entry(self, word: str) -> bool:
        return self.is_value(word) or word.lower() in (*FREE_MARKS, "t", "f")

    def _spaced_rows(self) -> list[Row]:
        rows = sheets.spaced_rows(self.source)
        width = max((len(row.cells) for row in rows), default=0)
        return [Row(line, [cell.strip('"') for cell in cells] + [""] * (width - len(cells))) for line, cells in rows]

    @staticmethod
    def _is_rule(row: Row) -> bool:
        return len(row.cells[0]) > 2 and len(row.cells) > 1 and all(map(RULE.fullmatch, row.cells))

    @staticmethod
    def _numbers_columns(cells: list[str]) -> bool:
        """As pandas does where they have no names."""
        return len(cells) > 2 and cells[0] == "0" and counts_rows(cells)

    def _take_commented_names(self) -> None:
        names = sheets.commented_names(self.source, self.delimiter, self.line)
        if len(names) == self.width - 1 and counts_rows(self.column(0)) and len(self.rows) > 2:
            names.insert(0, "#")
        if len(names) == self.width:
            self.names, self.line, self.has_commented_names = names, self.line - 1, True
            self.source.note(self.line, "this comment is taken for the names of the columns")

    def number(self, cell: str) -> int | Fraction | None:
        return sheets.number_in(cell, self.delimiter)

    def truth(self, cell: str) -> bool | None:
        """Data frames also write 1.0."""
        return TRUTH[cell.lower()] if cell.lower() in TRUTH else TRUTH.get(str(self.number(cell)))

    @staticmethod
    def is_value(cell: str) -> bool:
        return cell.lower() in ("true", "false", "-") or sheets.number_in(cell, ";") is not None

    def column(self, at: int) -> list[str]:
        return [row.cells[at] for row in polled(self.rows)]

    def is_boolean(self, at: int) -> bool:
        return all(self.truth(row.cells[at]) is not None for row in polled(self.rows))

    def index_width(self) -> int:
        """How many columns at the left only label the rows of a table of truth values."""
        if self.names is None:
            return 0
        nameless = next((at for at, name in enumerate(self.names) if not NAMELESS.fullmatch(name)), 0)
        if nameless or self.width == 1 or self.is_boolean(0):
            return nameless
        labels = self.column(0)
        is_called_so = self.names[0].lower() in INDEX_NAMES and len(set(labels)) == len(labels)
        return int(is_called_so or (counts_rows(labels) and (self.width > 2 or labels[0] == "0")))

    def drop_index(self, index: bool | None) -> None:
        count = 0 if index is False else max(self.index_width(), bool(index))
        first = (self.names or [""])[0]
        if count == self.width:
            raise self.source.error(self.line, "there is no column beside the index")
        if index is None and count:
            called = "the first column" if count == 1 else f"each of the first {count} columns"
            self.source.note(self.line, f"{called} is taken for an index, and left out")
        elif index is None and first.lower() in INDEX_NAMES and counts_rows(self.column(0)):
            self.source.note(self.line, f"{quote(first)} is taken for a variable; `index=true` leaves it out")
        if count:
            self.names, self.width = self.names and self.names[count:], self.width - count
            self.rows = [Row(line, cells[count:]) for line, cells in polled(self.rows)]

    def distinct_names(self, names: list[str]) -> list[str]:
        texts = list(map(sheets.text_in, names))
        if not all(texts) or len(set(texts)) < len(texts):
            hint = "`index=true` leaves out the first column, and `header=false` says that there are no names"
            raise self.source.error(self.line, "each column needs a name of its own", hint)
        return texts
