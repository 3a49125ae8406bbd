"""Lists: on one line, or an item a line when they are long and their items are compound."""

from collections.abc import Iterator
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.render import text
from bddcalc.values.polling import polled
from bddcalc.values.sets import Element
from bddcalc.values.value import Value

LINE_WIDTH = 80
PIECES_PER_POLL = 512  # trades the cost of polling for a prompt Ctrl-C; no benchmark chose it
_END = object()


def inline(items: list[Any]) -> str:
    pieces = ["["]
    unfinished: list[Iterator[Any]] = [iter(items)]
    while unfinished:
        if len(pieces) % PIECES_PER_POLL < 2:
            limits.poll()
        item: Any = next(unfinished[-1], _END)
        if item is _END:
            unfinished.pop()
            pieces.append("]")
            continue
        if pieces[-1] != "[":
            pieces.append(", ")
        if isinstance(item, list):
            unfinished.append(iter(item))
            pieces.append("[")
        else:
            pieces.append(text.inline(item))
    return "".join(pieces)


def show(items: list[Any]) -> str:
    if len(items) < 2 or not isinstance(items[0], Value | list) or isinstance(items[0], Element):
        return inline(items)
    parts = [text.inline(item) for item in polled(items)]
    fits = sum(len(part) + 2 for part in parts) <= LINE_WIDTH
    return "[" + (", " if fits else ",\n ").join(parts) + "]"


def as_json(items: list[Any]) -> dict[str, Any]:
    from bddcalc.render import json

    return {"items": [json.as_json(item) for item in polled(items)]}
