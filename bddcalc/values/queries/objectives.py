"""The best solutions by an objective, and its mean and variance over all of them.

An objective's variables widen the scope. Among equally good solutions, the lexicographically least comes first.
"""

from collections.abc import Mapping
from fractions import Fraction
from heapq import heappop, heappush, nsmallest
from itertools import compress
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.runtime import limits
from bddcalc.values.function import Function
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.quantities.quantity import as_quantity, digits_above
from bddcalc.values.queries import solutions, weighing
from bddcalc.values.queries.linearizing import linearize
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue, question
from bddcalc.values.value import Number


def top(value: DiagramValue, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]]:
    """So many solutions with their objective's values, the greatest first."""
    value = value.widened(objective.scope)
    if length > solutions.MOST_SOLUTIONS:
        solutions.check_length(solutions.count(value))
    if objective.is_linear:
        return best_solutions(value, objective, length)
    if value.is_empty():
        return []
    if (twin := linearize(value, objective)) is None:
        return _top_by_digits(value, objective, length)
    return [(gain, twin.restore(solution)) for gain, solution in top(twin.function, twin.objective, length)]


@question
def best_solutions(value: DiagramValue, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]]:
    """As `top`, for a linear objective whose variables are in the scope."""
    if value.is_empty():
        return []
    whole: Any = objective.scaled(objective.denominator())
    return [(linear_value(objective, solution), solution) for solution in Ranking(value, whole.weights).best(length)]


def linear_value(objective: Quantity, solution: VariableSet) -> Number:
    return plain_number(objective.offset + sum(objective.weights.get(variable, 0) for variable in solution.members))


class Ranking:
    """Algorithm B tells what each branch loses against the best path. The rest is a best-first search.

    A candidate is a start of a path, with the best way on. Once taken, it leaves a new candidate at each later fork.
    """

    def __init__(self, value: DiagramValue, weights: Mapping[int, int]) -> None:
        self.workspace = value.workspace
        self.packed = value.diagram.packed()
        self.skips_are_free = self.packed.rule == rules.BDD
        self.levels = value.scope_levels() if self.skips_are_free else self.packed.levels()
        self.costs: dict[int, tuple[int, int]] = {}  # of LO and of HI, such that skipping a level costs nothing
        for level in self.levels:
            limits.spend(64)
            weight = weights.get(self.workspace.store.variable_at[level], 0)
            lo = max(weight, 0) if self.skips_are_free else 0
            self.costs[level] = lo, lo - weight
        self.cheapest = Fold(self.packed, keep=True)
        self.cheapest.minimize([self.costs[level] for level in reversed(self.packed.levels())])

    def best(self, length: int) -> list[VariableSet]:
        found: list[VariableSet] = []
        candidates = [(0, b"", self.packed.root)]
        while candidates and len(found) < length:
            loss, start, node = heappop(candidates)
            path, forks = self._complete(start, node)
            found.append(solutions.set_on_levels(self.workspace, compress(self.levels, path)))
            for extra, _, place, other in nsmallest(length - len(found), forks):
                heappush(candidates, (loss + extra, path[:place] + bytes([1 - path[place]]), other))
        return found

    def _complete(self, start: bytes, node: int) -> tuple[bytes, list[tuple[int, int, int, int]]]:
        """The best path with this start, and its forks: the loss, a lexicographic rank, the place and the node."""
        path, forks = bytearray(start), []
        for place in range(len(start), len(self.levels)):
            limits.spend(256)
            level, lo, hi = self.packed.node(node) if node > 1 else (-1, node, node)
            lo_cost, hi_cost = self.costs[self.levels[place]]
            if level != self.levels[place]:
                lo, hi = node, node if self.skips_are_free else 0
            if lo and hi:
                saving = lo_cost + self.cheapest.value(lo) - hi_cost - self.cheapest.value(hi)
                forks.append(
                    (saving, place, place, lo) if saving > 0 else (-saving, 2 * len(self.levels) - place, place, hi)
                )
            path.append(saving > 0 if lo and hi else not lo)
            node = hi if path[-1] else lo
        return bytes(path), forks


def _top_by_digits(value: Any, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]]:
    """Narrow the solutions by the objective's binary digits, from the most significant, trying 1 before 0."""
    least, scale = objective.bounds()[0], objective.denominator()
    digits = digits_above(objective, least, scale)
    found: list[tuple[Number, VariableSet]] = []
    pending: list[tuple[Any, Function | None, int, int]] = [(value, None, len(digits), 0)]
    while pending and len(found) < length:
        region, excluded, place, reached = pending.pop()
        region = region if excluded is None else region & ~excluded
        while place and not region.is_empty():
            place -= 1
            narrowed = region & digits[place]
            if not narrowed.is_empty():
                pending.append((region, digits[place], place, reached))
                region, reached = narrowed, reached + (1 << place)
        gain = plain_number(least + Fraction(reached, scale))
        found += [(gain, solution) for solution in solutions.solutions(region, length - len(found))]
    return found


def _linear_moments(value: DiagramValue, objective: Quantity) -> tuple[Fraction, Fraction]:
    """Of the constant and the multiples of variables alone."""
    scale = objective.denominator()
    whole: Any = objective.scaled(scale)
    mean, variance = weighing.moments(value, whole.weights)
    return objective.offset + mean / scale, variance / scale**2


def mean(value: DiagramValue, objective: Quantity) -> Number:
    solutions.require_solution(value)
    widened: Any = value.widened(objective.scope)
    result = _linear_moments(widened, objective)[0] if objective.weights else Fraction(objective.offset)
    if objective.terms:
        gains = sum(weight * solutions.count(widened & function) for weight, function in objective.terms)
        result += Fraction(gains, solutions.count(widened))
    return plain_number(result)


def variance(value: DiagramValue, objective: Quantity) -> Number:
    solutions.require_solution(value)
    if objective.is_linear:
        return plain_number(_linear_moments(value, objective)[1])
    if (twin := linearize(value.widened(objective.scope), objective)) is not None:
        return variance(twin.function, twin.objective)
    square = as_quantity(value.workspace, objective * objective)
    return plain_number(mean(value, square) - mean(value, objective) ** 2)
