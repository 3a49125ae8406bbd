import io
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

from bddcalc.shell.commands import knuth
from bddcalc.shell.output import StreamOutput
from bddcalc.shell.session import Session

ROUNDS = int(os.environ.get("BDDCALC_KNUTH_ROUNDS", 25))


def run(path, text, engine="auto"):
    path.write_text(text)
    output = StreamOutput(io.StringIO(), io.StringIO())
    session = Session(output)
    session.workspace.settings.change("engine", engine)
    status = knuth.main([str(path)], session)
    return status, output.stream.getvalue(), output.remarks.getvalue(), session


def random_script(rng, zdd):
    count = rng.randint(2, 9)
    numbers = list(range(count)) if zdd else rng.sample(range(40), count)
    defined = []

    def atom():
        if defined and rng.random() < 0.6:
            return f"f{rng.choice(defined[-5:])}"
        return f"c{rng.randrange(2 + zdd)}" if rng.random() < 0.08 else rng.choice("exx"[1 - zdd :]) + variable()

    def variable():
        return str(rng.choice(numbers))

    def expression():
        binary = rng.choice("^^^||&><" + ('+*"_/%|' if zdd else "^^_AEDYN"))
        first, second = rng.choice(["?:", "?:", "..", "&&", "!:" if zdd else "&E"])
        suffix = f"S{rng.randrange(3)}" if zdd else "[y]"
        forms = [atom(), f"~{atom()}", atom() + suffix, f"{atom()}{first}{atom()} {second} {atom()}"]
        return rng.choices([*forms, f"{atom()} {binary} {atom()}"], [1, 2, 3, 8, 20])[0]

    lines = ["v0", f"x{count - 1}"][: 1 + zdd]
    for _ in range(60):
        target = rng.randrange(8)
        lines += [f"f{target}={expression()}", f"pp{target}"]
        defined.append(target)
        if rng.random() < 0.25:
            extras = ["S", "b", f"s{variable()}", f"s{variable()}", f"S{variable()}", "# remark", "$"]
            replacements = [] if zdd else [f"y{variable()}={atom()}"] * 4 + [f"y{variable()}=."]
            lines += [rng.choice(extras + replacements + ["r100"] * (rng.random() < 0.1)), "O"]
    return "\n".join([*lines, *(f"pp{number}" for number in range(9))]) + "\n"


def profiles(output):
    return re.findall(r"^(?:p\d+:.*|(?: x\d+)+)$", output, re.MULTILINE)


@pytest.mark.parametrize(("program", "extension"), [("bdd14", "bddl"), ("bdd15", "zddl")])
def test_random_scripts_give_the_profiles_of_knuths_programs(program, extension, tmp_path):
    executable = Path(os.environ.get("BDDCALC_KNUTH", ""), program)
    if "BDDCALC_KNUTH" not in os.environ or not executable.exists():
        pytest.skip("set BDDCALC_KNUTH to a folder with the programs bdd14 and bdd15")
    for seed in range(ROUNDS):
        text = random_script(random.Random(seed), zdd=extension == "zddl")
        status, ours, errors, _ = run(tmp_path / f"ours.{extension}", text, ["auto", "stack", "base"][seed % 3])
        assert (status, errors) == (0, "")
        # BDD14's own `f&g E h` stops early on variables that it does not quantify, so it gets two commands.
        theirs = re.sub(r"(f\d+)=(\w+)&(\w+) E (\w+)", r"f99=\2&\3\n\1=f99 E \4\nf99=.", text)
        if theirs != text and "r100" in text:
            continue
        (tmp_path / "theirs").write_text(theirs)
        done = subprocess.run([executable, tmp_path / "theirs"], capture_output=True, text=True, timeout=20)
        assert profiles(ours) == profiles(done.stdout), seed


@pytest.mark.parametrize("engine", ["auto", "stack", "base"])
def test_a_bddl_script(engine, tmp_path):
    text = "f1=x1^x2\nf2 = x3 | x5  # a remark\nf1=f1&f2\npp1\n!now swap\ns3\nO\npp1\n"
    text += "f3=f1&x2 E x1\npp3\np3\npp4\nq\npp1\n"
    status, output, _, session = run(tmp_path / "a.bddl", text, engine)
    expected = ["p1: 1 2 1 1 2 (total 7)", "now swap", " x1 x3 x2 x5", "p1: 1 2 4 1 2 (total 10)"]
    expected += ["p3: 0 1 2 1 2 (total 6)", "f3=5: (~3?4:3)", "4: (~2?0:2)", "3: (~2?0:1)", "2: (~5?0:1)", "p4: 0"]
    assert (status, output.splitlines()) == (0, expected)
    assert session.run("f3 == x[2] & (x[3] | x[5])") is True


def test_a_zddl_script(tmp_path):
    _, output, _, session = run(tmp_path / "a.zddl", "x2\nf1=e0|e1\nf2=f1S1\npp2\nf3=f1*e2\nf4=e0!c2:e2\nf5=c2\npp5\n")
    assert output == "p2: 1 1 1 2 (total 5)\np5: 1\n"
    assert session.run("f3 == {{x[0], x[2]}, {x[1], x[2]}} and f4 == {{}, {x[0], x[2]}}") is True


def test_the_relational_product_is_right_where_bdd14_stops_early(tmp_path):
    *_, session = run(tmp_path / "a.bddl", "f1=x1?x3:x2\nf2=x1?x4:x2\nf3=f1&f2 E x2\n")
    assert session.run("f3 == ~x[1] | x[3] & x[4]") is True


def test_a_bad_command_is_reported_and_the_script_goes_on(tmp_path):
    status, output, errors, _ = run(tmp_path / "a.bddl", "f1=f2&x1\nf1=x1+x2\nzap\nf1=~x1\npp1\n")
    assert (status, output) == (1, "p1: 1 0 2 (total 3)\n")
    for message in ("a.bddl:1: f2 is not defined", "a.bddl:2: BDD14 has no operation `+`", "a.bddl:3: `zap` is not"):
        assert message in errors


def test_output_goes_to_the_temporary_directory_and_loads_back(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (tmp_path / "part").write_text("f1=x1>x2\n")
    *_, session = run(tmp_path / "a.bddl", "include part\nf2=f1\ns2\no1\nou2\nm1\n")
    assert session.run('load("f1.bdd") == f1 and load("f2.bdd") == x[2] & ~x[1]') is True
    assert (tmp_path / "bdd14-out1.m").read_text() == "1*z^1\n"


@pytest.mark.parametrize("extension", ["bddl", "zddl"])
def test_a_scrambled_script_gives_only_clean_errors(extension, tmp_path):
    for seed in range(15):
        rng = random.Random(seed)
        letters = list(random_script(rng, zdd=extension == "zddl"))
        for _ in range(40):
            letters[rng.randrange(7, len(letters))] = rng.choice("fxecySsEp019=.~&![] \n#")
        status, _, errors, session = run(tmp_path / f"a.{extension}", "".join(letters))
        assert status == 1 and all(f"a.{extension}:" in line or "hint" in line for line in errors.splitlines())
        session.workspace.store.check()
