"""Conditions on sums: how many of some functions are true, and where a weighted sum lies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import gcd
from typing import TYPE_CHECKING

from bddcalc.kernel import builders, rules
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.binary import Adder, Circuit
from bddcalc.values.effort import spend
from bddcalc.values.function import Function, Literal
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.values.workspace import Workspace

Term = tuple[int, int, bool]  # as in `kernel.builders`

SEARCH_COST = 64  # of a node found by interval search, in nodes made from a table of partial sums
MOST_PARTIAL_SUMS = 1 << 30
NARROW_COUNT = 8  # up to which a counter for each value is cheaper than adders


def between(workspace: Workspace, low: int, high: int, functions: Sequence[Function]) -> Function:
    """True where at least `low` and at most `high` of the functions are."""
    count = len(functions)
    low, high = max(low, 0), min(high, count)
    if low > high:
        return _count_among(workspace, functions, 0, b"", False, False)
    if high == count:
        return _count_among(workspace, functions, low, b"", False, True)
    if low == 0:
        return _count_among(workspace, functions, high + 1, b"", True, False)
    return _count_among(workspace, functions, low, b"\1" * (high - low + 1), False, False)


def symmetric(workspace: Workspace, counts: Iterable[int], functions: Sequence[Function]) -> Function:
    """True where the number of true functions is one of `counts`."""
    verdicts = bytearray(len(functions) + 1)
    for count in counts:
        if 0 <= count < len(verdicts):
            verdicts[count] = 1
    table = bytes(verdicts).lstrip(verdicts[:1])
    first = len(verdicts) - len(table)
    return _count_among(workspace, functions, first, table.rstrip(verdicts[-1:]), bool(verdicts[0]), bool(verdicts[-1]))


def _count_among(
    workspace: Workspace, functions: Sequence[Function], first: int, verdicts: bytes, below: bool, above: bool
) -> Function:
    store = workspace.store
    literals = [function for function in functions if isinstance(function, Literal)]
    scope = Scope([literal.number for literal in literals])
    if len(scope) == len(functions):
        level_of = store.level_of
        terms = sorted([(level_of[literal.number], 1, literal.positive) for literal in literals])
        return Function(workspace, store.adopt(builders.sum_among(terms, first, verdicts, below, above)), scope)
    diagrams = [function.diagram for function in polled(functions)]
    diagram = _count_diagrams(store, diagrams, first, verdicts, below, above)
    return Function(workspace, diagram, union_of([function.scope for function in functions]))


def _count_diagrams(
    store: Store, diagrams: Sequence[Diagram], first: int, verdicts: bytes, below: bool, above: bool
) -> Diagram:
    """As `builders.sum_among`, with functions in place of levels."""
    circuit = Circuit(store)
    last = first + len(verdicts) - 1
    sinks = circuit.false, circuit.true
    diagrams = sorted(diagrams, key=lambda diagram: -store.extent(diagram)[0])
    if min(last + 1, len(diagrams) - first + 1) > NARROW_COUNT:
        bits = Adder(store, 0, [(1, diagram) for diagram in diagrams]).bits()
        table = (bytes([below]) * first + verdicts).ljust(1 << len(bits), bytes([above]))
        return look_up(store, table[: 1 << len(bits)], bits[::-1])
    # What remains to be decided, for each count that the functions not yet taken may reach.
    undecided = {first + index: sinks[verdict] for index, verdict in enumerate(verdicts)}
    for taken, diagram in enumerate(diagrams, 1):
        spend(1024)
        undecided = {
            count: store.ite(diagram, undecided.get(count + 1, sinks[above]), undecided.get(count, sinks[below]))
            for count in range(max(0, first - taken), min(len(diagrams) - taken, last) + 1)
        }
    return undecided.get(0, sinks[above if last < 0 else below])


def look_up(store: Store, table: bytes, inputs: Sequence[Diagram]) -> Diagram:
    """The entry of a truth table that some functions pick, the most significant first."""
    sinks = store.constant(False), store.constant(True)
    row = [sinks[verdict] for verdict in table]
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
        return store.adopt(builders.sum_among(terms, bound, b"\1" * equality, False, not equality))
    reached = store.adopt(builders.sum_at_least(terms, bound))
    if not equality:
        return reached
    return store.apply(rules.BUT_NOT, reached, store.adopt(builders.sum_at_least(terms, bound + 1)))


def linear_residues(store: Store, weights: Mapping[int, int], offset: int, modulus: int) -> list[Diagram]:
    """The bits, least significant first, of (offset + a weighted sum of variables) % modulus."""
    terms, least = _positive_terms(store, weights)
    residues = [(residue + offset + least) % modulus for residue in range(modulus)]
    tables = [bytes([residue >> place & 1 for residue in residues]) for place in range((modulus - 1).bit_length())]
    return [store.adopt(builders.residue_among(terms, table)) for table in tables]


def _positive_terms(store: Store, weights: Mapping[int, int]) -> tuple[list[Term], int]:
    """The terms by level, and the least sum: w * x is w + |w| * ~x."""
    level_of = store.level_of
    terms = sorted([(level_of[variable], abs(weight), weight > 0) for variable, weight in polled(weights.items())])
    return terms, -sum([weight for _, weight, side in terms if not side])


def _suits_a_table(terms: Sequence[Term], bound: int, total: int) -> bool:
    """Whether making a node for every undecided partial sum is likely to beat a search for the distinct ones."""
    if total >> 62:
        return False
    prefix = partial_sums = most_nodes = 0
    for place, (_, weight, _) in enumerate(polled(terms)):
        width = min(prefix, bound) - max(0, bound - total + prefix) + 1
        partial_sums += width
        most_nodes += min(width, 1 << min(place, len(terms) - place, 62))
        prefix += weight
    all_ones = total == len(terms)
    return all_ones or partial_sums <= min(SEARCH_COST * most_nodes, MOST_PARTIAL_SUMS)


def sum_test(store: Store, terms: Sequence[tuple[int, Diagram]], bound: int, equality: bool) -> Diagram:
    """As `linear_test`, for a weighted sum of any functions."""
    if len(magnitudes := {abs(weight) for weight, _ in terms}) == 1:
        unit = magnitudes.pop()
        count, excess = divmod(bound - sum(weight for weight, _ in terms if weight < 0), unit)
        count += excess > 0
        if not 0 <= count <= len(terms) or (equality and excess):
            return store.constant(count < 0 and not equality)
        diagrams = [diagram if weight > 0 else store.negate(diagram) for weight, diagram in terms]
        return _count_diagrams(store, diagrams, count, b"\1" * equality, False, not equality)
    gains = Adder(store, max(0, -bound), [(weight, diagram) for weight, diagram in terms if weight > 0]).bits()
    losses = Adder(store, max(0, bound), [(-weight, diagram) for weight, diagram in terms if weight < 0]).bits()
    return Circuit(store).equal(gains, losses) if equality else Circuit(store).at_least(gains, losses)
