"""Moves between the two stores, in time linear in the diagram however large the base is."""

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.base.layout import SharedNode, unique
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.transfer import Extent, Visit
from cython.cimports.bddcalc.kernel.packed import Node, Packed, Run, new_packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, prefetch, u32
from cython.cimports.bddcalc.kernel.runtime.limits import pace, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memset

from bddcalc.kernel.packed import constant

# Batches, prefetching and radix digits that keep the work in cache. Benchmark: base.
BATCH = cython.declare(u32, 1024)
AHEAD = cython.declare(u32, 8)
VISITED = cython.declare(u32, 1 << 31)
DIGIT_BITS = cython.declare(cython.int, 11)


def share(base: Base, packed: Packed) -> u32:
    """The node of the base that stands for `packed`."""
    memory: Block = Block()
    ids: pointer[u32] = cast(pointer[u32], memory.fresh(packed.node_count * sizeof(u32)))
    ids[0], ids[1] = 0, 1
    run: u32 = 1
    node: u32
    for node in range(2, packed.node_count):
        if (node - 2) % BATCH == 0:
            batch: u32 = min(BATCH, packed.node_count - node)
            spend(4 * batch)
            base.reserve(batch)
        run += node == packed.runs[run + 1].start
        level_rule: u32 = 2 * packed.runs[run].level + packed.rule
        ids[node] = unique(address(base.m), level_rule, ids[packed.nodes[node].lo], ids[packed.nodes[node].hi])
    return ids[packed.root]


def measure(base: Base, root: u32) -> Extent:
    """How many nodes a branch node reaches, and at most how many levels they lie on."""
    memory: Block = Block()
    count: u32 = _search(base, root, memory)
    visits: pointer[Visit] = cast(pointer[Visit], memory.data)
    bottom: u32 = 0
    index: u32
    for index in range(2, count):
        bottom = max(bottom, visits[index].level)
    return Extent(count, min(count - 2, bottom - visits[2].level + 1))


def matches(base: Base, root: u32, packed: Packed) -> cython.bint:
    """Whether a node of the base and a packed diagram of the same rule are equal. Neither moves."""
    memory: Block = Block()
    twin: pointer[u32] = cast(pointer[u32], memory.zeroed(packed.node_count * sizeof(u32)))
    twin[packed.root], twin[0], twin[1] = root, 0, 1
    run: u32
    node: u32
    side: cython.int
    for run in range(packed.run_count - 1, 0, -1):
        for node in range(packed.runs[run].start, packed.runs[run + 1].start):
            shared: pointer[SharedNode] = base.m.nodes + twin[node]
            if shared.level_rule >> 1 != packed.runs[run].level:
                return False
            for side in range(2):
                child: u32 = address(packed.nodes[node].lo)[side]
                if child > 1 and twin[child] == 0:
                    twin[child] = address(shared.lo)[side]
                if twin[child] != address(shared.lo)[side] or (child > 1 and twin[child] == 0):
                    return False
            if node & 0xFFF == 0:
                spend(0x1000)
    return twin[packed.root] == root


def pack(base: Base, root: u32, rule: cython.int) -> Packed:
    if root < 2:
        return constant(rule, root)
    visit_memory: Block = Block()
    count: u32 = _search(base, root, visit_memory)
    visits: pointer[Visit] = cast(pointer[Visit], visit_memory.data)
    order_memory: Block = Block()
    order: pointer[u32] = _bottom_up(visits, count, cast(pointer[u32], order_memory.fresh(2 * sizeof(u32) * count)))
    run_count: u32 = 1
    index: u32
    visits[0].node, visits[1].node = 0, 1
    for index in range(2, count):
        visits[order[index]].node = index
        run_count += index == 2 or visits[order[index]].level != visits[order[index - 1]].level
        if index & 0xFFFF == 0:
            pace(0x10000)
    spend(count)
    packed: Packed = new_packed(rule, count, run_count)
    run_count = 1
    for index in range(2, count):
        visit: Visit = visits[order[index]]
        packed.nodes[index] = Node(visits[visit.lo].node, visits[visit.hi].node)
        if visit.level != packed.runs[run_count - 1].level:
            packed.runs[run_count] = Run(visit.level, index)
            run_count += 1
        if index & 0xFFFF == 0:
            spend(0x10000)
    return packed


@cython.cfunc
def _search(base: Base, root: u32, memory: Block) -> u32:
    """Fill `memory` with visits, breadth first, and count them. A visited node lends its link to hold its index."""
    nodes: pointer[SharedNode] = base.m.nodes
    visits: pointer[Visit] = cast(pointer[Visit], memory.reserve(32 * sizeof(Visit)))
    count: u32
    for count in range(3):
        node: u32 = root if count == 2 else count
        visits[count] = Visit(nodes[node].lo, nodes[node].hi, nodes[node].level_rule >> 1, node, nodes[node].link)
        nodes[node].link = VISITED | count
    count = 3
    index: u32 = 2
    side: cython.int
    try:
        while index < count:
            if (count + 2) * sizeof(Visit) > memory.capacity:
                visits = cast(pointer[Visit], memory.reserve((count + 2) * sizeof(Visit)))
            if index + AHEAD < count:
                prefetch(nodes + visits[index + AHEAD].lo)
                prefetch(nodes + visits[index + AHEAD].hi)
            branches: pointer[u32] = address(visits[index].lo)
            for side in range(2):
                child: pointer[SharedNode] = nodes + branches[side]
                if not child.link & VISITED:
                    visits[count] = Visit(child.lo, child.hi, child.level_rule >> 1, branches[side], child.link)
                    child.link = VISITED | count
                    count += 1
                branches[side] = child.link ^ VISITED
            index += 1
            if index & 0xFFF == 0:
                spend(0x4000)
    finally:
        for index in range(count):
            prefetch(nodes + visits[min(index + 2 * AHEAD, count - 1)].node)
            nodes[visits[index].node].link = visits[index].link
    return count


@cython.cfunc
def _bottom_up(visits: pointer[Visit], count: u32, order: pointer[u32]) -> pointer[u32]:
    """Sort the visits from 2 on by radix, lowest level first. `order` has room for two lists; give the sorted one."""
    starts = cython.declare(u32[2049])
    spare: pointer[u32] = order + count
    bottom: u32 = 0
    index: u32
    for index in range(2, count):
        order[index], bottom = index, max(bottom, visits[index].level)
    bits: cython.int = highest_bit((bottom - visits[2].level) | 1) + 1
    width: cython.int = min(bits, DIGIT_BITS, highest_bit(count) + 3)
    mask: u32 = (1 << width) - 1
    shift: cython.int = 0
    while shift < bits:
        memset(starts, 0, (mask + 2) * sizeof(u32))
        starts[0] = 2
        for index in range(2, count):
            starts[(((bottom - visits[index].level) >> shift) & mask) + 1] += 1
        for index in range(mask):
            starts[index + 1] += starts[index]
        for index in range(2, count):
            digit: size_t = ((bottom - visits[order[index]].level) >> shift) & mask
            spare[starts[digit]] = order[index]
            starts[digit] += 1
            if index & 0xFFFF == 0:
                pace(0x10000)
        order, spare, shift = spare, order, shift + width
        spend(count)
    return order
