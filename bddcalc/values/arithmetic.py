"""The arithmetic operators that functions and quantities share. A function counts as 1 where it is true, else 0."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from math import isfinite
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


@cache
def _operations() -> ModuleType:
    """Imported late, since that module builds on functions."""
    from bddcalc.values.quantities import quantity

    return quantity


def as_operand(value: object) -> Any:
    """The value if arithmetic can take it, or None. A float from Python stands for the decimal that it prints as."""
    if isinstance(value, (Arithmetic, int, Fraction)):
        return value
    return Fraction(str(value)) if isinstance(value, float) and isfinite(value) else None


def _operator(operation: str, reflected: bool = False) -> Any:
    def method(self: Arithmetic, other: object) -> Any:
        if (other := as_operand(other)) is None:
            return NotImplemented
        operate = getattr(_operations(), operation)
        return operate(self.workspace, other, self) if reflected else operate(self.workspace, self, other)

    return method


class Arithmetic:
    __slots__ = ()

    workspace: Workspace

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", reflected=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)
    __floordiv__, __rfloordiv__ = _operator("quotient"), _operator("quotient", reflected=True)
    __mod__, __rmod__ = _operator("remainder"), _operator("remainder", reflected=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", reflected=True)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self * 1

    def __abs__(self) -> Any:
        return _operations().magnitude(self.workspace, self)
