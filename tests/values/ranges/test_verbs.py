import json
from collections import Counter
from pathlib import Path

import pytest

from bddcalc.builtins import all_builtins
from bddcalc.builtins.on_ranges import AS_THEY_ARE
from bddcalc.builtins.on_ranges.forms import FORMS
from bddcalc.render.json import json_line
from bddcalc.shell.prompt.completion import choices

FORMATS = Path(__file__).parents[2] / "formats"
DECLARATIONS = 'vars s, e in 0..9; vars a; vars h[1..2] in ["red", "green", "blue"]; vars c in [1, 2, 5, -3]'


@pytest.fixture
def calc(calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    calc(DECLARATIONS)
    return calc


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("s", "s\na variable in 0..9"),
        ("h[1]", 'h[1]\na variable in ["red", "green", "blue"]'),
        ("2*s - c + a", "2*s + a - c\na linear quantity over s, a, c"),
        ("[s > 3, s != 4, s <= 9, (s <= 9) & a, h[1] in ['red']]", '[s in 4..9, s != 4, true, a, h[1] == "red"]'),
        ('first((s < e) & a & (h[2] == "blue"))', '{s = 0, e = 1, a, h[2] = "blue"}'),
        ("[scope(s < e), support((s <= 9) & (e > 2)), support(s + e - e), {e, s}]", "[{s, e}, {e}, {s}, {s, e}]"),
        (
            "[scope(s < e) == [s, e], scope(s < e) == [e, s], s in scope(e + 1), len(scope(s < e))]",
            "[true, false, false, 2]",
        ),
        ("reorder(h[1], s); swap(a); order()", "[h[1], a, e, s, h[2], c]"),
        ("[size(s <= 9), len(profile(s < e)), stats().variables, sorted([e, s])]", "[1, 3, 6, [s, e]]"),
        ("(s + 2*e)[s := 4] == 2*e + 4 ? 1 : 0", "1"),
        ("[count([s, e] == [1, 2]), count([s, e] in [[1, 2], [3, 4]]), count(3 in [s, e])]", "[1, 2, 19]"),
        ("[count([s + 1, -e] == [1, -2]), count([s + 1, e + 1] in [[1, 2]]), count(1 in [s + 1, 2*e])]", "[1, 1, 10]"),
        ('[s in {1: 2}, h[1] in {"red": 1}, s + 1 in {1: 2}, s in {s: 2}]', '[s == 1, h[1] == "red", s == 0, true]'),
        ("[count([s, e] in {[0, 1]: 1, [2, 2]: 1}), count(s + e in 17..10**12), count(s + e in [0, 1])]", "[2, 3, 3]"),
        (
            "[(11..20)[s + 1] == 13, count((1..19)[s + e + 1] == 19), {2: 0, 4: 1, 10: 0, -6: 0}[2*c] == 1]",
            "[s == 2, 1, c == 2]",
        ),
        ("vars b; marginals((s < 1) & (a | b), [1/2, 1/10], over=[b, a])[1..2]", "[10/11, 2/11]"),
        ("z = first(s + e == 17); [z[s], z in (s < e), a in z, dict(z)]", "[8, true, false, {s: 8, e: 9}]"),
        ("[gf(s + e < 3), reliability(s < e), reliability(a | (s < 2))]", "[1 + 2*z + 3*z**2, 9/20, 1/5 + 4/5*z]"),
        ("[reliability_slope(a | (s < 2), [1/3]), most_likely(a | (s < 2), 1/3).value]", "[[4/5], 1/15]"),
        ('marginals(a | (h[1] == "red"), 1/3)', '[3/5, {"red": 3/5, "green": 1/5, "blue": 1/5}]'),
        ("[distinct(1, 2), distinct('x', 'x'), count(distinct(h)), value(a + 1, {a})]", "[true, false, 6, 2]"),
        ("vars one in [7]; [count(one == 7), count(one != 7), first(true, over=one)]", "[1, 0, {one = 7}]"),
        ("vars wide in 0..10**30; count(wide > 5)", str(10**30 - 5)),
        (
            "table(c > 1, 2*c)",
            "c  │ c > 1  2*c\n───┼───────────\n1  │   0     2\n2  │   1     4\n5  │   1    10\n-3 │   0    -6",
        ),
    ],
)
def test_what_is_shown(calc, text, shown):
    assert calc.output(text) == shown


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('h[1] == "gren"', "did you mean `green`?"),
        ('h[1] in ["red", "mauve"]', '"mauve" is not a value of h[1]'),
        ('h[1] < "red"', "does not apply to a string variable"),
        ('h[1] == "red" & a', 'write (h[1] == "red") & a'),
        ("distinct(s, h[1])", "cannot be compared with a string variable"),
        ("(s < e)[s := 12]", "12 is not a value of s"),
        ("(s < e)[s := e + 1]", "this can be 10"),
        ("(s < e)[s := e / 2]", "this can be 1/2"),
        ("value(c, first(s < e))", "gives no value to c"),
        ('first(s < e)["s"]', "indexed by variables"),
        ("(1..10)[s + 2]", "no item 11"),
        ("value(s, {a})", "gives no value to s"),
        ('assert (s < e) | a | (h[1] == "red")', 'counterexample: s = 0, e = 0, a = 0, h[1] = "green"'),
        ("vars s in 0..8", "already a variable in 0..9"),
        ("vars s", "already a variable in 0..9"),
        ("vars a in 0..1", "already a Boolean variable"),
        ("vars w in []", "at least one value"),
        ("vars w in [1, 1]", "listed twice"),
        ("vars w in [1, 'x']", "all numbers or all strings"),
        ("vars w in 5", "takes a range or a list"),
        ("gf(h[1] == h[2])", "gf(f, weight)"),
        ('save(s < e, "f.cnf")', "cnf cannot hold"),
    ],
)
def test_errors(calc, text, cause):
    assert cause in calc.error(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{name}(s < e)"
            for name in [
                "dnf",
                "cnf",
                "primes",
                "family",
                "kmap",
                "bits",
                "dual",
                "is_monotone",
                "cubes",
                "instructions",
            ]
        ),
        "powerset([s])",
        'from_bits("1-", [s < 3])',
        "{{s}}",
        "{{a}} & (s < 3)",
        "{a} in (s < e)",
        "(s < e).lo",
        'str(s < e, style="c")',
        "draw(s < 2, tree=true)",
    ],
)
def test_what_would_show_bits_is_refused(calc, text):
    assert "is for Boolean variables" in calc.error(text)


def test_a_call_that_ran_before_the_declaration_is_diverted_after_it(new_calc):
    calc = new_calc()
    calc("def least(f) = first(f); def terms(f) = dnf(f); least(p & q); terms(p & q); vars s in 3..5")
    assert calc.output("least(s > 3)") == "{s = 4}"
    assert "Boolean variables" in calc.error("terms(s > 3)")


def test_each_form_takes_what_its_built_in_does():
    builtins = all_builtins()
    assert set(AS_THEY_ARE) <= builtins.keys()
    assert {name: list(form.shape.named) for name, form in FORMS.items()} == {
        name: list(builtins[name].shape.named) for name in FORMS
    }


def test_a_failed_declaration_leaves_nothing(calc):
    calc.error("vars w[1..3], s in 1..3")
    assert calc("vars w[1..3]; [count(any(w)), len(order())]") == [7, 9]


def test_the_likeliest_of_equals_is_the_first_when_bits_are_interleaved(new_calc):
    calc = new_calc()
    calc("vars x, y in 0..7; same = x == y; size(same); sift()")
    for total in range(15):
        assert calc(f"f = x + 2*y >= {total}; most_likely(f, 1/2).solution == first(f)")


def test_samples_are_uniform(calc):
    tally = Counter(calc("[value(s, each) for each in sample(s < 20, 2000, seed=1)]"))
    assert sorted(tally) == list(range(10)) and min(tally.values()) > 150


def test_ten_queens(calc):
    calc("vars q[1..10] in 1..10")
    assert calc("count(distinct(q) & distinct(q[i] + i for i in 1..10) & distinct(q[i] - i for i in 1..10))") == 724


def test_a_comparison_is_no_slip_but_a_verdict_on_lists_is(calc):
    assert calc.notes("count((s == 3) & (h[1] != h[2]))") == ""
    assert "all(p == q for p, q in zip(" in calc.notes("count([s, e] == [e, s])")


def test_pictures_and_traces_speak_of_values(calc):
    assert "s ≤ 2" in calc.output('draw((s < 3) | a & (h[1] == "blue"))')
    assert "│  red    green │" in calc.output("draw(h, mark=first(distinct(h)))")
    assert "│ ●     │" in calc.output("vars x[1..2, 1..2]; draw(x, mark={x[1, 1]})")
    assert all("push" in line for line in calc.output("trace(count((s < 2) & a))").splitlines()[:-1])


@pytest.mark.parametrize("typed", ['h[2] == "g', 'a & (h[1] != "g', 'h[1] in ["red", "g'])
def test_the_values_of_a_string_variable_are_completed(calc, typed):
    assert [choice[0] for choice in choices(calc.workspace, typed)] == ["green"]


def test_json(calc):
    shown = [json.loads(json_line(value)) for value in calc("[first((s > 8) & a), s + 1, s == 2, h[1]]")]
    assert shown[0] == {"kind": "solution", "values": {"s": 9}, "members": ["a"]}
    assert shown[1]["linear"] == {"constant": 1, "weights": {"s": 1}}
    assert (shown[2]["formula"], shown[2]["count"], shown[2]["scope"]) == ("s == 2", 1, ["s"])
    assert shown[3] == {"kind": "string variable", "name": "h[1]", "values": ["red", "green", "blue"]}


def test_solutions_are_saved_as_rows_of_values(calc):
    assert calc('save(s + e == 17, "f.csv"); lines("f.csv")') == ["s,e", "8,9", "9,8"]
    assert calc('save(top(true, s, 1), "f.json"); lines("f.json")') == ['[{"value": 9, "s": 9}]']


def test_a_saved_value_brings_its_variables_and_their_order(calc, new_calc):
    calc('f = s < e; sift(); save(f, "f.bddcalc")')
    order = list(calc.workspace.store.variable_at)
    assert calc('load("f.bddcalc") == f') is True and list(calc.workspace.store.variable_at) == order
    assert new_calc()('g = load("f.bddcalc"); [count(~g), size(g), str(scope(g))]') == [55, calc("size(f)"), "{s, e}"]
    for clash in ("vars s in 0..8", "vars s"):
        assert "is already" in new_calc().error(f'{clash}; load("f.bddcalc")')


def test_only_a_file_with_range_variables_has_version_2(calc):
    calc('save(a, "1.bddcalc"); save(s, "2.bddcalc")')
    assert [Path(f"{version}.bddcalc").read_bytes()[8] for version in (1, 2)] == [1, 2]


def test_a_file_of_version_2_still_loads(new_calc):
    meanings = (FORMATS / "later_kinds" / "ranges.bdd").read_text(encoding="utf-8").split("\n# meanings\n")[1]
    new_calc()(f'load_workspace("{(FORMATS / "ranges_v2.bddcalc").as_posix()}")\n{meanings}')
