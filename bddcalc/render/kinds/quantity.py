"""Quantities: a sum that parses back, if it is short."""

from typing import Any

from bddcalc.render.formula import formula_of
from bddcalc.render.numbers import counted
from bddcalc.render.sums import sum_text
from bddcalc.render.variables import name_of, names_of, scope_text, variable_count
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.sets import Element

MOST_TERMS = 64
MOST_CHARACTERS = 800


def _by_variables(quantity: Quantity) -> Quantity | None:
    if not (ranges := quantity.workspace.ranges) or not ranges.touch(quantity.scope):
        return quantity
    from bddcalc.render.ranges import multiples

    return multiples(quantity)


def _formula(given: Quantity) -> str | None:
    quantity = _by_variables(given)
    if quantity is None or len(quantity.weights) + len(quantity.terms) > MOST_TERMS:
        return None
    terms = [(weight, name_of(quantity.workspace, number)) for number, weight in sorted(quantity.weights.items())]
    for coefficient, f in quantity.terms:
        formula = formula_of(f)
        if formula is None:
            return None
        if formula != "false":  # true at unused codes of a range variable alone
            terms.append((coefficient, f"({formula})" if " " in formula else formula))
    text = sum_text([*terms, (quantity.offset, "")])
    return text if len(text) <= MOST_CHARACTERS else None


def inline(quantity: Quantity) -> str:
    if isinstance(quantity, Element):
        return name_of(quantity.workspace, quantity.number)
    return (
        _formula(quantity) or f"<quantity of {counted(variable_count(quantity.workspace, quantity.scope), 'variable')}>"
    )


def show(quantity: Quantity) -> str:
    if isinstance(quantity, Element):
        from bddcalc.render.kinds import string_variable

        return string_variable.show(quantity)  # type: ignore[arg-type]
    form = _by_variables(quantity)
    kind = "a linear quantity" if form is not None and form.is_linear else "a quantity"
    description = f"{kind} over {scope_text(quantity.workspace, quantity.scope)}"
    return "\n".join(filter(None, [_formula(quantity), description]))


def as_json(quantity: Quantity) -> dict[str, Any]:
    workspace, form, linear = quantity.workspace, _by_variables(quantity), None
    if form is not None and form.is_linear:
        weights = {name_of(workspace, number): weight for number, weight in sorted(form.weights.items())}
        linear = {"constant": form.offset, "weights": weights}
    return {
        "formula": _formula(quantity),
        "scope": names_of(workspace, quantity.scope),
        "linear": linear,
    }
