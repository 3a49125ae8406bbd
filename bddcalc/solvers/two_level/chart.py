"""The prime implicant chart, a row at a time: which of a list of terms cover a point."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.two_level.cubes import Cubes, Outputs, cube_at, flip, has
from cython.cimports.libc.string import memset


class Chart:
    def __init__(self, outputs: Outputs, terms: list[int]) -> None:
        self.outputs, self.terms = outputs, terms
        self.cubes = Cubes(terms, outputs.width)
        self.having = self.cubes.index()
        self.groups, self.bits = (self.cubes.count + 63) // 64, 64 * outputs.width
        self.memory = Block()
        size: size_t = 2 * self.groups * sizeof(u64) + (outputs.variable_count + 1) * sizeof(u32)
        self.covering = cast(pointer[u64], self.memory.zeroed(size))
        self.shunned = self.covering + self.groups
        self.absent = cast(pointer[u32], self.shunned + self.groups)

    def rows(self, points: Sequence[int], shunned: Iterable[int] | None = None) -> dict[int, Any]:
        """For each point, an `array("I")` of the terms that cover it.

        Given `shunned`, each point first moves to where fewer terms cover it, and none of those. Short rows say more.
        """
        cubes: Cubes = Cubes(points, self.outputs.width)
        memset(self.shunned, 0, self.groups * sizeof(u64))
        for term in shunned or ():
            flip(self.shunned, term)
        rows = {}
        index: size_t
        for index in range(cubes.count):
            output: size_t = self._read(cube_at(cubes, index))
            if shunned is not None:
                self._descend(cube_at(cubes, index), output)
            rows[cubes.number(index)] = self._row()
            self.outputs.settle()
        return rows

    def _read(self, point: pointer[u64]) -> size_t:
        """List in `absent` the bits that a term must not have, and give the point's output."""
        output: size_t = 0
        while has(point, self.outputs.first_bar + output):
            output += 1
        self.absent[0] = self.outputs.first_bar + output
        variable: size_t
        for variable in range(self.outputs.variable_count):
            self.absent[variable + 1] = 2 * variable + has(point, 2 * variable)
        return output

    def _count(self, most: size_t) -> size_t:
        """The number of terms that cover the point. Unless `most` is 0, it stands for that many, or a shunned one."""
        count: size_t = 0
        group: size_t
        for group in range(self.groups):
            having: pointer[u64] = self.having + group * self.bits
            covering: u64 = ~cast(u64, 0)
            index: size_t = 0
            while covering and index <= self.outputs.variable_count:
                covering &= ~having[self.absent[index]]
                index += 1
            self.outputs.steps += 4 + index
            self.covering[group] = covering
            if covering:
                count += popcount(covering)
                if most and (count >= most or covering & self.shunned[group]):
                    return most
        return count

    def _descend(self, point: pointer[u64], output: size_t) -> cython.int:
        count: size_t = self._count(0)
        variable: size_t = 0
        untried: size_t = self.outputs.variable_count
        while untried and count > 1:
            _negate(point, variable)
            self.absent[variable + 1] ^= 1
            other: size_t = self._count(count) if self.outputs.meets(point, self.outputs.ones + output) else count
            if other < count:
                count, untried = other, self.outputs.variable_count
            else:
                _negate(point, variable)
                self.absent[variable + 1] ^= 1
            untried -= 1
            variable = (variable + 1) % self.outputs.variable_count
            self.outputs.settle()
        return 0

    def _row(self) -> Any:
        count: size_t = self._count(0)
        row = array("I", [0]) * count
        items: pointer[u32] = words_of(row)
        group: size_t
        for group in range(self.groups):
            rest: u64 = self.covering[group]
            while rest:
                items[0] = 64 * group + lowest_bit(rest)
                items += 1
                rest &= rest - 1
        self.outputs.steps += 512 + 8 * count
        return row


@cython.cfunc
@cython.exceptval(check=False)
def _negate(point: pointer[u64], variable: size_t) -> cython.void:
    flip(point, 2 * variable)
    flip(point, 2 * variable + 1)
