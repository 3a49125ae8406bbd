"""BDDs that are built directly: from a truth table, or for a condition on a weighted sum.

A term is (level, weight, branch): it adds its positive weight to the sum when that branch of its level is taken.
Terms come top first, on distinct levels.
"""

from array import array
from bisect import bisect_left
from typing import Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.building.builders import Window
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block

from bddcalc.kernel.building.dag import reduce_dag

LONGEST_BLOCK = cython.declare(cython.Py_ssize_t, 512)


def from_table(levels: list, verdicts: bytes) -> Packed:
    """The function with this truth table, whose most significant variable is on the first level."""
    count: size_t = len(verdicts)
    reducer: Reducer = Reducer(BDD_RULE)
    nodes: Block = Block()
    scratch: Block = Block()
    branches: pointer[u32] = _sinks(verdicts, nodes)
    for level in reversed(levels):
        count >>= 1
        merged: pointer[u32] = cast(pointer[u32], scratch.fresh(count * sizeof(u32)))
        reducer.add_level(level, cast(pointer[Node], branches), count, merged)
        nodes, scratch, branches = scratch, nodes, merged
    return reducer.finish(branches[0])


def sum_among(terms: list, first: i64, verdicts: bytes, below: cython.bint, above: cython.bint) -> Packed:
    """The function that is verdicts[sum - first], or `below` or `above` where the sum falls outside that table.

    Every undecided partial sum gets a node, so this is for small weights.
    """
    weight: i64
    suffix: i64 = 0
    for _, weight, _ in terms:
        suffix += weight
    prefix: i64 = 0
    last: i64 = first + len(verdicts) - 1
    undecided: size_t = 0
    for _, weight, _ in terms:
        undecided += max(0, min(prefix, last) - max(0, first - suffix) + 1)
        prefix, suffix = prefix + weight, suffix - weight
    check_node_count(undecided)
    reducer: Reducer = Reducer(BDD_RULE)
    nodes: Block = Block()
    scratch: Block = Block()
    window: Window = Window(first, last, _sinks(verdicts, nodes), below, above)
    index: i64
    side: cython.bint
    for level, weight, side in reversed(terms):
        prefix -= weight
        suffix += weight
        report(b"building", suffix, prefix + suffix)
        start: i64 = max(0, first - suffix)
        count: i64 = max(0, min(prefix, last) - start + 1)
        branches: pointer[u32] = cast(pointer[u32], scratch.fresh(count * sizeof(Node)))
        for index in range(count):
            branches[2 * index + side] = _node_for(window, start + index + weight)
            branches[2 * index + 1 - side] = _node_for(window, start + index)
        window.first, window.last = start, min(prefix, last)
        window.nodes = cast(pointer[u32], nodes.fresh(count * sizeof(u32)))
        reducer.add_level(level, cast(pointer[Node], branches), count, window.nodes)
    return reducer.extract(_node_for(window, 0))


def residue_among(terms: list, verdicts: bytes) -> Packed:
    """The function that is verdicts[sum % len(verdicts)]."""
    modulus: size_t = len(verdicts)
    reducer: Reducer = Reducer(BDD_RULE)
    memory: Block = Block()
    scratch: Block = Block()
    nodes: pointer[u32] = _sinks(verdicts, memory)
    branches: pointer[u32] = cast(pointer[u32], scratch.fresh(modulus * sizeof(Node)))
    residue: size_t
    side: cython.bint
    for level, weight, side in reversed(terms):
        step: size_t = weight % len(verdicts)
        for residue in range(modulus):
            branches[2 * residue + side] = nodes[(residue + step) % modulus]
            branches[2 * residue + 1 - side] = nodes[residue]
        reducer.add_level(level, cast(pointer[Node], branches), modulus, nodes)
    return reducer.extract(nodes[0])


@cython.cfunc
def _sinks(verdicts: bytes, memory: Block) -> pointer[u32]:
    nodes: pointer[u32] = cast(pointer[u32], memory.fresh(len(verdicts) * sizeof(u32)))
    index: cython.Py_ssize_t
    for index in range(len(verdicts)):
        nodes[index] = verdicts[index] != 0
    return nodes


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _node_for(window: Window, partial: i64) -> u32:
    if partial > window.last:
        return window.above
    return window.below if partial < window.first else window.nodes[partial - window.first]


def sum_at_least(terms: list, threshold: Any) -> Packed:
    """The function `sum >= threshold` for weights of any size, in time that follows the size of the result.

    The thresholds that give one subfunction form an interval, which comes from the intervals of its two branches.
    A depth-first search keeps each level's intervals sorted, and so never visits a subfunction twice.
    """
    suffixes = [0] * (len(terms) + 1)
    place: cython.Py_ssize_t
    for place in range(len(terms) - 1, -1, -1):
        suffixes[place] = suffixes[place + 1] + terms[place][1]
        spend(16)
    far = 2 * suffixes[0] + abs(threshold) + 1  # further than any threshold that the search meets
    levels, los, his = array("I", [0, 0]), array("I", [0, 1]), array("I", [0, 1])
    rows: list[Any] = [None] * len(terms)
    pending = [threshold] if 0 < threshold <= suffixes[0] else []
    while pending:
        place = len(pending) - 1
        wanted = pending[place]
        level, weight, side = terms[place]
        spend(256)
        without = _look_up(rows, suffixes, place + 1, wanted, far)
        taken = without and _look_up(rows, suffixes, place + 1, wanted - weight, far)
        if taken is None:
            pending.append(wanted if without is None else wanted - weight)
            continue
        check_node_count(len(levels) + 1)
        _insert(rows, place, (min(without[0], taken[0] + weight), max(without[1], taken[1] + weight), len(levels)))
        levels.append(level)
        los.append(without[2] if side else taken[2])
        his.append(taken[2] if side else without[2])
        pending.pop()
    return reduce_dag(BDD_RULE, levels, los, his, [_look_up(rows, suffixes, 0, threshold, far)[2]])[0]


@cython.cfunc
def _look_up(rows: list, suffixes: list, place: cython.Py_ssize_t, wanted: Any, far: Any) -> Any:
    """The interval (greatest, least, node) that holds a threshold, if it is known."""
    if wanted <= 0:
        return 0, -far, 1
    if wanted > suffixes[place]:
        return far, suffixes[place] + 1, 0
    if rows[place] is None:
        return None
    fences, blocks = rows[place]
    block: list[Any] = blocks[bisect_left(fences, wanted)]
    index: cython.Py_ssize_t = bisect_left(block, (wanted,))
    return block[index] if index < len(block) and block[index][1] <= wanted else None


@cython.cfunc
def _insert(rows: list, place: cython.Py_ssize_t, interval: tuple) -> cython.void:
    """A row is a list of short sorted blocks, with the greatest threshold of each but the last as a fence."""
    if rows[place] is None:
        rows[place] = [], [[]]
    fences, blocks = rows[place]
    index: cython.Py_ssize_t = bisect_left(fences, interval[0])
    block: list[Any] = blocks[index]
    block.insert(bisect_left(block, interval), interval)
    if len(block) > LONGEST_BLOCK:
        half: cython.Py_ssize_t = LONGEST_BLOCK // 2
        fences.insert(index, block[half - 1][0])
        blocks[index : index + 1] = [block[:half], block[half:]]
