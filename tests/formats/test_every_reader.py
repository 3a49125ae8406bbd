import gzip
import os
import random
import re
from unicodedata import normalize

import pytest
from sample_files import SAMPLES, loading

from bddcalc.formats.io.source import Source
from bddcalc.formats.registry import FORMATS, load
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory
from bddcalc.values.errors import CalcError

FUZZING_ROUNDS = int(os.environ.get("BDDCALC_FUZZING_ROUNDS", 60))
each_sample = pytest.mark.parametrize("name", SAMPLES)


def resaved_forms(sample):
    text = sample.text
    yield from (text.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"))
    yield from (text.replace("\n", end).encode() for end in ("\r\n", "\r", " \n", "\r\r\n"))
    yield text.replace(" ", "\t").encode()
    yield text.rstrip("\n").encode()
    yield f"{text}\n\n\x1a".encode()
    yield gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))
    for change in (str.upper, str.lower) if sample.keywords else ():
        yield re.sub(sample.keywords, lambda match, change=change: change(match[0]), text).encode()


@each_sample
def test_a_file_saved_in_any_way_gives_the_same_value(name, new_calc, tmp_path):
    sample = SAMPLES[name]
    for data in [*resaved_forms(sample), normalize("NFD", sample.text).encode()]:
        (tmp_path / name).write_bytes(data)
        assert new_calc()(f"F = {loading(tmp_path / name, sample.options)}; {sample.claim}") is True, data


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith((".csv", "dd", ".dat"))])
def test_content_tells_the_format_without_an_extension(name, calc, file):
    assert calc(f"F = load({file('unknown', SAMPLES[name].text)}); {SAMPLES[name].claim}") is True


def test_a_script_saved_in_any_way_runs_alike(new_calc, tmp_path):
    for data in resaved_forms(SAMPLES["rows.csv"]._replace(text="vars a, é\ncount(a or é)\n", keywords="vars| or")):
        (tmp_path / "script.bdd").write_bytes(data)
        assert new_calc().session.run_file("script.bdd") == 3


def mutated(rng, data):
    pieces = re.findall(rb"\w+|\W", data)
    extremes = [
        b"0",
        b"-1",
        b"1",
        b"2",
        b"7",
        b"4294967296",
        b"9" * 30,
        b"\xff",
        b"\0",
        b"\n",
        b" ",
        b'"',
        b"\\",
        b"[]",
    ]
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(pieces) + 1)
        stop = start + rng.choice([0, 1, 1, 1, 2, 6, 1000])
        origin = rng.randrange(len(pieces) + 1)
        pieces[start:stop] = rng.choice([[], [rng.choice(extremes)], pieces[origin : origin + rng.choice([1, 1, 8])]])
    return b"".join(pieces)


def state_of(workspace):
    return list(workspace.labels), list(workspace.store.variable_at), set(workspace.names), set(workspace.arrays)


BINARY_SAMPLES = {
    "toggle.aig": b"aig 5 1 1 1 3\n10 1\n5\n\x02\x02\x03\x02\x01\x02i0 e\nc\n",
    "binary.dddmp": b".ver DDDMP-2.0\n.mode B\n.nnodes 3\n.nvars 2\n.nsuppvars 2\n.ids 0 1\n.permids 0 1\n.nroots 1\n"
    b".rootids 3\n.nodes\n\0\0\x24\x02\x7f.end\n",
}


@pytest.mark.parametrize("name", [*SAMPLES, *BINARY_SAMPLES])
def test_a_damaged_file_gives_a_value_or_an_error_that_names_it(name, new_calc, tmp_path):
    rng = random.Random(name)
    original, options = (
        (SAMPLES[name].text.encode(), SAMPLES[name].options) if name in SAMPLES else (BINARY_SAMPLES[name], "")
    )
    for _ in range(FUZZING_ROUNDS):
        calc = new_calc()
        calc("vars b, x[2], a; kept = a ^ b")
        before, data = state_of(calc.workspace), mutated(rng, original)
        (tmp_path / name).write_bytes(data)
        if rng.random() < 0.15:
            options = f'format="{rng.choice(list(FORMATS))}"'
        try:
            calc(f"F = {loading(tmp_path / name, options)}")
        except CalcError as error:
            assert name in error.message, (data, options)
            assert state_of(calc.workspace) == before, (data, options)
        options = SAMPLES[name].options if name in SAMPLES else ""
        calc.workspace.store.check()
        assert calc("kept == a ^ b") is True


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.cnf", "p cnf N 1\n1 0\n"),
        ("a.cnf", "p cnf 1 N\n1 0\n"),
        ("a.pla", ".i N\n.o 1\n"),
        ("a.pla", ".o N\n.i 1\n"),
        ("a.pla", ".p N\n.o 1\n.i 1\n"),
        ("a.aag", "aag N 1 0 0 0\n2\n"),
        ("a.aig", "aig N N 0 0 0\n"),
        ("a.aig", "aig 0 0 0 N 0\n"),
        ("a.col", "p edge N 0\n"),
        ("a.col", "p edge 2 N\n"),
        ("a.edges", "N\n1\n1 2\n"),
        ("a.dddmp", SAMPLES["two.dddmp"].text.replace(".nnodes 4", ".nnodes N")),
        ("a.dddmp", SAMPLES["two.dddmp"].text.replace(".nvars 3", ".nvars N")),
        ("a.dddmp", SAMPLES["two.dddmp"].text.replace(".nroots 2", ".nroots N")),
    ],
)
def test_a_header_that_claims_a_trillion_is_refused_before_any_room_is_made(name, text, calc, file):
    memory.reset_peak()
    before = memory.peak()
    line = text[: text.index("N")].count("\n") + 1
    message = calc.error(f"load({file(name, text.replace('N', str(10**12)))})")
    assert f"{name}:{line}:" in message and "1,000,000,000,000" in message
    assert memory.peak() - before < 1 << 20


@each_sample
@pytest.mark.parametrize("fault", [limits.interrupt_after, memory.fail_allocation_after])
def test_an_interrupted_load_leaves_the_workspace_as_it_was(name, fault, calc):
    sample = SAMPLES[name]
    calc("vars b, a; kept = a ^ b")
    before = state_of(calc.workspace)
    source, format_name = Source(name, sample.text.encode()), sample.options.partition("=")[2].strip('"') or None
    for countdown in (round(1.4**power) - 1 for power in range(40)):
        fault(countdown)
        try:
            calc.workspace.names["F"] = load(calc.workspace, source, format_name, {})
            break
        except (KeyboardInterrupt, OutOfMemory):
            assert state_of(calc.workspace) == before
        finally:
            fault(None)
    calc.workspace.store.check()
    assert calc(f"kept == a ^ b and {sample.claim.partition(' and order')[0]}") is True


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('load("a.cnf", format="cfn")', "did you mean `cnf`?"),
        ('load("a.cnf", inputs=[1])', "`inputs=` does not apply to the cnf format"),
        ('load("a.cnf", order="best")', '`order=` is "auto" or "file"'),
        ('load("a.cnf", encoding="klingon")', 'no text encoding called "klingon"'),
        ('save(3, "b.cnf")', "DIMACS CNF holds one function, but this is a number"),
        ('save(true, "b.bench")', "can be read but not written"),
        ('save(true, "b.svg")', "draw(f, to=path)"),
    ],
)
def test_a_wrong_request_says_what_would_be_right(call, message, calc, file, tmp_path):
    file("a.cnf", "p cnf 0 0\n")
    assert message in calc.error(call)
    assert [path.name for path in tmp_path.iterdir()] == ["a.cnf"]


@each_sample
def test_loading_and_saving_can_be_traced(name, calc, file):
    sample = SAMPLES[name]
    loads = f"load({file(name, sample.text)}, {sample.options})"
    calc.output(f'vars x[3], b, a; trace({loads}); trace(save({loads}, "copy")); trace(load("copy"))')
    assert calc(f'F = load("copy"); {sample.claim.partition(" and order")[0]}') is True
