"""The scope of a condition of `c ? g : h` that has stopped early in part, and still depends on variables.

As with any operator, that scope is the union of all the operands'. So those that were skipped are worked out after all,
and one that cannot be, such as `x[i - 1]` behind `i > 1 and`, is left out.
"""

from __future__ import annotations

from typing import Any

from bddcalc.language.evaluator import Evaluator
from bddcalc.language.runtime.machine import Machine
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function

# An operand of `and` or `or`: the start and stop of its code, and the slot in which its chain notes where a skip began.
Operand = tuple[int, int, int]


def restore_scope(
    code: list[Any], skippable: list[Operand], evaluator: Evaluator, node: Node, operands: list[Any], slots: list[Any]
) -> Any:
    condition = operands[0]
    # A skipped call may be a recursion past its last case, which must not go on through its own skipped calls.
    was_restoring, evaluator.is_restoring_scope = evaluator.is_restoring_scope, True
    try:
        for start, stop, slot in skippable if isinstance(condition, Function) and not was_restoring else ():
            if slots[slot] is not None and slots[slot] <= start and condition.constant is None:
                try:
                    value = Machine(evaluator, code, slots).execute(start, stop)
                except CalcError:
                    continue
                if isinstance(value, Function):
                    condition = condition.with_scope(condition.scope | value.scope)
    finally:
        evaluator.is_restoring_scope = was_restoring
        for *_, slot in skippable:
            slots[slot] = None
    return condition
