"""A compiled formula, which answers each question about its solutions in a pass or two."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from random import Random

from bddcalc.planning.search.counting.nodes import Nodes
from bddcalc.values.polling import polled

Pairs = Sequence[tuple[int, int]]  # the weights of variables 1, 2, …, when false and when true


class Dnnf:
    """A solution is the list of its true variables, in rising order."""

    def __init__(self, nodes: Nodes, root: int, chosen: frozenset[int] = frozenset()) -> None:
        self.nodes, self.root, self.chosen = nodes, root, chosen
        self.variable_count = nodes.leaf_count // 2 - 1

    def given(self, literals: Iterable[int]) -> Dnnf:
        """Only the solutions in which these are true."""
        return Dnnf(self.nodes, self.root, self.chosen.union(literals))

    def count(self) -> int:
        return self._count

    def weigh(self, pairs: Pairs | None, mask: int = -1) -> int:
        """The sum over the solutions of the product of their weights."""
        return self._weights(pairs, mask)[self.root] & mask

    def true_weights(self, pairs: Pairs | None = None) -> tuple[int, list[int]]:
        """The weight of all solutions, and for each variable of those in which it is true."""
        weights = self._weights(pairs)
        flows = self.nodes.flows(weights, self.root)
        return weights[self.root], [flows[leaf] * weights[leaf] for leaf in polled(range(2, len(flows), 2))]

    def samples(self, length: int, generator: Random, pairs: Pairs | None = None) -> list[list[int]]:
        """Independent solutions, in proportion to their weights, of which the sum must be positive."""
        weights = self._weights(pairs)
        return [sorted(self.nodes.sample(weights, self.root, generator)) for _ in range(length)]

    def cheapest(self, costs: Sequence[int], order: Sequence[int], length: int) -> list[list[int]]:
        """The solutions whose true variables cost least; equally cheap ones come in the lexicographic order.

        A solution is written into the low bits of its cost, which settles the ties and tells it afterwards.
        """
        count = self.variable_count
        least: list[list[int]] = [[], [0], *([0] for _ in range(2 * count))]
        for place, variable in enumerate(polled(order), 1):
            least[2 * variable] = [(costs[variable - 1] << count) + (1 << (count - place))]
        for literal in self.chosen:
            least[2 * abs(literal) + (literal > 0)] = []
        self.nodes.cheapest(least, length)
        digits = (f"{cost % (1 << count):0{count}b}" for cost in polled(least[self.root][:length], every=16))
        return [sorted(each for each, bit in zip(order, bits, strict=False) if bit == "1") for bits in digits]

    @cached_property
    def _count(self) -> int:
        return self.weigh(None)

    def _weights(self, pairs: Pairs | None, mask: int = -1) -> list[int]:
        weights = [0, 1]
        for if_false, if_true in [(1, 1)] * self.variable_count if pairs is None else pairs:
            weights += if_true, if_false
        for literal in self.chosen:
            weights[2 * abs(literal) + (literal > 0)] = 0
        self.nodes.weigh(weights, None if mask == -1 else mask)
        return weights
