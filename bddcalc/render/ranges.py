"""Formulas for functions and quantities of range variables, in which no bit shows."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from bddcalc.kernel.scope import Scope
from bddcalc.values.function import Function
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.quantities.quantity import as_quantity, total
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.variables import NumericVariable, checked_values, spell_value, spell_values
from bddcalc.values.sets import VariableSet

MOST_TRIED = 1 << 10  # values of a variable


def condition_on(variable: Any, f: Function, most_characters: int) -> str | None:
    """For a function that depends on this variable alone: the values at which it holds, or else those at which not."""
    if variable.count > MOST_TRIED:
        return None
    chosen: dict[bool, list[Any]] = {False: [], True: []}
    for code, value in enumerate(variable.values):
        chosen[f._has_solution(VariableSet(f.workspace, Scope(variable.ones(code))))].append(value)
    texts = []
    for holds in (True, False):
        values = sorted(chosen[holds]) if isinstance(variable, NumericVariable) else chosen[holds]
        if len(values) == 1:
            texts.append(f"{variable.name} {'==' if holds else '!='} {spell_value(values[0])}")
        else:
            listed = spell_values(checked_values(values) if len(values) > 2 else tuple(values), MOST_TRIED)
            texts.append(f"{variable.name} {'in' if holds else 'not in'} {listed}")
    return min([text for text in texts if len(text) <= most_characters], key=len, default=None)


def multiples(quantity: Quantity) -> Quantity | None:
    """The form in which the weight of a first bit is that of its whole variable, if there is one. Only for showing."""
    ranges, weights = ranges_of(quantity.workspace), {}
    terms = {id(f): weight for weight, f in quantity.terms}
    for variable in ranges.among(quantity.scope):
        if not isinstance(variable, NumericVariable):
            continue
        pairs = [(quantity.weights.get(number, 0), own) for number, own in variable.weights.items()]
        pairs += [(terms.get(id(f), 0), own) for own, f in variable.terms]
        if pairs and pairs[0][0]:
            weights[variable.number] = plain_number(Fraction(*pairs[0]))
    parts = [quantity.workspace.variable(number) * -weight for number, weight in weights.items()]
    rest = as_quantity(quantity.workspace, total(quantity.workspace, [quantity, *parts]))
    if any(number in ranges.owners for number in rest.weights):
        return None
    return Quantity(quantity.workspace, rest.offset, {**weights, **rest.weights}, rest.terms, quantity.scope)
