"""A Boolean chain: AND and XOR steps over signed operands, simplified as it grows.

A signal is twice a node's number, plus 1 if it is negated. Node 0 is false, the leaves come next, and then the steps.
Equal steps are made once, and gates that depend on just two signals become one step, so that an XOR written as four
NANDs costs one operation on diagrams.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from bddcalc.kernel.rules import AND, XOR
from bddcalc.values.polling import polled

FALSE, TRUE = 0, 1
# Truth tables over two nodes, written like the operators of `kernel.rules`.
FIRST, SECOND, ALWAYS = 0b0011, 0b0101, 0b1111


class Step(NamedTuple):
    operator: Any  # AND or XOR; the planner has others too
    operands: tuple[int, ...]  # signals of distinct nodes, in increasing order; those of XOR are not negated


class Chain:
    def __init__(self, leaf_count: int) -> None:
        self.leaf_count = leaf_count
        self.steps: list[Step] = [Step(AND, ())] * (leaf_count + 1)  # by node
        self._signals: dict[Step, int] = {}

    @staticmethod
    def leaf(index: int) -> int:
        return 2 * index + 2

    def all_of(self, signals: Iterable[int]) -> int:
        operands = set(signals)
        operands.discard(TRUE)
        for signal in operands:
            if signal == FALSE or signal ^ 1 in operands:
                return FALSE
        return self._step(AND, operands) if operands else TRUE

    def any_of(self, signals: Iterable[int]) -> int:
        return self.all_of([signal ^ 1 for signal in signals]) ^ 1

    def parity(self, signals: Iterable[int]) -> int:
        operands: set[int] = set()
        negated = 0
        for signal in signals:
            operands ^= {signal & ~1}
            negated ^= signal & 1
        operands.discard(FALSE)
        return (self._step(XOR, operands) if operands else FALSE) ^ negated

    def choice(self, selector: int, if_true: int, if_false: int) -> int:
        return self.any_of([self.all_of([selector, if_true]), self.all_of([selector ^ 1, if_false])])

    def needed(self, signals: Iterable[int]) -> list[int]:
        """The leaves and steps on which the signals depend, as nodes in increasing order."""
        return [node for node, count in enumerate(self.uses(signals)) if count and node]

    def uses(self, signals: Iterable[int]) -> list[int]:
        """By node: how often it is one of the signals, or an operand of a step that they need."""
        counts = [0] * len(self.steps)
        for signal in signals:
            counts[signal >> 1] += 1
        for node in polled(range(len(self.steps) - 1, self.leaf_count, -1)):
            if counts[node]:
                for operand in self.steps[node].operands:
                    counts[operand >> 1] += 1
        return counts

    def _step(self, operator: int, operands: set[int]) -> int:
        if len(operands) == 1:
            return operands.pop()
        step = Step(operator, tuple(sorted(operands)))
        signal = self._signals.get(step)
        if signal is None:
            signal = self._collapsed(step) if len(operands) == 2 else None
        return self._appended(step) if signal is None else signal

    def _appended(self, step: Step) -> int:
        if step not in self._signals:
            self._signals[step] = 2 * len(self.steps)
            self.steps.append(step)
        return self._signals[step]

    def _collapsed(self, step: Step) -> int | None:
        """The step in terms of the two nodes under its later operand, if the earlier one needs no others."""
        earlier, later = step.operands
        under = self.steps[later >> 1].operands
        if len(under) != 2:
            return None
        first, second = under[0] >> 1, under[1] >> 1
        tables = {first: FIRST, second: SECOND}
        if earlier >> 1 not in tables:
            beside = self.steps[earlier >> 1].operands
            if len(beside) != 2 or beside[0] >> 1 != first or beside[1] >> 1 != second:
                return None
            tables[earlier >> 1] = _table(self.steps[earlier >> 1], tables)
        tables[later >> 1] = _table(self.steps[later >> 1], tables)
        return self._from_table(_table(step, tables), 2 * first, 2 * second)

    def _from_table(self, table: int, first: int, second: int) -> int:
        for known, signal in ((0, FALSE), (FIRST, first), (SECOND, second)):
            if table in (known, known ^ ALWAYS):
                return signal ^ (table != known)
        if table in (XOR, XOR ^ ALWAYS):
            return self._appended(Step(XOR, (first, second))) ^ (table != XOR)
        negated = table.bit_count() == 3
        row = (table ^ (ALWAYS * negated)).bit_length() - 1
        return self._appended(Step(AND, (first | (row >> 1), second | row & 1))) ^ negated


def _table(step: Step, tables: dict[int, int]) -> int:
    first, second = step.operands
    left, right = tables[first >> 1] ^ (ALWAYS * (first & 1)), tables[second >> 1] ^ (ALWAYS * (second & 1))
    return left & right if step.operator == AND else left ^ right
