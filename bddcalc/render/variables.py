"""Variables by name, with whole stretches of an array written as ranges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import TYPE_CHECKING, Any

from bddcalc.values.names import Label, spell_label, spell_name

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.values.workspace import Workspace

SHORTEST_RANGE = 3
MOST_TO_NAME = 20_000
SCOPE_WIDTH = 44


def _declared(workspace: Workspace, numbers: Any) -> Any:
    """With one number for all the bits of a range variable."""
    return workspace.ranges.heads(numbers) if workspace.ranges else numbers


def variable_count(workspace: Workspace, scope: Scope) -> int:
    return len(_declared(workspace, scope))


def name_of(workspace: Workspace, number: int) -> str:
    return spell_label(workspace.labels[number])


def names_of(workspace: Workspace, numbers: Iterable[int]) -> list[str]:
    return [name_of(workspace, number) for number in _declared(workspace, numbers)]


def set_text(workspace: Workspace, numbers: Iterable[int]) -> str:
    return "{" + ", ".join(names_of(workspace, numbers)) + "}"


def list_text(workspace: Workspace, numbers: Sequence[int]) -> str:
    """An expression for the list of these variables."""
    labels = [workspace.labels[number] for number in numbers]
    one_array = len({(label.name, len(label.indices)) for label in labels}) == 1
    ranges = _as_ranges(labels) if one_array else None
    if ranges and labels == sorted(labels):
        return ranges
    return f"[{', '.join(map(spell_label, labels))}]"


def scope_text(workspace: Workspace, scope: Scope) -> str:
    """The variables by name if that fits in half a line, and else their number."""
    scope = _declared(workspace, scope)
    if 0 < len(scope) <= MOST_TO_NAME:
        arrays: dict[tuple[str, int], list[Label]] = {}
        for number in scope:
            label = workspace.labels[number]
            arrays.setdefault((label.name, len(label.indices)), []).append(label)
        text = ", ".join(_as_ranges(labels) or ", ".join(map(spell_label, labels)) for labels in arrays.values())
        if len(text) <= SCOPE_WIDTH:
            return text
    return f"{len(scope) or 'no'} variable{'s' * (len(scope) != 1)}"


def _as_ranges(labels: list[Label]) -> str | None:
    """Such as `q[2, 1..4]`, if the labels, all of one array, fill a box."""
    if len(labels) < SHORTEST_RANGE:
        return None
    sides = []
    for column in zip(*(label.indices for label in labels), strict=True):
        if any(isinstance(index, str) for index in column):
            return None
        sides.append(range(min(column), max(column) + 1))
    if prod(side.stop - side.start for side in sides) != len(labels):
        return None
    ranges = ", ".join(str(side[0]) if len(side) == 1 else f"{side[0]}..{side[-1]}" for side in sides)
    return f"{spell_name(labels[0].name)}[{ranges}]"
