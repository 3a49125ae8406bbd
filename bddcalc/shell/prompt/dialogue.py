"""What an entry at the prompt means: statements, or one of the few commands that only the prompt has."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from bddcalc.builtins import find_builtin
from bddcalc.builtins import help as pages
from bddcalc.kernel.scope import Scope
from bddcalc.language.diagnostics import Script, abridge
from bddcalc.language.operators.lookup import is_taken
from bddcalc.language.syntax.parser import is_incomplete, parse
from bddcalc.render.text import inline
from bddcalc.render.variables import scope_text
from bddcalc.shell.progress import progress_line
from bddcalc.shell.prompt.transcript import Transcript
from bddcalc.shell.session import FAILURES, Session
from bddcalc.shell.tours import catalogue
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_name
from bddcalc.values.value import kind_of

PROMPT = "bdd> "
CONTINUATION = "...> "

_TEXTBOOK_CALL = r"\s*(?:\w+\s*=\s*)?(?:(Σm?|ΠM?)|\([^()]*\+[^()]*\))\s*\("  # as in `Σm(1)` and `(A+B)(A+C)`
_QUOTED = r"""["'](?P<argument>[^"'\n]*)["']"""
_COMMANDS = [
    ("search", r"\?\?\s*(?P<argument>.+)"),
    ("help", r"\?\s*(?P<argument>.*)"),
    ("help", r"(--|[:/\\])help"),
    ("help", r"(?P<word>help|man)\s+(?P<argument>[\w ]+)"),
    ("help", r"(?P<argument>(?P<word>\w+))\?"),
    ("clear", r"(?P<word>clear|cls)(\(\))?"),
    ("reset", r"(?P<word>reset)(\(\))?"),
    ("quit", r"(?P<word>quit|exit)(\(\))?|:q"),
    ("who", r"(?P<word>who)(\(\))?"),
    ("history", r"(?P<word>history)(\(\))?"),
    ("history", rf"(?P<word>history)[ (]*{_QUOTED}\)?"),
    ("history", r"(?P<word>history) +(?P<argument>[\w~./\\][^\s\"']*)"),
    ("help", r"(bddcalc +)?(?P<argument>(?P<word>examples))(\(\))?"),
    ("demo", r"(bddcalc +)?(?P<word>demos?|tutorial)(\(\))?"),
    ("demo", r"""(bddcalc +)?(?P<word>demo)[ (]+["']?(?P<argument>\w+)["']?\)?"""),
]


class Command(NamedTuple):
    name: str
    argument: str


class Dialogue:
    """A session that outlives its errors, and remembers the statements that succeeded."""

    def __init__(self, session: Session, earlier: Sequence[str] = ()) -> None:
        self.session = session
        self.transcript = Transcript(earlier)
        session.interactive = True
        session.on_statement = self.transcript.add

    def command_in(self, entry: str) -> Command | None:
        """A name of the user's own takes precedence over a command of the same spelling."""
        for name, pattern in _COMMANDS:
            if match := re.fullmatch(pattern, entry.strip()):
                parts = match.groupdict()
                word = parts.get("word") or ""
                if is_taken(self.session.workspace, word):
                    return None
                if entry.rstrip().endswith("?") and word and not find_builtin(word):
                    return None  # the start of `c ? g : h`
                return Command(name, parts.get("argument") or "")
        return None

    def is_unfinished(self, entry: str) -> bool:
        """Whether more lines are needed. Two empty lines end any entry, so that its error can be seen."""
        return not re.search(r"\n[ \t]*\n[ \t]*\Z", entry) and not self.command_in(entry) and is_incomplete(entry)

    def respond(self, entry: str) -> None:
        """Carry out an entry and report any failure. Leaving, resetting and giving a tour are the caller's job."""
        try:
            with progress_line():
                self.carry_out(entry)
        except FAILURES as error:
            self.session.report(error)

    def carry_out(self, entry: str) -> None:
        """As `respond`, for a front end that shows progress and failures in its own way."""
        command = self.command_in(entry)
        if command is None:
            self.session.run(self._statements_in(entry))
        else:
            self._obey(command)

    def _statements_in(self, entry: str) -> str:
        """A line that is a syntax error, or a call that must fail, may be a formula as a textbook has it."""
        with suppress(CalcError):
            list(parse(Script(entry, None)))
            call = re.match(_TEXTBOOK_CALL, entry)
            if call is None or (call[1] and is_taken(self.session.workspace, call[1])):
                return entry
        from bddcalc.shell.textbook import statement_for

        if statement := statement_for(self.session.workspace, entry):
            self.session.note(f"read as {statement}")
        return statement or entry

    def _obey(self, command: Command) -> None:
        session, argument = self.session, command.argument
        if command.name == "help":
            session.write(pages.page_about(session.workspace, argument) if argument else pages.overview())
        elif command.name == "search":
            session.write(pages.search_page(argument))
        elif command.name == "who":
            session.write("\n".join(self._inventory()) or "nothing is declared or named yet")
        elif command.name == "history" and argument:
            session.note(self.transcript.save(session.workspace.resolve(argument)))
        elif command.name == "history":
            session.write("\n".join(self.transcript.statements) or "# no statement has run yet")
        elif command.name == "clear" and sys.stdout.isatty():
            from prompt_toolkit.shortcuts import clear

            clear()
        elif command.name == "demo":
            session.write(catalogue("demo"))

    def _inventory(self) -> list[str]:
        workspace = self.session.workspace
        groups = {name: array.numbers.values() for name, array in workspace.arrays.items() if len(array)}
        variables = [", ".join(map(spell_name, workspace.singles))] if workspace.singles else []
        for name, numbers in groups.items():
            text = scope_text(workspace, Scope(numbers))
            variables.append(f"{spell_name(name)}[{text}]" if text[0].isdigit() else text)
        lines = [abridge(f"variables: {', '.join(variables)}", 4 * pages.WIDTH)] if variables else []
        for name, value in workspace.names.items():
            if name != "_":
                lines.append(abridge(f"{spell_name(name)}: {kind_of(value)} = {inline(value)}", pages.WIDTH))
        return lines + [abridge(definition.source, pages.WIDTH) for definition in workspace.definitions.values()]
