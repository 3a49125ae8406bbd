"""The order that builds a diagram soonest may leave it huge, and every later pass pays for that many times over."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps
from bddcalc.kernel.store import Diagram, Store
from bddcalc.planning.circuits.build import build
from bddcalc.planning.circuits.chain import Chain
from bddcalc.planning.circuits.tree_order import tree_orders
from bddcalc.planning.race import Entry, race
from bddcalc.values.names import Label
from bddcalc.values.workspace import Workspace

# Benchmark: trees.
LARGE = 1 << 18  # nodes
STEPS_PER_NODE = 2  # that each other order is given


def shrunk(
    workspace: Workspace, labels: Sequence[Label], chain: Chain, root: int, store: Store, diagram: Diagram
) -> tuple[Store, Diagram]:
    """The diagram, or the same function in a draft where it is smaller. The labels are as in `race`."""
    for order in tree_orders(chain, root).values():
        if (size := diagram.packed().node_count) > LARGE:
            with suppress(OutOfSteps, OutOfMemory):
                entry = Entry(order, partial(build, chain, [root]))
                draft, (other,) = race(workspace, labels, [entry], STEPS_PER_NODE * size)
                if other.packed().node_count < size:
                    store, diagram = draft, other
    return store, diagram
