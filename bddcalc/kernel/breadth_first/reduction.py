"""Algorithm R: turn an ordered dag into a reduced diagram, a level at a time from the bottom."""

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import Merger
from cython.cimports.bddcalc.kernel.packed import SINK_LEVEL, Node, Packed, Run, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import pace, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.pages import reserve_shared


class Reducer:
    """Collects the levels of one diagram, bottom first."""

    def __init__(self, rule: cython.int) -> None:
        self.nodes, self.runs, self.merger = Block(), Block(), Merger()
        self.restart(rule)

    def restart(self, rule: cython.int) -> cython.int:
        nodes: pointer[Node] = cast(pointer[Node], self.nodes.reserve(2 * sizeof(Node)))
        runs: pointer[Run] = cast(pointer[Run], self.runs.reserve(2 * sizeof(Run)))
        nodes[0], nodes[1] = Node(0, 0), Node(1, 1)
        runs[0], runs[1] = Run(SINK_LEVEL, 0), Run(0, 2)
        self.rule, self.node_count, self.run_count = rule, 2, 1
        return 0

    def add_level(self, level: u32, pairs: pointer[Node], count: size_t, ids: pointer[u32]) -> cython.int:
        """Set ids[k] to the reduced node for pairs[k], whose branches are sinks or ids from lower levels.

        The pairs must not overlap the ids.
        """
        return self.add_translated_level(level, pairs, cython.NULL, count, ids)

    def add_translated_level(
        self, level: u32, links: pointer[Node], translation: pointer[u32], count: size_t, ids: pointer[u32]
    ) -> cython.int:
        """As `add_level`, for pairs whose branches are indices into `translation`, which holds the ids."""
        nodes: pointer[Node] = self.open_level(count)
        added: size_t = self.merger.merge_nodes(self.rule, links, translation, count, self.node_count, ids, nodes)
        return self.close_level(level, added)

    def open_level(self, most: size_t) -> pointer[Node]:
        """Where the nodes of the next level go, for a caller that reduces them itself."""
        check_node_count(self.node_count + most)
        spend(most + 16)
        self.runs.reserve((self.run_count + 2) * sizeof(Run))
        reserve_shared(self.nodes, (self.node_count + most) * sizeof(Node))
        return cast(pointer[Node], self.nodes.data) + self.node_count

    def close_level(self, level: u32, added: size_t) -> cython.int:
        if added:
            runs: pointer[Run] = cast(pointer[Run], self.runs.data) + self.run_count
            self.node_count += added
            self.run_count += 1
            runs[0].level, runs[1] = level, Run(0, self.node_count)
        return 0

    def finish(self, root: u32) -> Packed:
        """Hand over the nodes, all of which `root` must reach. The reducer is spent until `restart`."""
        result: Packed = Packed.__new__(Packed)
        result.nodes = cast(pointer[Node], self.nodes.detach(self.node_count * sizeof(Node)))
        result.runs = cast(pointer[Run], self.runs.detach((self.run_count + 1) * sizeof(Run)))
        result.rule, result.node_count, result.run_count, result.root = self.rule, self.node_count, self.run_count, root
        return result

    def extract(self, root: u32) -> Packed:
        """A copy of what `root` reaches."""
        memory: Block = Block()
        ids: pointer[u32] = cast(pointer[u32], memory.zeroed((root + 2) * sizeof(u32)))
        ids[root] = True
        copy: Reducer = Reducer(self.rule)
        copy.copy_reachable(cast(pointer[Node], self.nodes.data), cast(pointer[Run], self.runs.data), root + 1, ids)
        return copy.finish(ids[root])

    def copy_reachable(self, nodes: pointer[Node], runs: pointer[Run], count: size_t, ids: pointer[u32]) -> cython.int:
        """Begin with all that some of `count` reduced nodes reach: those whose `ids` are set. Leave new ids there."""
        reached: size_t = 0
        node: size_t
        for node in range(count - 1, 1, -1):
            if ids[node]:
                ids[nodes[node].lo] = ids[nodes[node].hi] = True
                reached += 1
            if node & 0xFFFFF == 0:
                pace(0x100000)
        ids[0], ids[1] = 0, 1
        spend(count // 8)
        copies: pointer[Node] = cast(pointer[Node], self.nodes.reserve((2 + reached) * sizeof(Node)))
        while runs[1].start < count:
            runs += 1
            next_id: size_t = self.node_count
            for node in range(runs.start, min(count, cast(size_t, runs[1].start))):
                if ids[node]:
                    ids[node], copies[next_id] = next_id, Node(ids[nodes[node].lo], ids[nodes[node].hi])
                    next_id += 1
            spend(1 + next_id - self.node_count)
            self.runs.reserve((self.run_count + 2) * sizeof(Run))
            self.close_level(runs.level, next_id - self.node_count)
        return 0
