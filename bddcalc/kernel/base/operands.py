"""The operands of a recursion, as words of the base.

An operand is a diagram; or a small number; or a Scope, which becomes the ZDD of that one set; or a dict from variables
to BDDs or literals, which becomes the same chain with those as its LO branches.
"""

from typing import Any

import cython
from cython import address, cast
from cython.cimports.bddcalc.kernel.base.diagram import Diagram
from cython.cimports.bddcalc.kernel.base.layout import unique
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.recursion import from_number
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend


def operand_of(base: Base, variable_at: list, operand: Any) -> u32:
    if isinstance(operand, Diagram):
        return cast(Diagram, operand).node()
    if operand is None or isinstance(operand, int):
        return 0 if operand is None else from_number(operand)
    chain: u32 = 1
    level: u32
    for level in sorted(map(base.level_of.__getitem__, operand), reverse=True):
        lo: u32 = _node_of(base, operand[variable_at[level]]) if isinstance(operand, dict) else 0
        spend(16)
        base.reserve(1)
        chain = unique(address(base.m), 2 * level + ZDD_RULE, lo, chain)
    return chain


@cython.cfunc
def _node_of(base: Base, function: Any) -> u32:
    if isinstance(function, Diagram):
        return cast(Diagram, function).node()
    literal: u32 = function
    base.reserve(1)
    return unique(address(base.m), 2 * base.level_of[literal >> 1] + BDD_RULE, literal & 1, ~literal & 1)
