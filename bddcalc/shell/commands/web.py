"""`bddcalc web`: the workbench in a browser."""

from __future__ import annotations

import os
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from bddcalc.shell.arguments import UsageError
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_string

if TYPE_CHECKING:
    from bddcalc.shell.session import Session

HELP = """\
usage: bddcalc [FLAGS] web [FILE]... [--port N] [--no-browser]

Opens the workbench in your browser, and prints its address. Whoever has that
address can read and write your files, so keep it to yourself.

  FILE          run this script in it first
  --port N      listen on this port of 127.0.0.1 (0, the default, takes any)
  --no-browser  only print the address

Ctrl-C stops a calculation, and otherwise the workbench."""


def _read_arguments(arguments: list[str]) -> tuple[list[str], int]:
    files, port, words = [], "0", iter(arguments)
    for word in words:
        flag, joined, value = word.partition("=")
        if flag == "--port":
            port = value if joined else next(words, "")
        elif not word.startswith("-"):
            files.append(word)
        elif word != "--no-browser":
            raise UsageError(f"web: unknown flag {word}; `bddcalc web --help` lists its flags")
    if not (port.isascii() and port.isdigit() and int(port) < 1 << 16):
        raise UsageError(f"--port takes a number from 0 to 65535, but got {port!r}")
    for path in files:
        if not os.path.exists(path):
            raise UsageError(f"{path}: no such file")
    return files, int(port)


def _open_browser(address: str, private_folder: str) -> None:
    """By way of a file, since every user of the machine can read the browser's command line."""
    page = Path(private_folder, "workbench.html")
    page.write_text(f'<!doctype html><meta http-equiv="refresh" content="0; url={address}"><title>bddcalc</title>')
    threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()


def main(arguments: list[str], session: Session, earlier: Sequence[str]) -> int:
    """`earlier` holds statements that would bring a new session to this one's state."""
    if "-h" in arguments or "--help" in arguments:
        print(HELP)
        return 0
    files, port = _read_arguments(arguments)
    if find_spec("tornado") is None:
        return session.report(CalcError("the workbench needs Tornado", 'install it with pip install "bddcalc[web]"'))
    from bddcalc.shell.web.server import start_server
    from bddcalc.shell.web.workbench import Workbench
    from bddcalc.shell.web.worker import Worker

    worker, workbench = Worker(), Workbench(session, earlier)
    for path in files:
        worker.submit(workbench.prepare("run", {"entry": f"include {spell_string(path)}"}))
    try:
        address = start_server(workbench, worker, port)
    except OSError as error:
        raise UsageError(f"cannot listen on port {port}: {error.strerror}; --port 0 takes any free one") from None
    with TemporaryDirectory(prefix="bddcalc-") as folder, suppress(KeyboardInterrupt):
        print(address, flush=True)
        print("The workbench is at this address. Ctrl-C here ends it.", file=sys.stderr)
        if "--no-browser" not in arguments:
            _open_browser(address, folder)
        worker.run()
    return 0
