"""Exact cover problems, by their size. Showing one starts no search."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.solvers.cover.problem import CoverProblem


def show(problem: CoverProblem) -> str:
    options = counted(len(problem.options) - len(problem.dropped), "option")
    secondary = f" and {len(problem.secondary)} secondary" if problem.secondary else ""
    extras = ["multiplicities"] * bool(problem.times) + ["costs"] * (problem.costs is not None)
    ending = f", with {' and '.join(extras)}" if extras else ""
    return f"cover problem: {options} for {counted(len(problem.primary), 'primary item')}{secondary}{ending}"


def inline(problem: CoverProblem) -> str:
    return f"<{show(problem)}>"


def as_json(problem: CoverProblem) -> dict[str, Any]:
    parts = {name: problem.field(name) for name in ("primary", "secondary", "options")}
    if problem.times:
        parts["times"] = [[name, *times] for name, times in problem.times.items()]
    if problem.costs is not None:
        parts["costs"] = list(problem.costs)
    return parts
