"""Where the operands of a meld lie: on its tiers, and in the key of a request.

two operands     | g                   | f                   |      32 bits each
three            | h     | g           | f                   |      if need be, g reaches into the low half
"""

import cython
from cython import NULL, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.expansion import Operand, Sweep, Tier, guide_place
from cython.cimports.bddcalc.kernel.breadth_first.loops import Side
from cython.cimports.bddcalc.kernel.breadth_first.merging import UNQUANTIFIED
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Packed, Run
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block


def lay_out_tiers(sweep: pointer[Sweep], operands: tuple, tier_memory: Block, guide_memory: Block) -> cython.Py_ssize_t:
    """Give the number of tiers, with that of the sinks. Two more follow, at which all operands have ended."""
    _describe_operands(sweep, operands, guide_memory)
    runs = cython.declare(pointer[Run][3])  # of each operand, the lowest that has no tier yet
    run_count: size_t = 0
    side: size_t
    for side in range(sweep.arity):
        diagram: Packed = operands[side]
        runs[side], run_count = diagram.runs + 1, run_count + diagram.run_count
    tiers: pointer[Tier] = cast(pointer[Tier], tier_memory.fresh((run_count + 1) * sizeof(Tier)))
    tiers.level, tiers.first_template, tiers.decisive = SINK_LEVEL, sweep.merge.next_id, UNQUANTIFIED
    tiers.starts[0] = tiers.starts[1] = tiers.starts[2] = 0
    tier: u32 = 0
    level: cython.int = 0
    while level >= 0:
        tier, level = tier + 1, -1
        tiers[tier] = tiers[0]
        for side in range(sweep.arity):
            tiers[tier].starts[side] = runs[side].start
            if runs[side].start <= sweep.operands[side].root:
                level = max(level, cast(cython.int, runs[side].level))
        tiers[tier].level = level
        for side in range(sweep.arity):
            if runs[side].start <= sweep.operands[side].root and runs[side].level == level:
                _extend_guide(sweep.operands[side], runs[side], tier)
                runs[side] += 1
    tiers[tier + 1], sweep.tiers = tiers[tier], tiers
    spend(tier)
    return tier


@cython.cfunc
def _describe_operands(sweep: pointer[Sweep], operands: tuple, guide_memory: Block) -> cython.int:
    sweep.arity = len(operands)
    guide_starts = cython.declare(size_t[3])
    guide_length: size_t = 0
    stop: u32 = 64  # of the bits that are left in the key
    side: cython.int
    for side in range(sweep.arity - 1, -1, -1):
        diagram: Packed = operands[side]
        start: u32 = min(cast(u32, 32 * side), stop - highest_bit(diagram.node_count - 1) - 1)
        place: pointer[Side] = sweep.cut.sides + side
        place.shift, place.mask, stop = start, (cast(u64, 1) << (stop - start)) - 1, start
        place.hi_mask = 0xFFFFFFFF if diagram.rule == BDD_RULE else 0
        sweep.operands[side] = Operand(cast(pointer[u64], diagram.nodes), diagram.root, NULL, 256 * diagram.run_count)
        guide_starts[side] = guide_length
        guide_length += guide_place(sweep.operands[side], diagram.node_count) + 1
    guides: pointer[u32] = cast(pointer[u32], guide_memory.fresh(guide_length * sizeof(u32)))
    for side in range(sweep.arity):
        guide: pointer[u32] = guides + guide_starts[side]
        sweep.operands[side].guide, guide[0], guide[1] = guide, 0, 0
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _extend_guide(operand: Operand, run: pointer[Run], tier: u32) -> cython.void:
    first: u32 = guide_place(operand, run.start)
    place: size_t
    for place in range(first, guide_place(operand, run[1].start - 1) + 1):
        operand.guide[place] = 2 * tier
    operand.guide[first] += first == guide_place(operand, run.start - 1)
