"""Instructions that do their commonest case themselves, and leave every other to their action."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.bddcalc.language.runtime.machine import Apply, Machine, Perform
from cython.cimports.bddcalc.values.deferred.deriving import apply, apply_to_built
from cython.cimports.cpython.long import PyLong_AsLongAndOverflow

from bddcalc.kernel.rules import IMPLIES
from bddcalc.values.arrays import VariableArray
from bddcalc.values.function import DeferredFunction, Function

_FUNCTION = cython.declare(object, Function)
_DEFERRED = cython.declare(object, DeferredFunction)


def _is_small(value: Any) -> cython.bint:
    overflow: cython.int = 0
    if type(value) is not int:
        return False
    PyLong_AsLongAndOverflow(value, cython.address(overflow))
    return overflow == 0


def _on_small_numbers(operator: Any, left: Any, right: Any) -> Any:
    """The result, or None if this is no case for the shortcut."""
    try:
        return operator(left, right) if _is_small(left) and _is_small(right) else None
    except ZeroDivisionError:
        return None


def _on_functions(machine: Machine, operator: Any, f: Any, g: Any) -> Any:
    """As `Function.apply`, whose Python call would cost more than a small operation does; or None."""
    if not (isinstance(f, _FUNCTION) and isinstance(g, _FUNCTION)):
        return None
    if type(f) is _DEFERRED or type(g) is _DEFERRED:
        return apply(operator, f, g)
    return apply_to_built(_FUNCTION, machine.workspace, operator, f, g)


class LoadName(Apply):
    """The shortcut is the name."""

    def run(self, machine: Machine) -> cython.int:
        value = machine.names.get(self.shortcut)
        if value is None:
            number = machine.singles.get(self.shortcut)
            value = machine.arrays.get(self.shortcut) if number is None else machine.variables.get(number)
        if value is None:
            return Apply.run(self, machine)
        machine.stack.append(value)
        return 0


class Numeric(Apply):
    """The shortcut is Python's operator."""

    def run(self, machine: Machine) -> cython.int:
        top: cython.Py_ssize_t = len(machine.stack) - 1
        result = _on_small_numbers(self.shortcut, machine.stack[top - 1], machine.stack[top])
        if result is None:
            return Apply.run(self, machine)
        machine.stack.pop()
        machine.stack[top - 1] = result
        return 0


class Connective(Apply):
    """The shortcut is the operator's truth table, as in `kernel.rules`."""

    def run(self, machine: Machine) -> cython.int:
        stack = machine.stack
        first: cython.Py_ssize_t = len(stack) - self.count
        result = _on_functions(machine, self.shortcut, stack[first], stack[first + 1]) if self.count == 2 else None
        if result is None:
            table: cython.int = self.shortcut
            truth: cython.int = stack[first] is True
            for index in range(first, len(stack)):
                if type(stack[index]) is not bool or (index == first + 2 and table == IMPLIES):
                    return Apply.run(self, machine)
                if index > first:
                    truth = table >> (3 - 2 * truth - (stack[index] is True)) & 1
            result = truth == 1
        while len(stack) > first + 1:
            stack.pop()
        stack[first] = result
        return 0


class Negate(Apply):
    def run(self, machine: Machine) -> cython.int:
        top: cython.Py_ssize_t = len(machine.stack) - 1
        value = machine.stack[top]
        if type(value) is not bool and not isinstance(value, Function):
            return Apply.run(self, machine)
        machine.stack[top] = not value if type(value) is bool else ~value
        return 0


class Index(Apply):
    def run(self, machine: Machine) -> cython.int:
        stack = machine.stack
        first: cython.Py_ssize_t = len(stack) - self.count
        for index in range(first + 1, len(stack)):
            if type(stack[index]) is not int and type(stack[index]) is not str:
                return Apply.run(self, machine)
        container, position, value = stack[first], stack[first + 1], None
        if type(container) is VariableArray:
            numbers: dict = container.numbers
            number = numbers.get((position,) if self.count == 2 else tuple(stack[first + 1 :]))
            value = machine.variables.get(number)
            if value is None and number is not None:
                value = machine.workspace.variable(number)
        elif type(container) is list and self.count == 2 and _is_small(position) and 0 < position <= len(container):
            value = container[position - 1]
        if value is None:
            return Apply.run(self, machine)
        while len(stack) > first + 1:
            stack.pop()
        stack[first] = value
        return 0


class Guard(Perform):
    """Nothing need be checked before an assignment to the shortcut, if that names a value already."""

    def run(self, machine: Machine) -> cython.int:
        return 0 if self.shortcut in machine.names else Perform.run(self, machine)


class Assign(Perform):
    """The shortcut is the name."""

    def run(self, machine: Machine) -> cython.int:
        if machine.evaluator.new_labels or self.shortcut in machine.definitions:
            return Perform.run(self, machine)
        machine.names[self.shortcut] = machine.stack.pop()
        return 0


class Update(Perform):
    """The shortcut is the name, then the operator for functions and that for numbers, of which either may be None."""

    def run(self, machine: Machine) -> cython.int:
        name, logical, numeric = self.shortcut
        names, result = machine.names, None
        top: cython.Py_ssize_t = len(machine.stack) - 1
        if logical is not None:
            if not machine.evaluator.new_labels:
                result = _on_functions(machine, logical, names.get(name), machine.stack[top])
        elif numeric is not None:
            result = _on_small_numbers(numeric, names.get(name), machine.stack[top])
        if result is None:
            return Perform.run(self, machine)
        names[name] = result
        machine.stack.pop()
        return 0
