"""What the sinks among a meld's operands decide. In a case, each operand is 0, 1 or a branch node."""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.breadth_first.loops import NEAR, Cut
from cython.cimports.bddcalc.kernel.packed import BDD_RULE
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32


def tabulate_two(cut: pointer[Cut], operator: cython.int, f_rule: cython.int, g_rule: cython.int) -> cython.void:
    """A meld is a sink if the operator gives one value whatever its branch nodes turn out to be.

    In a ZDD the sink 1 is true at one point only, so beside a branch node it counts as undecided too.
    """
    left: cython.int
    right: cython.int
    cut.outcomes = 0
    for left in range(3):
        for right in range(3):
            is_mixed: cython.bint = max(left, right) == 2
            is_left_open: cython.bint = left == 2 or (left == 1 and is_mixed and f_rule != BDD_RULE)
            is_right_open: cython.bint = right == 2 or (right == 1 and is_mixed and g_rule != BDD_RULE)
            rows: cython.int = 0b1111 if is_left_open else 0b0011 if left else 0b1100
            rows &= 0b1111 if is_right_open else 0b0101 if right else 0b1010
            values: cython.int = operator & rows
            cut.outcomes |= (0 if values == 0 else 1 if values == rows else NEAR) << (8 * left + 2 * right)


def tabulate_three(cut: pointer[Cut], first: u32, second: u32) -> cython.void:
    """For the truth tables of two results. A meld is a sink once no operand matters to either."""
    cut.undecided = cut.first_true = cut.second_true = 0
    case: u32
    side: cython.int
    for side in range(3):
        cut.sides[side].matters = 0
    for case in range(27):
        rows: u32 = _rows(0, case // 9) & _rows(1, case // 3 % 3) & _rows(2, case % 3)
        cut.first_true |= (first & rows != 0) << case
        cut.second_true |= (second & rows != 0) << case
        for side in range(3):
            apart: u32 = 4 >> side  # the rows that differ in this operand alone
            changes: u32 = ((first ^ (first >> apart)) | (second ^ (second >> apart))) & _rows(side, 1)
            is_open: cython.bint = rows & (rows >> apart) & _rows(side, 1) != 0
            cut.undecided |= (is_open and changes & rows != 0) << case
            cut.sides[side].matters |= (not is_open or changes & rows != 0) << case


@cython.cfunc
@cython.exceptval(check=False)
def _rows(side: cython.int, state: u32) -> u32:
    """Those of a truth table of three that remain possible."""
    if_true: u32 = 0b00001111 if side == 0 else 0b00110011 if side == 1 else 0b01010101
    return 0xFF if state == 2 else if_true if state else 0xFF ^ if_true
