"""What a search will cost, and so how many turns it gets. Costs are as in `turns`.

Under a cap, a forecast comes from *trials*: the same search under lower caps, which cost a fraction of the real one.
"""

from collections.abc import Callable, Sequence
from math import exp, inf, log
from typing import Any

from bddcalc.solvers.paths.network import Network
from bddcalc.solvers.turns import Method, Work

HOPELESS = 3e11  # beyond this, forecasts are not worth comparing


class Trials:
    """`work` tries one slack after another: the room between the lightest cycle and the cap."""

    def __init__(self, piece: Network, run: Callable[[int | None], Work[Any]], ceiling: float = inf) -> None:
        """`run` searches under a cap, and `ceiling` is what that may cost without one."""
        self._run, self._ceiling, self._cap = run, ceiling, piece.cap
        self._goal = 0 if piece.cap is None else (piece.cap - piece.least) // piece.unit
        self._costs: list[tuple[int, float]] = []  # by 1 more than the slack, in units
        self._profile = [1.0]  # what the last trial had cost after each of its pieces
        self._floor = 0.0
        self.work = self._climb(piece)

    def _climb(self, piece: Network) -> Work[None]:
        slack = 0
        while slack < self._goal:
            profile = [1.0]
            for part in self._run(piece.least + slack * piece.unit):
                profile.append(profile[-1] + part)
                yield part
            self._costs.append((slack + 1, profile[-1]))
            self._profile = profile
            slack += 1 + slack // 4

    def in_earnest(self, expect: Callable[[float], None]) -> Work[Any]:
        """The real search, whose pieces are those of a trial. So the last trial tells how far it has come."""
        work, spent, done = self._run(self._cap), 0.0, 0
        try:
            while True:
                spent, done = spent + (cost := next(work)), done + 1
                share_done = self._profile[min(done, len(self._profile) - 1)] / self._profile[-1]
                expect(max(self.forecast(), spent / share_done if self._costs else 2 * spent))
                yield cost
        except StopIteration as end:
            return end.value

    def forecast(self) -> float:
        return min(self._ceiling, max(self._floor, self._extrapolated()))

    def _extrapolated(self) -> float:
        """Costs grow faster than a power of the slack and slower than exponentially, so take the middle way."""
        if len(self._costs) < 3:
            return inf
        (earlier, earlier_cost), _, (last, cost) = self._costs[-3:]
        goal, growth = self._goal + 1, max(0.0, log(cost / earlier_cost))
        steps = (goal - last) / (last - earlier) + log(goal / last) / log(last / earlier)
        return cost * exp(min(200, growth * steps / 2))

    @staticmethod
    def ranked(rivals: Sequence["Trials"]) -> list["Trials"]:
        """The best first. Low slacks flatter a search, so none is believed to beat those that got further."""
        furthest = max((len(each._costs) for each in rivals), default=0)
        best = min((each._extrapolated() for each in rivals if len(each._costs) == furthest), default=inf)
        for each in rivals:
            each._floor = best
        return sorted(rivals, key=lambda each: (each.forecast(), -len(each._costs)))


class Standings:
    def __init__(self, tell_best: Callable[[float], None]) -> None:
        self._tell_best = tell_best
        self.may_vary = False  # once a search runs whose cost depends on the threads, the winner must not be named
        self._forecasts: dict[Method[Any], float] = {}

    def expect(self, method: Method[Any], cost: float) -> None:
        """The others keep some turns, since forecasts are rough. Benchmark: paths."""
        self._forecasts[method] = min(cost, HOPELESS)
        best = min(self._forecasts.values())
        self._tell_best(best)
        for each, forecast in self._forecasts.items():
            each.share = 1 if forecast <= best else 1 / 4 if forecast <= 16 * best else 1 / 16
