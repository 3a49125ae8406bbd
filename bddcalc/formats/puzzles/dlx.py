"""Exact cover problems in Knuth's DLX format: a line of items, `|` before the secondary ones, then an option a line.

A line that starts with `|` is a comment. DLX3 adds multiplicities, as in `2:3|a`, and DLX5 costs, as in `|5`.
Also read: `a[2:3]`, names and colours of any length, costs of any sign and fractions, comments from `//`, lines
continued by a backslash, and miniexact's `< primary a:2:3 > [ secondary ] option; option $5;`.
"""

import re
from collections.abc import Iterator, Sequence

from bddcalc.formats.io.source import LONGEST_NUMBER, Source, exact_number, quote
from bddcalc.solvers.cover.extended import cover_problem
from bddcalc.solvers.cover.problem import CoverError, CoverProblem, ExactCover
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import plain_number
from bddcalc.values.value import Number, a_kind
from bddcalc.values.workspace import Workspace

Statement = tuple[int, list[str]]  # its first line, and its words

_COMMENT = re.compile(r"(?:^|\s)//.*")
_TIMES_BEFORE = re.compile(r"(?P<least>[0-9]+)(?::(?P<most>[0-9]+))?\|(?P<name>[^|]+)")
_TIMES_AFTER = re.compile(r"(?P<name>[^|]+)\[(?P<least>[0-9]+)(?::(?P<most>[0-9]+))?\]")
_BRACKETED_TIMES = re.compile(r"(?<!\S)([^\s:]+)\s*:\s*([0-9]+)(?:\s*[:;]\s*([0-9]+))?(?!\S)")
_BRACKETED_COST = re.compile(r"(?<!:)\$\s*([0-9]+)\s*\Z")
_BRACKETED = re.compile(r"<([^<>]*)>\s*(?:\[([^\[\]]*)\])?")
_UNWRITABLE = re.compile(r"\s|^[^:]*\||^//|^[^:]*\\$|:.+\\$")


def recognizes(head: str) -> bool:
    """Whether it starts with a `|` comment, or with a line that has secondary items or multiplicities."""
    lines = (_COMMENT.sub("", line).split() for line in head.split("\n", 200)[:200])
    words = next(filter(None, lines), [""])
    if words[0].startswith("|") or (words.count("|") == 1 and words[-1] != "|"):
        return True
    return len(words) > 1 and any(map(_TIMES_BEFORE.fullmatch, words))


def read(workspace: Workspace, source: Source) -> CoverProblem:
    lines = [(number, _COMMENT.sub("", line).strip() if "//" in line else line) for number, line in source.lines()]
    first = next((line for _, line in lines if line and line[0] != "|"), None)
    if first is None:
        raise source.error(source.last_line, "there is no line of items")
    bracketed = first[0] == "<" and any(line.endswith((";", "]", ">")) for _, line in lines)
    (item_line, names), *options = (_bracketed_statements if bracketed else _statements)(source, lines)
    costs = _take_costs(source, options)
    times = _take_times(source, item_line, names, options)
    primary, secondary = _divide_items(source, item_line, names)
    try:
        problem = cover_problem(workspace, primary, secondary, [words for _, words in options], times, costs)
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
    primary = _BRACKETED_TIMES.sub(lambda item: f"{item[2]}:{item[3] or item[2]}|{item[1]}", header[1])
    names = [*primary.split(), "|", *(header[2] or "").split()]
    dollars_are_costs = not any("$" in name for name in names)
    yield lines[0][0], names
    position = header[0].count("\n")
    *options, rest = text[header.end() :].split(";")
    for option in polled(options):
        blank = option[: len(option) - len(option.lstrip())]
        if option.strip():
            spelled = _BRACKETED_COST.sub(r" |\1", option) if dollars_are_costs and "$" in option else option
            yield lines[position + blank.count("\n")][0], spelled.split()
        position += option.count("\n")
    if rest.strip():
        raise source.error(source.last_line, "the last option has no `;` after it")


def _take_costs(source: Source, options: list[Statement]) -> list[Number] | None:
    """Remove the costs from the options' words. An option has the sum of its own."""
    costs: list[Number] | None = None
    for place, (line, words) in enumerate(polled(options, 256)):
        if written := [word for word in words if word[0] == "|"]:
            costs = costs or [0] * len(options)
            words[:] = [word for word in words if word[0] != "|"]
            for word in written:
                if (cost := exact_number(word[1:])) is None:
                    raise source.error(line, f"{quote(word)} is not a cost", "a cost is written as in `|5`")
                costs[place] = plain_number(costs[place] + cost)
    return costs


def _take_times(source: Source, line: int, words: list[str], options: list[Statement]) -> dict[str, tuple[int, int]]:
    """Remove the multiplicities from the items' names. `a[2]` may be a name, and is one unless the options say `a`."""
    listed = {word.rpartition("|")[2] for word in polled(words)}
    used = {word for _, option in polled(options, 256) for word in option} if "[" in "".join(words) else set()
    times = {}
    for place, word in enumerate(polled(words)):
        item = _TIMES_BEFORE.fullmatch(word) or _TIMES_AFTER.fullmatch(word)
        if item and ("|" in word or item["most"] or (item["name"] in used and item["name"] not in listed)):
            least, most = (
                source.integer(line, text or item["least"], "a number of times") for text in item.group("least", "most")
            )
            words[place], times[item["name"]] = item["name"], (least, most)
    return times


def _divide_items(source: Source, line: int, words: list[str]) -> tuple[list[str], list[str]]:
    groups: list[list[str]] = [[]]
    for word in polled(words):
        if word.startswith("|"):
            groups.append([])
        name = word.removeprefix("|")
        if "|" in name:
            raise source.error(
                line,
                f"the name {quote(word)} has a `|` in it",
                "put a space before the `|`, or write times as in `2:3|a`",
            )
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
    numbers: Sequence[int] = value.numbers if isinstance(value, ExactCover) else range(1, len(problem.options) + 1)
    options = [problem.options[number - 1] for number in polled(numbers)]
    for word in polled({*problem.items, *(word for option in polled(options) for word in option)}):
        if _UNWRITABLE.search(word) or not word.isprintable() or (word[0] == "<" and word == problem.primary[0]):
            raise CalcError(f"{quote(word)} cannot be written in a DLX file", "a .bddcalc file can hold any name")
    primary = [_spell_item(name, problem.times.get(name)) for name in polled(problem.primary)]
    yield " ".join([*primary, *(["|"] if problem.secondary else []), *problem.secondary]) + "\n"
    for number, option in polled(zip(numbers, options, strict=True)):
        cost = "" if problem.costs is None or not option else f" |{_spell_cost(problem.costs[number - 1])}"
        yield " ".join(option) + cost + "\n"


def _spell_item(name: str, times: tuple[int, int] | None) -> str:
    if times is None:
        return name
    return f"{times[0]}|{name}" if times[0] == times[1] else f"{times[0]}:{times[1]}|{name}"


def _spell_cost(cost: Number) -> str:
    if cost.numerator.bit_length() + cost.denominator.bit_length() > 3 * LONGEST_NUMBER:
        raise CalcError("a cost has too many digits for a DLX file", "a .bddcalc file can hold any number")
    return str(cost)
