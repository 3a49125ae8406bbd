import json
import random
import shutil
import subprocess

import pytest

from bddcalc.formats.labels import label_for, word_for
from bddcalc.values.names import Label

AWKWARD = r'vars `1GAT(0)`, a[3], `and`, q[1, -2], s[["New York", "a,b]"]], '
AWKWARD += r'`two words`, `#`, `x\\`, `=1+1`, n2, f, `.é"`, `e\u{301}`'
# How to get the one function back from what `load` gives.
ROUND_TRIPS = {
    "cnf": "L",
    "blif": "L.outputs[1]",
    "pla": "L.outputs[1]",
    "dddmp": "L[1]",
    "bdd": "L",
    "zdd": "function(L)",
    "csv": "L",
    "tsv": "L",
    "json": "L",
    "bddcalc": "L",
    "cnf.gz": "L",
    "bddcalc.xz": "L",
}
ABC = shutil.which("berkeley-abc") or shutil.which("abc")


def random_function(rng, names):
    bits = "".join(rng.choices("01", [rng.random(), rng.random()], k=1 << len(names)))
    return f'from_bits("{bits}", [{", ".join(names)}])'


@pytest.mark.parametrize("extension", ROUND_TRIPS)
def test_a_function_and_its_scope_come_back_in_any_order(extension, new_calc):
    for seed in range(12):
        rng, writer, reader = random.Random(seed), new_calc(["auto", "stack", "base"][seed % 3]), new_calc()
        names = [f"x[{number}]" for number in range(1, 16)] if seed % 2 else [f"v{number}" for number in range(15)]
        chosen = names[: rng.randint(1, 6)] if seed % 4 == 1 else rng.sample(names, rng.randint(1, 6))
        formula = f"{random_function(rng, chosen)} & ({names[0]} | true)"
        writer(
            f'vars {", ".join(names)}; reorder([{", ".join(rng.sample(names, 15))}]); save({formula}, "f.{extension}")'
        )
        reader(f"vars other, {', '.join(rng.sample(names, rng.randint(1, 15)))}")
        order = [reader.workspace.labels[number] for number in reader.workspace.store.variable_at]
        reader(f'L = load("f.{extension}"); g = {ROUND_TRIPS[extension]}')
        assert reader(f"f = {formula}; g == f and count(g) == count(f)") is True
        labels = (reader.workspace.labels[number] for number in reader.workspace.store.variable_at)
        assert [label for label in labels if label in order] == order


@pytest.mark.parametrize("extension", ROUND_TRIPS)
def test_awkward_names_survive(extension, new_calc):
    writer, reader = new_calc(), new_calc()
    writer(f'{AWKWARD}, `a[3]`; save(exactly(1, order()), "f.{extension}")')
    reader(f'L = load("f.{extension}"); g = {ROUND_TRIPS[extension]}')
    assert reader.workspace.labels == writer.workspace.labels
    assert reader("g == exactly(1, order()) and {`1GAT(0)`} in g and {a[3]} in g and {`and`} in g") is True


def test_every_label_has_a_word_that_reads_back():
    rng = random.Random(1)

    def text():
        return "".join(rng.choices('ab1-[],"`\\# \n\u00a0{}u', k=rng.randint(1, 4)))

    for _ in range(3000):
        label = Label(text(), tuple(rng.choice([text(), rng.randint(-3, 30)]) for _ in range(rng.randrange(3))))
        word = word_for(label)
        assert len(word.split()) == 1 and "#" not in word and not word.endswith("\\")
        assert label_for(word) == label or (not label.indices and label_for(word).indices)
    assert label_for("a[03]") == Label("a[03]") and label_for("m[1][2]") == Label("m[1][2]")


@pytest.mark.parametrize("extension", ["cnf", "blif", "pla", "dddmp", "bdd", "json", "bddcalc"])
@pytest.mark.parametrize("value", ["true", "false"])
def test_constants_come_back(extension, value, calc):
    assert (
        calc(f'save({value}, "f.{extension}"); L = load("f.{extension}"); {ROUND_TRIPS[extension]} == {value}') is True
    )


@pytest.mark.parametrize("extension", ["dddmp", "bdd", "bddcalc"])
def test_a_large_diagram_moves_between_orders(extension, new_calc):
    formula = "word(x) * 3 + word(y) < 700"
    new_calc()(f'vars x[1..9], y[1..9]; save({formula}, "f.{extension}")')
    reader = new_calc()
    reader("for i in 1..9 do vars y[i], x[i] end")
    assert reader(f'L = load("f.{extension}"); {ROUND_TRIPS[extension]} == ({formula})') is True


def test_a_few_known_variables_stay_in_order_among_the_new(new_calc):
    new_calc()('for i in 1..40 do vars x[i], y[i] end; save(all(x[i] ^ y[i] for i in 1..40), "f.dddmp")')
    reader = new_calc()
    assert reader('vars u, x[1..40], v; L = load("f.dddmp"); size(L)') == 122
    assert reader("order()[1..3] == [u, x[1], y[1]]") is True


def test_cnf_has_helpers_only_where_it_needs_them(new_calc, tmp_path):
    calc = new_calc()
    calc('vars x[1..60]; save(all(x[i] | x[i + 1] for i in 1..59 by 2), "short.cnf"); save(parity(x), "long.cnf")')
    assert (tmp_path / "short.cnf").read_text().startswith("p cnf 60 30\n")
    text = (tmp_path / "long.cnf").read_text()
    assert f"c p show {' '.join(map(str, range(1, 61)))} 0\n" in text
    assert calc('load("long.cnf") == parity(x)') is True and len(calc.workspace.labels) == 60
    (tmp_path / "all.cnf").write_text(text.replace("c p show", "c"))
    assert new_calc()('count(load("all.cnf"))') == 2**59


def test_a_function_of_many_nodes_comes_back_through_helpers(calc):
    calc('vars x[1..22]; f = parity(x) ^ (sum(i * i * x[i] for i in 1..22) > 1500); save(f, "f.cnf")')
    assert calc('size(f) > 2000 and load("f.cnf") == f') is True


def test_a_term_list_is_written_as_it_is(calc, tmp_path):
    calc('save(primes(a & b | ~a & c), "f.pla"); save(cnf(a ^ b), "f.cnf")')
    assert ".p 3\n" in (tmp_path / "f.pla").read_text()
    assert calc('load("f.cnf") == a ^ b') is True


SOURCES = {
    "latches.blif": ".model m\n.inputs a n1\n.outputs a y z[0]\n.latch y s 1\n.latch s t 0\n.names a s y\n01 1\n10 1\n"
    ".names n1 t z[0]\n11 0\n.end\n",
    "free.pla": ".i 3\n.o 2\n.ilb a b c\n.ob y z\n11- 10\n001 -1\n010 1-\n.e\n",
    "gates.bench": "INPUT(1)\nINPUT(2)\nINPUT(3)\nOUTPUT(5)\nOUTPUT(4)\n4 = XOR(1, 2)\n5 = NOR(4, 3)\n",
}


@pytest.mark.parametrize(
    ("name", "extension"), [("latches.blif", "blif"), ("free.pla", "pla"), ("free.pla", "blif"), ("gates.bench", "pla")]
)
def test_a_circuit_comes_back_with_all_its_fields(name, extension, calc, file):
    calc(f'A = load({file(name, SOURCES[name])}); save(A, "out.{extension}"); B = load("out.{extension}")')
    assert all(calc(f"A.{field} == B.{field}") is True for field in calc("A").fields())


def abc_finds_equivalent(first, second):
    done = subprocess.run([ABC, "-c", f"cec {first} {second}"], capture_output=True, text=True, timeout=60)
    return "Networks are equivalent" in done.stdout


@pytest.mark.skipif(ABC is None, reason="needs Berkeley ABC")
@pytest.mark.parametrize(
    ("name", "extension"),
    [("latches.blif", "blif"), ("free.pla", "pla"), ("gates.bench", "blif"), ("gates.bench", "pla")],
)
def test_abc_finds_our_files_equivalent_to_their_sources(name, extension, calc, file):
    calc(f'save(load({file(name, SOURCES[name])}), "out.{extension}")')
    assert abc_finds_equivalent(name, f"out.{extension}")


@pytest.mark.skipif(ABC is None, reason="needs Berkeley ABC")
@pytest.mark.parametrize("name", ["C17.blif", "bw.pla", "ctrl.aig", "inc.pla", "misex1.pla", "z4ml.blif"])
def test_abc_agrees_on_real_circuits(name, calc, corpus):
    shutil.copy(corpus / "circuits" / name, name)
    for extension in ("blif", "pla"):
        calc(f'save(load("{name}"), "out.{extension}")')
        assert abc_finds_equivalent(name, f"out.{extension}")


def test_solutions_and_tables_as_csv_and_json(calc, tmp_path):
    def saved(value, extension):
        calc(f'save({value}, "out.{extension}")')
        return (tmp_path / f"out.{extension}").read_text()

    calc("vars a, q[1, 2]; f = a | q[1, 2]")
    assert saved("solutions(f, 2)", "csv") == 'a,"q[1,2]"\n0,1\n1,0\n'
    assert saved("top(f, a / 2 + q[1, 2], 2)", "csv") == 'value,a,"q[1,2]"\n1.5,1,1\n1,0,1\n'
    assert saved('[["=cmd()", "12", -3, 1/3]]', "csv") == "'=cmd(),'12,-3,1/3\n"
    assert saved("table(a & ~a)", "csv").splitlines()[1:] == ["0,0", "1,0"]
    assert calc('save(table(f), "t.csv"); [row for row in load("t.csv", format="table")] == [row for row in table(f)]')
    assert json.loads(saved("f & a", "json")) == {"variables": ["a", "q[1,2]"], "solutions": [["a"], ["a", "q[1,2]"]]}
    assert json.loads(saved("maximize(f, -a)", "json")) == {"value": 0, "solution": ["q[1,2]"]}
    assert calc('data = [10**30, 0.125, "é", [true]]; save(data, "d.json"); load("d.json") == data') is True


@pytest.mark.parametrize("extension", ["dlx", "latin", "pls"])
def test_problems_come_back(extension, calc):
    problem = 'cover([["a", "c:1"], ["b"]], secondary=["c"])' if extension == "dlx" else 'latin(["1..", "...", "..2"])'
    assert calc(f'save({problem}, "p.{extension}"); load("p.{extension}") == {problem}') is True


def test_text_with_a_comma_does_not_come_back_as_a_number(calc):
    calc('save([["p", "q"], ["1,2", 1.234]], "rows.tsv")')
    assert calc('[row for row in load("rows.tsv", format="table")] == [["1,2", 1.234]]') is True
