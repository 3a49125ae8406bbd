"""From a chain to diagrams, a step at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.planning.circuits.chain import Chain, Step
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.race import Moves

# f & g, by which of the two are negated. No diagram is ever complemented on the way.
CONJUNCTIONS = ((rules.AND, rules.BUT_NOT), (rules.NOT_BUT, rules.NOR))


def build(chain: Chain, signals: Sequence[int], store: Store, uses: Sequence[int] | None = None) -> Moves:
    """A plan for the functions of the signals, where leaf k is variable k. Many plans may share `chain.uses`."""
    left_over = chain.uses(signals) if uses is None else list(uses)
    first_step = chain.leaf_count + 1
    nodes = list(compress(range(first_step, len(left_over)), left_over[first_step:]))
    made = {0: store.constant(False)}

    def take(signal: int) -> Diagram:
        """The diagram of a signal's node, which is forgotten at its last use."""
        node = signal >> 1
        if node not in made:
            made[node] = store.literal(node - 1)
        left_over[node] -= 1
        return made[node] if left_over[node] or not node else made.pop(node)

    for position, node in enumerate(nodes):
        made[node] = yield position / len(nodes), _operation(store, chain.steps[node], 2 * first_step, take)
    return [_negated(store, take(signal)) if signal & 1 else take(signal) for signal in polled(signals)]


def _negated(store: Store, result: Diagram) -> Diagram:
    """A result is about to be packed, and then its negation is a copy. Only a store that sifts needs to see it."""
    return store.negate(result) if store.autosift else store.adopt(result.packed().complement())


def _operation(store: Store, step: Step, first_signal: int, take: Callable[[int], Diagram]) -> Callable[[], Diagram]:
    """Signals below `first_signal` are leaves."""
    operator, operands = step
    if not isinstance(operator, int):
        return partial(
            operator.build, store, [store.negate(take(each)) if each & 1 else take(each) for each in operands]
        )
    if len(operands) == 2:
        left, right = operands
        operator = CONJUNCTIONS[left & 1][right & 1] if operator == rules.AND else rules.XOR
        return partial(store.apply, operator, take(left), take(right))
    if operator == rules.XOR:
        return partial(store.combine, rules.XOR, list(map(take, operands)))
    literals, wanted, unwanted = [], [], []
    for operand in operands:
        if operand < first_signal:
            literals.append((store.level_of[(operand >> 1) - 1], not operand & 1))
        elif operand & 1:
            unwanted.append(take(operand))
        else:
            wanted.append(take(operand))
    return partial(_all_but_none, store, [store.cube(literals), *wanted] if literals else wanted, unwanted)


def _all_but_none(store: Store, wanted: list[Diagram], unwanted: list[Diagram]) -> Diagram:
    if not unwanted:
        return store.combine(rules.AND, wanted)
    excluded = store.combine(rules.OR, unwanted)
    return store.apply(rules.BUT_NOT, store.combine(rules.AND, wanted), excluded) if wanted else store.negate(excluded)
