"""Results as the prompt shows them: what a script would print, with colour and a little help for the eye."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from bddcalc.language.syntax.lexer import scan
from bddcalc.render.numbers import approximation, counted
from bddcalc.render.text import show
from bddcalc.shell.output import StreamOutput, wants_color
from bddcalc.shell.prompt.colors import DIM, colored_pieces, paint
from bddcalc.values.value import kind_of

LONGEST_LIST = 20_000  # characters
KINDS_COLORED = {"number", "truth value", "function", "quantity", "set", "solution", "family", "list", "array"}
KINDS_WRAPPED = KINDS_COLORED | {"polynomial", "record", "graph", "term list"}
BREAK_AFTER = {"COMMA", "PLUS", "MINUS", "BAR", "AMPERSAND", "CARET"}


class ScreenOutput(StreamOutput):
    _has_explained_sums = False

    def show(self, value: Any) -> None:
        text = show(value)
        is_cut = isinstance(value, list) and len(text) > LONGEST_LIST
        if is_cut:
            start = text[: LONGEST_LIST // 20]
            text = start.rpartition(",")[0] + ", …]" if "," in start else start + "…]"
        self.write_value(value, text)
        if is_cut:
            self.note(f"{counted(len(value), 'item')}; print(_) shows them all")
        elif isinstance(value, Fraction) and value.denominator != 1:
            self.note(f"≈ {approximation(value)}")
        elif kind_of(value) == "quantity" and not self._has_explained_sums and value.workspace.ranges is None:
            self._has_explained_sums = True
            self.note("+ and * do arithmetic; for logic, write | for or and & for and")

    def write_value(self, value: Any, text: str) -> None:
        if sys.stdout.isatty() and kind_of(value) in KINDS_WRAPPED and len(text) <= LONGEST_LIST:
            width = shutil.get_terminal_size().columns - 1
            text = "\n".join(wrapped(line, width) for line in text.split("\n"))
            if wants_color(sys.stdout) and kind_of(value) in KINDS_COLORED:
                text = "\n".join(map(_colored, text.split("\n")))
        self.write(text)

    def note(self, text: str) -> None:
        is_plain = "\x1b" not in text
        super().note(paint(DIM, text) if is_plain and wants_color(sys.stderr) else text)


def wrapped(line: str, width: int) -> str:
    """Break a line after commas and operators, where the language lets it go on, but never inside an index."""
    breaks, previous, is_in_index = [], "", False
    for terminal, _, start in scan(line) if len(line) > width else ():
        if previous in BREAK_AFTER and not is_in_index and line[start - 1] == " ":
            breaks.append(start)
        if terminal in ("OPEN_LIST", "CLOSE_LIST"):
            is_in_index = terminal == "OPEN_LIST" and previous in ("NAME", "QUOTED_NAME")
        previous = terminal
    rows = [""]
    for start, end in pairwise([0, *breaks, len(line)]):
        if start and len(rows[-1]) + len(line[start:end].rstrip()) > width:
            rows.append("  ")
        rows[-1] += line[start:end]
    return "\n".join(row.rstrip() for row in rows)


def result_pieces(line: str) -> Iterable[tuple[str, str]]:
    """As `colored_pieces`, for a result: formulas are coloured like input, and the words about them recede."""
    if " over " in line and '"' not in line:
        return [(DIM, line)]
    return [("", line)] if line.startswith(("a function of", "a deferred")) or "<f" in line else colored_pieces(line)


def _colored(line: str) -> str:
    return "".join(paint(code, piece) for code, piece in result_pieces(line))
