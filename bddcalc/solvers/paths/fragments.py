"""Cycles by a frontier search that takes a vertex a step, and does not tell twins apart.

The vertices so far hold some fragments of the cycle, and each end of a fragment is to get an edge to a later vertex.
All that matters about an end is its *class*: the edges that it has to later vertices. So a state is a sorted list of
pairs of classes, a byte each, and half a clique is as narrow as half a path.

A fragment with both ends in one class counts twice unless it is a single vertex, since either end may be taken first.
So does, in the end, every cycle of a graph without directions.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.frontier.machine import Desk, Machine, accept, move_to, numbers_of
from cython.cimports.bddcalc.solvers.frontier.pairing import MOST_ENDS, least_to_join
from cython.cimports.bddcalc.solvers.paths.fragments import LONE, Class, Fragments, Offer, Stage, u16

from bddcalc.kernel.errors import TooLarge
from bddcalc.solvers.frontier import machine
from bddcalc.solvers.paths.classes import ClassPlan

NEVER = cython.declare(i64, machine.NEVER)
MOST_DISTANCES = cython.declare(size_t, 1 << 25)
NONE = cython.declare(size_t, MOST_ENDS - 1)  # a fragment that is never there


class FragmentMachine(Machine):
    if TYPE_CHECKING:
        key_words: int
        crowded: bool

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, plan: ClassPlan, directed: bool, bounded: bool) -> None:
        self.plan, self.directed, self.measuring = plan, directed, bounded or directed
        self.steps = len(plan.stages) * sizeof(u32) // sizeof(Stage) - 1
        self.links = numbers_of(plan.links)
        if self.measuring:
            self._measure()

    def _measure(self) -> cython.int:
        """For each step, the distances between its classes through the vertices to come. No edge counts below 0."""
        stages: pointer[Stage] = cast(pointer[Stage], words_of(self.plan.stages))
        step: size_t
        self.memory, self.table_starts = Block(), [0]
        for step in range(self.steps + 1):
            self.table_starts.append(self.table_starts[step] + stages[step].class_count * stages[step].class_count)
        size: size_t = self.table_starts[self.steps + 1]
        if size > MOST_DISTANCES:
            raise TooLarge("the frontier is too wide for its distances")
        later: pointer[i64] = cast(pointer[i64], self.memory.fresh(size * sizeof(i64))) + size - 1
        later[0] = NEVER
        to_vertex = cython.declare(i64[256])
        one: size_t
        other: size_t
        link: size_t
        for step in range(self.steps, 0, -1):
            stage: pointer[Stage] = stages + step - 1
            classes: pointer[Class] = cast(pointer[Class], words_of(self.plan.classes)) + stage.first_class
            width: size_t = stage.class_count
            table: pointer[i64] = later - width * width
            for one in range(width):
                row: pointer[i64] = later + classes[one].next * stage[1].class_count
                to_vertex[one] = row[stage.own[1 - classes[one].outward]]
                for link in range(classes[one].first_link, classes[one].last_link):
                    to_vertex[one] = min(to_vertex[one], max(0, self.links[link]))
                for other in range(one + 1):
                    distance: i64 = row[classes[other].next]
                    if not self.directed or classes[one].outward != classes[other].outward:
                        distance = min(distance, to_vertex[one] + to_vertex[other])
                    table[one * width + other] = table[other * width + one] = distance
            later = table
            spend(width * width)
        return 0

    def begin(self, step: size_t) -> cython.int:
        self.stage = cast(pointer[Stage], words_of(self.plan.stages)) + step
        self.classes = cast(pointer[Class], words_of(self.plan.classes)) + self.stage.first_class
        if self.measuring:
            self.distances = cast(pointer[i64], self.memory.data) + cast(size_t, self.table_starts[step])
        self.old_words = self.key_words if step else 1
        self.key_words = self.old_words + (self.crowded and step > 0)
        self.crowded = False
        if 8 * self.key_words > MOST_ENDS:
            raise TooLarge("a path has too many pieces at once")
        return 0

    def _read(self, key: pointer[u64], ends: pointer[u32]) -> size_t:
        fragments: pointer[u16] = cast(pointer[u16], key)
        count: size_t = 0
        while count < 4 * self.old_words and fragments[count] > LONE:
            ends[2 * count], ends[2 * count + 1] = fragments[count] >> 8, fragments[count] & 255
            count += 1
        return count

    def least_rest(self, key: pointer[u64], room: i64) -> i64:
        ends = cython.declare(u32[104])
        taken = cython.declare(u8[256])
        count: size_t = 2 * self._read(key, ends)
        end: size_t
        for end in range(count):
            taken[ends[end]] = 0
        for end in range(count):
            taken[ends[end]] += 1
            if taken[ends[end]] > self.classes[ends[end]].room:
                return NEVER
        return least_to_join(ends, count, self.distances, self.stage.class_count, room) if self.measuring else 0

    def expand(self, key: pointer[u64], desk: pointer[Desk]) -> cython.void:
        ends = cython.declare(u32[104])
        offers = cython.declare(Offer[104])
        state = cython.declare(Fragments)
        fragments: pointer[u16] = cast(pointer[u16], key)
        state.count, state.all_stranded, state.all_folded = self._read(key, ends), 0, 0
        state.stranded[NONE] = state.folded[NONE] = 0
        offered: size_t = 0
        index: size_t
        side: size_t
        for index in range(state.count):
            first: u32 = self.classes[ends[2 * index]].next
            second: u32 = self.classes[ends[2 * index + 1]].next
            alike: cython.bint = ends[2 * index] == ends[2 * index + 1]
            state.renamed[index] = (max(first, second) << 8) | min(first, second)
            state.stranded[index] = cast(u16, first == 0) + cast(u16, second == 0)
            state.folded[index] = first == second and not alike
            state.all_stranded += state.stranded[index]
            state.all_folded += state.folded[index]
            if index and fragments[index] == fragments[index - 1]:
                continue
            for side in range(2 - alike):
                end: u32 = ends[2 * index + side]
                if self.classes[end].first_link < self.classes[end].last_link:
                    copies: u32 = 1
                    while index + copies < state.count and fragments[index + copies] == fragments[index]:
                        copies += 1
                    offers[offered] = Offer(index, copies, end, ends[2 * index + 1 - side])
                    offered += 1
        lone: cython.bint = fragments[1] == LONE
        own: pointer[u32] = self.stage.own
        if state.all_stranded == 0 and not self.stage.mandatory:
            written: pointer[u16] = self._write(address(state), NONE, NONE, 0, 0, 0, 1, desk)
            written[1] |= lone
        if state.all_stranded == 0 and own[0] and own[1]:
            written = self._write(address(state), NONE, NONE, own[0], own[1], 0, 1, desk)
            written[1] |= state.count == 0
        if state.count == 1 and self.stage.may_close and not lone:
            self._close(ends, desk)
        for index in range(offered):
            offer: pointer[Offer] = offers + index
            first, second = own[self.classes[offer.end].outward], self.classes[offer.other_end].next
            if first and second and state.all_stranded == state.stranded[offer.fragment]:
                ways: u64 = offer.copies << (first == second)
                for side in range(self.classes[offer.end].first_link, self.classes[offer.end].last_link):
                    self._write(address(state), offer.fragment, NONE, first, second, self.links[side], ways, desk)
            for side in range(index, offered):
                self._join(address(state), offer, offers + side, desk)

    def _close(self, ends: pointer[u32], desk: pointer[Desk]) -> cython.void:
        one: size_t
        other: size_t
        for one in range(self.classes[ends[0]].first_link, self.classes[ends[0]].last_link):
            for other in range(self.classes[ends[1]].first_link, self.classes[ends[1]].last_link):
                accept(desk, self.links[one] + self.links[other], 1 if self.directed or ends[0] == ends[1] else 2)

    def _join(
        self, state: pointer[Fragments], one: pointer[Offer], other: pointer[Offer], desk: pointer[Desk]
    ) -> cython.void:
        """Let the vertex join two fragments."""
        alike: cython.bint = one.fragment == other.fragment
        ways: u64 = (one.copies * (other.copies - alike)) >> (one == other)
        first: u32 = self.classes[one.other_end].next
        second: u32 = self.classes[other.other_end].next
        if ways == 0 or first == 0 or second == 0:
            return
        if self.directed and self.classes[one.end].outward == self.classes[other.end].outward:
            return
        if state.all_stranded != state.stranded[one.fragment] + state.stranded[other.fragment]:
            return
        ways <<= first == second
        link: size_t
        other_link: size_t
        for link in range(self.classes[one.end].first_link, self.classes[one.end].last_link):
            for other_link in range(self.classes[other.end].first_link, self.classes[other.end].last_link):
                weight: i64 = self.links[link] + self.links[other_link]
                self._write(state, one.fragment, other.fragment + alike, first, second, weight, ways, desk)

    def _write(
        self,
        state: pointer[Fragments],
        used: size_t,
        also_used: size_t,
        first: u32,
        second: u32,
        weight: i64,
        ways: u64,
        desk: pointer[Desk],
    ) -> pointer[u16]:
        """Move to the state without the used fragments, and with a new one between two classes unless those are 0."""
        ways <<= state.all_folded - state.folded[used] - state.folded[also_used]
        fragments: pointer[u16] = cast(pointer[u16], move_to(desk, weight, ways))
        fragments[0] = (max(first, second) << 8) | min(first, second)
        count: size_t = first != 0
        index: size_t
        for index in range(state.count):
            if index != used and index != also_used:
                place: size_t = count
                while place and fragments[place - 1] < state.renamed[index]:
                    fragments[place] = fragments[place - 1]
                    place -= 1
                fragments[place] = state.renamed[index]
                count += 1
        if count == 4 * self.key_words and not self.crowded:
            self.crowded = True
        return fragments
