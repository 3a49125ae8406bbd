"""Adjacency lists. Line k holds the neighbours of vertex k, unless each line starts with its vertex and a colon."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from bddcalc.formats.graphs.edges import Edge, build_graph, check_vertices, vertex_for
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.graphs.graph import Graph, Vertex
    from bddcalc.values.workspace import Workspace

Entry = tuple[int, "Vertex", "list[Vertex]"]  # a line, its vertex, and that vertex's neighbours
SPACED_COLON = re.compile(r":(?!\S)|(?<!\S):")  # any other may be part of a name


def read(workspace: Workspace, source: Source, *, directed: object = None, labeled: object = None) -> Graph:
    """With `labeled`, as networkx writes them, a line starts with its vertex even without a colon."""
    is_directed, is_labeled = bool(switch("directed", directed)), switch("labeled", labeled)
    lines = list(source.lines("#"))
    if not lines:
        raise source.error(source.last_line, "the file ends without any vertex")
    if all(line.count(":") == 1 for _, line in lines) or any(SPACED_COLON.search(line) for _, line in polled(lines)):
        worded, is_labeled = _split_at_colons(source, lines), True
    else:
        worded = [(number, _words(line)) for number, line in polled(lines)]
    for number, words in polled(worded):
        check_vertices(source, number, words)
    rows = [(number, list(map(vertex_for, words))) for number, words in polled(worded)]
    if is_labeled is None:
        is_labeled = _seems_labeled(source, rows)
    entries = _by_label(source, rows) if is_labeled else _by_position(source, rows, is_directed)
    edges: dict[object, Edge] = {}
    for _, vertex, neighbors in polled(entries):
        for other in neighbors:
            edges.setdefault((vertex, other) if is_directed else frozenset((vertex, other)), (vertex, other, None))
    return build_graph(workspace, source, list(edges.values()), [vertex for _, vertex, _ in entries], is_directed)


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _split_at_colons(source: Source, lines: list[tuple[int, str]]) -> list[tuple[int, list[str]]]:
    """A name may have spaces in it, if it has a line of its own and commas set it apart from other neighbours."""
    halves = []
    for number, line in polled(lines):
        vertex, *after = SPACED_COLON.split(line, 1) if SPACED_COLON.search(line) else line.split(":", 1)
        if not vertex.strip() or (not after and _words(vertex)[1:]):
            raise source.error(number, "expected a vertex and a colon, as on the other lines")
        halves.append((number, vertex.strip(), "".join(after)))
    spaced = {vertex for _, vertex, _ in halves if vertex.split()[1:]}
    rows = []
    for number, vertex, rest in polled(halves):
        row = [vertex]
        for piece in map(str.strip, rest.split(",")):
            words = [piece] if piece in spaced else piece.split()
            if words[1:] and (spaced or "," in rest):
                hint = "put commas between all neighbours, and give a name with spaces a line of its own"
                raise source.error(number, f"{quote(piece)} may be one vertex or several", hint)
            row += words
        rows.append((number, row))
    return rows


def _seems_labeled(source: Source, rows: list[tuple[int, list[Vertex]]]) -> bool:
    if source.name.lower().endswith(".adjlist") or any(isinstance(each, str) for _, row in rows for each in row):
        return True
    firsts = [row[0] for _, row in rows if row]
    is_numbered = any(firsts == list(range(start, start + len(rows))) for start in (0, 1))
    if is_numbered:
        source.note(None, "each line is taken to start with its own vertex; `labeled=false` makes that a loop")
    return is_numbered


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
