"""Colour for what is typed and for what is shown, in the terminal's own sixteen colours so that any theme suits."""

from __future__ import annotations

from collections.abc import Iterator

from bddcalc.builtins import all_builtins
from bddcalc.language.syntax.lexer import STRAY, scan
from bddcalc.values.names import JUMP_WORDS

BOLD, DIM = "1", "2"

_CODES = {"COMMENT": "90", STRAY: "31", "NAME": "", "QUOTED_NAME": "", "SEPARATOR": "", "NEAR_KEYWORD": ""}
_CODES |= dict.fromkeys(["NUMBER", "TRUE", "FALSE", "EMPTY", "UNIT"], "36")
_CODES |= dict.fromkeys(["STRING", "OPEN_FORMAT", "TEXT", "CLOSE_FORMAT"], "32")
_CODES |= dict.fromkeys(["OPEN", "CLOSE", "OPEN_LIST", "CLOSE_LIST", "OPEN_SET", "CLOSE_SET", "COMMA", "DOT"], "")
_KEYWORD, _OPERATOR, _BUILTIN = "1;35", "33", "1;34"


def paint(code: str, text: str) -> str:
    """The text with an ANSI attribute, line by line."""
    return "\n".join(f"\x1b[{code}m{line}\x1b[0m" if code and line else line for line in text.split("\n"))


def _is_soft_keyword(word: str, following: str) -> bool:
    if word in JUMP_WORDS:
        return "=" not in following
    return word in ("set", "by") and following[:1] == " " and following[1:].isalnum()


def colored_pieces(text: str) -> Iterator[tuple[str, str]]:
    """All of the text, as (ANSI attribute, piece) pairs."""
    position = 0
    for terminal, word, start in scan(text):
        code = _CODES.get(terminal, _KEYWORD if word.isalpha() else _OPERATOR)
        end = start + len(word)
        if terminal == "NAME" and text.startswith("(", end) and word in all_builtins():
            code = _BUILTIN
        elif _is_soft_keyword(word, text[end : end + 2]):
            code = _KEYWORD
        yield "", text[position:start]
        yield code, word
        position = end
    yield "", text[position:]
