"""Runs the server's jobs one at a time on the main thread, where signals can stop them as they do at the prompt."""

from __future__ import annotations

import _thread
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NoReturn

from bddcalc.kernel.runtime import limits, memory

# Python hands its lock to the server's thread only while it runs Python code. A signal handler is such code, and runs
# even inside compiled loops and the arithmetic of huge numbers. Benchmark: workbench, stop.
SECONDS_PER_TURN = 0.005
SECONDS_PER_WAKING = 0.5  # on Windows, Ctrl-C does not end a wait

Job = Callable[[], Any]


class Worker:
    """`run` belongs to the main thread, and the other methods to any."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[tuple[Job, Future[Any]]] = SimpleQueue()
        self._current: Job | None = None
        self._unwanted: Job | None = None
        self._started = 0.0
        self._activity = "", 0, 0

    def submit(self, job: Job) -> Future[Any]:
        """The result is None if the job lets a KeyboardInterrupt through."""
        future: Future[Any] = Future()
        self._jobs.put((job, future))
        return future

    def stop(self) -> None:
        if (job := self._current) is None:
            return
        self._unwanted = job
        if hasattr(signal, "pthread_kill"):  # which also ends a wait for a file
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:
            _thread.interrupt_main()

    def progress(self) -> dict[str, Any] | None:
        if self._current is None:
            return None
        activity, done, total = self._activity
        return {
            "activity": activity + f" {done:,}" * (done > 0 >= total),
            "share": min(max(done / total, 0), 1) if total > 0 else None,
            "seconds": monotonic() - self._started,
            "megabytes": memory.used() >> 20,
        }

    def run(self) -> NoReturn:
        """Work until a Ctrl-C comes between jobs."""
        signal.signal(signal.SIGINT, self._interrupt)
        if hasattr(signal, "setitimer"):  # this clock stands still while we are idle
            signal.signal(signal.SIGVTALRM, lambda number, frame: None)
            signal.siginterrupt(signal.SIGVTALRM, False)
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_PER_TURN, SECONDS_PER_TURN)
        try:
            while True:
                with suppress(Empty):
                    self._do(*self._jobs.get(timeout=SECONDS_PER_WAKING))
        finally:
            if hasattr(signal, "setitimer"):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def _do(self, job: Job, future: Future[Any]) -> None:
        self._started, self._activity = monotonic(), ("", 0, 0)
        limits.observe(self._observe)
        try:
            try:
                self._current = job
                result = job()
            finally:
                self._current = None
        except KeyboardInterrupt:
            future.set_result(None)
        except Exception as fault:
            future.set_exception(fault)
        else:
            future.set_result(result)

    def _observe(self, activity: str, done: int, total: int) -> None:
        self._activity = activity, done, total

    def _interrupt(self, number: int, frame: object) -> None:
        """A Stop that comes too late for its job must hit neither the next one nor the workbench."""
        unwanted, self._unwanted = self._unwanted, None
        if unwanted is None or unwanted is self._current:
            raise KeyboardInterrupt
