"""Exact cover problems in Knuth's DLX format: a line of items, `|` before the secondary ones, then an option a line.

A line that starts with `|` is a comment. Also read: names and colours of any length, comments from `//`, lines
continued by a backslash, and miniexact's `< primary > [ secondary ] option; option;`.
"""

import re
from collections.abc import Iterator

from bddcalc.formats.io.source import Source, quote
from bddcalc.solvers.cover.problem import CoverError, CoverProblem, ExactCover
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.value import a_kind
from bddcalc.values.workspace import Workspace

Statement = tuple[int, list[str]]  # its first line, and its words

_COMMENT = re.compile(r"(?:^|\s)//.*")
_MULTIPLICITY = re.compile(r"\d+(?::\d+)?\|.+")
_BRACKETED = re.compile(r"<([^<>]*)>\s*(?:\[([^\[\]]*)\])?")
_UNWRITABLE = re.compile(r"\s|^[^:]*\||^//|^[^:]*\\$|:.+\\$")
_NO_MULTIPLICITIES = "items with multiplicities, as in DLX3, are not supported"


def recognizes(head: str) -> bool:
    """Whether it starts with a `|` comment, or with a line that has secondary items."""
    lines = (_COMMENT.sub("", line).split() for line in head.split("\n", 200)[:200])
    words = next(filter(None, lines), [""])
    return words[0].startswith("|") or (words.count("|") == 1 and words[-1] != "|")


def read(workspace: Workspace, source: Source) -> CoverProblem:
    lines = [(number, _COMMENT.sub("", line).strip() if "//" in line else line) for number, line in source.lines()]
    first = next((line for _, line in lines if line and line[0] != "|"), None)
    if first is None:
        raise source.error(source.last_line, "there is no line of items")
    bracketed = first[0] == "<" and any(line.endswith((";", "]", ">")) for _, line in lines)
    (item_line, names), *options = (_bracketed_statements if bracketed else _statements)(source, lines)
    primary, secondary = _divide_items(source, item_line, names)
    try:
        problem = CoverProblem(workspace, primary, secondary, [words for _, words in options])
    except CoverError as error:
        line = item_line if error.option is None else options[error.option - 1][0]
        raise source.error(line, error.cause, error.hint) from None
    problem.warn_of_dropped(lambda number, text: source.note(options[number - 1][0], text))
    if repeated := problem.repeated_options():
        source.note(options[repeated[0] - 1][0], repeated[1])
    return problem


def _statements(source: Source, lines: list[tuple[int, str]]) -> Iterator[Statement]:
    items: set[str] = set()
    words: list[str] = []
    start = 0
    for number, line in polled(lines):
        if not line or (line[0] == "|" and not start):
            continue
        words += line.split()
        start, last = start or number, words[-1]
        # A backslash can also be a colour, or end the name of an item.
        if last.endswith("\\") and last not in items and last.partition(":")[2] != "\\":
            words[-1:] = last[:-1].split()
        else:
            yield start, words
            items, words, start = items or set(words), [], 0
    if start:
        raise source.error(source.last_line, "the file ends after a backslash, in the middle of a line")


def _bracketed_statements(source: Source, lines: list[tuple[int, str]]) -> Iterator[Statement]:
    lines = [(number, line) for number, line in lines if line and line[0] != "|"]
    text = "\n".join(line for _, line in lines)
    header = _BRACKETED.match(text)
    if header is None:
        raise source.error(lines[0][0], "the `<` before the primary items has no `>`")
    if ":" in header[1]:
        raise source.error(lines[0][0], _NO_MULTIPLICITIES)
    yield lines[0][0], [*header[1].split(), "|", *(header[2] or "").split()]
    position = header[0].count("\n")
    *options, rest = text[header.end() :].split(";")
    for option in polled(options):
        blank = option[: len(option) - len(option.lstrip())]
        if option.strip():
            yield lines[position + blank.count("\n")][0], option.split()
        position += option.count("\n")
    if rest.strip():
        raise source.error(source.last_line, "the last option has no `;` after it")


def _divide_items(source: Source, line: int, words: list[str]) -> tuple[list[str], list[str]]:
    groups: list[list[str]] = [[]]
    for word in polled(words):
        if _MULTIPLICITY.fullmatch(word):
            raise source.error(line, f"{quote(word)}: {_NO_MULTIPLICITIES}")
        if word.startswith("|"):
            groups.append([])
        name = word.removeprefix("|")
        if "|" in name:
            raise source.error(line, f"the name {quote(word)} has a `|` in it", "put a space before the `|`")
        if name:
            groups[-1].append(name)
    if len(groups) > 2:
        raise source.error(line, "the line of items has more than one `|`")
    if not groups[0]:
        raise source.error(line, "there are no primary items")
    return groups[0], groups[1] if len(groups) == 2 else []


def write(workspace: Workspace, value: object) -> Iterator[str]:
    """A problem, or a solution as the problem that has its options alone."""
    problem = value.problem if isinstance(value, ExactCover) else value
    if not isinstance(problem, CoverProblem):
        raise CalcError(f"a DLX file holds a cover problem, but this is {a_kind(value)}")
    if not problem.primary:
        raise CalcError("a DLX file cannot hold a problem that has no primary items")
    options = value.options if isinstance(value, ExactCover) else problem.options
    for word in polled({*problem.items, *(word for option in polled(options) for word in option)}):
        if _UNWRITABLE.search(word) or not word.isprintable() or (word[0] == "<" and word == problem.primary[0]):
            raise CalcError(f"{quote(word)} cannot be written in a DLX file", "a .bddcalc file can hold any name")
    yield " ".join([*problem.primary, *(["|"] if problem.secondary else []), *problem.secondary]) + "\n"
    for option in polled(options):
        yield " ".join(option) + "\n"
