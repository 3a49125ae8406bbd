"""Replays the dialogues of the manual and of `help`, and compares what they show.

In an expected output `[...]` stands for any text. With UPDATE_DOCS=1 in the environment, the tests in tests/manual
rewrite the outputs in docs/, README.md and the .out files instead of failing; read the diff afterwards.
"""

import os
import re
from pathlib import Path
from typing import NamedTuple

from bddcalc.shell.prompt.dialogue import CONTINUATION, PROMPT, Dialogue
from bddcalc.shell.prompt.screen import ScreenOutput
from bddcalc.shell.session import Session

CHECKOUT = Path(__file__).resolve().parent.parent
UPDATING = bool(os.environ.get("UPDATE_DOCS"))


class Exchange(NamedTuple):
    typed: list[str]  # lines, with their prompts
    output: list[str]


def exchanges(lines, prompt=PROMPT, continuation=CONTINUATION):
    found = []
    for line in lines:
        if line.startswith(prompt):
            found.append(Exchange([line], []))
        elif line.startswith(continuation) and not found[-1].output:
            found[-1].typed.append(line)
        else:
            found[-1].output.append(line)
    return found


def tidied(lines):
    return "\n".join(line.rstrip() for line in "\n".join(lines).split("\n")).strip("\n")


def matches(expected, actual):
    return re.fullmatch(".*".join(map(re.escape, expected.split("[...]"))), actual, re.DOTALL) is not None


class _Recorder(ScreenOutput):
    def __init__(self):
        super().__init__()
        self.everything, self.essentials = [], []

    def write(self, text):
        self.everything.append(text)
        self.essentials.append(text)

    def note(self, text):
        self.everything.append(text)
        if "error:" in text or "remark:" in text:
            self.essentials.append(text)


class Replay:
    """A session at the prompt."""

    def __init__(self):
        self.session = Session()
        self._dialogue = Dialogue(self.session)

    def outputs(self, typed):
        """What the entry shows without its notes (such as `new variables: a`), and with them. A remark always shows."""
        recorder = self.session.output = _Recorder()
        self._dialogue.respond("\n".join(line[len(PROMPT) :] for line in typed))
        return [tidied(recorder.essentials), tidied(recorder.everything)]

    def run_script(self, text, name):
        recorder = self.session.output = _Recorder()
        self.session.run(text, name)
        assert [note for note in recorder.everything if "remark:" in note] == []


def check_against_file(path, actual):
    if UPDATING and not (path.exists() and matches(path.read_text(encoding="utf-8"), actual)):
        path.write_text(actual, encoding="utf-8")
    expected = path.read_text(encoding="utf-8")
    assert matches(expected, actual) or actual == expected, (
        f"if the change is meant, UPDATE_DOCS=1 rewrites {path.name}"
    )
