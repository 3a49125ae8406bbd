"""Slices on a Dask cluster. They carry plain data only, and Dask runs again any slice whose worker dies."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from sysconfig import get_python_version
from time import monotonic
from typing import Any
from uuid import uuid4

from bddcalc._version import __version__
from bddcalc.solvers.search.tasks import Job, Outcome, Slice
from bddcalc.solvers.search.workers import WorkerPool
from bddcalc.values.errors import CalcError

CONNECT_SECONDS = 3
SECONDS_PER_CENSUS = 1
SLOTS_PER_THREAD = 2  # so that a worker has a slice at hand while an outcome travels

_walkers: dict[int, tuple[str, Any]] = {}  # on a worker: by thread, the search served last and its walker


def perform(version: str, search: str, job: tuple[Any, ...], piece: tuple[Any, ...]) -> tuple[Any, ...]:
    """What a worker runs. The walker stays for the next slice, with all that it remembers."""
    if version != __version__:
        raise ValueError(f"it has bddcalc {__version__}, and this is {version}")
    served, walker = _walkers.pop(threading.get_ident(), ("", None))
    if served != search:
        walker = Job(*job).walker()
    outcome = walker.perform(*piece)
    _walkers[threading.get_ident()] = search, walker
    return outcome


def forget(search: str) -> None:
    for thread, (served, _) in list(_walkers.items()):
        if served == search:
            _walkers.pop(thread, None)


def _on_worker(function: Callable[..., Any]) -> Callable[..., Any]:
    """A stand-in that finds the function by its name. Dask sends an inner function whole, where it would send one of
    this module as an import, which the scheduler would carry out too. So only the workers need bddcalc."""
    module, name = function.__module__, function.__name__

    def bddcalc_search(*arguments: Any) -> Any:
        import sys
        from importlib import import_module

        from distributed import get_worker

        try:
            return getattr(import_module(module), name)(*arguments)
        except Exception as error:
            cause = str(error) or type(error).__name__
            if isinstance(error, ImportError):
                cause = f"its Python, {sys.executable}, cannot import bddcalc ({error})"
            raise RuntimeError(f"the Dask worker at {get_worker().address} failed: {cause}") from None

    return bddcalc_search


class ClusterPool(WorkerPool):
    budget = 1 << 28
    memo_bytes = 1 << 27

    def __init__(self, job: Job, address: str, note: Callable[[str], None]) -> None:
        super().__init__()
        self._job, self._address, self._note = job, address, note
        self._name = uuid4().hex
        self._futures: dict[int, Any] = {}
        self._threads, self._next_census = -1, 0.0
        self._client = _connect(address)

    def slot_count(self) -> int:
        if monotonic() >= self._next_census:
            self._next_census = monotonic() + SECONDS_PER_CENSUS
            threads = sum(self._ask(self._client.nthreads, callback_timeout=10 * CONNECT_SECONDS).values())
            if not threads and self._threads:
                self._note(f"waiting for workers to join the cluster at {self._address}")
            self._threads = threads
        return max(1, SLOTS_PER_THREAD * self._threads)

    def start(self, slot: int, piece: Slice) -> None:
        arguments = __version__, self._name, tuple(self._job), tuple(piece)
        self._futures[slot] = self._ask(self._client.submit, _on_worker(perform), *arguments, pure=False)
        self._watch(slot, self._futures[slot])

    def wait(self) -> tuple[int, Outcome]:
        while True:
            self.slot_count()
            if (finished := self._next_future()) is None:
                continue
            slot, future = finished
            if future.status == "error":
                hint = f"every worker needs bddcalc {__version__} on Python {get_python_version()}"
                raise CalcError(str(self._ask(future.exception)), hint)
            with suppress(TimeoutError):
                return slot, Outcome(*self._ask(future.result, timeout=SECONDS_PER_CENSUS / 2))
            self._watch(slot, future)  # the outcome died with its worker, and is being made again

    def _ask(self, request: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            if self._client.status == "running":
                return request(*arguments, **options)
        except (OSError, CancelledError, RuntimeError) as error:
            if isinstance(error, TimeoutError) and "timeout" in options:
                raise
        raise CalcError(f"lost the Dask scheduler at {self._address}")

    def close(self) -> None:
        self._futures.clear()
        with suppress(Exception):  # the outcome of the search stands, whatever became of the cluster
            if self._client.status == "running":
                self._client.run(_on_worker(forget), self._name, callback_timeout=SECONDS_PER_CENSUS / 2)
        with suppress(Exception):
            self._client.close(timeout=SECONDS_PER_CENSUS / 2)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise CalcError("a cluster needs Dask", 'run `pip install ".[cluster]"` in the bddcalc folder') from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs tracebacks for what we report in a line
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        cause = "" if isinstance(error, OSError) else f": {error}"
        hint = "`dask scheduler` starts one, and prints its address, such as tcp://HOST:8786"
        raise CalcError(f"cannot reach a Dask scheduler at {address}{cause}", hint) from None
