"""Three searches for the cycles of a network that have three vertices or more, in a race."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime import memory
from bddcalc.solvers.frontier.machine import HEAVIEST
from bddcalc.solvers.frontier.question import Goal, Tallied
from bddcalc.solvers.frontier.tally import tallying
from bddcalc.solvers.paths.classes import ClassPlan, plan_classes
from bddcalc.solvers.paths.forecasts import HOPELESS, Standings, Trials
from bddcalc.solvers.paths.fragments import FragmentMachine
from bddcalc.solvers.paths.network import Network
from bddcalc.solvers.paths.orders import Orders
from bddcalc.solvers.paths.subsets import MOST_VERTICES, SubsetMachine
from bddcalc.solvers.paths.tables import WalkTables, walk_tables
from bddcalc.solvers.search import tasks
from bddcalc.solvers.search.driver import UNLIMITED, Search, Task
from bddcalc.solvers.turns import Method, Unsuitable, Work, for_a_while, race
from bddcalc.values.workspace import Workspace

# Costs are as in `turns`. Benchmark: paths.
FIRST_ROUND, LAST_ROUND = 2e6, 2.1e9  # of the search for an order; each round may cost four times the last
RUN_PER_ROUND = 6  # how much longer the best order then runs
ORDERS_KEPT = 3
COST_PER_STATE = 100  # as the bits of an order estimate the states
COST_PER_TABLE_ARC = 6_000  # to make the tables of a search
COST_PER_SUBSET_ARC = 20
COST_PER_WALKER_UNIT = 1.5
WALKER_TRIALS = 1e8
TRIAL_SLICE = 1 << 20  # in the walker's units
MOST_TOTALS_TO_WALK = 64  # the walker counts one at a time

BY_SEVERAL = "a depth-first search with a memo, in a race with searches by frontier and by subsets"


class Job(NamedTuple):
    workspace: Workspace
    low: int | None
    goal: Goal
    expect: Callable[[float], None] | None  # is told what the searches will cost; None allows no search


def search(piece: Network, job: Job) -> Work[Tallied]:
    if job.expect is None or sum(abs(arc.weight) for arc in piece.arcs) > HEAVIEST:
        raise Unsuitable
    standings = Standings(job.expect)
    found = yield from race(Method(partial(each, piece, job, standings)) for each in SEARCHES)
    return found._replace(method=BY_SEVERAL) if standings.may_vary else found


def _halved(totals: dict[int, int], twice: bool) -> dict[int, int]:
    return {total: ways >> twice for total, ways in totals.items()}


def by_fragments(piece: Network, job: Job, standings: Standings, method: Method[Tallied]) -> Work[Tallied]:
    """Rounds of growing length: look for orders, try them, and go on with the best unless a new one is far better."""

    def run(plan: ClassPlan, cap: int | None) -> Work[dict[int, int]]:
        machine = FragmentMachine(plan, piece.directed, cap is not None)
        return tallying(machine, None if cap is None else cap + piece.rebate, job.goal is Goal.LEAST)

    orders, budget = Orders(piece), FIRST_ROUND
    candidates: list[Trials] = []
    leader: Trials | None = None
    while True:
        if budget <= LAST_ROUND:
            for bits, order in (yield from orders.more(budget)):
                yield COST_PER_TABLE_ARC * len(piece.arcs)
                with suppress(TooLarge):
                    ceiling = COST_PER_STATE * 2 ** min(bits, 200)
                    candidates.append(Trials(piece, partial(run, plan_classes(piece, order)), ceiling))
            for trials in candidates if len(candidates) > 1 else ():
                yield from for_a_while(trials.work, budget / len(candidates))
            ranked = enumerate(Trials.ranked(candidates))
            candidates = [trials for place, trials in ranked if place < ORDERS_KEPT or trials is leader]
        if candidates:
            if leader is None or 2 * candidates[0].forecast() < leader.forecast():
                leader, work = candidates[0], candidates[0].in_earnest(partial(standings.expect, method))
            if (totals := (yield from for_a_while(work, RUN_PER_ROUND * budget))) is not None:
                return Tallied(_halved(totals, not piece.directed), "a frontier search that merges twins")
        elif budget > LAST_ROUND:
            raise TooLarge("the graph has no order with a narrow enough frontier")
        else:
            standings.expect(method, HOPELESS)
        budget *= 4


def by_subsets(piece: Network, job: Job, standings: Standings, method: Method[Tallied]) -> Work[Tallied]:
    if len(piece.vertices) > MOST_VERTICES:
        raise Unsuitable
    standings.expect(method, COST_PER_SUBSET_ARC * len(piece.arcs) * 2 ** (len(piece.vertices) - 1))
    yield COST_PER_TABLE_ARC * len(piece.arcs)
    totals = yield from tallying(SubsetMachine(walk_tables(piece)), piece.reach, job.goal is Goal.LEAST)
    return Tallied(_halved(totals, piece.walks_both_ways), "a table over the subsets of the vertices")


def by_walking(piece: Network, job: Job, standings: Standings, method: Method[Tallied]) -> Work[Tallied]:
    windows = _windows(piece, job)
    standings.expect(method, HOPELESS)
    yield COST_PER_TABLE_ARC * len(piece.arcs) + FIRST_ROUND
    tables = walk_tables(piece)
    method.share = 1 / 2
    trials = Trials(piece, lambda cap: _walk_alone(_walker_job(piece, tables, None, cap)))
    yield from for_a_while(trials.work, WALKER_TRIALS)
    trials.work.close()
    totals, spent, standings.may_vary = {}, 0.0, True
    for low, high in windows:
        with _Walk(job.workspace, _walker_job(piece, tables, low, high), lambda _: None) as walk:
            for cost in walk.slices():
                spent += cost
                standings.expect(method, max(trials.forecast(), 2 * spent))
                yield cost
        totals[high if high is not None else low or 0] = walk.found
        if walk.found and job.goal is Goal.LEAST:
            break
    return Tallied(_halved(totals, piece.walks_both_ways), BY_SEVERAL)


class _Walk(Search):
    def slices(self) -> Work[None]:
        self.begin("count", [Task(b"")])
        while self.tasks:
            before = self.counters["cost"]
            self.advance(None, stealing=True)
            self.tasks = [task for task in self.tasks if task.path is not None]
            yield COST_PER_WALKER_UNIT * (self.counters["cost"] - before)

    def partial_count(self) -> str:
        """What it has found is only a term or a factor of the answer."""
        return f"a depth-first search had done about {int(100 * self.progress())}% of its work"


def _windows(piece: Network, job: Job) -> list[tuple[int | None, int | None]]:
    if job.goal is Goal.COUNT:
        return [(job.low, piece.cap)]
    least = piece.least if job.low is None else max(piece.least, job.low)
    if piece.cap is None or piece.cap - least >= MOST_TOTALS_TO_WALK:
        raise Unsuitable
    return [(total, total) for total in range(least, piece.cap + 1)]


def _walker_job(piece: Network, tables: WalkTables, low: int | None, high: int | None) -> tasks.Job:
    low = -HEAVIEST if low is None else max(-HEAVIEST, min(low, HEAVIEST + 1))
    high = HEAVIEST if high is None else max(-HEAVIEST - 1, min(high, HEAVIEST))
    reach = high + piece.rebate
    longest = sum(
        total <= reach + piece.rebate for total in accumulate(sorted(max(0, arc.weight) for arc in piece.arcs))
    )
    columns = tables.starts, tables.heads, tables.weights, tables.mandatory, tables.first_twin
    return tasks.Job("paths", (tables.roots, low, high, reach, longest, *(each.tobytes() for each in columns)))


def _walk_alone(job: tasks.Job) -> Work[None]:
    """A trial has one walker, so that its cost does not depend on the threads."""
    walker = job.walker()
    path: bytes | None = b""
    while path is not None:
        piece = tasks.Slice(path, b"", "count", UNLIMITED, TRIAL_SLICE, memory.available() // 16, False)
        outcome = tasks.Outcome(*walker.perform(*piece))
        path = outcome.path
        yield COST_PER_WALKER_UNIT * outcome.counters["cost"]


SEARCHES = [by_fragments, by_walking, by_subsets]
