"""`true` and `false`."""

from typing import Any


def inline(truth: bool) -> str:
    return "true" if truth else "false"


show = inline


def as_json(truth: bool) -> dict[str, Any]:
    return {"value": truth}
