"""The sets of levels that a ZDD holds."""

from collections.abc import Iterator

from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import limits

_STEPS_PER_NODE = 64


def each_set(family: Packed) -> Iterator[tuple[int, ...]]:
    """The members in dictionary order, as people list sets: (), (0,), (0, 1), (0, 2), (1,), ..."""
    chosen: list[int] = []
    pending = [(family.root, 0, -1)]
    while pending:
        node, depth, level = pending.pop()
        chosen[depth:] = [level] if level >= 0 else []
        children = []
        while node > 1:
            level, node, hi = family.node(node)
            children.append((hi, len(chosen), level))
        pending += reversed(children)
        if node == 1:
            yield tuple(chosen)
        limits.spend(_STEPS_PER_NODE * (1 + len(children)))
