"""Cover problems with multiplicities or costs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from bddcalc.solvers.cover.problem import CoverError, CoverProblem, quote_word
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.value import Number
    from bddcalc.values.workspace import Workspace


class ExtendedProblem(CoverProblem):
    """A class of its own, so that a problem with neither is saved as every release reads it."""

    def __init__(
        self,
        workspace: Workspace,
        primary: Iterable[str],
        secondary: Iterable[str],
        options: Iterable[Sequence[str]],
        times: Mapping[str, tuple[int, int]],
        costs: Sequence[Number] | None,
    ) -> None:
        super().__init__(workspace, primary, secondary, options)
        self.times = {}
        for name, (least, most) in polled(times.items()):
            if name not in self._slot_of or ":" in name:
                raise CoverError(None, f"there are times for the unknown item {quote_word(name)}", self._suggest(name))
            if self._slot_of[name] >= len(self.primary):
                hint = "a primary item whose times start at 0 may be left out too"
                raise CoverError(None, f"the secondary item {quote_word(name)} cannot have times", hint)
            if not 0 <= least <= most:
                fault = "are negative" if least < 0 else "end before they start"
                raise CoverError(None, f"the times of the item {quote_word(name)} {fault}")
            if (least, most) != (1, 1):
                self.times[name] = least, most
        if costs is not None and len(costs) != len(self.options):
            raise CoverError(None, f"each option needs one cost, but there are {len(costs)} for {len(self.options)}")
        self.costs = None if costs is None else tuple(costs)

    def _parts(self) -> Hashable:
        parts = super()._parts()
        return (parts, frozenset(self.times.items()), self.costs) if self.times or self.costs is not None else parts


def cover_problem(
    workspace: Workspace,
    primary: Iterable[str],
    secondary: Iterable[str],
    options: Iterable[Sequence[str]],
    times: Mapping[str, tuple[int, int]],
    costs: Sequence[Number] | None,
) -> CoverProblem:
    if times or costs is not None:
        return ExtendedProblem(workspace, primary, secondary, options, times, costs)
    return CoverProblem(workspace, primary, secondary, options)
