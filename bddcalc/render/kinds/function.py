"""Functions: a formula if there is a short one, and a line of figures."""

from typing import Any

from bddcalc.render.formula import formula_of
from bddcalc.render.numbers import brief, counted
from bddcalc.render.summary import deferred_figures, figures, json_figures, quick_count, size_text, stays_deferred
from bddcalc.render.variables import name_of, variable_count
from bddcalc.values.function import Function, Variable

MOST_VARIABLES_IN_DIGITS = 20


def _variables(f: Function) -> str:
    return counted(variable_count(f.workspace, f.scope), "variable")


def _cases(f: Function) -> int | str:
    ranges = f.workspace.ranges
    if ranges and ranges.touch(f.scope):
        return brief(ranges.case_count(f.scope))
    return 1 << len(f.scope) if len(f.scope) <= MOST_VARIABLES_IN_DIGITS else f"2**{len(f.scope)}"


def inline(f: Function) -> str:
    if isinstance(f, Variable):
        return name_of(f.workspace, f.number)
    if f.workspace.is_impatient and stays_deferred(f):
        return f"<deferred function of {_variables(f)}>"
    return formula_of(f) or f"<function of {_variables(f)}, {size_text(f)}>"


def show(f: Function) -> str:
    if stays_deferred(f):
        return f"a deferred function of {_variables(f)}\n{deferred_figures(f)}"
    heading = formula_of(f) or f"a function of {_variables(f)}"
    if not f.scope:
        return heading
    count = quick_count(f)
    solutions = "count(_) gives its solutions" if count is None else f"{brief(count)} of {_cases(f)} solutions"
    return f"{heading}\n{figures(f, solutions)}"


def as_json(f: Function) -> dict[str, Any]:
    return {"formula": formula_of(f), **json_figures(f)}
