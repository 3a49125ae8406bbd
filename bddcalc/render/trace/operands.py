"""What the user calls the diagrams that an engine is working on."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.values.solvable import DiagramValue

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed

LONGEST_NAME = 28
MOST_KNOWN = 16


class Operand(NamedTuple):
    name: str
    place: int  # on the stack: the order in which the user wrote them
    diagram: Packed


def clipped(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 1] + "…"


def bracketed(name: str) -> str:
    """Fit to stand beside an operator."""
    outside, changes = re.sub(r"`[^`]*`", "_", name), 1
    while changes:
        outside, changes = re.subn(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}", "_", outside)
    return name if re.fullmatch(r"~?[\w.⊥⊤]+", outside) else f"({name})"


class Operands:
    """Values on the stack go by the text that put them there, and partial results by their formulas."""

    def __init__(self) -> None:
        self._texts: dict[int, tuple[Any, str]] = {}  # by place
        self._known: list[Operand] = []

    def see(self, text: str, stack: Sequence[Any]) -> None:
        """`text` has just left its value on top."""
        self._texts[len(stack) - 1] = stack[-1], clipped(text, LONGEST_NAME)
        self._texts = {
            place: entry for place, entry in self._texts.items() if place < len(stack) and entry[0] is stack[place]
        }
        self._known = [
            Operand(name, place, value.diagram.packed())
            for place, (value, name) in sorted(self._texts.items())[-MOST_KNOWN:]
            if isinstance(value, DiagramValue)
        ]

    def forget(self) -> None:
        self._texts, self._known = {}, []

    def name_at(self, place: int) -> str | None:
        return self._texts[place][1] if place in self._texts else None

    def name_of(self, wanted: Any) -> str | None:
        return next((name for value, name in self._texts.values() if value is wanted), None)

    def add(self, name: str, place: int, diagram: Packed) -> None:
        self._known = [*self._known[-2 * MOST_KNOWN :], Operand(clipped(name, LONGEST_NAME), place, diagram)]

    def find(self, tests: Sequence[Callable[[Packed], bool]]) -> list[Operand | None]:
        """For each test, the latest operand that passes it; another one for each, if several do."""
        found: list[Operand | None] = []
        for test in reversed(tests):
            fitting = [each for each in reversed(self._known) if test(each.diagram)]
            unused = [each for each in fitting if not any(each is other for other in found)]
            found.append(next(iter(unused or fitting), None))
        return found[::-1]
