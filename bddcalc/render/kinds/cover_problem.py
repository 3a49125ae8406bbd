"""Exact cover problems, by their size. Showing one starts no search."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.solvers.cover.problem import CoverProblem


def show(problem: CoverProblem) -> str:
    options = counted(len(problem.options) - len(problem.dropped), "option")
    secondary = f" and {len(problem.secondary)} secondary" if problem.secondary else ""
    return f"cover problem: {options} for {counted(len(problem.primary), 'primary item')}{secondary}"


def inline(problem: CoverProblem) -> str:
    return f"<{show(problem)}>"


def as_json(problem: CoverProblem) -> dict[str, Any]:
    return {name: problem.field(name) for name in ("primary", "secondary", "options")}
