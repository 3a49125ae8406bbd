"""Families of sets of edges, over the variables `G.e[u, v]`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.solvers import edge_families as solver
from bddcalc.values.errors import CalcError

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph

GROUP = "Edge families"


def _place(graph: Graph, argument: int, vertex: int | str) -> int:
    try:
        return graph.place(vertex)
    except CalcError as error:
        raise ArgumentError(argument, error.message, error.hint) from None


def _path_ends(graph: Graph, source: int | str | None, target: int | str | None) -> list[int]:
    if source is None and target is not None:
        raise ArgumentError("t", "a path that is given its end `t` needs its start `s` too")
    return [_place(graph, argument, end) for argument, end in ((1, source), (2, target)) if end is not None]


def _terminals(graph: Graph, terminals: list[int | str]) -> set[int]:
    return {_place(graph, 1, terminal) for terminal in terminals}


@builtin(group=GROUP, book="exercise 225")
def paths(graph: Graph, s: int | str | None = None, t: int | str | None = None) -> Family:
    """The simple paths from s to t. Without t they end at any other vertex, and without s they start anywhere.

    >>> paths(grid(2, 2), 1, 4)
    {{edge[1, 2], edge[2, 4]}, {edge[1, 3], edge[3, 4]}}
    """
    return solver.paths(graph, _path_ends(graph, s, t), spanning=False)


@builtin(group=GROUP, book="exercises 227, 228")
def hamiltonian_paths(graph: Graph, s: int | str | None = None, t: int | str | None = None) -> Family:
    """The paths from s to t that visit every vertex once. Without t they end at any other vertex, and without s they
    start anywhere.

    >>> count(hamiltonian_paths(grid(3, 3), 1))
    8
    """
    return solver.paths(graph, _path_ends(graph, s, t), spanning=True)


@builtin(group=GROUP, book="exercise 226")
def cycles(graph: Graph) -> Family:
    """The simple cycles. A loop is one, and so are two parallel edges.

    >>> count(cycles(grid(3, 3)))
    13
    """
    return solver.cycles(graph, spanning=False)


@builtin(group=GROUP, book="exercise 232")
def hamiltonian_cycles(graph: Graph) -> Family:
    """The cycles that visit every vertex once.

    >>> count(hamiltonian_cycles(grid(4, 4)))
    6
    """
    return solver.cycles(graph, spanning=True)


@builtin(group=GROUP)
def matchings(graph: Graph) -> Family:
    """The sets of edges, the empty one included, that meet no vertex twice.

    >>> count(matchings(cycle(4)))
    7
    """
    return degrees(graph, [0, 1])


@builtin(group=GROUP)
def perfect_matchings(graph: Graph) -> Family:
    """The sets of edges that meet every vertex exactly once.

    >>> count(perfect_matchings(grid(4, 4)))
    36
    """
    return degrees(graph, 1)


@builtin(group=GROUP)
def degrees(graph: Graph, allowed: int | list[int] | list[int | list[int]]) -> Family:
    """The sets of edges that give every vertex an allowed degree. A loop adds 2.

    `allowed` is one degree or a list of degrees, for all vertices alike; or it has a list for each of `G.vertices`.

    >>> count(degrees(grid(3, 3), [0, 2]))
    14
    >>> count(degrees(cycle(4), [v == 1 ? [2] : 0..2 for v in 1..4]))
    4
    """
    entries = [allowed] if isinstance(allowed, int) else allowed
    choices = [frozenset([entry] if isinstance(entry, int) else entry) for entry in entries]
    if any(degree < 0 for each in choices for degree in each):
        raise ArgumentError(1, "a degree cannot be negative")
    if all(isinstance(entry, int) for entry in entries):
        return solver.degrees(graph, [frozenset().union(*choices)] * len(graph.vertices))
    if len(choices) != len(graph.vertices):
        message = f"this needs a list of degrees for each of the {len(graph.vertices)} vertices, and has {len(choices)}"
        raise ArgumentError(1, message, "one flat list, such as [0, 2], applies to every vertex")
    return solver.degrees(graph, choices)


@builtin(group=GROUP, book="exercise 55")
def connected(graph: Graph, terminals: list[int | str] | None = None) -> Family:
    """The sets of edges that connect all the vertices, or all the terminals whatever else they do.

    >>> count(connected(grid(3, 3)))
    431
    >>> reliability(connected(cycle(4), terminals=[1, 3]), 1/2) == 7/16
    true
    """
    return solver.connecting(graph, range(len(graph.vertices)) if terminals is None else _terminals(graph, terminals))


@builtin(group=GROUP)
def spanning_trees(graph: Graph) -> Family:
    """The trees that reach every vertex.

    >>> count(spanning_trees(grid(3, 3)))
    192
    """
    return solver.trees(graph, range(len(graph.vertices)))


@builtin(group=GROUP)
def steiner_trees(graph: Graph, terminals: list[int | str]) -> Family:
    """The trees that reach all the terminals. `minimal` keeps those whose leaves are all terminals.

    >>> count(steiner_trees(cycle(4), [1, 3]))
    6
    """
    if not terminals:
        raise ArgumentError(1, "a Steiner tree needs at least one terminal")
    return solver.trees(graph, _terminals(graph, terminals))


@builtin(group=GROUP)
def forests(graph: Graph) -> Family:
    """The sets of edges without a cycle, the empty one included.

    >>> count(forests(complete(4)))
    38
    """
    return solver.forests(graph)


@builtin(group=GROUP)
def rooted_forests(graph: Graph, roots: list[int | str]) -> Family:
    """The forests that reach every vertex and have one root in each tree. In a digraph they lead away from the roots.

    >>> count(rooted_forests(cycle(4), [1, 3]))
    4
    """
    return solver.rooted_forests(graph, _terminals(graph, roots))


@builtin(group=GROUP)
def partitions(graph: Graph, k: int, *, sizes: int | list[int] | None = None) -> Family:
    """The splits of the vertices into k connected parts, each as the set of all the edges inside its parts.

    `sizes=` says how many vertices a part may have, as a range such as `3..5`.

    >>> count(partitions(grid(3, 3), 2))
    53
    >>> partitions(cycle(4), 2, sizes=2)
    {{edge2[1, 2], edge2[3, 4]}, {edge2[4, 1], edge2[2, 3]}}
    """
    if k < 0:
        raise ArgumentError(1, "the number of parts cannot be negative")
    allowed = range(len(graph.vertices) + 1) if sizes is None else {sizes} if isinstance(sizes, int) else set(sizes)
    if min(allowed, default=0) < 0:
        raise ArgumentError("sizes", "the size of a part cannot be negative")
    return solver.partitions(graph, k, allowed)
