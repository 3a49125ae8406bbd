"""The orders that are worth a draft, guessed from the shape of a network."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, partial
from math import inf
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.order import walking_orders
from bddcalc.planning.circuits.tree_order import tree_orders
from bddcalc.planning.clauses.order import Hypergraph
from bddcalc.planning.portfolio.network import STEPS_PER_OPERAND, Network, is_exists
from bddcalc.planning.race import Entry, Plan, Sifting
from bddcalc.values.deferred.operations import Substitute
from bddcalc.values.names import Label
from bddcalc.values.quantities.sums import Compare

# In steps. A dear guess waits, so that an easy problem never pays for it. Benchmark: problems.
ORDERING_COST = 300  # for each variable of each constraint
SIFTING_DELAY = 8_000_000
WIDE_CONSTRAINT = 24  # variables; one that has more, and a third of all, says nothing about which belong together
FEW_CONSTRAINTS = 16  # with no more, the function may be a tree of gates rather than a puzzle
WORD_BITS = 4  # a sum whose weights span so many bits is taken for arithmetic on words


class _Shape:
    def __init__(self, network: Network, root: int, current: Sequence[int]) -> None:
        self.network, self.root, self.current = network, root, current
        self.nodes = network.cone([root])
        self.used = {node - 1 for node in self.nodes if node <= network.leaf_count}
        self.size = sum(len(network.steps[node].operands) for node in self.nodes)

    def is_conjunction(self, node: int) -> bool:
        operator, operands = self.network.steps[node]
        return (operator == rules.AND or is_exists(operator)) and len(operands) > 2

    def completed(self, guess: Callable[[], Iterable[int]], cost: int) -> list[int]:
        """The variables that take no part go last."""
        order = [variable for variable in guess() if variable in self.used]
        limits.spend(cost + STEPS_PER_OPERAND * len(self.current))
        return order + [variable for variable in self.current if variable not in self.used]

    def constraints(self) -> list[list[int]]:
        """The variables of each part of the root. A part that holds most variables gives way to its own parts."""
        network, edges, parts = self.network, [], [self.root]
        seen = {self.root >> 1}
        for signal in parts:
            operator, operands = network.steps[signal >> 1]
            is_run = self.is_conjunction(signal >> 1) and not signal & 1
            variables = [] if is_run or is_exists(operator) else network.variables_under(signal)
            if variables and len(variables) <= max(WIDE_CONSTRAINT, len(self.used) // 3) and signal != self.root:
                edges.append(variables)
                continue
            if isinstance(operator, Substitute):
                renamings = zip(operator.variables, operands[1:], strict=True)
                edges += [[old, (new >> 1) - 1] for old, new in renamings if network.is_leaf(new)]
            if hasattr(operator, "edges"):
                leaves = ([operands[place] for place in edge] for edge in operator.edges())
                edges += [[(each >> 1) - 1 for each in edge if network.is_leaf(each)] for edge in leaves]
            parts += [each for each in operands if each >> 1 > network.leaf_count and each >> 1 not in seen]
            seen.update(each >> 1 for each in operands)
        return edges

    @cached_property
    def hypergraph(self) -> Hypergraph:
        clauses = [tuple([variable + 1 for variable in edge]) for edge in self.constraints()]
        return Hypergraph(clauses, self.network.leaf_count)

    def guess(self, name: str) -> list[int]:
        return getattr(self.hypergraph, name)() if self.hypergraph.edges else list(self.current)

    def significance(self) -> dict[int, int]:
        """For each variable that is a bit of a word, the least weight that it has in any sum."""
        weights: dict[int, int] = {}
        network = self.network
        for node in self.nodes:
            operator, operands = network.steps[node]
            if (
                isinstance(operator, Compare)
                and operands
                and abs(operator.weights[0]) >> WORD_BITS >= abs(operator.weights[-1])
            ):
                for weight, signal in zip(operator.weights, operands, strict=True):
                    under = network.steps[signal >> 1].operands or (signal,)
                    for variable in [(each >> 1) - 1 for each in under if network.is_leaf(each)]:
                        weights[variable] = min(weights.get(variable, abs(weight)), abs(weight))
        return weights


def _by_indices(labels: Sequence[Label], variables: Iterable[int], direction: int) -> list[int]:
    def key(variable: int) -> list[tuple[bool, Any]]:
        return [(isinstance(index, str), index) for index in labels[variable].indices[::direction]]

    return sorted(variables, key=key)


def entries(
    network: Network, root: int, labels: Sequence[Label], current: Sequence[int], upward: Plan, downward: Plan
) -> list[Entry]:
    """`current` is the workspace's order. The two plans differ in how they sweep a conjunction."""
    shape = _Shape(network, root, current)
    cheap, dear = 4 * STEPS_PER_OPERAND * shape.size, ORDERING_COST * shape.size

    def entry(name: str, guess: Callable[[], Iterable[int]], cost: int, wait: float = 1) -> Entry:
        return Entry(cache(partial(shape.completed, guess, cost)), upward, wait * cost, name=name)

    depth_first, interleaved = walking_orders(network, [root])
    closing = cache(partial(shape.guess, "by_closing"))
    likely = [
        entry("variables in the sequence that the formula meets them", depth_first, cheap, 0),
        entry("the order of the workspace", lambda: current, 0),
        entry("arrays interleaved, index by index", partial(_by_indices, labels, current, 1), 0),
        entry("arrays by their last index", partial(_by_indices, labels, current, -1), 0),
        entry("the variables of each constraint close together", closing, dear),
    ]
    if weights := shape.significance():
        words = partial(sorted, current, key=lambda variable: -weights.get(variable, inf))
        likely.insert(0, entry("words interleaved, most significant bit first", words, cheap, 0))
    if any(map(shape.is_conjunction, shape.nodes)):
        likely += [each._replace(plan=downward, name=f"{each.name}, swept from the top") for each in likely]
    if len(network.conjuncts([root])) <= FEW_CONSTRAINTS:
        likely += [entry(name, guess, cheap) for name, guess in tree_orders(network, root).items()]
    return [
        *likely,
        entry("separators above what they separate", partial(shape.guess, "by_elimination"), dear),
        entry("the parts of the formula interleaved", interleaved, cheap, 2),
        entry("the variables of each constraint close together, reversed", lambda: closing()[::-1], dear, 4),
        entry("a sweep across the constraints", partial(shape.guess, "breadth_first"), dear, 4),
        entry("variables drawn to the centres of their constraints", partial(shape.guess, "by_force"), dear, 8),
        likely[0]._replace(delay=SIFTING_DELAY + dear, sifting=Sifting.ALL, name="sifting while building"),
    ]
