"""The functions of a file's chain: built in the order that wins a race, or deferred if that takes too long."""

from collections.abc import Sequence
from functools import partial

from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.build import build
from bddcalc.planning.circuits.chain import Chain
from bddcalc.planning.circuits.order import guessing_entries
from bddcalc.planning.loading import load_functions
from bddcalc.planning.race import Entry
from bddcalc.values.deferred.operations import COMBINE, NOT
from bddcalc.values.function import Function, constant, deferred
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

PATIENCE = 200_000_000  # steps: some seconds, within which a circuit gets the order that suits it. Benchmark: files.


def load_chain(
    workspace: Workspace, labels: Sequence[Label], chain: Chain, signals: Sequence[int], file_order: bool
) -> tuple[list[int], list[Function]]:
    """The variables of the leaves, and the functions of the signals, whose scope is all of those."""
    plan = partial(build, chain, signals, uses=chain.uses(signals))
    entries = [Entry(partial(range, len(labels)), plan)]
    if not file_order:
        entries += guessing_entries(chain, signals, plan)
    defer = partial(deferred_signals, workspace, chain=chain, signals=signals)
    guess = entries[0 if file_order else 1].order
    return load_functions(workspace, labels, lambda: entries, PATIENCE, guess, defer, file_order)


def deferred_signals(
    workspace: Workspace, variables: Sequence[int], chain: Chain, signals: Sequence[int]
) -> list[Function]:
    scope = Scope(variables)
    made = {0: constant(workspace, False), 1: constant(workspace, True)}  # by signal
    for leaf, variable in enumerate(polled(variables)):
        made[chain.leaf(leaf)] = workspace.variable(variable)
        made[chain.leaf(leaf) + 1] = ~workspace.variable(variable)

    def function(signal: int) -> Function:
        if signal not in made:
            made[signal] = deferred(workspace, NOT, (made[signal - 1],), scope)
        return made[signal]

    for node in polled(chain.needed(signals), every=256):
        operator, operands = chain.steps[node]
        if operands:
            operation = COMBINE[operator] if isinstance(operator, int) else operator
            made[2 * node] = deferred(workspace, operation, list(map(function, operands)), scope)
    return [function(signal).with_scope(scope) for signal in polled(signals)]
