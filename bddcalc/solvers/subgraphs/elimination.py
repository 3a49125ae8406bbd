"""The determinant of a sparse Laplacian matrix modulo a prime below 2**31, by Gauss's elimination a row at a time."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any

from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.frontier.machine import numbers_of

Rows = Sequence[Sequence[int]]


class Laplacian:
    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, tails: Rows, exponents: Rows, left: Rows, right: Rows) -> None:
        """For each row: the arcs into it, and its columns on either side of the diagonal, with all that fills in.

        The root is the tail after the last row. The columns on the left must rise.
        """
        self.order, self.memory = len(tails), Block()
        starts = [array("q", accumulate(map(len, rows), initial=0)) for rows in (tails, left, right)]
        entries = [array("q", chain.from_iterable(rows)) for rows in (tails, exponents, left, right)]
        self.tables = starts, entries
        self.arc_starts, self.left_starts = numbers_of(starts[0]), numbers_of(starts[1])
        self.right_starts = numbers_of(starts[2])
        self.tails, self.exponents = numbers_of(entries[0]), numbers_of(entries[1])
        self.left, self.right = numbers_of(entries[2]), numbers_of(entries[3])

    def determinant(self, base: u64, prime: u64) -> int:
        """Each arc weighs the base to the power of its exponent. It is 0 if any pivot is."""
        size: size_t = self.order + 1 + self.right_starts[self.order]
        work: pointer[u64] = cast(pointer[u64], self.memory.zeroed(size * sizeof(u64)))  # a row, modulo the square
        done: pointer[u64] = work + self.order + 1  # the right of each earlier row, over minus its pivot
        square: u64 = prime * prime
        product: u64 = 1
        row: size_t
        place: i64
        entry: i64
        for row in range(self.order):
            for place in range(self.arc_starts[row], self.arc_starts[row + 1]):
                factor: u64 = _power(base, self.exponents[place], prime)
                work[row] += factor
                work[self.tails[place]] += prime - factor
            effort: i64 = 256
            for place in range(self.left_starts[row], self.left_starts[row + 1]):
                column: i64 = self.left[place]
                factor, work[column] = work[column] % prime, 0
                for entry in range(self.right_starts[column], self.right_starts[column + 1]):
                    total: u64 = work[self.right[entry]] + factor * done[entry]
                    work[self.right[entry]] = min(total, total - square)
                effort += self.right_starts[column + 1] - self.right_starts[column]
            pivot: u64 = work[row] % prime
            product, work[row] = product * pivot % prime, 0
            factor = prime - _power(pivot, prime - 2, prime)
            for entry in range(self.right_starts[row], self.right_starts[row + 1]):
                done[entry], work[self.right[entry]] = work[self.right[entry]] % prime * factor % prime, 0
            spend(effort // 4)
        return product


def _power(base: u64, exponent: u64, prime: u64) -> u64:
    power: u64 = 1
    while exponent:
        if exponent & 1:
            power = power * base % prime
        base, exponent = base * base % prime, exponent >> 1
    return power
