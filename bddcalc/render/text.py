"""Values as text. A value of kind K is shown by `kinds/K.py`; see that package."""

from functools import cache
from importlib import import_module
from typing import Any

from bddcalc.values.value import kind_of


def module_for(value: object) -> Any:
    return _module(kind_of(value))


@cache
def _module(kind: str) -> Any:
    return import_module(f"bddcalc.render.kinds.{kind.replace(' ', '_')}")


def show(value: object) -> str:
    """What the prompt and scripts print for a value that stands alone. It may take several lines."""
    return module_for(value).show(value)


def inline(value: object) -> str:
    """The value on one line, as inside a list or a message."""
    return module_for(value).inline(value)


def plain(value: object) -> str:
    """As `inline`, but a string is itself, without quotes: for `print`, `str` and f-strings."""
    return value if isinstance(value, str) else inline(value)
