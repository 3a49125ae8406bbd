"""Who runs the slices of a search. A pool has slots, each for one slice at a time."""

from queue import Empty, SimpleQueue
from typing import Any

from bddcalc.kernel.runtime import limits, memory
from bddcalc.solvers.search.tasks import Job, Outcome, Slice

SECONDS_PER_POLL = 0.02
MOST_MEMO_BYTES = 1 << 29  # a larger table would take too long to grow between two polls


class WorkerPool:
    budget: int  # of a slice; a unit of cost takes about a nanosecond
    memo_bytes: int

    def __init__(self) -> None:
        self._finished: SimpleQueue[tuple[int, Any]] = SimpleQueue()

    def slot_count(self) -> int:
        raise NotImplementedError

    def start(self, slot: int, piece: Slice) -> None:
        raise NotImplementedError

    def wait(self) -> tuple[int, Outcome]:
        """The next slot to finish, and its outcome."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _watch(self, slot: int, future: Any) -> None:
        future.add_done_callback(lambda done: self._finished.put((slot, done)))

    def _next_future(self) -> tuple[int, Any] | None:
        try:
            return self._finished.get(timeout=SECONDS_PER_POLL)
        except Empty:
            limits.poll()
            return None


class ThreadPool(WorkerPool):
    """A walker for each slot. Threads start only when two slices are ready at once, so small searches need none."""

    budget = 1 << 24

    def __init__(self, job: Job, threads: int, first_walker: Any = None) -> None:
        super().__init__()
        self.memo_bytes = min(MOST_MEMO_BYTES, memory.available() // (4 * threads))
        self._job, self._threads = job, threads
        self._walkers: dict[int, Any] = {} if first_walker is None else {0: first_walker}
        self._ready: list[tuple[int, Slice]] = []
        self._running = 0
        self._executor: Any = None

    def slot_count(self) -> int:
        return self._threads

    def start(self, slot: int, piece: Slice) -> None:
        if slot not in self._walkers:
            self._walkers[slot] = self._job.walker()
            limits.poll()
        self._ready.append((slot, piece))

    def wait(self) -> tuple[int, Outcome]:
        if len(self._ready) == 1 and not self._running:
            slot, piece = self._ready.pop()
            return slot, Outcome(*self._walkers[slot].perform(*piece))
        if self._executor is None:
            from concurrent.futures import ThreadPoolExecutor

            self._executor = ThreadPoolExecutor(self._threads, "search")
        while self._ready:
            slot, piece = self._ready.pop()
            self._watch(slot, self._executor.submit(self._walkers[slot].perform, *piece))
            self._running += 1
        while (finished := self._next_future()) is None:
            pass
        self._running -= 1
        return finished[0], Outcome(*finished[1].result())

    def close(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(cancel_futures=True)
        self._walkers.clear()
