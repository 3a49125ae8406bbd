"""Tokens into a syntax tree: an LALR driver with stacks of its own, so that nesting has no limit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import cython

from bddcalc.kernel.runtime import limits
from bddcalc.language.diagnostics import IncompleteInput, Script
from bddcalc.language.syntax.lexer import (
    CLOSERS,
    CONTINUERS,
    NEAR_KEYWORD,
    OPENERS,
    OPERAND_STARTS,
    TABLES,
    Token,
    scan,
)
from bddcalc.language.syntax.tables import FINISH
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError

_ACTIONS = cython.declare(list, TABLES.actions)
_RULES = cython.declare(list, TABLES.rules)

TOKENS_PER_PART = 50_000  # the tree of a million statements would take gigabytes
# The keywords and operators that `help(…)` takes as a word. `true` and the like are values there, too.
_HELP_WORDS = frozenset(TABLES.spellings.values()) - {"SEPARATOR", "TRUE", "FALSE", "EMPTY", "UNIT", *OPENERS, *CLOSERS}
_ASSIGNERS = frozenset({"ASSIGN", "UPDATE"})
_BLOCK_WORDS = frozenset({"END", "ELSE", "DO", "THEN"})
_AFTER_BLOCK_WORD = frozenset({"SEPARATOR", FINISH, "END", "ELSE", "ELIF"})
_STATEMENT_STARTS = frozenset({"VARS", "DEL", "DEF", "FOR", "WHILE", "IF", "ASSERT", "INCLUDE"})
_BLOCK_MARKS = frozenset({"FOR", "WHILE", "IF", "END", "DEF", "DO", "ASSIGN"})


class _Parser:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.states: list[Any] = []
        self.values: list[Any] = []
        self.open_blocks: list[str] = []  # their keywords; a `def` is a HEADER until its `do` or `=`
        self.unread = scan(script.text)
        self.finish = (FINISH, "", len(script.text))
        self.ahead: list[Token] = []

    def _read(self) -> Any:
        for token in self.unread:
            if token[0] != "COMMENT":
                return token
        return self.finish

    def _peek(self, distance: int) -> Token:
        while len(self.ahead) <= distance:
            self.ahead.append(self._read())
        return self.ahead[distance]

    def parse_part(self) -> list[Node]:
        """The next statements: all that remain, unless they are very many."""
        self.states, self.values = [TABLES.start], []
        brackets: list[Token] = []
        previous: Token = ("SEPARATOR", "\n", 0)
        count: cython.Py_ssize_t = 0
        while previous[0] != FINISH:
            token = self.ahead.pop(0) if self.ahead else self._read()
            terminal = token[0]
            count += 1
            if count & 0xFFF == 0:
                limits.poll()
            if token[1] == "\n" and terminal == "SEPARATOR" and (brackets or previous[0] in CONTINUERS):
                continue
            if previous[0] in ("DOT", "QUESTION", "OPEN") and self._is_mere_word(token, previous[0]):
                terminal = "NAME"
                token = (terminal, token[1], token[2])
            elif terminal == NEAR_KEYWORD:
                terminal = self._keyword_or_name(token)
                token = (terminal, token[1], token[2])
            elif self.open_blocks and terminal == "NAME" and token[1].lower() == "return" and self._may_return():
                terminal = "RETURN"
                token = (terminal, token[1], token[2])
            if not self._take(token):
                from bddcalc.language.syntax.syntax_errors import explain

                raise explain(self.script, token, previous, brackets, self.values, self._accepted())
            if terminal in OPENERS:
                brackets.append(token)
            elif terminal in CLOSERS:
                brackets.pop()
            elif terminal in _BLOCK_MARKS and not brackets:
                self._track_blocks(terminal)
            elif terminal == "SEPARATOR" and count > TOKENS_PER_PART and not self.open_blocks:
                self.ahead.insert(0, self.finish)
            previous = token
        statements, self.values = self.values[0].children[0].children, []
        return statements

    def _track_blocks(self, terminal: str) -> None:
        blocks = self.open_blocks
        if terminal == "END":
            blocks.pop()
        elif terminal not in ("DO", "ASSIGN"):
            blocks.append("HEADER" if terminal == "DEF" else terminal)
        elif blocks and blocks[len(blocks) - 1] == "HEADER":
            blocks.pop()
            if terminal == "DO":
                blocks.append("DEF")

    def _may_return(self) -> bool:
        return "RETURN" in self._accepted() and "DEF" in self.open_blocks and self._peek(0)[0] not in _ASSIGNERS

    def statements(self, part: list[Node]) -> Iterator[Node]:
        """These statements and then the rest, keeping none once it is handed out."""
        while part or self._peek(0) is not self.finish:
            part = part or self.parse_part()
            part.reverse()
            while part:
                yield part.pop()

    def _accepted(self) -> dict[str, int]:
        return _ACTIONS[self.states[len(self.states) - 1]]

    def _take(self, token: Token) -> cython.bint:
        """Reduce until the token can be shifted, and shift it. False if it does not belong here."""
        states, terminal = self.states, token[0]
        while True:
            top: cython.Py_ssize_t = len(states) - 1
            row: dict = _ACTIONS[states[top]]
            found = row.get(terminal)
            if found is None:
                return terminal == FINISH and states[top] == TABLES.accept
            action: cython.int = found
            if action >= 0:
                states.append(found)
                self.values.append(token)
                return True
            rule: tuple = _RULES[~action]
            if rule[2]:
                self._reduce(rule[1], rule[2], token[2])
                top = len(states)
                states.append(None)
            row = _ACTIONS[states[top - 1]]
            states[top] = row[rule[0]]

    def _reduce(self, length: cython.Py_ssize_t, kind: str, position: Any) -> cython.int:
        first: cython.Py_ssize_t = len(self.values) - length
        parts: list = []
        for part in self.values[first:]:
            if type(part) is not list:
                parts.append(part)
            elif parts or kind != "_":
                parts += part
            else:
                parts = part  # a repetition grows in place
        del self.values[first:], self.states[first + 1 :]
        self.values.append(parts if kind == "_" else self._node(kind, parts, position))
        return 0

    def _node(self, kind: str, parts: list, position: Any) -> Any:
        start = end = position
        if parts:
            first, last = parts[0], parts[len(parts) - 1]
            start = first[2] if type(first) is tuple else first.start
            end = last[2] + len(last[1]) if type(last) is tuple else last.end
        children = [part for part in parts if type(part) is not tuple]
        return Node(kind, self.script, start, end, children, [part for part in parts if type(part) is tuple])

    def _is_mere_word(self, token: Token, previous: str) -> bool:
        """The word in `r.word`, `?word` or `help(word)` may be a keyword, and in the last an operator too."""
        if previous == "OPEN":
            if token[0] not in _HELP_WORDS or self._peek(0)[0] != "CLOSE" or len(self.values) < 2:
                return False
            callee = self.values[len(self.values) - 2]
            return isinstance(callee, Node) and callee.text == "help" and "NUMBER" in self._accepted()
        return token[1].isidentifier() and "NUMBER" not in self._accepted()

    def _keyword_or_name(self, token: Token) -> str:
        """A word such as `End` or `IN` is a keyword only where it could not be a name."""
        _, word, start = token
        keyword, accepted = TABLES.spellings[word.lower()], self._accepted()
        if keyword not in accepted or keyword in ("TRUE", "FALSE"):
            return "NAME"
        if "NAME" not in accepted:
            return keyword
        follower, _, follower_start = self._peek(0)
        is_apart = follower_start > start + len(word)
        if keyword in _BLOCK_WORDS and (not self.open_blocks or follower in _AFTER_BLOCK_WORD | _STATEMENT_STARTS):
            return keyword if self.open_blocks else "NAME"
        if follower == "MINUS":
            return keyword if is_apart and self._peek(1)[2] == follower_start + 1 else "NAME"
        if follower in ("OPEN", "OPEN_LIST") and not is_apart:
            return keyword if follower == "OPEN" and keyword in ("ASSERT", "IF", "WHILE", "NOT") else "NAME"
        return keyword if follower in OPERAND_STARTS else "NAME"


def parse(script: Script) -> Iterator[Node]:
    """The statements of a script. A fault of syntax is raised at once, unless it is far into a very long script."""
    parser = _Parser(script)
    return parser.statements(parser.parse_part())


def is_incomplete(text: str) -> bool:
    """Whether the text stops inside a bracket or a block, or after an operator."""
    try:
        list(parse(Script(text)))
    except CalcError as error:
        return isinstance(error, IncompleteInput)
    return False
