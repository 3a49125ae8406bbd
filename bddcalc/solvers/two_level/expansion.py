"""Espresso's step *expand*: implicants grow into primes that swallow their neighbours."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, multiply_high, popcount, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.two_level.cubes import Cubes, Outputs, cube_at, flip
from cython.cimports.libc.string import memcpy, memset


class Expander:
    """Ties are broken by a fixed sequence of random numbers, so each call finds other primes."""

    def __init__(self, outputs: Outputs) -> None:
        self.outputs, self.draws = outputs, 0
        self.memory, self.target_memory = Block(), Block()
        self.stuck = cast(pointer[u64], self.memory.zeroed(outputs.width * (2 * sizeof(u64) + 64 * sizeof(u32))))
        self.trial = self.stuck + outputs.width
        self.bits = cast(pointer[u32], self.trial + outputs.width)

    def expanded(self, implicants: Sequence[int], alone: size_t = 0) -> list[int]:
        """Primes that hold all the implicants; or a prime for each of the first `alone`, grown towards them all."""
        width: size_t = self.outputs.width
        cubes: Cubes = Cubes(implicants, width)
        grown: Cubes = Cubes([0], width)
        swallowed: bytearray = bytearray(cubes.count)
        primes = []
        index: size_t
        other: size_t
        for index in range(min(alone, cubes.count) if alone else cubes.count):
            if swallowed[index]:
                continue
            memcpy(grown.words, cube_at(cubes, index), width * sizeof(u64))
            self._reach_out(grown.words, cubes)
            self._make_prime(grown.words, width)
            primes.append(grown.number(0))
            for other in range(0 if alone else cubes.count):
                cube: pointer[u64] = cube_at(cubes, other)
                word: size_t = 0
                while word < width and not grown.words[word] & ~cube[word]:
                    word += 1
                if word == width:
                    swallowed[other] = True
                    memset(cube, 0, width * sizeof(u64))  # so large that nothing reaches for it again
        return primes

    def with_fewer_literals(self, implicants: Sequence[int]) -> list[int]:
        """Each with the literals alone that its outputs need."""
        cubes: Cubes = Cubes(implicants, self.outputs.width)
        index: size_t
        for index in range(cubes.count):
            memset(self.stuck, 0, cubes.width * sizeof(u64))
            self._make_prime(cube_at(cubes, index), self.outputs.input_words)
        return [cubes.number(index) for index in range(cubes.count)]

    def _below(self, bound: size_t) -> size_t:
        self.draws += 1
        return multiply_high(scramble(self.draws), bound)

    def _loose_bits(self, cube: pointer[u64], words: size_t) -> size_t:
        """List in `bits` those of the first words that are not known to be stuck, and give their number."""
        count: size_t = 0
        word: size_t
        for word in range(words):
            loose: u64 = cube[word] & ~self.stuck[word]
            while loose:
                self.bits[count] = 64 * word + lowest_bit(loose)
                count += 1
                loose &= loose - 1
        return count

    def _can_lose(self, cube: pointer[u64], bit: size_t) -> cython.bint:
        outputs: Outputs = self.outputs
        if bit >= outputs.first_bar:
            return not outputs.meets(cube, outputs.zeros + (bit - outputs.first_bar))
        flip(cube, bit)
        flip(cube, bit ^ 1)
        admitted: cython.bint = outputs.admits(cube)
        flip(cube, bit)
        flip(cube, bit ^ 1)
        return admitted

    def _find_stuck(self, cube: pointer[u64]) -> cython.int:
        index: size_t
        for index in range(self._loose_bits(cube, self.outputs.width)):
            if not self._can_lose(cube, self.bits[index]):
                flip(self.stuck, self.bits[index])
            self.outputs.settle()
        return 0

    def _reach_out(self, cube: pointer[u64], cubes: Cubes) -> cython.int:
        """Grow over as many of the cubes as will go, those first that cost the fewest bits."""
        width: size_t = cubes.width
        targets: pointer[size_t] = cast(pointer[size_t], self.target_memory.fresh(cubes.count * sizeof(size_t)))
        count: size_t = 0
        index: size_t
        word: size_t
        memset(self.stuck, 0, width * sizeof(u64))
        self._find_stuck(cube)
        for index in range(cubes.count):
            blocked: u64 = 0
            for word in range(width):
                blocked |= self.stuck[word] & ~cube_at(cubes, index)[word]
            if not blocked:
                place: size_t = self._below(count + 1)
                targets[count] = targets[place]
                targets[place] = index
                count += 1
        self.outputs.steps += 2 * cubes.count * width
        reach: size_t = 1
        while count:
            self.outputs.steps += 8 * count * width
            left: size_t = 0
            nearest: size_t = 64 * width
            for index in range(count):
                target: pointer[u64] = cube_at(cubes, targets[index])
                distance: size_t = 0
                blocked = 0
                for word in range(width):
                    distance += popcount(cube[word] & ~target[word])
                    blocked |= self.stuck[word] & ~target[word]
                    self.trial[word] = cube[word] & target[word]
                if blocked or distance == 0:
                    continue
                if distance > reach:
                    targets[left] = targets[index]
                    left += 1
                    nearest = min(nearest, distance)
                elif self.outputs.admits(self.trial):
                    memcpy(cube, self.trial, width * sizeof(u64))
                    self._find_stuck(cube)
                    reach = nearest = 1
                self.outputs.settle()
            count, reach = left, nearest
        return 0

    def _make_prime(self, cube: pointer[u64], words: size_t) -> cython.int:
        count: size_t = self._loose_bits(cube, words)
        while count:
            place: size_t = self._below(count)
            if self._can_lose(cube, self.bits[place]):
                flip(cube, self.bits[place])
            count -= 1
            self.bits[place] = self.bits[count]
            self.outputs.settle()
        return 0
