"""Several ways of building the same diagrams, run side by side until one is done.

No single guess at an order suits every file, and a bad one costs exponentially more than a good one. So each
contender works in a draft of its own, and the one that has cost least for how far it has come takes the next turn.
Cost is counted in the kernel's steps, never in seconds, so a file gets the same order every time.
"""

from bisect import bisect
from collections.abc import Callable, Generator, Sequence
from enum import Enum, auto
from functools import partial
from math import inf
from typing import Any, NamedTuple

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store
from bddcalc.planning.drafts import fitted
from bddcalc.values.names import Label
from bddcalc.values.workspace import Workspace

# A plan yields how far it has come, from 0 to 1, and an operation; it is sent the operation's result. An operation
# that is stopped for its cost is tried again later. At the end the plan returns its diagrams.
Moves = Generator[tuple[float, Callable[[], Any]], Any, list["Diagram"]]
Plan = Callable[["Store"], Moves]

# Backing the leader saves work when it wins, and loses more when it does not. Benchmark: files.
MILESTONES = 512
MOVE_COST = 500  # the steps that an operation is worth, however small it is
SMALL_COST = 50_000  # differences below this say little
TRAILING_HANDICAP = 4
GREATEST_HANDICAP = 64
POLISHING_COST = 100_000  # what each may spend after another has won, in search of a smaller result
LEAST_ALLOWANCE = 200_000
STOPPAGE_PENALTY = 4  # a move that costs more than all those before it is a sign of worse to come
SIFTING_LEEWAY = 4  # a pass that is stopped is mostly wasted
STUCK = 4  # times what it cost to come so far
LAST_RESORT_DELAY = 150_000_000


class Sifting(Enum):
    NONE = auto()
    NEW = auto()  # the variables that exist already stay on top, in their order
    ALL = auto()


class Entry(NamedTuple):
    """`order` is called at the first turn, once the leader has cost `delay`.

    A favourite has a `share` of the turns that is so many times the leader's. After `patience` steps turns are rare.
    """

    order: Callable[[], Sequence[int]]
    plan: Plan
    delay: float = 0
    share: float = 1
    patience: float = inf
    sifting: Sifting = Sifting.NONE
    name: str = ""


class Attempt:
    """A plan under way in a draft."""

    def __init__(self, plan: Plan, draft: Store) -> None:
        self.draft = draft
        self.milestone = 0
        self.results: list[Diagram] | None = None
        self._moves = plan(draft)
        self._send(None)

    def advance(self, allowance: int, make_room: Callable[[], bool]) -> int:
        """Make one move, unless it takes more steps than the allowance. Give the steps to charge."""
        before = limits.steps_spent()
        outer = limits.allow_steps(allowance)
        try:
            try:
                result = self._operation()
            except OutOfMemory:
                if not make_room():
                    raise
                result = self._operation()
        except OutOfSteps:
            if limits.steps_spent() > outer:
                raise
            return (limits.steps_spent() - before) * (1 if self.draft.autosift else STOPPAGE_PENALTY)
        finally:
            limits.restore_bound(outer)
        self._send(result)
        return limits.steps_spent() - before

    def size(self) -> int:
        return sum(diagram.packed().node_count for diagram in self.results or ())

    def _send(self, result: Any) -> None:
        try:
            progress, self._operation = self._moves.send(result)
            self.milestone = int(progress * MILESTONES)
        except StopIteration as finish:
            self.results = finish.value


class _Contender:
    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.steps = 0
        self.cost = entry.delay * (entry.share if entry.share > 1 else 1 / TRAILING_HANDICAP)
        self.attempt: Attempt | None = None

    @property
    def milestone(self) -> int:
        return self.attempt.milestone if self.attempt else 0

    @property
    def finished(self) -> bool:
        return self.attempt is not None and self.attempt.results is not None


class Race:
    """`start` gives None for an entry that would repeat another, unless it is told that this is the last."""

    def __init__(self, entries: Sequence[Entry], start: Callable[[Entry, bool], Attempt | None]) -> None:
        self.running, self._start = list(map(_Contender, entries)), start
        self.fewest_steps = [inf] * (MILESTONES + 1)  # in which anyone has reached each milestone

    def take_turn(self, longest: float = inf) -> _Contender | None:
        """Give the one who was due, if it has finished. A turn ends with the first move past the `longest`."""
        leader = max(self.running, key=lambda each: each.milestone)
        handicaps = {each: self._handicap(each, leader) / each.entry.share for each in self.running}
        chosen, *others = sorted(self.running, key=lambda each: each.cost * handicaps[each])
        next_turn = others[0].cost * handicaps[others[0]] / handicaps[chosen] if others else 2 * chosen.cost + longest
        until_cost = max(next_turn, chosen.cost * 1.1)
        leeway = 1 if chosen.entry.sifting is Sifting.NONE else SIFTING_LEEWAY
        self._run(chosen, min(until_cost, chosen.cost + longest), leeway * (LEAST_ALLOWANCE + until_cost))
        return chosen if chosen.finished else None

    def stake(self) -> int:
        """A move may cost as much as all that its contender has made before."""
        return max([each.steps for each in self.running], default=0)

    def gloom(self) -> float:
        """How far the leader is from its end, measured by how far the last three quarters of its cost took it."""
        leader = max(self.running, key=lambda each: each.milestone, default=None)
        if leader is None or leader.milestone == 0:
            return 1
        earlier = bisect(self.fewest_steps, leader.steps / 4, 1, leader.milestone + 1) - 1
        fourfold_turns = (MILESTONES - leader.milestone) / (leader.milestone - earlier + 1)
        if leader.steps > STUCK * self.fewest_steps[leader.milestone]:
            fourfold_turns = max(fourfold_turns, 4)
        return fourfold_turns / 4 if leader.steps > 20 * SMALL_COST else 1

    def smallest(self, winner: _Contender) -> Attempt:
        """Where all is cheap, let the others finish too. An earlier entry wins unless a later one is clearly better."""
        if winner.cost < POLISHING_COST:
            for contender in list(self.running):
                if not contender.finished and contender.cost < POLISHING_COST:
                    until_cost = min(POLISHING_COST, contender.cost + 2 * winner.cost)
                    self._run(contender, until_cost, until_cost)
        attempts = [each.attempt for each in self.running if each.attempt and each.finished]
        if len(attempts) == 1:
            return attempts[0]
        least = min(attempt.size() for attempt in attempts)
        return next(attempt for attempt in attempts if attempt.size() <= 1.25 * least + 16)

    def _handicap(self, contender: _Contender, leader: _Contender) -> float:
        """A favourite is trusted even when it trails, since what it spends early pays off late."""
        if contender.steps > contender.entry.patience:
            return GREATEST_HANDICAP
        if contender is leader or contender.entry.share > 1:
            return 1
        excess = (contender.steps + SMALL_COST) / (self.fewest_steps[contender.milestone] + SMALL_COST)
        return min(GREATEST_HANDICAP, TRAILING_HANDICAP * max(1, excess) ** 2)

    def _run(self, contender: _Contender, until_cost: float, allowance: float) -> None:
        make_room, most_steps = partial(self._discard_all_but, contender), int(min(allowance, 1 << 61))
        try:
            attempt = contender.attempt = contender.attempt or self._start(contender.entry, len(self.running) == 1)
            if attempt is None:
                self.running.remove(contender)
            while attempt and attempt.results is None and contender.cost <= until_cost:
                before = attempt.milestone
                spent = attempt.advance(most_steps, make_room)
                contender.steps += spent
                contender.cost += spent + MOVE_COST
                for milestone in range(before + 1, attempt.milestone + 1):
                    self.fewest_steps[milestone] = min(self.fewest_steps[milestone], contender.steps)
        except OutOfMemory:
            self.running.remove(contender)
            contender.attempt = None
            if not self.running:
                raise

    def _discard_all_but(self, needy: _Contender) -> bool:
        """Free the memory of the others, who start again when their turn comes. Say whether there was any."""
        holders = [each for each in self.running if each is not needy and each.attempt and not each.finished]
        for holder in holders:
            holder.attempt, holder.steps = None, 0
        return bool(holders)


class _Drafts:
    """Where a file's contenders work."""

    def __init__(self, workspace: Workspace, labels: Sequence[Label], entry_count: int) -> None:
        self.workspace, self.labels = workspace, labels
        # The engines count their steps differently, and the order should not depend on a setting.
        self.engine = workspace.store.engine if entry_count == 1 else "auto"
        self.entered: dict[tuple[Any, ...], Entry] = {}

    def start(self, entry: Entry, is_last: bool) -> Attempt | None:
        order, floor = fitted(self.workspace, self.labels, entry.order()), 0
        if entry.sifting is Sifting.NEW:
            old = {item for item, label in enumerate(self.labels) if self.workspace.number_of(label) is not None}
            order, floor = sorted(order, key=lambda item: item not in old), len(old)
        sifts = entry.sifting is not Sifting.NONE and floor < len(order)
        identity = (entry.plan, sifts and floor + 1, *order)
        if self.entered.setdefault(identity, entry) is not entry and not is_last:
            return None
        draft = Store.in_order(order)
        draft.engine, draft.autosift, draft.sift_floor = self.engine, sifts, floor
        return Attempt(entry.plan, draft)


def race(
    workspace: Workspace, labels: Sequence[Label], entries: Sequence[Entry], patience: float = inf
) -> tuple[Store, list[Diagram]]:
    """The winner's draft and results; or OutOfSteps, once all together have spent the `patience`.

    Variables that exist already are sifted only as a last resort, or by autosift.
    """
    sifter = next((entry for entry in entries if entry.sifting is Sifting.NEW), None)
    if sifter and any(workspace.number_of(label) is not None for label in labels):
        delay = sifter.delay + (0 if workspace.settings.autosift else LAST_RESORT_DELAY)
        entries = [*entries, sifter._replace(delay=delay, sifting=Sifting.ALL)]
    contest = Race(entries, _Drafts(workspace, labels, len(entries)).start)
    outer = limits.allow_steps(int(min(patience, 1 << 61)))
    try:
        while (first := contest.take_turn()) is None:
            limits.spend(0)
    finally:
        limits.restore_bound(outer)
    winner = contest.smallest(first)
    return winner.draft, winner.results or []
