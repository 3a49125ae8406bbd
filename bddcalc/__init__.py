"""An interactive calculator for Boolean functions and families of sets.

The Python API is the names in `__all__`, and every built-in of the language, as in `bddcalc.count(f)`. The submodules
are not part of it. docs/python.md is the guide. Nothing is imported until it is used, so that the command starts fast.
"""

from __future__ import annotations

import os

TYPE_CHECKING: bool = False  # spares `bddcalc --version` the import of `typing`
if TYPE_CHECKING:
    from bddcalc._version import __version__
    from bddcalc.api._declared import *  # noqa: F403
    from bddcalc.api._values import (
        CalcError,
        Family,
        Function,
        Graph,
        LimitReached,
        Polynomial,
        Quantity,
        Record,
        Value,
        VariableSet,
    )

    def load_ipython_extension(ipython: object) -> None:
        """What `%load_ext bddcalc` calls."""


# With the commonest built-ins only, since `sum`, `all` and others would hide Python's.
# ruff: noqa: F405
__all__ = [
    "CalcError",
    "Calculator",
    "Family",
    "Function",
    "Graph",
    "LimitReached",
    "Polynomial",
    "Quantity",
    "Record",
    "Value",
    "VariableSet",
    "__version__",
    "count",
    "draw",
    "equivalent",
    "evaluate",
    "exists",
    "family",
    "first",
    "forall",
    "from_sympy",
    "function",
    "graph",
    "grid",
    "implies",
    "load",
    "load_ipython_extension",
    "maximize",
    "minimize",
    "paths",
    "sample",
    "save",
    "show",
    "size",
    "solutions",
    "substitute",
    "to_sympy",
    "variables",
]

if not TYPE_CHECKING:  # a checker would take every misspelt name for one that this makes

    def __getattr__(name: str) -> object:
        if name == "__version__":
            from bddcalc._version import __version__

            return __version__
        # `from bddcalc import builtins` asks here before it imports that submodule.
        if name.startswith("_") or name in _submodules:
            raise AttributeError(f"module 'bddcalc' has no attribute {name!r}")
        from bddcalc import api

        return getattr(api if name in __all__ and hasattr(api, name) else api.MODULE, name)

    def __dir__() -> list[str]:
        from bddcalc.builtins import all_builtins

        return sorted({*__all__, *all_builtins()})

    _submodules = {entry.removesuffix(".py") for entry in os.listdir(__path__[0])} - {"values"}  # also a built-in
