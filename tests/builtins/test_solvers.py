import json

import pytest

from bddcalc.render.json import json_line

COLOURS = 'P = cover(["p q x y:A", "p r x:A y", "p x:B", "q x:A", "r y:B"], secondary=["x", "y"])'
SQUARE = 'L = latin(["12..", "21..", "....", "...."])'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('cover([["a:X"]])', 'option 1: the primary item "a" cannot have a colour'),
        ('cover([["a"], ["b", "c", "b"]])', 'option 2: the item "b" is repeated'),
        ('cover([["a", "x:A", "x:A"]], secondary=["x"])', 'the item "x" is repeated'),
        ('cover([["a", "x:"]], secondary=["x"])', "a colour is missing"),
        ('cover([["a", ""]])', "an item has no name"),
        ('cover([["apple"], ["appel"]], primary=["apple"])', "did you mean `apple`?"),
        ('cover([["a"]], primary=["a"], secondary=["a"])', "listed twice"),
        ('cover([["a"]], secondary=["x:A"])', "colon"),
        ("cover([[[1, 2]]])", "option 1 has a list"),
        ("cover([3])", "option 1 must be a list"),
        ('count(cover([["a"]]), swaps=true)', "`swaps=` does not apply to a cover problem"),
        ('latin(["11", ".."])', "row 1, column 2: duplicate 1"),
        ('latin(["1.", "1."])', "row 2, column 1: duplicate 1"),
        ('latin(["1.", "."])', "row 2, column 2: the square has 2 rows"),
        ('latin(["1.", ".a"])', "row 2, column 2: the symbol a is out of range"),
        ('latin(["1.", "?."])', 'row 2, column 1: "?" is not a symbol'),
        ("latin([[1, 0], [0, -1]])", "row 2, column 2: the symbol -1 is out of range"),
        ("latin([[1/2]])", "row 1 must be"),
        ("latin([])", "needs a row"),
        ("latin([[0 for j in 1..62] for i in 1..62])", "limit is 61"),
        ('count(latin(["."]), swaps=2)', "true or false"),
        ('first(latin(["1.", ".2"]))', "no solution"),
        ('latin(["."]).cell[1, 1, 2]', "from 1 to 1"),
    ],
)
def test_errors(calc, text, message):
    assert message in calc.error(text)


def test_an_option_without_a_primary_item_is_dropped_and_keeps_its_number(calc):
    assert "dropped option 1" in calc.notes('P = cover([["x"], ["a", "x"], ["a"]], secondary=["x"])')
    assert calc("[s.numbers for s in solutions(P)]") == [[2], [3]]
    assert calc("count(family(P) & P.option[1])") == 0


def test_items_may_be_numbers(calc):
    assert calc("first(cover([1..2, [3], [2, 3]])).options") == [["1", "2"], ["3"]]


def test_solutions_show_as_options_and_are_sets(any_calc):
    any_calc(COLOURS)
    assert any_calc.output("first(P); solutions(P)") == "p r x:A y\nq x:A\n[<p r x:A y; q x:A>]"
    assert any_calc("first(P) == {P.option[2], P.option[4]} and first(P) in family(P)") is True
    assert any_calc.output("sample(P, 1)[1]") == any_calc.output("maximize(P, sum(P.option)).solution")


def test_completions_show_as_squares(any_calc):
    any_calc(SQUARE)
    best = "maximize(L, sum(k * L.cell[i, j, k] * 4 ** (16 - 4 * i - j + 4) for i in 1..4 for j in 1..4 for k in 1..4))"
    assert any_calc.output(f"{best}.solution") == "1243\n2134\n4321\n3412"
    assert any_calc("[L.cell[1, 1, 1] == true, L.cell[1, 1, 2] == false, L.cell[1, 3, 1] == false]") == [True] * 3
    assert any_calc("S = first(L, swaps=true); [S[3, 1], S.rows[4]]") == [4, [3, 4, 1, 2]]
    assert "from 1 to 4" in any_calc.error("S[5, 1]")
    assert any_calc(any_calc.output("[L]")) == [any_calc("L")]


def test_counting_declares_nothing_and_equal_problems_share_variables(calc):
    calc(f"{COLOURS}; count(P)")
    assert calc.workspace.labels == []
    calc(f'F = family(P); {COLOURS}; Q = cover([["a"]])')
    assert calc("family(P) == F") is True
    assert calc.output("Q.option[1]").startswith("option2[1]")


def test_json(calc):
    calc(f"{COLOURS}; {SQUARE}")
    shown = {text: json.loads(json_line(calc(text))) for text in ("P", "first(P)", "L", "first(L, swaps=true)")}
    assert shown["P"]["secondary"] == ["x", "y"] and shown["P"]["options"][2] == ["p", "x:B"]
    assert shown["first(P)"]["numbers"] == [2, 4] and shown["first(P)"]["members"] == ["option[2]", "option[4]"]
    assert shown["L"]["rows"][0] == [1, 2, 0, 0]
    assert shown["first(L, swaps=true)"]["rows"][3] == [3, 4, 1, 2]
