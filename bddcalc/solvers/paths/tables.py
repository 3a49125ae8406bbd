"""A network as the searches that walk along a path read it: the root is vertex 0, and twins follow one another."""

from array import array
from collections import Counter
from collections.abc import Hashable
from itertools import accumulate
from typing import NamedTuple

from bddcalc.solvers.frontier.machine import NEVER
from bddcalc.solvers.paths.network import Arc, Network, grouped_by_tail
from bddcalc.values.polling import polled


class WalkTables(NamedTuple):
    roots: int  # a cycle starts at its lowest vertex, which is one of the first so many
    starts: "array[int]"  # the arcs from v are those from starts[v] up to starts[v + 1]
    heads: "array[int]"
    weights: "array[int]"
    homeward: "array[int]"  # the distance to the root, or 0 if there is none
    mandatory: "array[int]"
    first_twin: "array[int]"


def walk_tables(network: Network) -> WalkTables:
    leaving = grouped_by_tail(network.one_way_arcs)
    leader = twin_leaders(network)
    order = sorted(network.vertices, key=lambda v: (v != network.root, -len(leaving.get(v, ())), leader[v], v))
    number = {vertex: place for place, vertex in enumerate(order)}
    rows = [leaving.get(vertex, []) for vertex in order]
    columns = (
        accumulate(map(len, rows), initial=0),
        (number[arc.head] for row in rows for arc in row),
        (arc.weight for row in rows for arc in row),
        (0 if network.root is None else network.to_root.get(vertex, NEVER) for vertex in order),
        (vertex in network.mandatory for vertex in order),
        (number[leader[vertex]] for vertex in order),
    )
    return WalkTables(len(order) if network.root is None else 1, *(array("q", polled(each)) for each in columns))


def twin_leaders(network: Network) -> dict[int, int]:
    """For each vertex, the lowest that could take its place in every cycle. Twins may be neighbours or not."""
    arcs = network.one_way_arcs
    sides = grouped_by_tail(arcs), grouped_by_tail(map(Arc.reversed, arcs))

    def traits(vertex: int, joined: bool) -> Hashable:
        rows = [[(arc.head, arc.weight) for arc in side.get(vertex, ())] for side in sides]
        itself = [(vertex, min((weight for _, weight in rows[0]), default=0))] * joined
        rank = (vertex in network.mandatory) + (vertex == network.root)
        return joined, rank, *(tuple(sorted(row + itself)) for row in rows)

    firsts: dict[Hashable, int] = {}
    apart = {vertex: firsts.setdefault(traits(vertex, False), vertex) for vertex in polled(network.vertices, 64)}
    sizes = Counter(apart.values())
    return {
        vertex: leader if sizes[leader] > 1 else firsts.setdefault(traits(vertex, True), vertex)
        for vertex, leader in polled(apart.items(), 64)
    }
