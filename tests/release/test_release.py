"""What was written for release 1.0 keeps working. v1_0/README.md tells how the frozen data is laid out."""

import json
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
from functools import partial
from pathlib import Path

import pytest

import bddcalc

FROZEN = Path(__file__).parent / "v1_0"
BDDCALC = ["-m", "bddcalc"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(bddcalc.__file__).parent.parent), "PYTHONUTF8": "1"}
CASE = re.compile(r"^(.*?)\s+#(=|json) (.*)$", re.MULTILINE)


def read(name):
    return (FROZEN / name).read_text(encoding="utf-8")


SCRIPTS = sorted(path.name for path in FROZEN.glob("*.bdd"))
COMMANDS = [block.splitlines() for block in read("commands.txt").split("\n\n$ bddcalc ")[1:]]
SURFACE = tomllib.loads(read("surface.toml"))


@pytest.fixture
def folder(tmp_path):
    """A copy of the data, since scripts write files beside themselves."""
    return shutil.copytree(FROZEN, tmp_path / "copy")


def python(folder, *arguments, stdin=""):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120}
    return subprocess.run([sys.executable, *arguments], input=stdin, cwd=folder, env=ENVIRONMENT, **options)


def listed(brackets, texts):
    return brackets[0] + ", ".join(texts) + brackets[1]


def brief(value):
    """A value of --json in the notation of `#=`."""
    match value["kind"]:
        case "number":
            return str(value["value"])
        case "string" | "truth value":
            return json.dumps(value["value"], ensure_ascii=False)
        case "list":
            return listed("[]", map(brief, value["items"]))
        case "set":
            return listed("{}", value["members"])
        case "family":
            return listed("{}", (listed("{}", member) for member in value["members"]))
        case "record":
            return listed("()", (brief(value["fields"][name]) for name in ("value", "solution")))
        case "function" if len(value["scope"]) == 1:
            return value["formula"]
        case "table":
            panels = (" / ".join(" ".join(map(str, row)) for row in panel["rows"]) for panel in value["panels"])
            return listed("<>", panels)
    return f"<{value['kind']}>"


def cut_to(frozen, value):
    """The value without the keys that came after the release, and without what the release left free."""
    if isinstance(frozen, dict) and isinstance(value, dict):
        return {key: cut_to(frozen[key], value[key]) for key in frozen if key in value}
    if isinstance(frozen, list) and isinstance(value, list) and len(frozen) == len(value):
        return list(map(cut_to, frozen, value))
    return "..." if frozen == "..." and value is not None else value


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_script_gives_the_same_values(name, folder):
    done = python(folder, *BDDCALC, "--json", name)
    assert done.returncode == 0, done.stderr
    for (code, notation, frozen), line in zip(CASE.findall(read(name)), done.stdout.splitlines(), strict=True):
        value = json.loads(line)
        given = brief(value) if notation == "=" else json.dumps(cut_to(json.loads(frozen), value))
        assert given == frozen, code


def test_a_formula_in_json_parses_back(folder):
    texts = ["a & ~b | c", "a ^ b ^ c", "median(a, b, c)"]
    done = python(folder, *BDDCALC, "--json", "-e", ";".join(texts))
    formulas = [json.loads(line)["formula"] for line in done.stdout.splitlines()]
    claims = [f"assert ({text}) == ({formula})" for text, formula in zip(texts, formulas, strict=True)]
    assert python(folder, *BDDCALC, "-e", ";".join(claims)).returncode == 0


def run_command(folder, command):
    with socket.socket() as reserved:  # a port of our own for ADDRESS; no command searches, so none connects
        reserved.bind(("127.0.0.1", 0))
        arguments = shlex.split(command.replace("ADDRESS", f"tcp://127.0.0.1:{reserved.getsockname()[1]}"))
        match arguments:
            case [*arguments, "<<<", text]:
                stdin = text + "\n"
            case [*arguments, "<", name]:
                stdin = read(name)
            case _:
                stdin = ""
        return python(folder, *BDDCALC, *arguments, stdin=stdin)


@pytest.mark.parametrize("block", COMMANDS, ids=lambda block: block[0][:50])
def test_a_command_gives_the_same_output_and_status(block, folder):
    done = run_command(folder, block[0])
    output, status = [], 0
    for line in block[1:]:
        match line.split(" ", 1):
            case ["exit", number]:
                status = int(number)
            case ["!", text]:
                assert text in done.stderr
            case [">", name]:
                assert (folder / name).stat().st_size
            case _:
                output.append(line)
    assert done.returncode == status, done.stderr
    assert done.stdout if output == ["..."] else done.stdout.splitlines() == output


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("stop", "status"),
    [(lambda child: child.send_signal(signal.SIGINT), 130), (lambda child: child.stdout.close(), 0)],
    ids=["interrupt", "closed pipe"],
)
def test_the_status_of_a_run_that_is_stopped(stop, status, folder):
    command = [sys.executable, *BDDCALC, "--time-limit", "60", "-e", "while true do 1 end"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits an ignored SIGINT
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE, preexec_fn=heed) as child:
        child.stdout.readline()
        stop(child)
        if not child.stdout.closed:
            child.stdout.read()
        assert child.wait() == status


@pytest.mark.parametrize(("name", "needs"), [("python.txt", []), ("notebook.txt", ["IPython", "networkx"])])
def test_python_calls_give_the_same_values(name, needs, folder):
    for module in needs:
        pytest.importorskip(module)
    done = python(folder, "-m", "doctest", name)
    assert done.returncode == 0, done.stdout + done.stderr


def test_python_has_every_name_of_the_release():
    assert set(SURFACE["python"]) <= set(bddcalc.__all__)
    assert [name for name in SURFACE["builtins"] if not callable(getattr(bddcalc, name, None))] == []


def keywords_given(name, code):
    """For each call of the name, the keywords of its own arguments."""
    for call in re.finditer(rf"(?<![\w.])(?<!def ){name}\(", code):
        depth, keywords = 1, set()
        for token in re.findall(r"[()]|\w+=(?!=)", code[call.end() :].partition("\n")[0]):
            depth += {"(": 1, ")": -1}.get(token, 0)
            if depth == 0:
                break
            if depth == 1 and token.endswith("="):
                keywords.add(token[:-1])
        yield keywords


def test_the_cases_cover_the_release():
    code = re.sub("#.*", "", "\n".join(map(read, [*SCRIPTS, "files/shows.bdd"])))
    missing = [text for text in SURFACE["syntax"] if text not in code]
    missing += [name for name in SURFACE["settings"] if f"set {name} =" not in code]
    for name, keywords in SURFACE["builtins"].items():
        calls = list(keywords_given(name, code))
        missing += [f"{name}({key}=)" for key in set(keywords).difference(*calls)] if calls else [name]
    for command, flags in SURFACE["flags"].items():
        lines = [shlex.split(block[0]) for block in COMMANDS]
        words = {word for line in lines if command in ["bddcalc", *line] for word in line}
        missing += [flag for flag in flags if not any(re.fullmatch(flag, word) for word in words)]
    kinds = {json.loads(frozen)["kind"] for *_, frozen in CASE.findall(read("kinds.bdd"))}
    missing += set(SURFACE["kinds"]) - kinds
    missing += set(SURFACE["python"]) - set(re.findall(r"\w+", read("python.txt")))
    assert missing == []
