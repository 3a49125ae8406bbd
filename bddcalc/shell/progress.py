"""A line on the terminal that says what long work is doing, and vanishes when the work ends."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from time import monotonic
from typing import Any, TextIO

from bddcalc.kernel.runtime import limits, memory

QUIET_SECONDS = 0.7  # since the last output
SECONDS_PER_REDRAW = 0.1
BAR_WIDTH = 20
ECHO_WIDTH = 2  # of the ^C that the terminal may write after the line


def describe(activity: str, done: int, total: int, seconds: float, used: int) -> str:
    """Such as `sifting [#####---------------] 25% | 3.1 s | 120M | Ctrl-C stops it`."""
    doing = activity or "working"
    if total > 0:
        share = min(max(done / total, 0), 1)
        doing += f" [{'#' * int(share * BAR_WIDTH):-<{BAR_WIDTH}}] {int(100 * share)}%"
    elif done > 0:
        doing += f" {done:,}"
    elapsed = f"{seconds:.1f} s" if seconds < 60 else f"{int(seconds) // 60} min {int(seconds) % 60} s"
    amount = f"{used / 2**30:.1f}G" if used >= 2**30 else f"{used >> 20}M"
    return " | ".join([doing, elapsed, *([amount] if used >> 20 else []), "Ctrl-C stops it"])


class ProgressLine:
    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal
        self._drawn = 0  # columns
        self.start()

    def start(self) -> None:
        limits.observe(self.update)
        self._start = monotonic()
        self._next_drawing = self._start + QUIET_SECONDS

    def update(self, activity: str, done: int, total: int) -> None:
        now = monotonic()
        if now < self._next_drawing:
            return
        self._next_drawing = now + SECONDS_PER_REDRAW
        room = (os.get_terminal_size(self._terminal.fileno()).columns or 80) - ECHO_WIDTH - 1
        line = describe(activity, done, total, now - self._start, memory.used())
        while len(line) > room and " | " in line:
            line = line.rpartition(" | ")[0]
        line = line.ljust(self._drawn)[:room]
        self._drawn = len(line)
        self._terminal.write(f"\r{line}")
        self._terminal.flush()

    def erase(self) -> None:
        if self._drawn:
            self._terminal.write(f"\r{' ' * (self._drawn + ECHO_WIDTH)}\r")
            self._terminal.flush()
            self._drawn = 0
        self._next_drawing = monotonic() + QUIET_SECONDS


class _Erasing:
    """A stream that shares the screen with the progress line, and clears it before writing."""

    def __init__(self, stream: TextIO, line: ProgressLine) -> None:
        self._stream = stream
        self.line = line

    def write(self, text: str) -> int:
        self.line.erase()
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def progress_line() -> Iterator[None]:
    """Show progress during the block, if stderr is a terminal. Write through `sys.stdout` and `sys.stderr` inside."""
    if isinstance(sys.stderr, _Erasing):  # one step of a longer command, such as a tour
        sys.stderr.line.start()
        try:
            yield
        finally:
            sys.stderr.line.erase()
        return
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    line = ProgressLine(sys.stderr)
    results: Any = _Erasing(sys.stdout, line) if sys.stdout.isatty() else sys.stdout
    remarks: Any = _Erasing(sys.stderr, line)
    try:
        with redirect_stdout(results), redirect_stderr(remarks):
            yield
    finally:
        limits.observe(None)
        line.erase()
