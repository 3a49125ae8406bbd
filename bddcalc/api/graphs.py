"""A graph as Python sees it: with the nodes that went in, and with lists that are the caller's to change."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from bddcalc.values.graphs.fields import ColorArray, GraphArray, VertexArray
from bddcalc.values.graphs.graph import Graph, Vertex


class GraphView(Graph):
    """The calculator itself works on `graph`, whose vertices are the `names` of Python's nodes."""

    def __init__(self, graph: Graph, names: Mapping[Any, Vertex]) -> None:
        self.graph, self.workspace, self.names = graph, graph.workspace, names
        self._nodes = {name: node for node, name in names.items()}
        vars(graph)["view"] = self

    @property
    def vertices(self) -> list[Any]:  # type: ignore[override]
        return self.nodes_named(self.graph.vertices)

    @property
    def edges(self) -> list[Any]:  # type: ignore[override]
        return self._edges.copy()

    @cached_property
    def _edges(self) -> list[Any]:
        return [tuple(self.nodes_named(edge)) for edge in self.graph.edges]

    def nodes_named(self, vertices: Iterable[Vertex]) -> list[Any]:
        return [self._nodes.get(vertex, vertex) for vertex in vertices]

    def has_node(self, thing: object) -> bool:
        try:
            return thing in self.names
        except TypeError:
            return False

    def name_of(self, node: object) -> object:
        """A stranger is named too, so that the error can say that the graph lacks it."""
        if self.has_node(node):
            return self.names[node]
        return str(node) if self.names and isinstance(node, tuple | frozenset) else node

    def _read_field(self, name: str) -> Any:
        return self.graph.field(name)

    def __eq__(self, other: object) -> bool:
        return self.graph == other


def view_of(graph: Graph) -> GraphView:
    return graph if isinstance(graph, GraphView) else vars(graph).get("view") or GraphView(graph, {})


def without_view(value: Any) -> Any:
    return value.graph if isinstance(value, GraphView) else value


def name_nodes(nodes: Iterable[Hashable]) -> dict[Any, Vertex]:
    """Integers and strings are their own names. Others are named by `str`, and numbered where that is not enough."""
    names: dict[Any, Vertex] = {
        node: int(node) if isinstance(node, numbers.Integral) else str(node) for node in dict.fromkeys(nodes)
    }
    taken, copies = set(names.values()), {node: 1 for node in names if type(node) is str}
    for node, name in names.items():
        if type(node) is not str and isinstance(name, str):
            copies[name] = copies.get(name, 0) + 1
            while copies[name] > 1 and f"{name} #{copies[name]}" in taken:
                copies[name] += 1
            if copies[name] > 1:
                names[node] = f"{name} #{copies[name]}"
    return names


def with_ends_named(edges: Any) -> tuple[Any, dict[Any, Vertex]]:
    """Edges such as `list(G.edges)` of a networkx grid, whose ends are tuples, and the names that those get."""
    if not isinstance(edges, list | tuple) or not all(isinstance(edge, list | tuple) for edge in edges):
        return edges, {}
    ends = [end for edge in edges for end in edge[:2]]
    if not any(isinstance(end, tuple | frozenset) for end in ends) or not all(isinstance(e, Hashable) for e in ends):
        return edges, {}
    names = name_nodes(ends)
    return [[*map(names.__getitem__, edge[:2]), *edge[2:]] for edge in edges], names


def with_nodes_named(array: GraphArray, key: Any) -> Any:
    """The key of `G.x[v]`, `G.e[u, v]` or `colors(G, k)[v, c]`. Python cannot tell `G.x[0, 1]` from `G.x[(0, 1)]`."""
    view = view_of(array.graph)
    if not view.names:
        return key

    def named(index: Any) -> Any:
        return list(map(view.name_of, index)) if isinstance(index, list) else view.name_of(index)

    if isinstance(array, VertexArray) or not isinstance(key, tuple):
        return (named(key),)
    ends = 1 if isinstance(array, ColorArray) else 2
    return (*map(named, key[:ends]), *key[ends:])
