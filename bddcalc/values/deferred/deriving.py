"""Where each operation is done at once or put off, and what its result remembers.

An operation is tried if its operands are built and promise a small result, and is put off if it passes its budget.
Either way the result has a description, since what was cheap may be part of something that is not:

    Description(APPLY[AND], (Description(Count(...), (0, 2, 4)), 7))        exactly(1, [a, b, c]) & ~d

Descriptions hold no diagram of the store, so they weigh on no reordering. A built function may have none, and then
stands for itself: so it is with few variables, and when all descriptions together have grown too large.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64
from cython.cimports.bddcalc.kernel.runtime.limits import allow_steps, restore_bound
from cython.cimports.bddcalc.kernel.scope import Scope

from bddcalc.kernel.errors import OutOfSteps
from bddcalc.values.deferred.operations import APPLY, JOIN, NOT, Apply, Given, as_table

# An abandoned operation is wasted, and one that is put off costs a few microseconds. Benchmarks: synthesis, base.
STEPS = cython.declare(i64, 1 << 17)
STEPS_PER_OPERAND = cython.declare(i64, 256)
STEPS_FOR_EDIT = cython.declare(i64, 1 << 13)
STEPS_TO_PACK = cython.declare(i64, 6)  # for each node: what putting off an operation on the base's nodes costs
LARGE = cython.declare(i64, 1 << 12)  # nodes of an operand, from which only an edit is worth trying
PATIENT_STEPS = cython.declare(i64, 1 << 26)  # for a user who watches the cost of each statement
UNLIMITED = cython.declare(i64, 1 << 61)
FEW_VARIABLES = cython.declare(i64, 8)
MOST_REMEMBERED = cython.declare(i64, 1 << 19)  # descriptions and their operands: some ten megabytes
FAR_BELOW = cython.declare(i64, 128)  # levels
THIN = cython.declare(i64, 64)  # nodes for each variable

_remembered = cython.declare(i64, 0)
_allocate = cython.declare(object, object.__new__)


class Description:
    """An operation, and its operands: descriptions and literals."""

    if TYPE_CHECKING:
        operation: Any
        operands: tuple[Any, ...]
        holds_diagram: bool

    def __init__(self, operation: Any, operands: tuple) -> None:
        global _remembered
        self.operation, self.operands, self.holds_diagram = operation, operands, type(operation) is Given
        _remembered += 4 + len(operands)
        for operand in operands:
            if type(operand) is Description and cython.cast(Description, operand).holds_diagram:
                self.holds_diagram = True

    def __dealloc__(self) -> None:
        global _remembered
        if self.operands is not None:
            _remembered -= 4 + len(self.operands)


def description_of(value: Any) -> Any:
    """A description or a literal, for any function."""
    if type(value) is int:
        return value
    if value.description is None:
        store = value.workspace.store
        if value.diagram.estimate > LARGE:
            if value.diagram.estimate <= 32 * LARGE:
                value.diagram.packed()  # so that the planner can read it while the store is at work
            return Description(Given(store, value.diagram), ())
        value.description = Description(*as_table(store, value.diagram))
    return value.description


def _described(operation: Any, inputs: Any) -> Description:
    return Description(operation, tuple([description_of(each) for each in inputs]))


def apply(operator: cython.int, f: Any, g: Any) -> Any:
    """As `derive`, for a binary operator on two functions or two families."""
    if f.is_deferred or g.is_deferred:
        return derive(f.built_kind, f.workspace, APPLY[operator], (f, g), f.scope.union(g.scope))
    return apply_to_built(f.built_kind, f.workspace, operator, f, g)


def apply_to_built(kind: Any, workspace: Any, operator: Any, f: Any, g: Any) -> Any:
    scope: Scope = f.scope
    scope = scope.union(g.scope)
    if scope.length > FEW_VARIABLES:
        return derive(kind, workspace, APPLY[operator], (f, g), scope)
    return _built(kind, workspace, workspace.store.apply(operator, f.diagram, g.diagram), scope)


def negate(f: Any) -> Any:
    scope: Scope = f.scope
    if scope.length <= FEW_VARIABLES and not f.is_deferred:
        return _built(f.built_kind, f.workspace, f.workspace.store.negate(f.diagram), scope)
    return derive(f.built_kind, f.workspace, NOT, (f,), scope)


def derive(kind: Any, workspace: Any, operation: Any, inputs: Any, scope: Scope) -> Any:
    """The value of this kind that the operation makes of the inputs, which are values and literals."""
    allowance: i64 = _allowance(workspace, operation, inputs, scope)
    diagram = None
    if allowance:
        is_binary: cython.bint = type(operation) is Apply
        operands: list = [each.diagram for each in inputs] if is_binary else operands_of(inputs)
        outer: i64 = allow_steps(allowance)
        try:
            if is_binary:
                diagram = workspace.store.apply(operation.operator, operands[0], operands[1])
            else:
                diagram = operation.build(workspace.store, operands)
        except OutOfSteps:
            pass
        finally:
            restore_bound(outer)
    if diagram is None:
        description = _described(operation, inputs) if kind.is_described else None
        return kind.deferred_kind.put_off(workspace, operation, inputs, scope, description)
    result = _built(kind, workspace, diagram, scope)
    if kind.is_described and scope.length > FEW_VARIABLES and _remembered < MOST_REMEMBERED:
        for each in inputs:
            if type(each) is not int and each.description is None and each.diagram.estimate > LARGE:
                return result
        keep_description(result, _described(operation, inputs))
    return result


def operands_of(inputs: Any) -> list:
    """What an operation builds from. This builds the inputs."""
    return [each if type(each) is int else each.as_operand() for each in inputs]


def keep_description(value: Any, description: Description) -> None:
    """Give a built function its description, unless that would keep a large diagram alive or says nothing more."""
    is_useful = not description.holds_diagram and _remembered < MOST_REMEMBERED and value.diagram.constant is None
    value.description = description if is_useful else None


def _built(kind: Any, workspace: Any, diagram: Any, scope: Scope) -> Any:
    result = _allocate(kind)
    result.workspace, result.diagram, result.scope, result.description = workspace, diagram, scope, None
    return result


def _allowance(workspace: Any, operation: Any, inputs: Any, scope: Scope) -> i64:
    """The steps for which the operation is worth trying now."""
    if listening():
        return UNLIMITED
    store = workspace.store
    largest: Any = None
    most: i64 = 0
    total: i64 = 0
    unshared: i64 = 0
    size: i64
    for each in inputs:
        if type(each) is not int:
            if each.is_deferred:
                return 0
            if type(each.description) is not int:
                size = each.diagram.estimate
                total += size
                unshared += 0 if each.diagram.is_shared else size
                if size > most:
                    most, largest = size, each
    if store.autosift:  # what it does to the order is part of the result, unless no synthesis takes part
        return UNLIMITED if total or type(operation) is Apply else PATIENT_STEPS
    is_link: cython.bint = most >= FAR_BELOW and (type(operation) is Apply or operation is JOIN)
    if is_link and is_far_below(store, largest.diagram, inputs[inputs[0] is largest].diagram, scope.length):
        return 0
    if workspace.settings.timer:
        return PATIENT_STEPS
    if most > LARGE:
        if unshared > most // 8:
            return 0
        return STEPS_FOR_EDIT + (0 if largest.diagram.is_packed else STEPS_TO_PACK * most)
    return STEPS and STEPS + STEPS_PER_OPERAND * len(inputs)


def is_far_below(store: Any, total: Any, operand: Any, variable_count: i64) -> cython.bint:
    """Whether joining the operand to a long, thin diagram would mostly copy what lies above the operand."""
    if variable_count < FAR_BELOW or total.estimate > THIN * variable_count or operand.constant is not None:
        return False
    return store.extent(operand)[0] - store.extent(total)[0] >= FAR_BELOW


def set_budget(steps: i64, few_variables: i64) -> tuple[int, int]:
    """For tests, which want small work put off too. Give the figures that these replace."""
    global STEPS, FEW_VARIABLES
    before = STEPS, FEW_VARIABLES
    STEPS, FEW_VARIABLES = steps, few_variables
    return before
