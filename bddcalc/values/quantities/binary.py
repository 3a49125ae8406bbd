"""Arithmetic on unsigned numbers whose bits are functions, least significant first.

A bit is a wire of whatever the gates come from: a BDD of a store, a function that may be deferred, or a signal of one
of the planner's chains.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, zip_longest
from operator import attrgetter, invert
from typing import TYPE_CHECKING, Any, TypeAlias

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.values import function
from bddcalc.values.deferred import deriving

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

Wire: TypeAlias = Any


class FunctionGates:
    """The gates of a `Store`, on functions."""

    apply, negate, ite = staticmethod(deriving.apply), staticmethod(invert), staticmethod(function.ite)

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def constant(self, value: bool) -> function.Function:
        return function.constant(self.workspace, value)

    def combine(self, operator: int, functions: Sequence[function.Function]) -> function.Function:
        return function.combine(self.workspace, operator, functions)


class BitLogic:
    """Gates that cost nothing where an input is constant, and what is built from them."""

    def __init__(self, gates: Any, truth: Callable[[Wire], bool | None] = attrgetter("constant")) -> None:
        self.gates, self.truth = gates, truth
        self.false, self.true = gates.constant(False), gates.constant(True)

    def gate(self, operator: int, f: Wire, g: Wire) -> Wire:
        limits.spend(256)
        if (truth := self.truth(f)) is not None:
            other, outcomes = g, (operator >> (0 if truth else 2)) & 0b11
        elif (truth := self.truth(g)) is not None:
            picked = operator >> (0 if truth else 1)
            other, outcomes = f, (picked >> 1) & 0b10 | picked & 0b01
        else:
            return self.gates.apply(operator, f, g)
        return self.gates.negate(other) if outcomes == 0b10 else (self.false, other, other, self.true)[outcomes]

    def select(self, condition: Wire, yes: Sequence[Wire], no: Sequence[Wire]) -> list[Wire]:
        return [self.gates.ite(condition, *pair) for pair in zip_longest(yes, no, fillvalue=self.false)]

    def add_three(self, f: Wire, g: Wire, h: Wire) -> tuple[Wire, Wire]:
        """The sum bit and the carry."""
        half = self.gate(rules.XOR, f, g)
        carry = self.gate(rules.OR, self.gate(rules.AND, f, g), self.gate(rules.AND, half, h))
        return self.gate(rules.XOR, half, h), carry

    def equal(self, left: Sequence[Wire], right: Sequence[Wire]) -> Wire:
        agreements = [self.gate(rules.EQUIVALENT, *pair) for pair in zip_longest(left, right, fillvalue=self.false)]
        return self.gates.combine(rules.AND, agreements or [self.true])

    def at_least(self, left: Sequence[Wire], right: Sequence[Wire]) -> Wire:
        verdict = self.true
        for f, g in zip_longest(left, right, fillvalue=self.false):
            unless_less = self.gate(rules.AND, self.gate(rules.IMPLIES, g, f), verdict)
            verdict = self.gate(rules.OR, self.gate(rules.BUT_NOT, f, g), unless_less)
        return verdict

    def divide(self, dividend: Sequence[Wire], divisor: Sequence[Wire]) -> tuple[list[Wire], list[Wire]]:
        """The quotient and the remainder, by long division. The divisor is never 0."""
        complement = [self.gates.negate(bit) for bit in divisor] + [self.true]
        quotient: list[Wire] = []
        remainder = [self.false] * len(divisor)
        for bit in reversed(dividend):
            remainder = [bit, *remainder]
            difference, fits = [], self.true
            for f, g in zip(remainder, complement, strict=True):
                digit, fits = self.add_three(f, g, fits)
                difference.append(digit)
            remainder = self.select(fits, difference[:-1], remainder[:-1])
            quotient.append(fits)
        return quotient[::-1], remainder


def on_functions(workspace: Workspace) -> BitLogic:
    return BitLogic(FunctionGates(workspace), attrgetter("evident"))


class Adder:
    """The bits of a constant plus multiples of wires, in two's complement. Each is made on demand."""

    def __init__(self, circuit: BitLogic, constant: int, terms: Iterable[tuple[int, Wire]]) -> None:
        self._circuit = circuit
        least = greatest = constant
        self._columns: dict[int, list[Wire]] = {}
        for weight, wire in terms:
            least, greatest = least + min(weight, 0), greatest + max(weight, 0)
            if weight < 0:  # w * f is w + |w| * ~f
                weight, wire = -weight, circuit.gates.negate(wire)
            while weight:
                limits.spend(64)
                self._columns.setdefault(weight.bit_length() - 1, []).append(wire)
                weight ^= 1 << (weight.bit_length() - 1)
        self._constant = least
        self.width = max(least.bit_length(), greatest.bit_length())
        self._steps: list[tuple[Wire, list[Wire]]] = []  # each finished column's bit and carries

    def bits(self) -> list[Wire]:
        """All but the sign."""
        bits = [self.bit(place) for place in range(self.width)]
        while bits and self._circuit.truth(bits[-1]) is False:
            bits.pop()
        return bits

    def saturated(self, width: int) -> list[Wire]:
        """So many low bits of a sum that is never negative, and then the OR of the rest. Call this first, if at all."""
        bits = [self.bit(place) for place in range(width)]
        if width >= self.width:
            return bits
        beyond = [wire for place, column in self._columns.items() if place >= width for wire in column]
        beyond += self._steps[-1][1] if width else []
        gates = self._circuit.gates
        return [*bits, gates.combine(rules.OR, [gates.constant(self._constant >> width > 0), *beyond])]

    def bit(self, place: int) -> Wire:
        if place >= self.width and self._constant >= 0:
            return self._circuit.false
        place = min(place, self.width)
        while len(self._steps) <= place:
            carries = self._steps[-1][1] if self._steps else []
            self._steps.append(self._add_column(len(self._steps), carries, self._circuit.true))
            carries.clear()
        return self._steps[place][0]

    def zero(self) -> Wire:
        """Where the sum is 0. Each column is added only where all lower bits are 0, which keeps a product small."""
        circuit = self._circuit
        alive = circuit.true
        carries: list[Wire] = []
        for place in range(self.width + 1):
            carries = [circuit.gate(rules.AND, carry, alive) for carry in carries]
            bit, carries = self._add_column(place, carries, alive)
            alive = circuit.gate(rules.BUT_NOT, alive, bit)
        return alive

    def _add_column(self, place: int, carries: list[Wire], care: Wire) -> tuple[Wire, list[Wire]]:
        """Terms and carries alternate, so that each intermediate is a bit of a partial sum, as in shift-and-add."""
        circuit = self._circuit
        own = self._columns.get(place, []) + [circuit.true] * ((self._constant >> place) & 1)
        own = [circuit.gate(rules.AND, bit, care) for bit in own]
        pairs = zip_longest(own, carries) if len(own) > len(carries) else zip_longest(carries, own)
        inputs = [bit for bit in chain.from_iterable(pairs) if bit is not None] or [circuit.false]
        total, passed_on = inputs[0], []
        for f, g in zip_longest(inputs[1::2], inputs[2::2], fillvalue=circuit.false):
            total, carry = circuit.add_three(f, g, total)
            if circuit.truth(carry) is not False:
                passed_on.append(carry)
        return total, passed_on


def compare_sum(circuit: BitLogic, terms: Sequence[tuple[int, Wire]], bound: int, equality: bool) -> Wire:
    """Where a weighted sum equals the bound, or else is at least that."""
    if equality and len({weight for weight, _ in terms}) * 2 < len(terms):  # crowded columns, as in a product
        return Adder(circuit, -bound, terms).zero()
    gains = Adder(circuit, max(0, -bound), [(weight, wire) for weight, wire in terms if weight > 0])
    losses = Adder(circuit, max(0, bound), [(-weight, wire) for weight, wire in terms if weight < 0])
    sides = [side.saturated(min(gains.width, losses.width)) for side in (gains, losses)]
    return circuit.equal(*sides) if equality else circuit.at_least(*sides)
