"""From a chain to diagrams, a step at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.planning.circuits.chain import Chain, Step
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.race import Moves

# f & g, by which of the two are negated. No diagram is ever complemented on the way.
CONJUNCTIONS = ((rules.AND, rules.BUT_NOT), (rules.NOT_BUT, rules.NOR))


def build(chain: Chain, signals: Sequence[int], store: Store) -> Moves:
    """A plan for the functions of the signals, where leaf k is variable k."""
    nodes = [node for node in chain.needed(signals) if node > chain.leaf_count]
    uses = Counter(operand >> 1 for node in nodes for operand in chain.steps[node].operands)
    uses.update(signal >> 1 for signal in signals)
    made = {0: store.constant(False)}

    def take(node: int) -> Diagram:
        """The diagram of a node, which is forgotten at its last use."""
        if node not in made:
            made[node] = store.literal(node - 1)
        uses[node] -= 1
        return made[node] if uses[node] or not node else made.pop(node)

    for position, node in enumerate(nodes):
        made[node] = yield position / len(nodes), _operation(store, chain.steps[node], chain.leaf_count, take)
    return [store.negate(take(signal >> 1)) if signal & 1 else take(signal >> 1) for signal in polled(signals)]


def _operation(store: Store, step: Step, leaf_count: int, take: Callable[[int], Diagram]) -> Callable[[], Diagram]:
    if not isinstance(step.operator, int):
        operands = [store.negate(take(each >> 1)) if each & 1 else take(each >> 1) for each in step.operands]
        return partial(step.operator.build, store, operands)
    if len(step.operands) == 2:
        left, right = step.operands
        operator = CONJUNCTIONS[left & 1][right & 1] if step.operator == rules.AND else rules.XOR
        return partial(store.apply, operator, take(left >> 1), take(right >> 1))
    if step.operator == rules.XOR:
        return partial(store.combine, rules.XOR, [take(operand >> 1) for operand in step.operands])
    level_of = store.level_of
    literals = [(level_of[(each >> 1) - 1], not each & 1) for each in step.operands if each >> 1 <= leaf_count]
    wanted = [store.cube(literals)] if literals else []
    unwanted: list[Diagram] = []
    for operand in step.operands:
        if operand >> 1 > leaf_count:
            (unwanted if operand & 1 else wanted).append(take(operand >> 1))
    return partial(_all_but_none, store, wanted, unwanted)


def _all_but_none(store: Store, wanted: list[Diagram], unwanted: list[Diagram]) -> Diagram:
    if not unwanted:
        return store.combine(rules.AND, wanted)
    excluded = store.combine(rules.OR, unwanted)
    return store.apply(rules.BUT_NOT, store.combine(rules.AND, wanted), excluded) if wanted else store.negate(excluded)
