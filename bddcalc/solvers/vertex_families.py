"""Families of sets of a graph's vertices, and its colourings. A vertex with a loop is its own neighbour."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.flags import Cliques, Flags
from bddcalc.solvers.frontier.plans import FlagStep
from bddcalc.solvers.subgraphs.kinds import VertexKind
from bddcalc.solvers.subgraphs.recipe import family_of
from bddcalc.solvers.vertex_order.narrowing import adjacency_of
from bddcalc.values.polling import polled, sorted_positions

if TYPE_CHECKING:
    from bddcalc.solvers.frontier.builder import Spec
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph


def _exclusions(graph: Graph) -> list[FlagStep]:
    """By place: choosing a vertex raises the flags of its neighbours, and needs its own to be down."""
    looped = {first for first, second in polled(graph.ends) if first == second}
    adjacency = adjacency_of(len(graph.vertices), graph.ends)
    return [FlagStep((vertex,), neighbors, vertex in looped) for vertex, neighbors in enumerate(polled(adjacency))]


def _by_flags(graph: Graph, steps: list[FlagStep], spec: Callable[[list[FlagStep]], Spec]) -> Family:
    return family_of(VertexKind(graph, graph.vertex_variables(), lambda order: spec([steps[each] for each in order])))


def independent_sets(graph: Graph, complemented: bool = False) -> Family:
    return _by_flags(graph, _exclusions(graph), partial(Flags, complemented=complemented))


def cliques(graph: Graph) -> Family:
    return _by_flags(graph, _exclusions(graph), Cliques)


def dominating_sets(graph: Graph) -> Family:
    reach = [FlagStep((), (vertex, *others)) for vertex, others in enumerate(polled(graph.successors))]
    return _by_flags(graph, reach, partial(Flags, required=range(len(reach))))


def kernels(graph: Graph) -> Family:
    """Independent sets to which every other vertex has an edge.

    The flag that keeps a vertex out also says that it has such an edge; only a digraph needs a second flag for that.
    """
    count = len(graph.vertices)
    first_flag = count if graph.directed else 0
    absorbed = [[first_flag + vertex] for vertex in range(count)]
    for tail, head in polled(graph.ends if graph.directed else ()):
        absorbed[head].append(first_flag + tail)
    both = zip(polled(_exclusions(graph)), absorbed, strict=True)
    steps = [step._replace(raises=(*step.raises, *flags)) for step, flags in both]
    return _by_flags(graph, steps, partial(Flags, required=range(first_flag, first_flag + count)))


def colorings(graph: Graph, colors: int) -> Family:
    """Flag v says that vertex v has a colour, and flag (v, c) that a neighbour of it has colour c."""
    variables, exclusions = graph.color_variables(colors), _exclusions(graph)
    coloured = set(range(len(graph.vertices)))  # a range would search through itself for each pair

    def step(position: int) -> FlagStep:
        vertex, color = divmod(position, colors)
        _, neighbors, looped = exclusions[vertex]
        return FlagStep((vertex, (vertex, color)), (vertex, *((each, color) for each in neighbors)), looped)

    def spec(order: Sequence[int]) -> Spec | bool:
        return Flags(list(map(step, polled(order, 64))), required=coloured) if colors else not graph.vertices

    return family_of(VertexKind(graph, variables, spec))


def connected_sets(graph: Graph) -> Family:
    from bddcalc.solvers.frontier.regions import ConnectedSets

    adjacency = adjacency_of(len(graph.vertices), graph.ends)

    def spec(order: Sequence[int]) -> Spec:
        step_of = sorted_positions(order)
        rows = ([step_of[each] for each in adjacency[vertex] if step_of[each] < step_of[vertex]] for vertex in order)
        return ConnectedSets(list(polled(rows, 64)))

    return family_of(VertexKind(graph, graph.vertex_variables(), spec))
