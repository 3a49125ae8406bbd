"""What a cube covers that the others do not. From that come espresso's steps *reduce* and *irredundant*.

A *gap* is a cube of points that an output must have, and that none of some cubes covers. The search for one is that
of a SAT solver: each of those cubes is a clause, and the output's BDD is one constraint more.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython import NULL, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.two_level.cubes import Cubes, Outputs, Region, cube_at, flip, has, negations
from cython.cimports.libc.string import memcpy, memset


class Cover:
    """Implicants, for one of the steps below, which take them in turn. A cube that is dropped gets all its bits."""

    def __init__(self, outputs: Outputs, cubes: Sequence[int]) -> None:
        self.outputs, self.cubes = outputs, Cubes(cubes, outputs.width)
        self.memory, self.branches = Block(), Block()
        self.seen = cast(pointer[u64], self.memory.fresh((outputs.width + 2 * self.cubes.count) * sizeof(u64)))
        self.near = cast(pointer[pointer[u64]], self.seen + outputs.width)
        self.rivals = self.near + self.cubes.count

    def irredundant(self, trims_outputs: cython.bint = False) -> list[int]:
        """Without the cubes that the others make needless, and perhaps without their needless outputs too."""
        kept = []
        index: size_t
        output: size_t
        for index in range(self.cubes.count):
            cube: pointer[u64] = cube_at(self.cubes, index)
            self._gather(cube, index)
            needed: cython.bint = False
            for output in range(self.outputs.count):
                if (trims_outputs or not needed) and self._serves(cube, output):
                    if self._gap(cube, output) != NULL:
                        needed = True
                    elif trims_outputs:
                        flip(cube, self.outputs.first_bar + output)
            if needed:
                kept.append(self.cubes.number(index))
            else:
                memset(cube, 0xFF, self.cubes.width * sizeof(u64))
        return kept

    def reduced(self, each_alone: cython.bint) -> list[int]:
        """Each cube as small as the others allow. The result is a cover, unless each is reduced as if it were alone."""
        scratch: Cubes = Cubes([0, 0], self.cubes.width)
        kept = []
        index: size_t
        for index in range(self.cubes.count):
            if self._narrow(index, scratch.words, cube_at(scratch, 1)):
                kept.append(scratch.number(0))
            if not each_alone:
                memcpy(cube_at(self.cubes, index), scratch.words, self.cubes.width * sizeof(u64))
        return kept

    def missed(self, wanted: Sequence[int] | None = None) -> list[tuple[int, int]]:
        """Cubes of `wanted`, each with a point that the cover misses, for each output that has one.

        By default, the cover's own cubes, with points that the others miss.
        """
        cubes: Cubes = self.cubes if wanted is None else Cubes(wanted, self.cubes.width)
        point: Cubes = Cubes([0], self.cubes.width)
        bars = ((1 << cast(object, self.outputs.count)) - 1) << self.outputs.first_bar
        found = []
        index: size_t
        output: size_t
        bit: size_t
        for index in range(cubes.count):
            self._gather(cube_at(cubes, index), index if wanted is None else self.cubes.count)
            for output in range(self.outputs.count):
                if not self._serves(cube_at(cubes, index), output):
                    continue
                gap: pointer[u64] = self._gap(cube_at(cubes, index), output)
                if gap != NULL:
                    memcpy(point.words, gap, self.outputs.input_words * sizeof(u64))
                    for bit in range(0, 2 * self.outputs.variable_count, 2):
                        if not has(gap, bit) and not has(gap, bit + 1):
                            flip(point.words, bit + 1)
                    served = 1 << cast(object, self.outputs.first_bar + output)
                    found.append((cubes.number(index), point.number(0) | (bars ^ served)))
        return found

    def _narrow(self, index: size_t, result: pointer[u64], probe: pointer[u64]) -> cython.bint:
        """Find the least cube that holds all the gaps that this one fills. False if there are none."""
        cube: pointer[u64] = cube_at(self.cubes, index)
        words: size_t = self.outputs.input_words
        needed: cython.bint = False
        output: size_t
        word: size_t
        other: size_t
        self._gather(cube, index)
        memset(result, 0xFF, self.cubes.width * sizeof(u64))
        for output in range(self.outputs.count):
            gap: pointer[u64] = self._gap(cube, output) if self._serves(cube, output) else NULL
            if gap == NULL:
                continue
            needed = True
            flip(result, self.outputs.first_bar + output)
            for word in range(words):
                result[word] &= gap[word]
            for word in range(words):
                doubtful: u64 = result[word] & ~cube[word]
                while doubtful:
                    memcpy(probe, cube, words * sizeof(u64))
                    flip(probe, (64 * word + lowest_bit(doubtful)) ^ 1)
                    gap = self._gap(probe, output)
                    for other in range(words if gap != NULL else 0):
                        result[other] &= gap[other]
                    doubtful &= (doubtful - 1) & result[word]
        for output in range(self.outputs.count, 64 * (self.cubes.width - words) if needed else 0):
            flip(result, self.outputs.first_bar + output)
        return needed

    def _gather(self, cube: pointer[u64], skipped: size_t) -> cython.int:
        """Note the cubes whose literals do not contradict this one's."""
        words: size_t = self.outputs.input_words
        first: u64 = negations(cube[0])
        index: size_t
        word: size_t
        self.near_count = 0
        for index in range(self.cubes.count):
            other: pointer[u64] = cube_at(self.cubes, index)
            clash: u64 = other[0] & first
            for word in range(1, words):
                clash |= other[word] & negations(cube[word])
            self.near[self.near_count] = other
            self.near_count += clash == 0 and index != skipped
        self.outputs.steps += self.cubes.count * words + self.outputs.count
        return self.outputs.settle()

    def _serves(self, cube: pointer[u64], output: size_t) -> cython.bint:
        """Whether the cube serves this output. If so, the cubes near it that do too become its rivals."""
        bar: size_t = self.outputs.first_bar + output
        if has(cube, bar):
            return False
        index: size_t
        self.rival_count = 0
        for index in range(self.near_count):
            self.rivals[self.rival_count] = self.near[index]
            self.rival_count += not has(self.near[index], bar)
        self.outputs.steps += 2 * self.near_count
        return True

    def _open_branches(self, cube: pointer[u64], ones: pointer[Region]) -> cython.Py_ssize_t:
        """Start from the cube, or from where it meets each row of a sparse table. Give the number of branches.

        A branch is a cube, followed by how many of the first rivals may still meet it.
        """
        words: size_t = self.outputs.input_words
        rows: size_t = 1 if ones.cubes == NULL else ones.count
        branch: pointer[u64] = cast(pointer[u64], self.branches.reserve(rows * (words + 1) * sizeof(u64)))
        count: size_t = 0
        row: size_t
        word: size_t
        for row in range(rows):
            clash: u64 = 0
            for word in range(words):
                branch[word] = cube[word] | (0 if ones.cubes == NULL else ones.cubes[row * words + word])
                clash |= branch[word] & negations(branch[word])
            if not clash:
                branch[words] = self.rival_count
                branch += words + 1
                count += 1
        self.outputs.steps += 2 * rows * words
        return count

    def _gap(self, cube: pointer[u64], output: size_t) -> pointer[u64]:
        """The literals of a gap inside the cube that the rivals leave, or NULL. They last until the next call."""
        outputs: Outputs = self.outputs
        words: size_t = outputs.input_words
        ones: pointer[Region] = outputs.ones + output
        depth: size_t = self._open_branches(cube, ones)
        word: size_t
        outputs.settle()
        while depth:
            outputs.settle()
            branch: pointer[u64] = cast(pointer[u64], self.branches.reserve((depth + 1) * (words + 1) * sizeof(u64)))
            branch += (depth - 1) * (words + 1)
            shortest: pointer[u64] = self._propagate(branch, branch + words)
            if shortest == NULL and branch[words]:
                depth -= 1
                continue
            all_wanted: cython.bint = ones.cubes != NULL or outputs.is_all_ones(branch, output)
            if not all_wanted and not outputs.meets(branch, ones):
                depth -= 1
                continue
            if shortest == NULL:
                if not all_wanted:
                    outputs.add_path(branch, ones.root)
                return branch
            # A literal that no rival negates is best made false, unless that could leave the points wanted.
            any_pure: u64 = 0
            for word in range(words if all_wanted else 0):
                pure: u64 = self.seen[word] & ~negations(self.seen[word])
                branch[word] |= negations(pure)
                any_pure |= pure
            if not any_pure:
                word = 0
                while not shortest[word] & ~branch[word]:
                    word += 1
                bit: size_t = 64 * word + lowest_bit(shortest[word] & ~branch[word])
                memcpy(branch + words + 1, branch, (words + 1) * sizeof(u64))
                flip(branch, bit)
                flip(branch + words + 1, bit ^ 1)
                depth += 1
        return NULL

    def _propagate(self, cube: pointer[u64], count: pointer[u64]) -> pointer[u64]:
        """Leave the rivals that lack one literal, and set aside those left behind. `seen` gets what the rest lack.

        Gives the rival that lacks the fewest; or NULL, if none is left or one holds the whole cube.
        """
        words: size_t = self.outputs.input_words
        shortest: pointer[u64] = NULL
        changed: cython.bint = True
        word: size_t
        while changed:
            changed, shortest = False, NULL
            fewest: size_t = 64 * words + 1
            index: size_t = 0
            memset(self.seen, 0, words * sizeof(u64))
            self.outputs.steps += 16 + 6 * count[0] * words
            while index < count[0]:
                rival: pointer[u64] = self.rivals[index]
                clash: u64 = 0
                for word in range(words):
                    clash |= rival[word] & negations(cube[word])
                if clash:
                    count[0] -= 1
                    self.rivals[index], self.rivals[count[0]] = self.rivals[count[0]], rival
                    continue
                lacking: size_t = 0
                for word in range(words):
                    lacking += popcount(rival[word] & ~cube[word])
                    self.seen[word] |= rival[word] & ~cube[word]
                if lacking == 0:
                    return NULL
                if lacking == 1:
                    changed = True
                    for word in range(words):
                        cube[word] |= negations(rival[word] & ~cube[word])
                elif lacking < fewest:
                    shortest, fewest = rival, lacking
                index += 1
        return shortest
