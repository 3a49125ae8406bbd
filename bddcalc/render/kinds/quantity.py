"""Quantities: a sum that parses back, if it is short."""

from typing import Any

from bddcalc.render.formula import formula_of
from bddcalc.render.numbers import counted
from bddcalc.render.sums import sum_text
from bddcalc.render.variables import name_of, names_of, scope_text
from bddcalc.values.quantities.quantity import Quantity

MOST_TERMS = 64
MOST_CHARACTERS = 800


def _formula(quantity: Quantity) -> str | None:
    if len(quantity.weights) + len(quantity.terms) > MOST_TERMS:
        return None
    terms = [(weight, name_of(quantity.workspace, number)) for number, weight in sorted(quantity.weights.items())]
    for coefficient, f in quantity.terms:
        formula = formula_of(f)
        if formula is None:
            return None
        terms.append((coefficient, f"({formula})" if " " in formula else formula))
    text = sum_text([*terms, (quantity.offset, "")])
    return text if len(text) <= MOST_CHARACTERS else None


def inline(quantity: Quantity) -> str:
    return _formula(quantity) or f"<quantity of {counted(len(quantity.scope), 'variable')}>"


def show(quantity: Quantity) -> str:
    kind = "a linear quantity" if quantity.is_linear else "a quantity"
    description = f"{kind} over {scope_text(quantity.workspace, quantity.scope)}"
    return "\n".join(filter(None, [_formula(quantity), description]))


def as_json(quantity: Quantity) -> dict[str, Any]:
    workspace = quantity.workspace
    weights = {name_of(workspace, number): weight for number, weight in sorted(quantity.weights.items())}
    return {
        "formula": _formula(quantity),
        "scope": names_of(workspace, quantity.scope),
        "linear": {"constant": quantity.offset, "weights": weights} if quantity.is_linear else None,
    }
