"""The function of a set of clauses, with the variables that are not shown quantified away."""

from collections.abc import Sequence
from functools import cache, partial

from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.order import guessing_entries
from bddcalc.planning.clauses.conjoin import from_clauses, from_gates, from_the_top
from bddcalc.planning.clauses.definitions import find_gates
from bddcalc.planning.clauses.order import Hypergraph
from bddcalc.planning.clauses.simplify import Clause, propagate, tidy
from bddcalc.planning.drafts import settle
from bddcalc.planning.race import Entry, Sifting, race
from bddcalc.values.function import Function
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

# In steps. A dear strategy waits, so that easy formulas never pay for it. Benchmark: files.
ORDERING_COST = 1500  # for each literal
SIFTING_DELAY = 3_000_000
FILE_ORDER_PATIENCE = 300_000
SEARCH_PATIENCE = 150_000_000  # by then a search holds some hundreds of megabytes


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
    simpler = propagate(clauses)
    delay = ORDERING_COST * sum(map(len, simpler))
    sweep, search = (partial(plan, simpler, shown_count) for plan in (from_clauses, from_the_top))
    # The search cannot quantify early, so it leads only where nothing is hidden.
    favourite, second = (search, sweep) if shown_count == count else (sweep, search)
    entries = [Entry(lambda: as_in_file, favourite), Entry(lambda: as_in_file, second, 2 * delay)]
    if not file_order:
        graph = Hypergraph(simpler, count)
        tree, closing = cache(graph.by_elimination), cache(graph.by_closing)
        entries += [
            Entry(tree, favourite, delay / 100, share=4),
            Entry(tree, second, delay),
            Entry(closing, search, delay),
        ]
        entries += [
            Entry(guess, sweep, 4 * delay) for guess in (lambda: closing()[::-1], graph.breadth_first, graph.by_force)
        ]
        entries.append(Entry(tree, sweep, 4 * delay + SIFTING_DELAY, sifting=Sifting.NEW))
    entries = [each._replace(patience=SEARCH_PATIENCE) if each.plan is search else each for each in entries]
    if not file_order:
        entries[0] = entries[0]._replace(patience=FILE_ORDER_PATIENCE)
    if shown_count < count and (gates := find_gates(clauses, count, shown_count)).defined:
        plan = partial(from_gates, gates, shown_count)
        guesses = [] if file_order else guessing_entries(gates.chain, gates.conditions, plan)
        later = [each._replace(delay=each.delay + delay / 4, share=1) for each in entries]
        return [Entry(lambda: as_in_file, plan), *guesses, *later]
    return entries
