"""Partial latin squares, a row a line.

- Knuth's dot format: a character for each cell, `.` for a hole and 1-9, a-z, A-Z for the symbols.
- Numbers after a line `order N` (.pls files), or wherever there is a -1: symbols from 0, and -1 for a hole.
- Other numbers, bare or as a MiniZinc array `[| … | … |]`: symbols from 1, and 0, `.` or `_` for a hole.

Comments start with `#`, `%` or `//`. A first line may give the order alone.
"""

import re
from collections.abc import Iterator, Sequence

from bddcalc.formats.io.source import Source, quote
from bddcalc.solvers.latin.problem import (
    MOST_ORDER,
    SYMBOLS,
    LatinSquare,
    PartialSquare,
    SquareError,
    check_rows,
    decode_row,
    encode_row,
)
from bddcalc.values.errors import CalcError
from bddcalc.values.value import a_kind
from bddcalc.values.workspace import Workspace

Row = tuple[int, list[str]]  # its line, and its words

_COMMENT = re.compile(r"(?:[#%]|//).*")
_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
_HEADER = re.compile(r"(?i)(order\s+|n\s*=\s*)(\S+?)\s*(?:;|$)")
_NUMBER = re.compile(r"-?[0-9]{1,9}")
_HOLES = (".", "_")


def recognizes(head: str) -> bool:
    """Whether it is a square in the dot format, with a hole or with the first symbols in each row."""
    rows = head.split(None, MOST_ORDER)
    is_full = bool(rows) and all({*row} == {*SYMBOLS[1 : len(rows) + 1]} for row in rows)
    is_full = is_full and head.strip().count("\n") == len(rows) - 1
    return ("." in head or is_full) and all(len(row) == len(rows) and not row.strip(SYMBOLS) for row in rows)


def read(workspace: Workspace, source: Source) -> PartialSquare:
    lines = [(number, text) for number, line in source.lines() if (text := _COMMENT.sub("", line).strip())]
    header = _HEADER.match(lines[0][1]) if lines else None
    order = source.count(lines[0][0], header[2], "rows", MOST_ORDER) if header else None
    if header:
        lines[0] = lines[0][0], lines[0][1][header.end() :]
    rows = list(_array_rows(source, lines) if any("[|" in text for _, text in lines) else _plain_rows(lines))
    if order is None and len(rows) > 2 and rows[0][1] == [str(len(rows) - 1)]:
        order = int(rows.pop(0)[1][0])
    _check_shape(source, rows, order)
    try:
        cells, names = _decode([words for _, words in rows], bool(header and header[1].lower().startswith("order")))
        check_rows(cells, names)
    except SquareError as error:
        raise source.error(rows[error.row - 1][0], error.message, error.hint) from None
    return PartialSquare(workspace, cells)


def _plain_rows(lines: list[tuple[int, str]]) -> Iterator[Row]:
    for number, text in lines:
        if words := text.strip().removesuffix(",").removesuffix(";").strip():
            yield number, _SEPARATOR.split(words)


def _array_rows(source: Source, lines: list[tuple[int, str]]) -> Iterator[Row]:
    text = "\n".join(line for _, line in lines)
    before, _, rest = text.partition("[|")
    body, closed, after = rest.partition("|]")
    if not closed:
        raise source.error(source.last_line, "the array has no `|]` at its end")
    if after.strip("; \n") or not re.fullmatch(r"\s*(?:\w+\s*=\s*)?", before):
        raise source.error(lines[0][0], "expected only the order and one array, as in `N=2; start=[| 1, 0 | 0, 0 |];`")
    position = before.count("\n")
    for row in body.split("|", MOST_ORDER + 1):
        blank = row[: len(row) - len(row.lstrip())]
        yield from _plain_rows([(lines[position + blank.count("\n")][0], row)])
        position += row.count("\n")


def _check_shape(source: Source, rows: list[Row], order: int | None) -> None:
    if not rows:
        raise source.error(source.last_line, "there are no rows")
    if len(rows) > MOST_ORDER:
        raise source.error(rows[MOST_ORDER][0], f"row {MOST_ORDER + 1} is past the limit of {MOST_ORDER} rows")
    if order is not None and len(rows) != order:
        line = rows[min(order, len(rows) - 1)][0]
        raise source.error(line, f"the order is given as {order}, but the last row is row {len(rows)}")


def _decode(rows: list[list[str]], from_zero: bool) -> tuple[list[list[int]], Sequence[object] | None]:
    """The cells, and how the file spells each symbol."""
    words = {word for row in rows for word in row}
    is_numeric = all(word in _HOLES or _NUMBER.fullmatch(word) for word in words)
    unspaced = sum(len(row) == 1 for row in rows) * 2 > len(rows) and not (len(rows) == 1 and is_numeric)
    if unspaced or (not is_numeric and all(len(word) == 1 for word in words)):
        return [decode_row(number, "".join(row)) for number, row in enumerate(rows, 1)], SYMBOLS
    lowest = 0 if from_zero or "-1" in words else 1
    zero_is_hole = lowest == 1 and words.isdisjoint(_HOLES)

    def cell(row: int, column: int, word: str) -> int:
        if word in _HOLES or (word == "-1" and lowest == 0) or (word == "0" and zero_is_hole):
            return 0
        if not _NUMBER.fullmatch(word):
            raise SquareError(row, column, f"expected a number, but found {quote(word) if word else 'nothing'}")
        if column <= len(rows) and not lowest <= int(word) < lowest + len(rows):
            cause = f"the symbol {word} is out of range: they run from {lowest} to {lowest + len(rows) - 1}"
            raise SquareError(row, column, cause)
        return int(word) + 1 - lowest

    cells = [[cell(number, column, word) for column, word in enumerate(row, 1)] for number, row in enumerate(rows, 1)]
    return cells, range(lowest - 1, lowest + len(rows))


def _rows_of(value: object) -> list[list[int]]:
    if not isinstance(value, PartialSquare | LatinSquare):
        raise CalcError(f"this format holds a latin square, but this is {a_kind(value)}")
    return value.rows


def write(workspace: Workspace, value: object) -> Iterator[str]:
    for row in _rows_of(value):
        yield encode_row(row) + "\n"


def write_pls(workspace: Workspace, value: object) -> Iterator[str]:
    rows = _rows_of(value)
    yield f"order {len(rows)}\n"
    for row in rows:
        yield "".join(f"{symbol - 1:4}" for symbol in row) + "\n"
