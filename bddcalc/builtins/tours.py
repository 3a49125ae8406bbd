"""Knight's tours."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.registry import builtin
from bddcalc.solvers.tours import SymmetricTours

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


@builtin(group="Solvers")
def symmetric_tours(workspace: Workspace, m: int, n: int) -> SymmetricTours:
    """The closed knight's tours of an m by n board that look the same after a half turn. Both sides must be even.

    `.matchings` is the function of the perfect matchings of the folded knight graph, as in Knuth's program OBDD.
    Of the pairs of them that form one cycle, `.tours` unfold into a tour and `.pseudo` into two half tours.
    `.example` is one tour, on the board; `count`, `first`, `solutions` and `sample` range over all of them.

    >>> symmetric_tours(6, 6).tours
    78
    """
    return SymmetricTours(workspace, m, n)
