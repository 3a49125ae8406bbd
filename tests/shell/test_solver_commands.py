import json
import re
import subprocess
import sys
from random import Random
from types import SimpleNamespace

import pytest
from puzzles import punched_square, queens

from bddcalc.formats.puzzles import dlx, latin
from bddcalc.kernel.runtime import limits
from bddcalc.shell.arguments import UsageError, read_arguments
from bddcalc.shell.runner import carry_out
from bddcalc.shell.session import Session


@pytest.fixture
def run(calc, tmp_path, monkeypatch, capsys):
    files = {
        "colours.dlx": ["p q r | x y\np q x y:A\np r x:A y\np x:B\nq x:A\nr y:B\nx y\n"],
        "Six.dlx": dlx.write(calc.workspace, queens(calc.workspace, 6)),
        "nine.dlx": dlx.write(calc.workspace, queens(calc.workspace, 9)),
        "four.txt": ["12..\n21..\n....\n....\n"],
        "none.txt": ["1.\n.2\n"],
        "large.txt": latin.write(calc.workspace, punched_square(calc.workspace, Random(3), 14, 96)),
    }
    for name, chunks in files.items():
        (tmp_path / name).write_text("".join(chunks))
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = carry_out(read_arguments(line.split()), Session())
        out, err = capsys.readouterr()
        made = {path.name for path in tmp_path.iterdir()} - set(files)
        return SimpleNamespace(status=status, out=out, err=err, last=(err.splitlines() or [""])[-1], made=made)

    return run


def test_xcc_has_the_layout_of_ssxcc(run):
    result = run("xcc colours.dlx m1")
    assert (result.status, result.out) == (0, "1:\n q x:A (2 of 2)\n p r x:A y (1 of 1)\n")
    assert "colours.dlx:7: warning" in result.err
    assert "(5 options, 3+2 items, 19 entries successfully read)" in result.err
    assert re.fullmatch(
        r"Altogether 1 solution, \d+ steps, 10 updates, 3 cleansings, \d+ bytes, 4 nodes\.", result.last
    )
    assert run("xcc colours.dlx v0").err == ""


def test_xcc_spacing_and_limits(run):
    assert re.findall(r"(?m)^(\d+):$", run("xcc nine.dlx m100 m1").out) == ["100", "200", "300"]
    assert run("xcc nine.dlx m1").out.startswith(run("xcc t5 nine.dlx m1").out + "6:\n")
    for options in ("t5", "t5 m2"):
        assert run(f"xcc nine.dlx {options}").last.startswith("Altogether 5 solutions,")
    assert run("xcc Six.dlx t9").last.startswith("Altogether 4 solutions,")
    assert run("--threads 1 xcc nine.dlx m1").out == run("--threads 3 xcc nine.dlx m1 d999").out


def test_xcc_timeout_is_partial(run):
    result = run("xcc nine.dlx T50000")
    assert result.status == 3 and "TIMEOUT!" in result.err
    assert 0 < int(re.match(r"Altogether (\d+) solutions \(a partial count\)", result.last)[1]) < 352


def test_xcc_reports(run):
    reports = re.findall(r"(?m)^ after \d+ steps: \d+ sols,(.*) (0\.\d{5})$", run("xcc nine.dlx d20000 C2").err)
    shares = [share for _, share in reports]
    assert len(reports) > 5 and shares == sorted(shares)
    assert all(re.fullmatch(r"( \w\w){0,2}( \.\.\.)?", codes) for codes, _ in reports)
    assert "Current state (level " in run("xcc nine.dlx d20000 v256").err


def test_xcc_tracing(run):
    assert run("xcc colours.dlx v6 c1").err.splitlines() == [
        "Level 0: p(3) q(2) r(2) branching on q(2)",
        "L0: q x y:A p (1 of 2)",
        "L0: q x:A (2 of 2)",
    ]
    assert run("xcc Six.dlx v4 l0").err.count("Level") < run("xcc Six.dlx v4").err.count("Level")
    totals = "Item totals: 3 2 2 | 4 3\n"
    ending = "Profile:\n  0: 1\n  1: 2\n  2: 1\nThe maximum branching degree was 2.\n"
    assert run("xcc colours.dlx v2688").err == totals * 2 + ending


def test_xcc_shape_file(run, tmp_path):
    assert run("xcc Six.dlx").made == set()
    assert run("xcc colours.dlx Stree").made == {"tree"}
    assert run("xcc colours.dlx Stree").made == {"tree"}
    assert (tmp_path / "tree").read_text() == "2 q\n0 r\n1 p\nsol\n"


@pytest.mark.parametrize(
    "line",
    [
        *(f"xcc nine.dlx {word}" for word in ("x5", "m", "m-1", "t0", "--bogus", "Six.dlx", "Snine.dlx")),
        *(f"latin four.txt {words}" for words in ("--limit 0", "--first --all", "--bogus", "none.txt")),
    ],
)
def test_wrong_usage(run, line):
    with pytest.raises(UsageError):
        run(line)


def test_latin_completes_and_counts(run):
    result = run("latin four.txt --swaps")
    assert (result.status, result.out, result.made) == (0, "1243\n2134\n4321\n3412\n", set())
    assert result.last.startswith("Altogether 1 solution,")
    assert run("latin four.txt").last.startswith("Altogether 8 solutions,")
    assert run("latin none.txt").last.startswith("Altogether 0 solutions,")
    assert run("latin four.txt --count").out == run("latin none.txt").out == ""
    assert run("latin four.txt --all").out.startswith(run("latin four.txt --limit 3").out + "Solution #4:\n")


def test_latin_says_more_at_each_level(run):
    lengths = [len(run(f"latin four.txt --swaps -{'v' * level}").err) for level in (1, 2, 3, 5, 6, 7, 8, 9, 10, 11)]
    assert lengths == sorted(set(lengths))


def test_latin_shows_how_each_matching_is_made(run):
    quiet, result = run("latin four.txt --all"), run(f"latin four.txt --all -{'v' * 11}")
    assert result.out == quiet.out
    made, checked = set(), 0
    for verb, *option in re.findall(r"(still has|path takes|match) \((\d), (\d)\) = (\d)", result.err):
        if verb == "match":
            assert tuple(option) in made
            checked += 1
        else:
            made.add(tuple(option))
    assert checked >= 8
    assert "L0: row 3: round 1 starts from the unmatched columns " in result.err
    assert "L0: row 3: column 1 could take the match of column" in result.err
    assert "round" not in run(f"latin four.txt -{'v' * 10}").err


def test_latin_tallies_are_saved_and_reused(run, tmp_path):
    def total():
        return sum(int(line.split()[0]) for line in (tmp_path / "learned").read_text().splitlines())

    first = run("--threads 1 latin large.txt --count --tallies learned")
    before = total()
    second = run("--threads 1 latin large.txt --count --tallies learned")
    assert "tallies initialized" in second.err and 0 < before < total()
    assert first.last.partition(",")[0] == second.last.partition(",")[0]
    kept = total()
    assert run("latin four.txt --tallies learned").status == 1 and total() == kept


def test_an_interrupted_command_gives_no_total(run):
    limits.interrupt_after(5)
    result = run("xcc nine.dlx d5000")
    assert result.status == 130 and "partial count" in result.err and "Altogether" not in result.err


def test_json(run):
    lines = map(json.loads, run("--json xcc colours.dlx m1").out.splitlines())
    assert [line.get("numbers", line.get("value")) for line in lines] == [[2, 4], 1]
    lines = map(json.loads, run("--json latin four.txt").out.splitlines())
    assert [line["kind"] for line in lines] == ["latin square", "number"]


def test_standard_input():
    done = subprocess.run([sys.executable, "-m", "bddcalc", "xcc"], input=b"a\na\nb\n", capture_output=True)
    assert done.returncode == 1 and b'<stdin>:3: unknown item "b"' in done.stderr
