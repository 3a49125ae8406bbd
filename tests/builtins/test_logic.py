"""The Logic group against its definitions, on every engine and in shuffled orders."""

import random
from itertools import combinations, permutations, product

import pytest

NAMES = "abcd"
POINTS = list(product((0, 1), repeat=len(NAMES)))


def spelled(solutions):
    return f'from_bits("{"".join("01"[point in solutions] for point in POINTS)}", [a, b, c, d])'


def changed(point, place, value):
    return (*point[:place], value, *point[place + 1 :])


def meet(x, y):
    return tuple(map(min, x, y))


def median(x, y, z):
    return tuple(sorted(bits)[1] for bits in zip(x, y, z, strict=True))


def closed(solutions, operation, arity):
    while more := {operation(*points) for points in combinations(solutions, arity)} - solutions:
        solutions = solutions | more
    return solutions


def rises(solutions, place, to):
    return all(changed(point, place, to) in solutions for point in solutions)


def random_solutions(rng):
    """Often a member of one of the classes, or one point away from it."""
    seeds = set(rng.sample(POINTS, rng.randrange(7)))
    flips = rng.choice([POINTS[0], rng.choice(POINTS)])
    solutions = rng.choice(
        [
            {point for point in POINTS if rng.random() < 0.5},
            closed(seeds, meet, 2),
            closed(seeds, median, 3),
            {tuple(map(int.__xor__, p, flips)) for p in POINTS if any(meet(p, seed) == seed for seed in seeds)},
            {point for point in POINTS if sum(point) in map(sum, seeds)},
            {point if point in seeds else tuple(1 - bit for bit in point) for point in POINTS[:8]},
        ]
    )
    return solutions ^ {rng.choice(POINTS)} if rng.random() < 0.3 else solutions


def trials(calc, count):
    rng = random.Random(count)
    calc("vars a, b, c, d")
    for _ in range(count):
        f, g, order = random_solutions(rng), random_solutions(rng), rng.sample(NAMES, len(NAMES))
        calc(f"f = {spelled(f)}; reorder([{', '.join(order)}]); g = {spelled(g)}")
        yield f, g, [NAMES.index(name) for name in order]


def test_classes_of_functions(calc):
    places = range(len(NAMES))
    for f, _, _ in trials(calc, 300):
        expected = {
            "is_monotone(f)": all(rises(f, place, 1) for place in places),
            "is_unate(f)": all(rises(f, place, 0) or rises(f, place, 1) for place in places),
            "is_symmetric(f)": all(other in f for point in f for other in permutations(point)),
            "is_symmetric(f, [a, c])": all((c, b, a, d) in f for a, b, c, d in f),
            "is_selfdual(f)": all((point in f) != (tuple(1 - bit for bit in point) in f) for point in POINTS),
            "is_horn(f)": closed(f, meet, 2) == f,
            "is_krom(f)": closed(f, median, 3) == f,
            "is_horn(family(f))": closed(f, meet, 2) == f,
        }
        assert dict(zip(expected, calc(f"[{', '.join(expected)}]"), strict=True)) == expected


def test_quantifiers_and_substitution(any_calc):
    for f, g, _ in trials(any_calc, 25):
        lo, hi = ({point for point in POINTS if changed(point, 1, value) in f} for value in (0, 1))
        expected = {
            "exists b: f": lo | hi,
            "forall b: f": lo & hi,
            "exists b: f & g": {changed(point, 1, value) for point in f & g for value in (0, 1)},
            "diff(f, b)": lo ^ hi,
            "yes(f, b)": hi - lo,
            "no(f, b)": lo - hi,
            "function(no(family(f), b))": lo - hi,
            "dual(f)": {point for point in POINTS if tuple(1 - bit for bit in point) not in f},
            "f[b := 1]": hi,
            "f[a := 0, b := a]": {(a, b, c, d) for a, b, c, d in POINTS if (0, a, c, d) in f},
            "f[[a, b, c] := [b, c, a]]": {(a, b, c, d) for a, b, c, d in POINTS if (b, c, a, d) in f},
            "f[b := g, d := ~b]": {p for p in POINTS if (p[0], int(p in g), p[2], 1 - p[1]) in f},
        }
        for text, solutions in expected.items():
            assert any_calc(f"({text}) == {spelled(solutions)}") is True, text


def test_care_sets(any_calc):
    for f, g, order in trials(any_calc, 40):

        def nearest(point, g=g, order=order):
            return min(g, key=lambda other: [point[place] ^ other[place] for place in order])

        constrained = {point for point in POINTS if g and nearest(point) in f}
        any_calc(f"assert constrain(f, g) == {spelled(constrained)}")
        any_calc("h = simplify(f, g); assert (h & g) == (f & g) and size(h) <= size(f)")
        any_calc("assert all(v in support(f) for v in support(h))")


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("exists a, c: a & b", "b"),
        ("exists a: (a | b) & (a | c)", "bc"),
        ("diff(a & b, [a, c])", "b"),
        ("yes(a & b, a)", "b"),
        ("(a & b)[a := c | d]", "bcd"),
        ("(a & b)[a := 0]", "b"),
        ("(a & b)[c := d]", "ab"),
        ("constrain(a, b)", "ab"),
        ("diff({{a}, {a, b}, {c}}, a)", "bc"),
    ],
)
def test_scopes(calc, text, scope):
    calc("vars a, b, c, d")
    assert calc.output(f"[v for v in scope({text})]") == f"[{', '.join(scope)}]"


def test_recursions_as_deep_as_the_variables_are_many(calc):
    calc("vars x[1..30000]; f = all(x); p = parity(x)")
    assert calc("size(exists x[1..30000 by 2]: f & ~p)") == 15002
    assert calc("size(p[x[1..29999] := x[2..30000]])") == 2 * 29998 + 1
    assert calc("[is_unate(f), is_krom(f), is_horn(f), is_symmetric(p), is_monotone(p)]") == [True] * 4 + [False]
