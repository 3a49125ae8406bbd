"""The guided tours of `bddcalc demo`.

A tour is an ordinary script in this folder, named `NN-name.bdd`. Its first comment is its title, its other comments are
read out, and each remaining line is one whole entry, short enough to follow the prompt in 80 columns.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from bddcalc.values.errors import CalcError
from bddcalc.values.names import did_you_mean


class TourStep(NamedTuple):
    explanation: str
    entry: str  # empty in the closing words


class Tour(NamedTuple):
    number: int
    name: str
    title: str
    steps: list[TourStep]

    @property
    def heading(self) -> str:
        return f"Tour {self.number}: {self.title}"


def tours() -> list[Tour]:
    return [_read(path) for path in sorted(Path(__file__).parent.glob("*.bdd"))]


def find_tour(word: str) -> Tour:
    """The tour with this name or number."""
    known = tours()
    for tour in known:
        if word.lower() in (tour.name, str(tour.number)):
            return tour
    names = [tour.name for tour in known]
    raise CalcError(f"there is no tour `{word}`", did_you_mean(word, names) or f"the tours are {', '.join(names)}")


def catalogue(command: str) -> str:
    rows = [f"{tour.number:4}  {tour.name:<13}{tour.title}" for tour in tours()]
    return "\n".join(["Guided tours:", *rows, f"Start one by name or number: {command} first"])


def _read(path: Path) -> Tour:
    number, _, name = path.stem.partition("-")
    title, *lines = path.read_text(encoding="utf-8").splitlines()
    steps = []
    words: list[str] = []
    for line in lines:
        if line.startswith("#"):
            words.append(line[2:])
        elif line:
            steps.append(TourStep("\n".join(words), line))
            words = []
    return Tour(int(number), name, title[2:], [*steps, TourStep("\n".join(words), "")])
