"""The one problem behind all paths and cycles: the cycles of a weighted multigraph that pass some mandatory vertices.

A path from s to t is a cycle through a new vertex between t and s. If an end is free, the new vertex has an edge from
or to every other. A required edge gets a mandatory vertex in its middle.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from bddcalc.kernel.runtime import limits
from bddcalc.values.polling import polled

ADDED = -1  # the origin of an arc that stands for no edge of the graph


class Arc(NamedTuple):
    tail: int
    head: int
    weight: int
    origin: int  # the position of its edge

    def reversed(self) -> "Arc":
        return Arc(self.head, self.tail, self.weight, self.origin)


@dataclass(frozen=True)
class Network:
    """`root` is one of the mandatory vertices, if there are any. Cycles that weigh more than `cap` do not count."""

    arcs: Sequence[Arc]
    directed: bool
    mandatory: frozenset[int]
    root: int | None
    cap: int | None

    def with_arcs(self, arcs: Iterable[Arc]) -> "Network":
        return replace(self, arcs=list(arcs))

    @cached_property
    def vertices(self) -> list[int]:
        return sorted({end for arc in polled(self.arcs) for end in arc[:2]})

    @cached_property
    def rebate(self) -> int:
        """What all the negative weights take off."""
        return -sum(min(0, arc.weight) for arc in self.arcs)

    @cached_property
    def reach(self) -> int | None:
        """The cap, for sums in which a negative weight counts as 0."""
        return None if self.cap is None else self.cap + self.rebate

    @cached_property
    def unit(self) -> int:
        """What a light edge weighs."""
        weights = sorted(arc.weight for arc in self.arcs if arc.weight > 0 and arc.origin != ADDED)
        return weights[len(weights) // 4] if weights else 1

    @cached_property
    def at_root(self) -> list[Arc]:
        return [arc for arc in polled(self.arcs) if self.root in arc[:2]]

    @cached_property
    def walks_both_ways(self) -> bool:
        """Whether `one_way_arcs` has each cycle twice. It need not if the root has only two edges."""
        return not self.directed and len(self.at_root) != 2

    @cached_property
    def one_way_arcs(self) -> list[Arc]:
        if self.directed:
            return list(self.arcs)
        arcs = [each for arc in polled(self.arcs) for each in (arc, arc.reversed())]
        if self.walks_both_ways:
            return arcs
        leaving, entering = (arc if arc.tail == self.root else arc.reversed() for arc in self.at_root)
        first, last = leaving.head, entering.head
        inner = (arc for arc in arcs if self.root not in arc[:2] and arc.head != first and arc.tail != last)
        return [leaving, *inner, entering.reversed()]

    @cached_property
    def from_root(self) -> dict[int, int]:
        return _distances(self.root, self.one_way_arcs)

    @cached_property
    def to_root(self) -> dict[int, int]:
        return _distances(self.root, map(Arc.reversed, self.one_way_arcs))

    @cached_property
    def least(self) -> int:
        """No cycle weighs less."""
        closing = (arc for arc in self.one_way_arcs if arc.head == self.root and arc.tail in self.from_root)
        shortest = min((self.from_root[arc.tail] + max(0, arc.weight) for arc in closing), default=0)
        return shortest - self.rebate


def _distances(source: int | None, arcs: Iterable[Arc]) -> dict[int, int]:
    """By Dijkstra's algorithm, with negative weights as 0."""
    leaving = grouped_by_tail(arcs)
    distances: dict[int, int] = {}
    queue = [] if source is None else [(0, source)]
    while queue:
        limits.spend(128)
        distance, vertex = heappop(queue)
        if vertex not in distances:
            distances[vertex] = distance
            for _, head, weight, _ in leaving.get(vertex, ()):
                if head not in distances:
                    heappush(queue, (distance + max(0, weight), head))
    return distances


def grouped_by_tail(arcs: Iterable[Arc]) -> dict[int, list[Arc]]:
    leaving: dict[int, list[Arc]] = {}
    for arc in polled(arcs):
        leaving.setdefault(arc.tail, []).append(arc)
    return leaving


def network_of(
    vertex_count: int,
    edges: Sequence[Arc],
    required: Collection[int],
    directed: bool,
    terminals: Sequence[int] | None,
    spanning: bool,
    cap: int | None,
) -> tuple[Network, int]:
    """The network, and by how much its cycles outweigh the paths. `terminals` is as for the spec `Paths`."""
    root, arcs = vertex_count, []
    mandatory = set(range(vertex_count) if spanning else ())
    for edge in polled(edges):
        if edge.origin in required:
            middle = root + 2 + edge.origin
            mandatory.add(middle)
            arcs += [edge._replace(head=middle), edge._replace(tail=middle, weight=0)]
        else:
            arcs.append(edge)
    if terminals is None:
        return Network(arcs, directed, frozenset(mandatory), max(mandatory, default=None), cap), 0
    # A free end is far from everything, or the bounds on what a path still needs would let every piece end there.
    far = 1 + sum(abs(edge.weight) for edge in edges)
    others = sorted({end for edge in edges for end in edge[:2]}.difference(terminals))
    if len(terminals) == 2:
        arcs += [Arc(root, terminals[0], 0, ADDED), Arc(terminals[1], root, 0, ADDED)]
    elif terminals:
        arcs += [Arc(root, terminals[0], 0, ADDED), Arc(root + 1, root, 0, ADDED)]
        arcs += [Arc(vertex, root + 1, far, ADDED) for vertex in others]
    else:
        arcs += [Arc(vertex, root, far, ADDED) for vertex in others]
        arcs += [Arc(root, vertex, far, ADDED) for vertex in others if directed]
    excess = far * (2 - len(terminals))
    return Network(arcs, directed, frozenset({*mandatory, root}), root, None if cap is None else cap + excess), excess
