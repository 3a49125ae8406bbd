"""The steps of a trace, and how events reach those who tell them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any, NamedTuple

from bddcalc.kernel.runtime import events
from bddcalc.render.pictures.figure import SINKS
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.trace.operands import Operands
from bddcalc.values.workspace import Workspace

MOST_NODES_TOLD = 40  # a larger diagram is told by its figures alone
MOST_UNTOLD = 20_000  # counting steps slows the engines down, so it stops here

Captioned = Sequence[tuple[str, Picture]]


class TraceStep(NamedTuple):
    text: str
    pictures: Captioned
    printed: Captioned  # those that the terminal shows too, because the words refer to them


class TraceLog:
    def __init__(self, most_steps: int) -> None:
        self.most_steps = most_steps
        self.steps: list[TraceStep] = []
        self.untold = 0
        self.operands = Operands()
        self.meets_ranges = False  # from then on the engines, which see only bits, are not heard

    @property
    def is_full(self) -> bool:
        return len(self.steps) >= self.most_steps

    def tell(self, *lines: str, pictures: Captioned = (), needed: bool = False, also: Captioned = ()) -> None:
        """The terminal shows the pictures if they are `needed`, but never those in `also`."""
        if self.is_full:
            self.untold += 1
        else:
            self.steps.append(TraceStep("\n".join(lines), [*pictures, *also], pictures if needed else ()))

    def ending(self) -> list[str]:
        """What to say of the steps that were cut, if any."""
        amount = f"{self.untold:,}" if self.untold < MOST_UNTOLD else f"over {MOST_UNTOLD:,}"
        return [f"… and {amount} more step{'s' * (self.untold > 1)}; limit= shows more"] * (self.untold > 0)

    def text(self, columns: int) -> str:
        blocks = []
        for step in self.steps:
            blocks.append(step.text)
            if step.printed:
                blocks.append(_side_by_side([picture.text(columns) for _, picture in step.printed], columns))
        return "\n".join(blocks + self.ending())


def _side_by_side(drawings: Sequence[str], columns: int) -> str:
    panes = [drawing.splitlines() for drawing in drawings]
    widths = [max(map(len, pane)) + 5 for pane in panes]
    if sum(widths) - 1 > columns:
        return "\n".join(drawings)
    rows = zip_longest(*panes, fillvalue="")
    return "\n".join(("    " + "".join(map(str.ljust, row, widths))).rstrip() for row in rows)


class Narrator:
    """The event `kind` goes to the method `on_kind`, with its details as keywords."""

    def __init__(self, workspace: Workspace, log: TraceLog) -> None:
        self.workspace, self.log = workspace, log


def node_name(node: int) -> str:
    return SINKS[node] if node < 2 else str(node)


@contextmanager
def listening_with(narrators: Sequence[Narrator], log: TraceLog) -> Iterator[None]:
    handlers = {name[3:]: getattr(each, name) for each in narrators for name in dir(each) if name.startswith("on_")}

    def hear(kind: str, details: dict[str, Any]) -> None:
        if kind in handlers and (kind in ("operand", "move") or not log.meets_ranges):
            events.listen(None)  # showing a value may run the engines too
            handlers[kind](**details)
            events.listen(hear if log.untold < MOST_UNTOLD else None)

    previous = events.listen(hear)
    try:
        yield
    finally:
        events.listen(previous)
