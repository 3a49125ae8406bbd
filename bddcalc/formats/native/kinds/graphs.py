"""Graphs, their arrays of variables, and tours."""

from collections.abc import Callable
from typing import Any

from bddcalc.formats.native.codec import Codec, alone, attributes, expect, in_workspace
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    ATOM,
    INTEGER,
    NUMBER,
    STRING,
    TRUTH,
    VALUE,
    VARIABLE,
    list_of,
    named,
    optional,
    row_of,
)
from bddcalc.values.workspace import Workspace


def _graph_parts(graph: Any) -> list[Any]:
    shape = attributes("vertices", "edges", "weights", "directed", "keep_order", "board")(graph)
    return [*shape, graph.declared_variables()]


def _graph(kind: Any, workspace: Workspace, vertices: Any, edges: Any, *parts: Any) -> Any:
    weights, directed, keep_order, board, groups = parts
    graph = kind(workspace, edges, vertices, weights=weights, directed=directed, keep_order=keep_order, board=board)
    graph.restore_variables(groups)
    return graph


def _graph_array_parts(array: Any) -> list[Any]:
    groups = array.graph.declared_variables().items()
    return [array.graph, next((group for group, variables in groups if variables == array.sequence), None)]


def _graph_array(stem: str) -> Callable[..., Any]:
    def build(kind: Any, workspace: Workspace, graph: Any, group: str | None) -> Any:
        groups = expect(graph, CODECS["graph"].kind()).declared_variables()
        if group is None and not (graph.edges if stem == "edge" else graph.vertices):
            return kind.of(graph, [])
        if group not in groups or not str(group).startswith(stem):
            raise Invalid("an array stands for variables that its graph does not have")
        return kind.of(graph, groups[group])

    return build


def _graph_array_codec(name: str, stem: str) -> Codec:
    return Codec(
        f"bddcalc.values.graphs.fields.{name}", [VALUE, optional(STRING)], _graph_array_parts, _graph_array(stem)
    )


TOURS = "bddcalc.solvers.tours"
PAIRS = list_of(row_of(ATOM, ATOM))
BOARD = list_of(list_of(INTEGER))
CODECS = {
    "graph": Codec(
        "bddcalc.values.graphs.graph.Graph",
        [
            list_of(ATOM),
            PAIRS,
            optional(list_of(NUMBER)),
            TRUTH,
            TRUTH,
            optional(row_of(INTEGER, INTEGER)),
            named(list_of(VARIABLE)),
        ],
        _graph_parts,
        _graph,
    ),
    "vertex array": _graph_array_codec("VertexArray", "vertex"),
    "edge array": _graph_array_codec("EdgeArray", "edge"),
    "color array": _graph_array_codec("ColorArray", "color"),
    "symmetric tours": Codec(f"{TOURS}.SymmetricTours", [INTEGER] * 2, attributes("rows", "columns"), in_workspace),
    "tour": Codec(f"{TOURS}.Tour", [BOARD], attributes("board"), alone),
}
