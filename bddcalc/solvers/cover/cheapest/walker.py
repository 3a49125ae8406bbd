"""List the solutions that cost no more than a cutoff, which may fall between slices. Every choice is binary.

Give each item any price, and let an option's *reduced cost* be its cost less the prices of its items. A solution then
costs its reduced costs plus the prices of all that it covers. So it costs at least the negative reduced costs, plus
each price as often as the item's bounds make cheapest (Lagrange's relaxation). Each node raises that bound, from its
parent's prices, by Barahona and Anbil's volume algorithm. Floating point only steers: prices and bounds are integers.

A path names the options that it takes and drops, so it can be replayed under any cutoff and any prices.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import cast, double, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64
from cython.cimports.bddcalc.solvers.cover.bits import Item, bit, list_members
from cython.cimports.bddcalc.solvers.cover.cheapest.walker import Demand
from cython.cimports.bddcalc.solvers.cover.sets import DROP, SetWalker, Stage
from cython.cimports.bddcalc.solvers.search.walker import NONE, SOLVED
from cython.cimports.libc.string import memcpy

MOST_PRICES = cython.declare(size_t, 1 << 21)  # levels that do not fit share the last row
MOST_NODE_COST = cython.declare(u64, 1 << 27)  # so that a slice ends soon
# Of the volume algorithm. Benchmark: solvers, cheapest covers.
ROOT_ROUNDS = cython.declare(u64, 500)
NODE_ROUNDS = cython.declare(u64, 20)
NEWEST_WEIGHT = cython.declare(double, 0.05)
FIRST_PACE = cython.declare(double, 0.2)
SPEED_UP = cython.declare(double, 1.3)
SLOW_DOWN = cython.declare(double, 0.85)
LEAST_STEEPNESS = cython.declare(double, 0.03)


class CheapestWalker(SetWalker):
    if TYPE_CHECKING:
        cutoff: int
        priced: bool

    def __init__(
        self,
        primary_count: u32,
        starts: bytes,
        slots: bytes,
        item_of: bytes,
        bounds: bytes,
        costs: bytes,
        cutoff: i64,
        order: bytes,
    ) -> None:
        """No cost is beyond 2**52 over the number of entries. Given an `order` of the options, the listing is
        lexicographic in it."""
        SetWalker.__init__(self, primary_count, starts, slots, item_of, bounds)
        option_count: size_t = self.matrix.option_count
        self.costs, self.cutoff, self.taught = cast(pointer[i64], self._copy(costs)), cutoff, b""
        self.order = self._copy(order) if order else cython.NULL
        self.highest_price = (cast(i64, 1) << 60) // (self.matrix.starts[option_count] + 1)
        self.row_count = max(2, min(option_count + 1, MOST_PRICES // self.matrix.item_count))
        self.prices = cast(pointer[i64], self.claim(cast(size_t, self.row_count) * self.matrix.item_count, sizeof(i64)))
        self.spent = cast(pointer[i64], self.claim(option_count + 1, sizeof(i64)))
        self.trial = cast(pointer[i64], self.claim(self.matrix.slot_count, sizeof(i64)))
        self.uses = cast(pointer[u32], self.claim(self.matrix.slot_count, sizeof(u32)))
        self.demands = cast(pointer[Demand], self.claim(self.matrix.item_count, sizeof(Demand)))
        self.reduced = cast(pointer[i64], self.claim(option_count, sizeof(i64)))
        self.shares = cast(pointer[double], self.claim(option_count, sizeof(double)))
        self._guess_prices()
        self.prepare(option_count, 2 * option_count + 2, 0)

    def _guess_prices(self) -> cython.void:
        """Spread each cost over the option's uncovered items, and let each of those have its least share."""
        item: u32
        for item in range(self.matrix.primary_count):
            self.prices[item] = self.highest_price if self.items[item].need and self.items[item].size else 0
        index: u32
        entry: u32
        for index in range(list_members(self.live, self.option_words, cython.NULL, self.listed_options)):
            option: u32 = self.listed_options[index]
            count: i64 = 0
            for entry in range(self.matrix.starts[option], self.matrix.starts[option + 1]):
                count += self.items[self.entries[entry].item].need > 0
            for entry in range(self.matrix.starts[option], self.matrix.starts[option + 1]):
                item = self.entries[entry].item
                if self.items[item].need:
                    self.prices[item] = min(self.prices[item], self.costs[option] // count)

    def learned(self) -> bytes:
        return self.taught

    def perform(self, path: bytes, learned: bytes, *rest: Any) -> tuple[Any, ...]:
        """What is learned is a lower cutoff. That spoils nothing on the path, so the walker need not start anew."""
        self.taught = learned
        if learned:
            self.cutoff = min(self.cutoff, int(learned))
        return SetWalker.perform(self, path, learned, *rest)

    def _prices_on(self, level: u32) -> pointer[i64]:
        return self.prices + cast(size_t, min(level, self.row_count - 1)) * self.matrix.item_count

    def enter(self, level: u32, move: u64) -> cython.void:
        self._enter_in_sets(level, cast(u32, move))
        self.counters.updates += self.stages[level].option_count - self.stages[level + 1].option_count
        self.counters.cleansings += 0 if move & DROP else self.colour_counts[move]
        self.spent[level + 1] = self.spent[level] + (0 if move & DROP else self.costs[move])
        if level + 1 < self.row_count:
            memcpy(self._prices_on(level + 1), self._prices_on(level), self.matrix.item_count * sizeof(i64))
            self.counters.cost += self.matrix.item_count >> 2

    def branch(self, level: u32, branch_item: u32) -> u32:
        """What a path has for its branch item is the node's first move."""
        degree: u32 = 2
        if branch_item == NONE:
            degree = self._choose(level)
        elif not self.priced:
            self._tighten(level)
        self.stages[level].binary = True
        self.levels[level].moves[0] = self.path[level].branch_item
        self.levels[level].moves[1] = self.path[level].branch_item ^ DROP
        return degree

    def _choose(self, level: u32) -> u32:
        stage: pointer[Stage] = self.stages + level
        if stage.dead:
            return 0
        item: u32 = self._scarcest_in_sets(level)
        if item == NONE or cast(cython.int, self.items[item].size) > self.items[item].need:
            if not self._tighten(level):
                return 0
            item = self._scarcest_in_sets(level)
        if item != NONE and cast(cython.int, self.items[item].size) <= self.items[item].need:
            if self.items[item].size != self.items[item].need:
                return 0
            self.path[level].branch_item = self._some_option(item)
            return 1
        if stage.option_count == 0:
            return SOLVED if self.spent[level] <= self.cutoff else 0
        if self.order == cython.NULL:
            self.path[level].branch_item = self._most_promising(level, item)
        else:
            first: pointer[u32] = self.order
            while not self.live[first[0] >> 6] & bit(first[0]):
                first += 1
            self.path[level].branch_item = first[0] | DROP
        return 2

    def _most_promising(self, level: u32, item: u32) -> u32:
        """The move for the option that the relaxation likes best: of this item's options, or given NONE of all."""
        count: u32
        index: u32
        if item == NONE:
            count = list_members(self.live, self.option_words, cython.NULL, self.listed_options)
        else:
            count = self.items[item].size
            for index in range(count):
                self.listed_options[index] = self.entries[self.members[self.items[item].start + index]].option
        best: u32 = self.listed_options[0]
        for index in range(1, count):
            option: u32 = self.listed_options[index]
            lead: double = self.shares[option] - self.shares[best]
            if lead > 0 or (lead == 0 and self.reduced[option] < self.reduced[best]):
                best = option
        return best | DROP if item == NONE and self.costs[best] >= 0 else best

    def _tighten(self, level: u32) -> cython.bint:
        """Say whether the node may have a solution within the cutoff, and hide the options that can be in none.

        The root hides nothing, since no replay would bring that back.
        """
        stage: pointer[Stage] = self.stages + level
        self._list_demands(level)
        margin: i64 = self.cutoff - self._raise_bound(level)
        if margin < 0:
            return False
        index: u32
        for index in range(stage.option_count if level else 0):
            if self.reduced[self.listed_options[index]] > margin:
                self._hide(stage, self.listed_options[index])
        stage.option_count = self.matrix.option_count - stage.hidden_count
        return not stage.dead

    def _list_demands(self, level: u32) -> cython.void:
        """List the options and items in play. A secondary item has room for one option that gives it no colour."""
        list_members(self.live, self.option_words, cython.NULL, self.listed_options)
        prices: pointer[i64] = self._prices_on(level)
        self.item_count = 0
        number: u32
        for number in range(self.matrix.item_count):
            item: pointer[Item] = self.items + number
            if item.size:
                room: i64 = item.room if number < self.matrix.primary_count else item.painters == 0
                self.demands[number].least, self.demands[number].most = max(item.need, 0), min(room, item.size)
                binds: cython.bint = item.need > 0 if prices[number] > 0 else room < item.size
                if not binds:  # such a price can only lower the bound
                    prices[number] = 0
                self.listed_items[self.item_count] = number
                self.item_count += 1
        self.counters.cost += self.option_words + self.matrix.item_count

    def _raise_bound(self, level: u32) -> i64:
        """Improve the level's prices. Give their bound, and unless that passes the cutoff leave their reduced costs."""
        prices: pointer[i64] = self._prices_on(level)
        size: size_t = self.matrix.item_count * sizeof(i64)
        start: u64 = self.counters.cost
        memcpy(self.trial, prices, size)
        best: i64 = self._relax(level, 1)
        typical: double = 0  # of a reduced cost
        index: u32
        for index in range(self.stages[level].option_count):
            typical += abs(cast(double, self.reduced[self.listed_options[index]])) / self.stages[level].option_count
        rounds: u64 = min(NODE_ROUNDS if self.priced else ROOT_ROUNDS, MOST_NODE_COST // (self.counters.cost - start))
        self.priced = True
        pace: double = FIRST_PACE
        done: u64
        for done in range(rounds if typical else 0):
            gap: double = min(cast(double, self.cutoff - best), 2 * typical) + typical / 16
            if best > self.cutoff or not self._step(prices, pace * gap):
                break
            bound: i64 = self._relax(level, max(NEWEST_WEIGHT, 1.0 / (done + 2)))
            pace *= SPEED_UP if bound > best else SLOW_DOWN
            if bound > best:
                best = bound
                memcpy(prices, self.trial, size)
        if best <= self.cutoff:
            memcpy(self.trial, prices, size)
            self._relax(level, 0)
        return best

    def _relax(self, level: u32, weight: double) -> i64:
        """The bound of the trial prices. The options that it takes join the means, with this weight."""
        starts: pointer[u32] = self.matrix.starts
        slots: pointer[u32] = self.matrix.slots
        trial: pointer[i64] = self.trial
        bound: i64 = self.spent[level]
        cost: u64 = 1 + 8 * self.item_count
        index: u32
        entry: u32
        for index in range(self.stages[level].option_count):
            option: u32 = self.listed_options[index]
            reduced: i64 = self.costs[option]
            for entry in range(starts[option], starts[option + 1]):
                reduced -= trial[slots[entry]]
            cost += 3 + starts[option + 1] - starts[option]
            self.reduced[option] = reduced
            self.shares[option] *= 1 - weight
            if reduced < 0:
                bound += reduced
                self.shares[option] += weight
                for entry in range(starts[option], starts[option + 1]):
                    self.uses[slots[entry]] += 1
        for index in range(self.item_count):
            item: u32 = self.listed_items[index]
            demand: pointer[Demand] = self.demands + item
            bound += trial[item] * (demand.least if trial[item] > 0 else demand.most)
            demand.mean_use = (1 - weight) * demand.mean_use + weight * self.uses[item]
            self.uses[item] = 0
        self.counters.cost += cost
        return bound

    def _step(self, prices: pointer[i64], rise: double) -> cython.bint:
        """Try prices that go against the mean excess of each item, far enough for this rise if the slope held."""
        steepness: double = 0
        index: u32
        item: u32
        demand: pointer[Demand]
        for index in range(self.item_count):
            item = self.listed_items[index]
            demand = self.demands + item
            least: double = demand.least if prices[item] >= 0 else demand.most
            most: double = demand.most if prices[item] <= 0 else demand.least
            lack: double = min(max(demand.mean_use, least), most) - demand.mean_use
            demand.slope = lack / self.items[item].size  # or an item that is in most options would drown the others
            steepness += demand.slope * lack
        if steepness == 0:
            return False
        highest: double = self.highest_price
        for index in range(self.item_count):
            item = self.listed_items[index]
            demand = self.demands + item
            price: double = prices[item] + demand.slope * rise / max(steepness, LEAST_STEEPNESS)
            if demand.least < demand.most and price * prices[item] < 0:  # the slope changes at 0
                price = 0
            self.trial[item] = cast(i64, min(max(price, -highest), highest))
        return True
