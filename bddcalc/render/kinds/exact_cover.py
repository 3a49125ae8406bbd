"""A solution of a cover problem, as its options."""

from typing import Any

from bddcalc.render.variables import names_of
from bddcalc.solvers.cover.problem import ExactCover


def _options(solution: ExactCover) -> list[str]:
    return [solution.problem.name_move(number - 1) for number in solution.numbers]


def show(solution: ExactCover) -> str:
    return "\n".join(_options(solution)) or "no options"


def inline(solution: ExactCover) -> str:
    return f"<{'; '.join(_options(solution))}>"


def as_json(solution: ExactCover) -> dict[str, Any]:
    members = names_of(solution.workspace, solution.members)
    return {"options": solution.options, "numbers": solution.numbers, "members": members}
