"""The search for a cover with the fewest terms, and then the fewest literals.

The best cover so far is always right and irredundant, so the search may stop anywhere. Better ones are chosen from a
chart. Its columns are all the primes, or else those that turn up as a cover is reduced and expanded over and over. Its
rows are all the points, or else those that earlier choices were found to miss.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from random import Random
from typing import Any

from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import limits
from bddcalc.solvers.two_level.chart import Chart
from bddcalc.solvers.two_level.cubes import OutOfWork
from bddcalc.solvers.two_level.expansion import Expander
from bddcalc.solvers.two_level.gaps import Cover
from bddcalc.solvers.two_level.set_cover import cheaper_covers
from bddcalc.solvers.two_level.specification import Specification

# A step takes a nanosecond or two. Benchmark: two_level.
STEPS_FOR_TERMS, STEPS_WITHOUT_GAIN = 2_500_000_000, 1_200_000_000
# Most hard functions have too many primes but yield to a glance, so that comes between a short and a long try for them.
STEPS_FOR_FEW_PRIMES, STEPS_FOR_A_GLANCE, MOST_TO_GLANCE_AT = 10_000_000, 60_000_000, 1500
STEPS_FOR_PRIMES, STEPS_FOR_PRIMES_PER_TERM, MOST_STEPS_FOR_PRIMES = 160_000_000, 100_000, 400_000_000
STEPS_FOR_LITERALS = 150_000_000
STEPS_FOR_TRIMMING = 1_000_000_000
POINTS_PER_TERM = 16  # with no more than this, nearly every point is a row that matters
LEAST_GAIN = 100  # a pass that saves no more than one term in so many ends espresso's loop
PASSES_PER_ROUND = 3
SEEDS_PER_ROUND = 256
IDLE_ROUNDS = 12
MOST_IN_POOL = 40_000
DEAREST_TERM = 1 << 12  # in literals


class Minimizer:
    def __init__(self, specification: Specification, sums: Sequence[Packed]) -> None:
        """`sums` has an irredundant cover of each output."""
        self.specification, self.outputs = specification, specification.outputs
        self.cover = specification.merged(sums)
        self.fewest = False
        self.inputs = (1 << self.outputs.first_bar) - 1
        self.expander = Expander(self.outputs)
        self.random = Random(0)
        self.pool: dict[int, None] = {}  # the primes met so far, oldest first
        self.chart: Chart | None = None
        self.rows: dict[int, Any] = {}  # by point
        self.has_all_rows = False

    def run(self) -> None:
        with self._allowing(STEPS_FOR_TERMS):
            self._seek_fewest_terms()
        if self.chart is not None:
            with self._allowing(STEPS_FOR_LITERALS):
                per_term = min(DEAREST_TERM, self._length(self.cover)[1] + 1)
                self._choose([per_term + self._literals(term) for term in self.chart.terms])
        if self.outputs.count > 1:
            with self._allowing(STEPS_FOR_TRIMMING):
                self._trim()

    def _seek_fewest_terms(self) -> None:
        steps_for_primes = min(
            MOST_STEPS_FOR_PRIMES, max(STEPS_FOR_PRIMES, STEPS_FOR_PRIMES_PER_TERM * len(self.cover))
        )
        if self.outputs.count > 1 or self.specification.rows[0] is not None:  # else its terms are primes already
            self.cover = self._irredundant(self._expanded(self.cover))
        primes = None
        if len(self.cover) <= MOST_TO_GLANCE_AT:
            self._reshape(self.cover)
            self.fewest = len(self.cover) <= 2  # if one term would do, the first to expand has swallowed the rest
            if (primes := self.specification.primes(STEPS_FOR_FEW_PRIMES)) is None:
                self._explore(STEPS_FOR_A_GLANCE)
        if primes is None and not self.fewest:
            primes = self.specification.primes(steps_for_primes)
        if primes is not None:
            self._start_chart(primes)
            self.fewest |= self._choose([1] * len(primes), STEPS_WITHOUT_GAIN, takes_ties=self.has_all_rows)
        elif not self.fewest:
            self._explore(STEPS_FOR_TERMS)

    @contextmanager
    def _allowing(self, steps: int) -> Iterator[None]:
        self.outputs.allow(steps)
        with suppress(OutOfWork):
            yield

    def _literals(self, cube: int) -> int:
        return (cube & self.inputs).bit_count()

    def _length(self, cover: list[int]) -> tuple[int, int]:
        return len(cover), sum(map(self._literals, cover))

    def _irredundant(self, cover: list[int]) -> list[int]:
        return Cover(self.outputs, sorted(cover, key=int.bit_count, reverse=True)).irredundant()

    def _offer(self, cover: list[int]) -> None:
        if self._length(cover) < self._length(self.cover):
            self.cover = cover

    def _shuffled(self, cubes: list[int]) -> list[int]:
        limits.spend(256 * len(cubes))
        return self.random.sample(cubes, len(cubes))

    def _expanded(self, implicants: list[int], alone: int = 0) -> list[int]:
        primes = self.expander.expanded(implicants, alone)
        self.pool |= dict.fromkeys(primes)
        return primes

    def _reshape(self, cover: list[int]) -> list[int]:
        """Espresso's loop, in a random order, while it gains."""
        while True:
            reduced = Cover(self.outputs, self._shuffled(cover)).reduced(False)
            before, cover = len(cover), self._irredundant(self._expanded(self._shuffled(reduced)))
            self._offer(cover)
            if len(cover) >= before - before // LEAST_GAIN:
                return cover

    def _explore(self, steps: int) -> None:
        """Choose again and again from the growing pool, until a bound is met or nothing more is gained."""
        seeds = self.specification.merged(self.specification.rows)
        roaming, idle, last_step = self.cover, 0, limits.steps_spent() + steps
        while idle < IDLE_ROUNDS and (start := limits.steps_spent()) < last_step:
            before = len(self.cover)
            for _ in range(PASSES_PER_ROUND):
                roaming = self._reshape(roaming)
                self._expanded(Cover(self.outputs, roaming).reduced(True), len(roaming))
            self._expanded(self._shuffled(seeds), SEEDS_PER_ROUND)
            self.pool = dict.fromkeys([*list(self.pool)[-MOST_IN_POOL:], *self.cover])
            self._start_chart(sorted(self.pool))
            self._choose([1] * len(self.pool), limits.steps_spent() - start)
            if len(self.cover) < len(roaming):
                roaming = self.cover
            idle = idle + 1 if len(self.cover) == before else 0
            floor, joins = self.outputs.apart(self._independent_points())
            if len(self.cover) <= max(2, floor):
                self.fewest = True
                return
            self._expanded(joins, len(joins))

    def _independent_points(self) -> list[int]:
        """Points no two of which a term of the chart covers, those with short rows first."""
        points: list[int] = []
        used: set[int] = set()
        for point, row in sorted(self.rows.items(), key=lambda entry: len(entry[1])):
            limits.spend(256 + 16 * len(row))
            if used.isdisjoint(row):
                points.append(point)
                used.update(row)
        return points

    def _start_chart(self, terms: list[int]) -> None:
        self.chart = None
        chart = Chart(self.outputs, terms)
        points = self.specification.points(POINTS_PER_TERM * len(self.cover))
        self.has_all_rows = points is not None
        if points is None:
            self.rows = chart.rows([point for _, point in Cover(self.outputs, self.cover).missed()], ())
        else:
            self.rows = chart.rows(points)
        self.chart = chart

    def _choose(self, costs: list[int], patience: int | None = None, takes_ties: bool = False) -> bool:
        """Look for cheaper covers in the chart. True if there are no more; False after `patience` fruitless steps.

        To take ties is to start afresh, so that the cover of a small function depends on its chart alone.
        """
        assert self.chart is not None
        terms = self.chart.terms
        column_of = {term: column for column, term in enumerate(terms)}
        if not all(term in column_of for term in self.cover):
            return False
        start = set() if takes_ties else {column_of[term] for term in self.cover}
        last_gain = limits.steps_spent()
        while True:
            limit = sum(costs[column_of[term]] for term in self.cover) + takes_ties
            for chosen in cheaper_covers(list(self.rows.values()), costs, start, limit):
                self.outputs.check()
                if chosen is not None:
                    best, start = self._length(self.cover), set(chosen)
                    is_cover = self._try(chosen)
                    last_gain = last_gain if self._length(self.cover) == best else limits.steps_spent()
                if patience is not None and limits.steps_spent() > last_gain + patience:
                    return False
                if chosen is not None and not is_cover:
                    break
            else:
                return True

    def _try(self, chosen: list[int]) -> bool:
        """Whether these columns cover all. If not, the chart gets rows for points that they miss."""
        assert self.chart is not None
        trial = [self.chart.terms[column] for column in chosen]
        if self.has_all_rows:
            self.cover = min(trial, self.cover, key=len)
            return True
        missed = Cover(self.outputs, trial).missed(sorted(set(self.cover) - set(trial)))
        self.rows |= self.chart.rows([point for _, point in missed], chosen)
        repaired = trial + list(dict.fromkeys(term for term, _ in missed))
        self._offer(self._irredundant(repaired))
        return not missed

    def _trim(self) -> None:
        """Take terms off the outputs that can do without them, which may free them of literals."""
        before = None
        while before != set(self.cover):
            before = set(self.cover)
            self.cover = Cover(self.outputs, sorted(self.cover, key=self._literals, reverse=True)).irredundant(True)
            wider = self.expander.with_fewer_literals(self.cover)
            self.cover = Cover(self.outputs, wider).irredundant(True)
