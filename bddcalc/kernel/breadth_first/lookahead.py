"""See early that the AND of two nodes is false.

A relation guesses the next value of a variable, and only some levels further down does the set of states refuse it.
Such dead ends can be most of a meld. So each node gets an *outlook*: for the next six levels that both operands test,
the truth table of the values that do not yet make it false. Two nodes whose outlooks are disjoint need no template.

Those levels take the six places of a table in turn, so that a step up to the next changes one place and moves none.
"""

import cython
from cython import NULL, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.expansion import Sweep, Tier
from cython.cimports.bddcalc.kernel.breadth_first.loops import Side
from cython.cimports.bddcalc.kernel.breadth_first.queues import Workers
from cython.cimports.bddcalc.kernel.packed import Node
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memset

PLACES = cython.declare(size_t, 6)
NODES_PER_POLL = cython.declare(size_t, 1 << 16)
# An outlook costs about a request, and looking costs a fifth of each. Benchmark: quantifiers.
REQUESTS_PER_NODE = cython.declare(size_t, 4)
FEWEST_REQUESTS = cython.declare(size_t, 64)
REQUESTS_PER_DEAD_END = cython.declare(size_t, 32)
_WHERE_FALSE = cython.declare(u64[6])
_WHERE_FALSE[:] = [
    0x5555555555555555,
    0x3333333333333333,
    0x0F0F0F0F0F0F0F0F,
    0x00FF00FF00FF00FF,
    0x0000FFFF0000FFFF,
    0x00000000FFFFFFFF,
]


class Lookahead:
    """It starts once the requests far outnumber the nodes, and stops if it finds too little."""

    def __init__(self, workers: Workers) -> None:
        self.workers, self.outlooks = workers, Block()

    def restart(self, sweep: pointer[Sweep]) -> cython.void:
        self.is_wanted, self.served, sweep.cut.sides[0].outlooks = False, 0, NULL

    def prepare(self, sweep: pointer[Sweep], requests: size_t) -> cython.int:
        """For the tier that is about to be served."""
        if not self.is_wanted:
            return 0
        sides: pointer[Side] = sweep.cut.sides
        index: size_t
        if sides[0].outlooks == NULL:
            below: size_t = cast(size_t, sides[0].start) + sides[1].start
            above: size_t = cast(size_t, sweep.operands[0].root) + sweep.operands[1].root + 2 - below
            if self.served + requests < max(REQUESTS_PER_NODE * above, below // 2, FEWEST_REQUESTS):
                self.served += requests
                return 0
            self._start(sweep)
        dead_ends: size_t = 0
        for index in range(self.workers.count):
            dead_ends += self.workers.each[index].dead_ends
        if self.shared_tiers_passed > PLACES and REQUESTS_PER_DEAD_END * dead_ends < self.served:
            self.restart(sweep)
            return 0
        self.served += requests
        self.shared_tiers_passed += self.shared_tier >= sweep.tier
        while self.shared_tier >= sweep.tier or (self.shared_tier and not _is_shared(sweep, self.shared_tier)):
            self.shared_tier -= 1
        for index in range(2):
            sides[index].shared = sweep.tiers[self.shared_tier].starts[index]
        return 0

    def _start(self, sweep: pointer[Sweep]) -> cython.int:
        """Every branch that is still to be taken leads below the present tier, so only those nodes need outlooks."""
        sides: pointer[Side] = sweep.cut.sides
        size: size_t = (cast(size_t, sides[0].start) + sides[1].start) * sizeof(u64)
        outlooks: pointer[u64] = cast(pointer[u64], self.outlooks.fresh(size))
        index: size_t
        for index in range(2):
            _survey(sweep, index, outlooks + index * sides[0].start)
            sides[index].outlooks = outlooks + index * sides[0].start
        for index in range(self.workers.count):
            self.workers.each[index].dead_ends = 0
        self.shared_tier, self.shared_tiers_passed, self.served = sweep.tier, 0, 0
        return 0


@cython.cfunc
@cython.exceptval(check=False)
def _is_shared(sweep: pointer[Sweep], tier: size_t) -> cython.bint:
    here: pointer[Tier] = sweep.tiers + tier
    return here[1].starts[0] > here.starts[0] and here[1].starts[1] > here.starts[1]


@cython.cfunc
def _survey(sweep: pointer[Sweep], side: size_t, outlooks: pointer[u64]) -> cython.int:
    nodes: pointer[Node] = cast(pointer[Node], sweep.operands[side].nodes)
    starts = cython.declare(u32[6])  # by place: the operand's first node on the shared tier that has it
    memset(starts, 0, PLACES * sizeof(u32))
    place: size_t = 0
    outlooks[0], outlooks[1] = 0, ~cast(u64, 0)
    tier: size_t
    node: size_t
    for tier in range(1, sweep.tier):
        shared: cython.bint = _is_shared(sweep, tier)
        if shared:
            place = (place + 1) % PLACES
            starts[place] = sweep.tiers[tier].starts[side]
        where_false: u64 = _WHERE_FALSE[place] if shared else ~cast(u64, 0)
        where_true: u64 = ~where_false if shared else where_false
        for node in range(sweep.tiers[tier].starts[side], sweep.tiers[tier + 1].starts[side]):
            lo: u64 = _seen_from_above(outlooks, nodes[node].lo, starts, place)
            hi: u64 = _seen_from_above(outlooks, nodes[node].hi, starts, place)
            outlooks[node] = (lo & where_false) | (hi & where_true)
            if node % NODES_PER_POLL == 0:
                spend(NODES_PER_POLL)
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _seen_from_above(outlooks: pointer[u64], node: u32, starts: pointer[u32], place: size_t) -> u64:
    """Forget what a node's outlook says at each place that a level above the node has taken since."""
    outlook: u64 = outlooks[node]
    _: size_t
    for _ in range(PLACES if node > 1 else 0):
        if node >= starts[place]:
            break
        either: u64 = (outlook | (outlook >> (1 << place))) & _WHERE_FALSE[place]
        outlook, place = either | (either << (1 << place)), place - 1 if place else PLACES - 1
    return outlook
