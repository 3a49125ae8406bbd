"""What could follow the text before the cursor. Nothing is ever evaluated to find out."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from bddcalc.builtins import all_builtins, find_builtin
from bddcalc.builtins.help import groups
from bddcalc.builtins.help_manual import examples
from bddcalc.builtins.help_topics import TOPICS
from bddcalc.language.registry import Builtin
from bddcalc.language.syntax.lexer import STRAY, Token, scan
from bddcalc.shell.prompt.symbols import SYMBOLS
from bddcalc.shell.tours import tours
from bddcalc.values import settings
from bddcalc.values.names import JUMP_WORDS, KEYWORDS, spell_name, spell_string
from bddcalc.values.value import Value, kind_of
from bddcalc.values.workspace import Workspace

MOST_CHOICES = 300
COMMAND_WORDS = ("clear", "demo", "examples", "exit", "history", "quit", "reset", "who")
_WORD = r"(?:[^\W\d]\w*)?\Z"


class Choice(NamedTuple):
    text: str
    replaces: int  # characters before the cursor
    label: str
    note: str


def choices(workspace: Workspace, before: str) -> list[Choice]:
    return list(islice(_choices(workspace, before), MOST_CHOICES))


def enclosing_builtin(before: str) -> Builtin | None:
    """The built-in of the innermost call that is still open."""
    callers: list[str] = []
    previous: Token = ("", "", 0)
    for token in scan(before):
        if token[0] == "OPEN":
            callers.append(previous[1] if previous[0] == "NAME" else "")
        elif token[0] == "CLOSE" and callers:
            callers.pop()
        previous = token
    return next(filter(None, (find_builtin(name) for name in reversed(callers) if name)), None)


def _choices(workspace: Workspace, before: str) -> Iterable[Choice]:
    line = before.rpartition("\n")[2]
    tokens = list(scan(line))
    quote = next((start for terminal, word, start in tokens if terminal == STRAY and word in ('"', "'")), None)
    if quote is not None:
        return _strings(workspace, line[:quote], line[quote + 1 :])
    if tokens and tokens[-1][0] == "COMMENT":
        return []
    if match := re.search(r"\\([a-z]*)\Z", line):
        return _symbols(match[1])
    word = next(re.finditer(_WORD, line[-200:]))[0]
    lead = line.removesuffix(word)
    if lead.endswith(".") and not lead.endswith(".."):
        return _matching(word, _fields(workspace, lead[:-1]))
    if re.search(r"(^|;)\s*set\s+\Z", lead):
        return (Choice(f"{name} = ", len(word), name, "setting") for name in settings.NAMES if name.startswith(word))
    if lead.strip() == "demo":
        return _matching(word, ((tour.name, tour.title) for tour in tours()))
    if lead.strip() == "?" or lead.endswith("help("):
        words = [(name, "topic") for name in TOPICS] + [(name, "group") for name in groups() if " " not in name]
        words += [("examples", "topic"), *((name.replace("-", "_"), "example") for name in examples())]
        words += [(name, entry.signature) for name, entry in all_builtins().items()]
        return _matching(word, [*_own_names(workspace, word), *sorted(words)])
    return _names(workspace, before.removesuffix(word), word)


def _matching(word: str, named: Iterable[tuple[str, str]]) -> Iterator[Choice]:
    return (Choice(name, len(word), name, note) for name, note in named if name.startswith(word))


def _own_names(workspace: Workspace, word: str) -> Iterator[tuple[str, str]]:
    yield from ((spell_name(name), kind_of(value)) for name, value in workspace.names.items() if name != "_")
    yield from ((name, f"{name}({', '.join(each.parameters)})") for name, each in workspace.definitions.items())
    yield from ((spell_name(name), "array") for name in workspace.arrays)
    yield from ((spell_name(name), "variable") for name in workspace.singles if name.startswith(word))


def _names(workspace: Workspace, lead: str, word: str) -> Iterator[Choice]:
    caller = enclosing_builtin(lead) if lead.rstrip().endswith((",", "(")) else None
    if caller is not None:
        for name, parameter in caller.shape.named.items():
            if name.startswith(word) and str(parameter) != name:
                yield Choice(f"{name}=", len(word), f"{name}=", str(parameter.expected))
    yield from _matching(word, _own_names(workspace, word))
    for name, entry in sorted(all_builtins().items()):
        if name.startswith(word):
            yield Choice(f"{name}(", len(word), name, entry.signature)
    yield from _matching(word, ((keyword, "keyword") for keyword in sorted(KEYWORDS | JUMP_WORDS)))
    if not lead.strip():
        yield from _matching(word, ((command, "command") for command in COMMAND_WORDS))


def _symbols(word: str) -> list[Choice]:
    names: dict[str, str] = {}
    for name in [word] if word in SYMBOLS else SYMBOLS:
        if name.startswith(word):
            names.setdefault(SYMBOLS[name], name)
    return [Choice(symbol, len(word) + 1, symbol, f"\\{name}") for symbol, name in names.items()]


def _value_before(workspace: Workspace, lead: str) -> object:
    """The value of a trailing name or `name.field`, if it can be had by looking it up."""
    match = re.search(r"(?<![\w.])([^\W\d]\w*)(?:\.(\w+))?\Z", lead[-200:])
    if match is None:
        return None
    value = workspace.names.get(match[1], workspace.arrays.get(match[1]))
    return getattr(value, "entries", {}).get(match[2]) if match[2] else value


def _fields(workspace: Workspace, lead: str) -> list[tuple[str, str]]:
    value = _value_before(workspace, lead)
    return [(spell_name(name), "field") for name in value.fields()] if isinstance(value, Value) else []


def _values_compared(workspace: Workspace, lead: str) -> Iterable[str]:
    """Those of the string variable, or of the first in the array, that this is being compared with."""
    match = re.search(r"([^\W\d]\w*)(?:\[[^\[\]]*\])?\s*(?:[=!]=|in\s*\[[^\[\]]*)\s*\Z", lead[-200:])
    variable: Any = match and workspace.variable_named(match[1])
    if kind_of(variable) == "array":
        variable = next(iter(variable), None)
    return variable.values if kind_of(variable) == "string variable" else ()


def _strings(workspace: Workspace, lead: str, typed: str) -> Iterable[Choice]:
    """After `s["`, the indices of an array or the keys of a dictionary; after `s == "`, its values; else paths."""
    if values := _values_compared(workspace, lead):
        return _matching(typed, ((spell_string(value)[1:-1], "") for value in values))
    if not lead.endswith("["):
        return _paths(workspace, typed)
    value = _value_before(workspace, lead[:-1])
    keys = [key[0] for key in value.numbers] if hasattr(value, "numbers") else getattr(value, "entries", ())
    texts = (spell_string(key)[1:-1] for key in dict.fromkeys(keys) if isinstance(key, str))
    return _matching(typed, ((text, "") for text in texts))


def _paths(workspace: Workspace, typed: str) -> list[Choice]:
    folder, start = os.path.split(typed)
    try:
        with os.scandir(os.path.join(workspace.directory, os.path.expanduser(folder)) or ".") as entries:
            names = sorted(entry.name + "/" * entry.is_dir() for entry in entries if entry.name.startswith(start))
    except (OSError, ValueError):
        return []
    texts = (spell_string(name)[1:-1] for name in names if start or not name.startswith("."))
    return [Choice(text, len(start), text, "") for text in texts]
