"""Conjunction from one end of the order to the other, quantifying each hidden variable as soon as it can be."""

from __future__ import annotations

from collections.abc import Callable, Container, Generator
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Pile
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store

# A part joins the larger one below it once it is this many times smaller, or less. Waiting spares a large diagram from
# being rebuilt for every few conjuncts; joining in time lets it prune the part. Benchmark: files.
SIZE_RATIO = 32
GLOBAL_SHARE = 0.75


class _Part(NamedTuple):
    """The conjunction of a run of buckets."""

    first_bucket: int
    diagram: Diagram
    hidden: list[int]  # variables that no later bucket mentions, but an earlier one does


def conjoin(
    conjuncts: list[Diagram], hidden: Container[int], store: Store, downward: bool = False
) -> Generator[tuple[float, Callable[[], Any]], Any, Diagram]:
    """The moves of a plan, as in `race`. The list is emptied."""

    def closed(first: int, variables: list[int], *diagrams: Diagram) -> _Part:
        if not (done := Scope([each for each in variables if first_bucket[each] >= first])):
            return _Part(first, store.combine(rules.AND, diagrams), variables)
        diagram = store.quantify("exists", store.combine(rules.AND, diagrams), done)
        return _Part(first, diagram, [each for each in variables if each not in done])

    def join(below: _Part, part: _Part) -> tuple[int, _Part]:
        both = closed(below.first_bucket, below.hidden + part.hidden, part.diagram, below.diagram)
        return both.diagram.estimate, both

    buckets = _buckets(conjuncts, store, downward)
    conjuncts.clear()
    first_bucket, ending = _spans(buckets, hidden, store)
    pile = Pile(join, SIZE_RATIO)
    for index, bucket in enumerate(buckets):
        progress = index / len(buckets)
        part = yield progress, partial(closed, index, ending[index], *bucket)
        bucket.clear()
        pile.put(part.diagram.estimate, part)
        del part
        while pile.is_due() and pile.top.diagram.constant is not False:
            yield progress, pile.merge
        if pile.top.diagram.constant is False:
            return pile.top.diagram
    while len(pile) > 1:
        yield 1 - 1 / len(buckets), pile.merge
    return pile.top.diagram if buckets else store.constant(True)


def _buckets(conjuncts: list[Diagram], store: Store, downward: bool) -> list[list[Diagram]]:
    """A conjunct is due when the sweep has passed all its levels.

    On the way down, one that spans nearly all of them comes first, since it prunes each part as soon as that is made.
    """
    turns = [-store.extent(diagram)[0] for diagram in conjuncts]
    if downward:
        spans = [diagram.packed().levels() or [0] for diagram in polled(conjuncts)]
        most = GLOBAL_SHARE * len(set().union(*spans))
        turns = [-1 if len(levels) > most else levels[-1] for levels in spans]
    places = sorted(range(len(turns)), key=turns.__getitem__)
    return [[conjuncts[place] for place in group] for _, group in groupby(places, turns.__getitem__)]


def _spans(
    buckets: list[list[Diagram]], hidden: Container[int], store: Store
) -> tuple[dict[int, int], list[list[int]]]:
    """The first bucket that mentions each hidden variable, and the variables that each is the last to mention."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    if hidden:
        for index, bucket in enumerate(polled(buckets)):
            for diagram in bucket:
                for variable in map(store.variable_at.__getitem__, diagram.packed().levels()):
                    if variable in hidden:
                        first.setdefault(variable, index)
                        last[variable] = index
    ending: list[list[int]] = [[] for _ in buckets]
    for variable, index in last.items():
        ending[index].append(variable)
    return first, ending
