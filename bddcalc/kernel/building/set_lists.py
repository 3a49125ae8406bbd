"""ZDDs from explicit sets of levels."""

from array import array
from collections.abc import Iterable, Sequence

from bddcalc.kernel import rules
from bddcalc.kernel.building.dag import reduce_dag
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.packed import Packed, constant
from bddcalc.kernel.runtime import limits

_STEPS_PER_NODE = 64


def pack_sets(sets: Iterable[Iterable[int]]) -> Packed:
    """The ZDD of these sets. It is their trie, with LO leading to the next sibling, reduced."""
    members = set()
    for unsorted in sets:
        member = tuple(sorted(unsorted))
        members.add(member)
        limits.spend(_STEPS_PER_NODE + len(member))
    # The HI branch of entry 0, which the reduction ignores, stands for the root pointer.
    levels, los, his = array("I", [0, 0]), array("I", [0, 1]), array("I", [0, 1])
    path = [0]
    for member in sorted(members):
        depth = 0
        while depth + 1 < len(path) and levels[path[depth + 1]] == member[depth]:
            depth += 1
        links, parent = (los, path[depth + 1]) if depth + 1 < len(path) else (his, path[depth])
        del path[depth + 1 :]
        for level in member[depth:]:
            path.append(len(levels))
            levels.append(level)
            los.append(links[parent])
            his.append(0)
            links[parent] = path[-1]
            links, parent = his, path[-1]
        links[parent] = 1
        limits.spend(_STEPS_PER_NODE * len(path))
    return reduce_dag(rules.ZDD, levels, los, his, [his[0]])[0]


def pack_combinations(levels: Sequence[int], size: int) -> Packed:
    """The ZDD of the sets of `size` of these levels, which are given top first."""
    spare = len(levels) - size
    if size <= 0 or spare < 0:
        return constant(rules.ZDD, size == 0)
    if size * (spare + 1) + 2 > rules.MOST_NODES:
        raise TooLarge(f"this needs a diagram of more than {rules.MOST_NODES:,} nodes, which is the limit")
    # The nodes form a grid: a row for each number of elements taken, a column for each number passed over.
    node_levels, los, his = array("I", [0, 0]), array("I", [0, 1]), array("I", [0, 1])
    for taken in range(size):
        start, stop = len(los), len(los) + spare + 1
        node_levels.extend(levels[taken : taken + spare + 1])
        los.extend([*range(start + 1, stop), 0])
        his.extend(range(stop, stop + spare + 1) if taken + 1 < size else [1] * (spare + 1))
        limits.poll()
    return reduce_dag(rules.ZDD, node_levels, los, his, [2])[0]
