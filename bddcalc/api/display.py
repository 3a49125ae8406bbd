"""How values appear at Python's prompt and in notebooks, and show their fields as attributes."""

from __future__ import annotations

from typing import Any

from bddcalc.api.access import LOCK
from bddcalc.api.conversion import detached
from bddcalc.api.graphs import without_view
from bddcalc.api.habits import hint_for
from bddcalc.builtins._index import NAMES
from bddcalc.render import text
from bddcalc.values.value import Value, a_kind

_BUILTINS = {name for names in NAMES.values() for name in names}


def inline(value: Value) -> str:
    with LOCK:
        return text.inline(without_view(value))


def picture_of(value: object) -> str | None:
    from bddcalc.render.pictures import svg_of

    with LOCK:
        return svg_of(without_view(value))


def pretty(value: Value, printer: Any, is_cycle: bool) -> None:
    is_nested = len(printer.stack) > 1
    with LOCK:
        printer.text(inline(value) if is_nested else text.show(without_view(value)))


def field(value: Value, name: str) -> Any:
    if name.startswith("_") or name not in value.fields():
        hint = hint_for(name) or (f"`bddcalc.{name}` is a function" if name in _BUILTINS else None)
        raise AttributeError(f"{a_kind(value)} has no field {name!r}" + (f"; {hint}" if hint else ""))
    with LOCK:
        return detached(value.field(name))


def items(value: Value) -> list[Any]:
    with LOCK:
        listed = value.as_list()
    if listed is None:
        raise TypeError(f"{a_kind(value)} is not iterable")
    return detached(listed)


def attribute_names(value: Value) -> list[str]:
    """Completion should offer what is public."""
    return [*value.fields(), *(name for name in dir(type(value)) if name.startswith("__"))]
