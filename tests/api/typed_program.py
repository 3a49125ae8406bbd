"""mypy must accept this, and complain of each line that silences it. The right part is run too."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, assert_type

import bddcalc
from bddcalc import Calculator, Family, Function, Graph, Quantity, VariableSet, count


def right(a: Function, b: Function) -> None:
    f = assert_type((a | b) & ~a ^ True, Function)
    weight = assert_type(3 * a - b / 2 + 0.5, Quantity)
    assert_type(count(f & (weight <= 2), over=[a, b]), int)
    assert_type(f <= a, bool)
    assert_type(f({a: 1, b: 0}) and f({a}), bool)
    assert_type(bddcalc.support(f) - {a}, VariableSet)
    assert all(f(solution) for solution in f)
    assert_type(~bddcalc.exactly(1, (each for each in (a, b))), Function)
    assert_type(bddcalc.substitute(f, {a: b}), Function)
    assert_type(bddcalc.bits(bddcalc.dual(f)), str)
    assert_type(bddcalc.gf(f)(Fraction(1, 2)), int | Fraction)
    graph = assert_type(bddcalc.graph([(1, 2), (2, 3)]), Graph)
    family = assert_type(bddcalc.paths(graph, 1, 3) & graph.e[1, 2], Family)
    assert_type(family * {frozenset({a})} - a, Family)
    assert_type(family & (graph.weight == 2), Family)
    assert bddcalc.minimize(family, graph.weight).value == 2
    assert count(bddcalc.dnf(f)) + count(bddcalc.cover([["p"]])) + count(sum([a, b]) == 1) > 0
    assert_type(Calculator().count(True), int)


if TYPE_CHECKING:

    def wrong(f: Function, graph: Graph) -> None:
        count("f")  # type: ignore[arg-type]
        count(graph)  # type: ignore[arg-type]
        bddcalc.grid(2.5)  # type: ignore[arg-type]
        bddcalc.exactly([f], 1)  # type: ignore[arg-type]
        bddcalc.maximal(f)  # type: ignore[arg-type]
        bddcalc.paths(f, 1, 2)  # type: ignore[arg-type]
        bddcalc.sample(f, sed=1)  # type: ignore[call-arg]
        bddcalc.save(Path("f.cnf"), f)  # type: ignore[arg-type]
        bddcalc.cuont(f)  # type: ignore[attr-defined]
        Calculator().size("f")  # type: ignore[arg-type]
        _ = f & "g"  # type: ignore[operator]
        _ = graph.nodes  # type: ignore[attr-defined]
