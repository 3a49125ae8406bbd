import pytest

VARIABLES = "vars a, b, c, x[1..3], y[1..3]; f = a & b; g = a | b"
DIFFER = "def differ(p, q) = p != q"


@pytest.mark.parametrize(
    ("text", "value", "advice"),
    [
        ("count(all([sum(x) == 2, x[1] == 1]))", 0, "write x[1]"),
        ("count((a != b) & c)", 1, "write a ^ b"),
        ("count(c | (0 == a))", 1, "write ~a"),
        ("h = (f == g) | c; count(h)", 1, "write f <-> g"),
        ("count((f <= g) & c)", 1, "write f -> g"),
        ("count((a & b != c) & c)", 1, "write (a & b) ^ c"),
        ("count(a == b)", 0, "write a <-> b"),
        ("count(x == y)", 0, "all(p <-> q for p, q in zip(x, y))"),
        ("count(x[1..2] != [1, 0])", 1, "any(p ^ q for p, q in zip(x[1..2], [1, 0]))"),
        ("all(x[i] != x[i + 1] for i in 1..2)", True, "write x[i] ^ x[i + 1]"),
        ("a == 1 and b == 0", False, "write ~b"),
        ("sum(x[i] == 1 for i in 1..3) == 2", False, "write x[i]"),
        ("sum(v == 1 for v in x) == 2", False, "write v"),
        ("(a == 1 ? 5 : 6)", 6, "write a"),
        ("count(exists a: (f == g) | c)", 1, "write f <-> g"),
        ("h = c; h &= f != g; count(h)", 1, "write f ^ g"),
        ("h = c; h = h & (f != g); count(h)", 1, "write f ^ g"),
        ("rules = [x[1] == 1]; len(rules)", 1, "write x[1]"),
        ("def on(i) do return x[i] == 1 end; on(1)", False, "write x[i]"),
        (f"{DIFFER}; count(differ(a, b) & c)", 1, "write p ^ q"),
        (f"{DIFFER}; def ok(i) = differ(x[i], y[i]); count(all(ok(i) for i in 1..3))", 1, "write p ^ q"),
        ("count(a + a*b == a)", 3, "write a | a & b == a"),
        ("count((a + b)*(a + c) == a + b*c)", 5, "write (a | b) & (a | c) == a | b & c"),
        ("count(x[1] + 1 == 1)", 1, "write x[1] | 1 == 1"),
        ("count(a + ~a*b + b == a + b)", 3, "write a | ~a & b | b == a | b"),
        ('s = "53"; s[1] == 5', False, "write int(s[1])"),
        ('s = "53"; 4 != s[1]', True, "write int(s[1])"),
        ('"5" in 1..9', False, 'write int("5")'),
        ('5 not in ["4", "5"]', True, '[int(t) for t in ["4", "5"]]'),
        ('split("1 2") == [1, 2]', False, '[int(t) for t in split("1 2")]'),
        ('5 in {"5": 1}', False, "write str(5)"),
        ('sum(x) == "2"', False, 'write int("2")'),
        ('count(cover([["p", "q"], ["q", "p"]]))', 2, "option 2 is the same as option 1"),
        ('count(cover(["p q", "r", "q p", "r"]))', 4, "and 1 more"),
        ('count(cover([[1], ["1", 2]]))', 1, 'the number 1 and the string "1" are one item'),
    ],
)
def test_a_slip_keeps_its_value_and_gets_a_remark(calc, text, value, advice):
    calc(VARIABLES)
    assert advice in calc.notes(text)
    assert calc("_") == value


@pytest.mark.parametrize(
    "text",
    [
        "a == b; f != g; [a == b, f <= g]; print(a == b, f == 1); same = f == g",
        "assert a != b and f <= g; assert all(x[i] != y[i] for i in 1..3); assert (f != g) & (a | ~a)",
        "if a != b and (f != g) then 1 end; [v for v in x if v != x[1]]; f == g ? a : b",
        "all(h <= g for h in [f, a]); sum(h == f for h in [f, g]); ok = true; ok &= f != g",
        "count((sum(x) == 2) & (count(f) == 1) & c); count(((a | ~a) == true) & c)",
        "count(any(v for v in x if v != x[1]))",
        f"{DIFFER}; if differ(a, b) then 1 end; count(differ(1, 2) & c); [v for v in x if differ(v, a)]",
        "a + b == 1; a + b == b + a; a + ~a == 1; a*b + a*~b == a; a + b <= 1; n = 2; n*a + a == a; a - a*b == a",
        '"a" == 5; "5" == "6"; 5 == 6; "7" in [1, "2"]; 5 in ["a"]; [] == [1]; true == "1"; "5" in []',
        'cover([["p", "x:A"], ["p", "x:B"]], secondary=["x"]); cover([[1, "2:A"]], secondary=[2])',
    ],
)
def test_what_is_meant_gets_none(calc, text):
    calc(VARIABLES)
    assert calc.notes(text) == ""


def test_a_new_name_that_spells_a_product(calc):
    assert calc.notes("A & B & x1 & x2 & AC & AA & `BA`") == ""
    assert "write A & B" in calc.notes("count(AB | A)") and calc("_") == 3
    assert "write x2 & x1 & B" in calc.notes("x2x1B & A")
    assert calc.notes("AB & A") == ""
    assert "for a product, write A & x1" in calc.error("vars C; Ax1 & C")


def test_a_failed_assertion_says_what_was_meant(calc):
    notes = []
    calc.workspace.note = notes.append
    calc.error("assert A + A*B == A")
    calc.error("assert A + ~A + B")
    assert [note.splitlines()[-1] for note in notes] == ["hint: write A | A & B == A", "hint: write A | ~A | B"]


def test_each_place_gets_one_remark(calc, tmp_path):
    script = tmp_path / "slips.bdd"
    script.write_text('for i in 1..3 do\n  (x[i] == 1) & a\n  str(i) == i\n  cover([[i], [i]])\nend\n"1" == 1\n')
    calc(VARIABLES)
    notes = calc.notes(f'include "{script.as_posix()}"; include "{script.as_posix()}"')
    places = [line.partition(": remark")[0].rpartition(".bdd:")[2] for line in notes.splitlines() if "remark" in line]
    assert places == ["2:4", "3:3", "4:3", "6:1"]


def test_a_remark_builds_no_diagram(calc):
    calc("vars x[1..32], y[1..32], c; f = word(x) < word(y)")
    calc.session.time_limit = 20
    assert "is a verdict" in calc.notes("g = (f == f) & c")
    assert calc.workspace.names["f"].is_deferred
