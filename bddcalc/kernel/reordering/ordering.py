"""The ways to change the order of a store. Those that search give the size of all diagrams before and after."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from time import monotonic
from typing import TYPE_CHECKING

from bddcalc.kernel.reordering import sifting

if TYPE_CHECKING:
    from random import Random

    from bddcalc.kernel.reordering.rows import Rows
    from bddcalc.kernel.store import Store


def reorder(store: Store, variables: Sequence[int]) -> tuple[int, int]:
    """Have these distinct variables take, in this sequence, the levels that they hold now."""
    levels = sorted(map(store.level_of.__getitem__, variables))
    if len(set(variables)) < len(variables):
        raise ValueError("a variable can take only one level")
    goal_of = list(store.level_of)  # of all, since a first attempt that fails may move any
    for variable, level in zip(variables, levels, strict=True):
        goal_of[variable] = level

    def job(rows: Rows) -> dict[int, int]:
        variable_of = rows.variables()
        rows.arrange(sorted(rows.order(), key=lambda row: goal_of[variable_of[row]]), rows.first)
        return {variable: goal_of[variable] for variable in (*variables, *variable_of)}

    return store.rearrange(job, levels[0] if levels else len(store.level_of))


def sift(store: Store, variables: Sequence[int] | None = None, converge: bool = False) -> tuple[int, int]:
    """Sift the given variables in turn, or all; to converge, do so until nothing more is gained."""

    def job(rows: Rows) -> None:
        row_of = {variable: row for row, variable in enumerate(rows.variables())}
        for _ in _passes(rows, converge):
            if variables is None:
                sifting.sift_all(rows)
            for variable in variables or ():
                if variable in row_of:
                    sifting.sift_row(rows, row_of[variable], sifting.GROWTH)

    return store.rearrange(job)


def slide_window(store: Store, width: int, converge: bool = False) -> tuple[int, int]:
    """Put each run of so many neighbours into its best order, from the top down."""
    from bddcalc.kernel.reordering.windows import optimize_window

    def job(rows: Rows) -> None:
        for _ in _passes(rows, converge):
            for first in range(max(1, rows.count - width + 1)):
                optimize_window(rows, first, min(width, rows.count))

    return store.rearrange(job)


def optimize(store: Store, seconds: float, rng: Random) -> tuple[int, int]:
    from bddcalc.kernel.reordering.search import Search

    deadline = monotonic() + seconds
    return store.rearrange(lambda rows: Search(rows, deadline, rng).run())


def _passes(rows: Rows, converge: bool) -> Iterator[None]:
    """Once, or for as long as each pass gains something."""
    while True:
        size = rows.size()
        yield
        if not converge or rows.size() >= size:
            return
