"""Families of sets of a graph's edges. Vertices are given by their places in `graph.vertices`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.components import Components
from bddcalc.solvers.frontier.counters import Counters
from bddcalc.solvers.subgraphs.kinds import MOST_EDGES_PER_VERTEX, EdgeKind, Edges, Shape
from bddcalc.solvers.subgraphs.recipe import family_of
from bddcalc.solvers.subgraphs.special import ForestKind, PathKind

if TYPE_CHECKING:
    from bddcalc.solvers.frontier.builder import Spec
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph


def _of_shape(graph: Graph, spec: Callable[[Edges, set[int]], Spec | bool], shape: Shape) -> Family:
    if len(graph.ends) <= MOST_EDGES_PER_VERTEX * len(graph.vertices):
        return family_of(EdgeKind(graph, spec, tracks_degrees=shape.is_matching))
    from bddcalc.solvers.subgraphs.dense import DenseKind

    return family_of(DenseKind(graph, spec, shape))


def paths(graph: Graph, terminals: Sequence[int], spanning: bool) -> Family:
    """`terminals` is both ends, the first or neither. Only a path from a vertex to itself has no edges."""
    if len(set(terminals)) < len(terminals):
        return family_of(EdgeKind(graph, lambda *_: len(graph.vertices) == 1 or not spanning))
    return family_of(PathKind(graph, terminals, spanning))


def cycles(graph: Graph, spanning: bool) -> Family:
    return family_of(PathKind(graph, None, spanning))


def degrees(graph: Graph, allowed: Sequence[frozenset[int]]) -> Family:
    def spec(edges: Edges, isolated: set[int]) -> Spec | bool:
        return all(0 in allowed[vertex] for vertex in isolated) and Counters(edges, allowed)

    for shape, each in ((Shape.MATCHING, {0, 1}), (Shape.PERFECT_MATCHING, {1})):
        if all(own == each for own in allowed):
            return _of_shape(graph, spec, shape)
    return family_of(EdgeKind(graph, spec))


def forests(graph: Graph) -> Family:
    return _of_shape(graph, lambda edges, _: Components(edges, (), acyclic=True), Shape.FOREST)


def rooted_forests(graph: Graph, roots: Collection[int]) -> Family:
    if not roots:
        return family_of(EdgeKind(graph, lambda *_: not graph.vertices, tracks_degrees=False))
    return family_of(ForestKind(graph, roots, graph.directed))


def trees(graph: Graph, terminals: Collection[int]) -> Family:
    """The trees that reach all of a set of vertices. A vertex on its own is a tree."""
    if len(terminals) == len(graph.vertices) > 0:
        return family_of(ForestKind(graph, [0], directed=False))

    def spec(edges: Edges, isolated: set[int]) -> Spec | bool:
        if not terminals or isolated.intersection(terminals):
            return len(terminals) <= 1
        return Components(edges, terminals, acyclic=True)

    return family_of(EdgeKind(graph, spec, tracks_degrees=False))


def connecting(graph: Graph, terminals: Collection[int]) -> Family:
    """The sets of edges that put all of a set of vertices in one component."""
    joined = terminals if len(terminals) > 1 else ()

    def spec(edges: Edges, isolated: set[int]) -> Spec | bool:
        return isolated.isdisjoint(joined) and Components(edges, joined, acyclic=False)

    if len(joined) == len(graph.vertices) > 0:
        return _of_shape(graph, spec, Shape.CONNECTED)
    return family_of(EdgeKind(graph, spec, tracks_degrees=False))


def partitions(graph: Graph, parts: int, sizes: Collection[int]) -> Family:
    from bddcalc.solvers.frontier.regions import Partitions

    def spec(edges: Edges, isolated: set[int]) -> Spec | bool:
        if (isolated and 1 not in sizes) or not len(isolated) + bool(edges) <= parts <= len(graph.vertices):
            return False
        return Partitions(edges, parts - len(isolated), sizes) if edges else True

    return family_of(EdgeKind(graph, spec, tracks_degrees=False, heeds_absence=True))
