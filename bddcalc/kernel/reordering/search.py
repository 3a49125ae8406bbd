"""Look for a small base until a deadline: iterated local search over orders.

Each trial disturbs the order in a way that sifting cannot, by moving or reversing a whole block of variables, and
then sifts. A slightly worse result is sometimes kept, and a search that has long found nothing starts afresh from a
strong disturbance. Exact windows polish the end of each such run.
"""

from __future__ import annotations

from math import exp
from time import monotonic
from typing import TYPE_CHECKING

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.reordering.sifting import GROWTH, sift_row
from bddcalc.kernel.reordering.windows import optimize_window

if TYPE_CHECKING:
    from random import Random

    from bddcalc.kernel.reordering.rows import Rows

# These trade the depth of one descent for the number of trials. No benchmark covers them.
TEMPERATURE = 0.005  # a result that is worse by this fraction is kept with probability 1/e
PATIENCE = 20  # fruitless trials for each variable, before a restart
BLOAT = 8  # a disturbance stops when it has multiplied the size by this
SECONDS_PER_CHART_NODE = 1e-8  # roughly, for each subset of a window
MOST_EXACT = 20
WINDOW = 10
QUICKLY_RESTORED = 50_000  # nodes


class OrderSearch:
    def __init__(self, rows: Rows, deadline: float, rng: Random) -> None:
        self.rows, self.deadline, self.rng = rows, deadline, rng
        self.best_size, self.best_order = rows.size(), rows.order()

    def run(self) -> None:
        """Leave the rows in the best order found."""
        try:
            self._search()
        except KeyboardInterrupt:
            if self.rows.size() < QUICKLY_RESTORED:
                self._restore()
            raise
        except OutOfMemory:
            pass  # an order that does not fit is not the one we are after
        self._restore()

    def _search(self) -> None:
        count = self.rows.count
        self._settle()
        if count <= MOST_EXACT and self._can_chart(count):
            optimize_window(self.rows, 0, count)
            return
        while count > 1 and self._time_left() > 0:
            self._wander()
            self._polish()
            for _ in range(1 + count // 8):
                self._disturb(BLOAT * self.best_size)
            self._settle()

    def _wander(self) -> None:
        rows = self.rows
        size, order = rows.size(), rows.order()
        least_size, least_order = size, order
        failures = 0
        while failures < PATIENCE * rows.count and self._time_left() > 0:
            self._disturb(BLOAT * size)
            self._settle()
            failures += 1
            if rows.size() < least_size:
                least_size, least_order, failures = rows.size(), rows.order(), 0
            if rows.size() <= size or self.rng.random() < exp((size - rows.size()) / (TEMPERATURE * size)):
                size, order = rows.size(), rows.order()
            else:
                rows.arrange(order, 0)
        rows.arrange(least_order, 0)

    def _disturb(self, most_nodes: int) -> None:
        """Exchange two neighbouring blocks, reversing either or both; short blocks are the likelier."""
        rows, rng = self.rows, self.rng
        length = min(rows.count, 1 + round(rows.count ** (rng.random() ** 0.5)))
        first = min(max(0, rng.randrange(-length // 2, rows.count - length // 2)), rows.count - length)
        block, cut = rows.order()[first : first + length], rng.randrange(length)
        parts = block[cut:][:: rng.choice((1, -1))] + block[:cut][:: rng.choice((1, -1))]
        for position, row in enumerate(parts, first):
            if rows.size() > most_nodes or self._time_left() <= 0:
                return
            rows.move(row, position)

    def _settle(self) -> None:
        """Sift in random sequence until nothing is gained."""
        rows = self.rows
        size = rows.size() + 1
        while rows.size() < size:
            size = rows.size()
            for row in self.rng.sample(range(rows.count), rows.count):
                if self._time_left() > 0:
                    sift_row(rows, row, GROWTH)
        self._record()

    def _polish(self) -> None:
        width = min(WINDOW, self.rows.count)
        for first in range(self.rows.count - width + 1):
            if self._can_chart(width):
                optimize_window(self.rows, first, width)
        self._record()

    def _can_chart(self, width: int) -> bool:
        return SECONDS_PER_CHART_NODE * self.rows.size() * 2**width < self._time_left() / 2

    def _time_left(self) -> float:
        return self.deadline - monotonic()

    def _record(self) -> None:
        if self.rows.size() < self.best_size:
            self.best_size, self.best_order = self.rows.size(), self.rows.order()

    def _restore(self) -> None:
        if self.rows.size() > self.best_size:
            self.rows.arrange(self.best_order, 0)
