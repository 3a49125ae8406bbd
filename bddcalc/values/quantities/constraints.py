"""Conditions on sums: how many of some functions are true, and where a weighted sum lies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.function import Function, Literal
from bddcalc.values.polling import polled
from bddcalc.values.quantities.binary import Adder, BitLogic

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.values.workspace import Workspace

Term = tuple[int, int, bool]  # as in `kernel.builders`

# Tables of partial sums are quick, but grow with the weights. Benchmark: synthesis.
SEARCH_COST = 64  # of a node found by interval search, in nodes made from a table of partial sums
FEW_PARTIAL_SUMS, MOST_PARTIAL_SUMS = 1 << 12, 1 << 30
NARROW_WINDOW = 8  # undecided partial sums, up to which expanding a sum of any functions is cheaper than adding it
SMALL_FUNCTION = 32  # nodes
SMALL_WEIGHT = 8


class Verdicts(NamedTuple):
    """A truth value for each count: table[count - first], or `below` or `above` outside the table."""

    first: int
    table: bytes
    below: bool
    above: bool

    @property
    def end(self) -> int:
        return self.first + len(self.table)

    def at(self, count: int) -> bool:
        if count >= self.end:
            return self.above
        return self.below if count < self.first else bool(self.table[count - self.first])


def between(workspace: Workspace, low: int, high: int, functions: Sequence[Function]) -> Function:
    """True where at least `low` and at most `high` of the functions are."""
    low, high = max(low, 0), min(high, len(functions))
    if low > high:
        verdicts = Verdicts(0, b"", False, False)
    elif high == len(functions):
        verdicts = Verdicts(low, b"", False, True)
    elif low == 0:
        verdicts = Verdicts(high + 1, b"", True, False)
    else:
        verdicts = Verdicts(low, b"\1" * (high - low + 1), False, False)
    return _count_functions(workspace, functions, verdicts)


def symmetric(workspace: Workspace, counts: Iterable[int], functions: Sequence[Function]) -> Function:
    """True where the number of true functions is one of `counts`."""
    chosen = bytearray(len(functions) + 1)
    for count in counts:
        if 0 <= count < len(chosen):
            chosen[count] = 1
    table = bytes(chosen).lstrip(chosen[:1])
    verdicts = Verdicts(len(chosen) - len(table), table.rstrip(chosen[-1:]), bool(chosen[0]), bool(chosen[-1]))
    return _count_functions(workspace, functions, verdicts)


def _count_functions(workspace: Workspace, functions: Sequence[Function], verdicts: Verdicts) -> Function:
    store = workspace.store
    literals = [function for function in functions if isinstance(function, Literal)]
    scope = Scope([literal.number for literal in literals])
    if len(scope) == len(functions):
        level_of = store.level_of
        terms = sorted([(level_of[literal.number], 1, literal.positive) for literal in literals])
        return Function(workspace, store.sum_among(terms, *verdicts), scope)
    scope = union_of([function.scope for function in polled(functions)])
    varying = [function for function in functions if function.constant is None]
    if len(varying) < len(functions):
        certain = sum(function.constant is True for function in functions)
        diagram = _count_functions(workspace, varying, verdicts._replace(first=verdicts.first - certain)).diagram
    else:
        diagram = _judge_sum(store, [(1, function.diagram) for function in polled(functions)], verdicts)
    return Function(workspace, diagram, scope)


def _judge_sum(store: Store, terms: Sequence[tuple[int, Diagram]], verdicts: Verdicts) -> Diagram:
    """The verdict on a sum of small positive multiples of functions.

    It is either expanded a term at a time, with an `ite` for each undecided partial sum, or read off its binary digits.
    An `ite` that puts a small function on top of what is known costs next to nothing, whatever the size of the rest.
    """
    terms = sorted(terms, key=lambda term: -store.extent(term[1])[0])
    total = sum([weight for weight, _ in terms])
    are_small = all(store.extent(diagram)[1] <= SMALL_FUNCTION for _, diagram in terms)
    if not are_small and min(verdicts.end, total - verdicts.first) > NARROW_WINDOW:
        bits = Adder(store, 0, terms).saturated(verdicts.end.bit_length())
        return look_up(store, bytes(map(verdicts.at, range(1 << len(bits)))), bits[::-1])
    sinks = store.constant(False), store.constant(True)
    undecided: dict[int, Diagram] = {}  # by the sum of the terms that are not yet taken
    taken = 0

    def outcome(partial: int) -> Diagram:
        return undecided[partial] if partial in undecided else sinks[verdicts.at(partial)]

    for weight, diagram in polled(terms, every=16):
        taken += weight
        window = polled(range(max(0, verdicts.first - taken), min(total - taken + 1, verdicts.end)))
        undecided = {each: store.ite(diagram, outcome(each + weight), outcome(each)) for each in window}
    return outcome(0)


def look_up(store: Store, table: bytes, inputs: Sequence[Diagram]) -> Diagram:
    """The entry of a truth table that some functions pick, the most significant first."""
    sinks = store.constant(False), store.constant(True)
    return pick(store, [sinks[verdict] for verdict in table], inputs)


def pick(store: Store, row: list[Diagram], inputs: Sequence[Diagram]) -> Diagram:
    """As `look_up`, in a table of functions."""
    for diagram in reversed(inputs):
        made: dict[tuple[int, int], Diagram] = {}
        pairs = list(zip(row[::2], row[1::2], strict=True))
        for lo, hi in polled(pairs):
            if (id(lo), id(hi)) not in made:
                made[id(lo), id(hi)] = lo if lo is hi else store.ite(diagram, hi, lo)
        row = [made[id(lo), id(hi)] for lo, hi in pairs]
    return row[0]


def linear_test(store: Store, weights: Mapping[int, int], bound: int, equality: bool) -> Diagram:
    """Where the sum of weights[variable] * variable equals the bound, or else is at least that."""
    terms, least = _positive_terms(store, weights)
    unit = gcd(*[weight for _, weight, _ in terms]) or 1
    bound, excess = divmod(bound - least, unit)
    if unit > 1:
        terms = [(level, weight // unit, side) for level, weight, side in terms]
    bound += excess > 0
    total = sum([weight for _, weight, _ in terms])
    if not 0 <= bound <= total or (equality and excess):
        return store.constant(bound < 0 and not equality)
    if _suits_a_table(terms, bound, total):
        return store.sum_among(terms, bound, b"\1" * equality, False, not equality)
    reached = store.sum_at_least(terms, bound)
    if not equality:
        return reached
    return store.apply(rules.BUT_NOT, reached, store.sum_at_least(terms, bound + 1))


def residue_bit(store: Store, weights: Mapping[int, int], offset: int, modulus: int, place: int) -> Diagram:
    """One bit of (offset + a weighted sum of variables) % modulus. The work is the modulus for each variable."""
    terms, least = _positive_terms(store, weights)
    table = ((bytes(1 << place) + b"\1" * (1 << place)) * ((modulus >> (place + 1)) + 1))[:modulus]
    start = (offset + least) % modulus
    return store.residue_among(terms, table[start:] + table[:start])


def _positive_terms(store: Store, weights: Mapping[int, int]) -> tuple[list[Term], int]:
    """The terms by level, and the least sum: w * x is w + |w| * ~x."""
    level_of = store.level_of
    terms = sorted([(level_of[variable], abs(weight), weight > 0) for variable, weight in polled(weights.items())])
    return terms, -sum([weight for _, weight, side in terms if not side])


def _suits_a_table(terms: Sequence[Term], bound: int, total: int) -> bool:
    """Whether making a node for every undecided partial sum is likely to beat a search for the distinct ones."""
    if total == len(terms) or total * len(terms) <= FEW_PARTIAL_SUMS:
        return True
    if total >> 62:
        return False
    prefix = partial_sums = most_nodes = 0
    for place, (_, weight, _) in enumerate(polled(terms)):
        width = min(prefix, bound) - max(0, bound - total + prefix) + 1
        partial_sums += width
        most_nodes += min(width, 1 << min(place, len(terms) - place, 62))
        prefix += weight
    return partial_sums <= min(SEARCH_COST * most_nodes, MOST_PARTIAL_SUMS)


def sum_test(store: Store, terms: Sequence[tuple[int, Diagram]], bound: int, equality: bool) -> Diagram:
    """As `linear_test`, for a weighted sum of any functions."""
    unit = gcd(*[weight for weight, _ in terms])
    total = sum([abs(weight) for weight, _ in terms]) // unit
    if total <= SMALL_WEIGHT * len(terms):
        count, excess = divmod(bound - sum(weight for weight, _ in terms if weight < 0), unit)
        count += excess > 0
        if not 0 <= count <= total or (equality and excess):
            return store.constant(count < 0 and not equality)
        positive = [(abs(weight) // unit, each if weight > 0 else store.negate(each)) for weight, each in polled(terms)]
        return _judge_sum(store, positive, Verdicts(count, b"\1" * equality, False, not equality))
    if equality and len({weight for weight, _ in terms}) * 2 < len(terms):  # crowded columns, as in a product
        return Adder(store, -bound, terms).zero()
    gains = Adder(store, max(0, -bound), [(weight, diagram) for weight, diagram in terms if weight > 0])
    losses = Adder(store, max(0, bound), [(-weight, diagram) for weight, diagram in terms if weight < 0])
    sides = [side.saturated(min(gains.width, losses.width)) for side in (gains, losses)]
    return BitLogic(store).equal(*sides) if equality else BitLogic(store).at_least(*sides)
