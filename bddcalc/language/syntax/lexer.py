"""Text into tokens, by the terminals of the grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bddcalc.language.syntax import tables

Token = tuple[str, str, int]  # terminal, text, offset

TABLES = tables.load()
STRAY = "STRAY"  # a character that starts no token
NEAR_KEYWORD = "NEAR_KEYWORD"  # a keyword in another case, or one that is too good a name to reserve
OPENERS = {"OPEN": ")", "OPEN_LIST": "]", "OPEN_SET": "}"}
CLOSERS = frozenset({"CLOSE", "CLOSE_LIST", "CLOSE_SET"})
CONTINUERS = frozenset(
    {"COMMA", "COLON", "QUESTION", "DOTS", "BY", "ASSIGN", "UPDATE", "EQUIVALENT", "IMPLIES", "OR", "XOR", "AND", "NOT"}
    | {"COMPARE", "IN", "BAR", "CARET", "AMPERSAND", "PLUS", "MINUS", "TIMES", "POWER", "TILDE", "SEPARATOR"}
)
OPERAND_STARTS = frozenset(
    {"NAME", NEAR_KEYWORD, "QUOTED_NAME", "NUMBER", "STRING", "OPEN_FORMAT", "TRUE", "FALSE", "EMPTY", "UNIT"}
    | {"TILDE", "NOT", "EXISTS", "FORALL", *OPENERS}
)

_SOFT_KEYWORDS = ("set", "by")
_TERMINALS = TABLES.spellings | dict.fromkeys(_SOFT_KEYWORDS, NEAR_KEYWORD)
_TERMINALS |= {word.upper(): _TERMINALS[word] for word in ("and", "or", "xor", "not", "true", "false")}
_TERMINALS |= {"True": "TRUE", "False": "FALSE"}


def _token_pattern() -> re.Pattern[str]:
    long_symbols = [text for text in TABLES.spellings if len(text) > 1 and not text.isalpha()]
    choices = {"OPEN_FORMAT": "", "NAME": ""} | TABLES.patterns  # the first two overlap
    choices["SYMBOL"] = "|".join(map(re.escape, sorted(long_symbols, key=len, reverse=True))) + r"|\S|\n"
    return re.compile(r"[^\S\n]*+(?:" + "|".join(f"(?P<{name}>{choice})" for name, choice in choices.items()) + ")")


_TOKEN = _token_pattern()


def _format_text(text: str, position: int, quote: str) -> Iterator[Token]:
    """The words of an f-string up to its next `{` or its end, and then that mark."""
    words = re.compile(r"(?:[^\\\n{}" + quote + r"]|\\u\{\w*\}|\\[^{}\n]|\\|\{\{|\}\})*+").match(text, position)
    stop = words.end() if words else position
    if stop > position:
        yield "TEXT", text[position:stop], position
    mark = text[stop : stop + 1]
    yield {"{": "OPEN_SET", quote: "CLOSE_FORMAT"}.get(mark, STRAY), mark, stop


def scan(text: str) -> Iterator[Token]:
    """All the tokens, comments included. Faulty text gives STRAY tokens, never an error."""
    position = 0
    braces: list[str] = []  # for each open `{`, the quote of the f-string that it interrupts, if any
    while match := _TOKEN.match(text, position):
        terminal = match.lastgroup or STRAY
        word, position = match[terminal], match.end()
        if terminal == "NAME":
            terminal = _TERMINALS.get(word) or (
                NEAR_KEYWORD if word.lower() in _TERMINALS and word.isascii() else "NAME"
            )
        elif terminal == "SYMBOL":
            terminal = _TERMINALS.get(word, STRAY)
        yield terminal, word, position - len(word)
        if terminal == "OPEN_SET":
            braces.append("")
        elif terminal == "OPEN_FORMAT" or (terminal == "CLOSE_SET" and braces):
            quote = word[1] if terminal == "OPEN_FORMAT" else braces.pop()
            for token in _format_text(text, position, quote) if quote else ():
                yield token
                position = token[2] + len(token[1])
                if token[0] == "OPEN_SET":
                    braces.append(quote)
