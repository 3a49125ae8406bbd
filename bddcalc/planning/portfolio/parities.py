"""Gaussian elimination on the constraints that are linear equations modulo 2, which defeat both diagrams and search.

An equation is a number: bit 0 is its right-hand side, and bit k + 1 says whether variable k takes part.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from functools import reduce
from operator import xor
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.planning.portfolio.network import STEPS_PER_OPERAND, Network
from bddcalc.values.deferred.operations import Table

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed

# Benchmark: problems, lights_out.
FEW_INPUTS = 8
LONGEST_EQUATION = 24  # variables; a longer one seldom propagates
MOST_VARIABLES = 1 << 14


def equations_among(network: Network, conjuncts: Sequence[int]) -> Generator[None, None, list[int]]:
    given: list[int] = []
    for signal in conjuncts if network.leaf_count <= MOST_VARIABLES else ():
        given += _equations(network, signal)
        yield
    return given


def without(variables: Iterable[int], equations: Sequence[int]) -> list[int]:
    mask = sum(2 << variable for variable in variables) if equations else 0
    return [equation for equation in equations if not equation & mask]


def implied_parities(given: Sequence[int]) -> Generator[None, None, list[tuple[list[int], bool]]]:
    """Short equations that follow from these: their variables, and whether an odd number of those is true."""
    if sum(equation.bit_count() > 2 for equation in given) < 2:
        return []
    rows: dict[int, int] = {}
    for equation in given:
        _eliminate(rows, equation)
        yield
    new = [row for row in set(rows.values()).difference(given) if row.bit_count() <= LONGEST_EQUATION]
    return [([place - 1 for place in _places(row & ~1)], bool(row & 1)) for row in sorted(new)]


def _eliminate(rows: dict[int, int], equation: int) -> None:
    """Keep the rows, by their highest bits, such that no row has the highest bit of another."""
    limits.spend(4 * len(rows))
    for place in _places(equation):
        equation ^= rows.get(place, 0)
    if equation:
        pivot = equation.bit_length() - 1
        rows.update({place: row ^ equation for place, row in rows.items() if row >> pivot & 1})
        rows[pivot] = equation


def _places(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def _equations(network: Network, signal: int) -> list[int]:
    operator, operands = network.steps[signal >> 1]
    if isinstance(operator, Table):
        return _of_table(network, operator.packed, operands, not signal & 1)[0]
    equation, pending = 1, [signal]
    for each in pending:
        limits.spend(STEPS_PER_OPERAND)
        operator, operands = network.steps[each >> 1]
        equation ^= each & 1
        if network.is_leaf(each):
            equation ^= 1 << (each >> 1)
        elif operator == rules.XOR and len(pending) < MOST_VARIABLES:
            pending += operands
        elif isinstance(operator, Table) and (found := _of_table(network, operator.packed, operands, True))[1]:
            equation ^= found[0][0] ^ 1
        else:
            return []
    return [equation]


def _of_table(network: Network, packed: Packed, operands: Sequence[int], holds: bool) -> tuple[list[int], bool]:
    """The equations that all its solutions satisfy, and whether it is just one equation."""
    if len(operands) > FEW_INPUTS or not all(map(network.is_leaf, operands)):
        return [], False
    points = list(_points(packed, holds))
    limits.spend(STEPS_PER_OPERAND * (packed.node_count + 2 * len(points)))
    if not points or len(points) & (len(points) - 1):
        return [], False
    span: dict[int, int] = {}
    for point in points:
        _eliminate(span, point ^ points[0])
    equations = []
    for free in set(range(len(operands))).difference(span):
        places = [free, *(pivot for pivot, row in span.items() if row >> free & 1)]
        terms = [(((points[0] >> place) ^ operands[place]) & 1) | (1 << (operands[place] >> 1)) for place in places]
        equations.append(reduce(xor, terms))
    return equations, len(equations) == 1 and len(points) == 1 << len(span)


def _points(packed: Packed, holds: bool) -> Iterator[int]:
    """Bit k of each is the value of the k-th level from the top."""
    paths = [(packed.root, 0)]
    for place, level in enumerate(packed.levels()):
        branches = {node: packed.node(node) for node, _ in paths if node > 1}
        paths = [
            (branches[node][1 + side] if node > 1 and branches[node][0] == level else node, point | side << place)
            for node, point in paths
            for side in (0, 1)
            if node != (not holds)
        ]
    return (point for node, point in paths if node == holds)
