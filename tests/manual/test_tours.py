import subprocess
import sys
from pathlib import Path

import pytest
from dialogues import check_against_file

from bddcalc.language.syntax.parser import is_incomplete
from bddcalc.shell.prompt.dialogue import PROMPT
from bddcalc.shell.tours import tours

OUTPUTS = Path(__file__).parent / "tours"
each_tour = pytest.mark.parametrize("tour", tours(), ids=lambda tour: tour.name)


def demo(*arguments):
    command = [sys.executable, "-X", "utf8", "-m", "bddcalc", "demo", *arguments]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")


@each_tour
def test_without_a_terminal_a_tour_runs_straight_through(tour, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = demo(tour.name)
    assert done.returncode == 0 and "remark:" not in done.stderr, done.stderr
    check_against_file(OUTPUTS / f"{tour.name}.out", done.stdout)


@each_tour
def test_each_step_is_one_entry_within_80_columns(tour):
    for explanation, entry in tour.steps:
        assert not is_incomplete(entry)
        assert [line for line in [*explanation.split("\n"), PROMPT + entry] if len(line) >= 80] == []


def test_the_tours_are_listed_and_a_slip_is_caught():
    listing = demo().stdout
    assert [tour.number for tour in tours() if tour.title in listing] == list(range(1, 11))
    slip = demo("familes")
    assert slip.returncode == 2 and "did you mean `families`?" in slip.stderr
