"""Ever cheaper sets of columns that cover all the rows of a table.

The table shrinks to its cyclic core. On each of the core's independent parts, a local search for cheaper covers takes
turns with branch and bound, which may prove that there are none.
"""

from collections.abc import Collection, Iterator, Sequence

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.two_level.local_search import LocalSearch
from bddcalc.solvers.two_level.table import Table, new_table

# Benchmark: two_level.
STEPS_PER_TURN = 20_000
STEPS_PER_TURN_AND_ENTRY = 40
PRICE_ROUNDS, MOST_FIRST_ROUNDS, STEPS_FOR_FIRST_PRICES = 80, 1000, 50_000_000
HOPELESS_GAP = 6  # columns between the first bound and the best cover, past which branching would never end


class _Part:
    def __init__(self, table: Table, start: Collection[int]) -> None:
        self.table = table
        self.search = LocalSearch(table, start)
        self.floor = 0  # no cover costs less
        self.pending: list[tuple[Table, list[int], list[int]]] | None = None
        self.turn = STEPS_PER_TURN + STEPS_PER_TURN_AND_ENTRY * table.entries
        self.credit = 0  # steps that branching may still take

    def look(self) -> None:
        self.search.run(self.turn)

    def prove(self) -> None:
        search = self.search
        if self.pending is None:
            self.floor = self.table.greedy_bound()
            if self.floor < search.best_cost:
                rounds = min(MOST_FIRST_ROUNDS, PRICE_ROUNDS + STEPS_FOR_FIRST_PRICES // self.table.entries)
                self.floor = max(self.floor, self.table.relax(search.best_cost - 1, rounds))
            self.pending = [(self.table, [], [])]
        if (search.best_cost - self.floor) * len(search.best) > HOPELESS_GAP * search.best_cost:
            return
        self.credit += self.turn
        while self.pending and self.credit > 0 and self.floor < search.best_cost:
            before = limits.steps_spent()
            table, taken, dropped = self.pending.pop()
            core = table.core(taken, dropped)
            if core is not None and (most := search.best_cost - 1 - core.spent) >= 0:
                if core.row_count:
                    core.relax(most, PRICE_ROUNDS)
                    self.pending += [(core, *choice) for choice in core.choices(most)]
                else:
                    search = self.search = LocalSearch(self.table, set(core.chosen))
            self.credit -= limits.steps_spent() - before
        if not self.pending:
            self.floor = search.best_cost


def cheaper_covers(
    rows: Sequence[Sequence[int]], costs: Sequence[int], start: Collection[int], limit: int
) -> Iterator[list[int] | None]:
    """Ever cheaper covers that cost less than `limit`, looked for near `start`. If it ends, no cheaper one exists.

    Each row is an `array("I")` of its columns, in rising order. None comes after a turn that brought nothing.
    """
    core = new_table(rows, costs).core([], [])
    if core is None:
        return
    parts = [_Part(table, start) for table in core.components()]
    while core.spent + sum(part.floor for part in parts) < limit:
        unsettled = [part for part in parts if part.floor < part.search.best_cost]
        for part in unsettled:
            part.look()
        if (cost := core.spent + sum(part.search.best_cost for part in parts)) < limit:
            limit = cost
            yield core.chosen + [column for part in parts for column in part.search.best]
        else:
            for part in unsettled:
                part.prove()
            yield None
