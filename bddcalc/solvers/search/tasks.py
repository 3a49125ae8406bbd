"""The plain data that passes between a search and its walkers, wherever those run."""

import struct
from collections.abc import Iterator
from enum import IntEnum
from importlib import import_module
from typing import Any, NamedTuple

_STEP = struct.Struct("5I")
_WORD = struct.Struct("I")
_WALKERS = {  # by solver: a module, and what makes a walker there
    "cover": ("solvers.cover.walker", "CoverWalker"),
    "cheapest cover": ("solvers.cover.cheapest.walker", "CheapestWalker"),
    "latin": ("solvers.latin.walker", "LatinWalker"),
    "paths": ("solvers.paths.walker", "PathsWalker"),
    "counting": ("planning.search.counting.walker", "unpacked"),
}
_NEGLIGIBLE = 1e-12


class Job(NamedTuple):
    """A solver by name, and the arguments of its walker."""

    solver: str
    arguments: tuple[int | bytes, ...]

    def walker(self) -> Any:
        module, maker = _WALKERS[self.solver]
        return getattr(import_module(f"bddcalc.{module}"), maker)(*self.arguments)


class Slice(NamedTuple):
    """A bounded piece of a task. It has no effects, so it may be run again if its outcome is lost."""

    path: bytes  # steps; none for the whole tree
    learned: bytes
    goal: str  # "count", "list" or "diagram"
    wanted: int  # pause after so many solutions
    budget: int  # or at this cost
    memo_bytes: int
    logging: bool


class Outcome(NamedTuple):
    found: int
    path: bytes | None  # what is left of the task
    learned: bytes
    output: bytes  # solutions, each after its length, or arcs
    log: bytes
    counters: dict[str, int]
    profile: list[int]  # nodes by level
    widest: int


class Step(NamedTuple):
    branch_item: int
    degree: int
    choice: int
    stop: int
    move: int


class Logged(IntEnum):
    """The first of the five numbers in a record of a log. The second is the level."""

    BRANCH = 0  # branch_item, degree
    TRY = 1  # move, its index, degree
    SOLUTION = 2
    SIZE = 3  # branch_item, degree
    FORCE = 4  # option
    PRUNE = 5  # option
    SWAP = 6  # option
    EMPTY = 7  # branch_item
    UNMATCHED = 8  # line
    PART = 9  # line, and the halves of a mask
    MATCH = 10  # option
    FORWARD = 11  # line + 256 * variable, and the halves of a mask of variables
    BACKWARD = 12  # the same
    KEEP = 13  # option
    ROUND = 14  # line + 256 * number, and the halves of a mask of variables
    LAYER = 15  # line + 256 * number, and the halves of a mask of values
    AUGMENT = 16  # option


def steps_of(path: bytes) -> Iterator[Step]:
    return map(Step._make, _STEP.iter_unpack(path))


def records_of(log: bytes) -> Iterator[tuple[int, ...]]:
    return _STEP.iter_unpack(log)


def solutions_in(output: bytes) -> Iterator[bytes]:
    start = 0
    while start < len(output):
        stop = start + _WORD.size * (1 + _WORD.unpack_from(output, start)[0])
        yield output[start + _WORD.size : stop]
        start = stop


def split(path: bytes) -> tuple[bytes, bytes] | None:
    """Two tasks that follow one another and make up this one. The second gets half the moves left nearest the root."""
    for level, step in enumerate(steps_of(path)):
        if step.stop - step.choice > 1:
            middle = (step.choice + step.stop + 1) // 2
            above, below = path[: level * _STEP.size], path[(level + 1) * _STEP.size :]
            return above + _STEP.pack(*step._replace(stop=middle)) + below, above + _STEP.pack(
                *step._replace(choice=middle)
            )
    return None


def share_of(path: bytes) -> float:
    """How much of the tree a task holds, if siblings have equal subtrees."""
    share, each = 0.0, 1.0
    for _, degree, choice, stop, _ in _STEP.iter_unpack(path):
        each /= degree
        share += (stop - choice - 1) * each
        if each < _NEGLIGIBLE:
            break
    return share + each
