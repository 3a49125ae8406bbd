"""Families of sets of a graph's edges. Vertices are given by their places in `graph.vertices`."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.components import Components
from bddcalc.solvers.frontier.counters import Counters
from bddcalc.solvers.frontier.paths import Paths
from bddcalc.solvers.frontier.sweep import Sweep

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph


class _EdgeSweep(Sweep):
    def __init__(self, graph: Graph, tracks_degrees: bool = True) -> None:
        super().__init__(graph.workspace, graph.edge_variables(tracks_degrees))
        self.edges = [graph.ends[position] for position in self.positions]
        self.isolated = set(range(len(graph.vertices))).difference(*self.edges)


def paths(graph: Graph, terminals: Sequence[int], spanning: bool) -> Family:
    """`terminals` is both ends, the first or neither. Only a path from a vertex to itself has no edges."""
    sweep = _EdgeSweep(graph)
    alone = len(graph.vertices) == 1
    if len(set(terminals)) < len(terminals) or (spanning and alone):
        return sweep.constant(alone or not spanning)
    if sweep.isolated and (spanning or sweep.isolated.intersection(terminals)):
        return sweep.constant(False)
    return sweep.family(Paths(sweep.edges, terminals, graph.directed, spanning))


def cycles(graph: Graph, spanning: bool) -> Family:
    sweep = _EdgeSweep(graph)
    if spanning and sweep.isolated:
        return sweep.constant(False)
    return sweep.family(Paths(sweep.edges, None, graph.directed, spanning))


def degrees(graph: Graph, allowed: Sequence[frozenset[int]]) -> Family:
    sweep = _EdgeSweep(graph)
    if any(0 not in allowed[vertex] for vertex in sweep.isolated):
        return sweep.constant(False)
    return sweep.family(Counters(sweep.edges, allowed))


def forests(graph: Graph) -> Family:
    sweep = _EdgeSweep(graph, tracks_degrees=False)
    return sweep.family(Components(sweep.edges, (), acyclic=True))


def trees(graph: Graph, terminals: Collection[int]) -> Family:
    """The trees that reach all of a set of vertices. A vertex on its own is a tree."""
    sweep = _EdgeSweep(graph, tracks_degrees=False)
    if not terminals or sweep.isolated.intersection(terminals):
        return sweep.constant(len(terminals) <= 1)
    return sweep.family(Components(sweep.edges, terminals, acyclic=True))


def connecting(graph: Graph, terminals: Collection[int]) -> Family:
    """The sets of edges that put all of a set of vertices in one component."""
    sweep = _EdgeSweep(graph, tracks_degrees=False)
    if len(terminals) <= 1:
        terminals = ()
    if sweep.isolated.intersection(terminals):
        return sweep.constant(False)
    return sweep.family(Components(sweep.edges, terminals, acyclic=False))
