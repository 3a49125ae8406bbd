import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import bddcalc
from bddcalc.shell.arguments import UsageError, read_arguments

COMMAND = [sys.executable, "-m", "bddcalc"]
PACKAGE = Path(bddcalc.__file__).parent


def run(*arguments, stdin="", **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=stdin, capture_output=True, encoding="utf-8", timeout=60, **options
    )
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout, done.stderr


def test_scripts_run_in_the_order_given(tmp_path):
    script = tmp_path / "double.bdd"
    script.write_text("n *= 2; n")
    assert run("-e", "n += 1", script, "-", "-e", "-n", "-Dn=2", stdin="n += 10") == (0, "6\n-16\n", "")


def test_piped_input_is_a_script():
    assert run(stdin="count(a | b)\r\n1 / 0") == (
        1,
        "3\n",
        "<stdin>:2:3: error: division by zero\n    1 / 0\n      ^\n",
    )


def test_a_name_is_set_to_an_expression_or_a_bare_word():
    values = [
        "n=2**3",
        "m=n-1",
        "e=1e2",
        "path=data/my-file.cnf",
        "word=queens",
        'text="a b"',
        "flag=true",
        "xs=[1, n]",
    ]
    status, output, _ = run(*(f"-D{value}" for value in values), "-e", "[n, m, e, path, word, text, flag, xs]")
    assert (status, output) == (0, '[8, 7, 100, "data/my-file.cnf", "queens", "a b", true, [1, 8]]\n')


def test_an_internal_error_has_a_status_of_its_own_and_keeps_the_results_so_far():
    program = "from bddcalc import cli; from bddcalc.shell.session import Session; Session.write = None; cli.main()"
    done = subprocess.run([sys.executable, "-c", program, "-e", "7; print(8)"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (70, "7\n")
    assert done.stderr.startswith("internal error: TypeError")


def test_json_gives_one_object_a_line():
    _, output, _ = run("--json", "-e", '2**70; print("hi"); a & b')
    assert [json.loads(line)["kind"] for line in output.splitlines()] == ["number", "string", "function"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--help"], 0, "usage: bddcalc"),
        (["--version"], 0, f"bddcalc {bddcalc.__version__}"),
        (["-e", "assert 1 == 2"], 1, "<-e>:1:8: error: assertion failed"),
        (["missing.bdd"], 1, "missing.bdd"),
        (["a & b"], 1, "put -e before it"),
        (["--jsn"], 2, "did you mean --json?"),
        (["--engine", "fast"], 2, '"stack"'),
        (["--memory", "lots"], 2, "2G"),
        (["--threads=0"], 2, "1 or more"),
        (["--time-limit", "0.1", "-e", "while true do end"], 3, "out of time"),
        (["--memory", "40M", "-e", "vars x[1..40], y[1..40]; any(x[i] & y[i] for i in 1..40)"], 3, "out of memory"),
    ],
)
def test_exit_statuses(arguments, status, words):
    found, output, errors = run(*arguments)
    assert found == status
    assert words in (errors if status else output)


@pytest.mark.parametrize(
    "arguments", [["-e"], ["-D", "n"], ["-D", "1=2"], ["--time-limit", "nan"], ["--time-limit=-1"], ["-x"]]
)
def test_wrong_usage(arguments):
    with pytest.raises(UsageError):
        read_arguments(arguments)


def test_a_command_gets_its_own_arguments_and_shares_the_common_flags():
    request = read_arguments(["--threads", "2", "xcc", "m1", "--json", "-", "--help", "--memory=1G", "-e"])
    assert (request.command, request.command_arguments) == ("xcc", ["m1", "-", "--help", "-e"])
    assert (request.settings, request.switches) == ({"threads": "2", "memory": "1G"}, {"json"})


def test_a_diagram_run_as_a_script_gets_a_hint(tmp_path):
    path = tmp_path / "other.bdd"
    assert run("-e", f'save(a & b, "{(tmp_path / "other.dddmp").as_posix()}")')[0] == 0
    (tmp_path / "other.dddmp").rename(path)
    status, _, errors = run(path)
    assert status == 1
    assert "not a script" in errors
    assert "load(" in errors


def test_output_survives_an_ascii_terminal():
    assert run("-e", '"∧"', env=os.environ | {"PYTHONIOENCODING": "ascii"})[:2] == (0, '"\\u2227"\n')


def start_endless_output():
    process = subprocess.Popen(
        [*COMMAND, "-e", "1; while true do 2 end"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    assert process.stdout.readline().strip() == b"1"
    return process


def test_a_closed_pipe_ends_quietly():
    with start_endless_output() as process:
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_gives_status_130():
    with start_endless_output() as process:
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert b"interrupted" in errors


def test_an_unbuilt_checkout_says_how_to_build_it(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "*.pyd", ".build-stamp", "*.tables", "__pycache__")
    shutil.copytree(PACKAGE, tmp_path / "bddcalc", ignore=unbuilt)
    (tmp_path / "setup.py").touch()
    (tmp_path / "grammar").mkdir()
    status, _, errors = run("-e", "1", cwd=tmp_path)
    assert status == 1
    assert errors.count("\n") == 1
    assert "pip install" in errors
