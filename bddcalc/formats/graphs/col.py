"""DIMACS graphs, as in the clique and colouring challenge: `p edge N M`, and then `e u v` for each edge."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.formats.graphs.edges import Edge, build_graph
from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.kernel.rules import MOST_VARIABLES

if TYPE_CHECKING:
    from bddcalc.values.graphs.graph import Graph
    from bddcalc.values.workspace import Workspace

PROBLEMS = ("edge", "edges", "col")
# Weights and places of vertices, a generator's parameters, and the length and terminals of the ICGCA's paths.
IGNORED = ("n", "d", "v", "x", "l", "t")


def read(workspace: Workspace, source: Source) -> Graph:
    """An edge counts once, however often it is listed. Headers count either the lines or the edges, or both ends."""
    vertex_count, claimed, listed = None, 0, 0
    ignored: dict[str, int] = {}
    edges: dict[frozenset[object], Edge] = {}
    for number, line in source.lines():
        kind, *words = line.lower().split()
        if kind == "p" and vertex_count is None and len(words) == 3 and words[0] in PROBLEMS:
            vertex_count = source.count(number, words[1], "vertices", MOST_VARIABLES)
            claimed = source.count(number, words[2], "edges", 2 * MOST_VARIABLES)
        elif kind == "e" and vertex_count is not None and len(words) in (2, 3):
            edge = _edge(source, number, words, vertex_count)
            if edges and (edge[2] is None) != (next(iter(edges.values()))[2] is None):
                raise source.error(number, "either all edges have weights, or none has")
            if edges.setdefault(frozenset(edge[:2]), edge)[2] != edge[2]:
                raise source.error(number, "this edge was listed before, with another weight")
            listed += 1
        elif kind in IGNORED:
            ignored.setdefault(kind, number)
        elif kind[0] != "c":
            expected = "the header `p edge VERTICES EDGES`" if vertex_count is None else "an edge `e U V`"
            raise source.error(number, f"expected {expected}, but found {quote(line)}")
    if vertex_count is None:
        raise source.error(source.last_line, "the file ends without a header `p edge VERTICES EDGES`")
    if claimed not in (listed, len(edges)):
        cause = f"the header promises {claimed:,} edges, but the file has {listed:,}"
        if claimed != 2 * listed:
            raise source.error(source.last_line, cause)
        source.note(source.last_line, f"{cause}; it is taken to count each edge from both ends")
    if ignored:
        source.note(min(ignored.values()), f"lines that start with {' or '.join(map(quote, ignored))} are ignored")
    return build_graph(workspace, source, list(edges.values()), list(range(1, vertex_count + 1)), False)


def _edge(source: Source, line: int, words: list[str], vertex_count: int) -> Edge:
    first, second = (source.integer(line, word, "a vertex") for word in words[:2])
    if not (1 <= first <= vertex_count and 1 <= second <= vertex_count):
        raise source.error(line, f"the header's vertices are 1 to {vertex_count}, but this edge is {first} {second}")
    weight = exact_number(words[2]) if words[2:] else None
    if words[2:] and weight is None:
        raise source.error(line, f"expected a weight, but found {quote(words[2])}")
    return first, second, weight
