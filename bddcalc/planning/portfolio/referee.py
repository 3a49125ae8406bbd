"""The race between the plain build and its challengers.

The plain build runs without a break, since an operation that is stopped is wasted. Now and then `limits.spend` calls
the referee, who lets the challengers work until they have had a small share of what the plain build is expected to
cost in all. So a build that goes well pays little, and one that is stuck far from its end soon has the lesser part.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel.errors import LimitReached, OutOfMemory, TooLarge
from bddcalc.kernel.runtime import events, limits
from bddcalc.values.deferred.building import Build
from bddcalc.values.deferred.operations import SAME
from bddcalc.values.quantities.sums import Compare

if TYPE_CHECKING:
    from bddcalc.planning.portfolio.challengers import Challengers, Outcome

# Benchmarks: problems, and base for what the plain build loses.
SHARE = 1 / 20
GREATEST_RATIO = 6  # of the challengers' steps to the plain build's, however bleak its prospects
TRAILING_SHARE, TRAILING_RATIO = 1 / 3, 16  # the same two, once a draft is clearly ahead
CAUTION = 3  # a third of the way through the plain build, a draft's next move must be paid for in full beforehand
HOPELESS_DELAY = 200_000_000  # for which the search is alone, where diagrams have failed already
ENTRY_FEE = 400_000  # steps; what loading and starting the challengers is worth
SUM_PENALTY = 12  # operations; a sum that is large by itself is seldom the way to what it is a part of
GREATEST_HEAD_START = 1 << 23  # after they have won
SEARCH_FEE = 1_000_000  # what loading the search is worth
UNREAD_PENALTY = 8  # for a description too long even to read in their share, as the history of a loop is
REPEAT_GROWTH = 1.5
CALL_EVERY = 1 << 18

PLAIN = "the plain build, in the order of the workspace"
ADVICE = (
    "allow more with --memory or --time-limit, fix some variables, or ask for `first`, which is easier than `count`"
)


class Findings(NamedTuple):
    """`tried` has the name of each way, its steps and its fate."""

    method: str
    tried: list[tuple[str, int, str]]
    solved: Any = None


class Record:
    """How the races of a workspace have gone. This decides how long an answer takes, and never what it is."""

    def __init__(self) -> None:
        self.head_start: float = -ENTRY_FEE  # in steps; a debt if it is negative
        self.plain_steps = 0  # of the last race
        self.repeats = 0  # races in a row that the plain build won with little more work: each repays less of a debt
        self.search_delay = SEARCH_FEE
        self.order: list[int] = []  # of the last draft that won
        self.only: str | None = None  # for tests: the one way to take


class _Won(Exception):
    pass


class _Referee:
    def __init__(self, record: Record, f: Any, question: str, arguments: Sequence[Any], goals: Sequence[Any]) -> None:
        self.record, self.goals, self.task = record, goals, (f, question, arguments, record)
        self.store = f.workspace.store
        self.share = SHARE * (4 if question == "first_solutions" else 1)  # which a search nearly always wins
        self.challengers: Challengers | None = None
        self.outcome: Outcome | None = None
        self.build = Build(goals)
        self.head_start = HOPELESS_DELAY if self.build.is_hopeless else record.head_start
        self.start, self.steps, self.fate = limits.steps_spent(), 0, "was not finished"
        self._marks, self._operations = [0], [self._operation_count()]
        self._current: tuple[int, int] = (-1, 0)  # the serial of the value at work, and the count that will end it
        self.remaining = self._all_moves = self.build.moves

    def run(self) -> None:
        if self.record.only is None and not (self.head_start > 0 and self._challenge(self.head_start)):
            try:
                self._build_plainly()
                return
            except (OutOfMemory, TooLarge):
                self.fate = "ran out of memory"
            self.store.free_memory()
        if self.outcome is None and not self._challenge(inf):
            self.stop()
            Build(self.goals).run()  # with all the memory to itself, or else for its error

    def _build_plainly(self) -> None:
        self.start = limits.steps_spent()
        previous = limits.appoint(self._call, CALL_EVERY)
        try:
            self.build.run()
        except _Won:
            self.store.release_scratch()
        finally:
            limits.appoint(previous, 0)
            self.steps = limits.steps_spent() - self.start

    def _call(self) -> int:
        steps = limits.steps_spent() - self.start
        expected = self._expected(steps)
        while (due := self._due(steps, expected)) > 0:  # a little at a time, since a lead may soon be lost
            if self._challenge(min(due, CALL_EVERY + steps // 16)):
                raise _Won
            if self.challengers and not self.challengers.running:
                break
        return max(CALL_EVERY, steps // 64)

    def _due(self, steps: int, expected: float) -> float:
        """What the challengers have yet to spend of their share."""
        share, challengers = min(self.share * expected, GREATEST_RATIO * steps), self.challengers
        progress = 1 - (self.remaining + 1) / (self._all_moves + 1)
        if self.build.is_hopeless or (challengers and challengers.expected() < TRAILING_SHARE * expected):
            share = TRAILING_RATIO * steps
        elif challengers and challengers.leads(progress, steps):
            share = max(share, min(TRAILING_SHARE * expected, TRAILING_RATIO * steps))
        caution = min(1, CAUTION * progress)
        return share + self.head_start - (challengers.steps + caution * challengers.stake() if challengers else 0)

    def _expected(self, steps: int) -> float:
        """The cost in all, if the operations to come are as dear as those of the second half so far."""
        done, value = self._operation_count(), self.build.current
        if value.serial != self._current[0]:
            self._current = value.serial, done + value.operation.moves(value.inputs) - 1
        self.remaining = self.build.moves + self.build.loops.turns() + max(0, self._current[1] - done)
        if self.build.moves and isinstance(value.operation, Compare):
            self.remaining += SUM_PENALTY
        self._marks.append(max(steps, self._marks[-1]))
        self._operations.append(done)
        half = bisect(self._marks, steps // 2) - 1
        return steps + self.remaining * (steps - self._marks[half]) / (done - self._operations[half] + 1)

    def _operation_count(self) -> int:
        counts = self.store.statistics()
        return counts["base_operations"] + counts["stack_operations"] + self.build.gates.spared

    def _challenge(self, steps: float) -> bool:
        if self.challengers is None:
            from bddcalc.planning.portfolio.challengers import Challengers

            self.challengers = Challengers(*self.task, HOPELESS_DELAY if self.build.is_hopeless else 0)
        self.outcome = self.challengers.advance(steps)
        limits.set_heading("trying the present order")
        return self.outcome is not None

    def findings(self) -> Findings:
        is_built = not any(goal.is_deferred for goal in self.goals)
        tried = [(PLAIN, self.steps, "won" if is_built else self.fate)]
        tried += [(way.name, way.steps, way.fate) for way in self.challengers.entered] if self.challengers else []
        return Findings(self.outcome.method if self.outcome else PLAIN if is_built else "none", tried)

    def trouble(self) -> str:
        """What grew, for the error at a limit."""
        inputs = getattr(self.build.current, "inputs", ())
        sizes = [each.diagram.estimate for each in inputs if not isinstance(each, int) and not each.is_deferred]
        grown = f"had passed {max(sizes):,} nodes and " if sizes and max(sizes) > 1000 else ""
        left = self.remaining
        rest = f"had {left:,} operations to go" if left > 1 else "grew too large in its last operation"
        others = " and ".join(way.name for way in self.challengers.entered[:2]) if self.challengers else ""
        return (
            f"in the present order the diagram {grown}{rest}{f'; {others} did no better' if others else ''};\n{ADVICE}"
        )

    def stop(self) -> None:
        if self.challengers:
            self.challengers.stop()


def answer(record: Record, f: Any, question: Callable[..., Any], arguments: Sequence[Any], goals: Sequence[Any]) -> Any:
    """See `Planner.answer`."""
    keeper = f  # of the findings: a wider scope does not make another function
    while keeper.operation is SAME and keeper.inputs[0].is_deferred:
        keeper = keeper.inputs[0]
    solved = keeper.findings and keeper.findings.solved and keeper.findings.solved.about(f.scope)
    if solved and (result := _ask(solved, f, question, arguments)) is not NotImplemented:
        return result
    if not any(goal.is_deferred for goal in goals):
        return NotImplemented
    outcome = _race(record, keeper, _Referee(record, f, question.__name__, arguments, goals))
    if outcome is None or not hasattr(outcome.result, "about"):
        return NotImplemented if outcome is None else outcome.result
    keeper.findings = keeper.findings._replace(solved=outcome.result)
    return _ask(outcome.result, f, question, arguments)


def _ask(solved: Any, f: Any, question: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    """Seeded samples are slow to find without the diagram, so many of them are worth another try to build it."""
    is_slow = question.__name__ == "draw_samples" and f.workspace.settings.is_seeded(arguments[1])
    if is_slow and Build([f]).is_hopeless:  # the order is the planner's own, so no diagram has a claim to the sequence
        return solved.any_sets(*arguments)
    if is_slow and f.workspace.planner.record.only is None:
        if not hasattr(solved, "draft"):
            solved = _drafted(f, solved.sampling_cost(arguments[0])) or solved
        if not f.is_deferred or (hasattr(solved, "draft") and f.builds_within(solved.sampling_cost(arguments[0]))):
            return NotImplemented
    return solved.answer(question, arguments)


def _drafted(f: Any, steps: int) -> Any:
    """Its diagram in another order, if that is found before the plain build ends or has taken so many steps."""
    record = f.workspace.planner.record
    outcome = limits.within(steps, lambda: _race(record, f, _Referee(record, f, "in_some_order", (), (f,))))
    if outcome is not None:
        f.findings = f.findings._replace(solved=outcome.result)
    return outcome and outcome.result


def _race(record: Record, keeper: Any, referee: _Referee) -> Outcome | None:
    try:
        with events.untraced():
            referee.run()
    except LimitReached as error:
        error.hint = referee.trouble()  # type: ignore[attr-defined]
        raise
    finally:
        limits.set_heading("")
        solved = keeper.findings.solved if keeper.findings else None
        keeper.findings = referee.findings()._replace(solved=solved)
        referee.stop()
    spent = referee.challengers.steps if referee.challengers else 0
    if referee.challengers and not referee.challengers.entered:
        spent *= UNREAD_PENALTY
    is_repeat = not referee.outcome and referee.steps < REPEAT_GROWTH * record.plain_steps
    record.repeats, record.plain_steps = record.repeats + 1 if is_repeat else 0, referee.steps
    if referee.outcome:
        record.head_start = min(2 * spent + ENTRY_FEE, GREATEST_HEAD_START)
    else:
        earned = SHARE * referee.steps / (1 + record.repeats)
        record.head_start = max(-GREATEST_HEAD_START, min(0, record.head_start + earned - spent))
    return referee.outcome
