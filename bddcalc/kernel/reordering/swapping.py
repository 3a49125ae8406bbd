"""The steps of Rudell's swap in place (ex. 147), for BDD and ZDD nodes at once. `rows` finds the memory for them.

A node of the falling variable is tangled if it has a branch to the rising one, and otherwise solitary. A node of the
rising variable is hidden if only tangled nodes refer to it, and otherwise visible.
"""

import cython
from cython import cast, pointer
from cython.cimports.bddcalc.kernel.base.layout import SharedNode
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, is_redundant
from cython.cimports.bddcalc.kernel.reordering.swapping import FREE, Descent, Row, append
from cython.cimports.bddcalc.kernel.runtime.intrinsics import prefetch, u32, u64

from bddcalc.kernel.runtime.events import MOST_DETAILS

AHEAD = cython.declare(u32, 8)


def separate(nodes: pointer[SharedNode], row: pointer[Row], lower: u32, tangled: pointer[u32]) -> u32:
    """Leave the solitary nodes in the row, list those with a branch into row `lower`, and count the latter."""
    listed: pointer[u32] = row.nodes
    width: u32 = row.width
    count: u32 = 0
    index: u32
    for index in range(width):
        if index + 2 * AHEAD < width:
            prefetch(nodes + listed[index + 2 * AHEAD])
            prefetch(nodes + nodes[listed[index + AHEAD]].lo)
            prefetch(nodes + nodes[listed[index + AHEAD]].hi)
        node: u32 = listed[index]
        tangled[count] = listed[index - count] = node
        count += _is_tangled(nodes, node, lower)
    row.width = width - count
    return count


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_tangled(nodes: pointer[SharedNode], node: u32, lower: u32) -> cython.bint:
    return (nodes[nodes[node].lo].level_rule >> 1 == lower) | (nodes[nodes[node].hi].level_rule >> 1 == lower)


def advance(descent: pointer[Descent], most: u32) -> cython.bint:
    """Take a swap through at most so many nodes of each of its three passes, and give whether it is complete."""
    _enter_solitary(descent, min(most, descent.solitary_left))
    if descent.solitary_left == 0:
        _transmogrify(descent, min(most, descent.tangled_left))
        if descent.tangled_left == 0:
            _drop_hidden(descent, min(most, descent.risen_left))
    return descent.risen_left == 0


@cython.cfunc
@cython.exceptval(check=False)
def _enter_solitary(descent: pointer[Descent], count: u32) -> cython.void:
    descent.solitary_left -= count
    index: u32
    for index in range(descent.solitary_left, descent.solitary_left + count):
        node: u32 = descent.row.nodes[index]
        slot: u32 = _slot(descent, descent.nodes[node].lo, descent.nodes[node].hi)
        while descent.table[slot]:
            slot = (slot + 1) & descent.mask
        descent.table[slot] = node


@cython.cfunc
@cython.exceptval(check=False)
def _transmogrify(descent: pointer[Descent], count: u32) -> cython.void:
    """Make each tangled node branch on the rising variable. It keeps its id and its meaning."""
    tangled: pointer[u32] = descent.rising.nodes + descent.rising.width
    lower: u32 = descent.lower
    descent.rising.width += count
    descent.tangled_left -= count
    index: u32
    for index in range(count):
        this: pointer[SharedNode] = descent.nodes + tangled[index]
        rule: u32 = this.level_rule & 1
        left: Node = _let_go(descent.nodes, this.lo, lower, rule)
        right: Node = _let_go(descent.nodes, this.hi, lower, rule)
        this.lo = _descend(descent, rule, left.lo, right.lo)
        this.hi = _descend(descent, rule, left.hi, right.hi)
        this.level_rule = 2 * lower + rule


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _let_go(nodes: pointer[SharedNode], child: u32, lower: u32, rule: u32) -> Node:
    """Drop a reference, and give the child's cofactors by the rising variable."""
    nodes[child].link -= 1
    if nodes[child].level_rule >> 1 == lower:
        return Node(nodes[child].lo, nodes[child].hi)
    return Node(child, child if rule == BDD_RULE else 0)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _slot(descent: pointer[Descent], lo: u32, hi: u32) -> u32:
    return (lo * cast(u64, 0x9E3779B97F4A7C15) + hi * cast(u64, 0xD6E8FEB86659FD93)) >> descent.shift


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _descend(descent: pointer[Descent], rule: u32, lo: u32, hi: u32) -> u32:
    """One more reference to the falling variable's node with these branches."""
    nodes: pointer[SharedNode] = descent.nodes
    node: u32 = lo
    if not is_redundant(rule, lo, hi):
        level_rule: u32 = descent.level_rule + rule
        slot: u32 = _slot(descent, lo, hi)
        node = descent.table[slot]
        while node and (nodes[node].lo != lo or nodes[node].hi != hi or nodes[node].level_rule != level_rule):
            slot = (slot + 1) & descent.mask
            node = descent.table[slot]
        if node == 0:
            if descent.free:
                node, descent.free = descent.free, nodes[descent.free].lo
            else:
                node, descent.end = descent.end, descent.end + 1
            nodes[node], descent.table[slot] = SharedNode(lo, hi, level_rule, 0), node
            nodes[lo].link += 1
            nodes[hi].link += 1
            append(descent.row, node)
    nodes[node].link += 1
    return node


@cython.cfunc
@cython.exceptval(check=False)
def _drop_hidden(descent: pointer[Descent], count: u32) -> cython.void:
    """Free the nodes that only tangled ones referred to. Their children have new parents, so it ends there."""
    nodes: pointer[SharedNode] = descent.nodes
    row: pointer[Row] = descent.rising
    descent.risen_left -= count
    index: u32
    for index in range(descent.risen_left + count, descent.risen_left, -1):
        node: u32 = row.nodes[index - 1]
        if nodes[node].link == 0:
            nodes[nodes[node].lo].link -= 1
            nodes[nodes[node].hi].link -= 1
            nodes[node].lo, nodes[node].level_rule, descent.free = descent.free, FREE, node
            row.width -= 1
            row.nodes[index - 1] = row.nodes[row.width]


def listed(nodes: pointer[SharedNode], row: pointer[Row]) -> list:
    """For events: the first few nodes of a row, as (id, lo, hi)."""
    ids = sorted([row.nodes[index] for index in range(min(row.width, MOST_DETAILS))])
    return [(node, nodes[node].lo, nodes[node].hi) for node in ids]


def classify(nodes: pointer[SharedNode], falling: pointer[Row], rising: pointer[Row], lower: u32) -> dict:
    """For events: the first few nodes of each kind, and under `counts` how many there are."""
    kinds: list = [[], [], [], []]
    counts = cython.declare(u32[4], [0, 0, 0, 0])
    most: u32 = MOST_DETAILS
    index: u32
    _count_references(nodes, falling, -1)
    try:
        for index in range(falling.width + rising.width):
            is_falling: cython.bint = index < falling.width
            node: u32 = falling.nodes[index] if is_falling else rising.nodes[index - falling.width]
            kind: cython.int = _is_tangled(nodes, node, lower) if is_falling else 2 + (nodes[node].link == 0)
            counts[kind] += 1
            if counts[kind] <= most:
                kinds[kind].append((node, nodes[node].lo, nodes[node].hi))
    finally:
        _count_references(nodes, falling, 1)
    names = ("solitary", "tangled", "visible", "hidden")
    return dict(zip(names, map(sorted, kinds), strict=True), counts=dict(zip(names, counts, strict=True)))


@cython.cfunc
@cython.exceptval(check=False)
def _count_references(nodes: pointer[SharedNode], row: pointer[Row], change: cython.int) -> cython.void:
    index: u32
    for index in range(row.width):
        nodes[nodes[row.nodes[index]].lo].link += change
        nodes[nodes[row.nodes[index]].hi].link += change
