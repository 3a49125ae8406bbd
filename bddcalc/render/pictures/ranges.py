"""Pictures of range variables: a diagram whose nodes test values, and an array as a board."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bddcalc.kernel.scope import Scope, union_of
from bddcalc.render.pictures.boards import Board, labelled_board
from bddcalc.render.text import plain
from bddcalc.values import logic
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, constant, ite
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.ranges.constraints import replacements
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.solution import value_in
from bddcalc.values.ranges.variables import spell_value
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace

MOST_VALUES = 256
MOST_SQUARES = 10_000


def as_tests(fs: Sequence[Function], mark: Any, most_nodes: int) -> tuple[list[Function], VariableSet | None] | None:
    """The same functions and solution in a workspace apart, whose variables are tests such as `s ≤ 3`.

    None if that has too many nodes.
    """
    workspace = fs[0].workspace
    ranges, apart = ranges_of(workspace), Workspace(workspace.planner)
    variables = list(map(workspace.variable, ranges.in_order(union_of([f.scope for f in fs]))))
    layers: list[dict[Function, list[Function]]] = []  # for each variable, what each subfunction becomes by its values
    reached = dict.fromkeys(fs)
    for variable in variables:
        if len(reached) > most_nodes or (not isinstance(variable, Function) and variable.count > MOST_VALUES):
            return None
        layers.append({f: _cofactors(f, variable) for f in polled(reached, 1)})
        reached = dict.fromkeys(child for children in layers[-1].values() for child in children)
    tests = [list(map(apart.variable, apart.declare(_labels(variable)))) for variable in variables]
    made = {f: constant(apart, bool(f)) for f in reached}
    for variable, own, layer in reversed(list(zip(variables, tests, layers, strict=True))):
        made = {
            f: _chain(own, [made[each] for each in children], _is_rising(variable)) for f, children in layer.items()
        }
    passed = (
        []
        if mark is None
        else [
            test.number for variable, own in zip(variables, tests, strict=True) for test in _passed(variable, own, mark)
        ]
    )
    return [made[f] for f in fs], None if mark is None else VariableSet(apart, Scope(passed))


def _is_rising(variable: Any) -> bool:
    return not isinstance(variable, Function) and isinstance(variable.values, range) and variable.values.step > 0


def _cofactors(f: Function, variable: Any) -> list[Function]:
    """A Boolean variable is true first, as its test is."""
    if isinstance(variable, Function):
        cases = [{variable.number: constant(f.workspace, truth)} for truth in (True, False)]  # type: ignore[attr-defined]
    else:
        cases = [replacements(variable, value) for value in variable.values]
    return [logic.substitute(f, changes) for changes in cases]


def _labels(variable: Any) -> list[Label]:
    """Of a test for each value but the last."""
    if isinstance(variable, Function):
        return [variable.workspace.labels[variable.number]]  # type: ignore[attr-defined]
    sign = "≤" if _is_rising(variable) else "="
    return [Label(f"{variable.name} {sign} {spell_value(value)}") for value in variable.values[:-1]]


def _chain(tests: Sequence[Function], children: Sequence[Function], is_rising: bool) -> Function:
    result = children[-1]
    for place in reversed(range(len(tests))):
        if children[place] != children[place + 1 if is_rising else -1]:
            result = ite(tests[place], children[place], result)
    return result


def _passed(variable: Any, tests: Sequence[Any], mark: Any) -> Sequence[Any]:
    value = value_in(mark, variable)
    code = int(not value) if isinstance(value, bool) else variable.code_of(value)
    return tests[code:] if _is_rising(variable) else tests[code : code + 1]


def board_of(array: VariableArray | list[Any], mark: Any) -> Board:
    """What each entry is in a solution. A list of lists has rows, and so has an array with two indices."""
    if isinstance(array, VariableArray) and {len(indices) for indices in array.numbers} == {2}:
        down, across = (list(dict.fromkeys(side)) for side in zip(*array.numbers, strict=True))
        _check_squares(len(down) * len(across))
        rows = [[array.item((i, j)) if (i, j) in array.numbers else "" for j in across] for i in down]
    else:
        items = list(array)
        rows = [list(row) for row in items] if all(isinstance(row, list | VariableArray) for row in items) else [items]
        _check_squares(sum(map(len, rows)))
    labels = [[_label(value) for value in row] for row in value_in(mark, rows)]
    return labelled_board(labels, ())


def _check_squares(count: int) -> None:
    if not 0 < count <= MOST_SQUARES:
        raise CalcError(f"a board has from 1 to {MOST_SQUARES:,} squares, but this has {count:,}")


def _label(value: object) -> str:
    return "●" * value if isinstance(value, bool) else plain(value)
