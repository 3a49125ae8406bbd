"""Tables to look at: truth tables, Karnaugh maps and lists of instructions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from bddcalc.values.errors import CalcError
from bddcalc.values.value import Value


class Panel(NamedTuple):
    """A grid of numbers and strings under a header. A rule follows the first `key_columns` columns."""

    title: str
    header: list[str]
    rows: list[list[Any]]
    key_columns: int


class Table(Value):
    """Panels that stand side by side. It serves as the list of their rows."""

    __slots__ = ("panels",)
    kind = "table"

    def __init__(self, panels: Sequence[Panel]) -> None:
        for panel in panels:
            if any(len(row) != len(panel.header) for row in panel.rows):
                raise CalcError("each row of a table must be as long as its header")
        self.panels = list(panels)

    def as_list(self) -> list[Any]:
        return [row for panel in self.panels for row in panel.rows]

    def __eq__(self, other: object) -> bool:
        return self.panels == other.panels if isinstance(other, Table) else NotImplemented
