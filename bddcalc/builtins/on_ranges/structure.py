"""Sizes, scopes and tables."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING, Any

from bddcalc.builtins.on_ranges.forms import form, members
from bddcalc.builtins.tables import MOST_TABLE_VARIABLES, clipped_title
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.language.coercion import as_list, describe, flatten
from bddcalc.language.registry import ArgumentError, Unevaluated
from bddcalc.render.text import inline, plain
from bddcalc.render.variables import names_of
from bddcalc.values.function import Function, Variable
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity
from bddcalc.values.queries import structure
from bddcalc.values.ranges import queries
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.solution import Solution, value_in
from bddcalc.values.ranges.variables import RangeVariable
from bddcalc.values.textbook.table import Panel, Table

if TYPE_CHECKING:
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.workspace import Workspace


def _expressions(place: int, value: object) -> list[Any]:
    """The items that are about variables."""
    items = [item for item in flatten([value]) if not isinstance(item, int)]
    for item in items:
        if not isinstance(item, Function | Quantity | RangeVariable):
            raise ArgumentError(place, f"expected a function, a quantity or a variable, but this is {describe(item)}")
    return items


def _all_expressions(fs: tuple[object, ...]) -> list[Any]:
    return [item for place, value in enumerate(fs) for item in _expressions(place, value)]


@form
def scope(workspace: Workspace, *fs: object) -> VariableSet:
    return structure.Variables(workspace, union_of([f.scope for f in _all_expressions(fs)]))


@form
def support(workspace: Workspace, *fs: object) -> VariableSet:
    return structure.Variables(workspace, union_of([queries.support(f) for f in _all_expressions(fs)]))


@form
def size(workspace: Workspace, *fs: Function | list[Function], over: VariableSet | None = None) -> int:
    return structure.size([ranges_of(workspace).canonical(f) for f in flatten(list(fs))])


@form
def profile(*fs: Function | list[Function], over: VariableSet | None = None) -> list[int]:
    functions = [f.widened(members(over)) for f in flatten(list(fs))]
    return queries.profile(functions) if functions else [0]


@form
def str_(value: object, *, style: str | None = None) -> str:
    if style is not None:
        raise ArgumentError("style", "`style=` is for Boolean variables, but this is about a range of values")
    return plain(value)


@form
def table(
    workspace: Workspace,
    *fs: Unevaluated,
    over: VariableSet | None = None,
    order: object = None,
    numbered: bool = False,
) -> Table:
    """A column may be a quantity too."""
    ranges = ranges_of(workspace)
    columns: list[tuple[str, Any]] = []
    scopes = [members(over)]
    for place, argument in enumerate(fs):
        value = argument.evaluate()
        scopes += [f.scope for f in _expressions(place, value)]
        if as_list(value) is None:
            columns.append((" ".join(argument.source.split()), value))
        else:
            items = enumerate(flatten([value]), 1)
            columns += [(f"{argument.name}[{index}]" if argument.name else inline(f), f) for index, f in items]
    leading = [] if order is None else flatten([order])
    if not all(isinstance(variable, Variable | RangeVariable) for variable in leading):
        raise ArgumentError("order", "`order=` takes a list of variables")
    whole = union_of([*scopes, *(variable.scope for variable in leading)])
    if ranges.case_count(whole) > 1 << MOST_TABLE_VARIABLES:
        raise TooLarge(f"this table is too large: the limit is {1 << MOST_TABLE_VARIABLES:,} rows")
    heads = ranges.heads([*(variable.number for variable in leading), *whole])
    choices = [
        [(value, owner.ones(code)) for code, value in enumerate(owner.values)]
        if (owner := ranges.owners.get(head)) is not None
        else [(0, []), (1, [head])]
        for head in heads
    ]
    rows = []
    for number, point in enumerate(polled(product(*choices), 16)):
        solution = Solution(workspace, Scope([bit for _, ones in point for bit in ones]), whole)
        cells = [value_in(solution, f) for _, f in columns]
        cells = [int(cell) if isinstance(cell, bool) else cell for cell in cells]
        rows.append([*[number] * numbered, *(value for value, _ in point), *cells])
    header = [*"#" * numbered, *names_of(workspace, heads), *(clipped_title(title) for title, _ in columns)]
    return Table([Panel("", header, rows, numbered + len(heads))])
