"""The Order group, but for the exact orders. All values share one order, and keep their meanings when it changes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.kernel.rules import MOST_CHART_VARIABLES
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.function import Variable
from bddcalc.values.names import spell_label
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


def _note_sizes(workspace: Workspace, sizes: tuple[int, int]) -> None:
    before, after = sizes
    workspace.note(f"{before:,} nodes before, {after:,} now")


@builtin(group="Order")
def order(workspace: Workspace) -> list[Variable]:
    """All the variables, from the top level down.

    >>> vars a, b, c
    >>> order()
    [a, b, c]
    """
    return [workspace.variable(number) for number in polled(workspace.store.variable_at)]


@builtin(group="Order")
def reorder(workspace: Workspace, *xs: Variable | list[Variable]) -> None:
    """Have these variables take, in this sequence, the levels that they hold now. The others stay where they are.

    >>> vars a, b, c, d
    >>> reorder([d, a, b])
    >>> order()
    [d, a, c, b]
    """
    numbers: dict[int, None] = {}
    for position, argument in enumerate(xs):
        for variable in polled(argument if isinstance(argument, list) else [argument]):
            if variable.number in numbers:
                raise ArgumentError(position, f"{spell_label(workspace.labels[variable.number])} is listed twice")
            numbers[variable.number] = None
    workspace.deferred.build_before_reordering()
    workspace.store.reorder(list(numbers))


@builtin(group="Order", book="exercise 147")
def swap(workspace: Workspace, x: Variable) -> None:
    """Exchange a variable with the one above it.

    >>> vars a, b, c
    >>> swap(c)
    >>> order()
    [a, c, b]
    """
    store = workspace.store
    level = store.level_of[x.number]
    if level == 0:
        raise ArgumentError(0, f"{spell_label(workspace.labels[x.number])} is at the top, with no variable above it")
    workspace.deferred.build_before_reordering()
    store.reorder([x.number, store.variable_at[level - 1]])


@builtin(group="Order", book="Algorithm J")
def sift(workspace: Workspace, x: Variable | list[Variable] | None = None, *, converge: bool = False) -> None:
    """Move each variable in turn, or just `x`, to the level at which all the values together have fewest nodes.

    With `converge=true` this goes on until it gains nothing. `set autosift = true` sifts whenever the nodes double.

    >>> vars a, b, c, d
    >>> f = a & c | b & d
    >>> sift()
    >>> size(f)
    6
    """
    chosen = None if x is None else [each.number for each in (x if isinstance(x, list) else [x])]
    workspace.deferred.build_all()
    _note_sizes(workspace, workspace.store.sift(chosen, converge))


@builtin(group="Order", book="eq. (109)")
def window(workspace: Workspace, k: int, *, converge: bool = False) -> None:
    """Put each run of `k` neighbouring variables into its very best order, from the top down.

    `k` may be up to 25, and each one more doubles the time. With `converge=true` this goes on until it gains nothing.

    >>> vars a, b, c, d
    >>> f = a & c | b & d
    >>> window(3)
    >>> size(f)
    6
    """
    if not 1 <= k <= MOST_CHART_VARIABLES:
        hint = "`sift()` and `optimize_order(seconds=10)` work on any number" if k > 0 else None
        raise ArgumentError(0, f"a window holds from 1 to {MOST_CHART_VARIABLES} variables", hint)
    workspace.deferred.build_all()
    _note_sizes(workspace, workspace.store.slide_window(k, converge))


@builtin(group="Order")
def optimize_order(workspace: Workspace, seconds: float = 5) -> None:
    """Search for so long for the order that makes all the values together smallest, and end in the best one found.

    It combines sifting, moves of whole blocks, exact windows and restarts. With few variables it finds the very best
    order and stops at once.

    >>> vars x[1..4], y[1..4]
    >>> same = word(x) == word(y)
    >>> optimize_order(seconds=10)
    >>> size(same)
    14
    """
    if seconds < 0:
        raise ArgumentError(0, "the time cannot be negative")
    workspace.deferred.build_all()
    _note_sizes(workspace, workspace.store.optimize_order(seconds, workspace.settings.random()))
