import inspect
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bddcalc
from bddcalc.builtins import all_builtins
from bddcalc.builtins._stub import STUB, stub_text

PROGRAM = Path(__file__).with_name("typed_program.py")
PACKAGE = Path(bddcalc.__file__).parent
GUIDE = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_stub_is_current():
    assert STUB.read_text(encoding="utf-8") == stub_text(), "`python -m bddcalc.builtins` renews it"


def test_every_builtin_has_a_signature_when_it_runs():
    assert all(inspect.signature(getattr(bddcalc, name)) is not None for name in all_builtins())
    assert str(inspect.signature(bddcalc.size)) == "(*fs, over=None)"
    assert str(inspect.signature(bddcalc.Calculator().grid)) == "(m, n=None)"


def test_the_typed_program_is_right():
    runpy.run_path(str(PROGRAM))["right"](*bddcalc.variables("a b"))


def test_mypy_accepts_right_programs_and_rejects_wrong_ones(tmp_path, monkeypatch):
    pytest.importorskip("mypy")
    shutil.copy(PROGRAM, tmp_path)
    examples = re.findall(r"^(?:>>>|\.\.\.) (.*)", GUIDE.read_text(encoding="utf-8"), re.MULTILINE)
    (tmp_path / "guide.py").write_text("\n".join(examples), encoding="utf-8")
    (tmp_path / "names.py").write_text("import bddcalc\n" + "".join(f"bddcalc.{name}\n" for name in dir(bddcalc)))
    settings = (
        "[mypy]\nstrict = True\n[mypy-networkx,sympy,numpy]\nfollow_imports = skip\nfollow_imports_for_stubs = True\n"
    )
    (tmp_path / "mypy.ini").write_text(settings + "ignore_missing_imports = True\n")
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE.parent))
    done = subprocess.run([sys.executable, "-m", "mypy", "."], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
