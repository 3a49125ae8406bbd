"""Families of sets of vertices, over the variables `G.x[v]`, and colourings."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.solvers import vertex_families as solver
from bddcalc.values.graphs.fields import ColorArray, GraphArray

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph

GROUP = "Vertex families"


def _color_count(k: int) -> int:
    if k < 0:
        raise ArgumentError(1, "the number of colours cannot be negative")
    return k


@builtin(group=GROUP, book="eq. (12)")
def independent_sets(graph: Graph) -> Family:
    """The sets of vertices with no edge inside them.

    >>> count(independent_sets(cycle(6)))
    18
    """
    return solver.independent_sets(graph)


@builtin(group=GROUP, book="eq. (12)")
def kernels(graph: Graph) -> Family:
    """The independent sets to which every other vertex has an edge: without loops or directions, the maximal ones.

    >>> kernels(cycle(4))
    {{vertex[1], vertex[3]}, {vertex[2], vertex[4]}}
    """
    return solver.kernels(graph)


@builtin(group=GROUP, book="exercise 241")
def cliques(graph: Graph) -> Family:
    """The sets of vertices, the empty one included, of which every two are joined. `maximal` keeps the maximal ones.

    >>> count(maximal(cliques(king_graph(3, 3))))
    4
    """
    return solver.cliques(graph)


@builtin(group=GROUP, book="exercise 240")
def dominating_sets(graph: Graph) -> Family:
    """The sets of vertices from which an edge leads to every other vertex.

    >>> count(smallest(dominating_sets(cycle(6))))
    3
    """
    return solver.dominating_sets(graph)


@builtin(group=GROUP)
def vertex_covers(graph: Graph) -> Family:
    """The sets of vertices that hold an end of every edge.

    >>> count(vertex_covers(complete(4)))
    5
    """
    return solver.independent_sets(graph, complemented=True)


@builtin(group=GROUP)
def connected_sets(graph: Graph) -> Family:
    """The sets of one or more vertices that the edges among them connect.

    >>> count(connected_sets(cycle(4)))
    13
    """
    return solver.connected_sets(graph)


@builtin(group=GROUP)
def colorings(graph: Graph, k: int) -> Family:
    """The ways to give each vertex one of k colours, different from its neighbours'. `colors` has the variables.

    >>> count(colorings(cycle(5), 3))
    30
    """
    return solver.colorings(graph, _color_count(k))


@builtin(group=GROUP)
def colors(graph: Graph, k: int) -> GraphArray:
    """The variables of `colorings(G, k)`: `colors(G, k)[v, c]` is true where vertex v has colour c, from 1 to k.

    >>> count(colorings(cycle(5), 3) & colors(cycle(5), 3)[1, 2])
    10
    """
    return ColorArray.of(graph, graph.color_variables(_color_count(k)))
