"""Graphs: a small one as the call that makes it, and a large one by its size."""

from typing import Any

from bddcalc.render import text
from bddcalc.render.numbers import brief, counted
from bddcalc.values.graphs.graph import Graph

MOST_LISTED = 16


def _size(graph: Graph) -> str:
    vertices = "1 vertex" if len(graph.vertices) == 1 else f"{brief(len(graph.vertices))} vertices"
    edges = counted(len(graph.edges), "edge" if graph.weights is None else "weighted edge")
    board = "" if graph.board is None else f", on a {graph.board[0]} by {graph.board[1]} board"
    return f"{vertices} and {edges}{board}"


def _is_small(graph: Graph) -> bool:
    return max(len(graph.edges), len(graph.vertices)) <= MOST_LISTED


def inline(graph: Graph) -> str:
    maker = "digraph" if graph.directed else "graph"
    if not _is_small(graph):
        return f"<{maker} with {_size(graph)}>"
    entries: list[list[Any]] = [list(edge) for edge in graph.edges]
    for entry, weight in zip(entries, graph.weights or (), strict=False):
        entry.append(weight)
    if graph.keep_order:
        return f"{maker}({text.inline(entries)}, vertices={text.inline(graph.vertices)})"
    entries += [[vertex] for vertex in graph.vertices if not any(vertex in edge for edge in graph.edges)]
    return f"{maker}({text.inline(entries)})"


def show(graph: Graph) -> str:
    return f"{inline(graph)}\n{_size(graph)}" if _is_small(graph) else inline(graph)[1:-1]


def as_json(graph: Graph) -> dict[str, Any]:
    edges = [list(edge) for edge in graph.edges]
    return {"directed": graph.directed, "vertices": graph.vertices, "edges": edges, "weights": graph.weights}
