"""Sums of products: all the primes of a function, an irredundant cover, and a cover with the fewest terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.queries.members import each_set
from bddcalc.kernel.rules import Implicants
from bddcalc.kernel.runtime import events
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store
from bddcalc.solvers.two_level.set_cover import Budget, OutOfWork, bits_of, least_cover
from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace

# The search for the fewest terms gives up after some seconds' worth of work, counted so that every machine agrees.
STEPS_FOR_PRIMES = 50_000_000
MOST_PRIMES = 20_000
SEARCH_WORK = 8_000_000


class Terms(NamedTuple):
    """A ZDD in which level 2k stands for `variables[k]` and level 2k + 1 for its negation. It is never reordered."""

    packed: Packed
    variables: Sequence[int]

    def count(self) -> int:  # type: ignore[override]
        return Fold(self.packed).count()

    def terms(self) -> Iterator[tuple[tuple[int, bool], ...]]:
        """Each term as pairs of a variable and the value that it asks for."""
        for levels in each_set(self.packed):
            yield tuple((self.variables[level // 2], level % 2 == 0) for level in levels)


class _Interval:
    """The functions between `lower` and `upper`, in a store of their own that has two levels for each variable."""

    def __init__(self, lower: Function, upper: Function) -> None:
        bounds = [lower.diagram.packed(), upper.diagram.packed()]
        levels = sorted({level for packed in bounds for level in packed.levels()})
        self.variables = [lower.workspace.store.variable_at[level] for level in levels]
        self.store = _store_for(self.variables)
        spread = {level: 2 * place for place, level in enumerate(levels)}
        self.lower, self.upper = (
            self.store.adopt(packed.relabel([spread[level] for level in packed.levels()])) for packed in bounds
        )

    def irredundant(self) -> Terms:
        return Terms(_run(self.store, "irredundant cover", self.lower, self.upper), self.variables)


def _store_for(variables: Sequence[int]) -> Store:
    store = Store()
    store.add_variables(2 * len(variables))
    return store


def _run(store: Store, recursion: Implicants, *operands: Any, **options: Any) -> Any:
    """A packed result. Traces do not hear of it, as these levels are not those of the workspace."""
    listener = events.listen(None)
    try:
        diagram = store.run(recursion, *operands, **options)
    finally:
        events.listen(listener)
    return None if diagram is None else diagram.packed()


def prime_implicants(f: Function) -> Terms:
    interval = _Interval(f, f)
    return Terms(_run(interval.store, "primes", interval.upper), interval.variables)


def irredundant_cover(lower: Function, upper: Function | None = None) -> Terms:
    """Primes of `upper` that together cover `lower`, which must imply it, and none of which can be left out."""
    return _Interval(lower, lower if upper is None else upper).irredundant()


def sum_of(workspace: Workspace, terms: Terms, scope: Scope) -> Function:
    """The OR of terms that were found in the current order."""
    store = _store_for(terms.variables)
    packed = _run(store, "sum of terms", store.adopt(terms.packed))
    levels = [workspace.store.level_of[terms.variables[level // 2]] for level in packed.levels()]
    return Function(workspace, workspace.store.adopt(packed.relabel(levels)), scope)


def least_terms(lower: Function, upper: Function) -> tuple[Terms, bool]:
    """An irredundant cover, and whether it is proved to have the fewest terms."""
    interval = _Interval(lower, upper)
    cover = interval.irredundant()
    primes = _run(interval.store, "primes", interval.upper, budget=STEPS_FOR_PRIMES)
    if cover.packed.root < 2 or (primes is not None and primes.equals(cover.packed)):
        return cover, True
    if primes is not None and Fold(primes).count() <= MOST_PRIMES:
        with suppress(OutOfWork):
            chosen, proved = _choose_among(list(each_set(primes)), interval)
            if len(chosen) <= cover.count():
                return Terms(interval.store.from_sets(chosen).packed(), interval.variables), proved
    return cover, cover.count() == 1


def _choose_among(primes: list[tuple[int, ...]], interval: _Interval) -> tuple[list[tuple[int, ...]], bool]:
    budget = Budget(SEARCH_WORK)
    rows = _covering_table(interval.lower.packed(), primes, len(interval.variables), budget)
    columns, proved = least_cover(rows, list(map(len, primes)), budget)
    return [primes[column] for column in columns], proved


def _covering_table(lower: Packed, primes: list[tuple[int, ...]], variable_count: int, budget: Budget) -> list[int]:
    """For the solutions of `lower`, the sets of primes that cover them; only the minimal sets matter.

    It goes down the BDD a variable at a time, carrying to each node the sets of primes that are still alive.
    """
    having = [0] * (2 * variable_count)
    for column, levels in enumerate(primes):
        budget.spend(len(levels))
        for level in levels:
            having[level] |= 1 << column
    alive = {lower.root: [(1 << len(primes)) - 1]}
    for level in range(0, 2 * variable_count, 2):
        below: dict[int, set[int]] = defaultdict(set)
        for node, sets in alive.items():
            own_level, lo, hi = lower.node(node) if node > 1 else (-1, 0, 0)
            for branch, killed in ((lo, having[level]), (hi, having[level + 1])):
                below[branch if own_level == level else node].update(columns & ~killed for columns in sets)
        alive = {node: _minimal_sets(sets, budget) for node, sets in below.items() if node}
    return alive[1]


def _minimal_sets(sets: set[int], budget: Budget) -> list[int]:
    by_last_bit: dict[int, list[int]] = defaultdict(list)
    last_bits = 0
    for columns in sorted(sets, key=lambda columns: (columns.bit_count(), columns)):
        rivals = [rival for bit in bits_of(columns & last_bits) for rival in by_last_bit[bit]]
        budget.spend((4 + len(rivals) // 2) * (1 + columns.bit_length() // 2048))
        if not any(rival & columns == rival for rival in rivals):
            by_last_bit[columns.bit_length() - 1].append(columns)
            last_bits |= 1 << (columns.bit_length() - 1)
    return [columns for group in by_last_bit.values() for columns in group]
