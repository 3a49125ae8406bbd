"""Lists: on one line, or an item a line when they are long and their items are compound."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from bddcalc.kernel import limits
from bddcalc.render import text
from bddcalc.values.function import Variable
from bddcalc.values.value import Value, kind_of

LINE_WIDTH = 80
STEPS_PER_ITEM = 300
_END = object()


def _items(value: Any) -> Sequence[Any]:
    return (value.as_list() or []) if isinstance(value, Value) else value


def inline(value: object) -> str:
    pieces = ["["]
    unfinished: list[Iterator[Any]] = [iter(_items(value))]
    while unfinished:
        limits.spend(STEPS_PER_ITEM)
        item = next(unfinished[-1], _END)
        if item is _END:
            unfinished.pop()
            pieces.append("]")
            continue
        if pieces[-1] != "[":
            pieces.append(", ")
        if kind_of(item) == "list":
            unfinished.append(iter(_items(item)))
            pieces.append("[")
        else:
            pieces.append(text.inline(item))
    return "".join(pieces)


def show(value: object) -> str:
    items = _items(value)
    if len(items) < 2 or not isinstance(items[0], Value | list) or isinstance(items[0], Variable):
        return inline(value)
    parts = []
    for item in items:
        limits.spend(STEPS_PER_ITEM)
        parts.append(text.inline(item))
    fits = sum(len(part) + 2 for part in parts) <= LINE_WIDTH
    return "[" + (", " if fits else ",\n ").join(parts) + "]"


def as_json(value: object) -> dict[str, Any]:
    from bddcalc.render import json

    items = []
    for item in _items(value):
        limits.spend(STEPS_PER_ITEM)
        items.append(json.as_json(item))
    return {"items": items}
