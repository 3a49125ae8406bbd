"""The plain data from which the page builds text, tables and pictures. Only a picture is markup."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.render.pictures.svg import to_svg
from bddcalc.shell.prompt.colors import colored_pieces
from bddcalc.shell.prompt.screen import KINDS_COLORED, result_pieces
from bddcalc.values.errors import CalcError
from bddcalc.values.value import kind_of

if TYPE_CHECKING:
    from bddcalc.render.pictures.scene import Picture
    from bddcalc.values.textbook.table import Panel

LONGEST_COLORED = 2000
MOST_ROWS = 1024
TEXT_COLUMNS = 100

Json = dict[str, Any]
Pieces = list[tuple[str, str]]  # ANSI attribute, text


def input_pieces(text: str) -> Pieces:
    return [piece for piece in colored_pieces(text) if piece[1]] if len(text) <= LONGEST_COLORED else [("", text)]


def value_lines(value: Any, text: str) -> list[Pieces]:
    if kind_of(value) not in KINDS_COLORED or len(text) > LONGEST_COLORED:
        return [[("", line)] for line in text.split("\n")]
    return [[piece for piece in result_pieces(line) if piece[1]] for line in text.split("\n")]


def text_panel(key: str, title: str, text: str) -> Json:
    return {"key": key, "title": title, "text": text}


def picture_panel(key: str, title: str, picture: Picture) -> Json:
    """In characters, if the picture needs Graphviz and that is missing."""
    try:
        return {"key": key, "title": title, "svg": to_svg(picture.scene())}
    except CalcError as error:
        return text_panel(key, title, f"{picture.text(TEXT_COLUMNS)}\n\n{error.message}: {error.hint or ''}")


def table_panel(key: str, title: str, panel: Panel) -> Json:
    rows = [list(map(str, row)) for row in panel.rows[:MOST_ROWS]]
    if len(panel.rows) > MOST_ROWS:
        title += f" (the first {MOST_ROWS:,} of {len(panel.rows):,} rows)"
    return {"key": key, "title": title, "table": {"header": panel.header, "rows": rows, "keys": panel.key_columns}}
