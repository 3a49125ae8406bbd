"""Arithmetic on unsigned numbers whose bits are BDDs, least significant first."""

from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store


class BitLogic:
    """Gates that cost nothing where an input is constant, and what is built from them."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.false, self.true = store.constant(False), store.constant(True)

    def gate(self, operator: int, f: Diagram, g: Diagram) -> Diagram:
        limits.spend(256)
        if f.constant is not None:
            other, outcomes = g, (operator >> (0 if f.constant else 2)) & 0b11
        elif g.constant is not None:
            picked = operator >> (0 if g.constant else 1)
            other, outcomes = f, (picked >> 1) & 0b10 | picked & 0b01
        else:
            return self.store.apply(operator, f, g)
        return self.store.negate(other) if outcomes == 0b10 else (self.false, other, other, self.true)[outcomes]

    def select(self, condition: Diagram, yes: Sequence[Diagram], no: Sequence[Diagram]) -> list[Diagram]:
        return [self.store.ite(condition, *pair) for pair in zip_longest(yes, no, fillvalue=self.false)]

    def add_three(self, f: Diagram, g: Diagram, h: Diagram) -> tuple[Diagram, Diagram]:
        """The sum bit and the carry."""
        half = self.gate(rules.XOR, f, g)
        carry = self.gate(rules.OR, self.gate(rules.AND, f, g), self.gate(rules.AND, half, h))
        return self.gate(rules.XOR, half, h), carry

    def equal(self, left: Sequence[Diagram], right: Sequence[Diagram]) -> Diagram:
        agreements = [self.gate(rules.EQUIVALENT, *pair) for pair in zip_longest(left, right, fillvalue=self.false)]
        return self.store.combine(rules.AND, agreements or [self.true])

    def at_least(self, left: Sequence[Diagram], right: Sequence[Diagram]) -> Diagram:
        verdict = self.true
        for f, g in zip_longest(left, right, fillvalue=self.false):
            unless_less = self.gate(rules.AND, self.gate(rules.IMPLIES, g, f), verdict)
            verdict = self.gate(rules.OR, self.gate(rules.BUT_NOT, f, g), unless_less)
        return verdict

    def divide(self, dividend: Sequence[Diagram], divisor: Sequence[Diagram]) -> tuple[list[Diagram], list[Diagram]]:
        """The quotient and the remainder, by long division. The divisor is never 0."""
        complement = [self.store.negate(bit) for bit in divisor] + [self.true]
        quotient: list[Diagram] = []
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


class Adder:
    """The bits of a constant plus multiples of BDDs, in two's complement. Each is made on demand."""

    def __init__(self, store: Store, constant: int, terms: Iterable[tuple[int, Diagram]]) -> None:
        self._circuit = BitLogic(store)
        least = greatest = constant
        self._columns: dict[int, list[Diagram]] = {}
        for weight, diagram in terms:
            least, greatest = least + min(weight, 0), greatest + max(weight, 0)
            if weight < 0:  # w * f is w + |w| * ~f
                weight, diagram = -weight, store.negate(diagram)
            while weight:
                limits.spend(64)
                self._columns.setdefault(weight.bit_length() - 1, []).append(diagram)
                weight ^= 1 << (weight.bit_length() - 1)
        self._constant = least
        self.width = max(least.bit_length(), greatest.bit_length())
        self._steps: list[tuple[Diagram, list[Diagram]]] = []  # each finished column's bit and carries

    def bits(self) -> list[Diagram]:
        """All but the sign."""
        bits = [self.bit(place) for place in range(self.width)]
        while bits and bits[-1].constant is False:
            bits.pop()
        return bits

    def saturated(self, width: int) -> list[Diagram]:
        """So many low bits of a sum that is never negative, and then the OR of the rest. Call this first, if at all."""
        bits = [self.bit(place) for place in range(width)]
        if width >= self.width:
            return bits
        beyond = [diagram for place, column in self._columns.items() if place >= width for diagram in column]
        beyond += self._steps[-1][1] if width else []
        store = self._circuit.store
        return [*bits, store.combine(rules.OR, [store.constant(self._constant >> width > 0), *beyond])]

    def bit(self, place: int) -> Diagram:
        if place >= self.width and self._constant >= 0:
            return self._circuit.false
        place = min(place, self.width)
        while len(self._steps) <= place:
            carries = self._steps[-1][1] if self._steps else []
            self._steps.append(self._add_column(len(self._steps), carries, self._circuit.true))
            carries.clear()
        return self._steps[place][0]

    def zero(self) -> Diagram:
        """Where the sum is 0. Each column is added only where all lower bits are 0, which keeps a product small."""
        circuit = self._circuit
        alive = circuit.true
        carries: list[Diagram] = []
        for place in range(self.width + 1):
            carries = [circuit.gate(rules.AND, carry, alive) for carry in carries]
            bit, carries = self._add_column(place, carries, alive)
            alive = circuit.gate(rules.BUT_NOT, alive, bit)
        return alive

    def _add_column(self, place: int, carries: list[Diagram], care: Diagram) -> tuple[Diagram, list[Diagram]]:
        """Terms and carries alternate, so that each intermediate is a bit of a partial sum, as in shift-and-add."""
        circuit = self._circuit
        own = self._columns.get(place, []) + [circuit.true] * ((self._constant >> place) & 1)
        own = [circuit.gate(rules.AND, bit, care) for bit in own]
        pairs = zip_longest(own, carries) if len(own) > len(carries) else zip_longest(carries, own)
        inputs = [bit for bit in chain.from_iterable(pairs) if bit is not None] or [circuit.false]
        total, passed_on = inputs[0], []
        for f, g in zip_longest(inputs[1::2], inputs[2::2], fillvalue=circuit.false):
            total, carry = circuit.add_three(f, g, total)
            if carry.constant is not False:
                passed_on.append(carry)
        return total, passed_on
