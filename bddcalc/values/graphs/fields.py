"""The fields of a graph, and its arrays of variables: `G.x[v]`, `G.e[u, v]` and `colors(G, k)[v, c]`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Index, spell_indices
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.graphs.graph import Graph


class GraphArray(VariableArray):
    """One group of a graph's variables. As a list it follows the graph's vertices or edges."""

    __slots__ = ("graph", "sequence")

    def __init__(self, graph: Graph, sequence: list[int]) -> None:
        workspace = graph.workspace
        super().__init__(workspace, workspace.labels[sequence[0]].name if sequence else "")
        self.graph, self.sequence = graph, sequence
        self.numbers = {workspace.labels[number].indices: number for number in polled(sequence)}

    @classmethod
    def of(cls, graph: Graph, sequence: list[int]) -> GraphArray:
        """Made once, so that `G.e[u, v]` in a loop costs nothing for the other edges."""
        if cls not in graph.arrays or graph.arrays[cls].sequence is not sequence:
            graph.arrays[cls] = cls(graph, sequence)
        return graph.arrays[cls]

    def _variable(self, indices: Index) -> Any:
        return self.workspace.variable(self.sequence[self._position(indices)])

    def _position(self, indices: Index) -> int:
        raise NotImplementedError


class VertexArray(GraphArray):
    __slots__ = ()

    def _position(self, indices: Index) -> int:
        if len(indices) != 1:
            raise CalcError("the variable of a vertex has one index, as in G.x[v]", "an edge's is G.e[u, v]")
        return self.graph.place(indices[0])


class EdgeArray(GraphArray):
    __slots__ = ()

    def item(self, indices: tuple[Any, ...]) -> Any:
        """A member of `G.edges` may stand for its two ends."""
        is_pair = len(indices) == 1 and isinstance(indices[0], list) and len(indices[0]) == 2
        return super().item(tuple(indices[0]) if is_pair else indices)

    def _position(self, indices: Index) -> int:
        if len(indices) not in (2, 3):
            raise CalcError("the variable of an edge is indexed by its two ends, as in G.e[u, v]")
        first, second = map(self.graph.place, indices[:2])
        parallel = self.graph.edges_between(first, second)
        ends = spell_indices(indices[:2])
        if not parallel:
            backward = self.graph.edges_between(second, first)
            raise CalcError(f"the graph has no edge [{ends}]", "it has one the other way" if backward else None)
        if len(indices) == 2 and len(parallel) == 1:
            return parallel[0]
        if len(indices) == 3 and isinstance(indices[2], int) and 1 <= indices[2] <= len(parallel):
            return parallel[indices[2] - 1]
        if len(parallel) == 1:
            raise CalcError(f"the graph has only one edge [{ends}]")
        raise CalcError(
            f"the graph has {len(parallel)} edges [{ends}]",
            f"a third index picks one, from [{ends}, 1] to [{ends}, {len(parallel)}]",
        )


class ColorArray(GraphArray):
    __slots__ = ()

    def _position(self, indices: Index) -> int:
        if len(indices) != 2:
            raise CalcError("the variable of a colour is indexed by a vertex and a colour, as in colors(G, k)[v, c]")
        place, colors = self.graph.place(indices[0]), len(self.sequence) // len(self.graph.vertices)
        if not isinstance(indices[1], int) or not 1 <= indices[1] <= colors:
            raise CalcError(f"there is no colour {spell_indices(indices[1:])}", f"they run from 1 to {colors}")
        return place * colors + indices[1] - 1


def read_field(graph: Graph, name: str) -> Any:
    match name:
        case "vertices":
            return graph.vertices
        case "edges":
            return graph.edge_lists
        case "x":
            return VertexArray.of(graph, graph.vertex_variables())
        case "e":
            return EdgeArray.of(graph, graph.edge_variables())
    return _total_weight(graph)


def _total_weight(graph: Graph) -> Any:
    from bddcalc.values.quantities.quantity import as_quantity, total

    workspace = graph.workspace
    terms = EdgeArray.of(graph, graph.edge_variables()).as_list()
    if graph.weights is not None:
        terms = [
            as_quantity(workspace, edge) * weight for edge, weight in polled(zip(terms, graph.weights, strict=True))
        ]
    return total(workspace, terms)
