"""Steps that speak for themselves: those of the operand stack, and the moves of a search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bddcalc.render.pictures.subjects import diagram_picture
from bddcalc.render.text import inline
from bddcalc.render.trace.story import MOST_NODES_TOLD, Narrator
from bddcalc.values.solvable import DiagramValue

WIDEST_ENTRY = 26
MOST_ENTRIES = 4
DEEPEST_INDENT = 16
BOOKKEEPING = ("size", "part", "match")  # actions of a search that would drown its choices


def _clipped(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= WIDEST_ENTRY else text[: WIDEST_ENTRY - 1] + "…"


class MoveNarrator(Narrator):
    def on_operand(self, text: str, taken: Sequence[Any], stack: Sequence[Any]) -> None:
        if self.story.is_full:
            return self.story.tell()
        entries = ["…"] * (len(stack) > MOST_ENTRIES) + [_clipped(inline(value)) for value in stack[-MOST_ENTRIES:]]
        action = f"pop {len(taken)}, push" if taken else "push"
        pictures = [
            ("top of the stack" if place == len(stack) else f"stack entry {place}", picture)
            for place, value in list(enumerate(stack, 1))[-MOST_ENTRIES:]
            if isinstance(value, DiagramValue)
            and (picture := diagram_picture([(_clipped(inline(value)), value)], "variables", None, MOST_NODES_TOLD))
        ]
        self.story.tell(f"{f'{action} {_clipped(text)}':<28}  stack: {' │ '.join(entries)}", pictures=pictures)

    def on_move(self, action: str, level: int, text: str, **_: Any) -> None:
        if action not in BOOKKEEPING:
            self.story.tell(f"{'  ' * min(level, DEEPEST_INDENT)}level {level}: {text}")
