"""How `engine = "auto"` chooses between the base and Algorithm S.

Algorithm S is several times quicker per node, but pays for each call and each level, and copies what does not change.
So the base gets a budget of steps that is worth about those overheads, and Algorithm S takes over when it runs out.
A large packed diagram moves into the base only after several operations in a row that each touched little of it.
"""

from typing import TYPE_CHECKING

import cython
from cython import cast, pointer, sizeof
from cython.cimports.bddcalc.kernel.base.choice import Pair
from cython.cimports.bddcalc.kernel.base.diagram import Diagram
from cython.cimports.bddcalc.kernel.base.layout import NO_NODE
from cython.cimports.bddcalc.kernel.base.transfer import Extent, measure
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, run_of
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memset

# Algorithm S's overheads, in steps of the base: `auto` should match the better engine. Benchmark: base.
STEPS_PER_CALL = cython.declare(i64, 256)
STEPS_PER_LEVEL = cython.declare(i64, 12)
SWEEPS_PER_QUANTIFIER = cython.declare(i64, 6)
SWEEP_STEPS_PER_STEP = cython.declare(i64, 20)  # as the clock counts them, in the time of one step on a large base
MOST_SWEEPS_SAVED = cython.declare(i64, 16)
FIRST_TRIAL = cython.declare(i64, 96)  # losses in a row
LOSSES_PER_TRIAL_SWEEP = cython.declare(i64, 12)
CHEAP_TO_COUNT = cython.declare(u32, 1 << 12)
EDITS_BEFORE_MOVING = cython.declare(u32, 3)


def base_budget(operator: cython.int, f: Diagram, g: Diagram) -> i64:
    """How many steps the base should try; 0 means none."""
    large: Diagram = f if f.size >= g.size else g
    small: Diagram = g if f.size >= g.size else f
    is_edit: cython.bint = small.size <= large.size // 8
    if not _is_handy(large):
        is_edit = is_edit and _touches_little(operator, f.packed(), g.packed())
        large.edits = large.edits + 1 if is_edit else 0
        if large.edits < EDITS_BEFORE_MOVING:
            return 0
    elif not is_edit and not _is_handy(small):
        return 0
    return STEPS_PER_CALL + _worth(f) + _worth(g)


def ternary_budget(f: Diagram, g: Diagram, h: Diagram) -> i64:
    if _is_handy(f) and _is_handy(g) and _is_handy(h):
        return 3 * (STEPS_PER_CALL + _worth(f) + _worth(g) + _worth(h))
    return 0


class Account:
    """What the base has saved on quantifiers, and may spend on any operation.

    In a loop of images the base often recalls most of each from the one before, which a sweep cannot. So while it
    keeps winning it gets a sweep's whole cost, and the rest of the loop can stay with it when its cache is cold. Once
    it has lost, only a long run of sweeps earns it another trial.
    """

    if TYPE_CHECKING:
        credit: int
        losses: int

    def __init__(self) -> None:
        self.patience = FIRST_TRIAL
        self.rates: dict[str, float] = {}  # by quantifier: what its last sweep was worth for each node

    def open(self, name: str, diagrams: tuple) -> i64:
        """The budget of a quantifier. The sweeps cost more to start than Algorithm S, so more is worth moving."""
        overhead: i64 = SWEEPS_PER_QUANTIFIER * STEPS_PER_CALL
        to_move: i64 = 0
        self.size, self.was_trusted = 0, self.credit > 0
        f: Diagram
        for each in diagrams:
            if type(each) is int:  # a literal
                overhead += STEPS_PER_LEVEL
                continue
            f = each
            overhead += SWEEPS_PER_QUANTIFIER * STEPS_PER_LEVEL * f.levels + f.size // (4 if f._packed is None else 16)
            to_move += f.size if f.handle.node == NO_NODE else 0
            self.size += f.size
        self.worth = overhead + int(self.rates.get(name, 0) * self.size)
        budget: i64 = self.worth + self.credit if self.credit else overhead
        if self.losses >= self.patience:
            budget = self.worth * (self.patience // LOSSES_PER_TRIAL_SWEEP)
            self.losses, self.patience = 0, 2 * self.patience
        return budget if 4 * to_move < budget else 0

    def won(self, unused: i64) -> cython.void:
        self.losses = 0 if self.was_trusted else self.losses
        self.credit = max(1, min(unused, max(self.credit, MOST_SWEEPS_SAVED * self.worth)))

    def lost(self, name: str, sweep_steps: i64) -> None:
        """The base stays in favour if the sweep turned out to be much dearer than it was taken to be."""
        worth: i64 = sweep_steps // SWEEP_STEPS_PER_STEP
        self.credit = self.was_trusted and 2 * worth > 3 * self.worth
        self.rates[name], self.losses = worth / float(self.size), self.losses + 1

    def loan(self, f: Diagram, g: Diagram) -> i64:
        """For a binary operator whose operands are mostly in the base."""
        inside: i64 = (f.size if f.handle.node != NO_NODE else 0) + (g.size if g.handle.node != NO_NODE else 0)
        outside: i64 = cast(i64, f.size) + g.size - inside
        return self.credit if outside < min(self.credit // 4, 2 * inside) else 0

    def charge(self, steps: i64) -> cython.void:
        if self.credit and steps > 0:
            self.credit = max(1, self.credit - steps)


def estimate(result: Diagram, f: object, g: object, h: object, made: u32) -> cython.int:
    """Guess the size of a result in the base. Counting only when the guess has doubled costs little."""
    if result.handle.node < 2:
        return 0
    _inherit(result, f)
    _inherit(result, g)
    _inherit(result, h)
    result.size = min(result.size + made, result.base.m.count)
    result.levels = min(result.levels, result.size, cast(u32, len(result.base.level_of)))
    if made > 1 << 14 and 3 * made > result.size:  # mostly new, so that is guess enough
        result.size = result.counted = made
    elif result.size > 2 * result.counted + 64 and _is_count_paid_for(result):
        extent: Extent = measure(result.base, result.handle.node)
        result.size, result.counted, result.levels = extent.nodes, extent.nodes, extent.levels
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def _is_count_paid_for(result: Diagram) -> cython.bint:
    """Else an operand whose guess has nearly doubled would have each of its results counted."""
    if result.size > CHEAP_TO_COUNT:
        if result.base.m.misses - result.base.misses_at_count < result.size:
            return False
        result.base.misses_at_count = result.base.m.misses
    return True


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _inherit(result: Diagram, operand: object) -> cython.void:
    if isinstance(operand, Diagram):
        result.levels += cast(Diagram, operand).levels
        if cast(Diagram, operand).size > result.size:
            result.size, result.counted = cast(Diagram, operand).size, cast(Diagram, operand).counted


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_handy(f: Diagram) -> cython.bint:
    """In the base, or so small or thin that a move costs less than Algorithm S would spend on its levels."""
    return f.handle.node != NO_NODE or f.size <= 64 + 4 * f.levels


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _worth(f: Diagram) -> i64:
    return STEPS_PER_LEVEL * f.levels + f.size // (4 if f._packed is None else 16)


@cython.cfunc
def _touches_little(operator: cython.int, f: Packed, g: Packed) -> cython.bint:
    """Whether a depth-first pass would meet few pairs of nodes, compared with the nodes that there are."""
    steps: u32 = min(cast(u32, 1 << 16), 2 * max(f.run_count, g.run_count) + max(f.node_count, g.node_count) // 256)
    steps = min(steps, max(f.node_count, g.node_count) // 8)
    # No pair is forgotten: which ones collide depends on the nodes' numbers, and those on the timing of threads.
    bits: u32 = 2
    while (1 << bits) < 2 * steps:
        bits += 1
    memory: Block = Block()
    table: Block = Block()
    seen: pointer[u64] = cast(pointer[u64], table.fresh(sizeof(u64) << bits))
    memset(seen, 0, sizeof(u64) << bits)
    stack: pointer[Pair] = cast(pointer[Pair], memory.fresh((steps + 2) * sizeof(Pair)))
    stack[0].nodes[0], stack[0].nodes[1], stack[0].runs[0], stack[0].runs[1] = f.root, g.root, f.run_count, g.run_count
    depth: u32 = 1
    while depth and steps:
        depth -= 1
        left: u32 = stack[depth].nodes[0]
        right: u32 = stack[depth].nodes[1]
        key: u64 = (cast(u64, left) << 32) | right
        if _is_settled(operator, g.rule, left, right):
            continue
        slot: u64 = scramble(key) >> (64 - bits)
        while seen[slot] and seen[slot] != key:
            slot = (slot + 1) & ((1 << bits) - 1)
        if seen[slot]:
            continue
        seen[slot] = key
        left_run: u32 = run_of(f.runs, stack[depth].runs[0], left)
        right_run: u32 = run_of(g.runs, stack[depth].runs[1], right)
        level: u32 = min(f.runs[left_run].level, g.runs[right_run].level)
        _push_branches(stack + depth, 0, f, left_run, level)
        _push_branches(stack + depth, 1, g, right_run, level)
        depth, steps = depth + 2, steps - 1
    return depth == 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_settled(operator: cython.int, rule: cython.int, left: u32, right: u32) -> cython.bint:
    """Whether a sink leaves a constant or the other operand, rather than its negation."""
    if max(left, right) < 2 or rule != BDD_RULE:
        return max(left, right) < 2 or min(left, right) == 0
    if left < 2:
        return (operator >> (2 - 2 * left)) & 3 != 2
    return right < 2 and (operator >> (1 - right)) & 0b101 != 0b100


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _push_branches(pairs: pointer[Pair], side: cython.int, packed: Packed, run: u32, level: u32) -> cython.void:
    node: u32 = pairs[0].nodes[side]
    both: Node = packed.nodes[node]
    if packed.runs[run].level != level:
        both = Node(node, node if packed.rule == BDD_RULE else 0)
    pairs[0].nodes[side], pairs[1].nodes[side] = both.lo, both.hi
    pairs[0].runs[side] = pairs[1].runs[side] = run + 1
