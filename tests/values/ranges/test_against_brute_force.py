"""Random constraints on range variables: every query has the answer that going through all the values gives."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from bddcalc.values.deferred import deriving

VALUES = {
    "a": [0, 1],
    "s": [0, 1, 2, 3, 4],
    "t": [0, 1, 2, 3, 4],
    "u": [4, 1, -2],
    "c": [1, 5, -3],
    "g": ["red", "green", "blue"],
    "h": ["blue", "pink", "red"],
}
DECLARATIONS = """
vars a; vars s, t in 0..4; vars u in 4..-2 by -3; vars c in [1, 5, -3]
vars g in ["red", "green", "blue"]; vars h in ["blue", "pink", "red"]
everything = [a, s, t, u, c, g, h]
"""
POINTS = [dict(zip(VALUES, values, strict=True)) for values in product(*VALUES.values())]


def quantity(random, depth):
    """Its text, and its value at a point."""
    x, k = random.choice("astuc"), random.randrange(1, 5)
    if depth == 0:
        return x, lambda p: p[x]
    q, at_q = quantity(random, depth - 1)
    return random.choice(
        [
            (f"({q} + {k}*{x})", lambda p: at_q(p) + k * p[x]),
            (f"({q} - {x})", lambda p: at_q(p) - p[x]),
            (f"({q} * {x})", lambda p: at_q(p) * p[x]),
            (f"({q} % {k + 1})", lambda p: at_q(p) % (k + 1)),
            (f"({q} // (5 - t))", lambda p: at_q(p) // (5 - p["t"])),
            (f"abs({q} - {k})", lambda p: abs(at_q(p) - k)),
            (f"max({q}, {x})", lambda p: max(at_q(p), p[x])),
            (f"({q} + {{0: 2, 1: 7, 2: 1, 3: 8, 4: 2}}[s])", lambda p: at_q(p) + [2, 7, 1, 8, 2][p["s"]]),
        ]
    )


def comparison(random):
    (q, at_q), (r, at_r) = quantity(random, random.randrange(3)), quantity(random, random.randrange(2))
    x, k, colour = random.choice("stuc"), random.randrange(-2, 5), random.choice(VALUES["g"])
    return random.choice(
        [
            (f"({q} + 0 < {r})", lambda p: at_q(p) < at_r(p)),
            (f"({q} + 0 == {r})", lambda p: at_q(p) == at_r(p)),
            (f"({q} + 0 >= {k})", lambda p: at_q(p) >= k),
            (f"({x} in {k}..6 by 2)", lambda p: p[x] in range(k, 7, 2)),
            (f"({k} not in [s, u])", lambda p: k not in (p["s"], p["u"])),
            (f'(g != "{colour}")', lambda p: p["g"] != colour),
            ("(g == h)", lambda p: p["g"] == p["h"]),
            ('distinct(g, h, "red")', lambda p: len({p["g"], p["h"], "red"}) == 3),
            (f"distinct(s, t, {q})", lambda p: len({p["s"], p["t"], at_q(p)}) == 3),
            (f"distinct(s + {k}, t - 1, s + 1)", lambda p: len({p["s"] + k, p["t"] - 1, p["s"] + 1}) == 3),
            (f"distinct({k} - 2*s, 2 - 2*t)", lambda p: k - 2 * p["s"] != 2 - 2 * p["t"]),
            ("distinct(s, t)", lambda p: p["s"] != p["t"]),
        ]
    )


def formula(random, depth):
    if depth == 0:
        return comparison(random)
    (f, at_f), (e, at_e) = formula(random, depth - 1), formula(random, random.randrange(depth))
    x = random.choice(list(VALUES))
    chosen = random.choice(VALUES[x])
    return random.choice(
        [
            (f"({f} & {e})", lambda p: at_f(p) and at_e(p)),
            (f"({f} | ~{e})", lambda p: at_f(p) or not at_e(p)),
            (f"({f} ^ {e})", lambda p: at_f(p) != at_e(p)),
            (f"(~{f} -> {e})", lambda p: at_f(p) or at_e(p)),
            (f"(exists {x}: {f} & {e})", lambda p: any(at_f(q := p | {x: v}) and at_e(q) for v in VALUES[x])),
            (f"(exists {x}: ~{f})", lambda p: any(not at_f(p | {x: v}) for v in VALUES[x])),
            (f"(forall {x}: {f} | {e})", lambda p: all(at_f(q := p | {x: v}) or at_e(q) for v in VALUES[x])),
            (f"{f}[{x} := {chosen!r}]", lambda p: at_f(p | {x: chosen})),
            (f"{f}[s := t]", lambda p: at_f(p | {"s": p["t"]})),
            (f"{f}[s := 4 - t, t := s]", lambda p: at_f(p | {"s": 4 - p["t"], "t": p["s"]})),
            (f"{f}[c := 4*a + 1]", lambda p: at_f(p | {"c": 4 * p["a"] + 1})),
        ]
    )


def rows(calc, solutions):
    return [tuple(row) for row in calc(f"[value(everything, each) for each in {solutions}]")]


def row(point):
    return tuple(point.values())


def check_logic(calc, truths, others):
    assert calc("f == false") is not any(truths)
    assert calc("f == true") is all(truths)
    assert calc("f == other") is (truths == others)
    assert calc("f <= other") is all(map(bool.__le__, truths, others))
    assert calc("count(~f, over=everything)") == truths.count(False)
    assert calc("len(unique([f, f & (s <= 4), f | (t > 4)]))") == 1
    outcomes = {name: {} for name in VALUES}
    for point, truth in zip(POINTS, truths, strict=True):
        for name in VALUES:
            outcomes[name].setdefault(row(point | {name: None}), set()).add(truth)
    assert calc("[str(x) for x in support(f)]") == [name for name in VALUES if {False, True} in outcomes[name].values()]


def check_solutions(calc, found, at_objective):
    order = calc("[str(x) for x in order()]")
    found = sorted(found, key=lambda point: [VALUES[name].index(point[name]) for name in order])
    gains = list(map(at_objective, found))
    assert calc("count(f, over=everything)") == len(found)
    assert rows(calc, "solutions(f, 4, over=everything)") == list(map(row, found[:4]))
    best = sorted(found, key=lambda point: -at_objective(point))[:3]
    calc("best = top(f, objective, 3, over=everything)")
    assert calc("[each.value for each in best]") == list(map(at_objective, best))
    assert rows(calc, "[each.solution for each in best]") == list(map(row, best))
    assert calc("reliability(f, 1/3)") == sum(Fraction(2 - point["a"], 3) for point in found) / (len(POINTS) // 2)
    if not found:
        assert "there is no solution" in calc.error("first(f, over=everything)")
        return
    assert calc("minimize(f, objective).value") == min(gains)
    mean = Fraction(sum(gains), len(gains))
    assert calc("mean(f, objective)") == mean
    assert calc("variance(f, objective)") == sum((gain - mean) ** 2 for gain in gains) / len(gains)
    counts = calc(f"gf(f, objective - {min(gains)}, over=everything).coefficients")
    assert {power + min(gains): count for power, count in enumerate(counts) if count} == Counter(gains)
    for options in ("seed=1", "p=1/3"):
        assert set(rows(calc, f"sample(f, 3, {options}, over=everything)")) <= set(map(row, found))
    share, *others = calc("marginals(f, over=everything)")
    assert share == Fraction(sum(point["a"] for point in found), len(found))
    for name, shares in zip(list(VALUES)[1:], others, strict=True):
        tally = Counter(point[name] for point in found)
        assert shares.entries == {value: Fraction(tally[value], len(found)) for value in VALUES[name]}


@pytest.mark.parametrize("seed", range(18))
def test_every_query(seed, new_calc):
    """A third each: built, and deferred with the search or a draft forced. Every other one has its bits shuffled."""
    random = Random(seed)
    (f, at_f), (other, at_other) = formula(random, 2), formula(random, 1)
    objective, at_objective = quantity(random, seed // 6 % 3)
    way = [None, "search", "drafts"][seed % 3]
    calc = new_calc(["auto", "stack", "base"][seed // 6])
    calc(DECLARATIONS)
    before = deriving.set_budget(0, 0) if way else None
    try:
        calc.workspace.planner.record.only = way
        calc(f"f = {f} & (a | ~a); other = {other} & (a | ~a); objective = {objective} + 0")
        if seed % 2:
            bits = range(len(calc.workspace.labels))
            calc.workspace.store.reorder(random.sample(bits, len(bits)))
        truths = [bool(at_f(point)) for point in POINTS]
        check_solutions(calc, [point for point, truth in zip(POINTS, truths, strict=True) if truth], at_objective)
        check_logic(calc, truths, [bool(at_other(point)) for point in POINTS])
    finally:
        if before:
            deriving.set_budget(*before)
