import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from bddcalc import builtins
from bddcalc.builtins.__main__ import index_text
from bddcalc.language import registry
from bddcalc.language.registry import Context, Unevaluated, builtin
from bddcalc.values.function import Function, Variable
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace


@pytest.fixture(autouse=True)
def _sample_built_ins():
    @builtin(group="Test")
    def probe(workspace: Workspace, fs: list[Function], k: Number = 2, *, from_: "VariableSet | None" = None):
        """First line
        goes on.

        More."""
        return [fs, k, len(from_ or [])]

    @builtin(group="Test")
    def numbers_of(*variables: Variable | int):
        return [getattr(each, "number", each) for each in variables]

    @builtin(group="Test")
    def twice(context: Context, expression: Unevaluated):
        context.write(f"{expression.source} {expression.name}")
        return None if expression.name else [expression.evaluate(), expression.evaluate()]

    yield
    for name in ("probe", "numbers_of", "twice"):
        del registry.DECLARED[name]


def test_the_declaration_gives_the_help():
    probe = builtins.find_builtin("probe")
    assert probe.signature == "probe(fs, k=2, from=)"
    assert probe.summary == "First line goes on."
    assert builtins.find_builtin("numbers_of").signature == "numbers_of(variables…)"


def test_arguments_are_converted(calc):
    fs, k, count = calc("vars x[1..2], y; probe([x, true], float(0.1), from=[x, y])")
    assert [type(f) for f in fs] == [Variable, Variable, Function]
    assert (k, count) == (Fraction(1, 10), 3)
    assert [type(each) for each in calc("numbers_of(y, true, 4/2)")] == [int] * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("probe()", "`probe` needs a list of functions for `fs`"),
        ("probe([a, 2])", "but this is a list that holds the number 2"),
        ("probe([a + b])", "write `|` for or"),
        ("probe([], 1, 2)", "`probe` takes at most 2 arguments, but got 3"),
        ("probe([], 1, k=2)", "got `k` twice"),
        ("probe([], form={})", "did you mean `from`?"),
        (
            "probe([], from=[~a])",
            "needs a list or set of variables for `from`, but this is a list that holds a function",
        ),
        ("numbers_of(1, 1/2)", "needs a variable or a whole number for `variables`, but this is a fraction"),
    ],
)
def test_wrong_arguments(calc, text, message):
    assert message in calc.error(text)


def test_an_unevaluated_argument(calc):
    assert calc.output("twice(unknown)") == "unknown unknown"
    assert calc.output("def g(n) = n + 1; [twice(g(i) * 2) for i in [3]]") == "g(i) * 2 None\n[[8, 8]]"
    assert "division by zero" in calc.error("twice(1/0)")
    assert calc("def early() = twice(1 + 1); def twice(n) = 2 * n; early()") == 4


def test_the_index_is_current():
    index = Path(builtins.__file__).with_name("_index.py")
    assert index.read_text(encoding="utf-8") == index_text(), "run `python -m bddcalc.builtins`"


def test_a_search_imports_only_the_module_that_may_declare_the_name():
    program = """
from bddcalc.builtins import DECLARED, NAMES, find_builtin
assert find_builtin("no_such_name") is None and not DECLARED
assert find_builtin("stats") and set(DECLARED) == set(NAMES["stats"])
del NAMES["graphs"]
assert find_builtin("grid")
"""
    subprocess.run([sys.executable, "-c", program], check=True)
