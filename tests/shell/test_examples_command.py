import subprocess
import sys

from dialogues import CHECKOUT


def bddcalc(*arguments, folder):
    return subprocess.run([sys.executable, "-m", "bddcalc", *arguments], capture_output=True, text=True, cwd=folder)


def test_examples_are_listed_run_and_shown_from_any_folder(tmp_path):
    listing = bddcalc("examples", folder=tmp_path).stdout
    assert all(f"\n{path.stem} " in listing for path in (CHECKOUT / "examples").glob("*.bdd"))
    assert bddcalc("examples", "bicycle", folder=tmp_path).stdout == (CHECKOUT / "examples/bicycle.out").read_text()
    assert bddcalc("examples", "sudoku", "--source", folder=tmp_path).stdout.startswith("# ")
    failed = bddcalc("examples", "sodoku", folder=tmp_path)
    assert failed.returncode == 2 and "did you mean `sudoku`?" in failed.stderr


def test_a_script_of_that_name_still_runs(tmp_path):
    (tmp_path / "examples").write_text("6 * 7")
    assert bddcalc("examples", folder=tmp_path).stdout == "42\n"


def test_a_search_finds_examples_and_pages(calc):
    assert "\nsudoku " in calc.output("??sudoku")
    assert "\nlanguage.md " in calc.output("??backquotes")
    assert "sudoku.bdd" in calc.output("?sudoku").splitlines()[-1]
