"""Terms as rows of bits, and the outputs that they are to cover.

    bit     0   1    2   3    4   5   …  |  first_bar  +1   +2  …
            a   ~a   b   ~b   c   ~c     |  bars output 0, output 1, …

A *cube* is a product of literals that serves every output that it does not bar. Each bit narrows it, so a cube holds
another if its bits are a subset, and `p & q` is the least cube that holds both. A *point* has a literal for every
variable, and serves one output. Python has cubes as integers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.two_level.cubes import Branch, Region, cube_at, flip, has
from cython.cimports.libc.string import memcpy, memmove

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.rules import MOST_NODES
from bddcalc.kernel.runtime import limits


class OutOfWork(Exception):
    """The steps that `Outputs.allow` granted are used up."""


class Cubes:
    def __init__(self, numbers: Sequence[int], width: size_t) -> None:
        self.width, self.count = width, len(numbers)
        self.memory = Block()
        self.words = cast(pointer[u64], self.memory.fresh(self.count * width * sizeof(u64)))
        index: size_t
        for index in range(self.count):
            data: bytes = numbers[index].to_bytes(width * sizeof(u64), "little")
            memcpy(cube_at(self, index), cast(cython.p_char, data), width * sizeof(u64))
            spend(64 + 8 * width)

    def number(self, index: size_t) -> int:
        return int.from_bytes(cast(cython.p_char, cube_at(self, index))[: self.width * sizeof(u64)], "little")

    def index(self) -> pointer[u64]:
        """For each group of 64 cubes and each bit, a word that tells which have it. Those past the end have all."""
        self.index_memory = Block()
        groups: size_t = (self.count + 63) // 64
        having: pointer[u64] = cast(pointer[u64], self.index_memory.zeroed(groups * 64 * self.width * sizeof(u64)))
        index: size_t
        word: size_t
        for index in range(64 * groups):
            for word in range(self.width):
                rest: u64 = cube_at(self, index)[word] if index < self.count else ~cast(u64, 0)
                spend(4 + 2 * popcount(rest))
                while rest:
                    flip(having + 64 * ((index >> 6) * self.width + word) + lowest_bit(rest), index & 63)
                    rest &= rest - 1
        return having


class Outputs:
    """For each output, its `ones` and its `zeros`, from the BDDs of its bounds. Variable k is on level 2k."""

    if TYPE_CHECKING:
        listed: list[Cubes]

    def __init__(self, lowers: Sequence[Packed], uppers: Sequence[Packed], variable_count: size_t) -> None:
        self.count, self.variable_count = len(lowers), variable_count
        self.input_words = variable_count // 32 + 1
        self.width, self.first_bar = self.input_words + (self.count + 63) // 64, 64 * self.input_words
        if (total := 2 + sum([diagram.node_count for diagram in [*lowers, *uppers]])) > MOST_NODES:
            raise TooLarge(f"these functions have more than {MOST_NODES:,} nodes, which is the limit for a cover")
        self.memory = Block()
        size: size_t = total * sizeof(Branch) + 2 * self.count * sizeof(Region) + (variable_count + 2) * sizeof(u32)
        self.nodes = cast(pointer[Branch], self.memory.zeroed(size))
        self.ones = cast(pointer[Region], self.nodes + cast(size_t, total))
        self.zeros, self.stack = self.ones + self.count, cast(pointer[u32], self.ones + 2 * self.count)
        self.listed = []
        self.visit = self.steps = 0
        shift: u32 = 0
        index: size_t
        run: u32
        node: u32
        for index in range(2 * self.count):
            packed: Packed = lowers[index] if index < self.count else uppers[index - self.count]
            if index >= self.count and packed.equals(lowers[index - self.count]):
                self.ones[index].root = self.ones[index - self.count].root
                continue
            for run in range(1, packed.run_count):
                for node in range(packed.runs[run].start, packed.runs[run + 1].start):
                    branch: pointer[Branch] = self.nodes + node + shift
                    branch.bit = packed.runs[run].level
                    branch.lo, branch.hi = packed.nodes[node].lo, packed.nodes[node].hi
                    branch.lo += shift * (branch.lo > 1)
                    branch.hi += shift * (branch.hi > 1)
                spend(packed.runs[run + 1].start - packed.runs[run].start)
            self.ones[index].root, self.ones[index].sink = packed.root + shift * (packed.root > 1), index < self.count
            shift += packed.node_count - 2
        self.allow(0)

    def use_cubes(self, output: size_t, value: cython.bint, numbers: Sequence[int]) -> None:
        """Ask these cubes, one or more, and not the BDD where the output must have this value."""
        cubes: Cubes = Cubes(numbers, self.input_words)
        self.listed.append(cubes)
        region: pointer[Region] = (self.ones if value else self.zeros) + output
        region.having, region.count, region.cubes = cubes.index(), cubes.count, cubes.words

    def allow(self, steps: int) -> None:
        self.last_step = limits.steps_spent() + steps

    def check(self) -> None:
        """Raise OutOfWork if the steps allowed are used up, whatever took them."""
        spend(self.steps)
        self.steps = 0
        if limits.steps_spent() > self.last_step:
            raise OutOfWork

    def settle(self) -> cython.int:
        if self.steps > 4096:
            self.check()
        return 0

    def meets(self, cube: pointer[u64], region: pointer[Region]) -> cython.bint:
        """Whether the cube's literals allow a point of it."""
        if region.cubes == cython.NULL:
            return self._reaches(cube, region.root, region.sink)
        group: size_t
        word: size_t
        for group in range((region.count + 63) // 64):
            meeting: u64 = ~cast(u64, 0)
            for word in range(self.input_words):
                having: pointer[u64] = region.having + 64 * (group * self.input_words + word)
                literals: u64 = cube[word]
                while literals and meeting:
                    meeting &= ~having[lowest_bit(literals) ^ 1]
                    literals &= literals - 1
                    self.steps += 2
            if meeting:
                return True
        return False

    def _reaches(self, cube: pointer[u64], root: u32, sink: u32) -> cython.bint:
        if root < 2:
            return root == sink
        self.visit += 1
        self.stack[0] = root
        depth: size_t = 1
        side: cython.int
        while depth:
            depth -= 1
            node: u32 = self.stack[depth]
            self.steps += 6
            for side in range(2):
                if has(cube, self.nodes[node].bit + side):
                    continue
                child: u32 = self.nodes[node].hi if side else self.nodes[node].lo
                if child == sink:
                    self.nodes[sink].parent = node
                    return True
                if child > 1 and self.nodes[child].visit != self.visit:
                    self.nodes[child].visit, self.nodes[child].parent = self.visit, node
                    self.stack[depth] = child
                    depth += 1
        return False

    def add_path(self, cube: pointer[u64], root: u32) -> cython.void:
        """Narrow the cube to the path to ⊤ that `meets` has just found in a BDD."""
        node: u32 = 1
        while node != root:
            parent: u32 = self.nodes[node].parent
            bit: u32 = self.nodes[parent].bit + (self.nodes[parent].lo == node)
            if not has(cube, bit):
                flip(cube, bit)
            node = parent

    def is_all_ones(self, implicant: pointer[u64], output: size_t) -> cython.bint:
        """Whether an implicant of the output holds none of its don't-cares."""
        root: u32 = self.ones[output].root
        return root == self.zeros[output].root or not self._reaches(implicant, root, 0)

    def admits(self, cube: pointer[u64]) -> cython.bint:
        """Whether the cube is an implicant of each output that it serves."""
        word: size_t
        for word in range(self.width - self.input_words):
            served: u64 = ~cube[self.input_words + word]
            while served and 64 * word + lowest_bit(served) < self.count:
                if self.meets(cube, self.zeros + 64 * word + lowest_bit(served)):
                    return False
                served &= served - 1
        return True

    def apart(self, points: Sequence[int]) -> tuple[int, list[int]]:
        """How many of the points, taken in turn, need a term each; and implicants that join the others to those."""
        cubes: Cubes = Cubes([*points, 0], self.width)
        joined: pointer[u64] = cube_at(cubes, cubes.count - 1)
        joins = []
        kept: size_t = 0
        index: size_t
        other: size_t
        word: size_t
        for index in range(cubes.count - 1):
            for other in range(kept):
                for word in range(self.width):
                    joined[word] = cube_at(cubes, index)[word] & cube_at(cubes, other)[word]
                self.settle()
                if self.admits(joined):
                    joins.append(cubes.number(cubes.count - 1))
                    break
            else:
                memmove(cube_at(cubes, kept), cube_at(cubes, index), self.width * sizeof(u64))
                kept += 1
        return kept, joins

    def cubes_in(self, terms: Packed) -> list[int]:
        """The terms of a ZDD in dictionary order. Past the variables' levels, a negative literal bars an output."""
        bits = [0] * terms.node_count
        run: u32
        node: u32
        for run in range(1, terms.run_count):
            level: size_t = terms.runs[run].level
            position = level if level < 2 * self.variable_count else self.first_bar + level // 2 - self.variable_count
            bit = 1 << cast(object, position)
            for node in range(terms.runs[run].start, terms.runs[run + 1].start):
                bits[node] = bit
        cubes, pending = [], [(terms.root, 0)]
        while pending:
            node, cube = pending.pop()
            longer = []
            while node > 1:
                longer.append((terms.nodes[node].hi, cube | bits[node]))
                node = terms.nodes[node].lo
            if node == 1:
                cubes.append(cube)
            longer.reverse()
            pending += longer
            spend(64 + 64 * len(longer))
        return cubes
