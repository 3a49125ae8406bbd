"""The built-ins that ask about solutions: of functions, families and problems alike."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.errors import CalcError
from bddcalc.values.queries import distribution, objectives, weighing
from bddcalc.values.queries import solutions as listing
from bddcalc.values.solvable import DiagramValue, Problem, Solvable
from bddcalc.values.value import Number, Record

if TYPE_CHECKING:
    from bddcalc.values.quantities.polynomial import Polynomial
    from bddcalc.values.quantities.quantity import Quantity
    from bddcalc.values.sets import VariableSet


def _diagram(f: Solvable, over: VariableSet | None, options: dict[str, Any] | None = None) -> DiagramValue:
    for name in options or ():
        raise ArgumentError(name, f"`{name}=` does not apply here", "`over=xs` widens the scope of a query")
    return f.as_diagram().widened(None if over is None else over.members)


def _check_amount(place: int | str, amount: int | None) -> None:
    if amount is not None and amount < 0:
        raise CalcError(f"the number of solutions to give cannot be negative, but `{place}` is")


@builtin(group="Solutions", book="Algorithm C")
def count(f: Solvable, *, over: VariableSet | None = None, **options: object) -> int:
    """The exact number of solutions over the scope. `over=xs` widens the scope, here and in every other query.

    A problem may have options of its own, such as `swaps=true` for a latin square.

    >>> count(a | b)
    3
    >>> count(a | b, over=[a, b, c])
    6
    """
    if isinstance(f, DiagramValue):
        return listing.count(_diagram(f, over, options))
    return f.count(**options)


@builtin(group="Solutions")
def first(f: Solvable, *, over: VariableSet | None = None, **options: object) -> object:
    """The lexicographically least solution in the current order. For a problem, the first that the search finds.

    >>> first(median(a, b, c))
    {b, c}
    """
    if not isinstance(f, Problem):
        return f.present(listing.first(_diagram(f, over, options)))
    for solution in f.solutions(1, **options):
        return solution
    raise CalcError("there is no solution")


@builtin(group="Solutions", book="exercise 16")
def solutions(f: Solvable, limit: int | None = None, *, over: VariableSet | None = None, **options: object) -> object:
    """A list of the first solutions in lexicographic order, or of all of them. For a problem, in the search's order.

    >>> solutions(a ^ b, 10)
    [{b}, {a}]
    """
    _check_amount("limit", limit)
    if isinstance(f, Problem):
        return f.solutions(limit, **options)
    return [f.present(solution) for solution in listing.solutions(_diagram(f, over, options), limit)]


def _ranked(f: Solvable, objective: Quantity, sign: int, length: int, over: VariableSet | None) -> list[Record]:
    gains = objective.scaled(sign)
    best = f.top(gains, length) if isinstance(f, Problem) and over is None else None
    if best is None:
        best = objectives.top(_diagram(f, over), gains, length)
    return [Record({"value": sign * gain, "solution": f.present(solution)}) for gain, solution in best]


def _optimum(f: Solvable, objective: Quantity, sign: int, over: VariableSet | None) -> Record:
    for best in _ranked(f, objective, sign, 1, over):
        return best
    raise listing.no_solution(f)


@builtin(group="Solutions", book="Algorithm B")
def maximize(f: Solvable, objective: Quantity, *, over: VariableSet | None = None) -> Record:
    """The greatest `.value` of the objective, and the lexicographically least `.solution` that reaches it.

    >>> maximize(~(a & b), 2*a + 3*b)
    value: 3
    solution: {b}
    """
    return _optimum(f, objective, 1, over)


@builtin(group="Solutions", book="Algorithm B")
def minimize(f: Solvable, objective: Quantity, *, over: VariableSet | None = None) -> Record:
    """The least `.value` of the objective, and the lexicographically least `.solution` that reaches it.

    >>> minimize(a | b, 2*a + 3*b).solution
    {a}
    """
    return _optimum(f, objective, -1, over)


@builtin(group="Solutions", book="Algorithm B")
def top(f: Solvable, objective: Quantity, k: int, *, over: VariableSet | None = None) -> list[Record]:
    """The k solutions with the greatest objective, best first, as records like those of `maximize`.

    >>> [r.value for r in top(a | b | c, 4*a + 2*b - c, 3)]
    [6, 5, 4]
    """
    _check_amount("k", k)
    return _ranked(f, objective, 1, k, over)


@builtin(group="Solutions", book="eq. (22)-(25)")
def mean(f: Solvable, objective: Quantity, *, over: VariableSet | None = None) -> Number:
    """The average of the objective over all solutions.

    >>> mean(a | b, a + b) == 4/3
    true
    """
    return objectives.mean(_diagram(f, over), objective)


@builtin(group="Solutions", book="eq. (22)-(25)")
def variance(f: Solvable, objective: Quantity, *, over: VariableSet | None = None) -> Number:
    """The variance of the objective over all solutions.

    >>> variance(a | b, a + b) == 2/9
    true
    """
    return objectives.variance(_diagram(f, over), objective)


@builtin(group="Solutions", book="exercises 25 and 230")
def gf(f: Solvable, weight: Quantity | None = None, *, over: VariableSet | None = None) -> Polynomial:
    """The generating function: the coefficient of z**k is the number of solutions with k true variables.

    Given a `weight`, which is whole and not negative in every solution, it is the number whose weight is k.

    >>> gf(median(a, b, c))[2]
    3
    >>> gf(a | b).coefficients
    [0, 2, 1]
    >>> gf(a | b, 2*a + 3*b)
    z**2 + z**3 + z**5
    """
    if weight is not None:
        return distribution.gf(_diagram(f, over), weight)
    if isinstance(f, Problem) and over is None and (counts := f.gf()) is not None:
        return counts
    return weighing.gf(_diagram(f, over))
