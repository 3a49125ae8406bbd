"""Families of sets of a graph's vertices, and its colourings. A vertex with a loop is its own neighbour."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.flags import Cliques, Flags
from bddcalc.solvers.frontier.plans import FlagStep
from bddcalc.solvers.frontier.sweep import Sweep
from bddcalc.solvers.vertex_order.narrowing import adjacency_of
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph


def _exclusions(graph: Graph) -> list[FlagStep]:
    """By place: choosing a vertex raises the flags of its neighbours, and needs its own to be down."""
    looped = {first for first, second in polled(graph.ends) if first == second}
    adjacency = adjacency_of(len(graph.vertices), graph.ends)
    return [FlagStep((vertex,), neighbors, vertex in looped) for vertex, neighbors in enumerate(polled(adjacency))]


def _sweep(graph: Graph, steps: list[FlagStep]) -> tuple[Sweep, list[FlagStep]]:
    sweep = Sweep(graph.workspace, graph.vertex_variables())
    return sweep, [steps[vertex] for vertex in sweep.positions]


def independent_sets(graph: Graph, complemented: bool = False) -> Family:
    sweep, steps = _sweep(graph, _exclusions(graph))
    return sweep.family(Flags(steps, complemented=complemented))


def cliques(graph: Graph) -> Family:
    sweep, steps = _sweep(graph, _exclusions(graph))
    return sweep.family(Cliques(steps))


def dominating_sets(graph: Graph) -> Family:
    reach = [FlagStep((), (vertex, *others)) for vertex, others in enumerate(polled(graph.successors))]
    sweep, steps = _sweep(graph, reach)
    return sweep.family(Flags(steps, required=range(len(steps))))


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
    sweep, steps = _sweep(graph, [step._replace(raises=(*step.raises, *flags)) for step, flags in both])
    return sweep.family(Flags(steps, required=range(first_flag, first_flag + count)))


def colorings(graph: Graph, colors: int) -> Family:
    """Flag v says that vertex v has a colour, and flag (v, c) that a neighbour of it has colour c."""
    sweep = Sweep(graph.workspace, graph.color_variables(colors))
    if colors == 0:
        return sweep.constant(not graph.vertices)
    exclusions = _exclusions(graph)
    steps = []
    for position in polled(sweep.positions, 64):
        vertex, color = divmod(position, colors)
        _, neighbors, looped = exclusions[vertex]
        steps.append(FlagStep((vertex, (vertex, color)), (vertex, *((each, color) for each in neighbors)), looped))
    coloured = set(range(len(graph.vertices)))  # a range would search through itself for each pair
    return sweep.family(Flags(steps, required=coloured))
