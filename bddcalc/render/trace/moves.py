"""Steps that speak for themselves: those of the operand stack, and the moves of a search."""

from collections.abc import Sequence
from typing import Any

from bddcalc.render.pictures.drawable import diagram_picture
from bddcalc.render.text import inline
from bddcalc.render.trace.operands import clipped
from bddcalc.render.trace.steps import MOST_NODES_TOLD, Narrator
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.textbook.partial import PartialFunction

WIDEST_ENTRY = 20
STACK_WIDTH = 44
MOST_ENTRIES = 4
DEEPEST_INDENT = 16
BOOKKEEPING = ("size", "part", "match")  # actions of a search that would drown its choices


class MoveNarrator(Narrator):
    def on_operand(self, text: str, taken: Sequence[Any], stack: Sequence[Any]) -> None:
        if (ranges := self.workspace.ranges) and not self.log.meets_ranges:
            self.log.meets_ranges = ranges.first_in(stack[-1]) is not None
        if self.log.is_full:
            self.log.operands.forget()
            return self.log.tell()
        self.log.operands.see(text, stack)
        entries = [self._spell(value) for value in stack[-MOST_ENTRIES:]]
        while len(" │ ".join(entries)) > STACK_WIDTH:
            del entries[0]
        entries[:0] = "…" * (len(entries) < len(stack))
        action = f"pop {len(taken)}, push" if taken else "push"
        pictures = [
            ("top of the stack" if place == len(stack) else f"stack entry {place}", picture)
            for place, value in list(enumerate(stack, 1))[-MOST_ENTRIES:]
            if isinstance(value, DiagramValue)
            and (name := self.log.operands.name_at(place - 1) or self._spell(value))
            and (picture := diagram_picture([(name, value)], "variables", None, MOST_NODES_TOLD))
        ]
        self.log.tell(f"{clipped(f'{action} {text}', 24):<24} stack: {' │ '.join(entries)}", pictures=pictures)

    def _spell(self, value: Any) -> str:
        """A diagram or a partial function by the user's name for it, if it has one."""
        names = (name for name, named in self.workspace.names.items() if named is value and name != "_")
        name = next(names, None) if isinstance(value, DiagramValue | PartialFunction) else None
        return clipped(name or inline(value), WIDEST_ENTRY)

    def on_move(self, action: str, level: int, text: str, **_: Any) -> None:
        if action not in BOOKKEEPING:
            self.log.tell(f"{'  ' * min(level, DEEPEST_INDENT)}level {level}: {text}")
