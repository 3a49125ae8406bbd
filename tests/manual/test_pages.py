"""Runs the fenced examples of README.md and docs/. Each page has one session and one folder, with examples/ in it.

- `bdd` with prompts is a dialogue; without them it is a script, which must succeed and get no remark.
- `console` holds `$ ` commands, each followed by its stdout and stderr.
- In `sh`, the lines that call bddcalc must succeed.
- `python` with `>>>` is a doctest; without, it must succeed.
- A fence such as `text file=pieces.dlx` writes that file for the examples below it.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from dialogues import CHECKOUT, UPDATING, Replay, exchanges, matches, tidied

from bddcalc.api.sessions import the_session
from bddcalc.shell.prompt.dialogue import PROMPT

# builtins.md repeats the docstrings, which have a test of their own.
PAGES = [CHECKOUT / "README.md", *sorted(set((CHECKOUT / "docs").rglob("*.md")) - {CHECKOUT / "docs" / "builtins.md"})]
FENCE = re.compile(r"^```(?P<language>\w*)(?: +file=(?P<file>\S+))? *\n(?P<body>.*?)^```$", re.MULTILINE | re.DOTALL)
REACHES_OUT = re.compile(r"://|--cluster|\b(pip|git|dask|pytest)\b|-m benchmarks")  # commands that are not run


def shell(command):
    if shutil.which("sh") is None:
        pytest.skip("the shell examples need sh")
    python = shlex.quote(sys.executable)
    return subprocess.run(
        ["sh", "-c", f'bddcalc() {{ {python} -m bddcalc "$@"; }}\npython() {{ {python} "$@"; }}\n{command}'],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env=os.environ | {"PYTHONUTF8": "1"},
        timeout=600,
    )


def shell_outputs(typed):
    return [tidied([shell("\n".join(line[2:] for line in typed)).stdout])]


def corrected(found, run):
    """The same dialogue, with the true output in place of each one that is wrong."""
    lines = []
    for typed, output in found:
        results = [tidied(output)] if typed[0].startswith("$") and REACHES_OUT.search(" ".join(typed)) else run(typed)
        is_right = any(matches(tidied(output), each) for each in results)
        for label in ("error:", "remark:"):
            assert is_right or label in tidied(output) or label not in results[0], "\n".join([*typed, results[0]])
        lines += typed + (output if is_right else results[0].splitlines())
    return "".join(f"{line}\n" for line in lines)


class Page:
    def __init__(self, name):
        self.name = name
        self.replay = Replay()
        self.python_names = {}

    def corrected_block(self, fence):
        language, body = fence["language"], fence["body"]
        if fence["file"]:
            Path(fence["file"]).write_text(body, encoding="utf-8")
        elif language == "bdd" and body.startswith(PROMPT):
            body = corrected(exchanges(body.splitlines()), self.replay.outputs)
        elif language == "bdd":
            self.replay.run_script(body, self.name)
        elif language in ("console", "sh", "bash", "shell") and body.startswith("$ "):
            body = corrected(exchanges(body.splitlines(), "$ ", "> "), shell_outputs)
        elif language in ("sh", "bash", "shell"):
            for command in re.findall(r"^(?:.*\| *)?bddcalc\b.*", body, re.MULTILINE):
                if not REACHES_OUT.search(command):
                    assert (done := shell(command)).returncode == 0, f"{command}\n{done.stdout}"
        elif language == "python":
            self.run_python(body)
        else:
            assert not body.startswith((PROMPT, "$ bddcalc")), "mark this block `bdd` or `console`, so that it is run"
        return fence.string[fence.start() : fence.start("body")] + body + "```"

    def run_python(self, body):
        if not body.startswith(">>> "):
            exec(body, self.python_names)
            return
        test = doctest.DocTestParser().get_doctest(body, self.python_names, self.name, self.name, 0)
        assert doctest.DocTestRunner(verbose=False).run(test, clear_globs=False).failed == 0
        self.python_names = test.globs


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_page(path, tmp_path, monkeypatch):
    if (CHECKOUT / "examples").is_dir():
        shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    the_session.cache_clear()
    written = path.read_text(encoding="utf-8")
    if "import networkx" in written:
        pytest.importorskip("networkx")
    true = FENCE.sub(Page(path.name).corrected_block, written)
    if UPDATING:
        path.write_text(true, encoding="utf-8")
    else:
        assert written == true, "if the change is meant, UPDATE_DOCS=1 rewrites the outputs"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", path.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []
