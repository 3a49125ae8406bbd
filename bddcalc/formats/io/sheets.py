"""Rows of cells with commas, semicolons or tabs between them, as spreadsheets and programs save them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from bddcalc.formats.io.comments import marked_rows
from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.values.polling import polled

DELIMITERS = "\t;,|"
SAMPLE_LINES = 50
# A spreadsheet would run a cell that starts like this, unless an apostrophe comes first.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
COMMENT_STARTS = ("#", "%")
DECIMAL_COMMA_DELIMITERS = (";", "\t")
MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,400})(?:\.0+)?")
SCIENTIFIC = re.compile(r"-?[0-9](?:\.[0-9]+)?e\+[0-9]{2}")  # NumPy writes every number so, and R some
WORD = re.compile(r'"[^"]*"(?!\S)|\([^()]*\)(?!\S)|\S+')


class Row(NamedTuple):
    line: int
    cells: list[str]


class Verbatim(str):
    """A cell as it is to stand in the file."""


def is_sheet(source: Source) -> bool:
    return re.search(r"(?i)\.[ct]sv(\.\w+)?$", source.name) is not None


def delimiter_of(source: Source) -> str | None:
    """The character that the first lines have outside quotes, a title or two aside."""
    lines = [re.sub('"[^"]*"', "", line) for _, line in islice(source.lines(), SAMPLE_LINES)]
    if lines and re.fullmatch("(?i)sep=.?", lines[0]):
        return lines[0][4:] or "\t"
    plain = [line for line in lines if not line.startswith(COMMENT_STARTS)]
    lines = [re.sub(r"\([^()]*\)", "", line) if line[:1] == "(" else line for line in plain or lines]
    best = max(DELIMITERS, key=lambda delimiter: sum(delimiter in line for line in lines))
    needed = 1 if is_sheet(source) else max(len(lines) - 2, min(len(lines), 2))
    return best if lines and sum(best in line for line in lines) >= needed else None


def read_rows(source: Source, delimiter: str) -> list[Row]:
    """Cells lose their outer spaces. Comments, empty rows and columns, and Excel's `sep=` line are left out."""
    verdicts = marked_rows(source, lambda line: _cells(line, delimiter), delimited=True)
    lines = polled(_without_comments(source.text, verdicts))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        rows = [Row(reader.line_num, [cell if cell[:1] == "'" else cell.strip() for cell in cells]) for cells in reader]
    except (csv.Error, ValueError) as error:
        raise source.error(reader.line_num, f"this is not CSV: {error}") from None
    if source.text.count('"') % 2 and rows and "\n" in "".join(rows[-1].cells):
        raise source.error(rows[-2].line + 1 if rows[1:] else 1, "a quotation mark is never closed")
    rows = [row for row in rows if any(row.cells)]
    if rows and re.fullmatch("(?i)sep=.?", "".join(rows[0].cells)):
        del rows[0]
    used = sorted({column for row in polled(rows) for column, cell in enumerate(row.cells) if cell})
    return [Row(line, [cells[at] if at < len(cells) else "" for at in used]) for line, cells in polled(rows)]


def _cells(line: str, delimiter: str) -> list[str]:
    """Of one line, for a first look."""
    if delimiter == " ":
        return [word.strip('"') for word in spaced_words(line)]
    pieces = re.findall(f'((?:"[^"]*"|[^{re.escape(delimiter)}])*+).?', line.rstrip(delimiter + " "))
    return [piece.strip().strip('"') for piece in pieces[:-1]]


def _without_comments(text: str, is_row: dict[int, bool]) -> Iterator[str]:
    """Below the first row a comment needs a space after its mark, since `#N/A` is a cell."""
    starts: tuple[str, ...] = COMMENT_STARTS
    is_open = False  # a quotation
    for number, line in enumerate(io.StringIO(text), 1):
        if not is_row.get(number, not line.startswith(starts)) and not is_open:
            yield "\n"
        else:
            starts = ("# ", "% ") if line.strip() else starts
            is_open ^= line.count('"') % 2 == 1
            yield line


def spaced_words(line: str) -> list[str]:
    """Words between spaces. One may be in quotes, or be a tuple if the line starts with one."""
    if line[:1] == "(":
        return WORD.findall(line)
    return re.findall(r'"[^"]*"(?!\S)|\S+', line) if '"' in line else line.split()


def spaced_rows(source: Source) -> list[Row]:
    """The words of each line, without comments."""

    def words_of(line: str) -> list[str]:
        words = spaced_words(line)
        if "#" not in line:
            return words
        # An edge has two ends, so its second word is no comment; but that of a line which gives a count may be.
        is_name = words[1:] and words[1] != "#" and not source.comments
        start = 2 if is_name and (source.comments is False or not words[0].isdigit()) else 1
        return words[: next((at for at in range(start, len(words)) if words[at][0] == "#"), None)]

    is_row = marked_rows(source, words_of, delimited=False)
    return [
        Row(number, words_of(line))
        for number, line in source.lines()
        if is_row.get(number, not line.startswith(("#", "%", "//")))
    ]


def commented_names(source: Source, delimiter: str, first_line: int) -> list[str]:
    """The words of a comment just above the first row, where NumPy writes the names of the columns."""
    above = source.text.split("\n", first_line)[first_line - 2].strip() if first_line > 1 else ""
    names = _cells(above[1:].strip(), delimiter) if above.startswith(COMMENT_STARTS) else []
    return names if len(set(names)) == len(names) and all(exact_number(name) is None for name in names) else []


def without_title(source: Source, rows: list[Row]) -> list[Row]:
    """Leave out the rows of one cell that stand above the first of several."""
    first = next((index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
    if first and len(rows[first].cells) == 2 and not rows[first - 1].cells[0]:
        first -= 1  # the name of the only column beside an index
    if first:
        source.note(rows[0].line, f"{quote(''.join(rows[0].cells))} is taken for a title")
    return rows[first:]


def number_in(cell: str, delimiter: str) -> int | Fraction | None:
    """Where commas do not separate cells, a spreadsheet may write them for decimal points."""
    return exact_number(cell.replace(",", ".") if delimiter in DECIMAL_COMMA_DELIMITERS else cell)


def whole_number(cell: str) -> int | None:
    """Such as `12`, `12.0` or `1.2e+01`; but `012` is a name."""
    if match := WHOLE_NUMBER.fullmatch(cell):
        return int(match[1])
    number = exact_number(cell) if SCIENTIFIC.fullmatch(cell) else None
    return number if isinstance(number, int) else None


def check_decimal_marks(source: Source, delimiter: str, rows: Iterable[Row]) -> None:
    """Refuse a number such as 1,234 or 1.234, unless the delimiter or the other numbers show that it has decimals."""
    if delimiter not in DECIMAL_COMMA_DELIMITERS:
        return
    certain: set[str] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    for line, cells in polled(rows):
        for cell in cells:
            if MAYBE_THOUSANDS.fullmatch(cell):
                doubtful.setdefault(cell[-4], (line, cell))
            elif ("," in cell or "." in cell) and number_in(cell, delimiter) is not None:
                certain.add("," if "," in cell else ".")
    decimal_marks = certain or {"," if delimiter == ";" and "," in doubtful else "."}
    for mark, (line, cell) in doubtful.items():
        if mark not in decimal_marks:
            hint = "save the numbers without separators of thousands, and with one kind of decimal mark"
            raise source.error(line, f"the `{mark}` in {quote(cell)} may mark decimals or thousands", hint)


def text_in(cell: str) -> str:
    """Undo what `csv_lines` does to text."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def number_text(number: int | Fraction) -> str:
    """A decimal where one is exact, and otherwise a fraction."""
    places = number.denominator.bit_length()
    if number.denominator == 1 or 10**places % number.denominator:
        return str(number)
    digits = str(abs(number) * 10**places).zfill(places + 1)
    return f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def csv_lines(rows: Iterable[Iterable[int | Fraction | str | None]], delimiter: str) -> Iterator[str]:
    """Text that would be taken for a number or a formula gets an apostrophe, as in a spreadsheet."""
    return (delimiter.join(map(_cell, row)) + "\n" for row in rows)


def in_quotes(text: str, guarded: bool) -> Verbatim:
    cell = _cell(text)
    opening = "\"'" if guarded and cell[0] != "'" else '"'
    return Verbatim(cell if cell[0] == '"' else f'{opening}{cell}"')


def _needs_guard(text: str) -> bool:
    is_bare = text != "" and text == text.strip()
    return not is_bare or text.startswith((*FORMULA_STARTS, *COMMENT_STARTS)) or number_in(text, ";") is not None


def _cell(value: int | Fraction | str | None) -> str:
    if isinstance(value, Verbatim):
        return value
    if not isinstance(value, str):
        return "" if value is None else number_text(value + 0)
    text = "'" + value if _needs_guard(value) else value
    return '"' + text.replace('"', '""') + '"' if re.search(f'["\n\r{DELIMITERS}]', text) else text
