"""The order, in which a range variable moves as a whole."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.builtins import explain as explaining
from bddcalc.builtins import order as plain
from bddcalc.builtins.on_ranges.forms import form
from bddcalc.language.coercion import describe, flatten
from bddcalc.language.registry import ArgumentError
from bddcalc.values.function import Variable
from bddcalc.values.names import spell_label
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.variables import RangeVariable
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from bddcalc.values.solvable import DiagramValue
    from bddcalc.values.workspace import Workspace


def _bits(place: int, variables: object) -> list[Variable]:
    bits: list[Variable] = []
    for variable in flatten([variables]):
        if not isinstance(variable, Variable | RangeVariable):
            raise ArgumentError(place, f"only variables have a place in the order, but this is {describe(variable)}")
        bits += variable.bits if isinstance(variable, RangeVariable) else [variable]
    return bits


@form
def order(workspace: Workspace) -> list[Any]:
    return list(map(workspace.variable, ranges_of(workspace).heads(workspace.store.variable_at)))


@form
def reorder(workspace: Workspace, *xs: object) -> None:
    """The others keep their places among the variables, which is not to keep their levels."""
    ranges = ranges_of(workspace)
    movers: dict[int, None] = {}
    for place, argument in enumerate(xs):
        for variable in flatten([argument]):
            if (head := _bits(place, variable)[0].number) in movers:
                raise ArgumentError(place, f"{spell_label(workspace.labels[head])} is listed twice")
            movers[head] = None
    upcoming = iter(movers)
    heads = [next(upcoming) if head in movers else head for head in ranges.heads(workspace.store.variable_at)]
    workspace.store.reorder(ranges.spread(heads))


@form
def swap(workspace: Workspace, x: Variable | RangeVariable) -> None:
    variables = order(workspace)
    place = next(place for place, variable in enumerate(variables) if variable.number == x.number)
    if place == 0:
        raise ArgumentError(0, f"{spell_label(workspace.labels[x.number])} is at the top, with no variable above it")
    reorder(workspace, x, variables[place - 1])


@form
def sift(workspace: Workspace, x: object = None, *, converge: bool = False) -> None:
    plain.sift(workspace, _bits(0, x), converge=converge)


@form
def explain(f: DiagramValue) -> Record:
    fields = explaining.explain(ranges_of(f.workspace).guarded(f)).entries
    if "order" in fields:
        fields["order"] = list(dict.fromkeys(fields["order"]))
    return Record(fields)
