"""Cut sets against brute force: coherent or not, built or deferred, whole or truncated, in a shuffled order."""

from fractions import Fraction
from itertools import combinations
from math import prod
from random import Random

import pytest

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.store import Store
from bddcalc.planning.trees import cut_sets, loading, shrinking
from bddcalc.values.deferred import deriving

COUNT = 8
SUBSETS = [frozenset(each) for size in range(COUNT + 1) for each in combinations(range(COUNT), size)]


@pytest.fixture(params=["built", "rebuilt", "deferred", "drafts"])
def way(request, monkeypatch):
    monkeypatch.setattr(cut_sets, "SMALL", 0)
    monkeypatch.setattr(shrinking, "LARGE", 0 if request.param == "rebuilt" else shrinking.LARGE)
    monkeypatch.setattr(shrinking, "STEPS_PER_NODE", 10**6)
    before = deriving.set_budget(0 if request.param in ("deferred", "drafts") else 1 << 17, 3)
    yield request.param
    deriving.set_budget(*before)


def tree(random, depth, is_coherent):
    """Its text, and its solutions."""
    if not depth:
        k = random.randrange(COUNT)
        return f"x[{k}]", {each for each in SUBSETS if k in each}
    (f, a), (g, b), (h, c) = (tree(random, random.randrange(depth // 2, depth), is_coherent) for _ in range(3))
    cases = [(f"({f} & {g})", a & b), (f"({f} | {g})", a | b), (f"atleast(2, [{f}, {g}, {h}])", a & b | c & (a | b))]
    if not is_coherent:
        cases += [(f"({f} & ~{g})", a - b), (f"({f} ^ {g})", a ^ b), (f"exactly(1, [{f}, {g}])", a ^ b)]
    return random.choice(cases)


def members(records):
    return [(record.value, frozenset(record.solution.members)) for record in records]


@pytest.mark.parametrize("seed", range(14))
def test_cut_sets_agree_with_brute_force(calc, way, seed):
    random = Random(seed)
    text, found = tree(random, 4, seed % 2)
    minimal = {each for each in found if not any(other < each for other in found)}
    chances = [Fraction(random.choice(["1/2", "1/4", "1/10", "1", *["0"] * (seed % 3 == 0)])) for _ in range(COUNT)]
    order = random.sample(range(COUNT), COUNT)
    calc(f"vars x[0..{COUNT - 1}]; p = [{', '.join(map(str, chances))}]")
    calc.workspace.store.reorder(order)
    calc.workspace.planner.record.only = "drafts" if way == "drafts" else None
    calc.workspace.settings.change("engine", ["auto", "stack", "base"][seed % 3])

    def chance_of(each):
        return prod(chances[k] for k in each)

    def check(options, expected):
        calc(f"F = cut_sets({text}{options})")
        assert calc("count(F)") == len(expected)
        in_order = sorted(expected, key=lambda each: [k in each for k in order])
        assert members(calc("ranked_sets(F)")) == [(len(each), each) for each in sorted(in_order, key=len)]
        by_chance = [(chance_of(each), each) for each in sorted(in_order, key=chance_of, reverse=True)]
        listed, possible = members(calc("ranked_sets(F, p=p, over=x)")), sum(chance > 0 for chance, _ in by_chance)
        assert listed[:possible] == by_chance[:possible] and set(listed) == set(by_chance)
        assert members(calc("ranked_sets(F, 2, p=p, over=x)")) == listed[:2]
        assert calc("count(F & x[0])") == sum(0 in each for each in expected)
        assert set(map(frozenset, calc("F").members())) == expected

    check("", minimal)
    for most in (0, 2, 3):
        check(f", order={most}", {each for each in minimal if len(each) <= most})
    for cutoff in map(Fraction, ("1/8", "1/40")):
        check(f", cutoff={cutoff}, p=p, over=x", {each for each in minimal if chance_of(each) >= cutoff})


@pytest.mark.parametrize("operator", range(16))
def test_an_operator_is_right_near_zero(operator):
    random, store = Random(operator), Store.in_order(range(5))
    levels = list(range(5))
    for most in range(6):
        f, g = (store.from_table(levels, bytes(random.random() < share for _ in range(32))) for share in (0.5, 0.9))
        near = store.from_table(levels, bytes(row.bit_count() <= most for row in range(32)))
        wrong = store.apply(rules.XOR, store.run("near zero", f, g, 16 * most + operator), store.apply(operator, f, g))
        assert store.apply(rules.AND, wrong, near).constant is False


def test_a_typed_tree_in_a_hopeless_order(calc):
    calc("vars a[1..40], b[1..40]; F = cut_sets(all(a[i] | b[i] for i in 1..40))")
    assert calc("[count(F), count(F & a[1]), count(F - (sum(a) > 1))]") == [2**40, 2**39, 41]
    assert calc("ranked_sets(F, 1, p=[1/2] * 40 + [1/3] * 40)[1].value") == Fraction(1, 2**40)


def test_truncation_succeeds_where_no_order_does(calc):
    random = Random(1)
    triples = {frozenset(random.sample(range(150), 2 + (k > 20))) for k in range(900)}
    calc(f"vars x[0..149]; f = any(all(x[k] for k in t) for t in {[sorted(each) for each in triples]})")
    assert calc("count(cut_sets(f, order=2))") == sum(len(each) == 2 for each in triples)


def test_a_file_whose_race_is_given_up(calc, monkeypatch, request):
    def give_up(*_):
        raise OutOfSteps

    monkeypatch.setattr(loading, "race", give_up)
    calc(f'T = load("{(request.config.rootpath / "examples/data/cooling.xml").as_posix()}")')
    assert calc.workspace.names["T"].top.is_deferred
    assert calc("[count(cut_sets(T.top, order=1)), count(cut_sets(T.top))]") == [1, 7]


def test_bad_arguments(calc):
    assert "go together" in calc.error("cut_sets(a | b, cutoff=0.1)")
    assert "fewer than 0" in calc.error("cut_sets(a | b, order=-1)")
    assert "between 0 and 1" in calc.error("cut_sets(a | b, cutoff=2, p=0.1)")
    assert "negative" in calc.error("ranked_sets({{a}}, -1)")
