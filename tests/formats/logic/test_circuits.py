import random
from functools import reduce
from operator import and_, or_, xor

import pytest
from tables import table_of_packed

from bddcalc.planning.circuits.chain import Chain

KINDS = {"AND": (and_, 0), "NAND": (and_, -1), "OR": (or_, 0), "NOR": (or_, -1), "XOR": (xor, 0), "XNOR": (xor, -1)}
INPUTS = 5
ROWS = range(1 << INPUTS)
EVERYWHERE = (1 << len(ROWS)) - 1
COLUMNS = [sum((row >> (INPUTS - 1 - place) & 1) << row for row in ROWS) for place in range(INPUTS)]


def random_gates(rng):
    """Gates as (kind, earlier nets), and the truth table of every net."""
    gates, tables = [], list(COLUMNS)
    for _ in range(rng.randint(3, 25)):
        kind, reach = rng.choice(list(KINDS)), rng.choice([3, 4, 30])
        nets = rng.choices(range(max(0, len(tables) - reach), len(tables)), k=rng.choice([1, 2, 2, 2, 2, 3, 4]))
        gates.append((kind, nets))
        tables.append((reduce(KINDS[kind][0], map(tables.__getitem__, nets)) ^ KINDS[kind][1]) & EVERYWHERE)
    return gates, tables


def as_bench(rng, gates):
    lines = [f"n{at} = {kind}({', '.join(f'n{net}' for net in nets)})" for at, (kind, nets) in enumerate(gates, INPUTS)]
    rng.shuffle(lines)
    outputs = [f"OUTPUT(n{net})" for net in range(INPUTS + len(gates))]
    return "\n".join([*(f"INPUT(n{net})" for net in range(INPUTS)), *outputs, *lines])


def as_blif(rng, gates):
    blocks = []
    for at, (kind, nets) in enumerate(gates, INPUTS):
        rows = [f"{row:0{len(nets)}b}" for row in range(1 << len(nets))]
        values = [(reduce(KINDS[kind][0], map(int, row)) ^ KINDS[kind][1]) & 1 for row in rows]
        listed = rng.randrange(2)
        cover = "".join(f"{row} {listed}\n" for row, value in zip(rows, values, strict=True) if value == listed)
        blocks.append(f".names {' '.join(f'n{net}' for net in nets)} n{at}\n{cover}")
    rng.shuffle(blocks)
    names = [f"n{net}" for net in range(INPUTS + len(gates))]
    return f".model m\n.inputs {' '.join(names[:INPUTS])}\n.outputs {' '.join(names)}\n{''.join(blocks)}.end\n"


def tables_of(calc, functions):
    calc("reorder(F.inputs)")
    return [table_of_packed(function.diagram.packed(), INPUTS) for function in calc(functions)]


@pytest.mark.parametrize(("name", "write"), [("c.bench", as_bench), ("c.blif", as_blif)])
def test_random_netlists_agree_with_simulation(name, write, new_calc, file):
    for seed in range(40):
        rng, calc = random.Random(seed), new_calc(["auto", "stack", "base"][seed % 3])
        gates, tables = random_gates(rng)
        if seed % 4 == 0:
            calc("vars n3, n1")
        calc(f'F = load({file(name, write(rng, gates))}, order="{rng.choice(["file", "auto"])}")')
        assert seed % 4 or [label.name for label in calc.workspace.labels[:2]] == ["n3", "n1"]
        assert tables_of(calc, "F.outputs") == tables, seed


def delta_bytes(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + delta_bytes(number >> 7)


@pytest.mark.parametrize("binary", [False, True])
def test_random_and_inverter_graphs_agree_with_simulation(binary, new_calc, file):
    for seed in range(15):
        rng, calc = random.Random(seed), new_calc()
        tables = [table ^ flip for table in [0, *COLUMNS] for flip in (0, EVERYWHERE)]
        gates = []
        for _ in range(90):
            left, right = sorted(rng.choices(range(len(tables)), k=2), reverse=True)
            gates.append((len(tables), left, right))
            tables += [tables[left] & tables[right], tables[left] & tables[right] ^ EVERYWHERE]
        counts = f"{INPUTS + len(gates)} {INPUTS} 0 {len(tables)} {len(gates)}\n"
        outputs = "".join(f"{literal}\n" for literal in range(len(tables)))
        if binary:
            data = f"aig {counts}{outputs}".encode()
            data += b"".join(delta_bytes(gate - left) + delta_bytes(left - right) for gate, left, right in gates)
        else:
            rng.shuffle(gates)
            data = f"aag {counts}2\n4\n6\n8\n10\n{outputs}" + "".join("{} {} {}\n".format(*gate) for gate in gates)
        calc(f"F = load({file('c.aig', data)})")
        assert tables_of(calc, "F.outputs") == tables


def test_four_nands_become_one_xor():
    chain = Chain(2)
    a, b = chain.leaf(0), chain.leaf(1)
    both = chain.all_of([a, b]) ^ 1
    assert chain.all_of([chain.all_of([a, both]) ^ 1, chain.all_of([b, both]) ^ 1]) ^ 1 == chain.parity([a, b])


@pytest.mark.parametrize(
    ("kind", "on", "free"),
    [
        ("f", "a", "false"),
        ("fd", "a & ~b", "b"),
        ("fr", "a", "~a & b"),
        ("fdr", "a & ~b", "b"),
        ("r", "a | b", "false"),
        ("dr", "a & ~b", "b"),
    ],
)
def test_the_type_of_a_pla_says_what_its_marks_mean(kind, on, free, calc, file):
    calc(f"F = load({file('t.pla', f'.i 2|.o 1|.ilb a b|.type {kind}|1- 1|-1 -|00 0|-- ~'.replace('|', chr(10)))})")
    assert calc(f"F.outputs[1] == ({on}) and F.dontcares[1] == ({free})") is True


def test_latches_are_cut_even_inside_subcircuits(calc, file):
    file("parts.blif", ".model delay\n.inputs d\n.outputs out\n.latch d q re clock 1\n.names q out\n0 1\n.end\n")
    text = ".model top\n.search parts.blif\n.inputs a\n.outputs y\n.subckt delay d=a out=m\n.latch m y 0\n.end\n"
    calc(f"F = load({file('top.blif', text)})")
    assert (
        calc("F.states == [y, `delay#1/q`] and F.next == [~`delay#1/q`, a] and F.initial == ~y & `delay#1/q`") is True
    )
    assert calc("count(F.outputs[1])") == 4


def test_constants_luts_and_external_dont_cares(calc, file):
    text = (
        ".inputs a b\n.outputs zero one y\n.names zero\n.names one\n1\n.names a y\n1 1\n.exdc\n.names a b y\n11 1\n.end"
    )
    assert calc(f"F = load({file('c.blif', text)}); F.outputs + F.dontcares == [0, 1, a, 0, 0, a & b]") is True
    text = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = LUT 0x2 (a, b)\nz = vdd\n"
    assert calc(f"load({file('c.bench', text)}).outputs == [a & ~b, true]") is True


def test_the_properties_of_aiger_1_9_are_fields(calc, file):
    calc(f"F = load({file('c.aag', 'aag 2 1 1 0 0 1 1 1 1|2|4 2 4|5|3|2|2|4|1'.replace('|', chr(10)))})")
    assert (
        calc("[F.bad, F.constraints, F.justice, F.fairness, F.initial] == [[~lo0], [~pi0], [pi0, lo0], [1], 1]") is True
    )


def comparator(width):
    """Its file lists one word after the other, which is the worst order."""
    lines = [f"INPUT({word}{bit})" for word in "ab" for bit in range(width)]
    lines += [f"e{bit} = XNOR(a{bit}, b{bit})" for bit in range(width)]
    for word in "ab":
        lines += [f"OUTPUT(p{word})", f"p{word}0 = BUF({word}0)", f"p{word} = BUF(p{word}{width - 1})"]
        lines += [f"p{word}{bit} = XOR(p{word}{bit - 1}, {word}{bit})" for bit in range(1, width)]
    return "\n".join([*lines, "OUTPUT(same)", f"same = AND({', '.join(f'e{bit}' for bit in range(width))})"])


def test_a_good_order_is_found_without_moving_earlier_variables(any_calc, file):
    any_calc("vars u, v, w; f = u & w | v")
    any_calc(f"F = load({file('c.bench', comparator(40))})")
    assert any_calc('count(F.output["same"])') == 2**40
    assert any_calc("size(F.outputs)") < 1000
    assert any_calc("order()[1..3] == [u, v, w] and F.inputs[1..2] == [a0, a1]") is True


def test_the_order_of_the_file_can_be_kept(calc, file):
    assert calc(f'F = load({file("c.bench", comparator(6))}, order="file"); order() == F.inputs') is True


def test_circuits_are_compared_in_two_lines(calc, file):
    file("a.bench", "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = XOR(a, b)\n")
    other = "INPUT(p)\nINPUT(q)\nOUTPUT(z)\nn = NAND(p, q)\nl = NAND(p, n)\nr = NAND(q, n)\nz = NAND(l, r)\n"
    calc('A = load("a.bench")')
    calc(f"assert not miter(A, load({file('b.bench', other)}, inputs=A.inputs))")
    file("b.bench", other.replace("r = NAND", "r = OR"))
    assert "a = 0, b = 1" in calc.error('assert not miter(A, load("b.bench", inputs=A.inputs))')
    assert "a = 0, b = 1" in calc.error('assert A.outputs == load("b.bench", inputs=A.inputs).outputs')
    assert "bind them by position" in calc.error('miter(A, load("b.bench"))')
    assert "has 2 inputs, but `inputs=` gives 1" in calc.error('load("b.bench", inputs=[a])')
    assert "one variable would stand for two" in calc.error('load("b.bench", inputs=[a, a])')


def test_c499_is_c1355(calc, corpus):
    calc(f'A = load("{corpus.as_posix()}/circuits/c499.bench")')
    assert calc(f'A.outputs == load("{corpus.as_posix()}/circuits/c1355.bench", inputs=A.inputs).outputs') is True


def test_a_chain_of_gates_may_be_very_long(calc, file):
    gates = "".join(f"n{index} = NOT(n{index + 1})\n" for index in range(5000))
    assert calc(f"load({file('c.bench', f'OUTPUT(n0){chr(10)}{gates}INPUT(n5000)')}).outputs == [n5000]") is True


DOUBLING = "".join(f".model m{at}|.subckt m{at + 1}|.subckt m{at + 1}|.end|" for at in range(40)) + ".model m40|.end"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "c.bench",
            "INPUT(a)|OUTPUT(y)|y = AND(a, z)|z = NOT(y)",
            "4: there is a combinational loop: `y` needs `z` needs `y`",
        ),
        ("c.bench", "INPUT(a)|OUTPUT(y)|y = AND(a, ghost)", "3: net `ghost` is undriven"),
        ("c.bench", "INPUT(a)|OUTPUT(y)", "2: net `y` is undriven"),
        ("c.bench", "INPUT(a)|OUTPUT(a)|a = NOT(a)", "3: net `a` is driven twice: here and on line 1"),
        ("c.bench", "INPUT(a)|OUTPUT(y)|y = AND(a, a", "3: expected INPUT(net)"),
        ("c.bench", "INPUT(a)|OUTPUT(y)|y = NOT(a, a)", "3: NOT has 2 inputs here, but takes 1"),
        ("c.bench", "INPUT(a)|OUTPUT(y)|y = MAYBE(a)", "3: there is no gate `MAYBE`"),
        ("c.blif", ".inputs a|.outputs y|.names a y|1 1|0 0", "5: the cover of net `y` mixes"),
        ("c.blif", ".inputs a b|.outputs y|.names a b y|1", "4: a row for net `y` is 2 of 0, 1 or -"),
        ("c.blif", ".inputs a \\", "1: the file ends after a `\\`"),
        ("c.blif", ".model m|.subckt m|.end", "2: model `m` contains itself"),
        ("c.blif", ".model m|.subckt n|.end", "2: there is no model `n`"),
        ("c.blif", ".model m|.subckt n p=q|.end|.model n|.end", "2: model `n` has no port `p`"),
        ("c.blif", ".model m|.gate nand2 a=b|.end", "2: `.gate` needs a cell library"),
        ("c.blif", DOUBLING, "55: the subcircuits come to more than"),
        ("c.pla", ".i 2|.o 1|.p 3|11 1", "3: `.p` promises 3 product terms, but the file has 1"),
        ("c.pla", ".i 2|.o 1|11 1|1", "4: a row stops after 1 of its 3 entries"),
        ("c.pla", ".i 2|.o 1|1 1|11 1", "4: this row and the short one before it have 5 entries"),
        ("c.pla", ".i 2|.o 1|.ilb a|11 1", "3: `.ilb` must give 2 names"),
        (
            "c.pla",
            ".i 2|.o 1|.type fr|00 0|1- 1|-1 0",
            "6: output `z0` is both 1 and 0 where this row meets that of line 5",
        ),
        ("c.aag", "aag 3 2 0 1 1|2|4|6", "4: the file ends where its header promises an AND gate"),
        ("c.aag", "aag 2 0 0 1 2|2|2 4 1|4 2 1", "4: there is a combinational loop"),
        ("c.aag", "aag 2 1 0 1 0|2|5", "3: net `4` is undriven"),
        ("c.aig", "aig 3 2 0 1 1|6|\x02", "3: the file ends before the header's 1 AND gates do"),
    ],
)
def test_a_bad_circuit_is_refused_with_its_place_and_cause(name, text, message, calc, file):
    assert f"{name}:{message}" in calc.error(f"load({file(name, text.replace('|', chr(10)))})")
    assert not calc.workspace.labels


def test_a_multiplexer_is_read_as_abc_reads_it(calc, file):
    name = file("m.bench", "INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = MUX(s, a, b)\n")
    assert calc(f"C = load({name}); C.outputs[1] == (s ? a : b)") is True


def test_aiger_properties_are_compared_and_never_dropped_in_silence(calc, tmp_path):
    for name, bad in (("one", 2), ("other", 3)):
        (tmp_path / f"{name}.aag").write_text(f"aag 1 1 0 0 0 1\n2\n{bad}\n")
    calc(f'A = load("{tmp_path}/one.aag"); B = load("{tmp_path}/other.aag", inputs=A.inputs)')
    assert calc("count(miter(A, B))") == 2
    assert calc("count(miter(A, A))") == 0
    (tmp_path / "both.aag").write_text("aag 1 1 0 1 0 1\n2\n2\n3\n")
    assert "`.bad`" in calc.notes(f'save(load("{tmp_path}/both.aag"), "{tmp_path}/both.blif")')
