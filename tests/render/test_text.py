import pytest

from bddcalc.render import summary
from bddcalc.render.text import inline


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("(a | b) & (c | d)", "(a | b) & (c | d)\n9 of 16 solutions over a, b, c, d · 6 nodes"),
        ("a | ~a", "true\n2 of 2 solutions over a · 1 node"),
        ("all([])", "true"),
        ("any(x)", "a function of 300 variables\n2**300 - 1 of 2**300 solutions over x[1..300] · 302 nodes"),
        (
            "parity(x[2..60 by 2])",
            "a function of 30 variables\n536870912 of 2**30 solutions over 30 variables · 61 nodes",
        ),
        ("[any(x), a ^ b]", "[<function of 300 variables, 302 nodes>, a ^ b]"),
        ("x", "x[1..300]"),
        ("{c, a}", "{a, c}"),
        ("{{c}, {a, b}, {}}", "{{}, {a, b}, {c}}"),
        ("{{a}} - {{a}}", "{}"),
        (
            "choose(x, 2)",
            "a family of 44850 sets over x[1..300] · 600 nodes\n{{x[1], x[2]}, {x[1], x[3]}, {x[1], x[4]}, …}",
        ),
        ("[powerset(x[1..9])]", "[<family of 512 sets, 10 nodes>]"),
        ("3*a - b/2 - 1", "3*a - 1/2*b - 1\na linear quantity over a, b"),
        ("sum(x)", "a linear quantity over x[1..300]"),
        ("gf(a -> b)", "1 + z + z**2"),
        ("gf(a & ~a)", "0"),
        ("maximize(a ^ b, 2*a + b)", "value: 2\nsolution: {a}"),
        ('[1/3, "q\\"", true, [[]], 2**70]', '[1/3, "q\\"", true, [[]], 1180591620717411303424]'),
        ('"two\\nlines"', "two\nlines"),
    ],
)
def test_shown(calc, typed, shown):
    calc("vars a, b, c, d, x[1..300]")
    assert calc.output(typed) == shown


@pytest.mark.parametrize("typed", ["a*b - 3*(a | c)/4 + 2", "-(a ^ b) - c", "word([a, b]) * word([c, a])", "a - a"])
def test_quantities_parse_back(calc, typed):
    calc("vars a, b, c")
    assert calc(f"assert ({inline(calc(typed))}) == ({typed}); 1") == 1


def test_long_members_and_polynomials_are_abridged(calc):
    calc("vars x[1..400]")
    _, *members = calc.output("choose(x, 399)").split("\n")
    assert len(set(members)) == 4 and max(map(len, members)) < 80
    assert calc.output("gf(any(x))") == (
        "<polynomial of degree 400: 400*z + 79800*z**2 + 10586800*z**3 + … + 79800*z**398 + 400*z**399 + z**400>"
    )


def test_a_long_list_of_compound_items_has_one_a_line(calc):
    calc("vars x[1..9]")
    shown = calc.output("solutions(sum(x) == 8, 9)")
    assert shown.count("\n") == 8 and calc(f"{shown} == solutions(sum(x) == 8, 9)") is True


def test_a_huge_diagram_is_not_counted(calc, monkeypatch):
    monkeypatch.setattr(summary, "count", None)
    monkeypatch.setattr(summary, "QUICK_COUNT_WORDS", 1000)
    assert calc.output("vars x[1..400]; any(x)").endswith("\ncount(_) gives its solutions over x[1..400] · 402 nodes")
    assert calc.output("powerset(x)").startswith("a family over x[1..400] · 401 nodes\n{{}, {x[1]}, ")


def test_deep_lists_do_not_recurse(calc):
    assert calc.output("xs = []; for i in 1..5000 do xs = [xs] end; xs") == "[" * 5001 + "]" * 5001
