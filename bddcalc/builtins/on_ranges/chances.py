"""Chances. The values of a range variable are equally likely, and `p` is for the Boolean variables."""

from __future__ import annotations

from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from bddcalc.builtins.chances import with_chances
from bddcalc.builtins.on_ranges.forms import form
from bddcalc.builtins.on_ranges.solutions import check_amount
from bddcalc.kernel.scope import Scope
from bddcalc.language.coercion import describe, flatten
from bddcalc.language.registry import ArgumentError
from bddcalc.values.function import Function, Variable, constant
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.quantities.quantity import linear
from bddcalc.values.queries import chances, distribution, solutions, weighing
from bddcalc.values.ranges import queries
from bddcalc.values.ranges.declared import ranges_of
from bddcalc.values.ranges.solution import presented
from bddcalc.values.sets import Element, scope_of_variables
from bddcalc.values.value import Number, Record

HALF = Fraction(1, 2)


class _Chanced(NamedTuple):
    """Each bit is a fair coin. `scale` makes up for the chance that is lost on unused codes."""

    f: Function
    booleans: dict[int, Number]
    odds: dict[int, Number]
    scale: Fraction


def _chanced(f: Function, p: Number | list[Number] | None, over: object) -> _Chanced:
    workspace, listed = f.workspace, [] if over is None else flatten([over])
    for variable in listed:
        if not isinstance(variable, Element):
            raise ArgumentError("over", f"`over=` takes variables, but this is {describe(variable)}")
    f, ranges = queries.subject(f, scope_of_variables(workspace, listed)), ranges_of(workspace)
    bits = f.scope & ranges.bits
    named = [each for each in listed if isinstance(each, Variable)] or None
    _, booleans = with_chances(constant(workspace, True).with_scope(f.scope - bits), HALF if p is None else p, named)
    return _Chanced(
        f, booleans, booleans | dict.fromkeys(bits, HALF), Fraction(1 << len(bits), ranges.case_count(bits))
    )


def _polynomial(chanced: _Chanced) -> Polynomial:
    f, booleans = chanced.f, Scope(chanced.booleans)
    counts = distribution.gf(f, linear(f.workspace, dict.fromkeys(booleans, 1)))
    p, cases = Polynomial([0, 1]), ranges_of(f.workspace).case_count(f.scope - booleans)
    terms = [p**ones * (1 - p) ** (len(booleans) - ones) * ways for ones, ways in enumerate(counts.coefficients)]
    return sum(terms, Polynomial([])) * Fraction(1, cases)


@form
def reliability(f: Function, p: Number | list[Number] | None = None, *, over: object = None) -> object:
    chanced = _chanced(f, p, over)
    if p is None and chanced.booleans:
        return _polynomial(chanced)
    return plain_number(weighing.reliability(chanced.f, chanced.odds) * chanced.scale)


@form
def reliability_slope(f: Function, p: Number | list[Number], *, over: object = None) -> Number | list[Number]:
    f, booleans, odds, scale = _chanced(f, p, over)
    slopes = [plain_number(slope * scale) for slope in chances.slopes(f, odds)][: len(booleans)]
    return slopes if isinstance(p, list) else plain_number(sum(slopes))


@form
def sample(
    f: Function, n: int = 1, *, seed: int | None = None, p: Number | list[Number] | None = None, over: object = None
) -> list[Any]:
    check_amount("n", n)
    f, _, odds, _ = _chanced(f, p, over)
    generator = f.workspace.settings.random() if seed is None else Random(seed)
    drawn = solutions.sample(f, n, generator) if p is None else chances.sample(f, odds, n, generator)
    return [presented(solution, f.scope) for solution in drawn]


@form
def marginals(f: Function, p: Number | list[Number] | None = None, *, over: object = None) -> list[Any]:
    f, _, odds, _ = _chanced(f, p, over)
    if p is None:
        return queries.marginals(f, [], solutions.marginals(f), solutions.count)
    leading = [each.number for each in flatten([over])] if isinstance(p, list) and over is not None else []
    return queries.marginals(f, leading, chances.marginals(f, odds), lambda g: weighing.reliability(g, odds))


@form
def most_likely(f: Function, p: Number | list[Number], *, over: object = None) -> Record:
    f, _, odds, scale = _chanced(f, p, over)
    chance, solution = chances.most_likely(f, odds)
    return Record({"value": plain_number(chance * scale), "solution": presented(solution, f.scope)})
