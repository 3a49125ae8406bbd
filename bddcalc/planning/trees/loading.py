"""The gates of a file as functions. The top event is built in the order that wins a race, and the others on demand."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps
from bddcalc.planning.circuits.build import build
from bddcalc.planning.circuits.loading import PATIENCE, deferred_signals
from bddcalc.planning.circuits.tree_order import tree_orders
from bddcalc.planning.drafts import declare_in_order, fitted, settle
from bddcalc.planning.portfolio.network import Network
from bddcalc.planning.race import Entry, race
from bddcalc.planning.trees.shrinking import shrunk
from bddcalc.values.function import DeferredFunction, Function
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.quantities.sums import Count, Verdicts
from bddcalc.values.workspace import Workspace


class Gate(NamedTuple):
    connective: str  # event, and, or, xor, not, or between
    operands: list[int]  # the places of earlier gates
    bounds: tuple[int, int]  # for `between`: the fewest and the most true operands


def _network(gates: Sequence[Gate], events: Iterable[int], event_count: int) -> tuple[Network, list[int]]:
    network, signals = Network(event_count), list[int]()
    leaves = {place: network.leaf(index) for index, place in enumerate(events)}
    plain = {"and": network.all_of, "or": network.any_of, "xor": network.parity, "not": lambda one: one[0] ^ 1}
    for place, (connective, places, (low, high)) in enumerate(polled(gates)):
        operands = [signals[each] for each in places]
        if connective == "between":
            is_capped = high < len(operands)
            verdicts = Verdicts(low, b"\1" * (high - low + 1) if is_capped else b"", False, not is_capped)
            signals.append(network.gate(Count(verdicts), operands))
        else:
            signals.append(leaves[place] if connective == "event" else plain[connective](operands))
    return network, signals


def load_gates(
    workspace: Workspace, gates: Sequence[Gate], events: Mapping[int, Label], top: int, file_order: bool
) -> tuple[list[Function], list[Function]]:
    """The variables of the events, and the function of each gate, whose scope is all of those."""
    labels = list(events.values())
    network, signals = _network(gates, events, len(labels))
    root, diagram = signals[top], None
    orders = [partial(range, len(labels))] if file_order else list(tree_orders(network, root).values())
    plan = partial(build, network, [root])
    try:
        draft, (diagram,) = race(workspace, labels, [Entry(order, plan) for order in orders], PATIENCE)
    except (OutOfSteps, OutOfMemory):
        variables = declare_in_order(workspace, labels, fitted(workspace, labels, orders[0]()))
    else:
        if not file_order:
            draft, diagram = shrunk(workspace, labels, network, root, draft, diagram)
        variables, (diagram,) = settle(workspace, labels, draft, [diagram])
    functions = deferred_signals(workspace, variables, network, signals)
    if diagram is not None and isinstance(function := functions[top], DeferredFunction):
        function.settle(diagram)
    return list(map(workspace.variable, variables)), functions
