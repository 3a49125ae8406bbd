"""The built-ins, a module for each group. A module is imported only when one of its names is needed."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module

from bddcalc.language.registry import DECLARED, Builtin


@cache
def _sources() -> dict[str, bytes]:
    sources = {}
    for entry in sorted(os.listdir(__path__[0])):
        if entry.endswith(".py") and not entry.startswith("_"):
            with open(os.path.join(__path__[0], entry), "rb") as file:
                sources[f"{__name__}.{entry.removesuffix('.py')}"] = file.read()
    return sources


def find_builtin(name: str) -> Builtin | None:
    """The built-in of this name. Searching the sources for it is far quicker than importing them all."""
    if name not in DECLARED:
        headings = [f"\ndef {name}{suffix}(".encode(errors="replace") for suffix in ("", "_")]
        for module, source in _sources().items():
            if any(heading in source for heading in headings):
                import_module(module)
    return DECLARED.get(name)


def all_builtins() -> dict[str, Builtin]:
    for module in _sources():
        import_module(module)
    return DECLARED
