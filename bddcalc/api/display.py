"""How values appear at Python's prompt and in notebooks, and show their fields as attributes."""

from __future__ import annotations

from typing import Any

from bddcalc.api.calculator import the_session
from bddcalc.api.conversion import as_value, detached
from bddcalc.render import text
from bddcalc.values.value import Record, Value, a_kind


def show(value: object) -> None:
    """Print a value as the calculator's prompt would, with its count, scope and size."""
    print(text.show(as_value(the_session().workspace, value)))


def picture_of(value: object) -> str | None:
    from bddcalc.render.pictures import svg_of

    return svg_of(value)


def _pretty(value: Value, printer: Any, is_cycle: bool) -> None:
    is_nested = len(printer.stack) > 1
    printer.text(text.inline(value) if is_nested else text.show(value))


def _field(value: Value, name: str) -> Any:
    if name.startswith("_") or name not in value.fields():
        raise AttributeError(f"{a_kind(value)} has no field {name!r}")
    return detached(value.field(name))


def add_python_methods() -> None:
    """They are given from here since values know nothing of rendering, and `__getattr__` would slow scripts down."""
    methods = {
        "__repr__": text.inline,
        "_repr_pretty_": _pretty,
        "_repr_svg_": picture_of,
        "__getattr__": _field,
        "__deepcopy__": lambda value, memo: value,  # values never change
    }
    for name, method in methods.items():
        setattr(Value, name, method)
    read_entry = Record.__getattr__
    setattr(Record, "__getattr__", lambda record, name: detached(read_entry(record, name)))  # noqa: B010
