"""The cheapest set of columns that covers all rows, within a bound on the work.

Sets of rows and of columns are the bits of integers. Essential columns and dominance shrink the table to its cyclic
core, whose independent parts are solved one by one: a local search finds a small cover, then branch and bound tries to
beat it or to prove it least. Work is counted in table entries visited, so the answer is the same on every machine.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from math import inf
from random import Random
from typing import NamedTuple

from bddcalc.kernel.runtime import limits

# Better covers and bounds prune more, and make each branch dearer. No benchmark covers these.
_STEPS_PER_ENTRY = 32
_SWAPS_PER_ROW = 12
_PRICE_ROUNDS = 30
_FIRST_PACE, _SLOWING = 1.0, 0.9
_TOLERANCE = 1e-3  # far above the rounding errors of a bound, and far below the difference of two costs


class OutOfWork(Exception):
    """The bound was reached."""


class Budget:
    def __init__(self, work: int) -> None:
        self.left = work

    def spend(self, work: int) -> None:
        self.left -= work
        limits.spend(_STEPS_PER_ENTRY * work)
        if self.left < 0:
            raise OutOfWork


class Part(NamedTuple):
    """What is left of the table once the columns in `chosen` are taken."""

    rows: int
    columns: int
    chosen: int = 0


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        bit = mask.bit_length() - 1
        mask ^= 1 << bit
        yield bit


class Table:
    def __init__(self, rows: Sequence[int], costs: Sequence[int], budget: Budget) -> None:
        self.columns_of, self.costs, self.budget = rows, costs, budget
        self.rows_of = [0] * len(costs)
        self.prices = [0.0] * len(rows)
        for row, columns in enumerate(rows):
            budget.spend(columns.bit_count())
            for column in bits_of(columns):
                self.rows_of[column] |= 1 << row
        self.no_dearer_than = {
            limit: sum(1 << column for column, cost in enumerate(costs) if cost <= limit) for limit in set(costs)
        }

    def whole(self) -> Part:
        return Part((1 << len(self.columns_of)) - 1, (1 << len(self.costs)) - 1)

    def cost_of(self, columns: int) -> int:
        return sum(self.costs[column] for column in bits_of(columns))

    def take(self, part: Part, column: int) -> Part:
        return Part(part.rows & ~self.rows_of[column], part.columns & ~(1 << column), part.chosen | (1 << column))

    def _shared_by(self, sets: Sequence[int], indices: int, candidates: int) -> int:
        """The candidates that are in all of the sets with these indices."""
        work = 2
        while indices and candidates:
            index = indices.bit_length() - 1
            indices ^= 1 << index
            candidates &= sets[index]
            work += 1
        self.budget.spend(work)
        return candidates

    def core(self, part: Part) -> Part | None:
        """Take forced columns and drop dominated rows and columns until none is left. None if no cover exists."""
        rows, columns, chosen = part
        before = None
        while before != (rows, columns):
            before = rows, columns
            for row in bits_of(rows):
                if (rows >> row) & 1:
                    options = self.columns_of[row] & columns
                    if not options:
                        return None
                    rows ^= self._shared_by(self.rows_of, options, rows ^ (1 << row))
                    if options.bit_count() == 1:
                        rows, columns, chosen = rows ^ (1 << row), columns ^ options, chosen | options
            for column in bits_of(columns):
                covered = self.rows_of[column] & rows
                rivals = (columns ^ (1 << column)) & self.no_dearer_than[self.costs[column]]
                if not covered or self._shared_by(self.columns_of, covered, rivals):
                    columns ^= 1 << column
        return Part(rows, columns, chosen)

    def components(self, part: Part) -> Iterator[Part]:
        unseen = part.rows
        while unseen:
            rows, columns, fresh = 0, 0, unseen & -unseen
            while fresh:
                rows |= fresh
                reached = self._union(self.columns_of, fresh) & part.columns & ~columns
                columns |= reached
                fresh = self._union(self.rows_of, reached) & unseen & ~rows
            unseen ^= rows
            yield Part(rows, columns)

    def _union(self, sets: Sequence[int], indices: int) -> int:
        union = 0
        for index in bits_of(indices):
            union |= sets[index]
        return union

    def _independent_rows(self, part: Part) -> list[int]:
        """The columns of each of some rows that share none, short rows first."""
        self.budget.spend(2 * part.rows.bit_count())
        picked, used = [], 0
        for options in sorted((self.columns_of[row] & part.columns for row in bits_of(part.rows)), key=int.bit_count):
            if not options & used:
                picked.append(options)
                used |= options
        return picked

    def _least_cost(self, columns: int) -> int:
        return min(cost for cost, cheap in self.no_dearer_than.items() if cheap & columns)

    def lower_bound(self, part: Part) -> int:
        return sum(map(self._least_cost, self._independent_rows(part)))

    def _relax(self, part: Part, most: int) -> tuple[float, dict[int, float]]:
        """A Lagrangian lower bound, and each column's cost less the prices of its rows. Past `most` it need not go.

        The prices move along subgradients, starting from where the last call left them.
        """
        rows = [*bits_of(part.rows)]
        served = {column: [*bits_of(self.rows_of[column] & part.rows)] for column in bits_of(part.columns)}
        work = sum(map(len, served.values())) // 8 + len(served) + len(rows)
        self.budget.spend(4 * work)
        prices, pace = self.prices, _FIRST_PACE
        best: tuple[float, dict[int, float]] = (-inf, {})
        for _ in range(_PRICE_ROUNDS):
            self.budget.spend(work)
            net = {column: self.costs[column] - sum(map(prices.__getitem__, each)) for column, each in served.items()}
            bargains = [column for column, cost in net.items() if cost < 0]
            bound = sum(map(prices.__getitem__, rows)) + sum(map(net.__getitem__, bargains))
            if bound > best[0]:
                best = bound, net
            else:
                pace *= _SLOWING
            takers = Counter(chain.from_iterable(map(served.__getitem__, bargains)))
            slopes = [(row, 1 - takers.get(row, 0)) for row in rows]
            steepness = sum([slope * slope for row, slope in slopes if slope > 0 or prices[row]])
            if bound > most + _TOLERANCE or not steepness:
                break
            step = pace * (most + 1 - bound) / steepness
            for row, slope in slopes:
                prices[row] = max(0.0, prices[row] + step * slope)
        return best

    def _choices(self, part: Part, most: int) -> list[Part]:
        """Smaller parts, the most hopeful last, that hold all the ways to finish a core at a cost of at most `most`."""
        independent = self._independent_rows(part)
        if sum(map(self._least_cost, independent)) > most:
            return []
        bound, net = self._relax(part, most)
        slack = most - bound + _TOLERANCE
        if slack < 0:
            return []
        if too_dear := sum(1 << column for column, cost in net.items() if cost > slack):
            return [part._replace(columns=part.columns ^ too_dear)]
        column = min(bits_of(independent[0]), key=net.__getitem__)
        return [part._replace(columns=part.columns ^ (1 << column)), self.take(part, column)]

    def cheaper_covers(self, whole: Part, limit: int) -> Iterator[int]:
        """Ever cheaper covers that cost less than `limit`. If it ends, the last is the cheapest."""
        pending = [whole]
        while pending:
            part = self.core(pending.pop())
            if part is None or (spent := self.cost_of(part.chosen)) >= limit:
                continue
            if part.rows:
                pending += self._choices(part, limit - 1 - spent)
            else:
                limit = spent
                yield part.chosen


class LocalSearch:
    """Keeps one column fewer than the best cover and swaps columns, giving more weight to rows that stay bare."""

    def __init__(self, table: Table, part: Part) -> None:
        self.budget = table.budget
        self.columns_of = {row: [*bits_of(table.columns_of[row] & part.columns)] for row in bits_of(part.rows)}
        self.rows_of = {column: [*bits_of(table.rows_of[column] & part.rows)] for column in bits_of(part.columns)}
        self.weight = dict.fromkeys(self.columns_of, 1)
        self.coverers: dict[int, set[int]] = {row: set() for row in self.columns_of}
        self.bare = set(self.columns_of)
        self.loss: dict[int, int] = {}  # for each column taken, oldest first, the weight that it alone covers

    def _add(self, column: int) -> None:
        self.loss[column] = 0
        for row in self.rows_of[column]:
            if len(self.coverers[row]) == 1:
                self.loss[min(self.coverers[row])] -= self.weight[row]
            elif not self.coverers[row]:
                self.bare.remove(row)
                self.loss[column] += self.weight[row]
            self.coverers[row].add(column)

    def _drop_least_needed(self, spared: int | None) -> int:
        column = min((column for column in self.loss if column != spared), key=self.loss.__getitem__)
        del self.loss[column]
        for row in self.rows_of[column]:
            self.coverers[row].remove(column)
            if len(self.coverers[row]) == 1:
                self.loss[min(self.coverers[row])] += self.weight[row]
            elif not self.coverers[row]:
                self.bare.add(row)
        return column

    def _best_for(self, row: int, barred: int | None, random: Random) -> int:
        options = [column for column in self.columns_of[row] if column != barred]
        self.budget.spend(16 + len(self.loss) // 4 + sum(len(self.rows_of[column]) for column in options) // 4)
        random.shuffle(options)
        weigh = self.weight.__getitem__
        return max(options, key=lambda column: sum(map(weigh, self.bare.intersection(self.rows_of[column]))))

    def smaller_covers(self, floor: int) -> Iterator[int]:
        """Ever smaller covers of a core, the first found greedily. It ends at `floor` columns, or when it gives up."""
        random = Random(0)
        for row in sorted(self.bare, key=lambda row: len(self.columns_of[row])):
            if row in self.bare:
                self._add(self._best_for(row, None, random))
        added = None
        for _ in range(_SWAPS_PER_ROW * len(self.columns_of)):
            while not self.bare:
                yield sum(1 << column for column in self.loss)
                if len(self.loss) <= max(2, floor):
                    return
                self._drop_least_needed(None)
            dropped = self._drop_least_needed(added)
            if self.bare:
                added = self._best_for(random.choice(sorted(self.bare)), dropped, random)
                self._add(added)
            for row in self.bare:
                self.weight[row] += 1


def _without_needless(table: Table, cover: int) -> int:
    for column in bits_of(cover):
        others = cover ^ (1 << column)
        if all(table.columns_of[row] & others for row in bits_of(table.rows_of[column])):
            cover = others
    return cover


def _fewest_columns(table: Table) -> tuple[int, bool]:
    core = table.core(table.whole())
    assert core is not None
    parts = sorted(table.components(core), key=lambda part: part.rows.bit_count())
    floors = [table.lower_bound(part) for part in parts]
    searches = [LocalSearch(table, part).smaller_covers(floor) for part, floor in zip(parts, floors, strict=True)]
    covers = [next(search) for search in searches]
    try:
        for index, part in enumerate(parts):
            for cover in searches[index]:
                covers[index] = cover
            for cover in table.cheaper_covers(part, covers[index].bit_count()):
                covers[index] = cover
    except OutOfWork:
        return _without_needless(table, core.chosen | sum(covers)), False
    return core.chosen | sum(covers), True


def least_cover(rows: Sequence[int], weights: Sequence[int], budget: Budget) -> tuple[list[int], bool]:
    """An irredundant cover, and whether it is proved that none has fewer columns. OutOfWork if it found no cover.

    Each row is the set of columns that cover it. With some of the work that is left, it looks for as few columns of
    less total weight.
    """
    cover, proved = _fewest_columns(Table(rows, [1] * len(weights), budget))
    with suppress(OutOfWork):
        per_column = sum(weights[column] for column in bits_of(cover)) + 1
        table = Table(rows, [per_column + weight for weight in weights], Budget(budget.left // 16))
        for lighter in table.cheaper_covers(table.whole(), table.cost_of(cover)):
            cover = lighter
    return sorted(bits_of(cover)), proved
