"""Turn a BDD into the ZDD of its solutions, and back.

The pass visits each node of the quasi-reduced diagram once. Such a node is a BDD node, a ZDD node or false, so the
time is linear in the sizes of the two diagrams.
"""

from collections.abc import Sequence

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import pace, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block


def convert(diagram: Packed, levels: Sequence[int]) -> Packed:
    """The same solutions under the other rule. The `levels`, top first, must include all that have nodes."""
    reducer: Reducer = Reducer(ZDD_RULE if diagram.rule == BDD_RULE else BDD_RULE)
    memory: Block = Block()
    image: pointer[u32] = cast(pointer[u32], memory.zeroed(3 * sizeof(u32) * diagram.node_count))
    wanted_from: pointer[u32] = image + diagram.node_count
    # The nodes below the current level that a node above it, or the root pointer, still waits for.
    waiting: pointer[u32] = wanted_from + diagram.node_count
    _find_highest_uses(diagram, wanted_from)
    image[1] = waiting[0] = 1
    waiting_count: size_t = diagram.root != 0
    scratch: Block = Block()
    run: u32 = 1
    level: u32
    index: size_t
    for level in reversed(levels):
        start: u32 = diagram.runs[run].start
        width: size_t = 0
        if run < diagram.run_count and diagram.runs[run].level == level:
            run += 1
            width = diagram.runs[run].start - start
        pairs: pointer[Node] = cast(pointer[Node], scratch.fresh((waiting_count + width) * 3 * sizeof(u32)))
        ids: pointer[u32] = cast(pointer[u32], pairs + waiting_count + width)
        count: size_t = 0
        for index in range(waiting_count):
            node: u32 = waiting[index]
            if wanted_from[node] <= level:
                waiting[count] = node
                pairs[count] = Node(image[node], image[node] if diagram.rule == BDD_RULE else 0)
                count += 1
        pace(waiting_count)
        for node in range(start, start + width):
            waiting[count] = node
            pairs[count] = Node(image[diagram.nodes[node].lo], image[diagram.nodes[node].hi])
            count += 1
        reducer.add_level(level, pairs, count, ids)
        for index in range(count):
            image[waiting[index]] = ids[index]
        waiting_count = count
    if run < diagram.run_count:
        raise ValueError("the diagram has nodes on other levels")
    return reducer.finish(image[diagram.root])


@cython.cfunc
def _find_highest_uses(diagram: Packed, wanted_from: pointer[u32]) -> cython.int:
    """For each node, the level just below its highest parent; the root keeps 0."""
    run: u32
    node: u32
    for run in range(1, diagram.run_count):
        below: u32 = diagram.runs[run].level + 1
        for node in range(diagram.runs[run].start, diagram.runs[run + 1].start):
            wanted_from[diagram.nodes[node].lo] = wanted_from[diagram.nodes[node].hi] = below
        spend(diagram.runs[run + 1].start - diagram.runs[run].start)
    return 0
