"""Long Python loops that can be interrupted."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from bddcalc.kernel import limits

Item = TypeVar("Item")


def polled(items: Iterable[Item], every: int = 1024) -> Iterator[Item]:
    """The same items, with a look at Ctrl-C and the limits after each run of `every`."""
    for count, item in enumerate(items, 1):
        yield item
        if not count % every:
            limits.poll()
