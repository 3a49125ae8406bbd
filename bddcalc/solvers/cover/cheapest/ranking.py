"""The best solutions of a cover problem by a linear objective: what its family would give, ties included.

Branch and bound keeps the best so far, with a few more that tie with the last. If more tie than that, a second search
lists those in lexicographic order. Where bounds are weak but subproblems recur, as in tilings, the family is quicker;
so its search goes on beside these, step for step, and whichever ends first answers.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left, insort
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from bddcalc.kernel.runtime import memory, team
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.search.driver import UNLIMITED, Search, Task
from bddcalc.solvers.search.tasks import Job, solutions_in
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.queries import objectives
from bddcalc.values.sets import VariableSet

if TYPE_CHECKING:
    from bddcalc.solvers.cover.problem import CoverProblem
    from bddcalc.values.quantities.forms import Quantity
    from bddcalc.values.value import Number

COST_BITS = 52  # see `CheapestWalker`
# Benchmark: solvers, cheapest covers.
MOST_TIES = 64
HEAD_START = 1 << 24  # steps of branch and bound, before the family's search begins
STEPS_PER_ARC_BYTE = 12  # that it will take to make the family
ROOM_PER_ARC_BYTE = 16  # and bytes


class _Found(NamedTuple):
    cost: int
    rank: list[int]  # the negated levels from the top, which sort as sets do lexicographically


class _FamilyFirst(Exception):
    """The family's search has ended before branch and bound."""


class _Bounding(Search):
    def partial_count(self) -> str:
        return f"about {int(100 * self.progress())}% of the search for the best solutions was done"


class Ranking:
    """`watch` is that of a `Search`, and `search` has the statistics."""

    def __init__(
        self, problem: CoverProblem, objective: Quantity, length: int, watch: Callable[[Search], int] | None = None
    ) -> None:
        self.problem, self.objective, self.length, self._watch = problem, objective, length, watch
        variables, weights = problem.variables(), objective.scaled(-objective.denominator()).weights
        self._costs = [int(weights.get(variable, 0)) for variable in polled(variables)]
        self._levels = [problem.workspace.store.level_of[variable] for variable in polled(variables)]
        entries = sum(map(len, problem.options)) + 1
        self._shift = COST_BITS - entries.bit_length() - max(map(abs, self._costs), default=0).bit_length()
        self._held: list[_Found] = []
        self._crowded: int | None = None  # a cost that too many solutions have
        self._family_search = problem.search()
        self._coming_arcs: Iterator[bytes] | None = self._family_search.arcs()
        self._arcs: list[bytes] = []
        self._arc_bytes, self._most_arc_bytes = 0, memory.available() // ROOM_PER_ARC_BYTE
        self.search = self._bounding([])

    def best(self) -> list[tuple[Number, VariableSet]]:
        """As `objectives.top` gives them."""
        with self._family_search:
            try:
                self._improve()
                if self._crowded is not None and self._crowded == self._held[self.length - 1].cost:
                    self._break_ties(self._crowded)
            except _FamilyFirst:
                family = self.problem.family_from(self._family_search, self._arcs)
                return objectives.top(family, self.objective, self.length)
        return [self._described(found) for found in polled(self._held[: self.length], 64)]

    def _described(self, found: _Found) -> tuple[Number, VariableSet]:
        workspace, weights = self.problem.workspace, self.objective.weights
        members = Scope(workspace.store.variable_at[-level] for level in found.rank)
        gain = self.objective.offset + sum(weights.get(variable, 0) for variable in members)
        return plain_number(gain), VariableSet(workspace, members)

    def _scaled(self, cost: int) -> int:
        """For the walker. Rounding down keeps its bounds true, and what it lists is checked here."""
        return cost << self._shift if self._shift >= 0 else cost >> -self._shift

    def _cutoff(self) -> int:
        last = self._held[self.length - 1].cost
        return self._scaled(last - (last == self._crowded))

    def _bounding(self, order: list[int], cutoff: int | None = None) -> Search:
        costs = array("q", map(self._scaled, polled(self._costs)))
        cutoff = sum(cost for cost in costs if cost > 0) if cutoff is None else self._scaled(cutoff)
        arguments = *self.problem.matrix(), self.problem.bounds(), costs.tobytes(), cutoff, array("I", order).tobytes()
        return _Bounding(self.problem.workspace, Job("cheapest cover", arguments), lambda record: None, self._keep_pace)

    def _found(self, written: bytes) -> _Found:
        codes = self.problem.codes_in(written)
        rank = sorted((-self._levels[code] for code in codes), reverse=True)
        return _Found(sum(self._costs[code] for code in codes), rank)

    def _improve(self) -> None:
        with self.search as search:
            search.begin("list", [Task(b"")])
            while search.tasks:
                search.advance(1 + self.length // 8, stealing=True)
                for task in search.tasks:
                    for written in polled(solutions_in(b"".join(task.outputs)), 64):
                        self._hold(self._found(written))
                    task.outputs, task.found = [], 0
                search.tasks = [task for task in search.tasks if task.path is not None]
                for task in search.tasks if len(self._held) >= self.length else ():
                    task.learned = b"%d" % self._cutoff()

    def _hold(self, found: _Found) -> None:
        held = self._held
        insort(held, found)
        if len(held) > self.length:
            last = held[self.length - 1].cost
            del held[bisect_left(held, _Found(last + 1, [])) :]
            if len(held) > self.length + MOST_TIES:
                self._crowded = last
                held.pop()

    def _break_ties(self, cost: int) -> None:
        del self._held[bisect_left(self._held, _Found(cost, [])) :]
        earlier = self.search
        self.search = self._bounding(sorted(range(len(self._levels)), key=self._levels.__getitem__), cost)
        with self.search as search:
            search.counters, search.profile, search.widest = earlier.counters, earlier.profile, earlier.widest
            listed = map(self._found, polled(search.solutions(None, at_once=self.length), 64))
            self._held += islice((found for found in listed if found.cost == cost), self.length - len(self._held))

    def _keep_pace(self, search: Search) -> int:
        """Let the family's search catch up with one thread's share of this one, until it takes too much memory."""
        due = (search.counters["cost"] - HEAD_START) // team.threads()
        while self._coming_arcs and self._family_search.counters["cost"] + STEPS_PER_ARC_BYTE * self._arc_bytes < due:
            if (arcs := next(self._coming_arcs, None)) is None:
                raise _FamilyFirst
            self._arcs.append(arcs)
            self._arc_bytes += len(arcs)
            if self._arc_bytes > self._most_arc_bytes:
                self._coming_arcs, self._arcs = None, []
                self._family_search.close()
        return self._watch(search) if self._watch else UNLIMITED
