"""The groups Build, Solutions and Structure as users meet them. Their arithmetic is tested in tests/values."""

import json

import pytest

from bddcalc.kernel.runtime import events
from bddcalc.render.json import json_line


@pytest.mark.parametrize(
    "claim",
    [
        "all([]) and not any([]) and not parity([]) and exactly(0, [])",
        "all(a, [b, c]) == a & b & c and any([a, ~a, b]) == true and count(any([a, ~a, b])) == 4",
        "parity([a, a, ~b, c]) == (b <-> c) and median([a, b, c, true, false]) == median(a, b, c)",
        "atleast(-(10**30), [a]) and not exactly(10**30, [a, b]) and symmetric(1, [a, b]) == a ^ b",
        "word([1, 0, 1]) == 5 and bit(5, 2) and bit(a - b, 10**30) == ~a & b",
        "(ite(a, 3, b + c) == 2) == ~a & b & c and ite(a, 1, 0) == a",
        "(abs(a - b) == 1) == a ^ b and ((a + b)**2 == 4) == a & b and (max(a, 2*b) == 1) == a & ~b",
        "scope(a + b) == {a, b} and scope(a & b) == [a, b] and support(a*b - a*b + c) == [c]",
        "count({{a}}, over=[b]) == 1 and count(a, over=[b]) == 2 and count({}) == 0 and count(true) == 1",
        "first(b, over=[a]) == {b} and solutions(a, over=[b]) == [{a}, {a, b}] and solutions(a, 0) == []",
        "maximize(a, a + b).value == 2 and maximize({{a}}, a + b).value == 1 and minimize(true, 3).value == 3",
        "minimize(a | b, a + b).solution == {b} and len(top(a | b, a, 10**30)) == 3 and top(false, a, 3) == []",
        "reliability(a & b, [1/2, 1/3, 1], over=[b, a, c]) == 1/6 and reliability({{a}}, 1/2, over=[b]) == 1/4",
        "marginals({{a}, {a, b}}, over=[c]) == [1, 1/2, 0] and gf(a, over=[b]).coefficients == [0, 1, 1]",
        "size(a, {{a}}) == 4 and size([]) == 0 and size(true, false) == 2 and size({{}, {a}}) == 2",
        "profile(b, over=[a, c]) == [0, 1, 0, 2] and quasi_profile(true, over=[a, b]) == [1, 1, 1]",
        'bits({{a}}, over=[b]) == "0010" and beads({{a}, {b, c}}) == ["00011000", "0001", "01", "0", "1"]',
        "len(instructions(median(a, b, c))) == 6 and len(table(a, c)) == 4",
    ],
)
def test_claims(any_calc, claim):
    assert any_calc(f"vars a, b, c; {claim}")


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ("median(a, b)", "odd number"),
        ("all([a + b])", "`|`"),
        ('from_bits("011", [a, b])', "length 4"),
        ('from_bits("01y1", [a, b])', "'y'"),
        ("bit(a, -1)", "from 0"),
        ("first(a & ~a)", "no solution"),
        ("maximize({}, a)", "family is empty"),
        ("variance(false, a)", "no solution"),
        ("solutions(a, -1)", "negative"),
        ("count(a, swaps=true)", "swaps"),
        ("reliability(a, 2)", "between 0 and 1"),
        ("reliability(a & b, [1/2])", "1 for 2"),
        ("reliability(a & b, [1/2], over=[a])", "b has no probability"),
        ("reliability(a, [1/2, 1/3], over=[a, a])", "twice"),
        ("quasi_profile(a, {{a}})", "not of both"),
        ("table(a + b)", "quantity"),
        ("table([])", "at least one"),
        *[(f"{verb}(any(x))", "limit") for verb in ("bits", "beads", "table", "kmap", "solutions")],
        ("sample(a, 10**30)", "limit"),
        ("top(any(x), a, 10**30)", "limit"),
        ("2 ** word(x)", "limit"),
    ],
)
def test_mistakes(calc, mistake, cause):
    calc("vars a, b, x[1..40]")
    assert cause in calc.error(mistake)


def test_a_seed_gives_one_sample_on_every_engine(new_calc):
    script = "vars x[1..70]; f = all(x[i] | x[i + 2] for i in 1..60); sample(f, 3, seed=5, over=x)"
    assert len({new_calc(engine).output(script) for engine in ("auto", "stack", "base")}) == 1
    seeded = [new_calc().output("set seed = 4; sample(a | b | c, 9); sample(a | b | c, 9)") for _ in range(2)]
    assert seeded[0] == seeded[1]


def test_large_operands_meet_only_after_the_small_one(calc):
    """Together, the halves of eq. (49) would make a diagram several times the size of the result."""
    calc("""vars x[1..64]
        def steps(t) = all(t[i] -> t[i + 1] for i in 1..len(t) by 2)
        def mu(t) = len(t) == 1 ? true : mu(t[1..len(t) by 2]) & mu(t[2..len(t) by 2]) & steps(t)
        odd = mu(x[1..64 by 2]); even = mu(x[2..64 by 2]); link = steps(x)""")
    sizes = []
    calc('set engine = "stack"')
    events.listen(lambda kind, details: sizes.append(details["result"].size()) if kind == "synthesized" else None)
    calc("f = odd & even & link")
    events.listen(None)
    assert max(sizes) == 103924 < calc("size(odd & even)")


def test_maps_stand_side_by_side_while_they_fit(calc):
    calc("vars a, b, c, d; fs = [a & b & c & d, a, b]")
    lines = calc.output("kmap(fs)").splitlines()
    assert lines[0].split() == ["fs[1]", "fs[2]"]
    assert lines[5].split() == ["11", "│", "0", "0", "1", "0", "11", "│", "1", "1", "1", "1"]
    assert lines[7:9] == ["", "fs[3]"]


def test_a_table_as_json(calc):
    assert json.loads(json_line(calc("table(~a)"))) == {
        "kind": "table",
        "panels": [{"title": "", "header": ["a", "~a"], "rows": [[0, 1], [1, 0]]}],
    }
