"""A diagram's multilinear polynomial at a point, modulo a prime. It is the same in every order of the variables.

A BDD's polynomial is that of its reliability. A ZDD's is the sum, over its members, of the product of their variables.
"""

from collections.abc import Sequence

import cython
from cython import cast, pointer, sizeof
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block

PRIME = cython.declare(u64, 0x1FFF_FFFF_FFFF_FFFF)  # 2**61 - 1


def _multiply_add(left: u64, right: u64, addend: u64) -> u64:
    """Since 2**61 is 1 modulo the prime, the product's bits from there up are added to those below."""
    low: u64 = left * right
    return ((low & PRIME) + ((multiply_high(left, right) << 3) | (low >> 61)) + addend) % PRIME


def polynomial_at(diagram: Packed, point: Sequence[int]) -> int:
    """`point` has a number below the prime for each of the diagram's `levels()`."""
    memory: Block = Block()
    values: pointer[u64] = cast(pointer[u64], memory.fresh(diagram.node_count * sizeof(u64)))
    values[0], values[1] = 0, 1
    run: u32
    node: u32
    for run in range(1, diagram.run_count):
        variable: u64 = point[diagram.run_count - 1 - run]
        for node in range(diagram.runs[run].start, diagram.runs[run + 1].start):
            lo: u64 = values[diagram.nodes[node].lo]
            hi: u64 = values[diagram.nodes[node].hi]
            values[node] = _multiply_add(variable, hi + PRIME - lo if diagram.rule == BDD_RULE else hi, lo)
            if node & 0xFFF == 0:
                spend(0x1000)
    return values[diagram.root]
