"""Records: a field a line."""

from typing import Any

from bddcalc.render import text
from bddcalc.render.numbers import counted
from bddcalc.values.value import Record

LONGEST_LIST = 400  # characters


def inline(record: Record) -> str:
    return "(" + ", ".join(f"{name}: {_field_text(value)}" for name, value in record.entries.items()) + ")"


def show(record: Record) -> str:
    return "\n".join(f"{name}: {_field_text(value)}" for name, value in record.entries.items()) or inline(record)


def _field_text(value: object) -> str:
    """A field that holds hundreds of values, as those of a circuit do, is only described."""
    if not isinstance(value, list | Record):
        return text.inline(value)
    size, noun = (len(value), "item") if isinstance(value, list) else (len(value.entries), "field")
    if size <= LONGEST_LIST // 3 and len(written := text.inline(value)) <= LONGEST_LIST:
        return written
    return f"<{counted(size, noun)}>"


def as_json(record: Record) -> dict[str, Any]:
    from bddcalc.render import json

    return {"fields": {name: json.as_json(value) for name, value in record.entries.items()}}
