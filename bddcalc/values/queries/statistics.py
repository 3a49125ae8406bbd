"""What the engines have done, for `stats()` and `set timer = true`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

from bddcalc.kernel.runtime import memory
from bddcalc.kernel.store import Store


@contextmanager
def timed(store: Store, note: Callable[[str], None]) -> Iterator[None]:
    """Note in one line what the block cost."""
    before = store.statistics()
    memory.reset_peak()
    start = perf_counter()
    yield
    seconds = perf_counter() - start
    now = store.statistics()
    note(" · ".join([f"{seconds:.3f} s", *_work_done(before, now), f"{memory.peak() / 2**20:,.1f} MB at most"]))


def _work_done(before: dict[str, int], now: dict[str, int]) -> Iterator[str]:
    added = {name: count - before[name] for name, count in now.items()}
    if added["stack_operations"]:
        yield f"stack: {_counted(added['stack_operations'], 'operation')}, {_counted(added['templates'], 'template')}"
    if added["base_operations"]:
        lookups = _counted(added["cache_hits"] + added["cache_misses"], "look-up")
        operations, collections = _counted(added["base_operations"], "operation"), added["collections"]
        cache = f"{_counted(added['cache_hits'], 'cache hit')} in {lookups}"
        yield f"base: {operations}, {now['nodes']:,} nodes, {cache}, {_counted(collections, 'collection')}"
    if added["reorderings"]:
        yield f"{_counted(added['reorderings'], 'reordering')}, {_counted(added['swaps'], 'swap')}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
