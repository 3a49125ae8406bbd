"""The built-ins, a module for each group. A module is imported only when one of its names is needed."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import Any

from bddcalc.builtins._index import NAMES
from bddcalc.language.registry import DECLARED, Builtin


@cache
def modules() -> list[str]:
    return sorted(entry[:-3] for entry in os.listdir(__path__[0]) if entry.endswith(".py") and entry[0] != "_")


def find_builtin(name: str) -> Builtin | None:
    """The built-in of this name. A module that is newer than the index might declare any, so it is imported too."""
    if name not in DECLARED:
        for module in modules():
            if module not in NAMES or name in NAMES[module]:
                import_module(f"{__name__}.{module}")
    return DECLARED.get(name)


def _divert(*call: Any) -> Any:
    return import_module(f"{__name__}.on_ranges").diverted(*call)


Builtin.divert = _divert


def all_builtins() -> dict[str, Builtin]:
    for module in modules():
        import_module(f"{__name__}.{module}")
    return DECLARED
