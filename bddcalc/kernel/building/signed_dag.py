"""Several BDDs as one dag with complement edges, which is how other tools' files hold them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import cython
from cython import cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.building.signed_dag import Branching
from cython.cimports.bddcalc.kernel.packed import Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of

NODES_PER_CHUNK = cython.declare(size_t, 1 << 15)
LONGEST_LINE = cython.declare(size_t, 64)


class SignedDag:
    """Node 1 is true, and the others follow from the bottom level up, numbered alike on any number of threads.

    A negative number is a complemented edge. No HI edge is one.
    """

    if TYPE_CHECKING:
        count: int
        roots: list[int]

    def __init__(self, functions: Sequence[Packed]) -> None:
        self._nodes, self._table, self.count = Block(), Block(), 1
        diagrams = [function.canonical() for function in functions]
        edges = []
        runs_at: dict[int, list[tuple[int, int]]] = {}
        diagram: Packed
        memory: Block
        for index, diagram in enumerate(diagrams):
            memory = Block()
            edge_of: pointer[u32] = cast(pointer[u32], memory.fresh(diagram.node_count * sizeof(u32)))
            edge_of[0], edge_of[1] = 3, 2
            edges.append(memory)
            for run in range(1, diagram.run_count):
                runs_at.setdefault(diagram.runs[run].level, []).append((index, run))
        for level in sorted(runs_at, reverse=True):
            self._merge_level(level, runs_at[level], diagrams, edges)
        self._table.clear()
        self.roots = []
        for diagram, memory in zip(diagrams, edges, strict=True):
            self.roots.append(_signed(cast(pointer[u32], memory.data)[diagram.root]))

    def _merge_level(self, level: u32, runs: list, diagrams: list, edges: list) -> cython.int:
        diagram: Packed
        run: u32
        width: size_t = 0
        for index, run in runs:
            diagram = diagrams[index]
            width += diagram.runs[run + 1].start - diagram.runs[run].start
        check_node_count(self.count + width)
        nodes: pointer[Branching] = cast(
            pointer[Branching], self._nodes.reserve((self.count + width + 1) * sizeof(Branching))
        )
        slots: size_t = 2 * width
        table: pointer[u32] = cast(pointer[u32], self._table.zeroed(slots * sizeof(u32)))
        node: u32
        for index, run in runs:
            diagram = diagrams[index]
            edge_of: pointer[u32] = cast(pointer[u32], cast(Block, edges[index]).data)
            for node in range(diagram.runs[run].start, diagram.runs[run + 1].start):
                flip: u32 = edge_of[diagram.nodes[node].hi] & 1
                lo: u32 = edge_of[diagram.nodes[node].lo] ^ flip
                hi: u32 = edge_of[diagram.nodes[node].hi] ^ flip
                slot: size_t = multiply_high(scramble((cast(u64, lo) << 32) | hi), slots)
                while table[slot] and (nodes[table[slot]].lo != lo or nodes[table[slot]].hi != hi):
                    slot = slot + 1 if slot + 1 < slots else 0
                if table[slot] == 0:
                    self.count += 1
                    table[slot] = self.count
                    nodes[self.count] = Branching(level, lo, hi)
                edge_of[node] = (table[slot] << 1) | flip
                if node & 0x3FF == 0:
                    spend(0x1000)
        return spend(width)

    def nodes(self) -> Iterator[tuple[int, int, int, int]]:
        """The number, level, LO and HI of each branch node."""
        number: size_t
        for number in range(2, self.count + 1):
            node: Branching = cast(pointer[Branching], self._nodes.data)[number]
            yield number, node.level, _signed(node.lo), _signed(node.hi)
            spend(100)

    def lines(self, first_column: Sequence[int], second_column: Sequence[int]) -> Iterator[bytes]:
        """Text in chunks, a line for each branch node: its number, its level's entries in two `array("I")`, HI, LO."""
        memory: Block = Block()
        start: p_char = cast(p_char, memory.fresh(NODES_PER_CHUNK * LONGEST_LINE))
        end: p_char = start
        firsts: pointer[u32] = words_of(first_column)
        seconds: pointer[u32] = words_of(second_column)
        levels: size_t = min(len(first_column), len(second_column))
        number: size_t
        for number in range(2, self.count + 1):
            node: Branching = cast(pointer[Branching], self._nodes.data)[number]
            if node.level >= levels:
                raise IndexError(node.level)
            end = _put(_put(_put(_put(end, number), firsts[node.level]), seconds[node.level]), node.hi >> 1)
            end[0] = ord("-")
            end = _put(end + (node.lo & 1), node.lo >> 1)
            (end - 1)[0] = ord("\n")
            if number % NODES_PER_CHUNK == 0 or number == self.count:
                yield start[: end - start]
                end = start
                spend(16 * NODES_PER_CHUNK)


@cython.cfunc
@cython.exceptval(check=False)
def _signed(edge: u32) -> cython.int:
    return -cast(cython.int, edge >> 1) if edge & 1 else cast(cython.int, edge >> 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _put(place: p_char, number: u32) -> p_char:
    """Write a number and a space, and give the place after them."""
    length: cython.int = 1
    bound: u64 = 10
    while number >= bound:
        length += 1
        bound *= 10
    digit: cython.int
    for digit in range(length - 1, -1, -1):
        place[digit] = ord("0") + number % 10
        number //= 10
    place[length] = ord(" ")
    return place + length + 1
