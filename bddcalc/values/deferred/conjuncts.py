"""A function as the conjunction that it was written as, for whoever can use the parts one by one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import limits
from bddcalc.values.deferred.deriving import description_of
from bddcalc.values.deferred.operations import NOT, SAME, Apply, Combine, Table

# Operators that hold, or fail, in one case alone: the values that their operands then have.
_ONLY_CASE = {
    (8 >> row if holds else 15 ^ (8 >> row), holds): (row >= 2, row % 2 == 1)
    for row in range(4)
    for holds in (False, True)
}


def conjuncts(f: Any) -> Iterator[tuple[Any, bool]]:
    """Descriptions and the values that they must have. A variable comes as the literal that must be true."""
    pending, seen = [(description_of(f), True)], set()
    while pending:
        limits.spend(128)
        part, holds = pending.pop()
        if isinstance(part, int):
            yield part ^ (not holds), True
        elif (part, holds) not in seen:
            seen.add((part, holds))
            if (parts := _split(part.operation, part.operands, holds)) is None:
                yield part, holds
            else:
                pending += reversed(parts)


def _split(operation: Any, operands: tuple[Any, ...], holds: bool) -> list[tuple[Any, bool]] | None:
    if operation is SAME or operation is NOT:
        return [(operands[0], holds == (operation is SAME))]
    if isinstance(operation, Apply) and (case := _ONLY_CASE.get((operation.operator, holds))):
        return list(zip(operands, case, strict=True))
    if isinstance(operation, Combine) and operation.operator == (rules.AND if holds else rules.OR):
        return [(operand, holds) for operand in operands]
    if isinstance(operation, Table) and (values := cube_of(operation.packed, holds)) is not None:
        return list(zip(operands, values, strict=True))
    return None


def cube_of(packed: Packed, holds: bool) -> list[bool] | None:
    """The values of the levels, top first, if there is just one way for the BDD to hold, or to fail."""
    values, node = [], packed.root
    while node > 1:
        _, lo, hi = packed.node(node)
        if (not holds) not in (lo, hi):
            return None
        values.append(lo == (not holds))
        node = hi if values[-1] else lo
    return values if node == holds else None
