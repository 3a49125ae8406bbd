"""A counter with its policy, which also does slices of a count for the pools of `solvers.search`."""

import json
from collections.abc import Sequence
from typing import Any

from bddcalc.planning.search.counting.counter import Counter
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.tasks import STEPS_PER_MOMENT

# Whether to learn or to backtrack is found by trial: the way that lags gets one spell in so many. Benchmark: counting.
MOMENTS_PER_SPELL = 8
SPELLS_PER_TRIAL = 12
FEW_CONFLICTS = 200  # in a spell: then it does not matter
LEARNING_BONUS = 1.25  # for what it will save later
FADING = 0.9
COST_PER_STEP = 4  # in the units of a pool

_FIELDS = "shown_count", "variable_count", "clauses", "groups", "tables", "sums", "nodes"


class CountingWalker:
    def __init__(self, formula: Formula, biases: Sequence[float], memo_bytes: int) -> None:
        self.formula, self.counter = formula, Counter(formula, memo_bytes)
        self.guide(biases)
        self.cube: list[int] | None = None  # of the search under way
        self._moments = self._decisions = self._conflicts = 0
        self._paces = [0.0, 0.0]  # decisions in a spell, with learning and with backtracking
        self._counts = [0] + [1] * (self.counter.nodes.leaf_count - 1)

    def guide(self, biases: Sequence[float]) -> None:
        self.biases = biases
        self.counter.guide(biases)

    def start(self, cube: list[int]) -> None:
        self.cube = cube
        self.counter.start(cube)

    def advance(self) -> bool:
        self._moments += 1
        if not self._moments % MOMENTS_PER_SPELL:
            self._end_spell()
        return self.counter.advance(STEPS_PER_MOMENT)

    def _end_spell(self) -> None:
        solver, paces = self.counter.solver, self._paces
        made, conflicts = self.counter.decisions - self._decisions, solver.conflicts - self._conflicts
        self._decisions, self._conflicts = self.counter.decisions, solver.conflicts
        way = solver.may_backtrack
        paces[way] = FADING * paces[way] + (1 - FADING) * made if paces[way] else made
        leader = paces[True] > LEARNING_BONUS * paces[False]
        is_trial = conflicts > FEW_CONFLICTS and self._moments // MOMENTS_PER_SPELL % SPELLS_PER_TRIAL == 2
        solver.may_backtrack = leader != is_trial

    def packed(self) -> bytes:
        fields = [getattr(self.formula, name) for name in _FIELDS]
        return json.dumps([self.biases, list(self.formula.stand_ins.items()), *fields], default=list).encode()

    def perform(
        self, path: bytes, learned: bytes, goal: str, wanted: int, budget: int, memo_bytes: int, logging: bool
    ) -> tuple[Any, ...]:
        """Do a `tasks.Slice` whose path is a cube. The outcome's output lists the cubes that are left of it."""
        counter, cube = self.counter, json.loads(path)
        counter.memo_bytes = memo_bytes
        if cube != self.cube:
            if counter.nodes.byte_count() > memo_bytes:
                counter.forget()
                del self._counts[len(counter.nodes) :]
            self.start(cube)
        before, finished = counter.known.steps, False
        while not finished and COST_PER_STEP * (counter.known.steps - before) < budget:
            finished = self.advance()
            counter.known.take_work()
        found, rest = self.hand_over(finished)
        return found, None, b"", json.dumps(rest).encode(), b"", {"steps": counter.known.steps - before}, [], 0

    def hand_over(self, finished: bool) -> tuple[int, list[list[int]]]:
        """The number of solutions found, and cubes for the others. A cube that cannot be divided stays under way."""
        cube, parted = self.cube or [], (self.counter.root, []) if finished else self.counter.hand_over()
        if parted is None:
            return 0, [cube]
        self.cube = None
        self.counter.nodes.weigh(self._counts, None, polls=False)
        return self._counts[parted[0]], [cube + more for more in parted[1]]


def unpacked(packed: bytes) -> CountingWalker:
    biases, stand_ins, *fields = json.loads(packed)
    formula = Formula(0)
    vars(formula).update(zip(_FIELDS, fields, strict=True), stand_ins=dict(stand_ins))
    return CountingWalker(formula, biases, 0)
