# cython: wraparound=True
"""The order in which many operands of one associative operator are combined.

Taking them one by one from the bottom of the order up keeps the intermediate results small, but copies the growing
result once for each. So operands first gather on a pile, and a group joins the one beneath only when it has reached
a fair share of its size. The time is then near linear on a long chain, and no group can far outgrow the main result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store

# Joining sooner prunes sooner, but copies the main result more often. Benchmark: synthesis.
SHARE = 4
SMALL_BITS = 8  # operands of fewer than 2**8 nodes go by their top level alone
CLASS_BITS = 3


Group = TypeVar("Group")


class Pile(Generic[Group]):
    """`join` takes an earlier and a later group, and gives the size of the two together, and that group."""

    def __init__(self, join: Callable[[Group, Group], tuple[int, Group]], share: int = SHARE) -> None:
        self._join, self._share = join, share
        self._groups: list[tuple[int, Group]] = []

    def __len__(self) -> int:
        return len(self._groups)

    @property
    def top(self) -> Group:
        return self._groups[-1][1]

    def put(self, size: int, group: Group) -> None:
        self._groups.append((size, group))

    def is_due(self) -> bool:
        return len(self._groups) > 1 and self._groups[-1][0] * self._share >= self._groups[-2][0]

    def merge(self) -> None:
        """Join the two groups on top. If that is stopped, nothing has changed."""
        self._groups[-2:] = [self._join(self._groups[-2][1], self._groups[-1][1])]

    def push(self, size: int, group: Group) -> None:
        self.put(size, group)
        while self.is_due():
            self.merge()

    def finish(self) -> Group:
        while len(self._groups) > 1:
            self.merge()
        return self._groups.pop()[1]


def combine_all(store: Store, operator: int, diagrams: Sequence[Diagram]) -> Diagram:
    """AND, OR or XOR of several diagrams."""
    decisive = False if operator == rules.AND else True if (operator, diagrams[0].rule) == (rules.OR, rules.BDD) else ()

    def join(earlier: Diagram, later: Diagram) -> tuple[int, Diagram]:
        both = store.apply(operator, earlier, later)
        return both.estimate, both

    pile = Pile(join)
    for size, diagram in _in_good_order(store, diagrams):
        pile.push(size, diagram)
        if pile.top.constant is decisive:
            return pile.top
    return pile.finish()


def _in_good_order(store: Store, diagrams: Sequence[Diagram]) -> list[tuple[int, Diagram]]:
    """Lowest first within each class of sizes, and large operands last, when the small ones have cut them down.

    One large operand leads, though, since the small ones may be tame only in its company.
    """
    entries = []
    for position, diagram in enumerate(diagrams):
        if position & 0xFFF == 0xFFF:
            limits.poll()
        top, size = store.extent(diagram)
        size_class = ((size >> SMALL_BITS).bit_length() + CLASS_BITS - 1) // CLASS_BITS
        entries.append((size_class, -top, position, size, diagram))
    entries.sort()
    if entries[-1][0] > entries[0][0]:
        leader = next(index for index, entry in enumerate(entries) if entry[0] > entries[0][0])
        entries.insert(0, entries.pop(leader))
    return [entry[3:] for entry in entries]
