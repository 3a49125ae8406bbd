"""Start-up time is import time: a module of ours costs about 0.2 ms, and a standard one often ten times that."""

import subprocess
import sys

import pytest

STANDARD = (
    "__future__, atexit, collections.abc, contextlib, fractions, functools, gc, importlib, re, time, typing, zlib"
)
MOST_MODULES = 105
NOT_NEEDED = (
    "api",
    "builtins.general",
    "formats",
    "kernel.reordering",
    "planning.circuits",
    "planning.clauses",
    "planning.search",
    "render.pictures",
    "render.trace",
    "shell.commands",
    "shell.progress",
    "shell.prompt",
    "solvers",
    "values.graphs",
    "values.quantities",
)


def modules_after(program, *arguments):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, flush=True))"
    command = [sys.executable, "-c", f"{report}; {program}", *arguments]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1].split())


def imported_by(*arguments):
    """Our modules, and all others that Python did not start with."""
    modules = modules_after("from bddcalc.cli import main; main()", *arguments) - modules_after("pass")
    ours = {name.removeprefix("bddcalc.") for name in modules if name.startswith("bddcalc")}
    return ours, {name for name in modules if not name.startswith("bddcalc")}


@pytest.fixture(scope="module")
def cheap():
    return modules_after(f"import {STANDARD}") | {"cython_runtime"}


def test_a_small_formula_imports_only_what_it_needs(cheap):
    ours, others = imported_by("-D", "n=2", "-e", "a & b")
    assert "language.syntax.parser" in ours
    assert not {name for name in others - cheap if not name.startswith("_cython")}
    assert not {name for name in ours if name.startswith(NOT_NEEDED)}
    assert len(ours) <= MOST_MODULES


def test_counting_imports_no_library_and_no_solver(cheap):
    ours, others = imported_by("-e", "count(a | b)")
    assert not {name for name in others - cheap if not name.startswith("_")} - {"array", "bisect", "heapq"}
    assert not {name for name in ours if name.startswith(("formats", "solvers"))}


def test_the_version_needs_nothing_but_the_flags():
    ours, others = imported_by("--version")
    assert ours == {"bddcalc", "_freshness", "_version", "cli", "shell", "shell.arguments"}
    assert others <= {"__future__", "gc"}
