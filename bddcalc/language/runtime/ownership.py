"""The one test of whether a value may be changed in place, which is so only if nothing else could see the change."""

from sys import getrefcount
from typing import Any


def _references(holder: Any, key: Any) -> int:
    return getrefcount(holder[key])


_UNSHARED = _references([[]], 0)  # measured, since versions of CPython count the call's own reference differently


def is_sole_owner(holder: Any, key: Any) -> bool:
    """Whether only this dict or list refers to `holder[key]`. A caller's local counts too; no is always safe."""
    return _references(holder, key) == _UNSHARED
