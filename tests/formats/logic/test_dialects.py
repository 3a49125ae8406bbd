"""Circuits as Yosys, ABC and espresso write them."""

import random
import shutil
import subprocess
from itertools import combinations, product

import pytest

ABC = shutil.which("berkeley-abc") or shutil.which("abc")
HALF = ".model half|.inputs a b|.outputs s|.names a b s|10 1|01 1|.end|"
TOP = ".model top|.inputs x y z|.outputs o|.subckt half a=x b=y s=t|.subckt half a=t b=z s=o|.end|"
OTHER = ".model other|.inputs p|.outputs q|.subckt half a=p b=p s=q|.end|"
CLOCKED = ".model m|.inputs a en|.outputs q|.clock clk|"


@pytest.fixture
def loading(file):
    return lambda name, text, options="": f"F = load({file(name, text.replace('|', chr(10)))}, {options})"


@pytest.mark.parametrize(
    ("text", "options", "claim", "remark"),
    [
        (HALF + TOP, "", "F.outputs == [x ^ y ^ z]", "model `top` is taken for the circuit"),
        (TOP + HALF, "", "F.outputs == [x ^ y ^ z]", ""),
        (TOP + OTHER + HALF, "", "F.outputs == [x ^ y ^ z]", "`model=` chooses another"),
        (HALF + TOP + OTHER, 'model="other"', "F.outputs == [false]", ""),
        (CLOCKED + ".latch a q re clk 0|.end", "", "F.inputs == [a, en] and F.next == [a]", ""),
        (CLOCKED + ".names clk c|1 1|.latch a q re c 0|.latch q r re clk|.end", "", "F.next == [a, q]", ""),
        (CLOCKED + ".names clk en g|11 1|.latch a q re g 0|.end", "", "F.inputs == [a, en]", "a gated clock"),
        (CLOCKED + ".latch a q re clk|.latch q r fe clk|.end", "", "F.next == [a, q]", "another clock"),
        (CLOCKED + ".latch a q ah en|.end", "", "F.next == [a]", "not triggered by an edge"),
        (CLOCKED + ".names clk a q|11 1|.end", "", "F.inputs == [a, en, clk]", "one more input"),
        (".inputs a|.outputs a|.names floating w|1 1|.end", "", "F.outputs == [a]", "3: net `floating` is undriven"),
        (".inputs a|.outputs y|.gate $_XOR_ A=a B=$true Y=y|.end", "", "F.outputs == [~a]", ""),
        (".inputs a|.outputs y|.names $undef|.names $undef y|1 1|.end", "", "F.outputs == [0]", "`$undef`"),
    ],
)
def test_blif_is_read_with_a_remark_on_each_guess(text, options, claim, remark, calc, loading):
    notes = calc.notes(loading("c.blif", text, options))
    assert calc(claim) is True and remark in notes and bool(remark) == bool(notes)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("c.blif", HALF + TOP + OTHER, "several models may be the circuit: `top`, `other`"),
        ("c.blif", ".model m|.subckt $add A=a|.end", "2: Yosys's cell `$add` is no simple gate"),
        ("c.blif", ".model m|.subckt $_DFF_PN0_ D=a|.end", "2: Yosys's cell `$_DFF_PN0_` is asynchronous"),
        ("c.blif", ".inputs a|.outputs y|.subckt $_AND_ A=a Y=y|.end", "is undriven"),
        ("c.bench", "INPUT(a)|OUTPUT(q)|q = DFFRSE(a, a, gnd, gnd, gnd)", "3: DFFRSE is read only as ABC writes it"),
        ("c.pla", ".i 1|.o 1|#.phase 01|1 1", "3: `.phase` has 2 entries for 1 outputs"),
        ("c.kiss2", ".i 1|.o 1|.s 2|1 a b 1", "KISS2"),
    ],
)
def test_what_cannot_be_read_is_named(name, text, message, calc, loading):
    assert message in calc.error(loading(name, text))


@pytest.mark.parametrize(
    ("cell", "ports", "function"),
    [
        *(("BUF", "A", "A"), ("NOT", "A", "~A"), ("AND", "AB", "A & B"), ("NAND", "AB", "~(A & B)")),
        *(("OR", "AB", "A | B"), ("NOR", "AB", "~(A | B)"), ("XOR", "AB", "A ^ B"), ("XNOR", "AB", "~(A ^ B)")),
        *(("ANDNOT", "AB", "A & ~B"), ("ORNOT", "AB", "A | ~B"), ("MUX", "ABS", "S ? B : A")),
        *(("NMUX", "ABS", "S ? ~B : ~A"), ("MUX4", "ABCDST", "T ? (S ? D : C) : (S ? B : A)")),
        *(("AOI3", "ABC", "~(A & B | C)"), ("OAI3", "ABC", "~((A | B) & C)")),
        *(("AOI4", "ABCD", "~(A & B | C & D)"), ("OAI4", "ABCD", "~((A | B) & (C | D))")),
        *(("FF", "D", "D"), ("DFF_N", "CD", "D"), ("DFFE_PN", "CDE", "E ? Q : D")),
        *(("SDFF_PP0", "CDR", "D & ~R"), ("SDFF_PN1", "CDR", "D | ~R")),
        *(("SDFFE_PN0P", "CDRE", "R & (E ? D : Q)"), ("SDFFCE_NP1N", "CDRE", "E ? Q : (R | D)")),
    ],
)
def test_yosys_cells_need_no_model(cell, ports, function, calc, loading):
    output, field = ("Q", "next") if "FF" in cell else ("Y", "outputs")
    connections = " ".join(f"{port}={port}" for port in ports + output)
    text = f".model m|.inputs {' '.join(ports)}|.outputs {output}|.subckt $_{cell}_ {connections}|.end"
    assert not calc.notes(loading("c.blif", text))
    assert calc(f"F.{field} == [{function}]") is True


def test_the_latches_and_constants_of_abc(calc, loading):
    text = "INPUT(a)|OUTPUT(y)|q = DFFRSE( y, gnd, gnd, gnd, gnd )|r = DFF1(vdd)|y = LUT 0x6 ( a, q )"
    assert not calc.notes(loading("c.bench", text))
    assert calc("F.next == [a ^ q, true] and F.initial == r") is True


@pytest.mark.skipif(ABC is None, reason="needs Berkeley ABC")
@pytest.mark.parametrize("writing", ["strash; if -K 3; write_bench", "strash; write_bench -l", "strash; write_blif"])
def test_what_abc_writes_is_the_same_circuit(writing, calc, loading):
    text = ".model m|.inputs a b|.outputs y z|.latch n q 0|.names a b q n|1-0 1|011 1|"
    text += ".names q y|0 1|.names a b z|01 1|.end"
    calc(loading("c.blif", text))
    subprocess.run([ABC, "-c", f"read c.blif; {writing} out"], capture_output=True, check=True, timeout=60)
    calc('assert not miter(F, load("out", inputs=F.inputs, states=F.states))')


@pytest.mark.parametrize(
    ("line", "options", "first", "remark"),
    [
        ("", "", "a & b", ""),
        (".phase 11", "", "a & b", ""),
        (".phase 01", "", "a & b", "`phase=true`"),
        (".phase 01", "phase=true", "~b", ""),
        ("#.phase 01", "", "~b", "`phase=false`"),
        ("#.phase 01", "phase=false", "a & b", ""),
    ],
)
def test_the_phase_of_a_pla(line, options, first, remark, calc, loading):
    notes = calc.notes(loading("t.pla", f".i 2|.o 2|.ilb a b|{line}|11 11|01 -0|", options))
    assert calc(f"F.outputs == [{first}, a & b] and F.dontcares == [~a & b, 0]") is True
    assert remark in notes and bool(remark) == bool(notes)


def test_what_follows_the_end_of_a_pla_gets_a_remark(calc, loading):
    assert "t.pla:5: the table has ended" in calc.notes(loading("t.pla", ".i 1|.o 1|1 1|.e|0 1"))


def test_rows_clash_just_where_brute_force_finds_it(calc, loading):
    def opposed(first, second):
        return any({*pair} == {"0", "1"} for pair in zip(first, second, strict=True))

    outcomes = set()
    for seed, count in product(range(30), (2, 4)):
        rng = random.Random(seed)
        rows = [["".join(rng.choices(marks, k=2)) for marks in ("00111-", "01-~")] for _ in range(count)]
        clash = any(not opposed(one[0], other[0]) and opposed(one[1], other[1]) for one, other in combinations(rows, 2))
        statement = loading("t.pla", ".i 2|.o 2|.type fr|" + "|".join(map(" ".join, rows)))
        assert "both 1 and 0" in calc.error(statement) if clash else not calc.notes(statement)
        outcomes.add(clash)
    assert outcomes == {False, True}
