import json
import random
from html.parser import HTMLParser

import pytest

from bddcalc.render.json import json_line
from bddcalc.shell.prompt.dialogue import Dialogue
from bddcalc.shell.textbook import statement_for
from bddcalc.values.names import spell_string


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("A'B + AB'", "A ^ B"),
        ("(A+B)(A+C)'", "~A & B & ~C"),
        ("A + BC ⊕ D", "A | (B & C ^ D)"),
        ("A·B + C*D + A.C", "A & B | C & D | A & C"),
        (r"¬A /\ B \/ !C", "~A & B | ~C"),
        ("¬AB'' + ~(C)'", "~A & B | C"),
        ("AB NAND C·1 + 0", None),
        ("AB NAND CD", "~(A & B & C & D)"),
        ("A nor BC", "~(A | B & C)"),
        ("A XNOR B XOR C", "~(A ^ B ^ C)"),
        ("A ⊙ B ⊙ C", "A ^ B ^ C"),
        ("NOT A AND B OR C", "~A & B | C"),
        ("NAND(A, NOR(B, C), D)", "~(A & ~B & ~C & D)"),
        ("A NAND (B + C)", "~(A & (B | C))"),
        ("A + B → C ↔ D", "((A | B) -> C) <-> D"),
        ("[A + B]{C + D}’", "(A | B) & ~C & ~D"),
        ("ĀB + C\u0305", "~A & B | ~C"),
        (r"$\overline{A + B} \cdot C \oplus \bar{D}$", "~A & ~B & C ^ ~D"),
        ("D(A + B)", "D & (A | B)"),
        ("Y = AB", "A & B"),
        ("F(A,B,C) = Σm(1,3,7)", "~A & C | B & C"),
        ("F(C,B,A) = m(4,6-7)", "~A & C | B & C"),
        ("F(ABC) = ΠM(0,2,4..6)", "~A & C | B & C"),
        ("F(A,B) = M(0) M(3)", "A ^ B"),
        ("F(A,B) = ∑(1) + ∏(0,1,3)", "A ^ B"),
        ("Σm(1,3,7)", "~A & C | B & C"),
        ("F(A,B) = Σm()", "false"),
        ("x1 x₂' + x_1", "x[1]"),
        ("x[2]x_{1} + x3", "x[1] & x[2] | x3"),
        ("AB + ACin + BCin", "median(A, B, Cin)"),
        ("`Cin` g'", "Cin & ~(A & D)"),
    ],
)
def test_formulas_mean_what_an_engineer_means(calc, text, meaning):
    calc("vars A, B, C, D, Cin, x[1..2]; g = A & D")
    if meaning is None:
        assert "can be read in two ways" in calc.error(f"formula({spell_string(text)})")
    else:
        assert calc(f"f = formula({spell_string(text)}); f == ({meaning})") is True


def test_new_variables_are_declared_in_alphabetical_order_or_as_listed(calc):
    calc('formula("x10 b x2 + A c"); f = formula("G(Z, Y, sel) = Y")')
    assert calc.output("order()") == "[A, b, c, x2, x10, Z, Y, sel]"
    assert calc("minterms(f)") == [2, 3, 6, 7]


def test_a_product_is_not_a_variable_of_the_same_spelling(calc):
    assert calc('vars A, B, AB; formula("AB") == A & B and formula("`AB`") == AB')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing, at character 1"),
        ("A + + B", "missing, at character 5 of the formula: A + ▸+ B"),
        ("A(B + C", "`(` is never closed, at character 2"),
        ("A + B)", "closes no bracket, at character 6"),
        ("(A + B]", "`)` belongs here"),
        ("A ? B", "'?' means nothing here"),
        ("2A", "only constants"),
        ("A'1", "`1` cannot stand here"),
        ("A + AB = A", "== formula"),
        ("AB = BA", "this is an equation"),
        ("A NAND B NAND C", "two ways"),
        ("F(A,B) = C", "C is not among the variables"),
        ("F(A,A) = A", "A is listed twice"),
        ("F(A,B) = Σm(1,4)", "no minterm 4: with 2 variables they run from 0 to 3"),
        ("F(A,B) = Σm(1,,2)", "a number"),
        ("F(A,B) = Σm(1,2) + d(2)", "2 is both"),
        ("F(A,B) = d(2) + Σm(1)", "come last"),
        ("A + m(1)", "need a list of the variables"),
        ("(" * 500 + "A" + ")" * 500, "nested"),
    ],
)
def test_a_bad_formula_is_told_with_its_place_and_declares_nothing(calc, text, cause):
    assert cause in calc.error(f"formula({spell_string(text)})")
    assert calc.workspace.labels == []


def test_no_text_gives_a_traceback(calc):
    from bddcalc.values.errors import CalcError

    rng = random.Random(1)
    pieces = [*"AB x1_'+()[]{},=01Σmd⊕`\\\"é₂²-.\n", "NAND", "F(A,B)=", "m(1)", "d(2)", "[1]", "_{1}", "not "]
    for _ in range(3000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
        try:
            calc.output(f"formula({spell_string(text)})")
        except CalcError as error:
            assert error.message
        statement_for(calc.workspace, text)


def test_minterms_agree_with_the_truth_table_in_any_order(any_calc):
    rng = random.Random(2)
    any_calc("vars a, b, c, d")
    for _ in range(25):
        kinds = rng.choices("01x", k=16)
        on, free = ([row for row, kind in enumerate(kinds) if kind == wanted] for wanted in "1x")
        xs = ", ".join(rng.sample("abcd", 4))
        any_calc(f"reorder([{', '.join(rng.sample('abcd', 4))}]); f = from_minterms({on}, [{xs}], dontcares={free})")
        assert any_calc(f"[minterms(f, [{xs}]), minterms(~f.care, xs=[{xs}])]") == [on, free]
        assert any_calc(f'f.on == from_bits("{"".join(kinds).replace("x", "0")}", [{xs}])')
        assert any_calc(f'f == formula("F({xs}) = m({str(on)[1:-1]}) + d({str(free)[1:-1]})")')
        assert any_calc(f"f == {any_calc.output('[f]')[1:-1]}")
        rows = any_calc(f"table(f, order=[{xs}], numbered=true)").as_list()
        assert rows == [
            [row, *map(int, f"{row:04b}"), kind if kind == "x" else int(kind)] for row, kind in enumerate(kinds)
        ]
        gray = [0, 1, 3, 2]
        cells = [[str(cell) for cell in row[1:]] for row in any_calc(f"kmap(f, order=[{xs}])").as_list()]
        assert cells == [[kinds[4 * down + across] for across in gray] for down in gray]


def test_minterms_of_many_variables(calc):
    assert calc("vars x[1..100]; minterms(from_minterms([2**99 + 1, 5], x))") == [5, 2**99 + 1]
    assert "limit" in calc.error("minterms(x[1], x)")
    assert "depends on x[2]" in calc.error("minterms(x[2], [x[1]])")
    assert "listed twice" in calc.error("from_minterms([1], [x[1], x[1]])")
    assert "both" in calc.error("from_minterms([1], x, dontcares=[1])")


def test_a_partial_function_shows_its_lists(calc):
    calc('f = formula("F(A,B,C) = ΠM(0,1,2,4) · D(3)")')
    assert calc.output("f") == "F(A, B, C) = Σm(5, 6, 7) + d(3)\n3 true, 4 false, 1 don't-care"
    assert "`.on`" in calc.error("count(f)")
    assert json.loads(json_line(calc("f")))["dontcares"] == [3]
    assert calc("count(primes(f)) == 3 and count(dnf(f)) == 2 and count(dnf(f, care=B)) == 1")


def test_partial_functions_are_saved_as_a_pla(calc, tmp_path):
    calc(f'f = formula("F(A,B,C) = m(1,6) + d(3)"); path = "{(tmp_path / "f.pla").as_posix()}"; save([f, A], path)')
    assert calc("D = load(path); D.outputs == [f.on, A] and D.dontcares[1] == ~f.care and not D.dontcares[2]")
    assert "don't-cares" in calc.error('save(f, path, format="blif")')


class Cells(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.texts = []
        self.feed(page)

    def handle_data(self, data):
        if self.lasttag in ("th", "td", "caption") and data.strip():
            self.texts.append(data)


def test_tables_are_saved_for_documents_with_text_as_text(calc, tmp_path):
    def saved(value, extension):
        calc(f'save({value}, "{(tmp_path / f"t.{extension}").as_posix()}")')
        return (tmp_path / f"t.{extension}").read_text(encoding="utf-8")

    calc("vars `<i>_%`, b; T = table(~`<i>_%` | b & b)")
    assert Cells(saved("T", "html")).texts[:6] == ["`<i>_%`", "b", "~`<i>_%` | b & b", "0", "0", "1"]
    assert saved("T", "md").splitlines()[:3] == [
        r"| \`\<i\>\_%\` | b | \~\`\<i\>\_%\` \| b & b |",
        "|:-:|:-:|:-:|",
        "| 0 | 0 | 1 |",
    ]
    lines = saved("T", "tex").splitlines()
    assert lines[0] == r"\begin{tabular}{cc|c}" and lines[3] == r"0 & 0 & 1 \\" and lines[-1] == r"\end{tabular}"
    assert lines[1].count(" & ") == 2 and r"$<$i$>$\_\%" in lines[1]
    assert saved("kmap(b, ~b)", "tex").count(r"\multicolumn{3}") == 2
    assert Cells(saved("kmap(~b)", "html")).texts[0] == "~b"


@pytest.mark.parametrize(
    ("line", "statement"),
    [
        ("A'B + AB'", "formula(\"A'B + AB'\")"),
        ("xyz + x'", 'formula("xyz + x\'")'),
        ("Σm(1,3,7)", 'formula("Σm(1,3,7)")'),
        ("F(A,B) = m(1)", 'F = formula("F(A,B) = m(1)"); F'),
        ("G = A B", 'G = formula("G = A B"); G'),
        ("count f", None),
        ("table f", None),
        ("hello there", None),
        ("vars a b", None),
        ("n a", None),
        ("f(x) = x + 1", None),
        ("(a + b", None),
    ],
)
def test_the_prompt_takes_formulas_but_not_slips(calc, line, statement):
    calc("n = 3")
    assert statement_for(calc.workspace, line) == statement


def test_the_prompt_says_that_it_read_a_formula(calc):
    dialogue = Dialogue(calc.session)
    remarks = calc.session.output.remarks
    dialogue.respond("F = A'B + AB'")
    assert "read as F = formula(" in remarks.getvalue()
    dialogue.respond("count F")
    assert "a call has brackets" in remarks.getvalue()
    assert calc("F == A ^ B and len(order()) == 2")


def test_the_prompt_reads_formulas_that_look_like_calls(calc):
    dialogue = Dialogue(calc.session)
    for line in ("F = Σm(1, 2)", "G = (A+B)(A+C)", "def Π(i, j) = i * j", "p = gf(A)", "n = Π(1, 3)", "m = (p+p)(1)"):
        dialogue.respond(line)
    assert calc("F == A ^ B and G == A | B & C and [n, m] == [3, 2]")


def test_a_script_is_pointed_to_formula(calc):
    for text in ("Σm(1, 3)", "F = ΠM(0)", "(A + B)(A + C)"):
        assert 'write formula("' in calc.error(text)


def test_tables_with_dont_cares_and_as_lists(calc):
    calc("vars a, b")
    assert calc('from_bits("1 0 x -", [a, b]) == from_minterms([0], [a, b], dontcares=[2, 3])')
    assert calc('from_bits([true, 0, "0", 1], [a, b]) == (a <-> b)')
    assert "each entry" in calc.error("from_bits([10, 1, 1], [a, b])")
    assert "'?'" in calc.error('from_bits("01?1", [a, b])')


def test_a_style_is_checked(calc):
    assert "did you mean `verilog`" in calc.error('str(a & b, style="verylog")')
    assert "this is a list" in calc.error('str([1], style="c")')
    assert calc('str(true, style="verilog")') == "1'b1"


def test_a_v_that_may_mean_or_gets_a_remark(new_calc):
    for text in ("p v q", "(A v B)' v ~C"):
        assert "`v` is taken for a variable" in new_calc().notes(f'formula("{text}")')
    for text in ("u v w", "p + v + q", "pvq", "F(p, v, q) = p v q"):
        assert new_calc().notes(f'formula("{text}")') == ""
