"""Immutable sets of variable numbers, held as intervals so that a scope of a million neighbours costs two words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.memory import allocate, release
from cython.cimports.libc.string import memcmp, memcpy

# Which of the four cases (in neither, in the right only, in the left only, in both) a combination keeps.
UNION = cython.declare(cython.int, 0b1110)
INTERSECTION = cython.declare(cython.int, 0b1000)
DIFFERENCE = cython.declare(cython.int, 0b0100)
PAST_ALL = cython.declare(u32, 0xFFFFFFFF)


class Scope:
    """Iterates in declaration order, whatever the order of the levels is."""

    if TYPE_CHECKING:
        bounds: Any
        nearby: Any
        bound_count: int
        length: int

    def __init__(self, variables: Iterable[int] = ()) -> None:
        members = sorted(set(variables))
        self._make_room(2 * len(members))
        self.length = len(members)
        variable: u32
        for variable in members:
            if self.bound_count == 0 or self.bounds[self.bound_count - 1] != variable:
                self.bounds[self.bound_count] = variable
                self.bound_count += 2
            self.bounds[self.bound_count - 1] = variable + 1

    def __dealloc__(self) -> None:
        if self.bounds != self.nearby:
            release(self.bounds)

    def _make_room(self, bound_count: size_t) -> cython.int:
        self.bounds = self.nearby
        if bound_count > 4:
            self.bounds = cast(pointer[u32], allocate(bound_count * sizeof(u32)))
        return 0

    def _combine(self, other: Scope, operator: cython.int) -> Scope:
        merged: Scope = Scope.__new__(Scope)
        merged._make_room(self.bound_count + other.bound_count)
        left: u32 = 0
        right: u32 = 0
        count: u32 = 0
        while left < self.bound_count or right < other.bound_count:
            left_bound: u32 = self.bounds[left] if left < self.bound_count else PAST_ALL
            right_bound: u32 = other.bounds[right] if right < other.bound_count else PAST_ALL
            bound: u32 = min(left_bound, right_bound)
            left += left_bound == bound
            right += right_bound == bound
            if (operator >> (2 * (left & 1) + (right & 1))) & 1 != count & 1:
                if count & 1:
                    merged.length += bound - merged.bounds[count - 1]
                merged.bounds[count] = bound
                count += 1
        merged.bound_count = count
        # Each result holds or is held by the left operand, so an equal length means an equal set.
        if merged.length == self.length:
            return self
        if merged.length == other.length and operator != DIFFERENCE:
            return other
        if count <= 4 and merged.bounds != merged.nearby:
            memcpy(merged.nearby, merged.bounds, count * sizeof(u32))
            release(merged.bounds)
            merged.bounds = merged.nearby
        return merged

    def union(self, other: Scope) -> Scope:
        return self if self is other else self._combine(other, UNION)

    def __or__(self, other: Scope) -> Scope:
        return self.union(other)

    def __and__(self, other: Scope) -> Scope:
        return self._combine(other, INTERSECTION)

    def __sub__(self, other: Scope) -> Scope:
        return self._combine(other, DIFFERENCE)

    def __le__(self, other: Scope) -> bool:
        return self._combine(other, DIFFERENCE).length == 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scope):
            return False
        that: Scope = other
        same_shape = self.bound_count == that.bound_count
        return same_shape and memcmp(self.bounds, that.bounds, self.bound_count * sizeof(u32)) == 0

    def __hash__(self) -> int:
        return hash(tuple(self.intervals()))

    def __len__(self) -> int:
        return self.length

    def __contains__(self, variable: u32) -> bool:
        low: u32 = 0
        high: u32 = self.bound_count
        while low < high:
            middle: u32 = (low + high) >> 1
            if self.bounds[middle] <= variable:
                low = middle + 1
            else:
                high = middle
        return low & 1 == 1

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.intervals())

    def __repr__(self) -> str:
        return f"Scope({list(self)})"

    def intervals(self) -> list[range]:
        return [range(self.bounds[index], self.bounds[index + 1]) for index in range(0, self.bound_count, 2)]


def union_of(scopes: Iterable[Scope]) -> Scope:
    """The union of many scopes, merged in pairs so that the time stays near linear."""
    layer = list(scopes) or [Scope()]
    while len(layer) > 1:
        merged = [layer[index - 1].union(layer[index]) for index in range(1, len(layer), 2)]
        layer = merged + layer[2 * len(merged) :]
    return layer[0]
