"""The built-ins that come with variables that have a range of values."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.coercion import describe, flatten
from bddcalc.language.operators.arithmetic import exact, is_term
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.ranges import constraints
from bddcalc.values.ranges.solution import Solution, value_in
from bddcalc.values.value import kind_of

if TYPE_CHECKING:
    from bddcalc.values.function import Function
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.workspace import Workspace


@builtin(group="Build")
def distinct(workspace: Workspace, *xs: object) -> Function | bool:
    """True where no two are equal. They are quantities and numbers, or string variables and strings.

    >>> vars q[1..4] in 1..4
    >>> count(distinct(q))
    24
    >>> count(distinct(q) & distinct(q[i] + i for i in 1..4) & distinct(q[i] - i for i in 1..4))
    2
    """
    items = list(map(exact, flatten(list(xs))))
    for item in items:
        if not is_term(item) and kind_of(item) not in ("string", "string variable"):
            raise ArgumentError(0, f"`distinct` needs quantities or string variables, but one item is {describe(item)}")
    f = constraints.distinct(workspace, items)
    return f if f.scope else bool(f)


@builtin(group="Solutions")
def value(x: object, solution: Solution | VariableSet) -> object:
    """What a function, a quantity or a variable is in a solution. For a list or an array, the list of those.

    >>> vars s, e in 0..9
    >>> best = first(s + e == 17)
    >>> value([s, e, s * e, s < e], best)
    [8, 9, 72, true]
    """
    try:
        return value_in(solution, x)
    except RecursionError:
        raise ArgumentError(0, "this list is nested too deeply") from None
