"""Strings: in quotes, but for a text of several lines that stands alone."""

from typing import Any

from bddcalc.values.names import spell_string

inline = spell_string


def show(text: str) -> str:
    return text.removesuffix("\n") if "\n" in text else inline(text)


def as_json(text: str) -> dict[str, Any]:
    return {"value": text}
