"""`-D NAME=VALUE`. The value is an expression, or else words or a path, which spares quoting them twice."""

from __future__ import annotations

import os
import re

from bddcalc.language.diagnostics import Script
from bddcalc.language.syntax.lexer import scan
from bddcalc.language.syntax.parser import parse
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_string

_ORIGIN = "<-D>"
_MARKS_OF_PATHS = "_-./\\:~"
_START_OF_PATH = r"[/\\]|(?:\.\.?|~|[A-Za-z]:)[/\\]"
_EXTENSION = r"\.[^\W\d]\w*\Z"


def define(session: Session, name: str, text: str) -> str:
    """Set the name, and give the statement that did it. A mistyped expression stays an error."""
    would_be_cut_short = "#" in text and os.path.exists(text)
    if not _is_bare_word(session, text) and not would_be_cut_short:
        try:
            session.run(f"{name} = {text}", _ORIGIN)
            return f"{name} = {text}"
        except CalcError as error:
            text = text.lstrip()
            if not _is_meant_as_string(session, text):
                if re.search(_EXTENSION, text):
                    advice = f"if this is a file's name, start it with ./ or quote it: {spell_string(text)}"
                    error.hint = f"{error.hint}; {advice}" if error.hint else advice
                raise
    statement = f"{name} = {_literal(text)}"
    session.run(statement, _ORIGIN)
    return statement


def _literal(text: str) -> str:
    """Bytes of a path that are not UTF-8 reach us as surrogates, for which the language has no escape."""
    return '"' + "".join(c if "\udc80" <= c <= "\udcff" else spell_string(c)[1:-1] for c in text) + '"'


def _is_bare_word(session: Session, text: str) -> bool:
    return all(letter.isalnum() or letter in _MARKS_OF_PATHS for letter in text) and _has_own_words(session, text)


def _has_own_words(session: Session, text: str) -> bool:
    """Whether it is more than arithmetic on numbers and known names, such as `n-1` or `1e2`."""
    return any(map(str.isalpha, text)) and not all(
        terminal in ("NUMBER", "TRUE", "FALSE", "DOTS", "MINUS", "TIMES") or word in session.workspace.names
        for terminal, word, _ in scan(text)
    )


def _is_meant_as_string(session: Session, text: str) -> bool:
    """Judge a text that has failed as an expression."""
    from unicodedata import category

    if os.path.exists(text) or re.match(_START_OF_PATH, text):
        return True
    if _parses(text):
        return bool(re.search(_EXTENSION, text)) and os.path.isdir(os.path.dirname(text))
    if text[0] in "\"'":
        return False
    is_prose = all(category(letter)[0] in "LMN" or letter in _MARKS_OF_PATHS + " '’" for letter in text)
    return (is_prose and _has_own_words(session, text)) or bool(re.search(_EXTENSION, text))


def _parses(text: str) -> bool:
    try:
        list(parse(Script(f"value = {text}", _ORIGIN)))
    except CalcError:
        return False
    return True
