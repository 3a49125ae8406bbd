"""Conditions on how many of some functions are true."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from bddcalc.values.function import Function, derive, scope_of
from bddcalc.values.quantities.sums import Count, Verdicts

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


def between(workspace: Workspace, low: int, high: int, functions: Sequence[Function]) -> Function:
    """True where at least `low` and at most `high` of the functions are."""
    low, high = max(low, 0), min(high, len(functions))
    if low > high:
        verdicts = Verdicts(0, b"", False, False)
    elif high == len(functions):
        verdicts = Verdicts(low, b"", False, True)
    elif low == 0:
        verdicts = Verdicts(high + 1, b"", True, False)
    else:
        verdicts = Verdicts(low, b"\1" * (high - low + 1), False, False)
    return derive(workspace, Count(verdicts), functions, scope_of(functions))


def symmetric(workspace: Workspace, counts: Iterable[int], functions: Sequence[Function]) -> Function:
    """True where the number of true functions is one of `counts`."""
    chosen = bytearray(len(functions) + 1)
    for count in counts:
        if 0 <= count < len(chosen):
            chosen[count] = 1
    table = bytes(chosen).lstrip(chosen[:1])
    verdicts = Verdicts(len(chosen) - len(table), table.rstrip(chosen[-1:]), bool(chosen[0]), bool(chosen[-1]))
    return derive(workspace, Count(verdicts), functions, scope_of(functions))
