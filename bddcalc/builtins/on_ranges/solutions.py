"""Queries, over the declared values alone."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.builtins.on_ranges.forms import form, members
from bddcalc.values.errors import CalcError
from bddcalc.values.quantities.quantity import as_quantity, total
from bddcalc.values.queries import distribution, objectives
from bddcalc.values.queries import solutions as listing
from bddcalc.values.ranges import queries
from bddcalc.values.ranges.variables import StringVariable
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Number, Record

if TYPE_CHECKING:
    from bddcalc.values.function import Function
    from bddcalc.values.quantities.forms import Quantity
    from bddcalc.values.quantities.polynomial import Polynomial


def check_amount(name: str, amount: int | None) -> None:
    if amount is not None and amount < 0:
        raise CalcError(f"the number of solutions to give cannot be negative, but `{name}` is")


@form
def count(f: Function, *, over: VariableSet | None = None) -> int:
    return listing.count(queries.subject(f, members(over)))


@form
def first(f: Function, *, over: VariableSet | None = None) -> object:
    for solution in solutions(f, 1, over=over):
        return solution
    raise listing.no_solution(f)


@form
def solutions(f: Function, limit: int | None = None, *, over: VariableSet | None = None) -> list[Any]:
    check_amount("limit", limit)
    return queries.solutions(queries.subject(f, members(over)), limit)


def _ranked(f: Function, objective: Quantity, sign: int, length: int, over: VariableSet | None) -> list[Record]:
    best = queries.top(queries.subject(f, objective.scope, members(over)), objective.scaled(sign), length)
    return [Record({"value": sign * gain, "solution": solution}) for gain, solution in best]


def _optimum(f: Function, objective: Quantity, sign: int, over: VariableSet | None) -> Record:
    for best in _ranked(f, objective, sign, 1, over):
        return best
    raise listing.no_solution(f)


@form
def maximize(f: Function, objective: Quantity, *, over: VariableSet | None = None) -> Record:
    return _optimum(f, objective, 1, over)


@form
def minimize(f: Function, objective: Quantity, *, over: VariableSet | None = None) -> Record:
    return _optimum(f, objective, -1, over)


@form
def top(f: Function, objective: Quantity, k: int, *, over: VariableSet | None = None) -> list[Record]:
    check_amount("k", k)
    return _ranked(f, objective, 1, k, over)


@form
def mean(f: Function, objective: Quantity, *, over: VariableSet | None = None) -> Number:
    return objectives.mean(queries.subject(f, objective.scope, members(over)), objective)


@form
def variance(f: Function, objective: Quantity, *, over: VariableSet | None = None) -> Number:
    return objectives.variance(queries.subject(f, objective.scope, members(over)), objective)


@form
def gf(f: Function, weight: Quantity | None = None, *, over: VariableSet | None = None) -> Polynomial:
    """Without a weight, the sum of the variables takes the place of the number that are true."""
    f = queries.subject(f, members(over), *[weight.scope] if weight is not None else [])
    if weight is None:
        variables = VariableSet(f.workspace, f.scope).as_list()
        for variable in variables:
            if isinstance(variable, StringVariable):
                raise CalcError(f"`gf` adds up the variables, but {variable.name} is a string", "write gf(f, weight)")
        weight = as_quantity(f.workspace, total(f.workspace, variables))
    return distribution.gf(f, weight)
