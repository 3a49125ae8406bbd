"""The members of a family that have the most elements, or the fewest (exercise 210)."""

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.packed import ZDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.memory import Block

NO_MEMBER = cython.declare(cython.int, -(1 << 30))


def extreme_members(family: Packed, largest: cython.bint) -> Packed:
    """Cut every branch that is worse than its sibling, and reduce what is left."""
    reducer: Reducer = Reducer(ZDD_RULE)
    memory: Block = Block()
    scratch: Block = Block()
    image: pointer[u32] = cast(pointer[u32], memory.fresh(2 * sizeof(u32) * family.node_count))
    score: pointer[cython.int] = cast(pointer[cython.int], image + family.node_count)
    image[0], image[1], score[0], score[1] = 0, 1, NO_MEMBER, 0
    run: u32
    index: size_t
    for run in range(1, family.run_count):
        start: u32 = family.runs[run].start
        width: size_t = family.runs[run + 1].start - start
        pairs: pointer[Node] = cast(pointer[Node], scratch.fresh(width * sizeof(Node)))
        for index in range(width):
            node: Node = family.nodes[start + index]
            without: cython.int = score[node.lo]
            within: cython.int = score[node.hi] + (1 if largest else -1)
            score[start + index] = max(without, within)
            pairs[index] = Node(image[node.lo] if without >= within else 0, image[node.hi] if within >= without else 0)
        reducer.add_level(family.runs[run].level, pairs, width, image + start)
    return reducer.extract(image[family.root])
