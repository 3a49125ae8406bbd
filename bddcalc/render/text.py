"""Values as text. A value of kind K is shown by `kinds/K.py`; see that package."""

from __future__ import annotations

from bddcalc.render.kinds import module_for
from bddcalc.render.numbers import digits

__all__ = ["digits", "inline", "plain", "show"]


def show(value: object) -> str:
    """What the prompt and scripts print for a value that stands alone. It may take several lines."""
    return module_for(value).show(value)


def inline(value: object) -> str:
    """The value on one line, as inside a list or a message."""
    return module_for(value).inline(value)


def plain(value: object) -> str:
    """As `inline`, but a string is itself, without quotes: for `print`, `str` and f-strings."""
    return value if isinstance(value, str) else inline(value)
