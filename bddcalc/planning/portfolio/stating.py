"""A network as a formula for the search.

A constraint on few variables is handed over as its BDD, which propagates all that can be. Others become gates; a sum
is a BDD of its operands if that is small, and else adders.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Store
from bddcalc.planning.portfolio.drafting import whole
from bddcalc.planning.portfolio.network import STEPS_PER_OPERAND, STEPS_PER_STEP, Network, Unavailable, is_exists
from bddcalc.planning.portfolio.parities import equations_among, implied_parities, without
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.spelling import FEWEST_VALUES, Speller
from bddcalc.values.deferred.operations import Table
from bddcalc.values.quantities.binary import Adder, BitLogic
from bddcalc.values.quantities.sums import Compare, Count, Residue

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed
    from bddcalc.kernel.store import Diagram

Work = Generator[None, None, Any]

# Larger BDDs propagate more, and cost more at each visit. Benchmark: problems.
FEW_VARIABLES = 32
CONSTRAINT_STEPS, CONSTRAINT_NODES = 1 << 19, 1 << 10
SUM_STEPS, SUM_NODES = 1 << 19, 1 << 12
MOST_NODES = 1 << 18
STEPS_PER_NODE = 100


def _within(steps: int, most_nodes: int, build: Callable[[], Diagram]) -> Packed | None:
    outer = limits.allow_steps(steps)
    try:
        packed = build().packed()
    except OutOfSteps:
        return None
    finally:
        limits.restore_bound(outer)
    return packed if packed.node_count <= most_nodes else None


def _fits_words(operation: Any) -> bool:
    """Whether the search should take a sum as it is. Adders say more of a product, whose weights are powers of 2."""
    if not isinstance(operation, Compare) or (sum(map(abs, operation.weights)) + abs(operation.bound)) >> 59:
        return False
    return not (operation.equality and all(weight.bit_count() == 1 for weight in operation.weights))


def _inequalities(test: Compare, holds: bool) -> list[tuple[Sequence[int], int]]:
    """Weights, and the least that their sum may be."""
    negated = [-weight for weight in test.weights]
    if not holds:
        return [(negated, 1 - test.bound)]
    return [(test.weights, test.bound), (negated, -test.bound)][: 1 + test.equality]


class _Gates(BitLogic):
    """Arithmetic whose wires are the literals of a formula."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._majority = Store().from_table([0, 1, 2], bytes([0, 0, 0, 1, 0, 1, 1, 1])).packed()
        super().__init__(self, {formula.true(): True, -formula.true(): False}.get)

    def constant(self, value: bool) -> int:
        return self.formula.true() if value else -self.formula.true()

    def negate(self, literal: int) -> int:
        return -literal

    def apply(self, operator: int, left: int, right: int) -> int:
        limits.spend(STEPS_PER_STEP)
        if operator in (rules.XOR, rules.EQUIVALENT):
            return self.formula.odd([left, right if operator == rules.XOR else -right])
        sign = 1 if operator.bit_count() == 1 else -1
        row = 4 - (operator if sign > 0 else operator ^ 15).bit_length()
        return sign * self.formula.all_of([left if row >> 1 else -left, right if row & 1 else -right])

    def ite(self, condition: int, yes: int, no: int) -> int:
        return self.gate(rules.OR, self.gate(rules.AND, condition, yes), self.gate(rules.NOT_BUT, condition, no))

    def add_three(self, f: int, g: int, h: int) -> tuple[int, int]:
        if len({abs(f), abs(g), abs(h), self.true}) < 4:
            return super().add_three(f, g, h)
        limits.spend(4 * STEPS_PER_STEP)
        return self.formula.odd([f, g, h]), self.formula.literal_of(self._majority, [f, g, h])

    def judge(self, operation: Any, literals: Sequence[int]) -> int:
        if isinstance(operation, Residue):
            return operation.by_gates(self, literals)
        if isinstance(operation, Count):
            bits = Adder(self, 0, [(1, literal) for literal in literals]).bits()
            table = bytes(map(operation.verdicts.at, range(1 << len(bits))))
            return self.formula.literal_of(Store().from_table(list(range(len(bits))), table).packed(), bits[::-1])
        if _fits_words(operation):
            sides = _inequalities(operation, True)
            return self.formula.all_of([self.formula.literal_of_sum(each, literals, bound) for each, bound in sides])
        excess = Adder(self, -operation.bound, zip(operation.weights, literals, strict=True))
        places = range(excess.width + 1) if operation.equality else [excess.width]
        return self.formula.all_of([-excess.bit(place) for place in places])


class Statement:
    """`leaves` has the literals of the variables. Any other is one that the function does not depend on."""

    def __init__(self, network: Network, order: Sequence[int], formula: Formula, leaves: Mapping[int, int]) -> None:
        self.network, self.order, self.formula, self.leaves = network, order, formula, leaves
        self._literals = {variable + 1: literal for variable, literal in leaves.items()}  # by node
        self._draft = Store.in_order(order)
        self._apart = Store()  # its variable k is the k-th operand of a sum

    def require(self, signals: Sequence[int], equations: Sequence[int] = ()) -> Work:
        """The `equations` are known to hold."""
        network, formula = self.network, self.formula
        conjuncts = network.conjuncts(signals)
        equations = [*equations, *(yield from equations_among(network, conjuncts))]
        for variables, odd in (yield from implied_parities(equations)):
            formula.parity([self._literal(2 * variable + 2) for variable in variables], odd)
        weighted = []  # they wait, as the other constraints may show their operands to be one-hot
        for signal in conjuncts:
            limits.spend(STEPS_PER_STEP)
            operator, operands = network.steps[signal >> 1]
            is_flat = all(map(network.is_leaf, operands)) and not is_exists(operator)
            if not is_flat and (packed := self._if_small(signal)) is not None:
                formula.require(packed, self._by_level(packed))
            elif is_exists(operator) and not signal & 1:
                bound = {variable: formula.hidden() for variable in operator.variables}
                inner = Statement(network, self.order, formula, {**self.leaves, **bound})
                yield from inner.require(operands, without(bound, equations))
            elif operands and operator == rules.AND:
                formula.add_clauses([[-literal for literal in (yield from self._literals_of(operands))]])
            elif operator == rules.XOR:
                formula.parity((yield from self._literals_of(operands)), not signal & 1)
            elif hasattr(operator, "state") and not signal & 1:
                operator.state(formula, (yield from self._literals_of(operands)))
            elif isinstance(operator, Compare) and len(set(operator.weights)) >= FEWEST_VALUES - 1:
                weighted.append((operator, (yield from self._literals_of(operands)), not signal & 1))
            elif isinstance(operator, Table | Count | Compare | Residue):
                self.require_test(operator, (yield from self._literals_of(operands)), not signal & 1)
            else:
                formula.add_clauses([(yield from self._literals_of([signal]))])
            yield
        if weighted:
            yield from self._require_weighted(weighted)

    def _require_weighted(self, tests: Sequence[tuple[Compare, list[int], bool]]) -> Work:
        speller = Speller(self.formula)
        for test, literals, holds in tests:
            if test.equality and (spelled := speller.respelled(test.weights, literals)) is not None:
                constant, weights, bits = spelled
                self.require_test(Compare(weights, test.bound - constant, test.equality), bits, holds)
            else:
                self.require_test(test, literals, holds)
            yield
        speller.add_differences()

    def require_test(self, operation: Any, literals: Sequence[int], holds: bool) -> None:
        found = self._of_operands(operation, literals)
        if found is None and _fits_words(operation) and (holds or not operation.equality):
            for weights, bound in _inequalities(operation, holds):
                self.formula.at_least(weights, literals, bound)
        elif found is None:
            literal = _Gates(self.formula).judge(operation, literals)
            self.formula.add_clauses([[literal if holds else -literal]])
        else:
            self.formula.require(found[0] if holds else found[0].complement(), found[1])

    def _if_small(self, signal: int) -> Packed | None:
        if len(self.network.variables_under(signal)) > FEW_VARIABLES:
            return None
        return _within(CONSTRAINT_STEPS, CONSTRAINT_NODES, partial(whole, self.network, signal, self._draft))

    def _by_level(self, packed: Packed) -> dict[int, int]:
        limits.spend(STEPS_PER_NODE * packed.node_count)
        return {level: self._literal(2 * self._draft.variable_at[level] + 2) for level in packed.levels()}

    def _literal(self, signal: int) -> int:
        literal = self._literals.get(signal >> 1) or -self.formula.true()
        return -literal if signal & 1 else literal

    def _of_operands(self, operation: Any, literals: Sequence[int]) -> tuple[Packed, Any] | None:
        """The BDD of a sum or a table, with a level for each operand, and the literal of each level."""
        packed: Packed | None
        if isinstance(operation, Table):
            packed, at_level = operation.packed, dict(zip(operation.packed.levels(), literals, strict=True))
            if operation.packed.node_count > MOST_NODES:
                raise Unavailable
        else:
            self._apart.add_variables(max(0, len(literals) - len(self._apart.level_of)))
            build = partial(operation.build, self._apart, range(0, 2 * len(literals), 2))
            packed, at_level = _within(SUM_STEPS, SUM_NODES + 4 * len(literals), build), dict(enumerate(literals))
        if packed is None:
            return None
        limits.spend(STEPS_PER_NODE * packed.node_count)
        return packed, at_level

    def _literals_of(self, signals: Sequence[int]) -> Work:
        network, known = self.network, self._literals
        pending = [signal >> 1 for signal in reversed(signals)]
        while pending:
            node = pending.pop()
            operator, operands = network.steps[node]
            if node in known or node <= network.leaf_count:
                continue
            if not isinstance(operator, int | Table | Count | Compare | Residue) and not _has_literal(operator):
                known[node] = yield from self._by_diagram(2 * node)
            elif missing := [
                each >> 1 for each in operands if each >> 1 > network.leaf_count and each >> 1 not in known
            ]:
                pending += [node, *reversed(missing)]
            else:
                limits.spend(STEPS_PER_STEP + STEPS_PER_OPERAND * len(operands))
                known[node] = self._gate(operator, list(map(self._literal, operands)))
                yield
        return list(map(self._literal, signals))

    def _gate(self, operator: Any, literals: list[int]) -> int:
        formula = self.formula
        if isinstance(operator, int):
            return formula.all_of(literals) if operator == rules.AND else formula.odd(literals)
        if _has_literal(operator):
            return operator.literal(formula, literals)
        found = self._of_operands(operator, literals)
        return _Gates(formula).judge(operator, literals) if found is None else formula.literal_of(*found)

    def _by_diagram(self, signal: int) -> Work:
        """The search has no quantifiers but the outermost, so the others must be worked out first."""
        steps = CONSTRAINT_STEPS
        while (packed := _within(steps, rules.MOST_NODES, partial(whole, self.network, signal, self._draft))) is None:
            yield
            steps *= 2
        if packed.node_count > MOST_NODES:
            raise Unavailable
        return self.formula.literal_of(packed, self._by_level(packed))


def _has_literal(operator: Any) -> bool:
    return hasattr(operator, "literal") and not operator.has_hidden
