"""Several methods for one answer, which take turns until one has it.

A method is a generator. Before each piece of work it yields what that will cost, in nanoseconds of a notional machine,
and in the end it returns the answer. So a race is a method too. All methods give the same answer.
"""

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from bddcalc.kernel.errors import OutOfMemory, TooLarge

Answer = TypeVar("Answer")
Work = Generator[float, None, Answer]


class Unsuitable(Exception):
    """A method does not serve this job."""


@dataclass(eq=False)
class Method(Generic[Answer]):
    """Turns go by `share`, which the method may change as it learns how it fares."""

    start: Callable[["Method[Answer]"], Work[Answer]]
    share: float = 1


@dataclass(eq=False)
class _Runner(Generic[Answer]):
    method: Method[Answer]
    work: Work[Answer]
    due: float = 0  # for its next piece
    spent: float = 0
    charged: float = 0


def race(methods: Iterable[Method[Answer]]) -> Work[Answer]:
    """One that runs out of memory while another has had more turns starts again if all the rest fail."""
    runners = [_Runner(method, method.start(method)) for method in methods]
    crowded_out: list[Method[Answer]] = []
    try:
        while runners:
            runner = min(runners, key=lambda each: each.charged + each.due / each.method.share)
            yield runner.due
            runner.spent += runner.due
            runner.charged += runner.due / runner.method.share
            try:
                runner.due = next(runner.work)
            except StopIteration as finish:
                return finish.value
            except Unsuitable:
                runners.remove(runner)
            except (OutOfMemory, TooLarge) as error:
                runners.remove(runner)
                if not runners and not crowded_out:
                    raise
                if isinstance(error, OutOfMemory) and all(runner.spent < each.spent for each in runners or [runner]):
                    crowded_out.append(runner.method)
            if not runners and crowded_out:
                runners, crowded_out = [_Runner(method, method.start(method)) for method in crowded_out], []
    finally:
        for runner in runners:
            runner.work.close()
    raise Unsuitable


def finish(work: Work[Answer]) -> Answer:
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value
    finally:
        work.close()


def for_a_while(work: Work[Answer], budget: float) -> Work[Answer | None]:
    """Go on with the work until it has cost about the budget. Give its answer if it ends now, and otherwise None."""
    try:
        while budget > 0:
            budget -= (cost := next(work))
            yield cost
    except StopIteration as end:
        return end.value
    return None
