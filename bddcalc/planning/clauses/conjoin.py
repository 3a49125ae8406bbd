"""Conjunction from the bottom level upward, quantifying each hidden variable as soon as all its clauses are in."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.build import build
from bddcalc.planning.clauses.descent import Descent
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.clauses.definitions import Gates
    from bddcalc.planning.clauses.simplify import Clause
    from bddcalc.planning.race import Moves

# A part joins the larger one below it once it is this many times smaller, or less. Waiting spares a large diagram from
# being rebuilt for every few clauses; joining in time lets it prune the part.
SIZE_RATIO = 32


class Part(NamedTuple):
    """The conjunction of a run of buckets."""

    first_bucket: int
    diagram: Diagram
    hidden: list[int]  # variables that no later bucket mentions, but an earlier one does


def from_clauses(clauses: Sequence[Clause], shown_count: int, store: Store) -> Moves:
    level_of = store.level_of
    falsifiers = ([(level_of[abs(each) - 1], each < 0) for each in clause] for clause in polled(clauses))
    return (yield from conjoin([store.clause(each) for each in falsifiers], shown_count, store))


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
    hidden = Scope(range(shown_count, len(store.level_of)))
    return [(yield 1, partial(store.run, "exists", whole, hidden)) if hidden else whole]


def from_gates(gates: Gates, shown_count: int, store: Store) -> Moves:
    conditions = yield from build(gates.chain, gates.conditions, store)
    return (yield from conjoin(conditions, shown_count, store))


def conjoin(conjuncts: list[Diagram], shown_count: int, store: Store) -> Moves:
    """A plan for the conjunction, with the store's variables from `shown_count` on quantified away."""

    def top(diagram: Diagram) -> int:
        return store.extent(diagram)[0]

    buckets = [list(group) for _, group in groupby(sorted(conjuncts, key=top, reverse=True), top)]
    conjuncts.clear()
    first_bucket, ending = _spans(buckets, shown_count, store)
    parts = [Part(0, store.constant(True), [])]
    for index, bucket in enumerate(buckets):
        progress = index / len(buckets)
        part = Part(index, (yield progress, partial(store.combine, rules.AND, bucket)), ending[index])
        bucket.clear()
        while True:
            if closed := [variable for variable in part.hidden if first_bucket[variable] >= part.first_bucket]:
                rest = [variable for variable in part.hidden if first_bucket[variable] < part.first_bucket]
                part = Part(
                    part.first_bucket, (yield progress, partial(store.run, "exists", part.diagram, Scope(closed))), rest
                )
            if part.diagram.constant is False:
                return [part.diagram]
            last = index == len(buckets) - 1
            if not parts or not (last or _is_due(store, part, parts[-1])):
                break
            below = parts.pop()
            joined = yield progress, partial(store.apply, rules.AND, part.diagram, below.diagram)
            part = Part(below.first_bucket, joined, below.hidden + part.hidden)
        parts.append(part)
    return [parts[0].diagram]


def _is_due(store: Store, part: Part, below: Part) -> bool:
    return store.extent(part.diagram)[1] * SIZE_RATIO >= store.extent(below.diagram)[1]


def _spans(buckets: list[list[Diagram]], shown_count: int, store: Store) -> tuple[dict[int, int], list[list[int]]]:
    """The first bucket that mentions each hidden variable, and the variables that each is the last to mention."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    if shown_count < len(store.level_of):
        for index, bucket in enumerate(polled(buckets)):
            for diagram in bucket:
                for variable in map(store.variable_at.__getitem__, diagram.packed().levels()):
                    if variable >= shown_count:
                        first.setdefault(variable, index)
                        last[variable] = index
    ending: list[list[int]] = [[] for _ in buckets]
    for variable, index in last.items():
        ending[index].append(variable)
    return first, ending
