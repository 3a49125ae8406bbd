"""The reachable states of a machine whose functions may be deferred, as a function of the workspace."""

from collections.abc import Sequence

from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.states import Machine
from bddcalc.planning.portfolio.network import Network
from bddcalc.planning.portfolio.referee import Findings
from bddcalc.planning.portfolio.solved import Reordered
from bddcalc.values.deferred.deriving import Description
from bddcalc.values.deferred.operations import as_table
from bddcalc.values.function import DeferredFunction, Function, derive
from bddcalc.values.polling import polled


def reachable(
    states: Sequence[int], start: Function, successors: Sequence[Function], conditions: Sequence[Function]
) -> Function:
    """Every other variable is an input. A step is taken only where all the conditions hold."""
    workspace, scope = start.workspace, Scope(states)
    network = Network(len(workspace.labels))
    signals = [network.signal_for(_written(f)) for f in polled([start, *successors, *conditions], every=16)]
    with untraced():
        draft, diagram = Machine(network, states, signals).reached(workspace)
    reached = derive(workspace, *as_table(draft, diagram), scope)
    if isinstance(reached, DeferredFunction):
        solved = Reordered(workspace, scope, draft, diagram)
        reached.findings = Findings("the order in which its states were reached", [], solved)
    return reached


def _written(f: Function) -> Description:
    return f.description if f.is_deferred else Description(*as_table(f.workspace.store, f.diagram))
