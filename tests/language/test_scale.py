"""Inputs far deeper and longer than Python's own stack allows."""

import pytest

DEPTH = 5000


def names(count):
    return [f"v{index}" for index in range(count)]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(" * DEPTH + "7" + ")" * DEPTH, 7),
        ("1 + (" * DEPTH + "0" + ")" * DEPTH, DEPTH),
        ("~" * (DEPTH + 1) + "true", False),
        ("abs(" * DEPTH + "-1" + ")" * DEPTH, 1),
        ("false ? 0 : " * DEPTH + "5", 5),
        ("1 ** " * DEPTH + "1", 1),
        ("if true then " * DEPTH + "3" + " end" * DEPTH, 3),
        ("for i in [4] do " * DEPTH + "i" + " end" * DEPTH, 4),
        ("[" * DEPTH + "]" * DEPTH + " == " + "[" * DEPTH + "]" * DEPTH, True),
        ("size(" + " & (".join(names(DEPTH)) + ")" * DEPTH, DEPTH + 2),
        ("size(" + " & ".join(names(20_000)) + ")", 20_002),
        ("size(" + " -> ".join(names(DEPTH)) + ")", DEPTH + 2),
        ("count(" + " + ".join(names(DEPTH)) + " == 1)", DEPTH),
        ("count(1 == " + " + (".join(names(DEPTH)) + ")" * DEPTH, DEPTH),
        ("def down(n) = n == 0 ? 0 : 1 + down(n - 1); down(100000)", 100_000),
    ],
    ids=lambda case: str(case)[:24],
)
def test_deep_and_long_input(calc, text, value):
    assert calc(text) == value


def test_a_deep_list_is_shown(calc):
    assert calc.output("xs = []; for i in 1..3000 do xs = [xs] end; xs").startswith("[[[[")


def test_a_count_of_thousands_of_digits(calc):
    shown = calc.output("vars x[1..15000]; count(true, over=x)")
    assert len(shown) == 4516
    assert calc(shown) == 2**15000


@pytest.mark.parametrize(
    "text",
    [
        "vars x[1..10**12]",
        "vars x[1..10**30, 1..0], y[1..3000, 1..3000]",
        "vars x[1..3000000], y[1..3000000]",
        "x[1..10**9] & a",
        "1..10**12",
        "[i for i in 1..10**9]",
        "for i in 1..10**30 do end",
        "2 ** (10**12)",
        "(1/3) ** -(10**400)",
        "n = 2 ** (10**7); n * n",
        "1e999999999",
        "[0] * 10**12",
        '"ab" * 10**30',
        "float(10**400)",
        "def f(n) = f(n + 1); f(1)",
    ],
)
def test_what_is_too_large_is_refused(calc, text):
    assert "limit" in calc.error(text)
    assert not calc.workspace.labels
