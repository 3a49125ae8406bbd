"""Quantities and polynomials."""

from typing import Any

from bddcalc.formats.native.codec import Codec, alone, attributes, expect, within
from bddcalc.formats.native.fields import (
    NUMBER,
    SCOPE,
    VALUE,
    VARIABLE,
    list_of,
    row_of,
)
from bddcalc.kernel.scope import Scope
from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


def _quantity(kind: Any, workspace: Workspace, offset: Any, weights: Any, terms: Any, scope: Scope) -> Any:
    within(Scope(variable for variable, _ in weights), scope)
    for _, function in terms:
        within(expect(function, Function).scope, scope)
    weights, terms = {variable: weight for variable, weight in weights if weight}, [term for term in terms if term[0]]
    return kind(workspace, offset, weights, terms, scope)


CODECS = {
    "quantity": Codec(
        "bddcalc.values.quantities.forms.Quantity",
        [NUMBER, list_of(row_of(VARIABLE, NUMBER)), list_of(row_of(NUMBER, VALUE)), SCOPE],
        lambda quantity: [quantity.offset, quantity.weights.items(), quantity.terms, quantity.scope],
        _quantity,
    ),
    "polynomial": Codec(
        "bddcalc.values.quantities.polynomial.Polynomial", [list_of(NUMBER)], attributes("coefficients"), alone
    ),
}
