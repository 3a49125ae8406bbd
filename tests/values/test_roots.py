import random

import pytest

from tests.oracle import NAMES, Writer


@pytest.mark.parametrize("kind", ["function", "family"])
def test_a_hash_depends_on_the_value_alone(any_calc, kind):
    chance = random.Random(5)
    any_calc(f"vars {', '.join(NAMES)}, spare")
    terms = [Writer(chance).any(kind, 3) for _ in range(40)]
    values = [any_calc(f"{kind}({term.text})") for term in terms]
    hashes = list(map(hash, values))
    for value, number in zip(values, hashes, strict=True):
        assert [other == value for other in values] == [other == number for other in hashes]
    any_calc(f"reorder([{', '.join(chance.sample(NAMES, len(NAMES)))}])")
    assert list(map(hash, values)) == hashes
    spare = any_calc("scope(spare & spare)").members
    assert [hash(value.widened(spare)) for value in values] == hashes


def test_what_is_equal_is_one_key(any_calc):
    any_calc("d = {a: 1, ~a: 2, true: 3, 0: 4, {}: 5, {{}}: 6, {a}: 7, {{a}}: 8, [a & b, 1]: 9}; sift()")
    found = any_calc("[d[a & b | a & ~b], d[~a & (b | ~b)], d[a | ~a], d[a & ~a], d[{{a}} - {{a}}], d[{{a}} / {{a}}]]")
    assert found == [1, 2, 3, 4, 5, 6]
    assert any_calc("[d[first(a)], d[family(a)], d[b & a, 1], len(d)]") == [7, 8, 9, 9]


def test_long_cubes_hash_apart(calc):
    assert len(set(map(hash, calc("vars x[1..300]; [word(x) == k for k in 1..20]")))) == 20


@pytest.mark.parametrize("kind", ["function", "family"])
def test_the_branches_are_the_two_restrictions(any_calc, kind):
    chance = random.Random(7)
    any_calc(f"vars {', '.join(NAMES)}")
    for _ in range(30):
        any_calc(f"reorder([{', '.join(chance.sample(NAMES, len(NAMES)))}])")
        if any_calc(f"v = {kind}({Writer(chance).any(kind, 3).text}); size(v)") == 1:
            assert "is a sink" in any_calc.error(f"v.{chance.choice(['var', 'lo', 'hi'])}")
            continue
        any_calc("assert v.var == [u for u in order() if u in support(v)][1]")
        any_calc("assert v.lo == v[v.var := 0] and v.hi == v[v.var := 1] and count(v) == count(v.lo) + count(v.hi)")
