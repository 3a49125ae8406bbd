"""A harder search for an order, which serves one count and leaves the workspace's variables where they are."""

from collections.abc import Iterable, Sequence

from bddcalc.solvers.turns import Work
from bddcalc.solvers.vertex_order.arrangement import Arrangement
from bddcalc.solvers.vertex_order.narrowing import adjacency_of, sweeps
from bddcalc.solvers.vertex_order.twin_frontier import TwinFrontier, anneal
from bddcalc.values.polling import polled, sorted_positions

HEATS = (1.0, 0.25, 2.0, 0.5)  # a cooling for each. Benchmark: paths
NANOSECONDS_PER_LOOK = 7  # at a neighbour, in annealing
NANOSECONDS_PER_EDGE = 1500  # of a starting order
NANOSECONDS_PER_STATE = 0.2  # that annealing may take, for each state that an order is estimated to have
FIRST_BUDGET, LAST_BUDGET = 3e7, 2e9
SWEEPS = 12
MOST_PER_TRIPLE = 1000  # of vertices; a few vertices have too few orders to need more


class OrderSearch:
    """Edges are two ends and a kind. Vertices are twins only by edges of one kind. The `pinned` ones come first."""

    def __init__(self, vertex_count: int, edges: Sequence[tuple[int, int, int]], pinned: Sequence[int] = ()) -> None:
        self._links: list[list[tuple[int, int]]] = [[] for _ in range(vertex_count)]
        for first, second, kind in polled(edges):
            if first != second:
                self._links[first].append((second, kind))
                self._links[second].append((first, kind))
        self._ends, self._pinned = [edge[:2] for edge in edges], list(pinned)
        self._judge = TwinFrontier(self._links, len(pinned), 0)
        self._seeds = 0
        self.ranked: list[tuple[float, list[int]]] = []  # orders with their bits, the best first
        self.offer([range(vertex_count)])

    def offer(self, orders: Iterable[Sequence[int]]) -> list[tuple[float, list[int]]]:
        pinned = set(self._pinned)
        wholes = [self._pinned + [vertex for vertex in order if vertex not in pinned] for order in orders]
        rated = [(self._judge.arrange(order), order) for order in wholes]
        self.ranked = sorted(self.ranked + [each for each in rated if each not in self.ranked])
        return rated

    def sweep(self, count: int) -> Work[None]:
        yield count * NANOSECONDS_PER_EDGE * len(self._ends)
        orders = sweeps(adjacency_of(len(self._links), self._ends), count)
        self.offer(orders + [order[::-1] for order in orders])

    def improve(self, budget: float) -> Work[list[tuple[float, list[int]]]]:
        """Anneal the best few orders, and give the results."""
        budget = min(budget, MOST_PER_TRIPLE * len(self._links) ** 3)
        yield budget
        rows = [TwinFrontier(self._links, len(self._pinned), self._seeds + seed) for seed in range(len(HEATS))]
        self._seeds += len(rows)
        for place, row in enumerate(rows):
            row.arrange(self.ranked[place % len(self.ranked)][1])
        anneal(rows, HEATS, int(budget / NANOSECONDS_PER_LOOK / len(rows)))
        return self.offer(row.order() for row in rows)


def harder_ranks(vertex_count: int, ends: Sequence[tuple[int, int]], tracks_degrees: bool | None) -> Work[list[int]]:
    """As `narrow_ranks`, or given None as `narrow_vertex_ranks`. The effort follows the size of the job."""
    search = OrderSearch(vertex_count, [(*edge, kind) for kind, edge in enumerate(ends)])  # a spec knows no twins
    yield from search.sweep(SWEEPS)
    budget = FIRST_BUDGET
    while budget <= min(LAST_BUDGET, NANOSECONDS_PER_STATE * 2 ** min(search.ranked[0][0], 100)):
        yield from search.improve(budget)
        budget *= 4
    if tracks_degrees is None:
        return sorted_positions(search.ranked[0][1])
    row = Arrangement(adjacency_of(vertex_count, ends), tracks_degrees)
    return sorted_positions(min((order[::-1] for _, order in search.ranked), key=row.arrange))
