import operator
import random
from functools import reduce
from itertools import combinations

import pytest

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory
from bddcalc.kernel.scope import Scope
from bddcalc.values import family as families
from bddcalc.values.sets import VariableSet

NAMES = "abcdef"
EMPTY = frozenset()


def subsets_of(elements):
    return {frozenset(subset) for size in range(len(elements) + 1) for subset in combinations(elements, size)}


def maximal(f):
    return {p for p in f if not any(p < q for q in f)}


def minimal(f):
    return {p for p in f if not any(p > q for q in f)}


def join(f, g):
    return {p | q for p in f for q in g}


def quotient(f, g, scope):
    return {p for p in subsets_of(scope) if all(not p & q and p | q in f for q in g)}


def closure(f, scope):
    return {p for p in subsets_of(scope) if (over := [q for q in f if p <= q]) and reduce(operator.and_, over) == p}


OPERATIONS = {
    "F | G": lambda f, g, scope: f | g,
    "F + G": lambda f, g, scope: f | g,
    "F & G": lambda f, g, scope: f & g,
    "F ^ G": lambda f, g, scope: f ^ g,
    "F - G": lambda f, g, scope: f - g,
    "union([F, {}, G, F & G])": lambda f, g, scope: f | g,
    "union(F, {{}}, G)": lambda f, g, scope: f | g | {EMPTY},
    "intersection([F, F | G, G])": lambda f, g, scope: f & g,
    "F * G": lambda f, g, scope: join(f, g),
    "F / G": quotient,
    "F % G": lambda f, g, scope: f - join(g, quotient(f, g, scope)),
    "disjoint_join(F, G)": lambda f, g, scope: {p | q for p in f for q in g if not p & q},
    "meet(F, G)": lambda f, g, scope: {p & q for p in f for q in g},
    "delta(F, G)": lambda f, g, scope: {p ^ q for p in f for q in g},
    "nonsubsets(F, G)": lambda f, g, scope: {p for p in f if not any(p <= q for q in g)},
    "nonsupersets(F, G)": lambda f, g, scope: {p for p in f if not any(p >= q for q in g)},
    "subsets(F, G)": lambda f, g, scope: {p for p in f if any(p <= q for q in g)},
    "supersets(F, G)": lambda f, g, scope: {p for p in f if any(p >= q for q in g)},
    "~F": lambda f, g, scope: subsets_of(scope) - f,
    "F ** 3": lambda f, g, scope: join(f, join(f, f)),
    "maximal(F)": lambda f, g, scope: maximal(f),
    "minimal(F)": lambda f, g, scope: minimal(f),
    "subsets(F)": lambda f, g, scope: {p for q in f for p in subsets_of(q)},
    "supersets(F)": lambda f, g, scope: join(f, subsets_of(scope)),
    "hitting(F)": lambda f, g, scope: minimal({p for p in subsets_of(scope) if all(p & q for q in f)}),
    "closure(F)": lambda f, g, scope: closure(f, scope),
    "largest(F)": lambda f, g, scope: {p for p in f if len(p) == max(map(len, f))},
    "smallest(F)": lambda f, g, scope: {p for p in f if len(p) == min(map(len, f))},
    "family(function(F))": lambda f, g, scope: f,
    "F & (a ^ b | ~f)": lambda f, g, scope: {p for p in f if (0 in p) != (1 in p) or 5 not in p},
    "F - (c & d | e)": lambda f, g, scope: {p for p in f if not ({2, 3} <= p or 4 in p)},
}
COMPARISONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt}


def random_sets(rng):
    """Sparse, dense, closed downwards or closed upwards, so that every shortcut is met."""
    elements = rng.sample(range(len(NAMES)), rng.randint(1, len(NAMES)))
    universe = sorted(subsets_of(elements), key=sorted)
    sets = set(rng.sample(universe, min(len(universe), rng.choice([1, 2, 3, 5, 9, 30]))))
    closed = [{p for p in universe if any(within(p, q) for q in sets)} for within in (operator.le, operator.ge)]
    return rng.choice([sets, sets, sets, *closed])


def pairs_of_families(seed, count):
    rng = random.Random(seed)
    trivial = [set(), {EMPTY}]
    yield from ((f, g) for f in [*trivial, random_sets(rng)] for g in [*trivial, random_sets(rng)])
    for _ in range(count):
        f, g = random_sets(rng), random_sets(rng)
        yield rng.choice([(f, f), (f, g), (f, g), (f, g), (join(f, g), g)])


def members(family):
    return set(map(frozenset, family.members()))


def start(calc, f, g):
    calc.workspace.names.update(F=families.from_sets(calc.workspace, map(Scope, f)))
    calc.workspace.names.update(G=families.from_sets(calc.workspace, map(Scope, g)))


def shuffle_order(calc, rng):
    calc(f"reorder([{', '.join(rng.sample(NAMES, len(NAMES)))}])")


def test_operations_agree_with_python_sets_before_and_after_reordering(any_calc):
    rng = random.Random(0)
    any_calc("vars " + ", ".join(NAMES))
    any_calc(f"def results() = [{', '.join(OPERATIONS)}]")
    for f, g in pairs_of_families(any_calc.workspace.settings.engine, 70):
        start(any_calc, f, g)
        before = any_calc("results()")
        shuffle_order(any_calc, rng)
        after = any_calc("results()")
        for (text, reference), early, late in zip(OPERATIONS.items(), before, after, strict=True):
            scope = EMPTY.union(*f, *(g if "G" in text else ()))
            assert members(early) == members(late) == reference(f, g, scope), (text, f, g)
            assert early == late and set(early.scope) == set(late.scope) == scope
        any_calc.workspace.store.check()


def test_comparisons_and_membership(any_calc):
    any_calc("vars " + ", ".join(NAMES))
    for f, g in pairs_of_families(1, 40):
        for other in (g, f | g, f & g):
            start(any_calc, f, other)
            verdicts = any_calc(f"[{', '.join(f'F {symbol} G' for symbol in COMPARISONS)}, G >= F]")
            assert verdicts == [compare(f, other) for compare in (*COMPARISONS.values(), operator.le)]
        family = any_calc.workspace.names["F"]
        assert {p for p in subsets_of(range(6)) if VariableSet(any_calc.workspace, Scope(p)) in family} == f


def test_the_verbs_agree_with_python_sets(any_calc):
    rng = random.Random(2)
    any_calc("vars " + ", ".join(NAMES) + "; cost = 3*a - 2*b + c + 5*d - e + 2*f")
    costs = [3, -2, 1, 5, -1, 2]
    for f, g in pairs_of_families(2, 15):
        start(any_calc, f, g)
        shuffle_order(any_calc, rng)
        order = any_calc.workspace.store.variable_at
        listed = sorted(f, key=lambda p: [variable in p for variable in order])
        assert [set(solution.members) for solution in any_calc("solutions(F)")] == listed
        assert any_calc("count(F)") == len(f)
        assert any_calc("[gf(F)[k] for k in 0..6]") == [sum(len(p) == size for p in f) for size in range(7)]
        assert any_calc("sum(profile(F)) == size(F) and best_order(F).size <= size(F)")
        assert {variable.number for variable in any_calc("[v for v in support(F)]")} == EMPTY.union(*f)
        if f:
            totals = sorted((sum(costs[element] for element in p) for p in f), reverse=True)
            assert any_calc("[best.value for best in top(F, cost, 4)]") == totals[:4]
            assert any_calc("[maximize(F, cost).value, minimize(F, cost).value]") == [totals[0], totals[-1]]
            assert any_calc("mean(F, cost) * count(F)") == sum(totals)
            assert all(frozenset(solution.members) in f for solution in any_calc("sample(F, 5) + [first(F)]"))
            assert any_calc("reliability(F, 1/2) * 2 ** len(scope(F))") == len(f)


@pytest.mark.parametrize(
    "claim",
    [
        "F ∪ G == F | G and F ∩ G == F & G and F ∖ G == F - G and F ⊔ G == join(F, G) and F // G == F / G",
        "F ⊓ G == meet(F, G) and F ⊞ G == delta(F, G) and F ↗ G == nonsubsets(F, G) and F ↘ G == nonsupersets(F, G)",
        "F↑ == maximal(F) and F↓ == minimal(F) and G♯ == hitting(G) and G♯♯ == G",
        "F * ε == F and F * ∅ == {} and {} * F == {} and {} | F == F and {} - F == {} and {} / G == {} and {} < F",
        "F ** 0 == {{}} and F ** (10 ** 30) == F * F and hitting({}) == {{}} and ~{} == {{}}",
        "b & F == {{a, b}} and F & true == F and F & false == {} and F & d == {} and F - d == F",
        "choose([a, b], 0) == {{}} and choose([a, b], 3) == {} and powerset([]) == {{}} and union([]) == {}",
        "F[a := d] == {{}, {d, b}, {d, c}} and F[a := b, b := a] == {{}, {a, b}, {b, c}} and F[d := a] == F",
        "F[b := 1] == {{a}} and F[b := 0] == {{}, {a, c}} and F[d := 1] == {} and F[b := 0, a := b] == {{}, {b, c}}",
        "len(scope(F[a := d, b := 0])) == 2 and count(~F[a := 0]) == 3",
    ],
)
def test_symbols_identities_and_substitution(calc, claim):
    assert calc("vars a, b, c, d; F = {{}, {a, b}, {a, c}}; G = {{a, b}, {c}}\n" + claim) is True


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("{{a}} | b", "expected a family"),
        ("{{a}} * {b}", "expected a family"),
        ("{{a}} * 2", "family"),
        ("{{a}} ** -1", "whole number"),
        ("a in {{a}}", "members of a family are sets"),
        ("{{a}, {b}}[a := b]", "one variable of two"),
        ("{{a}}[a := b & c]", "only by a variable"),
        ("intersection([])", "at least one"),
        ("choose([a], -1)", "negative"),
        ("maximal(a | b)", "family"),
        ("spell({a})", "not a letter"),
        ('W = words(["ab", "cb"]); spell(letter[1, ["a", "c"]])', "two letters at position 1"),
    ],
)
def test_misuse_is_explained(calc, text, complaint):
    assert complaint in calc.error("vars a, b, c\n" + text)


def test_words_come_back_as_they_were(calc):
    strings = ["", "a", "an", "ant", "naïve", "Zoo", "a b"]
    calc.workspace.names["strings"] = strings
    assert calc("sorted([spell(w) for w in solutions(words(strings))])") == sorted(strings)
    assert calc('count(words(strings) & letter[2, "n"]) == 2 and count(words([])) == 0')
    assert calc('spell({letter[2, "q"], letter[4, "o"]})') == "*q*o"


def test_no_operation_recurses_on_the_stack(calc):
    calc("vars x[1..30000]; F = choose(x, 1); P = powerset(x)")
    assert calc("maximal(P) == hitting(F) and minimal(P - {{}}) == F and closure(F) == F | {{}} and P * F == P - {{}}")
    assert calc("nonsupersets(P, F) == {{}} and nonsubsets(F, P) == {} and F / F == {{}}")
    assert calc("count(primes(any(x)))") == 30000


@pytest.mark.parametrize(
    ("arm", "failure"), [(memory.fail_allocation_after, OutOfMemory), (limits.interrupt_after, KeyboardInterrupt)]
)
def test_stopping_anywhere_leaves_everything_intact(calc, arm, failure):
    calc("vars x[1..12]; F = family(sum(x[k] * k for k in 1..12) == 20)")
    family, store = calc.workspace.names["F"], calc.workspace.store

    def work():
        return members(families.from_function((family * family).maximal().hitting().to_function()).largest())

    expected = work()
    store.free_memory()
    before = memory.used()
    stops = 0
    for moment in range(0, 120, 3):
        arm(moment)
        try:
            assert work() == expected
        except failure:
            stops += 1
        finally:
            arm(None)
        store.check()
        store.free_memory()
    assert stops and memory.used() <= before
