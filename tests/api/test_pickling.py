import copy
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import bddcalc
from bddcalc import CalcError, Calculator, evaluate, variables
from bddcalc.api.sessions import the_session

KINDS = [
    *(
        "a",
        "~a",
        "a ^ x[2]",
        "3*a - (a & b)",
        "{{a}, {a, b}}",
        "{a, b}",
        "scope(a | b)",
        "x",
        "gf(a | b)",
        "grid(2, 3)",
    ),
    *("grid(2, 3).e", "colors(cycle(3), 2)", "paths(grid(3, 3), 1, 9)", "maximize(a | b, a)", "table(a | b)"),
    *("dnf(a ^ b)", "dnf([a, a | b])", 'from_bits("1-01", [a, b])', 'cover([["p"], ["p", "q"]])', "{1: [a]}"),
    *('first(cover([["p"]]))', 'latin(["1.", ".."])', 'first(latin(["1.", ".."]))', "symmetric_tours(6, 6)"),
]
POOL = """
import multiprocessing, sys
import bddcalc

def grow(f):
    x = bddcalc.variables("x[1..18]")
    return f ^ (bddcalc.word(x[range(1, 10)]) * 3 < bddcalc.word(x[range(10, 19)]))

def fail(path):
    return bddcalc.load(path)

if __name__ == "__main__":
    bddcalc.evaluate("set threads = 2; vars p[1..15], q[1..15]; size(all(p[i] <-> q[i] for i in 1..15))")
    x = bddcalc.variables("x[1..18]")
    fs = [sum(x) == k for k in range(6)]
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        assert all(g == grow(f) for f, g in zip(fs, pool.imap(grow, fs)))
        assert bddcalc.any(pool.imap(grow, fs[:2])) == grow(fs[0]) | grow(fs[1])
        print(pool.map(bddcalc.count, fs), pool.map(bddcalc.evaluate, ["1 + 1"]))
        try:
            pool.apply(fail, [sys.argv[0] + ".cnf"])
        except bddcalc.CalcError as error:
            print(error.message == str(error))
"""


@pytest.mark.parametrize("text", KINDS)
def test_every_kind_travels(text):
    value = evaluate(f"vars a, b, x[1..3]; {text}")
    data, shown = pickle.dumps(value), repr(value)
    assert repr(pickle.loads(data)) == shown
    assert isinstance(value, dict) or copy.copy(value) is copy.deepcopy(value) is value
    the_session.cache_clear()
    arrived = pickle.loads(data)
    assert repr(arrived) == shown


@pytest.mark.parametrize("text", [text for text in KINDS if "tours" not in text])
def test_no_field_is_a_list_that_the_value_keeps(text):
    value = evaluate(f"vars a, b, x[1..3]; {text}")
    for name in value.fields() if isinstance(value, bddcalc.Value) and "var" not in value.fields() else ():
        if isinstance(field := getattr(value, name), list):
            assert field is not getattr(value, name), name


def test_variables_are_found_by_name_in_the_modules_calculator():
    a, b, c = Calculator().variables("a b c")
    data = pickle.dumps({a & ~b | c: a})
    c, b, a = variables("c b a")
    assert pickle.loads(data)[a & ~b | c] is a and bddcalc.order() == [c, b, a]
    with pytest.raises(TypeError, match="save_workspace"):
        pickle.dumps(Calculator())


def test_errors_travel():
    with pytest.raises(CalcError) as caught:
        evaluate("count(1, 2)")
    twin = pickle.loads(pickle.dumps(caught.value))
    assert (str(twin), twin.hint, twin.__notes__) == (str(caught.value), caught.value.hint, caught.value.__notes__)


@pytest.mark.parametrize("method", ["fork", "spawn"] if sys.platform == "linux" else ["spawn"])
def test_functions_pass_through_multiprocessing(method, tmp_path, monkeypatch):
    (tmp_path / "pool.py").write_text(POOL)
    (tmp_path / "pool.py.cnf").write_text("p cnf 1 1\nwrong 0\n")
    monkeypatch.setenv("PYTHONPATH", str(Path(bddcalc.__file__).parent.parent))
    done = subprocess.run([sys.executable, tmp_path / "pool.py", method], capture_output=True, text=True, timeout=100)
    assert done.stdout == "[1, 18, 153, 816, 3060, 8568] [2]\nTrue\n", done.stderr
