"""The questions about a deferred family that can be answered by counting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import accumulate
from math import prod
from operator import mul
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.scope import Scope
from bddcalc.solvers.frontier.question import Goal
from bddcalc.solvers.subgraphs import members
from bddcalc.solvers.subgraphs.diagrams import building
from bddcalc.solvers.subgraphs.tallies import counting, totals
from bddcalc.solvers.turns import Method, Unsuitable, Work, race
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.sets import VariableSet

if TYPE_CHECKING:
    from random import Random

    from bddcalc.solvers.subgraphs.conditions import Conditions
    from bddcalc.solvers.subgraphs.kinds import Kind
    from bddcalc.values.quantities.forms import Quantity
    from bddcalc.values.quantities.polynomial import Polynomial
    from bddcalc.values.value import Number

SHARE_BESIDE_COUNT = 1 / 4  # of the turns. No benchmark chose this.
SHARE_IN_RESERVE = 1e-9  # in effect, only if the other method is unsuitable
MOST_CHANCES = 3  # that differ; each multiplies the totals to be counted


class Answers:
    """A method for each `solvable.question` that needs no diagram. `method` says how the members were counted."""

    def __init__(self, kind: Kind, conditions: Conditions, scope: Scope) -> None:
        self._kind, self._conditions, self._scope = kind, conditions, scope
        self._count: int | None = None
        self.method: str | None = None

    def _as_set(self, member: Iterable[int]) -> VariableSet:
        return VariableSet(self._kind.workspace, Scope(map(self._kind.variables.__getitem__, member)))

    def _by_position(self, weights: Mapping[int, Any]) -> dict[int, int]:
        position_of = self._kind.position_of
        return {position_of[each]: weight for each, weight in weights.items() if weight and each in position_of}

    def solution_count(self) -> Work[int]:
        if self._count is None:
            self._count, self.method = yield from counting(self._kind, self._conditions)
        return self._count

    def is_empty(self) -> Work[bool]:
        if self._count is not None:
            return not self._count
        try:
            return not (yield from members.has_member(self._kind, self._conditions))
        except Unsuitable:
            return not (yield from self._beside_searches(1, self.solution_count))

    def _beside_searches(self, length: int, by_counting: Callable[[], Work[Any]]) -> Work[Any]:
        """Against the two searches that find so many of the first members with no count."""
        wanted = self._kind, self._conditions, length
        by_tail = Method(lambda _: members.first_in_tail(*wanted), SHARE_BESIDE_COUNT)
        by_beam = Method(lambda _: members.first_in_beam(*wanted), SHARE_BESIDE_COUNT)
        return race([Method(lambda _: by_counting()), by_tail, by_beam])

    def _has_solution(self, solution: VariableSet) -> Work[bool]:
        member = [self._kind.position_of.get(variable, -1) for variable in solution.members]
        if -1 in member or not all(bound.admits(bound.total(member)) for bound in self._conditions.bounds):
            return False
        alone = self._conditions._replace(bounds=()).also(
            member, set(range(len(self._kind.variables))).difference(member)
        )
        return (yield from building(self._kind, alone)).root != 0

    def first_solutions(self, limit: int) -> Work[list[VariableSet]]:
        try:
            found = yield from members.lightest_directly(self._kind, self._conditions, {}, limit)
        except Unsuitable:
            found = yield from self._beside_searches(limit, lambda: self._first_by_counting(limit))
        return list(map(self._as_set, found))

    def _first_by_counting(self, limit: int) -> Work[list[list[int]]]:
        total = yield from self.solution_count()
        return (yield from members.at_ranks(self._kind, self._conditions, total, range(min(limit, total))))

    def draw_samples(self, length: int, generator: Random) -> Work[list[VariableSet]]:
        """The generator is used just as the diagram would use it, and only if this wins."""
        from random import Random

        total, copy = (yield from self.solution_count()), Random()
        copy.setstate(generator.getstate())
        ranks = [copy.randrange(total) for _ in range(length)]
        found = yield from members.at_ranks(self._kind, self._conditions, total, ranks)
        generator.setstate(copy.getstate())
        return list(map(self._as_set, found))

    def best_solutions(self, objective: Quantity, length: int) -> Work[list[tuple[Number, VariableSet]]]:
        if not objective.is_linear:
            raise Unsuitable
        weights = self._by_position(objective.scaled(-objective.denominator()).weights)
        wanted = self._kind, self._conditions, weights, length
        directly = Method(lambda _: members.lightest_directly(*wanted))
        by_counting = Method(lambda _: members.lightest_by_counting(*wanted), 1 if length > 1 else SHARE_IN_RESERVE)
        found = yield from race([directly, by_counting])
        sets = list(map(self._as_set, found))
        gains = (objective.offset + sum(objective.weights.get(each, 0) for each in member.members) for member in sets)
        return list(zip(map(plain_number, gains), sets, strict=True))

    def true_shares(self) -> Work[dict[int, Number]]:
        total = yield from self.solution_count()
        useless = {*(yield from self._kind.useless(self._conditions))}
        shares: dict[int, Number] = dict.fromkeys(self._scope, 0)
        for position, variable in enumerate(self._kind.variables):
            if position not in useless:
                without, _ = yield from counting(self._kind, self._conditions.also((), [position]))
                shares[variable] = plain_number(1 - Fraction(without, total))
        return shares

    def _totals(self, weights: Mapping[int, Any]) -> Work[Mapping[int, int]]:
        found = yield from totals(self._kind, self._conditions, self._by_position(weights), Goal.TOTALS)
        self._count, self.method = sum(found.totals.values()), found.method
        return found.totals

    def extreme_size(self, largest: bool) -> Work[int]:
        """Of the members, or 0 if there are none."""
        weights = dict.fromkeys(range(len(self._kind.variables)), -1 if largest else 1)
        return abs(min((yield from totals(self._kind, self._conditions, weights, Goal.LEAST)).totals, default=0))

    def gf(self) -> Work[Polynomial]:
        from bddcalc.values.quantities.polynomial import Polynomial

        counts = yield from self._totals(dict.fromkeys(self._kind.variables, 1))
        return Polynomial([counts.get(total, 0) for total in range(max(counts, default=0) + 1)])

    def _of_linear(self, weight: Quantity) -> Work[Iterator[tuple[Number, int]]]:
        scale = weight.denominator()
        counts = yield from self._totals(weight.scaled(scale).weights)
        return ((plain_number(weight.offset + Fraction(total, scale)), ways) for total, ways in sorted(counts.items()))

    def weighted_sum(self, weights: Mapping[int, tuple[Number, Number]]) -> Work[Number]:
        """From the counts by how many elements a member has with each pair of weights, if few pairs differ."""
        sizes = Counter(weights[variable] for variable in polled(self._kind.variables))
        if len(sizes) > MOST_CHANCES:
            raise Unsuitable
        scales = dict(zip(sizes, accumulate((size + 1 for size in sizes.values()), mul, initial=1), strict=False))
        counts = yield from self._totals({each: scales[weights[each]] for each in self._kind.variables})
        total = Fraction(0)
        for digits, term in polled(counts.items(), 1):
            for (if_false, if_true), size in sizes.items():
                digits, ones = divmod(digits, size + 1)
                term *= if_true**ones * if_false ** (size - ones)  # type: ignore[assignment]
            total += term
        absent = (weights[each][0] for each in polled(self._scope) if each not in self._kind.position_of)
        return plain_number(total * prod(absent))

    def moments(self, weights: Mapping[int, int]) -> Work[tuple[Fraction, Fraction]]:
        counts = yield from self._totals(weights)
        count, sums, squares = (sum(total**power * ways for total, ways in counts.items()) for power in range(3))
        return Fraction(sums, count), Fraction(squares, count) - Fraction(sums, count) ** 2
