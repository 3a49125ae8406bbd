import pickle
from itertools import product

import pytest

import bddcalc
from bddcalc import CalcError, Calculator, variables
from bddcalc.api.sessions import the_session


def test_range_variables_are_declared_and_called_at_points():
    s, e = variables("s e in 0..9")
    colour = variables('colour in ["red", "green", "blue"]')
    f = (s < e) & (colour != "red")
    assert bddcalc.count(f) == 90 and f(bddcalc.first(f))
    assert [f({s: 1, e: top, colour: "blue"}) for top in (1, 2)] == [False, True] and not f({"colour": "red"})
    for wrong in ({s: 10, e: 1, colour: "red"}, {s: 1}, set()):
        with pytest.raises(CalcError):
            f(wrong)
    with pytest.raises(CalcError, match="two calculators"):
        _ = colour == Calculator().variables('colour in ["red", "green", "blue"]')


def test_a_solution_makes_a_dictionary():
    s, e = variables("s e in 0..9")
    assert dict(bddcalc.first(s + e == 17)) == {s: 8, e: 9}


def test_iteration_meets_each_choice_of_values_once():
    x, a = variables("x[1..3] in 2..7"), variables("a")
    f = ~(x[1] + x[2] == x[3]) | a
    expected = [[*xs, on] for *xs, on in product(*[range(2, 8)] * 3, (False, True)) if xs[0] + xs[1] != xs[2] or on]
    assert [bddcalc.value([*x, a], solution) for solution in f] == expected
    bddcalc.sift()
    assert list(f) == bddcalc.solutions(f)


def test_range_variables_and_their_solutions_travel():
    s, e = variables("s e in 0..9")
    data = pickle.dumps([s < e, s, bddcalc.first(s > e)])
    the_session.cache_clear()
    f, s, solution = pickle.loads(data)
    assert (bddcalc.count(f), solution[s]) == (45, 1) and f == (s < variables("e in 0..9"))


def test_sympy_never_gets_the_bits():
    sympy = pytest.importorskip("sympy")
    s = variables("s in 0..9")
    for convert, thing in ((bddcalc.to_sympy, s < 3), (bddcalc.from_sympy, sympy.Symbol("s"))):
        with pytest.raises(CalcError, match=r"range of values|0\.\.9"):
            convert(thing)


def test_a_set_is_found_among_pythons_frozen_sets():
    a, b = variables("a b")
    assert set(bddcalc.family(a | ~b)) == {frozenset(), frozenset({a}), frozenset({a, b})}
