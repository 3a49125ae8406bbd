"""Places in a script, and errors shown at them."""

from __future__ import annotations

from typing import TypeVar

from bddcalc.values.errors import CalcError

_INDENT = "    "
_MOST_SHOWN = 100  # characters of the faulty line
_MOST_CALLERS = 3

Error = TypeVar("Error", bound=BaseException)


class Script:
    """Text to run. What is typed at the prompt has no name."""

    __slots__ = ("name", "text")

    def __init__(self, text: str, name: str | None = None) -> None:
        self.text = text
        self.name = name


class Place:
    __slots__ = ("end", "script", "start")

    def __init__(self, script: Script, start: int, end: int) -> None:
        self.script = script
        self.start = start
        self.end = end

    @property
    def text(self) -> str:
        return self.script.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.script.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.script.text.rfind("\n", 0, self.start)

    def __str__(self) -> str:
        return f"{self.script.name or '<prompt>'}:{self.line}:{self.column}"


class IncompleteInput(CalcError):
    """The text stops inside a bracket or block, or after an operator: more lines could mend it."""


def located(error: Error, place: Place) -> Error:
    """Give an error its place, unless it has one."""
    error.__dict__.setdefault("place", Place(place.script, place.start, place.end))
    return error


def error_at(place: Place, message: str, hint: str | None = None) -> CalcError:
    return located(CalcError(message, hint), place)


def place_of(error: BaseException) -> Place | None:
    return error.__dict__.get("place")


def add_caller(error: BaseException, how: str, place: Place) -> None:
    """Record a step on the way to the error, innermost first, such as "in `f`, called"."""
    error.__dict__.setdefault("callers", []).append((how, Place(place.script, place.start, place.end)))


def abridge(text: str, most: int = 60) -> str:
    """The text on one line, cut short if it is long."""
    text = " ".join(line.strip() for line in text[: 4 * most].splitlines())
    return text if len(text) <= most else text[: most - 1] + "…"


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "\ufffd" for letter in text)


def _width(text: str) -> int:
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(letter) else 2 if east_asian_width(letter) in "WF" else 1 for letter in text)


def _excerpt(place: Place) -> tuple[str, str]:
    """The line of a place, or the part of it nearby, and the carets that go under it."""
    text = place.script.text
    line_start = text.rfind("\n", 0, place.start) + 1
    line_end = text.find("\n", place.start)
    line_end = len(text) if line_end < 0 else line_end
    first = max(line_start, min(place.start - _MOST_SHOWN // 2, line_end - _MOST_SHOWN))
    last = min(line_end, first + _MOST_SHOWN)
    before = ("…" if first > line_start else "") + _printable(text[first : place.start]).lstrip()
    marked = _printable(text[place.start : min(place.end, last)])
    after = _printable(text[min(place.end, last) : last]) + ("…" if last < line_end else "")
    return (before + marked + after).rstrip(), " " * _width(before) + "^" * max(1, _width(marked))


def _callers(error: BaseException) -> list[str]:
    steps = dict.fromkeys((how, place.script, place.start) for how, place in error.__dict__.get("callers", ()))
    places = (
        f"{how} at {Place(script, start, start) if script.name else 'the prompt'}" for how, script, start in steps
    )
    lines = list(dict.fromkeys(places))
    return lines if len(lines) <= _MOST_CALLERS else [*lines[: _MOST_CALLERS - 1], "…", lines[-1]]


def _message(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "interrupted"
    return "out of memory" if isinstance(error, MemoryError) else str(error)


def format_error(error: BaseException, color: bool = False, label: str = "error") -> str:
    """The message, the faulty line with a caret, the way there, and the hint."""

    def paint(code: str, text: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if color else text

    place = place_of(error)
    where = f"{place}: " if place is not None and place.script.name else ""
    headline, *details = map(_printable, _message(error).split("\n"))
    lines = [f"{where}{paint('1;31', label + ':')} {headline}"]
    if place is not None:
        line, carets = _excerpt(place)
        lines += [_INDENT + line, _INDENT + paint("1;31", carets)]
    lines += details + _callers(error) + getattr(error, "__notes__", [])
    if hint := getattr(error, "hint", None):
        lines.append(f"{paint('1;36', 'hint:')} " + "\n".join(map(_printable, hint.split("\n"))))
    return "\n".join(lines)
