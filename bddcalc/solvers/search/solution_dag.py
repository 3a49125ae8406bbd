"""The ZDD of all solutions, from the dag of a search that remembers its subproblems.

The search chooses options in an order of its own, so each arc is grafted onto its parent's family in the order of the
variables. A run of forced moves is kept aside as one set, and joined to the family below it only at the next fork.
"""

from array import array
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import SINK_LEVEL, ZDD_RULE, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.search.solution_dag import Call, DagNode, Graft, Product
from cython.cimports.bddcalc.solvers.search.walker import NONE
from cython.cimports.libc.string import memcpy

from bddcalc.kernel.store import Store

SLOTS_PER_CACHE_ENTRY = cython.declare(size_t, 8)


class DagBuilder:
    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, levels: Any) -> None:
        """`levels` is an `array("I")` with the level of each option's variable."""
        self.node_memory, self.table_memory, self.cache_memory = Block(), Block(), Block()
        self.call_memory, self.product_memory, self.level_memory = Block(), Block(), Block()
        self.call_memory.fresh((len(levels) + 1) * sizeof(Call))
        if levels:
            memcpy(self.level_memory.fresh(len(levels) * sizeof(u32)), words_of(levels), len(levels) * sizeof(u32))
        self.node_count, self.table_size = 2, 1 << 11
        self._grow()
        self.nodes[0], self.nodes[1] = DagNode(SINK_LEVEL, 0, 0), DagNode(SINK_LEVEL, 1, 1)
        products: pointer[Product] = cast(pointer[Product], self.product_memory.zeroed(2 * sizeof(Product)))
        products[0], products[1], self.product_count = Product(1, 0), Product(1, 1), 2

    def _grow(self) -> cython.int:
        self.table_size *= 2
        check_node_count(self.table_size // 2)
        self.nodes = cast(pointer[DagNode], self.node_memory.reserve(self.table_size // 2 * sizeof(DagNode)))
        self.table = cast(pointer[u32], self.table_memory.zeroed(self.table_size * sizeof(u32)))
        cache_size: size_t = self.table_size // SLOTS_PER_CACHE_ENTRY
        self.cache = cast(pointer[Graft], self.cache_memory.zeroed(cache_size * sizeof(Graft)))
        node: u32
        for node in range(2, self.node_count):
            self._slot(self.nodes[node].level, self.nodes[node].lo, self.nodes[node].hi)[0] = node
            spend(4)
        return 0

    def _slot(self, level: u32, lo: u32, hi: u32) -> pointer[u32]:
        index: size_t = multiply_high(scramble(scramble(level) ^ (cast(u64, lo) << 32) ^ hi), self.table_size)
        while self.table[index]:
            node: DagNode = self.nodes[self.table[index]]
            if node.level == level and node.lo == lo and node.hi == hi:
                break
            index = (index + 1) & (self.table_size - 1)
        return self.table + index

    def _node(self, level: u32, lo: u32, hi: u32) -> u32:
        if 2 * self.node_count == self.table_size:
            self._grow()
        slot: pointer[u32] = self._slot(level, lo, hi)
        if slot[0] == 0:
            slot[0], self.nodes[self.node_count] = self.node_count, DagNode(level, lo, hi)
            self.node_count += 1
        spend(8)
        return slot[0]

    def _cached(self, graft: Graft) -> pointer[Graft]:
        code: u64 = scramble(scramble(graft.cube) ^ (cast(u64, graft.others) << 32) ^ graft.family)
        return self.cache + multiply_high(code, self.table_size // SLOTS_PER_CACHE_ENTRY)

    def _known(self, graft: Graft) -> u32:
        """The result if it needs no work, else NONE."""
        if graft.family == 0 or (graft.cube == 1 and graft.family == graft.others):
            return graft.others
        if graft.others == 0 and (graft.cube == 1 or graft.family == 1):
            return graft.family if graft.cube == 1 else graft.cube
        entry: pointer[Graft] = self._cached(graft)
        found: cython.bint = entry.others == graft.others and entry.cube == graft.cube and entry.family == graft.family
        return entry.result if found else NONE

    def _open(self, call: pointer[Call], graft: Graft) -> Graft:
        """Split on the top variable: keep the HI half in `call`, and give the LO half."""
        others: DagNode = self.nodes[graft.others]
        cube: DagNode = self.nodes[graft.cube]
        family: DagNode = self.nodes[graft.family]
        call.graft, call.has_lo, call.level = graft, False, min(others.level, cube.level, family.level)
        if others.level != call.level:
            others.lo, others.hi = graft.others, 0
        if family.level != call.level:
            family.lo, family.hi = graft.family, 0
        if cube.level == call.level:  # then the family does not have this variable
            call.high = Graft(others.hi, cube.hi, graft.family, 0)
            return Graft(others.lo, 1, 0, 0)
        call.high = Graft(others.hi, graft.cube, family.hi, 0)
        return Graft(others.lo, graft.cube, family.lo, 0)

    def _graft(self, others: u32, cube: u32, family: u32) -> u32:
        calls: pointer[Call] = cast(pointer[Call], self.call_memory.data)
        depth: size_t = 0
        graft: Graft = Graft(others, cube, family, 0)
        while True:
            result: u32 = self._known(graft)
            if result == NONE:
                graft = self._open(calls + depth, graft)
                depth += 1
                continue
            while depth and calls[depth - 1].has_lo:
                depth -= 1
                graft = calls[depth].graft
                graft.result = result = self._node(calls[depth].level, graft.result, result)
                self._cached(graft)[0] = graft
            if depth == 0:
                return result
            calls[depth - 1].has_lo, calls[depth - 1].graft.result = True, result
            graft = calls[depth - 1].high

    def _add_arc(self, parent: u32, child: u32, cube: u32) -> cython.int:
        check_node_count(parent)
        products: pointer[Product] = cast(
            pointer[Product], self.product_memory.reserve((self.product_count + 1) * sizeof(Product))
        )
        below: Product = Product(self._graft(0, cube, products[child].cube), products[child].family)
        if parent == self.product_count:
            self.product_count += 1
        else:
            others: u32 = self._graft(0, products[parent].cube, products[parent].family)
            below = Product(1, self._graft(others, below.cube, below.family))
        products[parent], self.root = below, parent
        return spend(16)

    def add_arcs(self, arcs: bytes) -> None:
        """Take the output of a walker whose goal is a diagram."""
        words: pointer[u32] = cast(pointer[u32], cast(p_char, arcs))
        end: pointer[u32] = words + len(arcs) // sizeof(u32)
        levels: pointer[u32] = cast(pointer[u32], self.level_memory.data)
        while words < end:
            count: size_t = 0
            while words[2 + count] != NONE:
                count += 1
            cube: u32 = 1
            if count == 1:
                cube = self._node(levels[words[2]], 0, 1)
            else:
                for level in sorted([levels[words[2 + index]] for index in range(count)], reverse=True):
                    cube = self._node(level, 0, cube)
            self._add_arc(words[0], words[1], cube)
            words += count + 3

    def finish(self, solvable: bool) -> Any:
        """The packed ZDD. A search without arcs has the empty set as its solution, if it is `solvable` at all."""
        top: Product = cast(pointer[Product], self.product_memory.data)[self.root or solvable]
        root: u32 = self._graft(0, top.cube, top.family)
        self.table_memory.clear()
        self.cache_memory.clear()
        columns = [array("I", [0]) * self.node_count for _ in range(3)]
        node: size_t
        column: size_t
        for column in range(3):
            numbers: pointer[u32] = words_of(columns[column])
            for node in range(self.node_count):
                numbers[node] = cast(pointer[u32], self.nodes + node)[column]
            spend(self.node_count)
        self.node_memory.clear()
        return Store.reduce_dag(ZDD_RULE, columns[0], columns[1], columns[2], [root])[0]
