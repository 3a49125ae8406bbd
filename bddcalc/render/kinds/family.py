"""Families: every member if they are few, and else a line of figures and the first members."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING, Any

from bddcalc.render.numbers import counted
from bddcalc.render.summary import deferred_figures, figures, json_figures, quick_count, size_text, stays_deferred
from bddcalc.render.variables import MOST_TO_NAME, names_of, set_text

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.values.family import Family

MOST_IN_FULL = 32  # members
MOST_CHARACTERS = 1600
MOST_IN_JSON = 1000
SAMPLE_SIZE = 3
LINE_WIDTH = 79


def _all_members(family: Family) -> list[str] | None:
    if family.diagram.packed().node_count > MOST_CHARACTERS:
        return None
    texts: list[str] = []
    room = MOST_CHARACTERS
    for member in family.members():
        if len(texts) == MOST_IN_FULL or len(member) > room:
            return None
        texts.append(set_text(family.workspace, member))
        room -= len(texts[-1])
    return texts if room >= 0 else None


def inline(family: Family) -> str:
    if family.workspace.is_impatient and stays_deferred(family):
        return "<deferred family>"
    members = _all_members(family)
    if members is not None:
        return "{" + ", ".join(members) + "}"
    count = quick_count(family)
    return f"<family of {'sets' if count is None else counted(count, 'set')}, {size_text(family)}>"


def show(family: Family) -> str:
    if stays_deferred(family):
        return f"a deferred family\n{deferred_figures(family)}"
    members = _all_members(family)
    if members is not None:
        return _filled(members)
    count = quick_count(family)
    heading = figures(family, "a family" if count is None else f"a family of {counted(count, 'set')}")
    if family.diagram.packed().run_count > MOST_TO_NAME:
        return heading
    first = [_abridged(family, member) for member in islice(family.members(), SAMPLE_SIZE)]
    return f"{heading}\n{_filled(first if count == len(first) else [*first, '…'])}"


def _filled(members: list[str]) -> str:
    """The members between braces, as many on each line as fit."""
    lines: list[str] = []
    for member in members:
        if lines and len(lines[-1]) + len(member) + 4 <= LINE_WIDTH:
            lines[-1] += f", {member}"
        else:
            lines.append(member)
    return "{" + ",\n ".join(lines) + "}"


def _abridged(family: Family, member: Scope) -> str:
    """A member on one line. The middle is what goes, since neighbours in dictionary order differ at the end."""
    numbers = list(member)
    names = names_of(family.workspace, numbers[:LINE_WIDTH] + numbers[LINE_WIDTH:][-LINE_WIDTH:])
    head, tail = names[: len(names) // 3], names[len(names) // 3 :]
    while len(", ".join(names)) > LINE_WIDTH - 4 and len(head) + len(tail) > 2:
        head, tail = (head[:-1], tail) if 2 * len(head) > len(tail) else (head, tail[1:])
        names = [*head, "…", *tail]
    return "{" + ", ".join(names) + "}"


def as_json(family: Family) -> dict[str, Any]:
    fields = json_figures(family)
    listed = fields["count"] <= MOST_IN_JSON
    return {"members": [names_of(family.workspace, each) for each in family.members()] if listed else None, **fields}
