"""Where the results, remarks and errors of a session go."""

from __future__ import annotations

import os
import sys
from typing import Any, Protocol, TextIO


class Output(Protocol):
    def show(self, value: Any) -> None: ...

    def write(self, text: str) -> None:
        """A line or more among the results, as from `print`."""

    def note(self, text: str) -> None:
        """A remark or an error, which is no result."""


def wants_color(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


class StreamOutput:
    """Results go to `stream` and the rest to `remarks`: by default, whatever stdout and stderr are at the time."""

    def __init__(self, stream: TextIO | None = None, remarks: TextIO | None = None, json: bool = False) -> None:
        self.stream = stream
        self.remarks = remarks
        self.json = json

    def show(self, value: Any) -> None:
        if self.json:
            from bddcalc.render.json import json_line as render
        else:
            from bddcalc.render.text import show as render

        _put(render(value), self.stream or sys.stdout)

    def write(self, text: str) -> None:
        if self.json:
            self.show(text)
        else:
            _put(text, self.stream or sys.stdout)

    def note(self, text: str) -> None:
        _put(text, self.remarks or sys.stderr)


def _put(text: str, stream: TextIO) -> None:
    stream.write(text + "\n")
    stream.flush()
