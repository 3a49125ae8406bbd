"""The filters that a search can use: elements that are required or forbidden, and bounds on sums of weights.

An element is known by its position among the variables of its kind of family.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import nlargest
from math import gcd
from typing import NamedTuple

from bddcalc.solvers.frontier.machine import HEAVIEST
from bddcalc.values.polling import polled

# A search adds edges that outweigh all the others, several for each vertex, and its sums must still fit a word.
HEAVIEST_SUM = HEAVIEST >> 12


class Bound(NamedTuple):
    """The weights of a member's elements add up to at least `low` and at most `high`. No weight is 0."""

    weights: Mapping[int, int]
    low: int | None
    high: int | None

    @property
    def span(self) -> int:
        return sum(map(abs, self.weights.values()))

    def admits(self, total: int) -> bool:
        return (self.low is None or self.low <= total) and (self.high is None or total <= self.high)

    def total(self, member: Iterable[int]) -> int:
        return sum(self.weights.get(position, 0) for position in member)

    def negated(self) -> Bound:
        """The same bound, on the opposite weights."""
        low, high = (None if end is None else -end for end in (self.high, self.low))
        return Bound({position: -weight for position, weight in self.weights.items()}, low, high)

    def canonical(self) -> Bound:
        """With no common factor, and more weight above 0 than below."""
        unit = gcd(*self.weights.values()) or 1
        weights = {position: weight // unit for position, weight in sorted(self.weights.items())}
        bound = Bound(weights, self.low and -(-self.low // unit), self.high and self.high // unit)
        return bound.negated() if (sum(weights.values()), *weights.values()) < (0, 0) else bound

    def coarse(self, wider: bool) -> Bound:
        """With weights that fit a search, and so that it admits every member that this does, or else no other."""
        if self.span <= HEAVIEST_SUM:
            return self
        unit = 2 * self.span // HEAVIEST_SUM
        weights = {position: rounded for position, weight in self.weights.items() if (rounded := weight // unit)}
        lost = len(self.weights)  # by rounding down, at most
        low = None if self.low is None else self.low // unit + (-lost if wider else 1)
        return Bound(weights, low, None if self.high is None else self.high // unit - (0 if wider else lost))


class Conditions(NamedTuple):
    required: frozenset[int] = frozenset()
    forbidden: frozenset[int] = frozenset()
    bounds: tuple[Bound, ...] = ()
    cases: tuple[Conditions, ...] | None = None  # if any are given, a member must meet one; no two overlap

    def each_case(self) -> list[Conditions]:
        return [self] if self.cases is None else list(map(self._replace(cases=None).within, self.cases))

    def within(self, case: Conditions) -> Conditions:
        return self.also(case.required, case.forbidden, *case.bounds)

    def also(self, required: Iterable[int] = (), forbidden: Iterable[int] = (), *bounds: Bound) -> Conditions:
        merged = list(self.bounds)
        for weights, low, high in map(Bound.canonical, bounds):
            for other in [each for each in merged if each.weights == weights]:
                merged.remove(other)
                low = max((end for end in (low, other.low) if end is not None), default=None)
                high = min((end for end in (high, other.high) if end is not None), default=None)
            merged.append(Bound(weights, low, high))
        return Conditions(self.required.union(required), self.forbidden.union(forbidden), tuple(merged), self.cases)

    def coarse(self, wider: bool) -> Conditions:
        return self._replace(bounds=tuple(bound.coarse(wider) for bound in self.bounds))

    @property
    def is_contradictory(self) -> bool:
        """At a glance."""
        is_shut = any(low is not None and high is not None and low > high for _, low, high in self.bounds)
        return is_shut or not self.required.isdisjoint(self.forbidden)

    @property
    def is_heavy(self) -> bool:
        return any(bound.span > HEAVIEST_SUM for bound in self.bounds)

    def settled(self, largest: int) -> Conditions | None:
        """With what the bounds force made plain, and without their idle ends; or None if no member can meet them.

        No member has more than `largest` elements. The bounds on the most elements come first. There must be no cases.
        """
        required, forbidden, bounds = set(self.required), set(self.forbidden), []
        for weights, low, high in self.bounds:
            fixed = sum(weights.get(position, 0) for position in required)
            free = {
                each: weight
                for each, weight in polled(weights.items())
                if each not in required and each not in forbidden
            }
            room = max(0, largest - len(required))
            least = fixed - sum(nlargest(room, (-weight for weight in free.values() if weight < 0)))
            most = fixed + sum(nlargest(room, (weight for weight in free.values() if weight > 0)))
            low, high = (None if low is None or low <= least else low), (None if high is None or high >= most else high)
            if (low is not None and low > (most if high is None else high)) or (high is not None and high < least):
                return None
            if low is None and high is None:
                continue
            bounds.append(Bound(weights, low, high))
            # An element is forced if the other choice, with the best of luck for all the rest, would miss the bound.
            gains, losses = (
                sum(each for each in free.values() if each > 0),
                sum(each for each in free.values() if each < 0),
            )
            for position, weight in free.items():
                if high is not None and fixed + losses + abs(weight) > high:
                    (forbidden if weight > 0 else required).add(position)
                if low is not None and fixed + gains - abs(weight) < low:
                    (required if weight > 0 else forbidden).add(position)
        if required & forbidden:
            return None
        bounds.sort(key=lambda bound: -len(bound.weights))
        return Conditions(frozenset(required), frozenset(forbidden), tuple(bounds))
