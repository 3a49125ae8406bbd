from fractions import Fraction

import pytest


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('len("abc") + len([]) + len({a, b})', 5),
        ("sum([])", 0),
        ("sum([1/2, 1/2, true])", 2),
        ("sum([1/3, [1, 2]])", Fraction(10, 3)),
        ("sum([float(0.1), 0.2])", 0.3),
        ("sum(1..1000)", 500500),
        ("count(sum([a]) == 1)", 1),
        ("min(3, 2)", 2),
        ("max(1..4)", 4),
        ('max("b", "a")', "b"),
        ("count(max(a + b, 2*c) == 2)", 5),
        ("count(abs(a - b) == 1)", 2),
        ("abs(-1/2)", Fraction(1, 2)),
        ('reverse("abc")', "cba"),
        ('sorted([[2, "b"], "z", [2, "a"], 3, 1/2])', [Fraction(1, 2), 3, "z", [2, "a"], [2, "b"]]),
        ("sorted([a & b, a], by=[2, 1]) == [a, a & b]", True),
        ('str("a") + str([1, "a"])', 'a[1, "a"]'),
        ("float(1/4)", 0.25),
    ],
)
def test_values(calc, text, value):
    assert calc(text) == value
    assert type(calc(text)) is type(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("len(a & b)", "`count` gives"),
        ("min([])", "at least one"),
        ('max(1, "a")', "one item is a string"),
        ('sum(["a"])', "one item is a string"),
        ("sorted([a & b])", "no place in a sorted list"),
        ("sorted([1], by=[])", "0 keys for 1"),
        ("n = print(1)", "gives no value"),
        ("def say() = print(1); [say()]", "`say` gives no value"),
        ('lines("missing.txt")', "missing.txt"),
    ],
)
def test_errors(calc, text, message):
    assert message in calc.error(text)


def test_print(calc):
    assert calc.output('print(); print("a", ["a"], a & b); def say(n) = print(n); say(2)') == '\na ["a"] a & b\n2'


def test_lines(calc, tmp_path):
    (tmp_path / "words.txt").write_bytes(b"\xef\xbb\xbfone\r\n\r\ntwo\r\n\r\n")
    calc.workspace.directory = str(tmp_path)
    assert calc('lines("words.txt")') == ["one", "", "two"]
