"""One solution, always in full."""

from typing import Any

from bddcalc.render.variables import names_of, set_text
from bddcalc.values.sets import VariableSet


def inline(solution: VariableSet) -> str:
    return set_text(solution.workspace, solution.members)


show = inline


def as_json(solution: VariableSet) -> dict[str, Any]:
    return {"members": names_of(solution.workspace, solution.members)}
