"""The built-ins that let each variable be true by chance."""

from __future__ import annotations

from bddcalc.kernel.scope import Scope
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Variable
from bddcalc.values.names import spell_label
from bddcalc.values.queries import chances, solutions, weighing
from bddcalc.values.solvable import DiagramValue, Problem, Solvable
from bddcalc.values.value import Number, Record


def _diagram(f: Solvable, over: list[Variable] | None) -> DiagramValue:
    return f.as_diagram().widened(None if over is None else Scope([variable.number for variable in over]))


def with_chances(
    f: Solvable, p: Number | list[Number], over: list[Variable] | None
) -> tuple[DiagramValue, dict[int, Number]]:
    """The value over its widened scope, and the chance of each variable, in the sequence in which they were given."""
    value = _diagram(f, over)
    if not all(0 <= chance <= 1 for chance in (p if isinstance(p, list) else [p])):
        raise CalcError("a probability must lie between 0 and 1")
    if not isinstance(p, list):
        return value, dict.fromkeys(value.scope, p)
    return value, _pair_up(value, p, list(value.scope) if over is None else [variable.number for variable in over])


def _pair_up(value: DiagramValue, p: list[Number], variables: list[int]) -> dict[int, Number]:
    if len(p) != len(variables):
        message = f"each variable needs one probability, but there are {len(p)} for {len(variables)}"
        raise CalcError(message, "`over=xs` says which variables they belong to")
    paired = dict(zip(variables, p, strict=True))
    if len(paired) < len(variables):
        raise ArgumentError("over", "a variable is listed twice, and so has two probabilities")
    for variable in value.scope - Scope(paired):
        raise ArgumentError("over", f"{spell_label(value.workspace.labels[variable])} has no probability")
    return paired


@builtin(group="Solutions", book="Algorithm C")
def sample(
    f: Solvable,
    n: int = 1,
    *,
    seed: int | None = None,
    p: Number | list[Number] | None = None,
    over: list[Variable] | None = None,
) -> object:
    """A list of n independent solutions, exactly uniform. One seed and one order of variables give one list.

    With `p=`, as `reliability` takes it, each solution is drawn in proportion to its chance.

    >>> sample(a & ~b, 2)
    [{a}, {a}]
    >>> sample(a | b | c, 5, seed=1) == sample(a | b | c, 5, seed=1)
    true
    >>> sample(a | b, 2, p=[0, 1/10])
    [{b}, {b}]
    """
    from random import Random

    if n < 0:
        raise CalcError("the number of solutions to give cannot be negative, but `n` is")
    if isinstance(f, Problem) and over is None and p is None:
        drawn = f.sample(n, f.workspace.settings.random() if seed is None else Random(seed))
        if drawn is not None:
            return drawn
    value, odds = (_diagram(f, over), None) if p is None else with_chances(f, p, over)
    generator = value.workspace.settings.random() if seed is None else Random(seed)
    drawn = solutions.sample(value, n, generator) if odds is None else chances.sample(value, odds, n, generator)
    return list(map(f.present, drawn))


@builtin(group="Solutions", book="exercise 26")
def reliability(f: Solvable, p: Number | list[Number] | None = None, *, over: list[Variable] | None = None) -> object:
    """The probability of a solution when each variable is true, independently, with probability p.

    A list gives a probability for each variable of `over`, or else of the scope in declaration order.
    With no p, the result is a polynomial in p.

    >>> reliability(a | b & c, 1/2) == 5/8
    true
    >>> reliability(a & ~b, [0.9, 0.2], over=[a, b]) == 0.72
    true
    >>> reliability(median(a, b, c)).coefficients
    [0, 0, 3, -2]
    """
    if p is None:
        return weighing.reliability_polynomial(_diagram(f, over))
    return weighing.reliability(*with_chances(f, p, over))


@builtin(group="Solutions", book="exercise 29")
def reliability_slope(
    f: Solvable, p: Number | list[Number], *, over: list[Variable] | None = None
) -> Number | list[Number]:
    """The derivative of `reliability(f, p)` with respect to p.

    For a list of probabilities it is the list of partial derivatives: Birnbaum's importance of each variable.

    >>> reliability_slope(median(a, b, c), 1/2) == 3/2
    true
    >>> reliability_slope(a | b, [1/2, 1/10]) == [9/10, 1/2]
    true
    """
    value, odds = with_chances(f, p, over)
    return list(chances.slopes(value, odds)) if isinstance(p, list) else weighing.reliability_slope(value, p)


@builtin(group="Solutions")
def marginals(
    f: Solvable, p: Number | list[Number] | None = None, *, over: list[Variable] | None = None
) -> list[Number]:
    """For each variable of the scope, in declaration order, the share of the solutions in which it is true.

    With `p=`, as `reliability` takes it, the chance that it is true given a solution. These are in step with a list.

    >>> marginals(a & (b | c)) == [1, 2/3, 2/3]
    true
    >>> marginals(a | b, p=[1/2, 1/10]) == [10/11, 2/11]
    true
    """
    shares = solutions.marginals(_diagram(f, over)) if p is None else chances.marginals(*with_chances(f, p, over))
    return list(shares.values())


@builtin(group="Solutions", book="exercise 30")
def most_likely(f: Solvable, p: Number | list[Number], *, over: list[Variable] | None = None) -> Record:
    """The likeliest `.solution`, with p as in `reliability`, and its chance as `.value`. Ties go to the first.

    >>> most_likely(a | b, [1/4, 1/10]).solution
    {a}
    >>> most_likely(a | b, [1/4, 1/10]).value == 9/40
    true
    """
    chance, solution = chances.most_likely(*with_chances(f, p, over))
    return Record({"value": chance, "solution": f.present(solution)})
