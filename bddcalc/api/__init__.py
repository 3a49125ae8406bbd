"""The Python API, which `bddcalc` re-exports. Importing it gives values Python's protocols.

They are given from here since values know nothing of rendering or files, and `__getattr__` would slow scripts down.
"""
# ruff: noqa: F401

import sys
from types import ModuleType
from typing import Any

from bddcalc.api import display, habits, pickling, points
from bddcalc.api.calculator import MODULE, Calculator
from bddcalc.api.conversion import detached
from bddcalc.api.magic import load_ipython_extension
from bddcalc.api.operators import adapt_operators
from bddcalc.kernel.errors import LimitReached
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family
from bddcalc.values.function import Function
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import Problem
from bddcalc.values.value import Record, Value


class _ValuesPackage(ModuleType):
    """`bddcalc.values` is the name of both a package and a built-in."""

    def __call__(self, d: object) -> Any:
        return MODULE.values(d)


_read_entry = Record.__getattr__
_PROTOCOLS: dict[type, dict[str, Any]] = {
    Value: {
        "__repr__": display.inline,
        "_repr_pretty_": display.pretty,
        "_repr_svg_": display.picture_of,
        "__getattr__": display.field,
        "__dir__": display.attribute_names,
        "__iter__": lambda value: iter(display.items(value)),
        "__reversed__": lambda value: reversed(display.items(value)),  # Python would try the indices n - 1 to 0
        "__reduce__": pickling.reduce_value,
        "__copy__": lambda value: value,  # values never change
        "__deepcopy__": lambda value, memo: value,
    },
    Function: {"__call__": points.value_at, "__iter__": points.each_solution, "__rshift__": habits.refuse_shift},
    Problem: {"__iter__": points.each_found},
    Record: {"__getattr__": lambda record, name: detached(_read_entry(record, name))},
    CalcError: {"__reduce__": pickling.reduce_error},
    LimitReached: {"__reduce__": pickling.reduce_error},
}

sys.modules["bddcalc.values"].__class__ = _ValuesPackage
adapt_operators()
for _kind, _methods in _PROTOCOLS.items():
    for _name, _method in _methods.items():
        setattr(_kind, _name, _method)
