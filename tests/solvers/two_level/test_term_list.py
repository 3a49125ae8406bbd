import json
import random
from itertools import combinations, product

import pytest

from bddcalc.render.json import json_line
from bddcalc.solvers.two_level import covers, minimizer

NAMES = "abcd"
POINTS = list(product([False, True], repeat=len(NAMES)))
CUBES = {
    tuple((variable, value) for variable, value in enumerate(cube) if value is not None): frozenset(
        point for point in POINTS if all(want in (None, value) for want, value in zip(cube, point, strict=True))
    )
    for cube in product([None, False, True], repeat=len(NAMES))
}


def primes_of(points):
    implicants = {cube: covered for cube, covered in CUBES.items() if covered <= points}
    return {cube for cube, covered in implicants.items() if not any(covered < other for other in implicants.values())}


def covered_by(cubes):
    return set().union(*(CUBES[cube] for cube in cubes))


def least_cost(lower, upper):
    primes = sorted(primes_of(upper))
    for size in range(len(primes) + 1):
        if found := [each for each in combinations(primes, size) if lower <= covered_by(each)]:
            return size, min(sum(map(len, each)) for each in found)


def define(calc, name, points):
    calc(f'{name} = from_bits("{"".join(str(int(point in points)) for point in POINTS)}", [a, b, c, d])')


def cubes_of(terms):
    return {tuple(sorted(term)) for term in terms.terms()}


def random_intervals(calc, count):
    rng = random.Random(count)
    calc("vars a, b, c, d")
    for _ in range(count):
        density = rng.choice([0, 0.3, 0.5, 0.7, 0.7, 0.8, 1])
        ones = {point for point in POINTS if rng.random() < density}
        cared = {point for point in POINTS if rng.random() < 0.8}
        define(calc, "f", ones)
        define(calc, "cared", cared)
        calc(f"reorder([{', '.join(rng.sample(NAMES, 4))}])")
        yield ones, cared


def test_primes_and_irredundant_covers_agree_with_brute_force(any_calc):
    for ones, cared in random_intervals(any_calc, 40):
        assert cubes_of(any_calc("primes(f)").products) == primes_of(ones)
        cover = cubes_of(covers.irredundant_cover(any_calc("f & cared"), any_calc("f")))
        assert cover <= primes_of(ones) and ones & cared <= covered_by(cover)
        assert not any(ones & cared <= covered_by(cover - {cube}) for cube in cover)


@pytest.mark.parametrize("points_per_term", [0, 16])
def test_normal_forms_have_the_fewest_terms_and_then_literals(calc, monkeypatch, points_per_term):
    monkeypatch.setattr(minimizer, "POINTS_PER_TERM", points_per_term)
    for ones, cared in random_intervals(calc, 60):
        zeros, free = set(POINTS) - ones, set(POINTS) - cared
        for text, lower, upper in [
            ("dnf(f)", ones, ones),
            ("cnf(f)", zeros, zeros),
            ("dnf(f, care=cared)", ones - free, ones | free),
            ("cnf(f, care=cared)", zeros - free, zeros | free),
        ]:
            terms = calc(f"T = {text}; T")
            cubes = cubes_of(terms.products)
            assert terms.fewest and lower <= covered_by(cubes) <= upper
            assert (terms.count(), sum(map(len, cubes))) == least_cost(lower, upper)
            formula = calc.output("T").splitlines()[0]
            joined = "all" if "cnf" in text else "any"
            assert calc(f"function(T) == ({formula}) and function(T) == {joined}(T) and T == {joined}(T.terms)")
            assert calc("function(T) & cared == f & cared")


def test_terms_keep_their_meaning_when_the_order_changes(calc):
    shown = calc.output("T = primes(a & ~c | ~a & ~b | b & c); T")
    assert calc.output("reorder([b, c, a]); T").endswith(shown)
    assert calc("any(T.terms) == function(T) and len(solutions(T, 4)) == 4 and first(T) <= function(T)")


def test_billions_of_terms_stay_implicit(calc):
    calc("vars x[1..40]; P = primes(atleast(20, x)); D = dnf(parity(x))")
    assert calc("[count(P), count(D), D.fewest]") == [137846528820, 2**39, True]
    assert "| …\n137" in calc.output("P")
    assert "ask for fewer" in calc.error("P.terms")
    assert json.loads(json_line(calc("D")))["terms"] is None


def test_a_hard_cyclic_cover_is_solved(calc):
    assert calc("vars x[1..9]; T = dnf(symmetric(3..6, x)); [count(T), T.fewest]") == [84, True]


def test_not_all_equal_takes_a_term_for_each_variable(calc):
    assert calc("vars x[1..13]; T = dnf(any(x) & ~all(x)); [count(T), T.fewest]") == [13, True]


@pytest.mark.parametrize(("module", "bound"), [(covers, "MOST_TERMS"), (minimizer, "STEPS_FOR_TERMS")])
def test_a_search_that_gives_up_says_so(calc, monkeypatch, module, bound):
    monkeypatch.setattr(module, bound, 5)
    assert "not proved the fewest" in calc.output("vars x[1..6]; f = symmetric(2..4, x); T = dnf(f); T")
    assert calc("not T.fewest and any(T) == f")


def test_other_verbs_point_to_the_function(calc):
    assert "function(T)" in calc.error("reliability(primes(a | b))")


def test_monomials_and_paths_agree_with_brute_force(any_calc):
    for ones, _ in random_intervals(any_calc, 20):
        below = {point: [other for other in ones if all(map(bool.__le__, other, point))] for point in POINTS}
        odd = {tuple((place, True) for place in range(4) if point[place]) for point in POINTS if len(below[point]) % 2}
        assert cubes_of(any_calc("T = anf(f); T").products) == odd
        assert any_calc(f"({any_calc.output('T').splitlines()[0]}) == f")
        assert any_calc("C = cubes(f); any(C) == f and sum(count(t, over=scope(f)) for t in C) == count(f)")
        assert any_calc("cubes(f, n=2) == C[1..min(2, len(C))]")
        lengths = [len(cube) for cube in primes_of(ones)]
        assert list(any_calc("primes(f)").gf().coefficients[1:]) == list(
            map(lengths.count, range(1, max([0, *lengths]) + 1))
        )


def test_too_many_paths_are_refused_at_once(calc):
    assert "ask for fewer" in calc.error("vars x[1..80]; cubes(parity(x))")
    assert calc("len(cubes(parity(x), 3))") == 3


def test_terms_are_measured_and_drawn_from_their_diagram(calc):
    assert calc("vars x[1..40]; P = primes(atleast(20, x)); size(P)") == 20 * 21 + 2
    assert all(len(term.scope) == 20 for term in calc("P").sample(5, random.Random(1)))
    assert "shares no nodes" in calc.error("size(P, x[1])")


def test_terms_are_indexed_from_one(calc):
    assert calc("T = cnf(a ^ b); [T[1], T[2]] == T.terms")
    assert "from 1 to 2" in calc.error("T[3]")
