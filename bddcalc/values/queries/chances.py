"""Solutions when each variable has its own chance of being true: marginals, samples and the likeliest (ex. 26-30).

All is exact. A chance of 3/10 is the pair of whole weights 7 and 3, and the denominators are put back at the end.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from math import prod
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.queries import solutions, weighing
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue, question
from bddcalc.values.value import Number

if TYPE_CHECKING:
    from random import Random

Pairs = Mapping[int, tuple[Any, Any]]  # the weights of each variable of the scope, when false and when true

STEPS_PER_NODE = 64


class Likelihood:
    """The weight of one solution. A sum keeps the better of two, so that a sum over all solutions finds the best.

    `rank` has a bit for each true variable, the top one most significant: it settles ties, and tells the solution.
    The numbers 0 and 1 keep their usual part in sums and products.
    """

    __slots__ = ("rank", "weight")

    def __init__(self, weight: int, rank: int) -> None:
        self.weight, self.rank = weight, rank

    def __lt__(self, other: Likelihood) -> bool:
        """Whether this is the better."""
        return self.rank < other.rank if self.weight == other.weight else self.weight > other.weight

    def __add__(self, other: Any) -> Likelihood:
        return other if other and other < self else self

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int):
            return self if other else 0
        return Likelihood(self.weight * other.weight, self.rank + other.rank)

    def __and__(self, mask: int) -> Likelihood:
        """A pass that can work modulo a power of 2 ends with its mask, which here is all ones."""
        return self

    __radd__, __rmul__ = __add__, __mul__


class _Paths:
    """`below[node]` is the sum over the paths from a node, with every level under it that has nodes accounted for."""

    def __init__(self, value: DiagramValue, pairs: Pairs) -> None:
        self.packed = packed = value.diagram.packed()
        self.is_function = packed.rule == rules.BDD
        self.variables = [-1, *(value.workspace.store.variable_at[level] for level in packed.levels()[::-1])]  # by run
        self.untested = list(value.scope - Scope(self.variables[1:]))
        self.pairs = pairs
        self.outside = prod(map(self._skipping, polled(self.untested)))
        self.runs, self.below = [0, 0], [0, 1]  # by node
        self._factors: list[dict[int, tuple[Any, Any]]] = [{}]  # by run and target run
        self._skipped: dict[int, tuple[int, Any]] = {}  # for each target, a run above it and the product between
        for run, width in enumerate(packed.widths()[::-1], 1):
            self.runs += [run] * width
            self._factors.append({})
            for node in range(len(self.below), len(self.runs)):
                lo, lo_factor, hi, hi_factor = self.arcs(node)
                self.below.append(lo_factor * self.below[lo] + hi_factor * self.below[hi])

    def _skipping(self, variable: int) -> Any:
        if_false, if_true = self.pairs[variable]
        return if_false + if_true if self.is_function else if_false

    def _new_factors(self, run: int, target: int) -> tuple[Any, Any]:
        reached, product = self._skipped.get(target, (target + 1, 1))
        for variable in self.variables[reached:run]:
            limits.spend(STEPS_PER_NODE)
            product *= self._skipping(variable)
        self._skipped[target] = run, product
        if_false, if_true = self.pairs[self.variables[run]]
        self._factors[run][target] = both = product * if_false, product * if_true
        return both

    def arcs(self, node: int) -> tuple[int, Any, int, Any]:
        """LO and its factor, then HI and its factor. Each covers the levels that it skips."""
        limits.spend(STEPS_PER_NODE)
        _, lo, hi = self.packed.node(node)
        run, lo_run, hi_run = self.runs[node], self.runs[lo], self.runs[hi]
        known = self._factors[run]
        lo_factor = (known.get(lo_run) or self._new_factors(run, lo_run))[0]
        return lo, lo_factor, hi, (known.get(hi_run) or self._new_factors(run, hi_run))[1]


@question
def true_weights(value: DiagramValue, pairs: Pairs) -> tuple[int, dict[int, int]]:
    """The weight of all solutions, and for each variable of those in which it is true."""
    paths = _Paths(value, pairs)
    below, total = paths.below, paths.below[paths.packed.root] * paths.outside
    above = [0] * len(below)
    above[paths.packed.root] = 1
    sums = dict.fromkeys(value.scope, 0)
    for node in range(len(below) - 1, 1, -1):
        lo, lo_factor, hi, hi_factor = paths.arcs(node)
        variable, reaching = paths.variables[paths.runs[node]], above.pop()
        above[lo] += reaching * lo_factor
        above[hi] += reaching * hi_factor
        gain = hi_factor * below[hi]
        if paths.is_function:  # over what the variable would get if it made no difference, as where it is skipped
            gain = gain * sum(pairs[variable]) - below[node] * pairs[variable][1]
        sums[variable] += reaching * gain
        limits.spend(reaching.bit_length() * gain.bit_length() >> 14)
    shares = {variable: gain * paths.outside for variable, gain in polled(sums.items(), every=16)}
    if paths.is_function:
        shares = {each: (total * pairs[each][1] + gain) // sum(pairs[each]) for each, gain in polled(shares.items())}
    return total, shares


@question
def weighted_samples(value: DiagramValue, pairs: Pairs, length: int, generator: Random) -> list[list[int]]:
    """The true variables of each. The solutions must have some weight."""
    paths, found = _Paths(value, pairs), []
    for _ in range(length):
        node, ones, free = paths.packed.root, [], list(paths.untested)
        while node > 1:
            lo, lo_factor, hi, _ = paths.arcs(node)
            run, is_true = paths.runs[node], generator.randrange(paths.below[node]) >= lo_factor * paths.below[lo]
            node = hi if is_true else lo
            ones += [paths.variables[run]] * is_true
            free += paths.variables[paths.runs[node] + 1 : run]
        limits.spend(STEPS_PER_NODE * (1 + len(free)))
        if paths.is_function:
            ones += [each for each in free if generator.randrange(sum(pairs[each])) < pairs[each][1]]
        found.append(ones)
    return found


@question
def best_paths(value: DiagramValue, pairs: Pairs, length: int) -> list[Likelihood]:
    """The best solution on each of the best paths. In a family, a path has no other."""
    paths, found = _Paths(value, pairs), list[Likelihood]()
    start, root = Likelihood(1, 0) * paths.outside, paths.packed.root
    waiting = [(start * paths.below[root], root, start)] if root else []
    while waiting and len(found) < length:
        best, node, start = heappop(waiting)
        found.append(best)
        while node > 1 and len(found) < length:
            lo, lo_factor, hi, hi_factor = paths.arcs(node)
            forks = [(start * lo_factor, lo), (start * hi_factor, hi)]
            (_, node, start), *others = sorted((way * paths.below[end], end, way) for way, end in forks if end)
            for other in others:
                heappush(waiting, other)
    return found


def _pairs(chances: Mapping[int, Number]) -> dict[int, tuple[int, int]]:
    return {variable: (each.denominator - each.numerator, each.numerator) for variable, each in polled(chances.items())}


def _ratio(part: int, whole: int) -> Number:
    limits.spend(whole.bit_length())
    return plain_number(Fraction(part, whole))


def _no_chance(value: DiagramValue) -> CalcError:
    if value.is_empty():
        return solutions.no_solution(value)
    return CalcError("with these probabilities, no solution has any chance")


def marginals(value: DiagramValue, chances: Mapping[int, Number]) -> dict[int, Number]:
    """The chance that each variable is true, given that there is a solution."""
    total, shares = true_weights(value, _pairs(chances))
    if not total:
        raise _no_chance(value)
    return {variable: _ratio(shares[variable], total) for variable in chances}


def slopes(value: DiagramValue, chances: Mapping[int, Number]) -> Iterator[Number]:
    """The derivative of the reliability by each chance: what it gains if the variable is true rather than false."""
    pairs = _pairs(chances)
    total, shares = true_weights(value, pairs)
    scale = prod(map(sum, polled(pairs.values())))
    for variable, (if_false, if_true) in pairs.items():
        if if_false and if_true:
            gain = shares[variable] * if_false - (total - shares[variable]) * if_true
            yield _ratio(gain * (if_false + if_true), scale * if_false * if_true)
        else:  # the case that cannot happen has left no trace in the sums
            yield plain_number(Fraction(weighing.weighted_sum(value, pairs | {variable: (-1, 1)}), scale))


def sample(value: DiagramValue, chances: Mapping[int, Number], length: int, generator: Random) -> list[VariableSet]:
    solutions.check_length(length)
    if not length:
        return []
    if not weighing.reliability(value, chances):
        raise _no_chance(value)
    drawn = weighted_samples(value, _pairs(chances), length, generator)
    return [VariableSet(value.workspace, Scope(ones)) for ones in polled(drawn)]


def _best(value: DiagramValue, pairs: Pairs, length: int) -> list[VariableSet]:
    ranges, level_of = value.workspace.ranges, value.workspace.store.level_of
    upwards = (ranges.by_significance(value.scope) if ranges else sorted(value.scope, key=level_of.__getitem__))[::-1]
    marked = {
        variable: (Likelihood(pairs[variable][0], 0), Likelihood(pairs[variable][1], 1 << place))
        for place, variable in enumerate(polled(upwards))
    }
    found = polled(best_paths(value, marked, length), every=64)
    return [VariableSet(value.workspace, Scope(_with_bits(upwards, each.rank))) for each in found]


def _with_bits(variables: Sequence[int], bits: int) -> Iterable[int]:
    return [variable for variable, digit in zip(variables, f"{bits:b}"[::-1], strict=False) if digit == "1"]


def most_likely(value: DiagramValue, chances: Mapping[int, Number]) -> tuple[Number, VariableSet]:
    """Of equally likely solutions, the lexicographically least."""
    solutions.require_solution(value)
    pairs = _pairs(chances)
    (best,) = _best(value, pairs, 1)
    weight = prod(pair[variable in best.members] for variable, pair in polled(pairs.items()))
    return _ratio(weight, prod(map(sum, polled(pairs.values())))), best if weight else solutions.first(value)


def likeliest_sets(
    family: DiagramValue, chances: Mapping[int, Number], length: int
) -> list[tuple[Number, VariableSet]]:
    """The members with the greatest product of their own variables' chances, and those products."""
    found = _best(family, {variable: (each.denominator, each.numerator) for variable, each in chances.items()}, length)
    return [(plain_number(prod(map(chances.__getitem__, each.members))), each) for each in polled(found, every=64)]
