"""Partial functions: their minterms and don't-cares if those are few, and how many there are of each."""

from typing import Any

from bddcalc.render.numbers import brief, counted
from bddcalc.render.variables import names_of
from bddcalc.values.names import spell_string
from bddcalc.values.textbook.partial import PartialFunction, minterms

MOST_SHOWN = 64
MOST_SHOWN_VARIABLES = 16
MOST_JSON_MINTERMS = 10_000


def _counts(f: PartialFunction) -> tuple[int, int]:
    return f.on.solution_count(), (1 << len(f.scope)) - f.care.solution_count()


def _lists(f: PartialFunction) -> tuple[list[int], list[int]]:
    return minterms(f.on, list(f.scope)), minterms(~f.care, list(f.scope))


def formula_of(f: PartialFunction) -> str:
    on, free = (", ".join(map(str, numbers)) for numbers in _lists(f))
    return f"F({', '.join(names_of(f.workspace, f.scope))}) = Σm({on}) + d({free})"


def _is_short(f: PartialFunction) -> bool:
    return len(f.scope) <= MOST_SHOWN_VARIABLES and sum(_counts(f)) <= MOST_SHOWN


def inline(f: PartialFunction) -> str:
    if _is_short(f):
        return f"formula({spell_string(formula_of(f))})"
    return f"<partial function of {counted(len(f.scope), 'variable')}>"


def show(f: PartialFunction) -> str:
    on, free = _counts(f)
    heading = formula_of(f) if _is_short(f) else f"a partial function of {counted(len(f.scope), 'variable')}"
    return f"{heading}\n{brief(on)} true, {brief((1 << len(f.scope)) - on - free)} false, {brief(free)} don't-care"


def as_json(f: PartialFunction) -> dict[str, Any]:
    counts = _counts(f)
    on, free = _lists(f) if sum(counts) <= MOST_JSON_MINTERMS else (None, None)
    variables = names_of(f.workspace, f.scope)
    return {"variables": variables, "count": counts[0], "free": counts[1], "minterms": on, "dontcares": free}
