"""Results as the prompt shows them: what a script would print, with colour and a little help for the eye."""

from __future__ import annotations

import sys
from fractions import Fraction
from typing import Any

from bddcalc.render.numbers import approximation, counted
from bddcalc.render.text import show
from bddcalc.shell.colors import DIM, highlight, paint
from bddcalc.shell.output import StreamOutput, wants_color
from bddcalc.values.value import kind_of

LONGEST_LIST = 20_000  # characters
LONGEST_COLORED = 5_000
KINDS_IN_THE_LANGUAGE = {"number", "truth value", "function", "quantity", "set", "family", "list", "array"}


class ScreenOutput(StreamOutput):
    _has_explained_sums = False

    def show(self, value: Any) -> None:
        text = show(value)
        is_cut = isinstance(value, list) and len(text) > LONGEST_LIST
        if is_cut:
            text = text[: LONGEST_LIST // 20].rpartition(",")[0] + ", …]"
        if wants_color(sys.stdout) and kind_of(value) in KINDS_IN_THE_LANGUAGE and len(text) <= LONGEST_COLORED:
            text = "\n".join(map(_colored, text.split("\n")))
        self.write(text)
        if is_cut:
            self.note(f"{counted(len(value), 'item')}; print(_) shows them all")
        elif isinstance(value, Fraction) and value.denominator != 1:
            self.note(f"≈ {approximation(value)}")
        elif kind_of(value) == "quantity" and not self._has_explained_sums:
            self._has_explained_sums = True
            self.note("+ and * do arithmetic; for logic, write | for or and & for and")

    def note(self, text: str) -> None:
        is_plain = "\x1b" not in text
        super().note(paint(DIM, text) if is_plain and wants_color(sys.stderr) else text)


def _colored(line: str) -> str:
    """Formulas are coloured like input, and the words about them recede."""
    if " over " in line and '"' not in line:
        return paint(DIM, line)
    return line if line.startswith("a function of") or "<f" in line else highlight(line)
