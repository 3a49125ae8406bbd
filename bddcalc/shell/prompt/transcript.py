"""The statements that have succeeded at the prompt, as a script that runs."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from bddcalc.builtins import find_builtin
from bddcalc.language.syntax.lexer import Token, scan
from bddcalc.render.numbers import counted
from bddcalc.values.errors import FileError
from bddcalc.values.names import spell_string

if TYPE_CHECKING:
    from pathlib import Path

HEADING = "# Statements typed at the bddcalc prompt.\n"


class Transcript:
    def __init__(self, earlier: Sequence[str] = ()) -> None:
        self.statements = list(earlier)

    def add(self, statement: str) -> None:
        if not re.fullmatch(r"help(\(.*\))?", statement):
            self.statements.append(statement)

    def script(self, folder: Path | None) -> str:
        """The text of a script that is to lie in this folder, or with None in any."""
        return HEADING + "".join(f"{_rebased(statement, folder)}\n" for statement in self.statements)

    def save(self, path: Path) -> str:
        """Write the script, and say so. It replaces an earlier transcript, but no other file."""
        from bddcalc.formats.io.atomic import write_atomically

        if _holds_other_work(path):
            raise FileError(str(path), None, "this file exists and is not a saved history", "choose another name")
        with write_atomically(path) as file:
            file.write(self.script(path.parent).encode(errors="replace"))
        return f"wrote {counted(len(self.statements), 'statement')} to {path}"


def _holds_other_work(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(HEADING)) not in (b"", HEADING.encode())
    except OSError:
        return False  # writing will say what is wrong


def _rebased(statement: str, folder: Path | None) -> str:
    """A script's paths are relative to the script, so those that it reads must be told the way back here."""
    if folder is not None and os.path.realpath(folder) == os.getcwd():
        return statement
    tokens = list(scan(statement))
    for index in reversed(range(1, len(tokens))):
        terminal, literal, start = tokens[index]
        is_relative = terminal in ("STRING", "OPEN_FORMAT") and not os.path.isabs(statement[start:].lstrip("f")[1:])
        if is_relative and not literal[1:].startswith("~") and _takes_path(tokens[max(0, index - 2) : index]):
            way_back = spell_string(os.path.join(_way_from(folder), ""))
            statement = f"{statement[:start]}{way_back} + {statement[start:]}"
    return statement


def _way_from(folder: Path | None) -> str:
    try:
        return os.getcwd() if folder is None else os.path.relpath(os.getcwd(), os.path.realpath(folder))
    except ValueError:  # another drive
        return os.getcwd()


def _takes_path(before: list[Token]) -> bool:
    if before[-1][0] == "INCLUDE":
        return True
    entry = find_builtin(before[0][1]) if before[0][0] == "NAME" and before[-1][0] == "OPEN" else None
    return entry is not None and entry.takes_path(0)
