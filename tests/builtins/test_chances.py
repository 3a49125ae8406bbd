"""Weighted questions against brute force: on functions and families, built or deferred, in a shuffled order."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest

from bddcalc.values.deferred import deriving

NAMES = "abcdef"
POINTS = list(product((0, 1), repeat=len(NAMES)))


@pytest.fixture(params=["function", "family", "search", "drafts"])
def way(request):
    if request.param in ("function", "family"):
        yield request.param
        return
    before = deriving.set_budget(0, 0)
    yield request.param
    deriving.set_budget(*before)


def prepare(calc, way, random):
    """Set F, and give its solutions in lexicographic order."""
    clauses = [[(k, random.randrange(2)) for k in random.sample(range(5), random.randint(1, 3))] for _ in range(3)]
    text = " & ".join("(" + " | ".join("~" * (not sign) + NAMES[k] for k, sign in each) + ")" for each in clauses)
    order = random.sample(range(6), 6)
    calc(f"vars {', '.join(NAMES)}; xs = [{', '.join(NAMES)}]")
    calc.workspace.store.reorder(order)
    calc.workspace.planner.record.only = way if way in ("search", "drafts") else None
    calc(f"F = {text} & (all(xs) | ~all(xs))" + "; F = family(F)" * (way == "family"))
    found = [point for point in POINTS if all(any(point[k] == sign for k, sign in each) for each in clauses)]
    return sorted(found, key=lambda point: [point[k] for k in order])


def chance_of(point, chances):
    return prod(chance if bit else 1 - chance for bit, chance in zip(point, chances, strict=True))


def point_of(solution):
    return tuple(int(k in solution.members) for k in range(6))


@pytest.mark.parametrize("seed", range(12))
def test_chances_agree_with_brute_force(calc, way, seed):
    random = Random(seed)
    found = prepare(calc, way, random)
    choices = ["1/2", "1/3", "2/3", "1/10", *["0", "1"] * (seed % 2)]
    chances = [Fraction(random.choice(choices)) for _ in NAMES]
    calc(f"p = [{', '.join(map(str, chances))}]")

    def total(chances):
        return sum(chance_of(point, chances) for point in found)

    slopes = [
        total([*chances[:k], 1, *chances[k + 1 :]]) - total([*chances[:k], 0, *chances[k + 1 :]]) for k in range(6)
    ]
    assert calc("reliability_slope(F, p)") == slopes
    assert calc("reliability_slope(F, reverse(p), over=reverse(xs))") == slopes[::-1]
    if found:
        best, record = max(found, key=lambda point: chance_of(point, chances)), calc("most_likely(F, p)")
        assert (record.value, point_of(record.solution)) == (chance_of(best, chances), best)
    if not total(chances):
        assert "no solution" in calc.error("marginals(F, p=p)")
        assert "no solution" in calc.error("sample(F, p=p)")
        return
    shares = [sum(chance_of(point, chances) for point in found if point[k]) / total(chances) for k in range(6)]
    assert calc("marginals(F, p=p, over=xs)") == shares
    drawn = Counter(map(point_of, calc("sample(F, 400, p=p, seed=1)")))
    assert all(point in found and chance_of(point, chances) for point in drawn)
    assert all(abs(sum(n for point, n in drawn.items() if point[k]) / 400 - shares[k]) < 0.1 for k in range(6))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("weight", ["4*a + 6*b - 2*f + 2", "(a + 2*b - c)**2 + 5*d*e", "3"])
def test_gf_by_weight(calc, way, seed, weight):
    found = prepare(calc, way, Random(seed))
    counts = Counter(eval(weight, dict(zip(NAMES, point, strict=True))) for point in found)
    assert calc(f"gf(F, {weight}).coefficients") == [counts[k] for k in range(max(counts, default=-1) + 1)]


def test_gf_by_a_weight_too_tangled_to_linearize(calc):
    calc("vars x[1..12]")
    assert calc("gf(any(x), 3 * atleast(6, x) + x[1]).coefficients") == [1023, 562, 0, 1024, 1486]


def test_a_weight_need_be_whole_and_positive_only_in_the_solutions(calc):
    assert calc("gf(a <-> b, (a + b) / 2).coefficients") == [1, 1]
    assert calc("gf(a | ~b, a - b).coefficients") == [2, 1]
    assert "it is -1" in calc.error("gf(a | b, a - b)")
    assert "it is 1/2" in calc.error("gf(a | b, a / 2)")
    assert "limit" in calc.error("gf(a | b, 10**12 * a + b)")


def test_over_takes_what_it_always_took(calc):
    calc("vars a, b, x[1..2]")
    for over, length in (("{a, b}", 2), ("x", 3), ("b", 2), ("[x, b]", 4), ("[]", 1), ("scope(a | b)", 2)):
        assert len(calc(f"marginals(a, over={over})")) == length
        assert calc(f"reliability_slope(a, 1/2, over={over})") == 1
        assert len(calc(f"sample(a, 3, over={over})")) == 3
