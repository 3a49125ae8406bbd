"""The function of a set of clauses, with the variables that are not shown quantified away.

Its diagram is built at once if that is quick, in the order that wins a race. Otherwise it is deferred (see
`planning.loading`), and most questions about it go to `planning.search`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import TYPE_CHECKING

from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.order import guessing_entries
from bddcalc.planning.clauses.conjoin import from_clauses, from_gates, from_the_top
from bddcalc.planning.clauses.definitions import find_gates
from bddcalc.planning.clauses.order import Hypergraph
from bddcalc.planning.clauses.simplify import Clause, propagate, tidy
from bddcalc.planning.loading import load_functions
from bddcalc.planning.race import Entry, Sifting, race
from bddcalc.values.deferred.operations import Operand, Operation, Table
from bddcalc.values.function import Function, deferred
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.search.formula import Formula

# In steps. A dear strategy waits, so that easy formulas never pay for it. Benchmark: files.
ORDERING_COST = 1500  # for each literal
SIFTING_DELAY = 3_000_000
FILE_ORDER_PATIENCE = 300_000
SEARCH_PATIENCE = 150_000_000  # by then a search holds some hundreds of megabytes
# What `load` spends before it defers, and what of that goes to setting up the race. Benchmark: counting.
LOADING_PATIENCE = 40_000_000
SETTING_UP_COST = 400  # for each literal

Order = Callable[[], Sequence[int]]


def solve(
    workspace: Workspace, labels: list[Label], shown: list[int], clauses: list[list[int]], file_order: bool
) -> tuple[list[int], Function]:
    """The workspace's numbers for the shown variables, and the function."""
    hidden = sorted(set(map(abs, chain.from_iterable(polled(clauses)))).difference(shown))
    variables = shown + hidden
    if variables != list(range(1, len(variables) + 1)):
        renamed = {sign * old: sign * new for new, old in enumerate(polled(variables), 1) for sign in (1, -1)}
        clauses = [list(map(renamed.__getitem__, clause)) for clause in polled(clauses)]
    as_in_file = sorted(range(len(variables)), key=variables.__getitem__)
    operation = Clauses(workspace, tidy(clauses), len(variables), len(shown))
    graph = Hypergraph(operation.simpler, len(variables))
    tree = operation.guess = (lambda: as_in_file) if file_order else cache(graph.by_elimination)
    patience = LOADING_PATIENCE - SETTING_UP_COST * sum(map(len, operation.simpler))
    entries = partial(operation.entries, as_in_file, None if file_order else (graph, tree))

    def defer(numbers: list[int]) -> list[Function]:
        return [deferred(workspace, operation, [2 * number for number in numbers], Scope(numbers))]

    numbers, (function,) = load_functions(workspace, labels, entries, patience, tree, defer, file_order)
    return numbers, function


class Clauses(Operation):
    """The operands stand for variables 1 to `shown_count`. In an order, variables count from 0."""

    is_hopeless = True  # it is deferred only if a race did not build it

    def __init__(self, workspace: Workspace, clauses: list[Clause], count: int, shown_count: int) -> None:
        self.workspace, self.clauses, self.count, self.shown_count = workspace, clauses, count, shown_count
        self.simpler = propagate(clauses)
        self.has_hidden = shown_count < count
        self.guess: Order = lambda: range(count)  # it tells where the hidden variables go

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        levels = [store.level_of[each >> 1] if isinstance(each, int) else -1 for each in operands]
        upcoming = iter(sorted(range(self.shown_count), key=levels.__getitem__))
        order = [next(upcoming) if item < self.shown_count else item for item in self.guess()]
        draft, (diagram,) = race(self.workspace, [], self.entries(order, None))
        packed = diagram.packed()
        return Table(packed).build(store, [operands[draft.variable_at[level]] for level in packed.levels()])

    def state(self, formula: Formula, literals: Sequence[int]) -> None:
        hidden = [formula.hidden() for _ in range(self.count - self.shown_count)]
        formula.add_clauses(self._renamed([*literals, *hidden]))

    def literal(self, formula: Formula, literals: Sequence[int]) -> int:
        """Only if nothing is hidden."""
        return formula.all_of([formula.any_of(clause) for clause in self._renamed(literals)])

    def edges(self) -> Iterator[list[int]]:
        return ([abs(each) - 1 for each in clause if abs(each) <= self.shown_count] for clause in polled(self.simpler))

    def _renamed(self, literals: Sequence[int]) -> Iterable[Sequence[int]]:
        if list(literals) == list(range(1, self.count + 1)):
            return self.simpler
        by_literal = [0, *literals, *(-each for each in reversed(literals))]
        return (list(map(by_literal.__getitem__, clause)) for clause in polled(self.simpler))

    def entries(self, given: Sequence[int], others: tuple[Hypergraph, Order] | None) -> list[Entry]:
        """Ways to build it in the given order, and in others if there is a graph to take them from."""
        simpler, shown_count = self.simpler, self.shown_count
        delay = ORDERING_COST * sum(map(len, simpler))
        sweep, search = (partial(plan, simpler, shown_count) for plan in (from_clauses, from_the_top))
        # The search cannot quantify early, so it leads only where nothing is hidden.
        favourite, second = (sweep, search) if self.has_hidden else (search, sweep)
        entries = [Entry(lambda: given, favourite), Entry(lambda: given, second, 2 * delay)]
        if others:
            (graph, tree), closing = others, cache(others[0].by_closing)
            entries += [
                Entry(tree, favourite, delay / 100, share=4),
                Entry(tree, second, delay),
                Entry(closing, search, delay),
            ]
            guesses = lambda: closing()[::-1], graph.breadth_first, graph.by_force
            entries += [Entry(guess, sweep, 4 * delay) for guess in guesses]
            entries.append(Entry(tree, sweep, 4 * delay + SIFTING_DELAY, sifting=Sifting.NEW))
        entries = [each._replace(patience=SEARCH_PATIENCE) if each.plan is search else each for each in entries]
        if others:
            entries[0] = entries[0]._replace(patience=FILE_ORDER_PATIENCE)
        if self.has_hidden and (gates := find_gates(self.clauses, self.count, shown_count)).defined:
            plan = partial(from_gates, gates, shown_count)
            by_gates = guessing_entries(gates.chain, gates.conditions, plan) if others else []
            later = [each._replace(delay=each.delay + delay / 4, share=1) for each in entries]
            return [Entry(lambda: given, plan), *by_gates, *later]
        return entries
