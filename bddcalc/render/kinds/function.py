"""Functions: a formula if there is a short one, and a line of figures."""

from typing import Any

from bddcalc.render.formula import formula_of
from bddcalc.render.numbers import brief, counted
from bddcalc.render.summary import deferred_figures, figures, json_figures, quick_count, size_text, stays_deferred
from bddcalc.render.variables import name_of
from bddcalc.values.function import Function, Variable

MOST_VARIABLES_IN_DIGITS = 20


def inline(f: Function) -> str:
    if isinstance(f, Variable):
        return name_of(f.workspace, f.number)
    if f.workspace.is_impatient and stays_deferred(f):
        return f"<deferred function of {counted(len(f.scope), 'variable')}>"
    return formula_of(f) or f"<function of {counted(len(f.scope), 'variable')}, {size_text(f)}>"


def show(f: Function) -> str:
    variable_count = len(f.scope)
    if stays_deferred(f):
        return f"a deferred function of {counted(variable_count, 'variable')}\n{deferred_figures(f)}"
    heading = formula_of(f) or f"a function of {counted(variable_count, 'variable')}"
    if variable_count == 0:
        return heading
    count = quick_count(f)
    total = 1 << variable_count if variable_count <= MOST_VARIABLES_IN_DIGITS else f"2**{variable_count}"
    solutions = "count(_) gives its solutions" if count is None else f"{brief(count)} of {total} solutions"
    return f"{heading}\n{figures(f, solutions)}"


def as_json(f: Function) -> dict[str, Any]:
    return {"formula": formula_of(f), **json_figures(f)}
