"""The operations that judge a weighted sum of their operands, and how each builds its BDD."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import gcd
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.values.deferred.operations import Operand, Operation, diagram_of, function_count
from bddcalc.values.polling import polled
from bddcalc.values.quantities.binary import Adder, BitLogic, Wire, compare_sum

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store, Term

# Tables of partial sums are quick, but grow with the weights. Benchmark: synthesis.
SEARCH_COST = 64  # of a node found by interval search, in nodes made from a table of partial sums
FEW_PARTIAL_SUMS, MOST_PARTIAL_SUMS = 1 << 12, 1 << 30
NARROW_WINDOW = 8  # undecided partial sums, up to which expanding a sum of any functions is cheaper than adding it
SMALL_FUNCTION = 32  # nodes
SMALL_WEIGHT = 8
# The sizes at which one way to compare takes over from another. No benchmark chose these.
MANY_VARIABLES = 16
MODEST_WEIGHT = 64
GATES_PER_TERM = 6
FEW_FUNCTIONS = 4  # for which a comparison goes case by case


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


class _Sum(Operation):
    __slots__ = ()

    def moves(self, inputs: Sequence[Any]) -> int:
        return 1 + GATES_PER_TERM * function_count(inputs)


class Count(_Sum):
    """The verdict on how many of the operands are true."""

    __slots__ = ("verdicts",)

    def __init__(self, verdicts: Verdicts) -> None:
        self.verdicts = verdicts

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        level_of = store.level_of
        sides = {level_of[each >> 1]: not each & 1 for each in operands if isinstance(each, int)}
        if len(sides) == len(operands):
            return store.sum_among(sorted([(level, 1, side) for level, side in sides.items()]), *self.verdicts)
        varying = [each for each in operands if isinstance(each, int) or each.constant is None]
        if len(varying) < len(operands):
            certain = sum(not isinstance(each, int) and each.constant is True for each in operands)
            return Count(self.verdicts._replace(first=self.verdicts.first - certain)).build(store, varying)
        return _judge_sum(store, [(1, diagram_of(store, each)) for each in polled(operands)], self.verdicts)


class Compare(_Sum):
    """Whether the sum of the operands' whole weights equals the bound, or else is at least that."""

    __slots__ = ("bound", "equality", "weights")

    def __init__(self, weights: Sequence[int], bound: int, equality: bool) -> None:
        self.weights, self.bound, self.equality = weights, bound, equality

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        offset, weights, terms = _sorted_out(self.weights, operands)
        bound, equality = self.bound - offset, self.equality
        if not terms:
            return linear_test(store, weights, bound, equality)
        if len(terms) <= FEW_FUNCTIONS and weights:
            cases = [bound]  # of the functions, the last most significant
            for weight, _ in terms:
                cases += [case - weight for case in cases]
            tests = {case: linear_test(store, weights, case, equality) for case in set(cases)}
            return pick(store, [tests[case] for case in cases], [diagram for _, diagram in terms[::-1]])
        if (width := width_of_crowd(weights)) is None:
            linear = [(weight, store.literal(variable)) for variable, weight in polled(weights.items())]
        else:
            least = sum(weight for weight in weights.values() if weight < 0)
            linear = [(1 << place, residue_bit(store, weights, -least, 2 << place, place)) for place in range(width)]
            bound -= least
        return sum_test(store, linear + terms, bound, equality)


class Residue(Operation):
    """One bit of (offset + the sum of the operands' weights) % modulus."""

    __slots__ = ("modulus", "offset", "place", "weights")

    def __init__(self, weights: Sequence[int], offset: int, modulus: int, place: int) -> None:
        self.weights, self.offset, self.modulus, self.place = weights, offset, modulus, place

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        offset, weights, terms = _sorted_out(self.weights, operands)
        if terms:  # after a substitution
            return self.by_gates(BitLogic(store), [diagram_of(store, each) for each in operands])
        return residue_bit(store, weights, self.offset + offset, self.modulus, self.place)

    def by_gates(self, circuit: BitLogic, wires: Sequence[Wire]) -> Wire:
        terms = [(weight % self.modulus, wire) for weight, wire in zip(self.weights, wires, strict=True)]
        total = Adder(circuit, self.offset % self.modulus, terms)
        if not self.modulus & (self.modulus - 1):
            return total.bit(self.place)
        return circuit.divide(total.bits(), Adder(circuit, self.modulus, ()).bits())[1][self.place]


def _sorted_out(
    weights: Sequence[int], operands: Sequence[Operand]
) -> tuple[int, dict[int, int], list[tuple[int, Diagram]]]:
    """A weighted sum as a constant, multiples of variables, and multiples of other functions."""
    offset = 0
    linear: dict[int, int] = {}
    terms = []
    for weight, operand in zip(weights, operands, strict=True):
        if isinstance(operand, int):
            if operand & 1:
                offset, weight = offset + weight, -weight
            linear[operand >> 1] = linear.get(operand >> 1, 0) + weight
        elif operand.constant is None:
            terms.append((weight, operand))
        elif operand.constant:
            offset += weight
    if not all(linear.values()):
        linear = {variable: weight for variable, weight in linear.items() if weight}
    return offset, linear, terms


def width_of_crowd(weights: Mapping[int, int]) -> int | None:
    """The binary digits of a sum of many small weights, which serve an adder better than the variables do."""
    span = sum(map(abs, weights.values()))
    return span.bit_length() if len(weights) >= MANY_VARIABLES and span <= MODEST_WEIGHT * len(weights) else None


def _judge_sum(store: Store, terms: Sequence[tuple[int, Diagram]], verdicts: Verdicts) -> Diagram:
    """The verdict on a sum of small positive multiples of functions.

    It is either expanded a term at a time, with an `ite` for each undecided partial sum, or read off its binary digits.
    An `ite` that puts a small function on top of what is known costs next to nothing, whatever the size of the rest.
    """
    terms = sorted(terms, key=lambda term: -store.extent(term[1])[0])
    total = sum([weight for weight, _ in terms])
    are_small = all(store.extent(diagram)[1] <= SMALL_FUNCTION for _, diagram in terms)
    if not are_small and min(verdicts.end, total - verdicts.first) > NARROW_WINDOW:
        bits = Adder(BitLogic(store), 0, terms).saturated(verdicts.end.bit_length())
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
    prefix = partial_sums = most_nodes = unit_above = 0
    units_below = list(accumulate([weight for _, weight, _ in reversed(terms)], gcd))
    for place, (_, weight, _) in enumerate(polled(terms)):
        width = min(prefix, bound) - max(0, bound - total + prefix) + 1
        partial_sums += width
        most_nodes += min(1 + width // max(unit_above, units_below.pop()), 1 << min(place, len(terms) - place, 62))
        prefix, unit_above = prefix + weight, gcd(unit_above, weight)
    if partial_sums > min(SEARCH_COST * most_nodes, MOST_PARTIAL_SUMS):
        return False
    limits.foresee(partial_sums)
    return True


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
    return compare_sum(BitLogic(store), terms, bound, equality)
