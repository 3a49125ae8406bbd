"""What the engines do, step by step, for traces.

An engine asks `listening` once per operation or level, and builds an event only if the answer is yes.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import cython

MOST_DETAILS = 256  # a list in an event is cut after so many entries

_listener = cython.declare(object, None)


def listening() -> cython.bint:
    return _listener is not None


def emit(kind: str, **details: Any) -> None:
    if _listener is not None:
        _listener(kind, details)


def listen(listener: Callable[[str, dict[str, Any]], None] | None) -> Any:
    """Send events to `listener(kind, details)`, or to no one; give back the listener that this replaces."""
    global _listener
    previous, _listener = _listener, listener
    return previous


@contextmanager
def untraced() -> Iterator[None]:
    """A trace must not hear of a draft or a scratch store, whose levels it would take for those of the workspace."""
    listener = listen(None)
    try:
        yield
    finally:
        listen(listener)
