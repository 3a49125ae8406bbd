"""Range variables and their solutions. What the bits are is told in the index, under "ranges"."""

from typing import Any

from bddcalc.formats.native.codec import Codec, attributes, expect
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import SCOPE, VARIABLE
from bddcalc.kernel.scope import Scope
from bddcalc.values.workspace import Workspace


def _variable(kind: Any, workspace: Workspace, number: int) -> Any:
    return expect(workspace.variable(number), kind)


def _solution(kind: Any, workspace: Workspace, members: Scope, scope: Scope) -> Any:
    ranges = workspace.ranges
    if ranges is None or not scope or not members & ranges.bits <= scope <= ranges.bits:
        raise Invalid("a solution needs range variables")
    for variable in ranges.among(scope):
        if not variable.scope <= scope or variable.code_at(members) >= variable.count:
            raise Invalid("a solution gives a variable none of its values")
    return kind(workspace, members, scope)


CODECS = {
    "numeric variable": Codec(
        "bddcalc.values.ranges.variables.NumericVariable", [VARIABLE], attributes("number"), _variable
    ),
    "string variable": Codec(
        "bddcalc.values.ranges.variables.StringVariable", [VARIABLE], attributes("number"), _variable
    ),
    "solution": Codec(
        "bddcalc.values.ranges.solution.Solution", [SCOPE, SCOPE], attributes("members", "scope"), _solution
    ),
}
