"""Work that goes on a moment at a time, so that it can be raced against other work."""

from collections.abc import Callable, Generator
from contextlib import closing
from math import inf
from typing import Generic, TypeVar

from bddcalc.kernel.runtime import limits
from bddcalc.planning.search.solving.solver import Solver

Result = TypeVar("Result")
Work = Generator[int, None, Result]  # it yields the steps that it has taken since the last time

STEPS_PER_MOMENT = 300_000  # about a millisecond
STEPS_PER_ITEM = 100  # of a loop in Python


class Progress:
    progress: float | None = None  # the share that is done, where the work can estimate that


class Task(Progress, Generic[Result]):
    """The limits mostly stop it between two moments, at no loss. If they strike within one, it starts again."""

    result: Result

    def __init__(self, start: Callable[["Task[Result]"], Work[Result]]) -> None:
        self._start = start
        self._work: Work[Result] | None = None
        self.finished = False

    def advance(self) -> bool:
        """Work for a moment, and say whether that was the end."""
        if self.finished:
            return True
        work, self._work, steps = self._work or self._start(self), None, 0
        try:
            while steps < STEPS_PER_MOMENT:
                steps += next(work)
            self._work = work
        except StopIteration as end:
            self.result, self.finished = end.value, True
        limits.spend(steps)
        return self.finished

    def finish(self) -> Result:
        while not self.advance():
            pass
        return self.result


def either(main: Work[Result], other: Work[Result | None], share: Callable[[int], float]) -> Work[Result]:
    """The result of the one that ends first, unless that is the other's None.

    `share` is told the other's steps so far, and says how many it may take for each of the main one's.
    """
    credit, spent = 0.0, 0
    with closing(main), closing(other):
        while True:
            is_main = credit <= 0
            try:
                steps = next(main if is_main else other)
            except StopIteration as end:
                if is_main or end.value is not None:
                    return end.value
                return (yield from main)
            credit += steps * share(spent) if is_main else -steps
            spent += 0 if is_main else steps
            yield steps


def verdict(solver: Solver, patience: float = inf) -> Work[bool | None]:
    """Of a solver that has been started; None if it takes more steps than the patience."""
    while (found := solver.resume(STEPS_PER_MOMENT)) is None and patience > 0:
        steps = solver.known.take_work()
        patience -= steps
        yield steps
    if found is None:
        solver.give_up()
    yield solver.known.take_work()
    return found
