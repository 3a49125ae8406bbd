"""What the commands `xcc` and `latin` share."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from string import ascii_lowercase, ascii_uppercase, digits
from typing import TYPE_CHECKING, Any

from bddcalc.formats.io.source import Source
from bddcalc.formats.io.text import read_bytes, unpack
from bddcalc.kernel.runtime import events
from bddcalc.shell.arguments import UsageError
from bddcalc.solvers.search.tasks import Step, steps_of

if TYPE_CHECKING:
    from bddcalc.shell.session import Session
    from bddcalc.solvers.search.driver import Search

STEPS_PER_REPORT = 10**10
MOST_DIGITS = 18
_CODES = digits + ascii_lowercase + ascii_uppercase


def read_source(session: Session, command: str, path: str | None, warnings: bool = True) -> Source:
    """The named file, or standard input."""
    note = session.note if warnings else lambda text: None
    if path is not None and path != "-":
        return Source(path, read_bytes(path), note=note)
    if path is None and (sys.stdin is None or sys.stdin.isatty()):
        raise UsageError(f"{command} needs a file, or piped input; `bddcalc {command} --help` tells more")
    return Source("<stdin>", unpack(sys.stdin.buffer.read(), "<stdin>"), note=note)


@contextmanager
def listening(listener: Callable[[dict[str, Any]], None] | None) -> Iterator[None]:
    """Pass the moves of a search to `listener`."""
    previous = events.listen(None if listener is None else lambda kind, details: listener(details))
    try:
        yield
    finally:
        events.listen(previous)


class Reports:
    """A watch for a search, which says where it is after every `interval` steps.

    With `name_step` it gives a line for each level, and otherwise Knuth's two characters: choice k of d.
    """

    def __init__(
        self,
        note: Callable[[str], None],
        interval: int,
        name_step: Callable[[Step], str] | None,
        most_levels: int | None = None,
    ) -> None:
        self._note, self._name_step, self._most_levels = note, name_step, most_levels
        self._interval = self._due = interval or 10**MOST_DIGITS

    def __call__(self, search: Search) -> int:
        cost = search.counters["cost"]
        if cost >= self._due:
            self._due = cost - cost % self._interval + self._interval
            self._report(search, cost)
        return self._due

    def _report(self, search: Search, cost: int) -> None:
        path = next((task.path for task in search.tasks if task.path), b"")
        steps = list(steps_of(path))[:-1]
        shown = steps[: self._most_levels]
        more = ["..."] * (len(shown) < len(steps))
        if self._name_step is None:
            codes = [_code(step.choice + 1) + _code(step.degree) for step in shown]
            estimate = f"{search.progress():.5f}"
            self._note(" ".join([f" after {cost} steps: {search.found} sols,", *codes, *more, estimate]))
            return
        self._note(f"Current state (level {len(steps)}):")
        for line in [*map(self._name_step, shown), *more]:
            self._note(f" {line}")
        self._note(f" {search.found} solutions, {cost} steps, and max level {len(search.profile) - 1} so far.")


def _code(number: int) -> str:
    return _CODES[number] if number < len(_CODES) else "*"
