"""The book's sequential form of a diagram (eq. 8): an immutable array of (lo, hi) nodes, bottom level first.

    a & b | c    id      0   1  |   2   |   3   |   4        a run is the nodes of one level
                 nodes   sinks  | (0,1) | (2,1) | (2,3)      (lo, hi): the ids of earlier nodes
                 runs    0      |   c   |   b   |   a        (level, first id)

Every node can be reached from the root, which comes last. The order within a level is arbitrary, and may differ
from run to run; `canonical` fixes it for anything that users see. Level 0 is the top.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, NODE_LIMIT, SINK_LEVEL, Node, Run, is_redundant, run_of
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, allocate, release
from cython.cimports.libc.string import memcpy

from bddcalc.kernel.errors import TooLarge


class Packed:
    if TYPE_CHECKING:
        nodes: Any
        runs: Any
        node_count: int
        run_count: int
        root: int
        rule: int

    def __dealloc__(self) -> None:
        release(self.nodes)
        release(self.runs)

    def size(self) -> u32:
        """The book's B(f) or Z(f): the branch nodes, and the sinks that can be reached."""
        if self.root < 2:
            return 1
        if self.rule == BDD_RULE:
            return self.node_count
        node: u32
        for node in range(2, self.node_count):
            if self.nodes[node].lo == 0:
                return self.node_count
        return self.node_count - 1

    def levels(self) -> list[int]:
        """The levels that have nodes, top first."""
        return [self.runs[run].level for run in range(self.run_count - 1, 0, -1)]

    def widths(self) -> list[int]:
        """The number of nodes on each of `levels()`."""
        return [self.runs[run + 1].start - self.runs[run].start for run in range(self.run_count - 1, 0, -1)]

    def node(self, index: u32) -> tuple[int, int, int]:
        """The level, LO and HI of a branch node."""
        if not 2 <= index < self.node_count:
            raise IndexError(index)
        return self.runs[run_of(self.runs, self.run_count, index)].level, self.nodes[index].lo, self.nodes[index].hi

    def equals(self, other: Packed) -> cython.bint:
        """Whether the two are the same but for the order within levels."""
        if self.root != other.root or self.run_count != other.run_count:
            return False
        run: u32
        for run in range(self.run_count):
            if self.runs[run].level != other.runs[run].level or self.runs[run].start != other.runs[run].start:
                return False
        memory: Block = Block()
        twin: pointer[u32] = cast(pointer[u32], memory.zeroed(self.node_count * sizeof(u32)))
        twin[self.root] = other.root
        node: u32
        for node in range(self.root, 1, -1):
            match: Node = other.nodes[twin[node]]
            if not _pair_up(twin, self.nodes[node].lo, match.lo):
                return False
            if not _pair_up(twin, self.nodes[node].hi, match.hi):
                return False
            if node & 0xFFF == 0:
                spend(0x1000)
        for run in range(1, self.run_count):
            for node in range(self.runs[run].start, self.runs[run + 1].start):
                if not self.runs[run].start <= twin[node] < self.runs[run + 1].start:
                    return False
        return True

    def canonical(self) -> Packed:
        """The same diagram with each level in the order in which a reader from the root meets it, LO before HI."""
        result: Packed = _same_shape(self)
        memory: Block = Block()
        new_id: pointer[u32] = cast(pointer[u32], memory.zeroed((self.node_count + self.run_count) * sizeof(u32)))
        taken: pointer[u32] = new_id + self.node_count
        new_id[1], new_id[self.root] = 1, self.root
        result.nodes[self.root] = self.nodes[self.root]
        run: u32
        node: u32
        side: cython.int
        for run in range(self.run_count - 1, 0, -1):
            for node in range(self.runs[run + 1].start - 1, self.runs[run].start - 1, -1):
                branches: pointer[u32] = cast(pointer[u32], result.nodes + node)
                for side in range(2):
                    child: u32 = branches[side]
                    if child > 1 and new_id[child] == 0:
                        child_run: u32 = run_of(self.runs, run, child)
                        taken[child_run] += 1
                        new_id[child] = self.runs[child_run + 1].start - taken[child_run]
                        result.nodes[new_id[child]] = self.nodes[child]
                    branches[side] = new_id[child]
                if node & 0xFFF == 0:
                    spend(0x1000)
        return result

    def complement(self) -> Packed:
        """A BDD with its sinks exchanged."""
        result: Packed = _same_shape(self)
        node: u32
        for node in range(2, self.node_count):
            result.nodes[node].lo = self.nodes[node].lo ^ (self.nodes[node].lo < 2)
            result.nodes[node].hi = self.nodes[node].hi ^ (self.nodes[node].hi < 2)
            if node & 0xFFFF == 0:
                spend(0x10000)
        result.root = self.root ^ (self.root < 2)
        return result

    def relabel(self, levels: Sequence[int]) -> Packed:
        """The same nodes on other levels, given top first and in increasing order."""
        result: Packed = _same_shape(self)
        start: size_t
        for start in range(0, self.node_count, 0x10000):
            count: size_t = min(self.node_count - start, 0x10000)
            memcpy(result.nodes + start, self.nodes + start, count * sizeof(Node))
            spend(count // 4)
        result.move_to(levels)
        return result

    def move_to(self, levels: Sequence[int]) -> None:
        """As `relabel`, in place: only for a diagram that nothing else holds yet."""
        if len(levels) != self.run_count - 1:
            raise ValueError("one level is needed for each level in use")
        run: u32
        for run in range(1, self.run_count):
            self.runs[run].level = levels[self.run_count - 1 - run]
            if self.runs[run].level >= self.runs[run - 1].level:
                raise ValueError("the levels must increase")

    def check(self) -> None:
        """Raise AssertionError unless the diagram is ordered, reduced and free of unreachable nodes."""
        reached = {self.root}
        run: u32
        node: u32
        assert self.runs[0].level == SINK_LEVEL and self.runs[0].start == 0 and self.runs[1].start == 2
        assert self.runs[self.run_count].start == self.node_count
        for run in range(self.run_count - 1, 0, -1):
            assert self.runs[run].level < self.runs[run - 1].level, "levels out of order"
            assert self.runs[run].start < self.runs[run + 1].start, "an empty run"
            seen = set()
            for node in range(self.runs[run].start, self.runs[run + 1].start):
                lo, hi = self.nodes[node].lo, self.nodes[node].hi
                assert node in reached, "an unreachable node"
                assert max(lo, hi) < self.runs[run].start, "a branch that does not go down"
                assert not is_redundant(self.rule, lo, hi), "a redundant node"
                assert (lo, hi) not in seen, "two equal nodes"
                seen.add((lo, hi))
                reached.update((lo, hi))


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _pair_up(twin: pointer[u32], mine: u32, theirs: u32) -> cython.bint:
    if mine < 2 or theirs < 2:
        return mine == theirs
    if twin[mine] == 0:
        twin[mine] = theirs
    return twin[mine] == theirs


@cython.cfunc
def _same_shape(model: Packed) -> Packed:
    result: Packed = new_packed(model.rule, model.node_count, model.run_count)
    memcpy(result.runs, model.runs, (model.run_count + 1) * sizeof(Run))
    result.root = model.root
    return result


def check_node_count(count: size_t) -> cython.int:
    if count > NODE_LIMIT:
        raise TooLarge(f"this needs a diagram of more than {NODE_LIMIT:,} nodes, which is the limit")
    return 0


def new_packed(rule: cython.int, node_count: size_t, run_count: size_t) -> Packed:
    """Room for so many nodes and runs, sinks included. The caller fills in the branch nodes and their runs."""
    check_node_count(node_count)
    result: Packed = Packed.__new__(Packed)
    result.nodes = cast(pointer[Node], allocate(node_count * sizeof(Node)))
    result.runs = cast(pointer[Run], allocate((run_count + 1) * sizeof(Run)))
    result.nodes[0], result.nodes[1] = Node(0, 0), Node(1, 1)
    result.runs[0], result.runs[run_count] = Run(SINK_LEVEL, 0), Run(0, node_count)
    result.rule, result.node_count, result.run_count, result.root = rule, node_count, run_count, node_count - 1
    return result


def constant(rule: cython.int, value: cython.bint) -> Packed:
    """A sink: false or true as a BDD, the empty or the unit family as a ZDD."""
    result: Packed = new_packed(rule, 2, 1)
    result.root = value
    return result


def cube(rule: cython.int, literals: Sequence[tuple[int, bool]]) -> Packed:
    """One path, through (level, branch taken) pairs on distinct levels. As a ZDD it is one set."""
    steps = sorted([literal for literal in literals if literal[1] or rule == BDD_RULE], reverse=True)
    result: Packed = new_packed(rule, len(steps) + 2, len(steps) + 1)
    node: u32 = 2
    for level, branch in steps:
        result.nodes[node] = Node(0, node - 1) if branch else Node(node - 1, 0)
        result.runs[node - 1] = Run(level, node)
        node += 1
    return result
