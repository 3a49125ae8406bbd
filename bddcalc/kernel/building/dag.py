"""Algorithm R's clients that start from whole dags: numbered nodes in any order, and restriction (ex. 57)."""

from collections.abc import Mapping, Sequence

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, SINK_LEVEL, Node, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of


def reduce_dag(
    rule: cython.int, level_array: Sequence[int], lo_array: Sequence[int], hi_array: Sequence[int], roots: Sequence[int]
) -> list[Packed]:
    """Reduce a dag given as three `array("I")`, indexed by node; entries 0 and 1 stand for the sinks and are ignored.

    Nodes may come in any order, repeat each other or be unreachable. A ValueError carries the number of a node with a
    branch that does not lead to a lower level.
    """
    count: size_t = len(level_array)
    check_node_count(count)
    if count < 2 or len(lo_array) != len(level_array) or len(hi_array) != len(level_array):
        raise ValueError("the three arrays need one length, and the sinks' entries")
    levels: pointer[u32] = words_of(level_array)
    los: pointer[u32] = words_of(lo_array)
    his: pointer[u32] = words_of(hi_array)
    node: size_t
    top: u32 = SINK_LEVEL
    bottom: u32 = 0
    for node in range(2, count):
        lo: u32 = los[node]
        hi: u32 = his[node]
        if lo >= count or hi >= count or levels[node] >= SINK_LEVEL:
            raise ValueError(node)
        if (lo > 1 and levels[lo] <= levels[node]) or (hi > 1 and levels[hi] <= levels[node]):
            raise ValueError(node)
        top, bottom = min(top, levels[node]), max(bottom, levels[node])
    span: size_t = bottom - top + 1 if count > 2 else 0
    memory: Block = Block()
    ends: pointer[u32] = cast(pointer[u32], memory.zeroed((span + 1 + 3 * count) * sizeof(u32)))
    by_level: pointer[u32] = ends + span + 1
    result: pointer[u32] = by_level + count
    ids: pointer[u32] = result + count
    row: size_t
    for node in range(2, count):
        ends[bottom - levels[node] + 1] += 1
    for row in range(span):
        ends[row + 1] += ends[row]
    for node in range(2, count):
        by_level[ends[bottom - levels[node]]] = node
        ends[bottom - levels[node]] += 1
    spend(count)

    reducer: Reducer = Reducer(rule)
    scratch: Block = Block()
    result[1] = 1
    start: size_t = 0
    index: size_t
    for row in range(span):
        width: size_t = ends[row] - start
        pairs: pointer[Node] = cast(pointer[Node], scratch.fresh(width * sizeof(Node)))
        for index in range(width):
            node = by_level[start + index]
            pairs[index] = Node(result[los[node]], result[his[node]])
        reducer.add_level(bottom - row, pairs, width, ids)
        for index in range(width):
            result[by_level[start + index]] = ids[index]
        start += width
    if roots and not 0 <= min(roots) <= max(roots) < count:
        raise ValueError("a root is not a node")
    return [reducer.extract(result[root]) for root in roots]


def restrict(diagram: Packed, fixed: Mapping[int, bool]) -> Packed:
    """Hardwire the variables on the given levels of a BDD."""
    if diagram.rule != BDD_RULE:
        raise ValueError("only a BDD can be restricted")
    reducer: Reducer = Reducer(BDD_RULE)
    memory: Block = Block()
    scratch: Block = Block()
    result: pointer[u32] = cast(pointer[u32], memory.fresh(diagram.node_count * sizeof(u32)))
    result[0], result[1] = 0, 1
    run: u32
    index: size_t
    for run in range(1, diagram.run_count):
        start: u32 = diagram.runs[run].start
        width: size_t = diagram.runs[run + 1].start - start
        value: cython.int = fixed.get(diagram.runs[run].level, -1)
        pairs: pointer[Node] = cast(pointer[Node], scratch.fresh(width * sizeof(Node)))
        for index in range(width):
            node: Node = diagram.nodes[start + index]
            pairs[index] = Node(result[node.hi if value == 1 else node.lo], result[node.lo if value == 0 else node.hi])
        reducer.add_level(diagram.runs[run].level, pairs, width, result + start)
    return reducer.extract(result[diagram.root])
