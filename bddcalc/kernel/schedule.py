"""The order in which many operands of one associative operator are combined."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store


def combine_all(store: Store, operator: int, diagrams: Sequence[Diagram]) -> Diagram:
    layer = sorted(diagrams, key=lambda diagram: -store.extent(diagram)[0])
    while len(layer) > 1:
        merged = [store.apply(operator, layer[index - 1], layer[index]) for index in range(1, len(layer), 2)]
        layer = merged + layer[2 * len(merged) :]
    return layer[0]
