"""An interactive calculator for Boolean functions and families of sets.

The Python API is the names in `__all__`, and every built-in of the language, as in `bddcalc.count(f)`. The submodules
are not part of it. docs/python.md is the guide. Nothing is imported until it is used, so that the command starts fast.
"""

from __future__ import annotations

import os

TYPE_CHECKING = False  # spares `bddcalc --version` the import of `typing`
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from bddcalc._version import __version__
    from bddcalc.api import (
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
        equivalent,
        evaluate,
        exists,
        forall,
        implies,
        load_ipython_extension,
        show,
        substitute,
        variables,
    )

# The commonest built-ins, which `from bddcalc import *` brings too. `__getattr__` makes them, and all the others.
count: Callable[..., int]
draw: Callable[..., None]
family: Callable[..., Family]
first: Callable[..., Any]
function: Callable[..., Function]
graph: Callable[..., Graph]
grid: Callable[..., Graph]
load: Callable[..., Any]
maximize: Callable[..., Record]
minimize: Callable[..., Record]
paths: Callable[..., Family]
sample: Callable[..., list[Any]]
save: Callable[..., None]
size: Callable[..., int]
solutions: Callable[..., list[Any]]

__all__ = [
    "CalcError",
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
    "variables",
]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from bddcalc._version import __version__

        return __version__
    # `from bddcalc import builtins` asks here before it imports that submodule.
    is_submodule = any(os.path.exists(os.path.join(__path__[0], name + suffix)) for suffix in ("", ".py"))
    if name.startswith("_") or is_submodule:
        raise AttributeError(f"module 'bddcalc' has no attribute {name!r}")
    from bddcalc import api

    return getattr(api, name) if name in __all__ and hasattr(api, name) else api.python_builtin(name)


def __dir__() -> list[str]:
    from bddcalc.builtins import all_builtins

    return sorted({*__all__, *all_builtins()})
