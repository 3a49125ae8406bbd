"""The function of a set of clauses, with the variables that are not shown quantified away."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from bddcalc.formats.circuits.order import guessing_entries
from bddcalc.formats.clauses.conjoin import from_clauses, from_gates
from bddcalc.formats.clauses.definitions import find_gates
from bddcalc.formats.clauses.order import Hypergraph
from bddcalc.formats.clauses.simplify import Clause, propagate, tidy
from bddcalc.formats.placement import settle
from bddcalc.formats.race import Entry, Sifting, race
from bddcalc.kernel.scope import Scope
from bddcalc.values.function import Function
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.names import Label
    from bddcalc.values.workspace import Workspace

ORDERING_COST = 200  # for each literal
SIFTING_DELAY = 3_000_000


def solve(
    workspace: Workspace, labels: list[Label], shown: list[int], clauses: list[list[int]], file_order: bool
) -> tuple[list[int], Function]:
    """The workspace's numbers for the shown variables, and the function."""
    hidden = sorted({abs(literal) for clause in polled(clauses) for literal in clause}.difference(shown))
    variables = shown + hidden
    if variables != list(range(1, len(variables) + 1)):
        renamed = {sign * old: sign * new for new, old in enumerate(polled(variables), 1) for sign in (1, -1)}
        clauses = [list(map(renamed.__getitem__, clause)) for clause in polled(clauses)]
    as_in_file = sorted(range(len(variables)), key=variables.__getitem__)
    draft, diagrams = race(workspace, labels, _entries(tidy(clauses), as_in_file, len(shown), file_order))
    numbers, (diagram,) = settle(workspace, labels, draft, diagrams)
    return numbers, Function(workspace, diagram, Scope(numbers))


def _entries(clauses: list[Clause], as_in_file: Sequence[int], shown_count: int, file_order: bool) -> list[Entry]:
    count = len(as_in_file)
    delay = ORDERING_COST * sum(map(len, clauses))
    entries = []
    if shown_count < count and (gates := find_gates(clauses, count, shown_count)).defined:
        plan = partial(from_gates, gates, shown_count)
        entries.append(Entry(lambda: as_in_file, plan))
        if not file_order:
            entries += guessing_entries(gates.chain, gates.conditions, plan)
    simpler = propagate(clauses)
    sweep = partial(from_clauses, simpler, shown_count)
    entries.append(Entry(lambda: as_in_file, sweep, delay * len(entries)))
    if not file_order:
        graph = Hypergraph(simpler, count)
        tree = cache(graph.by_elimination)
        entries.append(Entry(tree, sweep, share=2))
        entries += [Entry(guess, sweep, delay) for guess in (graph.by_closing, graph.breadth_first, graph.by_force)]
        entries.append(Entry(tree, sweep, delay + SIFTING_DELAY, sifting=Sifting.NEW))
    return entries
