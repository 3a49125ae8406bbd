"""A line on the terminal that says what long work is doing, and vanishes when the work ends."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from time import monotonic
from typing import Any, TextIO

from bddcalc.kernel import limits, memory

QUIET_SECONDS = 0.7  # since the last output
SECONDS_PER_REDRAW = 0.1
BAR_WIDTH = 20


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
        self._start = monotonic()
        self._next_drawing = self._start + QUIET_SECONDS
        self._drawn = 0  # columns

    def update(self, activity: str, done: int, total: int) -> None:
        now = monotonic()
        if now < self._next_drawing:
            return
        self._next_drawing = now + SECONDS_PER_REDRAW
        width = os.get_terminal_size(self._terminal.fileno()).columns or 80
        line = describe(activity, done, total, now - self._start, memory.used()).ljust(self._drawn)[: width - 3]
        self._drawn = len(line)
        self._terminal.write(f"\r{line}")
        self._terminal.flush()

    def erase(self) -> None:
        if self._drawn:
            # Two more columns, for the ^C that the terminal may have echoed.
            self._terminal.write(f"\r{' ' * (self._drawn + 2)}\r")
            self._terminal.flush()
            self._drawn = 0
        self._next_drawing = monotonic() + QUIET_SECONDS


class _Erasing:
    """A stream that shares the screen with the progress line, and clears it before writing."""

    def __init__(self, stream: TextIO, line: ProgressLine) -> None:
        self._stream = stream
        self._line = line

    def write(self, text: str) -> int:
        self._line.erase()
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def progress_line() -> Iterator[None]:
    """Show progress during the block, if stderr is a terminal. Write through `sys.stdout` and `sys.stderr` inside."""
    if isinstance(sys.stderr, _Erasing) or not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    line = ProgressLine(sys.stderr)
    results: Any = _Erasing(sys.stdout, line) if sys.stdout.isatty() else sys.stdout
    remarks: Any = _Erasing(sys.stderr, line)
    limits.observe(line.update)
    try:
        with redirect_stdout(results), redirect_stderr(remarks):
            yield
    finally:
        limits.observe(None)
        line.erase()
