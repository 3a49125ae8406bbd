"""Cycles by a table over the subsets of a few vertices, after Bellman, Held and Karp.

A state is the set of vertices on a path, and above that its last vertex. The path starts at the lowest of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, lowest_bit, u64
from cython.cimports.bddcalc.solvers.frontier.machine import Desk, Machine, accept, move_to, numbers_of

from bddcalc.solvers.paths.tables import WalkTables

MOST_VERTICES = 57
SET_BITS = cython.declare(cython.int, MOST_VERTICES)


class SubsetMachine(Machine):
    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, tables: WalkTables) -> None:
        self.tables, self.roots = tables, tables.roots
        self.steps, self.key_words = len(tables.starts), 1
        self.starts, self.heads = numbers_of(tables.starts), numbers_of(tables.heads)
        self.weights, self.homeward = numbers_of(tables.weights), numbers_of(tables.homeward)
        self.mandatory = sum([int(each) << vertex for vertex, each in enumerate(tables.mandatory)])

    def begin(self, step: size_t) -> cython.int:
        self.step = step
        return 0

    def least_rest(self, key: pointer[u64], room: i64) -> i64:
        return self.homeward[key[0] >> SET_BITS]

    def expand(self, key: pointer[u64], desk: pointer[Desk]) -> cython.void:
        head: u64
        if self.step == 0:
            for head in range(self.roots):
                move_to(desk, 0, 1)[0] = (head << SET_BITS) | (cast(u64, 1) << head)
            return
        last: u64 = key[0] >> SET_BITS
        visited: u64 = key[0] ^ (last << SET_BITS)
        root: u64 = lowest_bit(visited)
        arc: i64
        for arc in range(self.starts[last], self.starts[last + 1]):
            head = self.heads[arc]
            if head > root and not (visited >> head) & 1:
                move_to(desk, self.weights[arc], 1)[0] = (head << SET_BITS) | visited | (cast(u64, 1) << head)
            elif head == root and self.step >= 3 and not self.mandatory & ~visited:
                accept(desk, self.weights[arc], 1)
