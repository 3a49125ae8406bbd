"""Specs that are made of other specs, so that every family can be filtered while it is built, or only counted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import Node, Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, Forecast, Spec
from cython.cimports.bddcalc.solvers.frontier.filters import Window
from cython.cimports.bddcalc.solvers.frontier.machine import Desk, Machine, accept, move_to

from bddcalc.solvers.frontier import machine

LEAVE, TAKE = 1, 2  # the bits of a step's choices
NEVER = cython.declare(i64, machine.NEVER)
SETTLED = cython.declare(i64, machine.NEVER)  # in place of a sum that will lie in its window, whatever comes


class Filtered(Spec):
    """The members that make only the allowed choices, and whose sums lie in some windows. Each sum takes a word."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, spec: Spec, choices: bytes, windows: Sequence[tuple[Sequence[int], int, int]] = ()) -> None:
        """A window is a weight for each step, and the least and the greatest sum. There must be a step."""
        self.spec, self.choices, self.last_required = spec, choices, choices.rfind(TAKE)
        self.weights = [each[0] for each in windows]
        self.forecasts = list(map(cast(object, spec).forecast, self.weights))
        self.window_count, self.memory = len(windows), Block()
        self.windows = cast(pointer[Window], self.memory.zeroed(len(windows) * sizeof(Window)))
        for index, (_, low, high) in enumerate(windows):
            self.windows[index] = Window(cast(p_void, self.forecasts[index]), 0, low, high)
        self.cells, self.at_end = spec.cells, REJECT
        self.cells.words += len(windows)

    def begin(self, step: size_t) -> cython.int:
        self.choice, self.last = self.choices[step], step + 1 == len(self.choices)
        self.may_accept = cast(cython.Py_ssize_t, step) >= self.last_required
        index: size_t
        for index in range(self.window_count):
            self.windows[index].weight = self.weights[index][step]
            cast(Forecast, self.windows[index].forecast).begin(step + 1)
        return self.spec.begin(step)

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        outcome: cython.int = self.spec.advance(state, take) if (self.choice >> take) & 1 else REJECT
        if outcome == GO_ON and self.last:
            outcome = self.spec.at_end
        if outcome == REJECT or (outcome == ACCEPT and not self.may_accept):
            return REJECT
        sums: pointer[i64] = cast(pointer[i64], state + self.spec.cells.words)
        index: size_t
        for index in range(self.window_count):
            window: pointer[Window] = self.windows + index
            if sums[index] == SETTLED:
                continue
            sums[index] += window.weight if take else 0
            least: i64 = sums[index] + (cast(Forecast, window.forecast).least(state) if outcome == GO_ON else 0)
            most: i64 = sums[index] + (cast(Forecast, window.forecast).most(state) if outcome == GO_ON else 0)
            if least > window.high or most < window.low:
                return REJECT
            if window.low <= least and most <= window.high:
                sums[index] = SETTLED
        return outcome


class Guarded(Spec):
    """A spec whose choices a second one may reject. That one has no say in the rest, once the first accepts."""

    def __init__(self, spec: Spec, guard: Spec) -> None:
        self.spec, self.guard, self.cells, self.at_end = spec, guard, spec.cells, spec.at_end
        self.cells.words += guard.cells.words

    def begin(self, step: size_t) -> cython.int:
        self.guard.begin(step)
        return self.spec.begin(step)

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        if self.guard.advance(state + self.spec.cells.words, take) == REJECT:
            return REJECT
        return self.spec.advance(state, take)


class Listed(Spec):
    """A family that is built already, with a step for each of its levels. A state is a node, or 0 for the root."""

    if TYPE_CHECKING:
        first_node: int

    def __init__(self, diagram: Packed) -> None:
        self.diagram, self.at_end = diagram, diagram.root == ACCEPT
        self.lay_out(1, diagram.node_count)

    def begin(self, step: size_t) -> cython.int:
        self.first_node = self.diagram.runs[self.diagram.run_count - 1 - step].start
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        node: u32 = state[0] or self.diagram.root
        if node < self.first_node:
            return REJECT if take else GO_ON
        state[0] = self.diagram.nodes[node].hi if take else self.diagram.nodes[node].lo
        return min(state[0], GO_ON)

    def forecast(self, weights: Sequence[int]) -> Forecast:
        return NodeForecast(self.diagram, weights)


class NodeForecast(Forecast):
    """Exactly the least and the most that each node leads to."""

    if TYPE_CHECKING:
        extremes: Any

    def __init__(self, diagram: Packed, weights: Sequence[int]) -> None:
        super().__init__(weights)
        self.memory = Block()
        extremes: pointer[i64] = cast(pointer[i64], self.memory.zeroed(2 * sizeof(i64) * diagram.node_count))
        extremes[0], extremes[1] = NEVER, -NEVER
        run: u32
        node: size_t
        for run in range(1, diagram.run_count):
            weight: i64 = weights[diagram.run_count - 1 - run]
            for node in range(diagram.runs[run].start, diagram.runs[run + 1].start):
                branches: Node = diagram.nodes[node]
                extremes[2 * node] = min(extremes[2 * branches.lo], extremes[2 * branches.hi] + weight)
                extremes[2 * node + 1] = max(extremes[2 * branches.lo + 1], extremes[2 * branches.hi + 1] + weight)
            spend(diagram.runs[run + 1].start - diagram.runs[run].start)
        extremes[0], extremes[1] = extremes[2 * diagram.root], extremes[2 * diagram.root + 1]
        self.extremes = extremes

    def least(self, state: pointer[u64]) -> i64:
        return self.extremes[2 * state[0]]

    def most(self, state: pointer[u64]) -> i64:
        return self.extremes[2 * state[0] + 1]


class SpecMachine(Machine):
    """Any spec, for a `Tally` of its members by weight."""

    if TYPE_CHECKING:
        weight: int

    def __init__(self, spec: Spec, choices: bytes, weights: Sequence[int]) -> None:
        self.spec, self.weights, self.steps, self.key_words = Filtered(spec, choices), weights, len(choices), 1
        self.forecast = cast(object, spec).forecast(weights)

    def begin(self, step: size_t) -> cython.int:
        self.weight, self.key_words, self.started = self.weights[step], self.spec.cells.words, step > 0
        self.forecast.begin(step)
        return self.spec.begin(step)

    def least_rest(self, key: pointer[u64], room: i64) -> i64:
        return self.forecast.least(key) if self.started else self.forecast.floor

    def expand(self, key: pointer[u64], desk: pointer[Desk]) -> cython.void:
        take: cython.int
        word: size_t
        for take in range(2):
            child: pointer[u64] = move_to(desk, take * self.weight, 1)
            for word in range(self.key_words if self.started else 0):
                child[word] = key[word]
            outcome: cython.int = self.spec.advance(child, take)
            if outcome != GO_ON:
                desk.moves.size -= desk.stride
            if outcome == ACCEPT:
                accept(desk, take * self.weight, 1)
