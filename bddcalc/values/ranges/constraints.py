"""Functions and quantities that are made of range variables: `distinct`, membership, look-ups and replacements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import union_of
from bddcalc.values.deferred.operations import Operand, Operation
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, as_function, combine, constant, derive
from bddcalc.values.polling import polled
from bddcalc.values.quantities import quantity
from bddcalc.values.quantities.forms import Quantity
from bddcalc.values.quantities.sums import Compare
from bddcalc.values.queries.solutions import first
from bddcalc.values.ranges.solution import presented, value_in
from bddcalc.values.ranges.variables import RangeVariable, StringVariable, spell_value
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.values.workspace import Workspace


# Bits of a code. Up to the first, the search has a gate for each value; beyond the second, sums of bits overflow there.
WIDEST_SHIFTED, WIDEST_CODE = 8, 48


class Distinct(Operation):
    """No two codes are equal, once each has its shift added. The operands are their bits, and each is below `count`."""

    __slots__ = ("count", "shifts", "weights")
    has_hidden = False

    def __init__(self, width: int, count: int, shifts: Sequence[int]) -> None:
        self.weights, self.count, self.shifts = [1 << place for place in reversed(range(width))], count, shifts

    def _words(self, bits: Sequence[Any]) -> list[tuple[Any, ...]]:
        return list(zip(*[iter(bits)] * len(self.weights), strict=True))

    def _clash(self, one: int, other: int) -> Compare:
        weights = [*self.weights, *(-weight for weight in self.weights)]
        return Compare(weights, self.shifts[other] - self.shifts[one], True)

    def moves(self, inputs: Sequence[Any]) -> int:
        return len(self.shifts) ** 2

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        """False at unused codes, since the diagram would otherwise have to remember which of those are taken."""
        words, unused = self._words(operands), Compare(self.weights, self.count, False)
        allowed = store.constant(True)
        for one in reversed(range(len(words))):
            others = polled(range(one + 1, len(words)), 1)
            clashes = [self._clash(one, other).build(store, words[one] + words[other]) for other in others]
            forbidden = store.combine(rules.OR, [unused.build(store, words[one]), *clashes])
            allowed = store.apply(rules.BUT_NOT, allowed, forbidden)
        return allowed

    def state(self, formula: Any, literals: Sequence[int]) -> None:
        """Tell the search. After a substitution the codes may share bits."""
        if len(set(map(abs, literals))) < len(literals):
            formula.add_clauses([[self.literal(formula, literals)]])
        elif len(set(self.shifts)) == 1:
            formula.distinct(self._words(literals))
        else:
            takers: dict[int, list[int]] = {}
            for word, shift in polled(zip(self._words(literals), self.shifts, strict=True), 1):
                for value, gate in enumerate(formula.value_gates(word)[: self.count], shift):
                    takers.setdefault(value, []).append(gate)
            for gates in takers.values():
                formula.at_most_one(gates)

    def literal(self, formula: Any, literals: Sequence[int]) -> int:
        words, apart = self._words(literals), []
        for one, other in polled(combinations(range(len(words)), 2), 16):
            clash, bits = self._clash(one, other), words[one] + words[other]
            reaches, passes = (formula.literal_of_sum(clash.weights, bits, clash.bound + more) for more in (0, 1))
            apart.append(formula.any_of([-reaches, passes]))
        return formula.all_of(apart)


def equal(workspace: Workspace, left: Any, right: Any) -> Function:
    """Where two numbers, strings, quantities or variables are equal. A function counts as 0 or 1."""
    if isinstance(left, str | StringVariable) != isinstance(right, str | StringVariable):
        raise CalcError(f"{a_kind(left)} cannot be compared with {a_kind(right)}")
    if not isinstance(left, str | StringVariable):
        left = quantity.as_quantity(workspace, left)
        right = right if isinstance(right, int | Fraction) else quantity.as_quantity(workspace, right)
    return as_function(workspace, left == right)


def distinct(workspace: Workspace, items: Sequence[Any]) -> Function:
    """Items that are alike but for their variables and shifts are a single constraint. Other pairs are one each."""
    alike: dict[object, list[tuple[Any, Any, int]]] = {}
    for place, item in enumerate(polled(items)):
        likeness, variable, shift = _as_shifted(item) or (place, None, 0)
        alike.setdefault(likeness, []).append((item, variable, shift))
    parts = [_all_differ(workspace, group) for group in alike.values() if len(group) > 1]
    for some, others in combinations(alike.values(), 2):
        parts += [~equal(workspace, left[0], right[0]) for left in polled(some, 1) for right in others]
    scope = union_of([item.scope for item in items if isinstance(item, Value)])  # type: ignore[attr-defined]
    return combine(workspace, rules.AND, parts).widened(scope)  # type: ignore[return-value]


def _as_shifted(item: Any) -> tuple[object, RangeVariable, int] | None:
    """What an item shares with its like, its variable, and the shift by which it is a multiple of code + shift."""
    if isinstance(item, RangeVariable):
        return (item.values, item, 0) if len(item.bits) <= WIDEST_CODE else None
    if not isinstance(item, Quantity) or item.terms or not 0 < len(item.weights) <= WIDEST_SHIFTED:
        return None
    variable: Any = item.workspace.variable(max(item.weights))
    step = item.weights[max(item.weights)]
    if not isinstance(variable, RangeVariable) or item.weights != variable.code.scaled(step).weights:
        return None
    shift, rest = divmod(item.offset, step)
    return ("shifted", variable.count, step, rest), variable, shift


def _all_differ(workspace: Workspace, group: Sequence[tuple[Any, RangeVariable, int]]) -> Function:
    _, variables, shifts = zip(*group, strict=True)
    width, count = len(variables[0].bits), variables[0].count
    if len(variables) > count + max(shifts) - min(shifts):
        return constant(workspace, False)
    bits = [2 * number for each in variables for number in each.numbers]
    return derive(workspace, Distinct(width, count, shifts), bits, union_of([each.scope for each in variables]))


def within(amount: Quantity, numbers: range) -> Function:
    """Where a quantity is in a range, which may be too long to go through."""
    workspace, step = amount.workspace, abs(numbers.step)
    if not numbers:
        return constant(workspace, False).with_scope(amount.scope)
    least, greatest = sorted([numbers[0], numbers[-1]])
    between = (amount >= least) & (amount <= greatest)
    if step == 1 and amount.denominator() == 1:
        return between
    return between & equal(workspace, (amount - least) % step, 0)


def cases_of(index: Any) -> Iterator[tuple[Any, Function]]:
    """Each value that a variable or a quantity can have, and where it does."""
    if isinstance(index, RangeVariable):
        yield from ((value, index.code == code) for code, value in enumerate(polled(index.listed(), 16)))
        return
    rest = constant(index.workspace, True).with_scope(index.scope)
    while not rest.is_empty():
        value = _example(rest, index)
        yield value, (case := equal(index.workspace, index, value))
        rest &= ~case


def _example(where: Function, amount: Quantity) -> Any:
    return value_in(presented(first(where), where.scope), amount)


def looked_up(index: Any, cases: Sequence[tuple[Function, Any]]) -> Any:
    """The entry that an index picks, given one for each of its cases: a function if all are, and else a quantity."""
    workspace, name = index.workspace, index.name if isinstance(index, RangeVariable) else "a quantity"
    for _, entry in cases:
        if not isinstance(entry, int | Fraction | Function | Quantity):
            raise CalcError(f"{name} can pick a number, a quantity or a function, but not {a_kind(entry)}")
    if all(isinstance(entry, bool | Function) for _, entry in cases):
        return combine(workspace, rules.OR, [case & entry for case, entry in cases])
    return quantity.total(workspace, [case * entry for case, entry in polled(cases, 16)])


def replacements(variable: RangeVariable, new: Any) -> dict[int, Function]:
    """What each bit becomes when the variable is replaced. That must have none but its values."""
    workspace, places = variable.workspace, range(len(variable.bits) - 1, -1, -1)
    if isinstance(new, int | Fraction | str):
        code = variable.require_code(new)
        digits = [constant(workspace, bool(code >> place & 1)) for place in places]
    elif isinstance(new, RangeVariable) and new.values == variable.values:
        digits = [bit.with_scope(new.scope) for bit in new.bits]
    elif isinstance(variable, StringVariable) and isinstance(new, StringVariable):
        codes = list(map(variable.require_code, new.values))
        digits = [new.tabulated([code >> place & 1 for code in codes]) for place in places]
    elif isinstance(variable, StringVariable) or not isinstance(new, Quantity | Function):
        raise CalcError(f"{variable.name} cannot be replaced by {a_kind(new)}")
    else:
        place_of_value = _code_of(variable, quantity.as_quantity(workspace, new))
        digits = [quantity.bit(place_of_value, place) for place in places]
    return dict(zip(variable.numbers, digits, strict=True))


def _code_of(variable: RangeVariable, new: Quantity) -> Quantity:
    workspace, values = variable.workspace, variable.values
    code: Any
    if isinstance(values, range):
        code = new.scaled(Fraction(1, values.step), Fraction(-values.start, values.step))
        fits = (code >= 0) & (code < variable.count) & (code.denominator() == 1 or code % 1 == 0)
    else:
        cases = [new == value for value in polled(values, 1)]
        code = quantity.total(workspace, [place * case for place, case in enumerate(cases)])
        fits = combine(workspace, rules.OR, cases)
    if not (misses := ~as_function(workspace, fits)).is_empty():
        example = spell_value(_example(misses, new))
        hint = f"its values are {variable.range_text}; `min`, `max` and `%` keep a quantity within bounds"
        raise CalcError(f"this can be {example}, which is not a value of {variable.name}", hint)
    return quantity.as_quantity(workspace, code)
