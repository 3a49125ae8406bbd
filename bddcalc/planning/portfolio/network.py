"""A description as a chain that the planner can take apart.

Connectives become AND and XOR steps, with every run of one of them merged into a single step. Substitutions are pushed
down to the variables. Sums, tables and quantifiers stay whole, as steps whose operator is an `Operation`.
Leaf k is the workspace's variable k, so the signal of a literal is the literal plus 2.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable, Mapping, Sequence
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import FALSE, TRUE, Chain, Step
from bddcalc.values.deferred.conjuncts import cube_of
from bddcalc.values.deferred.operations import (
    ITE,
    NOT,
    SAME,
    Apply,
    Combine,
    Given,
    Operation,
    Quantify,
    Substitute,
    Table,
    as_table,
)
from bddcalc.values.quantities.sums import Compare

# What Python's work is worth in the kernel's steps. Benchmark: problems.
STEPS_PER_STEP, STEPS_PER_OPERAND = 700, 50


class Unavailable(Exception):
    """This way cannot be taken."""


class _Context:
    """The signals that replace some variables, and those of the descriptions that were met under that substitution."""

    def __init__(self, replaced: dict[int, int]) -> None:
        self.replaced = replaced
        self.signals: dict[Any, int] = {}

    def signal(self, operand: Any) -> int:
        if isinstance(operand, int):
            return self.replaced.get(operand >> 1, (operand & ~1) + 2) ^ (operand & 1)
        return self.signals[operand]


class Network(Chain):
    def __init__(self, leaf_count: int) -> None:
        super().__init__(leaf_count)
        self.has_binders = False  # quantifiers, or substitutions that stopped at one
        self._plain = _Context({})

    def signal_of(self, description: Any) -> int | None:
        return self._plain.signals.get(description)

    def gate(self, operation: Operation, signals: Iterable[int]) -> int:
        return self._appended(Step(operation, tuple(signals)))

    def _collapsed(self, step: Step) -> None:
        """Small formulas arrive as tables, so there is nothing to find."""

    def signal_for(self, description: Any) -> int:
        """As `add`, without a pause."""
        for _ in self.add(description):
            pass
        return self._plain.signal(description)

    def add(self, description: Any) -> Generator[None, None, int]:
        """Give the signal of a description, pausing after each part."""
        pending: list[tuple[Any, _Context, _Context | None]] = [(description, self._plain, None)]
        while pending:
            part, context, inner = pending.pop()
            if isinstance(part, int) or part in context.signals:
                continue
            operation, operands = part.operation, part.operands
            if inner is not None:
                signal = inner.signal(operands[0] if isinstance(operation, Substitute) else part)
                context.signals[part] = self._substituted(signal, context) if inner is self._plain else signal
                continue
            if isinstance(operation, Quantify) and context is not self._plain:
                pending += (part, context, self._plain), (part, self._plain, None)
                continue
            needed = operands[1:] if isinstance(operation, Substitute) else operands
            if missing := [each for each in needed if not isinstance(each, int) and each not in context.signals]:
                pending.append((part, context, None))
                pending += [(each, context, None) for each in reversed(missing)]
                continue
            signals = list(map(context.signal, needed))
            if isinstance(operation, Substitute):
                inner = _Context(context.replaced | dict(zip(operation.variables, signals, strict=True)))
                pending += (part, context, inner), (operands[0], inner, None)
            else:
                context.signals[part] = self._lowered(operation, signals, context)
            limits.spend(STEPS_PER_STEP + STEPS_PER_OPERAND * len(operands))
            yield
        return self._plain.signal(description)

    def _substituted(self, signal: int, context: _Context) -> int:
        return self.gate(Substitute(list(context.replaced)), [signal, *context.replaced.values()])

    def _lowered(self, operation: Any, signals: list[int], context: _Context) -> int:
        if operation is SAME or operation is NOT:
            return signals[0] ^ (operation is NOT)
        if operation is ITE:
            return self.choice(*signals)
        if isinstance(operation, Apply):
            return self._applied(operation.operator, *signals)
        if isinstance(operation, Combine):
            return {rules.AND: self.all_of, rules.OR: self.any_of, rules.XOR: self.parity}[operation.operator](signals)
        if isinstance(operation, Quantify):
            self.has_binders = True
            if operation.name == "diff":
                return self.gate(operation, signals)
            negated = operation.name == "forall"
            return self.gate(Quantify("exists", operation.variables), [self.all_of(signals) ^ negated]) ^ negated
        if isinstance(operation, Compare):
            return self.comparison(operation, signals)
        if isinstance(operation, Given):
            if not operation.diagram.is_packed:  # its store is in the middle of an operation
                raise Unavailable
            operation, literals = as_table(operation.home, operation.diagram)
            signals = list(map(context.signal, literals))
        if isinstance(operation, Table):
            for holds in (True, False):
                if (values := cube_of(operation.packed, holds)) is not None:
                    return self.all_of(each ^ (not value) for each, value in zip(signals, values, strict=True)) ^ (
                        not holds
                    )
        return self.gate(operation, signals)

    def comparison(self, operation: Compare, signals: Sequence[int]) -> int:
        """Its operands come heaviest first, so that whatever walks them meets the bits of words interleaved."""
        terms = sorted(zip(operation.weights, signals, strict=True), key=lambda term: -abs(term[0]))
        weights = [weight for weight, _ in terms]
        return self.gate(Compare(weights, operation.bound, operation.equality), [signal for _, signal in terms])

    def _applied(self, operator: int, left: int, right: int) -> int:
        if operator in (rules.XOR, rules.EQUIVALENT):
            return self.parity([left, right]) ^ (operator == rules.EQUIVALENT)
        negated = operator.bit_count() > 2
        rows = [row for row in range(4) if (operator >> (3 - row) & 1) != negated]
        return self.any_of([self.all_of([left ^ (row < 2), right ^ (row % 2 == 0)]) for row in rows]) ^ negated

    def merge_runs(self, root: int, kept: Iterable[int]) -> Generator[None, None, None]:
        """Let each step take in those of its own kind that nothing else uses. `exists` takes in a conjunction."""
        nodes = self.needed([root])
        uses = Counter(operand >> 1 for node in nodes for operand in self.steps[node].operands)
        uses.update(kept)
        for node in reversed(nodes):
            operator, operands = self.steps[node]
            wanted = rules.AND if is_exists(operator) else operator
            if not operands or not isinstance(wanted, int) or uses[node] < 0:
                continue
            merged, pending = [], list(reversed(operands))
            while pending:
                signal = pending.pop()
                inner = self.steps[signal >> 1]
                if inner.operator == wanted and inner.operands and not signal & 1 and uses[signal >> 1] == 1:
                    uses[signal >> 1] = -1
                    pending += reversed(inner.operands)
                else:
                    merged.append(signal)
            times = Counter(merged)
            kept_operands = [each for each in times if wanted == rules.AND or times[each] % 2]
            self.steps[node] = Step(operator, tuple(kept_operands or [FALSE]))
            limits.spend(STEPS_PER_STEP // 4 + STEPS_PER_OPERAND * len(merged))
            yield
        self._signals.clear()

    def is_leaf(self, signal: int) -> bool:
        return 0 < signal >> 1 <= self.leaf_count

    def conjuncts(self, signals: Sequence[int], whole: Mapping[int, Any] = {}) -> list[int]:
        """The signals with every conjunction split, but for the `whole` nodes."""
        found, seen, pending = [], {TRUE}, list(reversed(signals))
        while pending:
            if (signal := pending.pop()) not in seen:
                seen.add(signal)
                operator, operands = self.steps[signal >> 1]
                if operator == rules.AND and operands and not signal & 1 and signal >> 1 not in whole:
                    pending += reversed(operands)
                else:
                    found.append(signal)
        limits.spend(STEPS_PER_OPERAND * len(seen))
        return [FALSE] if FALSE in seen else found

    def cone(self, signals: Iterable[int], stops: Any = ()) -> list[int]:
        """As `needed`, in time that follows the result, and with nothing from under the `stops`."""
        nodes = list({signal >> 1 for signal in signals})
        seen = set(nodes)
        for node in nodes:
            if node not in stops:
                operands = self.steps[node].operands
                limits.spend(STEPS_PER_OPERAND * (1 + len(operands)) // 2)
                for operand in operands:
                    if operand >> 1 not in seen:
                        seen.add(operand >> 1)
                        nodes.append(operand >> 1)
        return sorted(seen - {0})

    def variables_under(self, signal: int) -> list[int]:
        return [node - 1 for node in self.cone([signal]) if node <= self.leaf_count]


def is_exists(operator: Any) -> bool:
    return isinstance(operator, Quantify) and operator.name == "exists"
