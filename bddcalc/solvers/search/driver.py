"""One search, divided into tasks that are independent subtrees and are kept in the order of the tree.

Tasks run in slices. When a slot is idle, a task between two slices gives it half of its moves nearest the root.
Solutions are handed on from the first task only, so their order does not depend on who found them. A search that
learns must also learn the same on any pool: when it lists, its tasks split at fixed costs and at no other time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any, Self

from bddcalc.kernel.errors import LimitReached
from bddcalc.kernel.runtime import events, limits, team
from bddcalc.solvers.search.tasks import Job, Outcome, Slice, records_of, share_of, solutions_in, split
from bddcalc.solvers.search.workers import ThreadPool, WorkerPool
from bddcalc.values.errors import CalcError
from bddcalc.values.workspace import Workspace

UNLIMITED = 1 << 62
# Shorter slices balance the threads better, and cost more to hand out. Benchmark: solvers.
COST_PER_SPLIT = 1 << 28  # of a listing that learns
SHORT_SLICE_DIVISOR = 32  # for slices that idle slots are waiting for
MOST_HELD_BYTES = 1 << 25  # of solutions that wait for an earlier task
LOGGED_BUDGET = 1 << 14
PROGRESS_STEPS = 10_000


@dataclass(eq=False)
class Task:
    path: bytes | None  # None when it is finished
    learned: bytes = b""
    fuel: int = UNLIMITED  # the cost until it is split or abandoned
    found: int = 0  # solutions that have not been handed on
    outputs: list[bytes] = field(default_factory=list)
    slot: int = 0  # the last that it had


class Search:
    """Use it in a `with` block, which frees the pool and adds the partial count to whatever ends the search early.

    `narrate` turns the records of a log into events while anyone listens. `watch` is called between slices, no
    later than at the cost that it gave last time.
    """

    def __init__(
        self,
        workspace: Workspace,
        job: Job,
        narrate: Callable[[Sequence[int]], None],
        watch: Callable[[Search], int] | None = None,
    ) -> None:
        self.workspace, self.job, self._narrate, self._watch = workspace, job, narrate, watch
        self.remembering = True
        self.learned = b""  # what it starts from, and later the latest that was learned
        self.found = 0
        self.counters: Counter[str] = Counter()
        self.profile: list[int] = []  # nodes by level
        self.widest = 0
        self.tasks: list[Task] = []
        self._goal = "count"
        self._pool: WorkerPool | None = None
        self._busy: dict[int, Task] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, KeyboardInterrupt | LimitReached | CalcError) and self.profile and self._goal != "diagram":
            error.add_note(self.partial_count())
        limits.describe("", 0, 0)
        self.close()

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()

    @property
    def nodes(self) -> int:
        return sum(self.profile)

    def progress(self) -> float:
        """The share of the tree that is done, if siblings have equal subtrees."""
        return max(0.0, 1 - sum(share_of(task.path) for task in self.tasks if task.path is not None))

    def partial_count(self) -> str:
        return f"partial count: {_amount(self.found)} so far, in about {int(100 * self.progress())}% of the search"

    def count(self, limit: int | None = None) -> int:
        """The number of solutions, or `limit` if there are more."""
        self.begin("count", [Task(b"", self.learned)])
        while self.tasks and (limit is None or self.found < limit):
            self.advance(None if limit is None else limit - self.found, stealing=True)
            self.tasks = [task for task in self.tasks if task.path is not None]
        self.found = self.found if limit is None else min(limit, self.found)
        return self.found

    def solutions(self, limit: int | None, start: Task | None = None, at_once: int | None = None) -> Iterator[bytes]:
        """The first solutions, as the walker writes them. A search that learns goes on from its task `start`.

        A caller that may stop early has it look for no more than `at_once` ahead.
        """
        self.begin("list", [start or Task(b"")])
        handed = 0
        while self.tasks and handed != limit:
            head = self.tasks[0]
            wanted = None if limit is None else min(limit - handed, UNLIMITED)
            if head.outputs:
                output, count = b"".join(head.outputs), head.found
                head.outputs, head.found = [], 0
                yield from islice(solutions_in(output), wanted)
                handed += count if wanted is None else min(count, wanted)
            elif head.path is None:
                self.tasks.pop(0)
            else:
                for task in [task for task in self.tasks if task.fuel <= 0]:
                    task.fuel = COST_PER_SPLIT
                    self._split(task)
                self.advance(at_once or wanted, stealing=start is None)
        self.found = handed

    def arcs(self) -> Iterator[bytes]:
        """The dag of all solutions, a slice at a time."""
        whole = Task(b"", self.learned)
        self.begin("diagram", [whole])
        while whole.path is not None:
            self.advance(None, stealing=False)
            yield whole.outputs.pop() if whole.outputs else b""
        self.close()

    def diagram(self, levels: Any, arcs: Iterable[bytes]) -> Any:
        """The packed ZDD that this search's `arcs` make, where option k is the variable on `levels[k]`."""
        from bddcalc.solvers.search.solution_dag import DagBuilder

        builder = DagBuilder(levels)
        for some in arcs:
            builder.add_arcs(some)
        return builder.finish(self.found > 0)

    def begin(self, goal: str, tasks: list[Task]) -> None:
        self._goal, self.tasks = goal, tasks

    def advance(self, wanted: int | None, stealing: bool) -> None:
        """Fill the idle slots and take one outcome. The first `wanted` solutions will do."""
        limits.poll()
        pool = self._open_pool()
        budget = min(pool.budget, LOGGED_BUDGET if events.listening() else UNLIMITED)
        if self._watch is not None:
            budget = min(budget, max(1, (self._watch(self) - self.counters["cost"]) // pool.slot_count()))
        idle = [slot for slot in range(1 if events.listening() else pool.slot_count()) if slot not in self._busy]
        ready = self._ready(wanted)
        while stealing and 0 < len(ready) < len(idle):
            if not any(map(self._split, sorted(ready, key=lambda task: -share_of(task.path or b"")))):
                budget = max(1, budget // SHORT_SLICE_DIVISOR)
                break
            ready = self._ready(wanted)
        if stealing and len(ready) > 1:  # a fresh subtree may be tiny, and its slot then needs another task soon
            budget = max(1, budget // 4)
        for task, quota in islice(ready.items(), len(idle)):
            task.slot = task.slot if task.slot in idle else idle[0]
            idle.remove(task.slot)
            self._busy[task.slot] = task
            memo_bytes = pool.memo_bytes if self.remembering else 0
            piece = task.path or b"", task.learned, self._goal, quota, min(budget, task.fuel), memo_bytes
            pool.start(task.slot, Slice(*piece, events.listening()))
        slot, outcome = pool.wait()
        self._absorb(self._busy.pop(slot), outcome)

    def _open_pool(self) -> WorkerPool:
        """A trace and a ZDD need one walker that sees everything."""
        if self._pool is None:
            alone, address = events.listening() or self._goal == "diagram", self.workspace.settings.cluster
            if address and not alone:
                from bddcalc.solvers.search.cluster import ClusterPool

                self._pool = ClusterPool(self.job, address, self.workspace.note)
            else:
                self._pool = ThreadPool(self.job, 1 if alone else team.threads())
        return self._pool

    def _ready(self, wanted: int | None) -> dict[Task, int]:
        """The tasks that are worth a slice, first things first, and how many solutions are wanted of each."""
        ready = {}
        held = 0
        for task in self.tasks:
            if wanted is not None and self._goal == "list":
                wanted -= task.found
            held += sum(map(len, task.outputs))
            if held > MOST_HELD_BYTES or (wanted is not None and wanted <= 0):
                break
            if task.path is not None and task.fuel > 0 and self._busy.get(task.slot) is not task:
                ready[task] = UNLIMITED if wanted is None else min(wanted, UNLIMITED)
        return ready

    def _split(self, task: Task) -> bool:
        halves = split(task.path or b"")
        if halves:
            task.path = halves[0]
            self.tasks.insert(self.tasks.index(task) + 1, Task(halves[1], task.learned, task.fuel, slot=-1))
        return halves is not None

    def _absorb(self, task: Task, outcome: Outcome) -> None:
        self.counters.update(outcome.counters)
        self.profile = [old + new for old, new in zip_longest(self.profile, outcome.profile, fillvalue=0)]
        self.widest = max(self.widest, outcome.widest)
        if task not in self.tasks:  # it lost a race while it ran
            return
        task.path, task.learned, self.learned = outcome.path, outcome.learned, outcome.learned
        task.fuel -= outcome.counters["cost"]
        task.found += outcome.found
        self.found += outcome.found
        if outcome.output:
            task.outputs.append(outcome.output)
        doing = "collecting solutions" if self._goal == "diagram" else f"searching, {_amount(self.found)} so far"
        limits.describe(doing, int(PROGRESS_STEPS * self.progress()), PROGRESS_STEPS)
        for record in records_of(outcome.log):
            self._narrate(record)


def _amount(count: int) -> str:
    if count.bit_length() > 128:
        return f"at least 2**{count.bit_length() - 1} solutions"
    return f"{count} solution{'s' * (count != 1)}"
