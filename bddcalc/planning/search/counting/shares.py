"""A long count, divided among threads or the workers of a cluster.

A task is a cube: the solutions in which some literals are true. A slice of one gives a number and the cubes that are
left. No worker needs the whole of the compiled formula, so this also goes on where that would not fit in memory.
"""

import json

from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.planning.search.counting.walker import CountingWalker
from bddcalc.planning.search.tasks import Progress, Work
from bddcalc.solvers.search.tasks import Job, Slice
from bddcalc.solvers.search.workers import ThreadPool, WorkerPool
from bddcalc.values.workspace import Workspace

STEPS_ALONE = 150_000_000  # a search that ends within these leaves its compiled formula for later questions
SLICE_FACTOR = 4  # a cube costs more to hand out than a path does. Benchmark: counting.
PROGRESS_STEPS = 10_000


def is_worth_sharing(walker: CountingWalker, workspace: Workspace) -> bool:
    has_help = team.threads() > 1 or bool(workspace.settings.cluster)
    is_long = walker.counter.known.steps > STEPS_ALONE
    return (has_help and is_long) or walker.counter.nodes.byte_count() > memory.limit() // 4


def shared_count(walker: CountingWalker, workspace: Workspace, task: Progress) -> Work[int]:
    """Go on from where the walker has come."""
    total, cubes = walker.hand_over(finished=False)
    pool: WorkerPool
    if address := workspace.settings.cluster:
        from bddcalc.solvers.search.cluster import ClusterPool

        pool = ClusterPool(Job("counting", (walker.packed(),)), address, workspace.note)
    else:
        pool = ThreadPool(Job("counting", (walker.packed(),)), team.threads(), walker)
    busy: dict[int, tuple[list[int], int]] = {}  # by slot: the cube, and the slice's budget

    def start(slot: int, cube: list[int], budget: int) -> None:
        busy[slot] = cube, budget
        pool.start(slot, Slice(json.dumps(cube).encode(), b"", "count", 0, budget, pool.memo_bytes, False))

    try:
        while cubes or busy:
            cubes.sort(key=len)
            for slot in range(pool.slot_count()):
                if cubes and slot not in busy:
                    start(slot, cubes.pop(), SLICE_FACTOR * pool.budget)
            slot, outcome = pool.wait()
            (cube, budget), rest = busy.pop(slot), json.loads(outcome.output)
            total += outcome.found
            if rest == [cube]:  # in a cluster another worker may get it, and must then be able to come further
                start(slot, cube, budget * 2 if address else budget)
            else:
                cubes += rest
            task.progress = 1 - sum(0.5 ** len(each) for each in [*cubes, *(each for each, _ in busy.values())])
            limits.describe("counting", int(PROGRESS_STEPS * task.progress), PROGRESS_STEPS)
            yield outcome.counters["steps"]
    finally:
        limits.describe("", 0, 0)
        pool.close()
    return total
