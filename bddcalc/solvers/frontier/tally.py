"""Count the runs of a machine by their total weight, a level of states at a time, and keep no diagram.

    move:    | its source's counts | the least total | ways | key of the state that it leads to … |
    counts:  | n | total - least | limbs … | total - least | limbs … | …        (n entries, in no order)

A level is cut into parts by the hash of a key, each small enough for the cache. The work on a part gathers its moves,
adds up the counts of each state, drops totals that cannot stay within the cap, and makes the moves of the next level.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_char, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    atomic_swap,
    highest_bit,
    i64,
    multiply_high,
    prefetch,
    scramble,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.limits import poll, report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, release
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks, thread_count
from cython.cimports.bddcalc.solvers.frontier.machine import (
    KEY,
    LEAST,
    SOURCE,
    WAYS,
    Desk,
    Machine,
    Pile,
    is_accepted,
    make_room,
    move_to,
)
from cython.cimports.bddcalc.solvers.frontier.tally import Arrival, Part
from cython.cimports.libc.string import memset

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory
from bddcalc.solvers.frontier.machine import HEAVIEST
from bddcalc.solvers.turns import NANOSECONDS_PER_STEP, Work

# Larger parts leave the cache, and with more of them each has too few moves for each other. Benchmark: paths.
MOVES_PER_PART = cython.declare(size_t, 2048)
MOST_PART_BITS = cython.declare(cython.int, 10)
STEPS_PER_MOVE = cython.declare(i64, 12)


def tallying(machine: Machine, cap: int | None, least_only: bool) -> Work[dict[int, int]]:
    """For each total up to the cap, or for the least one only, how many runs the machine accepts."""
    tally: Tally = Tally(machine, cap, least_only)
    price = STEPS_PER_MOVE
    while tally.waiting:
        moves = tally.waiting
        yield NANOSECONDS_PER_STEP * price * moves
        tally.advance()
        price = tally.effort // moves
    return tally.totals


class Tally:
    if TYPE_CHECKING:
        part_bits: int
        step: int
        waiting: int
        totals: dict[int, int]

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, machine: Machine, cap: int | None, least_only: bool = False) -> None:
        self.machine, self.least_only, self.totals = machine, least_only, {}
        self.cap = 2 * HEAVIEST if cap is None else max(-2 * HEAVIEST, min(cap, 2 * HEAVIEST))
        self.memory, self.desk_count = Block(), thread_count()
        size: size_t = (2 << MOST_PART_BITS) * sizeof(Part) + self.desk_count * sizeof(Desk)
        self.sources = cast(pointer[Part], self.memory.zeroed(size))
        self.parts = self.sources + (1 << MOST_PART_BITS)
        self.desks = cast(pointer[Desk], self.parts + (1 << MOST_PART_BITS))
        self._start()

    def __dealloc__(self) -> None:
        index: size_t
        if self.desks == cython.NULL:
            return
        parts: pointer[Part] = self.sources if self.sources < self.parts else self.parts
        for index in range(cast(size_t, 2) << MOST_PART_BITS):
            release(parts[index].counts.words)
            release(parts[index].moves.words)
            release(parts[index].starts.words)
        for index in range(self.desk_count):
            release(self.desks[index].moves.words)
            release(self.desks[index].arrivals.words)
            release(self.desks[index].slots.words)
            release(self.desks[index].places.words)

    def _start(self) -> cython.int:
        """One way to have the total 0, and a move from there to the first state."""
        desk: pointer[Desk] = self.desks
        self.source_count = self.old_words = self.old_limbs = self.limbs = self.waiting = 1
        desk.stride = KEY + 1
        if make_room(address(self.sources.counts), 3, desk) and make_room(address(desk.moves), desk.stride, desk):
            self.sources.counts.words[0], self.sources.counts.words[1], self.sources.counts.words[2] = 1, 0, 1
            move_to(desk, 0, 1)
            self._post(self.sources, desk)
        if desk.exhausted:
            raise OutOfMemory(memory.limit())
        return 0

    def advance(self) -> None:
        """Do one level. There is another as long as moves are `waiting`."""
        report(b"counting along the frontier", self.step, self.machine.steps)
        if self.step < self.machine.steps:
            self.machine.begin(self.step)
        self.next_bits = min(MOST_PART_BITS, highest_bit(self.waiting // MOVES_PER_PART | 1))
        while not self._run_level():
            self.limbs += 1
        self._collect()
        self.sources, self.parts = self.parts, self.sources
        self.source_count, self.part_bits = 1 << self.part_bits, self.next_bits
        self.old_words, self.old_limbs = self.desks.stride - KEY, self.limbs
        self.step += 1
        self.waiting = 0
        part: size_t
        for part in range(self.source_count):
            self.waiting += self.sources[part].moves.size // self.desks.stride
        spend(self.effort + 256)

    def _run_level(self) -> cython.bint:
        """Say whether the counts fitted their limbs."""
        index: size_t
        for index in range(self.desk_count):
            self.desks[index].stride, self.desks[index].overflowed = KEY + max(1, self.machine.key_words), False
        self.accepted_part, self.effort = -1, 0
        # A part counts as so many indices, so that the team polls about as often as it should.
        run_in_chunks(_work, cast(p_void, self), MOVES_PER_PART << self.part_bits, MOVES_PER_PART)
        poll()
        fitted: cython.bint = True
        for index in range(self.desk_count):
            if self.desks[index].exhausted:
                raise OutOfMemory(memory.limit())
            fitted &= not self.desks[index].overflowed
        return fitted

    def _collect(self) -> cython.int:
        if self.accepted_part < 0:
            return 0
        counts: pointer[u64] = self.parts[self.accepted_part].counts.words + self.accepted_at
        if self.least_only and self.accepted_least < self.cap:
            self.cap = self.accepted_least
            self.totals.clear()
        index: size_t
        for index in range(counts[0]):
            entry: pointer[u64] = counts + 1 + index * (1 + self.limbs)
            total = self.accepted_least + cast(i64, entry[0])
            ways = int.from_bytes(cast(p_char, entry + 1)[: self.limbs * sizeof(u64)], "little")
            self.totals[total] = self.totals.get(total, 0) + ways
            spend(32)
        return 0

    def _work(self, part: size_t, desk: pointer[Desk]) -> cython.void:
        counts: pointer[Pile] = address(self.parts[part].counts)
        counts.size = desk.moves.size = desk.places.size = 0
        count: size_t = self._match(part, desk) if make_room(address(desk.moves), desk.stride, desk) else 0
        arrivals: pointer[Arrival] = cast(pointer[Arrival], desk.arrivals.words)
        effort: i64 = STEPS_PER_MOVE * count
        first: size_t
        for first in range(1, count + 1):
            if arrivals[first].latest == 0:
                continue
            key: pointer[u64] = arrivals[first].move + KEY
            accepted: cython.bint = is_accepted(key)
            if not accepted and self.step >= self.machine.steps:
                continue
            least: i64 = arrivals[first].move[LEAST]
            arrival: u32 = arrivals[first].latest
            while arrival:
                least = min(least, cast(i64, arrivals[arrival].move[LEAST]))
                arrival = arrivals[arrival].earlier
            cap: i64 = self.cap if accepted else self.cap - self.machine.least_rest(key, self.cap - least)
            if least > cap:
                continue
            desk.source, desk.least = counts.size, least
            cap = least if self.least_only else cap
            effort += self.limbs * self._add_up(counts, arrivals, arrivals[first].latest, least, cap, desk)
            if accepted:
                self.accepted_part, self.accepted_at, self.accepted_least = part, desk.source, least
            else:
                self.machine.expand(key, desk)
        self._post(self.parts + part, desk)
        atomic_add(address(self.effort), effort)

    def _match(self, part: size_t, desk: pointer[Desk]) -> size_t:
        """List the moves into a part as its arrivals, from 1 on, and chain those with equal keys. Give their number."""
        words: size_t = self.old_words
        stride: size_t = KEY + words
        count: size_t = 0
        source: size_t
        for source in range(self.source_count):
            starts: pointer[u64] = self.sources[source].starts.words + part
            count += starts[1] - starts[0]
            prefetch(self.sources[source].moves.words + starts[0])
        count //= stride
        bits: cython.int = highest_bit(count | 1) + 2
        mask: size_t = (cast(size_t, 1) << bits) - 1
        if not make_room(address(desk.arrivals), 2 * count + 2, desk) or not make_room(address(desk.slots), mask, desk):
            return 0
        slots: pointer[u32] = cast(pointer[u32], memset(desk.slots.words, 0, (mask + 1) * sizeof(u32)))
        arrivals: pointer[Arrival] = cast(pointer[Arrival], desk.arrivals.words)
        arrival: u32 = 0
        for source in range(self.source_count):
            starts = self.sources[source].starts.words + part
            move: pointer[u64] = self.sources[source].moves.words + starts[0]
            while move < self.sources[source].moves.words + starts[1]:
                prefetch(cast(p_void, move[SOURCE]))
                arrival += 1
                slot: size_t = (_hash(move + KEY, words) << MOST_PART_BITS) >> (64 - bits)
                while slots[slot]:
                    other: pointer[u64] = arrivals[slots[slot]].move
                    word: size_t = KEY
                    while word < stride and other[word] == move[word]:
                        word += 1
                    if word == stride:
                        break
                    slot = (slot + 1) & mask
                slots[slot] = slots[slot] or arrival
                arrivals[arrival] = Arrival(move, 0, 0)
                arrivals[arrival].earlier = arrivals[slots[slot]].latest
                arrivals[slots[slot]].latest = arrival
                move += stride
        return count

    def _add_up(
        self, counts: pointer[Pile], arrivals: pointer[Arrival], latest: u32, least: i64, cap: i64, desk: pointer[Desk]
    ) -> size_t:
        """Append the counts of one state, and give the number of entries that went into them.

        `places` is a hash table of where each total's entry is. It needs no clearing between states, since the places
        of earlier states lie before this one's start.
        """
        entries: size_t = 0
        arrival: u32 = latest
        while arrival:
            entries += cast(pointer[u64], arrivals[arrival].move[SOURCE])[0]
            arrival = arrivals[arrival].earlier
        limbs: size_t = self.limbs
        old_limbs: size_t = self.old_limbs
        most: size_t = min(entries, cast(size_t, cap - least + 1))
        bits: cython.int = highest_bit(most) + 3
        mask: size_t = (cast(size_t, 1) << bits) - 1
        if not make_room(counts, 1 + most * (1 + limbs), desk):
            return 0
        if desk.places.size <= mask:
            if not make_room(address(desk.places), mask + 1, desk):
                return 0
            memset(desk.places.words, 0, (mask + 1) * sizeof(u64))
            desk.places.size = mask + 1
        places: pointer[u64] = desk.places.words
        words: pointer[u64] = counts.words
        start: size_t = counts.size
        end: size_t = start + 1
        found: size_t = 0
        limb: size_t
        arrival = latest
        while arrival:
            move: pointer[u64] = arrivals[arrival].move
            entry: pointer[u64] = cast(pointer[u64], move[SOURCE]) + 1
            stop: pointer[u64] = entry + cast(pointer[u64], move[SOURCE])[0] * (1 + old_limbs)
            while entry < stop:
                excess: u64 = move[LEAST] - least + entry[0]
                if excess <= cast(u64, cap - least):
                    slot: size_t = (excess * cast(u64, 0x9E3779B97F4A7C15)) >> (64 - bits)
                    while places[slot] > start and words[places[slot]] != excess:
                        slot = (slot + 1) & mask
                    if places[slot] <= start:
                        places[slot], words[end], words[end + 1] = end, excess, 0
                        for limb in range(1, limbs):
                            words[end + 1 + limb] = 0
                        end += 1 + limbs
                        found += 1
                    if _add_product(words + places[slot] + 1, limbs, entry + 1, old_limbs, move[WAYS]):
                        desk.overflowed = True
                entry += 1 + old_limbs
            arrival = arrivals[arrival].earlier
        words[start], counts.size = found, end
        return entries

    def _post(self, part: pointer[Part], desk: pointer[Desk]) -> cython.void:
        """Sort the moves on the desk by the part that they lead to, and point them at counts that now stay put."""
        stride: size_t = desk.stride
        count: size_t = desk.moves.size // stride
        targets: size_t = cast(size_t, 1) << self.next_bits
        part.moves.size = 0
        make_room(address(part.moves), desk.moves.size, desk)
        make_room(address(part.starts), targets + 2, desk)
        make_room(address(desk.slots), count, desk)
        if desk.exhausted:
            return
        starts: pointer[u64] = cast(pointer[u64], memset(part.starts.words, 0, (targets + 2) * sizeof(u64)))
        target_of: pointer[u32] = cast(pointer[u32], desk.slots.words)
        index: size_t
        word: size_t
        for index in range(count):
            target_of[index] = (
                _hash(desk.moves.words + index * stride + KEY, stride - KEY) >> 32 >> (32 - self.next_bits)
            )
            starts[target_of[index] + 2] += stride
        for index in range(targets):
            starts[index + 2] += starts[index + 1]
        for index in range(count):
            move: pointer[u64] = desk.moves.words + index * stride
            copy: pointer[u64] = part.moves.words + starts[target_of[index] + 1]
            starts[target_of[index] + 1] += stride
            copy[SOURCE] = cast(size_t, part.counts.words + move[SOURCE])
            for word in range(LEAST, stride):
                copy[word] = move[word]
        part.moves.size = desk.moves.size


def _add_product(total: pointer[u64], limbs: size_t, count: pointer[u64], old_limbs: size_t, ways: u64) -> cython.bint:
    """Say whether the total overflows."""
    carry: u64 = 0
    limb: size_t
    for limb in range(limbs):
        factor: u64 = count[limb] if limb < old_limbs else 0
        low: u64 = factor * ways + carry
        total[limb] += low
        carry = multiply_high(factor, ways) + (low < carry) + (total[limb] < low)
    return carry != 0


def _hash(key: pointer[u64], words: size_t) -> u64:
    mixed: u64 = scramble(key[0])
    word: size_t
    for word in range(1, words):
        mixed = scramble(mixed ^ (mixed >> 29) ^ key[word])
    return mixed


def _work(tally: p_void, start: size_t, stop: size_t) -> cython.void:
    desk: pointer[Desk] = cast(Tally, tally).desks
    while atomic_swap(address(desk.busy), 1):
        desk += 1
        if desk == cast(Tally, tally).desks + cast(Tally, tally).desk_count:
            desk = cast(Tally, tally).desks
    cast(Tally, tally)._work(start // MOVES_PER_PART, desk)
    atomic_swap(address(desk.busy), 0)
