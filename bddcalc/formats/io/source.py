"""A file that is being read: its content, and errors that name a place in it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from unicodedata import normalize

from bddcalc.formats.io.text import decode, each_line
from bddcalc.values.errors import CalcError, FileError

LONGEST_QUOTE = 40
MOST_DIGITS = 18
LONGEST_NUMBER = 4000
NUMBER = r"[-+]?(?:[0-9]+/0*[1-9][0-9]*|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)"


class Source:
    def __init__(
        self, name: str, data: bytes, encoding: str | None = None, note: Callable[[str], None] = lambda text: None
    ) -> None:
        self.name = name
        self.data = data  # unpacked, but not decoded
        self.encoding = encoding
        self.comments: bool | None = None  # whether `#name` starts a comment, if the user has said so
        self._note = note

    @cached_property
    def text(self) -> str:
        """With accents composed, as keyboards type them; macOS may store them apart from their letters."""
        return normalize("NFC", decode(self.data, self.name, self.encoding, self._note))

    def utf8(self) -> bytes:
        """The text as bytes for a compiled reader; where they are plain already, without a copy."""
        plain = self.data.isascii() and not any(byte in self.data for byte in (b"\r", b"\0", b"\x1a"))
        return self.data if plain and self.encoding is None else self.text.encode()

    def part(self, data: bytes, decoded: bool) -> Source:
        """The same file, with only its first `data`, which come from `utf8` if `decoded`."""
        return Source(self.name, data, "utf-8" if decoded else self.encoding, self._note)

    def beside(self, name: str, data: bytes) -> Source:
        """Another file, which this one includes."""
        return Source(name, data, self.encoding, self._note)

    def silenced(self) -> Source:
        """The same file, for a first look that should cause no remarks."""
        twin = Source(self.name, self.data, self.encoding)
        twin.text, twin.comments = self.text, self.comments
        return twin

    def without_comments(self) -> Source:
        """For a first look that takes every `#name` at the start of a line for a comment."""
        twin = self.silenced()
        twin.comments = True
        return twin

    def with_text(self, text: str) -> Source:
        """The same file, with some characters changed or its end left out."""
        twin = self.silenced()
        twin.text, twin._note = text, self._note
        return twin

    def lines(self, comment: str | None = None) -> Iterator[tuple[int, str]]:
        """Number and content of each line that is not blank, without outer spaces or anything from `comment` on."""
        for number, line in enumerate(each_line(self.text), 1):
            if content := (line.partition(comment)[0] if comment else line).strip():
                yield number, content

    @property
    def last_line(self) -> int:
        """The place to name when the file ends too soon."""
        return self.text.rstrip().count("\n") + 1

    def error(self, line: int | None, cause: str, hint: str | None = None) -> FileError:
        return FileError(self.name, line, cause, hint)

    def note(self, line: int | None, remark: str) -> None:
        self._note(f"{self.name}: {remark}" if line is None else f"{self.name}:{line}: {remark}")

    def integer(self, line: int, word: str, what: str) -> int:
        """A whole number in plain digits, with a sign or without."""
        digits = word[1:] if word[:1] in "+-" else word
        if not (digits.isascii() and digits.isdigit()):
            raise self.error(line, f"expected {what}, but found {quote(word)}")
        if len(digits.lstrip("0")) > MOST_DIGITS:
            raise self.error(line, f"{quote(word)} is too large for {what}")
        return int(digits[-MOST_DIGITS:]) * (-1 if word[0] == "-" else 1)

    def count(self, line: int, word: str, things: str, most: int | None = None) -> int:
        """How many `things` a header claims. A claim beyond `most` is refused before any room is made for it."""
        number = self.integer(line, word, f"the number of {things}")
        if number < 0:
            raise self.error(line, f"the number of {things} cannot be {number}")
        if most is not None and number > most:
            raise self.error(line, f"the header claims {number:,} {things}, and the limit is {most:,}")
        return number


def extension_of(path: str) -> str:
    """In lower case, and from before a final .txt or that of a compressor."""
    stem, extension = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if extension in (".gz", ".xz", ".bz2", ".txt") else extension


def quote(word: str) -> str:
    """A piece of a file, made short and printable for a message."""
    shown = word if len(word) <= LONGEST_QUOTE else word[:LONGEST_QUOTE] + "…"
    return "`" + "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in shown) + "`"


def exact_number(word: str) -> int | Fraction | None:
    """The value of `12`, `.35`, `1e-5` or `1/3`, or None for anything else."""
    if len(word) > LONGEST_NUMBER or not re.fullmatch(NUMBER, word):
        return None
    value = Fraction(word)
    return value.numerator if value.denominator == 1 else value


def switch(option: str, value: object) -> bool | None:
    """An option of `load` that is true, false or not given."""
    if value is not None and (not isinstance(value, int) or value not in (0, 1)):
        raise CalcError(f"`{option}=` is true or false")
    return None if value is None else bool(value)
