"""Several methods for one answer, which take turns until one has it.

A method is a generator. Before each piece of work it yields what that will cost, in nanoseconds of a notional machine,
and in the end it returns the answer. So a race is a method too. All methods give the same answer.
"""

from collections.abc import Callable, Generator, Iterable
from typing import Generic, TypeVar

from bddcalc.kernel.errors import OutOfMemory, TooLarge

Answer = TypeVar("Answer")
Work = Generator[float, None, Answer]

NANOSECONDS_PER_STEP = 8  # of `limits.spend`


class Unsuitable(Exception):
    """A method does not serve this job."""


class Method(Generic[Answer]):
    """Turns go by `share`, which the method may change as it learns how it fares."""

    def __init__(self, start: Callable[["Method[Answer]"], Work[Answer]], share: float = 1) -> None:
        self.start, self.share = start, share


class _Runner(Generic[Answer]):
    def __init__(self, method: Method[Answer]) -> None:
        self.method, self.work = method, method.start(method)
        self.due = 0.0  # for its next piece
        self.spent = self.charged = 0.0


def race(methods: Iterable[Method[Answer]]) -> Work[Answer]:
    """One that runs out of memory while another has had more turns starts again if all the rest fail."""
    runners = [_Runner(method) for method in methods]
    crowded_out: list[Method[Answer]] = []
    failure: tuple[type[Exception], tuple[object, ...]] = Unsuitable, ()  # an exception would hold on to the memory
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
                if failure[0] is not OutOfMemory:
                    failure = type(error), error.args
                if isinstance(error, OutOfMemory) and any(runner.spent < each.spent for each in runners):
                    crowded_out.append(runner.method)
            if not runners and crowded_out:
                runners, crowded_out = [_Runner(method) for method in crowded_out], []
    finally:
        for runner in runners:
            runner.work.close()
    raise failure[0](*failure[1])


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
