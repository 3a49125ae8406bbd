import subprocess
import sys
from pathlib import Path

import pytest
from dialogues import Replay

from bddcalc.builtins import all_builtins
from bddcalc.builtins.help import groups, overview, page_about
from bddcalc.builtins.help_topics import TOPICS
from bddcalc.shell.progress import describe
from bddcalc.shell.prompt.dialogue import PROMPT, Dialogue
from bddcalc.shell.prompt.screen import ScreenOutput, wrapped
from bddcalc.values.names import KEYWORDS


@pytest.fixture
def say(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    replay = Replay()
    return lambda entry: replay.outputs([PROMPT + line for line in entry.split("\n")])[1]


def test_the_ways_to_ask_for_help_agree(say):
    page = say("help(count)")
    assert page.startswith("count(f, over=)") and "bdd> count(a | b)" in page
    assert {say(entry) for entry in ["?count", "? count", "man count", "help count", 'help("count")', "count?"]} == {
        page
    }
    assert say("help") == say("?") == say("--help") == say("help()") == overview()


def test_help_knows_keywords_operators_groups_and_own_names(say):
    assert say("help(vars)").startswith("Declaring variables")
    assert say("?->") == say("help(&)") == say("?operators")
    assert "hamiltonian_paths" in say("?edge families")
    say("vars a; size = maximize(a, a)")
    assert "`size` is a record" in say("?size") and "Its fields: value, solution" in say("help(size)")
    assert "Group: Structure" in say("?size")
    assert say("help(~a)") == "`~a` is a function: ~a\nIts fields: var, lo, hi"


def test_unknown_help_suggests_and_search_finds(say):
    assert say("?cuont") == "error: there is no help on `cuont`\nhint: did you mean `count`?"
    assert say("??uniform").startswith("sample")
    assert say("??zzz") == "nothing in the help mentions `zzz`"


def test_general_help_fits_80_columns(calc):
    pages = [overview(), *(page_about(calc.workspace, word) for word in [*TOPICS, *groups(), "builtins"])]
    assert [line for page in pages for line in page.split("\n") if len(line) > 80] == []
    assert all(name in pages[-1].split() for name in all_builtins())


def test_own_names_win_over_commands(say):
    say("history = 3; who = 4")
    assert (say("history"), say("who")) == ("3", "4")


def test_who_lists_what_is_defined(say):
    assert say("who") == "nothing is declared or named yet"
    say("vars a, x[1..3], none[1..0]; f = a & x[1]; def twice(n) = 2 * n; 5")
    assert say("who") == "variables: a, x[1..3]\nf: function = a & x[1]\ndef twice(n) = 2 * n"


def test_fractions_get_a_decimal_and_long_lists_are_cut(say):
    assert say("2/3") == "2/3\n≈ 0.666667"
    shown = say("1..10000")
    assert len(shown) < 1100 and shown.endswith(", …]\n10000 items; print(_) shows them all")


@pytest.mark.parametrize(
    ("entry", "is_unfinished"),
    [("a &", True), ("for i in 1..3 do\n", True), ("(a\n \n ", False), ("a & & b", False), ("?&", False), ("", False)],
)
def test_unfinished_entries(calc, entry, is_unfinished):
    assert Dialogue(calc.session).is_unfinished(entry) is is_unfinished


def test_history_is_a_script_of_what_succeeded(say, new_calc):
    Path("part.bdd").write_text("n = 2")
    Path("elsewhere").mkdir()
    for entry in ['include "part.bdd"', "f = a | b; g = 1/0", "help", "for i in 1..n do\n  f &= c\nend", "count(f)"]:
        say(entry)
    assert say("history") == 'include "part.bdd"\nf = a | b\nfor i in 1..n do\n  f &= c\nend\ncount(f)'
    for path in ["work.bdd", "work.bdd", "elsewhere/work.bdd"]:
        assert say(f'history "{path}"') == f"wrote 4 statements to {Path(path)}"
        assert new_calc().output(f'include "{path}"') == "3"


def test_history_spares_other_files(say):
    Path("mine.bdd").write_text("precious")
    assert "is not a saved history" in say("history mine.bdd")
    assert Path("mine.bdd").read_text() == "precious"
    assert "its directory does not exist" in say('history("no/such.bdd")')


def test_a_piped_prompt_outlives_errors_and_remembers_its_flags():
    command = [sys.executable, "-m", "bddcalc", "-D", "n=2", "-e", "m = 3", "-i"]
    done = subprocess.run(command, input="1/0\nn *\nm\nhistory\nquit\n7\n", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "6\nn = 2\nm = 3\nn *\nm\n")
    assert "zero" in done.stderr


def test_reset_starts_afresh_under_the_same_flags():
    command = [sys.executable, "-m", "bddcalc", "--json", "--engine", "base", "-i"]
    done = subprocess.run(command, input="vars f\nreset\nf = 2\nf\nhistory\n", capture_output=True, text=True)
    assert done.stdout == '{"kind": "number", "value": 2}\n{"kind": "string", "value": "f = 2\\nf"}\n'


def test_a_sum_is_explained_once(calc, capsys):
    calc.session.output = ScreenOutput()
    calc("a + b; a * b")
    assert capsys.readouterr().err.count("write | for or") == 1


def test_long_results_wrap_between_items():
    assert wrapped('[q[1, 2], q[1, 3], "a, b", -4]', 18) == '[q[1, 2], q[1, 3],\n  "a, b", -4]'
    assert wrapped("q[1, 2] & q[1, 3] | c", 12) == "q[1, 2] &\n  q[1, 3] |\n  c"
    assert wrapped("1" * 30, 10) == "1" * 30


def test_progress_has_a_bar_only_when_the_total_is_known():
    assert (
        describe("sifting", 1, 4, 3.14, 120 << 20)
        == "sifting [#####---------------] 25% | 3.1 s | 120M | Ctrl-C stops it"
    )
    assert describe("", 12345, 0, 75, 0) == "working 12,345 | 1 min 15 s | Ctrl-C stops it"


@pytest.mark.parametrize("word", [*sorted(KEYWORDS), "&", "->", "-", "~", "==", "..", ":=", "+=", "∧", "&&"])
def test_scripts_too_get_help_on_keywords_and_operators(calc, word):
    page = page_about(calc.workspace, word)
    assert calc.output(f"help({word})\n1") == f"{page}\n1"
    assert not word.isalpha() or calc.output(f"?{word}\n1") == f"{page}\n1"
