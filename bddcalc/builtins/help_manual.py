"""The examples and the manual's pages, for `help` and `bddcalc examples`. The build copies them into the package."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parent.parent
_REPEATS_HELP = "builtins.md"


class Example(NamedTuple):
    name: str
    path: Path
    text: str

    @property
    def summary(self) -> str:
        """The first sentence of its opening comment."""
        comment = " ".join(line[1:].strip() for line in re.findall(r"^#.*", self.text.partition("\n\n")[0], re.M))
        return re.split(r"(?<=[.?])\s+(?=[A-Z`])", comment)[0]


class Section(NamedTuple):
    path: Path
    heading: str
    text: str


def folder(name: str) -> Path:
    """`examples` or `docs`, in an installed copy or else in a checkout."""
    installed = _PACKAGE / "manual"
    return (installed if installed.is_dir() else _PACKAGE.parent) / name


def examples() -> dict[str, Example]:
    paths = sorted(folder("examples").glob("*.bdd"))
    return {path.stem: Example(path.stem, path, path.read_text(encoding="utf-8")) for path in paths}


def sections() -> Iterator[Section]:
    """Those of the pages for users. A `#` in a fenced block is a comment, and no heading."""
    for path in sorted(folder("docs").glob("*.md")):
        if path.name == _REPEATS_HELP or path.stem == "architecture":
            continue
        text = path.read_text(encoding="utf-8")
        headings = [match for match in re.finditer(r"(?ms)^```.*?^```|^#+ ([^\n]+)", text) if match[1]]
        ends = [heading.start() for heading in headings[1:]] + [len(text)]
        for heading, end in zip(headings, ends, strict=False):
            yield Section(path, heading[1], text[heading.start() : end])
