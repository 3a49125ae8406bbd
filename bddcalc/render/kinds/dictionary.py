"""Dictionaries: on one line, or an entry a line when they are long and their entries are compound."""

from typing import Any

from bddcalc.render import text
from bddcalc.render.kinds.list import LINE_WIDTH
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.polling import polled
from bddcalc.values.value import Value


def _entries(dictionary: Dictionary) -> list[str]:
    return [f"{text.inline(key)}: {text.inline(value)}" for key, value in polled(dictionary.pairs(), 64)]


def inline(dictionary: Dictionary) -> str:
    return "{" + ", ".join(_entries(dictionary)) + "}" if len(dictionary) else "dict()"


def show(dictionary: Dictionary) -> str:
    if not isinstance(next(iter(dictionary.entries.values()), None), Value | list):
        return inline(dictionary)
    entries = _entries(dictionary)
    fits = sum(len(entry) + 2 for entry in entries) <= LINE_WIDTH
    return "{" + (", " if fits else ",\n ").join(entries) + "}"


def as_json(dictionary: Dictionary) -> dict[str, Any]:
    from bddcalc.render import json

    pairs = polled(dictionary.pairs())
    return {"entries": [{"key": json.as_json(key), "value": json.as_json(value)} for key, value in pairs]}
