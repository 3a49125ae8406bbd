"""Orders for one function whose gates share much, as those of a fault tree do.

Each is a depth-first walk, so the events of an independent module stay together. They differ in which operand comes
next, and each is a hundred times better than the others on some tree. Benchmark: trees.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import Chain
from bddcalc.values.polling import polled

# From the leaves that an operand would add to the order, all its leaves, and its size as a tree. The least goes first.
Preference = Callable[[int, int, float], Any]

MANY_OPERANDS = 64  # of a gate, which are then sorted once rather than after each choice
MOST_BITS = 1 << 29  # for the sets of leaves under all steps; beyond that, sizes alone decide


class _Walks:
    def __init__(self, chain: Chain, root: int) -> None:
        self.chain, self.root = chain, root >> 1

    @cached_property
    def _measures(self) -> tuple[dict[int, int], dict[int, float]]:
        """The leaves under each node, as bits, and its size as a tree."""
        chain, nodes = self.chain, self.chain.needed([2 * self.root])
        leaves = [node for node in nodes if node <= chain.leaf_count]
        fits = len(leaves) * len(nodes) <= MOST_BITS
        under = {0: 0} | {leaf: fits << place for place, leaf in enumerate(leaves)}
        sizes = dict.fromkeys(under, 1.0)
        for node in polled(nodes[len(leaves) :], every=64):
            under[node] = sizes[node] = 0
            for operand in chain.steps[node].operands:
                under[node] |= under[operand >> 1]
                sizes[node] += sizes[operand >> 1]
        return under, sizes

    def order(self, preference: Preference) -> list[int]:
        under, sizes = self._measures
        seen, order, unplaced, stack = {0}, [], under[self.root], [[self.root]]

        def rank(node: int) -> Any:
            return preference((under[node] & unplaced).bit_count(), under[node].bit_count(), sizes[node]), node

        while stack:
            if not (choices := stack[-1]):
                stack.pop()
                continue
            limits.spend(32)
            if len(choices) < MANY_OPERANDS:
                choices.sort(key=rank, reverse=True)
            if (node := choices.pop()) in seen:
                continue
            seen.add(node)
            if node <= self.chain.leaf_count:
                order.append(node - 1)
                unplaced ^= under[node]
            operands = [each >> 1 for each in self.chain.steps[node].operands if each >> 1 not in seen]
            stack.append(operands if len(operands) < MANY_OPERANDS else sorted(operands, key=rank, reverse=True))
        return order + [leaf for leaf in range(self.chain.leaf_count) if leaf + 1 not in seen]


PREFERENCES: dict[str, Preference] = {
    "the parts that share most with earlier ones first": lambda new, every, size: (new / (every or 1), size),
    "the largest parts first": lambda new, every, size: -size,
    "the parts with the fewest new variables first": lambda new, every, size: new,
}


def tree_orders(chain: Chain, root: int) -> dict[str, Callable[[], list[int]]]:
    """By name. Each is worked out when it is called."""
    walks = _Walks(chain, root)
    return {name: partial(walks.order, preference) for name, preference in PREFERENCES.items()}
