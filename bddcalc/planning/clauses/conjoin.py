"""Plans that build the diagram of some clauses, with the variables from `shown_count` on quantified away."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.build import build
from bddcalc.planning.clauses.descent import Descent
from bddcalc.planning.conjunction import conjoin
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Store
    from bddcalc.planning.clauses.definitions import Gates
    from bddcalc.planning.clauses.simplify import Clause
    from bddcalc.planning.race import Moves


def from_clauses(clauses: Sequence[Clause], shown_count: int, store: Store) -> Moves:
    level_of = store.level_of
    falsifiers = ([(level_of[abs(each) - 1], each < 0) for each in clause] for clause in polled(clauses))
    return [(yield from conjoin([store.clause(each) for each in falsifiers], _hidden(shown_count, store), store))]


def from_the_top(clauses: Sequence[Clause], shown_count: int, store: Store) -> Moves:
    """By search instead, for clauses in which a forced variable has only its own."""
    literals, starts = array("I"), array("I", [0])
    for clause in polled(clauses):
        if len(clause) > 1:
            literals.extend([2 * store.level_of[abs(each) - 1] + (each < 0) for each in clause])
            starts.append(len(literals))
    descent = Descent(len(store.level_of), literals, starts)
    while not (yield 0, descent.advance):
        pass
    found = descent.diagram()
    forced = [(store.level_of[abs(clause[0]) - 1], clause[0] > 0) for clause in clauses if len(clause) == 1]
    conjuncts = [store.adopt(found), store.cube(forced), store.constant(() not in clauses)]
    whole = yield 1, partial(store.combine, rules.AND, conjuncts)
    hidden = Scope(_hidden(shown_count, store))
    return [(yield 1, partial(store.run, "exists", whole, hidden)) if hidden else whole]


def from_gates(gates: Gates, shown_count: int, store: Store) -> Moves:
    conditions = yield from build(gates.chain, gates.conditions, store)
    return [(yield from conjoin(conditions, _hidden(shown_count, store), store))]


def _hidden(shown_count: int, store: Store) -> range:
    return range(shown_count, len(store.level_of))
