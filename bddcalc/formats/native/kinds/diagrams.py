"""Variables, sets of them, functions and families."""

from typing import Any

from bddcalc.formats.native.codec import Codec, attributes, in_workspace, within
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    DIAGRAM,
    SCOPE,
    VARIABLE,
    list_of,
)
from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Diagram
from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


def _diagram_value(kind: Any, workspace: Workspace, stored: tuple[Diagram, Scope], scope: Scope) -> Any:
    diagram, support = stored
    if (diagram.rule == rules.BDD) != (kind is Function):
        raise Invalid("a function needs a BDD, and a family a ZDD")
    within(support, scope)
    return kind(workspace, diagram, scope)


def _array(kind: Any, workspace: Workspace, variables: list[int]) -> Any:
    if not variables:
        return []
    labels = [workspace.labels[variable] for variable in variables]
    if len({label.name for label in labels}) != 1 or not all(label.indices for label in labels):
        raise Invalid("an array needs variables with one name and with indices")
    whole = workspace.arrays[labels[0].name]
    if list(whole.numbers.values()) == variables:
        return whole
    part = kind(workspace, whole.name)  # here the name has other variables too, or has these in another sequence
    part.numbers = {label.indices: variable for label, variable in zip(labels, variables, strict=True)}
    return part


CODECS = {
    "variable": Codec(
        "bddcalc.values.function.Variable",
        [VARIABLE],
        attributes("number"),
        lambda kind, workspace, number: workspace.variable(number),
    ),
    "negated variable": Codec(
        "bddcalc.values.function.Literal",
        [VARIABLE],
        attributes("number"),
        lambda kind, workspace, number: ~workspace.variable(number),
    ),
    "function": Codec(
        "bddcalc.values.function.Function", [DIAGRAM, SCOPE], attributes("diagram", "scope"), _diagram_value
    ),
    "family": Codec("bddcalc.values.family.Family", [DIAGRAM, SCOPE], attributes("diagram", "scope"), _diagram_value),
    "set": Codec("bddcalc.values.sets.VariableSet", [SCOPE], attributes("members"), in_workspace),
    "variables": Codec("bddcalc.values.queries.structure.Variables", [SCOPE], attributes("members"), in_workspace),
    "array": Codec(
        "bddcalc.values.arrays.VariableArray", [list_of(VARIABLE)], lambda array: [array.numbers.values()], _array
    ),
}
