"""Long Python loops that can be interrupted."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from bddcalc.kernel.runtime import limits

Item = TypeVar("Item")

SORTED_AT_ONCE = 1 << 17
SAMPLES_PER_BUCKET = 8


def polled(items: Iterable[Item], every: int = 1024) -> Iterator[Item]:
    """The same items, with a look at Ctrl-C and the limits between runs of `every`."""
    return chain.from_iterable(_runs(iter(items), every))


def _runs(items: Iterator[Item], length: int) -> Iterator[Iterable[Item]]:
    yield islice(items, length)
    for first in items:
        limits.poll()
        yield chain((first,), islice(items, length - 1))


def sorted_positions(keys: Sequence[Any]) -> list[int]:
    """The positions of the keys in rising order, stably. Python's sort cannot stop, so it gets one bucket at a time."""
    if len(keys) <= SORTED_AT_ONCE:
        return sorted(range(len(keys)), key=keys.__getitem__)
    from bisect import bisect
    from random import Random

    fences = sorted(Random(0).choices(keys, k=SAMPLES_PER_BUCKET * len(keys) // SORTED_AT_ONCE))[::SAMPLES_PER_BUCKET]
    buckets: list[list[int]] = [[] for _ in range(len(fences) + 1)]
    for position, key in enumerate(polled(keys)):
        buckets[bisect(fences, key)].append(position)
    positions = []
    for bucket in polled(buckets, every=1):
        positions += sorted(bucket, key=keys.__getitem__)
    return positions
