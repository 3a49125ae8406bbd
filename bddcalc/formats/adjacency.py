"""Adjacency lists. Line k holds the neighbours of vertex k, unless each line starts with its vertex and a colon."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.formats.edges import Edge, build_graph, vertex_for
from bddcalc.formats.source import Source, quote, switch
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.graph import Graph, Vertex
    from bddcalc.values.workspace import Workspace

Entry = tuple[int, "Vertex", "list[Vertex]"]  # a line, its vertex, and that vertex's neighbours


def read(workspace: Workspace, source: Source, *, directed: object = None, labeled: object = None) -> Graph:
    """With `labeled`, as networkx writes them, a line starts with its vertex even without a colon."""
    is_directed, is_labeled = bool(switch("directed", directed)), switch("labeled", labeled)
    lines = [(number, line.replace(",", " ")) for number, line in source.lines("#")]
    if not lines:
        raise source.error(source.last_line, "the file ends without any vertex")
    if all(":" in line for _, line in lines):
        lines, is_labeled = [(number, line.replace(":", " ", 1)) for number, line in lines], True
    rows = [(number, list(map(vertex_for, line.split()))) for number, line in polled(lines)]
    if is_labeled is None:
        is_labeled = source.name.lower().endswith(".adjlist") or any(
            isinstance(each, str) for _, row in rows for each in row
        )
    entries = _by_label(source, rows) if is_labeled else _by_position(source, rows, is_directed)
    edges: dict[object, Edge] = {}
    for _, vertex, neighbors in polled(entries):
        for other in neighbors:
            edges.setdefault((vertex, other) if is_directed else frozenset((vertex, other)), (vertex, other, None))
    return build_graph(workspace, source, list(edges.values()), [vertex for _, vertex, _ in entries], is_directed)


def _by_label(source: Source, rows: list[tuple[int, list[Vertex]]]) -> list[Entry]:
    for number, row in rows:
        if not row:
            raise source.error(number, "a line starts with its vertex")
    return [(number, row[0], row[1:]) for number, row in rows]


def _by_position(source: Source, rows: list[tuple[int, list[Vertex]]], directed: bool) -> list[Entry]:
    """A blank line is a vertex without neighbours, unless the lists agree with each other only when it is left out."""
    comments = {number for number, line in source.lines() if line[0] == "#"}
    listed = dict(rows)
    spaced = [(number, listed.get(number, [])) for number in range(1, rows[-1][0] + 1) if number not in comments]
    start = 0 if any(0 in row for _, row in rows) else 1
    faults = []
    for reading in (spaced, rows):
        entries: list[Entry] = [(number, vertex, row) for vertex, (number, row) in enumerate(reading, start)]
        fault = _fault(source, entries, directed)
        if fault is None:
            return entries
        faults.append(fault)
    raise faults[-1]


def _fault(source: Source, entries: list[Entry], directed: bool) -> Exception | None:
    neighbors = {vertex: set(row) for _, vertex, row in polled(entries)}
    hint = "say `labeled=true` if each line starts with its own vertex, or `directed=true` for a digraph"
    for number, vertex, row in polled(entries):
        for other in row:
            if other not in neighbors:
                return source.error(number, f"there is no line for vertex {quote(str(other))}", hint)
            if not directed and vertex not in neighbors[other]:
                return source.error(number, f"vertex {vertex} lists {other}, but {other} does not list {vertex}", hint)
    return None
