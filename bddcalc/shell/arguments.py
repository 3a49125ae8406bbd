"""The flags of the command line. They are read by hand, since files and `-e` run in the order given and a command's
own arguments must reach it untouched."""

from __future__ import annotations

import os

COMMANDS = ("xcc", "latin", "demo")
_LATER_COMMANDS = ("examples", "web")
HELP = """\
usage: bddcalc [FLAGS] [FILE | -e TEXT | -]...
       bddcalc [FLAGS] xcc [FILE] [m1 t5 ...]    solve an exact cover problem
       bddcalc [FLAGS] latin [FILE]              complete a latin square
       bddcalc demo [NAME]                       take a guided tour
       bddcalc examples [NAME] [--source]        list the examples; run or show one
       bddcalc [FLAGS] web [FILE]...             open the workbench in a browser

A calculator for Boolean functions and families of sets. With nothing to run it
opens the prompt, where `help` tells more; piped input is run as a script.

  FILE                  run a script (- is standard input)
  -e TEXT               run these statements
  -i                    stay at the prompt afterwards
  -D NAME=VALUE         set a name before anything runs
  --json                show each value as one line of JSON
  --engine ENGINE       auto, stack or base
  --threads N           use at most N threads
  --memory AMOUNT       use at most this much memory, such as 500M or 2G
  --time-limit SECONDS  stop after this long (at the prompt: for each entry)
  --cluster ADDRESS     share searches with this Dask scheduler
  -h, --help            show this text
  -V, --version         show the version

example: bddcalc -e 'count((a | b) & (c | d))'

Exit status: 0 done; 1 an error or a failed assertion; 2 wrong usage;
3 out of memory or time; 70 a fault of bddcalc; 130 interrupted."""

_SETTING_FLAGS = ("--engine", "--threads", "--memory", "--cluster")
_LONG_FLAGS_WITH_VALUE = (*_SETTING_FLAGS, "--time-limit")
_SWITCHES = {
    "-i": "interactive",
    "--json": "json",
    "-h": "help",
    "--help": "help",
    "-V": "version",
    "--version": "version",
}


class UsageError(Exception):
    """The command line is wrong; the exit status is 2."""


class Request:
    def __init__(self) -> None:
        self.switches: set[str] = set()
        self.settings: dict[str, str] = {}
        self.time_limit: float | None = None
        self.names: list[tuple[str, str]] = []
        self.scripts: list[tuple[str, str]] = []  # ("text", statements) or ("file", path)
        self.command: str | None = None
        self.command_arguments: list[str] = []

    def _take_value(self, flag: str, value: str) -> None:
        if flag == "-e":
            self.scripts.append(("text", value))
        elif flag == "-D":
            name, _, text = value.partition("=")
            if not name.strip().isidentifier() or not text.strip():
                raise UsageError(f"-D takes NAME=VALUE, such as -D n=8, but got {value!r}")
            self.names.append((name.strip(), text))
        elif flag == "--time-limit":
            self.time_limit = _seconds(value)
        else:
            self.settings[flag.removeprefix("--")] = value

    def _take_word(self, word: str) -> None:
        if self.command is not None:
            self.command_arguments.append(word)
        elif _is_command(word) and not self.scripts:
            self.command = word
        elif word.startswith("-") and word != "-":
            raise UsageError(_unknown_flag(word))
        else:
            self.scripts.append(("file", word))


def _is_command(word: str) -> bool:
    """A command that is newer than the first release gives way to a script of its name, which has always run."""
    return word in COMMANDS or (word in _LATER_COMMANDS and (os.path.isdir(word) or not os.path.exists(word)))


def _seconds(text: str) -> float:
    try:
        seconds = float(text.removesuffix("s"))
    except ValueError:
        seconds = 0
    if not 0 < seconds < 1e9:
        raise UsageError(f"--time-limit takes a positive number of seconds, but got {text!r}")
    return seconds


def _unknown_flag(flag: str) -> str:
    from difflib import get_close_matches

    matches = get_close_matches(flag.partition("=")[0], [*_LONG_FLAGS_WITH_VALUE, *_SWITCHES], n=1)
    return f"unknown flag {flag}" + (f"; did you mean {matches[0]}?" if matches else "")


def read_arguments(arguments: list[str]) -> Request:
    request, words = Request(), iter(arguments)
    for word in words:
        flag, joined, value = word.partition("=") if word.startswith("--") else (word[:2], word[2:], word[2:])
        if flag in _LONG_FLAGS_WITH_VALUE or (flag in ("-e", "-D") and request.command is None):
            given = value if joined else next(words, None)
            if given is None:
                raise UsageError(f"{flag} needs a value")
            request._take_value(flag, given)
        elif word == "--json" or (word in _SWITCHES and request.command is None):
            request.switches.add(_SWITCHES[word])
        elif word == "--" and request.command is None:
            request.scripts += [("file", path) for path in words]
        else:
            request._take_word(word)
    return request
