"""The grammar as plain data. lark makes it when the package is built, so that starting up need not import lark."""

from __future__ import annotations

import marshal
import os
import re
from sys import intern
from typing import Any, NamedTuple

FILE_NAME = "grammar.tables"
FINISH = "$END"


class Tables(NamedTuple):
    # For each state and symbol: the state to go to, or the complement of the number of the rule to reduce by.
    actions: list[dict[str, int]]
    # For each rule: its symbol, its length and the kind of node it makes. "" hands on a sole child; "_" splices.
    rules: list[tuple[str, int, str]]
    start: int
    accept: int
    spellings: dict[str, str]  # the terminal of each operator and keyword
    patterns: dict[str, str]  # the regular expression of each other terminal


def load() -> Tables:
    with open(os.path.join(os.path.dirname(__file__), FILE_NAME), "rb") as file:
        return Tables(*marshal.loads(file.read()))


def _describe_rule(rule: Any) -> tuple[str, int, str]:
    symbol, length = str(rule.origin.name), len(rule.expansion)
    if rule.alias:
        return symbol, length, str(rule.alias)
    if symbol.startswith("_"):
        return symbol, length, "_"
    return symbol, length, "" if rule.options.expand1 and length == 1 else symbol


def _spellings(pattern: Any) -> list[str]:
    """The strings of a terminal such as `"a" | "b"`, which lark has made into `(?:a|b)`."""
    if pattern.type == "str":
        return [pattern.value]
    choices = re.findall(r"(?:\\.|[^|])+", pattern.value.removeprefix("(?:").removesuffix(")"), re.DOTALL)
    return [re.sub(r"\\(.)", r"\1", choice, flags=re.DOTALL) for choice in choices]


def make(grammar: str) -> Tables:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    parser: Any = Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=False)
    table = parser.parse_interactive("").parser_state.parse_conf.parse_table
    numbers = {rule: number for number, rule in enumerate(parser.rules)}
    actions = [
        {intern(str(symbol)): target if move is Shift else ~numbers[target] for symbol, (move, target) in row.items()}
        for _, row in sorted(table.states.items())
    ]
    open_ended = set(re.findall(r"^(\w+): /", grammar, re.MULTILINE))
    terminals = {str(terminal.name): terminal.pattern for terminal in parser.terminals}
    return Tables(
        actions,
        [_describe_rule(rule) for rule in parser.rules],
        table.start_states["start"],
        table.end_states["start"],
        {text: name for name, pattern in terminals.items() if name not in open_ended for text in _spellings(pattern)},
        {name: str(terminals[name].value) for name in sorted(open_ended)},
    )


def write(grammar_path: str | os.PathLike[str], folder: str | os.PathLike[str]) -> None:
    with open(grammar_path, encoding="utf-8") as grammar:
        tables = make(grammar.read())
    with open(os.path.join(folder, FILE_NAME), "wb") as file:
        marshal.dump(tuple(tables), file)
