"""What a built-in gives when it only acts. It is seen only inside another value."""

from typing import Any


def inline(nothing: None) -> str:
    return "<nothing>"


show = inline


def as_json(nothing: None) -> dict[str, Any]:
    return {}
