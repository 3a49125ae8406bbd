"""A solution with range variables: their values, and the Boolean variables that are true."""

from typing import Any

from bddcalc.render import text
from bddcalc.render.variables import name_of
from bddcalc.values.ranges.solution import Solution


def inline(solution: Solution) -> str:
    parts = [
        name_of(solution.workspace, variable.number) + ("" if value is True else f" = {text.inline(value)}")
        for variable, value in solution.entries.items()
    ]
    return "{" + ", ".join(parts) + "}"


show = inline


def as_json(solution: Solution) -> dict[str, Any]:
    named = {name_of(solution.workspace, variable.number): value for variable, value in solution.entries.items()}
    return {
        "values": {name: value for name, value in named.items() if value is not True},
        "members": [name for name, value in named.items() if value is True],
    }
