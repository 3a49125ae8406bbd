from itertools import islice, product
from random import Random

import pytest

import bddcalc
from bddcalc import CalcError, evaluate, variables


def random_function(random, xs):
    return bddcalc.from_bits("".join(random.choices("01", k=1 << len(xs))), xs)


@pytest.mark.parametrize("engine", ["stack", "base"])
def test_a_function_at_each_point_is_its_truth_table(engine):
    evaluate(f'set engine = "{engine}"')
    xs = list(variables("x[1..4]"))
    f = random_function(Random(1), xs)
    table = bddcalc.bits(f)
    bddcalc.reorder(xs[::-1])
    for truth, row in zip(table, product((0, 1), repeat=4), strict=True):
        ones = {x for x, bit in zip(xs, row, strict=True) if bit}
        assert f(dict(zip(xs, row, strict=True))) is f(ones) is (truth == "1")


def test_a_point_needs_only_the_variables_that_matter():
    a, b, x = variables("a b x[1..2]")
    f = a | b
    assert (f({a: 1}), f({"a": False, "b": 0}), f({}), f(bddcalc.first(f))) == (True, False, False, True)
    assert (x[1] & ~x[2])({tuple(x): [1, 0]})
    with pytest.raises(CalcError, match=r"still depends on \{b\}"):
        f({a: 0})
    for wrong in ({a: 2, b: 0}, {"c": 1}, 1, [1, 0], {~a}):
        with pytest.raises(CalcError):
            f(wrong)


def test_iteration_gives_the_solutions_in_order_and_survives_reordering():
    xs = list(variables("x[1..9]"))
    f = random_function(Random(2), xs)
    listed = bddcalc.solutions(f)
    assert list(f) == listed and list(f & ~f) == [] and list(bddcalc.implies(True, True)) == [set()]
    met = []
    for solution in f:
        met.append(solution)
        if len(met) % 15 == 0:
            bddcalc.reorder(Random(len(met)).sample(xs, 9))
    assert len(met) == len(listed) and set(met) == set(listed)


def test_iteration_is_lazy():
    f = bddcalc.parity(variables("x[1..200]"))
    assert list(islice(f, 200)) == bddcalc.solutions(f, 200)


def test_equal_values_hash_alike_in_any_order():
    a, b, c = variables("a b c")
    f, family, solution = a & b | c, bddcalc.family(a ^ c), bddcalc.first(a & b)
    table = {f: 1, family: 2, solution: 3, a: 4}
    bddcalc.reorder(c, b, a)
    assert [table[key] for key in (c | b & a, bddcalc.family(c ^ a), bddcalc.first(b & a), a & (b | ~b))] == [
        1,
        2,
        3,
        4,
    ]


def test_problems_and_arrays_are_gone_through_as_python_expects():
    square, x = bddcalc.latin(["...."] * 4), variables("x[1..3]")
    assert list(square) == bddcalc.solutions(square) and list(reversed(x)) == [x[3], x[2], x[1]]
    assert list(bddcalc.dnf(x[1] | x[2])) == [x[1], x[2]]


def test_names_serve_where_only_variables_will_do():
    a, b = variables("a b")
    assert bddcalc.exists("a", a & b) == bddcalc.forall({"a"}, a | b) == bddcalc.substitute(a & b, {"a": True}) == b
    with pytest.raises(TypeError, match="implies"):
        a >> b
