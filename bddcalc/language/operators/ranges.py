"""What declarations and comparisons mean for range variables. Only a workspace that has some imports this."""

from __future__ import annotations

from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import union_of
from bddcalc.language.coercion import as_list, flatten
from bddcalc.language.operators import lists
from bddcalc.language.operators.arithmetic import exact
from bddcalc.values.arrays import VariableArray, count_indices, expand_indices, require_few_variables
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity
from bddcalc.values.ranges import constraints
from bddcalc.values.ranges.declared import is_ranged, ranges_of
from bddcalc.values.ranges.variables import (
    RangeVariable,
    StringVariable,
    Values,
    checked_values,
    width_of,
)
from bddcalc.values.value import Value
from bddcalc.values.workspace import Workspace

_LISTS = (list, VariableArray)


def values_of(given: Any) -> Values:
    items = as_list(given)
    return checked_values(given if items is None else list(map(exact, flatten(items))))


def declare(workspace: Workspace, values: Values, name: str, indices: tuple[Any, ...]) -> None:
    ranges = ranges_of(workspace)
    require_few_variables(count_indices(indices) * width_of(values))
    workspace.declarations += 1
    for each in expand_indices(indices):
        ranges.declare(Label(name, each), values)
    if indices and name not in workspace.arrays:
        workspace.arrays[name] = VariableArray(workspace, name)


def _holds_variable(value: Any) -> bool:
    if not isinstance(value, _LISTS) or set(map(type, value)) <= {int, str}:
        return False
    return any(map(is_ranged, flatten([value])))


def _is_plain(value: Any) -> bool:
    return not any(isinstance(item, Value) for item in flatten([value]))


def _equal(workspace: Workspace, left: Any, right: Any) -> Function:
    """Two lists are compared item by item."""
    if not isinstance(left, _LISTS) and not isinstance(right, _LISTS):
        return constraints.equal(workspace, exact(left), exact(right))
    lefts, rights = flatten([left]), flatten([right])
    if len(lefts) != len(rights) or not (isinstance(left, _LISTS) and isinstance(right, _LISTS)):
        raise CalcError(f"this compares {len(lefts)} with {len(rights)} items", "compare lists of one length")
    return combine(workspace, rules.AND, [_equal(workspace, *pair) for pair in zip(lefts, rights, strict=True)])


def equality(workspace: Workspace, left: Any, right: Any) -> Function | None:
    """Where the two are equal, if that is a function only because of range variables."""
    sides = (left, right), (right, left)
    if any(isinstance(one, RangeVariable) and isinstance(other, str | StringVariable) for one, other in sides):
        return _equal(workspace, left, right)
    if any(isinstance(other, list) and _holds_variable(one) and _is_plain(other) for one, other in sides):
        return _equal(workspace, left, right)
    return None


def membership(workspace: Workspace, item: Any, holder: Any) -> Function | None:
    """The like for `in`."""
    if isinstance(holder, range) and isinstance(item, Quantity) and is_ranged(item):
        return constraints.within(item, holder)
    if isinstance(holder, Dictionary) and _holds_variable([item]) and holder and _is_plain(keys := holder.keys()):
        holder = keys
    if not isinstance(holder, list | range | VariableArray):
        return None
    if not _holds_variable([item]) and (isinstance(item, Function) or not _holds_variable(holder)):
        return None
    scope = union_of([each.scope for each in flatten([item]) if is_ranged(each)])
    cases = [_equal(workspace, item, each) for each in polled(lists.spell_out(holder), 16)]
    return combine(workspace, rules.OR, cases).widened(scope)  # type: ignore[return-value]
