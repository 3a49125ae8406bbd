"""Carries out what the command line asks for."""

from __future__ import annotations

import os
import sys
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module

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


def _run_script(session: Session, kind: str, script: str) -> str:
    """Run it, and give statements that do the same."""
    if kind == "text":
        session.run(script, "<-e>")
        return script
    if script != "-":
        if not os.path.exists(script) and (script == "help" or any(mark in script for mark in "&|^(=")):
            hint = "`bddcalc --help` tells how to run it" if script == "help" else "to run text, put -e before it"
            raise CalcError(f"{script}: no such file", hint)
        session.run_file(script)
        return f"include {spell_string(os.path.abspath(script))}"
    from bddcalc.formats.io.text import decode, unpack

    data = sys.stdin.buffer.read() if sys.stdin else b""
    text = decode(unpack(data, "<stdin>"), "<stdin>", note=session.note)
    session.run(text, "<stdin>")
    return text


def _run_command(session: Session, name: str, arguments: list[str]) -> int:
    return import_module(f"bddcalc.shell.commands.{name}").main(arguments, session)


def _progress_line() -> AbstractContextManager[None]:
    if not sys.stderr.isatty():
        return nullcontext()
    from bddcalc.shell.progress import progress_line

    return progress_line()


def _run_all(session: Session, request: Request, done: list[str]) -> int:
    """`done` gathers statements that would do again what has succeeded, for the prompt's `history`."""
    if request.names:
        from bddcalc.shell.definitions import define

        done.extend(define(session, name, text) for name, text in request.names)
    if request.command == "web":
        return 0  # which, like the prompt, starts afterwards
    if request.command is not None:
        return _run_command(session, request.command, request.command_arguments)
    for kind, script in request.scripts:
        if kind == "file" and script.lower().removesuffix(".gz").endswith(_KNUTH_SCRIPTS):
            if status := _run_command(session, "knuth", [script]):
                return status
        else:
            done.append(_run_script(session, kind, script))
    return 0


def carry_out(request: Request, session: Session) -> int:
    session.output = StreamOutput(json="json" in request.switches)
    _configure(session, request)
    wants_prompt = "interactive" in request.switches
    if not request.scripts and request.command is None and not wants_prompt:
        wants_prompt = bool(sys.stdin and sys.stdin.isatty())
        request.scripts = [] if wants_prompt else [("file", "-")]
    seconds, done = request.time_limit, list[str]()
    if request.command == "demo":  # which waits for the learner
        session.time_limit, seconds = seconds, None
    try:
        with _progress_line(), deadline(seconds):
            status = _run_all(session, request, done)
    except FAILURES as error:
        status = session.report(error)
    if request.command == "web" and status == 0:
        from bddcalc.shell.commands import web

        session.time_limit = request.time_limit
        return web.main(request.command_arguments, session, done)
    if not wants_prompt:
        return status
    from bddcalc.shell.prompt.loop import run_prompt

    session.interactive, session.time_limit = True, request.time_limit
    return run_prompt(session, done)
