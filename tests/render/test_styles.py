"""Each style is read back by whoever it is meant for."""

import random
import re
import shutil
import subprocess
from itertools import product

import pytest

from bddcalc.render.styles import STYLES, styled
from bddcalc.values.names import spell_string

NAMES = ["a", "b", "x[1]", "x[2]", "cin"]
POINTS = list(product([0, 1], repeat=len(NAMES)))


def samples(calc):
    """Values of every shape, each with the name of its function."""
    rng = random.Random(5)
    calc("vars a, b, x[1..2], cin; xs = [a, b, x[1], x[2], cin]")
    texts = ["a & ~a", "a | ~a", "a", "~b", "a <-> b", "a & (b <-> cin)", "a ^ b & ~cin", "(a | b) ^ ~cin ^ x[1]"]
    texts += ["a ? b : cin", "exactly(2, xs)", "a & ~x[1] & x[2]", "a | ~b", "(a | b) & ~(x[1] & x[2])"]
    texts += [f'from_bits("{rng.getrandbits(32):032b}", xs)' for _ in range(6)]
    for place, text in enumerate(texts):
        calc(f"f{place} = {text}")
        for form in ("", "dnf", "cnf", "anf", "primes"):
            yield calc(f"{form}(f{place})"), f"f{place}"


@pytest.mark.parametrize("style", ["textbook", "latex", "nand", "nor"])
def test_formula_reads_back(calc, style):
    for value, name in samples(calc):
        text = styled(value, style)
        assert calc(f"formula({spell_string(text)}) == {name}"), text
        if style in ("nand", "nor"):
            assert calc(f"({text}) == {name}") and set(re.findall(r"(\w+)\(", text)) <= {style}


@pytest.mark.parametrize("style", ["textbook", "latex", "nand", "nor"])
def test_formula_reads_odd_names_back(calc, style):
    calc(r'f = `a b` & ~`a+` | `a-` & `50%_#{$}` ^ `^~\\` | `1GAT(0)` & ~e["x y", -1] & e["^&", 2]')
    assert calc(f'formula(str(f, style="{style}")) == f')


def test_python_reads_back(calc):
    for value, name in samples(calc):
        code = compile(styled(value, "python"), "style", "eval")
        table = [eval(code, {"a": a, "b": b, "x": [0, x1, x2], "cin": cin}) for a, b, x1, x2, cin in POINTS]
        assert "".join(str(int(entry)) for entry in table) == calc(f"bits({name}, over=xs)")


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_c_compiler_reads_back(calc, tmp_path):
    cases = list(samples(calc))
    inputs = "int a = n >> 4 & 1, b = n >> 3 & 1, x[] = {0, n >> 2 & 1, n >> 1 & 1}, cin = n & 1;"
    loops = [f"for (int n = 0; n < 32; n++) {{ {inputs} putchar('0' + ({styled(f, 'c')})); }}" for f, _ in cases]
    (tmp_path / "t.c").write_text(f"#include <stdio.h>\nint main(void) {{ {' '.join(loops)} }}")
    subprocess.run(["cc", "-Werror=parentheses", "-o", tmp_path / "t", tmp_path / "t.c"], check=True)
    printed = subprocess.check_output([tmp_path / "t"], text=True)
    assert printed == "".join(calc(f"bits({name}, over=xs)") for _, name in cases)


@pytest.mark.skipif(not (ABC := shutil.which("berkeley-abc") or shutil.which("abc")), reason="needs ABC")
def test_abc_reads_back(calc, tmp_path):
    cases = list(samples(calc))
    outputs = ", ".join(f"o{place}" for place in range(len(cases)))
    lines = [f"module m(a, b, x, cin, {outputs});", "input a, b, cin;", "input [2:1] x;", f"output {outputs};"]
    lines += [f"assign o{place} = {styled(f, 'verilog')};" for place, (f, _) in enumerate(cases)]
    (tmp_path / "t.v").write_text("\n".join([*lines, "endmodule\n"]))
    subprocess.run([ABC, "-c", "read_verilog t.v; strash; write_blif t.blif"], cwd=tmp_path, check=True)
    calc(f'C = load("{(tmp_path / "t.blif").as_posix()}")')
    assert calc(f"C.outputs == [{', '.join(name for _, name in cases)}]")


def test_names_that_could_be_misread_are_not(calc):
    calc('vars O, R, a, b, ab, nor, `not`, `1GAT(0)`, `a b`, q[2, 3], s["NH"], y[1], y1, z[-1], lambda, w_1, e, e_1')
    calc("f = all(order()); g = O & R | ~a & b & ~y1 & y[1]")
    for style, name in product(["textbook", "nand"], "fg"):
        assert calc(f"formula({spell_string(styled(calc(name), style))}) == {name}")
    for style in ("python", "c", "verilog"):
        names = styled(calc("f"), style).split(STYLES[style].signs["&"])
        assert len(set(names)) == 18 and all(re.fullmatch(r"[A-Za-z_]\w*(\[[\d, ]+\])*", name) for name in names)
    compile(styled(calc("f"), "python"), "style", "eval")


def test_the_usual_spellings(calc):
    calc("vars A, B, C, x[1..2]; T = dnf(A & ~B | C)")
    shown = {style: styled(calc("T"), style) for style in STYLES}
    assert shown == {
        "textbook": "AB' + C",
        "latex": r"A\,\overline{B} + C",
        "python": "A and not B or C",
        "c": "(A && !B) || C",
        "verilog": "(A & ~B) | C",
        "nand": "nand(nand(A, nand(B, B)), nand(C, C))",
        "nor": "nor(nor(nor(nor(A, A), B), C))",
    }
    assert styled(calc("x[1] & ~x[2]"), "textbook") == "x1 x2'"
    assert styled(calc("dnf([A & B, ~C])"), "verilog") == "assign f1 = A & B;\nassign f2 = ~C;"


def test_wide_functions_take_their_shortest_form(calc):
    calc("vars x[1..60]")
    for text in ("parity(x)", "all(x[k] | x[k + 1] for k in 1..59 by 2)"):
        assert calc(f"formula({spell_string(styled(calc(text), 'textbook'))}) == {text}")
