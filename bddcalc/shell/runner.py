"""Carries out what the command line asks for."""

from __future__ import annotations

import sys
from contextlib import nullcontext
from importlib import import_module
from typing import Any

from bddcalc.language.lexer import scan
from bddcalc.shell.arguments import Request, UsageError
from bddcalc.shell.deadline import deadline
from bddcalc.shell.output import StreamOutput
from bddcalc.shell.session import FAILURES, Session
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_string

_KNUTH_SCRIPTS = (".bddl", ".zddl")


def _configure(session: Session, request: Request) -> None:
    for name, text in request.settings.items():
        is_count = name in ("threads", "memory") and text.isascii() and text.isdigit()
        try:
            session.workspace.settings.change(name, int(text) if is_count else text)
        except CalcError as error:
            raise UsageError(f"--{name} {text}: {error.message}" + (f"; {error.hint}" if error.hint else "")) from None
        session.workspace.settings.flagged.add(name)


def _define(session: Session, name: str, text: str) -> None:
    """The value is an expression, or else a bare word or path, which spares quoting it twice."""
    is_bare = all(letter.isalnum() or letter in "_-./\\:~" for letter in text)
    if is_bare and any(map(str.isalpha, text)) and not _is_simple_value(session, text):
        text = spell_string(text)
    session.run(f"{name} = {text}", "<-D>")


def _is_simple_value(session: Session, word: str) -> bool:
    return all(
        terminal in ("NUMBER", "TRUE", "FALSE", "DOTS", "MINUS", "TIMES") or text in session.workspace.names
        for terminal, text, _ in scan(word)
    )


def _run_script(session: Session, kind: str, script: str) -> int:
    if kind == "text":
        session.run(script.replace("\r\n", "\n"), "<-e>")
    elif script == "-":
        from bddcalc.formats.text import decode, unpack

        data = sys.stdin.buffer.read() if sys.stdin else b""
        session.run(decode(unpack(data, "<stdin>"), "<stdin>", note=session.note), "<stdin>")
    elif script.lower().removesuffix(".gz").endswith(_KNUTH_SCRIPTS):
        return _run_command(session, "knuth", [script])
    else:
        session.run_file(script)
    return 0


def _run_command(session: Session, name: str, arguments: list[str]) -> int:
    return import_module(f"bddcalc.shell.commands.{name}").main(arguments, session)


def _progress_line() -> Any:
    if not sys.stderr.isatty():
        return nullcontext()
    from bddcalc.shell.progress import progress_line

    return progress_line()


def _run_all(session: Session, request: Request) -> int:
    for name, text in request.names:
        _define(session, name, text)
    if request.command is not None:
        return _run_command(session, request.command, request.command_arguments)
    for kind, script in request.scripts:
        if status := _run_script(session, kind, script):
            return status
    return 0


def carry_out(request: Request, session: Session) -> int:
    session.output = StreamOutput(json="json" in request.switches)
    _configure(session, request)
    wants_prompt = "interactive" in request.switches
    if not request.scripts and request.command is None and not wants_prompt:
        wants_prompt = bool(sys.stdin and sys.stdin.isatty())
        request.scripts = [] if wants_prompt else [("file", "-")]
    try:
        with _progress_line(), deadline(request.time_limit):
            status = _run_all(session, request)
    except FAILURES as error:
        status = session.report(error)
    if not wants_prompt:
        return status
    from bddcalc.shell.prompt import run_prompt

    session.interactive, session.time_limit = True, request.time_limit
    return run_prompt(session)
