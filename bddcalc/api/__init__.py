"""The Python API, which `bddcalc` re-exports."""
# ruff: noqa: F401

from bddcalc.api import display
from bddcalc.api.calculator import evaluate, python_builtin, variables
from bddcalc.api.display import show
from bddcalc.api.magic import load_ipython_extension
from bddcalc.api.operators import equivalent, exists, forall, implies, substitute
from bddcalc.kernel.errors import LimitReached
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family
from bddcalc.values.function import Function
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record, Value

display.add_python_methods()
