"""The diagram of a network's signal, in a draft that has the workspace's variables in an order of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Generator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.planning.conjunction import conjoin
from bddcalc.planning.portfolio.network import STEPS_PER_OPERAND, STEPS_PER_STEP, Network, is_exists
from bddcalc.values.deferred.operations import COMBINE, Operand, diagram_of

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.race import Moves

LAST_STAGE = 16  # the conjunction of all constraints counts as so many times the making of them
MANY_OPERANDS = 8  # from which a conjunction is taken in several moves


def plan(network: Network, root: int, known: Mapping[int, Diagram], downward: bool, store: Store) -> Moves:
    """`known` has the diagrams of some nodes. A variable that the root fixes is a constant to all other conjuncts."""
    conjuncts = network.conjuncts([root], known)
    units = [signal for signal in conjuncts if network.is_leaf(signal)]
    made: dict[int, Diagram] = dict(known)
    if not network.has_binders:
        made |= {signal >> 1: store.constant(not signal & 1) for signal in units}
    others = [signal for signal in conjuncts if not network.is_leaf(signal)]
    nodes = [node for node in network.cone(others, made) if node > network.leaf_count and node not in made]
    builder = _Builder(network, store, made, nodes, others)
    builder.downward = downward
    for node in nodes:
        yield from builder.make(node)
    operands = [builder.take(signal) for signal in others] + [signal - 2 for signal in units]
    return [(yield from builder.conjunction(operands, ()))]


def whole(network: Network, signal: int, store: Store) -> Diagram:
    moves, result = plan(network, signal, {}, False, store), None
    try:
        while True:
            result = moves.send(result)[1]()
    except StopIteration as finish:
        return finish.value[0]


class _Builder:
    downward = False

    def __init__(
        self, network: Network, store: Store, made: dict[int, Diagram], nodes: Sequence[int], results: Sequence[int]
    ) -> None:
        self.network, self.store, self.made = network, store, made
        self.uses = Counter(operand >> 1 for node in nodes for operand in network.steps[node].operands)
        self.uses.update(signal >> 1 for signal in results)
        made[0] = store.constant(False)
        self.done, self.total = 0, 1 + sum(map(self._weight, nodes))
        self.total *= LAST_STAGE if len(results) >= MANY_OPERANDS else 1

    def _weight(self, node: int) -> int:
        operator, operands = self.network.steps[node]
        parts = max(1, sum(not self.network.is_leaf(each) for each in operands))
        return parts if operator == rules.AND else LAST_STAGE * parts if is_exists(operator) else 1

    def take(self, signal: int) -> Operand:
        """A diagram is forgotten at its last use."""
        node = signal >> 1
        if node not in self.made:
            return signal - 2
        self.uses[node] -= 1
        diagram = self.made[node] if self.uses[node] else self.made.pop(node)
        return self.store.negate(diagram) if signal & 1 else diagram

    def make(self, node: int) -> Generator[tuple[float, Callable[[], Any]], Any, None]:
        operator, signals = self.network.steps[node]
        limits.spend(STEPS_PER_STEP + STEPS_PER_OPERAND * len(signals))
        operands = list(map(self.take, signals))
        if is_exists(operator) and len(operands) > 2:
            self.made[node] = yield from self.conjunction(operands, operator.variables, self._weight(node))
        elif operator == rules.AND and self._weight(node) >= MANY_OPERANDS:
            self.made[node] = yield from self.conjunction(operands, (), self._weight(node))
        else:
            operation = COMBINE[operator] if isinstance(operator, int) else operator
            self.made[node] = yield self.done / self.total, partial(operation.build, self.store, operands)
        self.done += self._weight(node)

    def conjunction(
        self, operands: list[Operand], hidden: Container[int], weight: int | None = None
    ) -> Generator[tuple[float, Callable[[], Any]], Any, Diagram]:
        span = self.total - self.done if weight is None else weight
        moves, result = (
            conjoin([diagram_of(self.store, each) for each in operands], hidden, self.store, self.downward),
            None,
        )
        operands.clear()
        try:
            while True:
                progress, move = moves.send(result)
                limits.spend(STEPS_PER_STEP)
                result = yield (self.done + progress * span) / self.total, move
        except StopIteration as finish:
            return finish.value
