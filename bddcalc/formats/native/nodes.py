"""A diagram's branch nodes as bytes: LO and HI of each, in 32 bits, least significant byte first."""

from collections.abc import Iterator, Sequence

import cython
from cython import cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import SINK_LEVEL, Node, Packed, Run, is_redundant, new_packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block

BYTES_PER_NODE = 8
NODES_PER_CHUNK = cython.declare(size_t, 1 << 17)


def node_bytes(diagram: Packed) -> Iterator[bytes]:
    """The nodes in chunks, in the canonical order, so that the bytes do not depend on how the diagram was made."""
    ordered: Packed = diagram.canonical()
    memory: Block = Block()
    chunk: pointer[u8] = cast(pointer[u8], memory.fresh(min(NODES_PER_CHUNK, ordered.node_count) * sizeof(Node)))
    first: size_t = 2
    index: size_t
    while first < ordered.node_count:
        words: pointer[u32] = cast(pointer[u32], ordered.nodes + first)
        count: size_t = 2 * min(NODES_PER_CHUNK, ordered.node_count - first)
        for index in range(count):
            word: u32 = words[index]
            chunk[4 * index], chunk[4 * index + 1] = word & 0xFF, (word >> 8) & 0xFF
            chunk[4 * index + 2], chunk[4 * index + 3] = (word >> 16) & 0xFF, word >> 24
        yield cast(p_char, chunk)[: 4 * count]
        first += count // 2
        spend(count)


def read_nodes(rule: cython.int, levels: Sequence[int], widths: Sequence[int], data: bytes, offset: size_t) -> Packed:
    """The diagram with so many nodes on these levels, top first. A ValueError says why the bytes are not one."""
    total = sum(widths)
    if len(levels) != len(widths) or min(widths) < 1 or offset + total * BYTES_PER_NODE > len(data):
        raise ValueError("a diagram's widths are at odds with its nodes")
    diagram: Packed = new_packed(rule, total + 2, len(widths) + 1)
    start: u32 = 2
    run: size_t
    for run in range(1, diagram.run_count):
        diagram.runs[run] = Run(levels[diagram.run_count - 1 - run], start)
        start += widths[diagram.run_count - 1 - run]
        if diagram.runs[run].level >= min(diagram.runs[run - 1].level, SINK_LEVEL):
            raise ValueError("a diagram's variables are out of order")
    source: pointer[u8] = cast(pointer[u8], data) + offset
    words: pointer[u32] = cast(pointer[u32], diagram.nodes + 2)
    index: size_t
    for index in range(2 * cast(size_t, total)):
        at: pointer[u8] = source + 4 * index
        words[index] = at[0] | (cast(u32, at[1]) << 8) | (cast(u32, at[2]) << 16) | (cast(u32, at[3]) << 24)
        if index & 0xFFFF == 0:
            spend(0x4000)
    _check_reduced(diagram)
    return diagram


def _check_reduced(diagram: Packed) -> cython.int:
    """Everything that the kernel takes for granted: ordered, reduced, and all reachable from the last node."""
    marks: Block = Block()
    scratch: Block = Block()
    reached: pointer[u8] = cast(pointer[u8], marks.zeroed(diagram.node_count))
    reached[diagram.root] = 1
    nodes: pointer[Node] = diagram.nodes
    run: u32
    node: u32
    for run in range(diagram.run_count - 1, 0, -1):
        start: u32 = diagram.runs[run].start
        slots: size_t = 2 * cast(size_t, diagram.runs[run + 1].start - start)
        table: pointer[u32] = cast(pointer[u32], scratch.zeroed(slots * sizeof(u32)))
        for node in range(start, diagram.runs[run + 1].start):
            lo: u32 = nodes[node].lo
            hi: u32 = nodes[node].hi
            if lo >= start or hi >= start:
                raise ValueError("a diagram has a branch that does not go down")
            if not reached[node]:
                raise ValueError("a diagram has a node that its root does not reach")
            slot: size_t = multiply_high(scramble((cast(u64, lo) << 32) | hi), slots)
            while table[slot] and (nodes[table[slot]].lo != lo or nodes[table[slot]].hi != hi):
                slot = slot + 1 if slot + 1 < slots else 0
            if table[slot] or is_redundant(diagram.rule, lo, hi):
                raise ValueError("a diagram is not reduced")
            table[slot] = node
            reached[lo] = reached[hi] = 1
            if node & 0xFF == 0:
                spend(0x1000)
    return 0
