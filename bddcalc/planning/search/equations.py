"""Short linear equations that follow from those among the tables.

The rows, columns and diagonals of a magic square imply that its corners have the same sum. Propagation, which looks at
one constraint at a time, finds that out only by trying all cases.
"""

from collections.abc import Iterable, Sequence
from math import gcd
from random import Random

from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Work
from bddcalc.values.polling import polled

# Benchmark: problems.
MOST_EQUATIONS = 100
ELIMINATIONS = 24
ADDED_PER_GIVEN = 2
WORD_BITS = 3
MOST_NODES = 4000  # of one that is added

CONSTANT = 0  # the variable that is always 1
Equation = dict[int, int]  # the weights of variables, none of them 0, whose weighted sum is 0


def add_implied_equations(formula: Formula) -> Work[None]:
    weights_by_shape: dict[tuple[int, int], list[Equation]] = {}
    given: list[Equation] = []
    for root, literals in formula.tables:
        shape = root, len(literals)
        if shape not in weights_by_shape:
            weights_by_shape[shape] = yield from _equations_of(formula.rows(*shape), formula.nodes)
        given += [_about(literals, equation) for equation in weights_by_shape[shape]]
    given = [equation for equation in given if equation.keys() - {CONSTANT}]
    for equation in polled(given):
        _note_significance(formula.significance, equation)
    if not 1 < len(given) <= MOST_EQUATIONS:
        return
    longest, generator = max(map(_length, given)), Random(0)
    variables = sorted({variable for equation in given for variable in equation} - {CONSTANT})
    found: dict[frozenset[int], Equation] = {}
    for _ in range(ELIMINATIONS):
        generator.shuffle(variables)
        for equation in _reduced(given, [*variables, CONSTANT]).values():
            if _length(equation) <= longest:
                found.setdefault(frozenset(equation) - {CONSTANT}, equation)
        yield STEPS_PER_ITEM * len(given) * len(variables)
    for equation in given:
        found.pop(frozenset(equation) - {CONSTANT}, None)
    for equation in sorted(found.values(), key=_length)[: ADDED_PER_GIVEN * len(given)]:
        _add(formula, equation)
        yield STEPS_PER_ITEM * MOST_NODES


def _note_significance(significance: dict[int, int], equation: Equation) -> None:
    powers = {each: (weight & -weight).bit_length() for each, weight in equation.items() if each != CONSTANT}
    if len(set(powers.values())) >= WORD_BITS:
        for variable, power in powers.items():
            significance[variable] = min(power, significance.get(variable, power))


def _length(equation: Equation) -> int:
    return len(equation) - (CONSTANT in equation)


def _equations_of(rows: list[list[int]], nodes: list[tuple[int, int]]) -> Work[list[Equation]]:
    """All that the solutions satisfy, with the table's positions as variables 1, 2, ….

    Each node gets one path to the sink. Where both its branches have one, the two must weigh the same.
    """
    count = len(rows) - 1
    equations: list[Equation] = [{position: 1} for position in range(1, count + 1)]
    paths: dict[int, tuple[int, ...]] = {1: ()}
    for position in range(count, 0, -1):
        below, paths = paths, {}
        for node in rows[position - 1]:
            lo, hi = nodes[node]
            paths[node] = below[lo] if lo else (position, *below[hi])
            if lo and hi:
                gaps = [_weight(each, (position, *below[hi])) - _weight(each, below[lo]) for each in equations]
                if pivot := next(((each, gap) for each, gap in zip(equations, gaps, strict=True) if gap), None):
                    pairs = zip(equations, gaps, strict=True)
                    equations = [_cancelled(each, gap, *pivot) for each, gap in pairs if each is not pivot[0]]
                yield STEPS_PER_ITEM * len(gaps)
            if not equations:
                return []
    return [each | {CONSTANT: -_weight(each, paths[rows[0][0]])} for each in equations]


def _weight(equation: Equation, true_variables: Iterable[int]) -> int:
    return sum(equation.get(variable, 0) for variable in true_variables)


def _cancelled(equation: Equation, amount: int, other: Equation, other_amount: int) -> Equation:
    """The combination of the two in which their amounts cancel."""
    if not amount:
        return equation
    weights = {each: equation.get(each, 0) * other_amount - other.get(each, 0) * amount for each in equation | other}
    divisor = gcd(*weights.values())
    return {variable: weight // divisor for variable, weight in weights.items() if weight}


def _about(literals: Sequence[int], by_position: Equation) -> Equation:
    equation = {CONSTANT: by_position[CONSTANT]}
    for position, literal in enumerate(literals, 1):
        weight = by_position.get(position, 0)
        equation[abs(literal)] = equation.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        equation[CONSTANT] += weight if literal < 0 else 0
    return {variable: weight for variable, weight in equation.items() if weight}


def _reduced(equations: list[Equation], order: list[int]) -> dict[int, Equation]:
    """Gauss and Jordan's form, by the pivots. In it no equation can do without one of its variables."""
    place = {variable: index for index, variable in enumerate(order)}
    reduced: dict[int, Equation] = {}
    for equation in polled(equations, every=4):
        for pivot, other in reduced.items():
            equation = _cancelled(equation, equation.get(pivot, 0), other, other[pivot])
        if equation:
            pivot = min(equation, key=place.__getitem__)
            for earlier, other in reduced.items():
                reduced[earlier] = _cancelled(other, other.get(pivot, 0), equation, equation[pivot])
            reduced[pivot] = equation
    return reduced


def _add(formula: Formula, equation: Equation) -> None:
    variables = sorted(equation.keys() - {CONSTANT}, key=lambda variable: (-abs(equation[variable]), variable))
    reached = [{0}]
    for variable in variables:
        reached.append(reached[-1] | {each + equation[variable] for each in reached[-1]})
        if sum(map(len, reached)) > MOST_NODES:
            return
    row = {-equation.get(CONSTANT, 0): 1}  # by the sum of the earlier variables
    for variable, sums in zip(reversed(variables), reversed(reached[:-1]), strict=True):
        row = {each: formula.node(row.get(each, 0), row.get(each + equation[variable], 0)) for each in sorted(sums)}
    formula.add_table(row.get(0, 0), variables)
