"""Who runs the slices of a search. A crew has lanes, each for one slice at a time."""

from __future__ import annotations

from queue import Empty, SimpleQueue
from typing import Any

from bddcalc.kernel.runtime import limits, memory
from bddcalc.solvers.search.tasks import Job, Outcome, Slice

SECONDS_PER_POLL = 0.02
MOST_MEMO_BYTES = 1 << 29  # a larger table would take too long to grow between two polls


class Crew:
    budget: int  # of a slice; a unit of cost takes about a nanosecond
    memo_bytes: int

    def __init__(self) -> None:
        self._finished: SimpleQueue[tuple[int, Any]] = SimpleQueue()

    def lanes(self) -> int:
        raise NotImplementedError

    def start(self, lane: int, piece: Slice) -> None:
        raise NotImplementedError

    def wait(self) -> tuple[int, Outcome]:
        """The next lane to finish, and its outcome."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _watch(self, lane: int, future: Any) -> None:
        future.add_done_callback(lambda done: self._finished.put((lane, done)))

    def _next_future(self) -> tuple[int, Any] | None:
        try:
            return self._finished.get(timeout=SECONDS_PER_POLL)
        except Empty:
            limits.poll()
            return None


class ThreadCrew(Crew):
    """A walker for each lane. Threads start only when two slices are ready at once, so small searches need none."""

    budget = 1 << 24

    def __init__(self, job: Job, threads: int) -> None:
        super().__init__()
        self.memo_bytes = min(MOST_MEMO_BYTES, memory.available() // (4 * threads))
        self._job, self._threads = job, threads
        self._walkers: dict[int, Any] = {}
        self._ready: list[tuple[int, Slice]] = []
        self._running = 0
        self._pool: Any = None

    def lanes(self) -> int:
        return self._threads

    def start(self, lane: int, piece: Slice) -> None:
        if lane not in self._walkers:
            self._walkers[lane] = self._job.walker()
            limits.poll()
        self._ready.append((lane, piece))

    def wait(self) -> tuple[int, Outcome]:
        if len(self._ready) == 1 and not self._running:
            lane, piece = self._ready.pop()
            return lane, Outcome(*self._walkers[lane].perform(*piece))
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._threads, "search")
        while self._ready:
            lane, piece = self._ready.pop()
            self._watch(lane, self._pool.submit(self._walkers[lane].perform, *piece))
            self._running += 1
        while (finished := self._next_future()) is None:
            pass
        self._running -= 1
        return finished[0], Outcome(*finished[1].result())

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
        self._walkers.clear()
