"""Adjacency lists. Line k holds the neighbours of vertex k, unless each line starts with its vertex and a colon."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from bddcalc.formats.graphs import networkx_lines
from bddcalc.formats.graphs.edges import Edge, build_graph, check_vertices, vertex_for, weight_option, weighted_edge
from bddcalc.formats.io.sheets import Row
from bddcalc.formats.io.source import Source, extension_of, quote, switch
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.values.graphs.graph import Graph, Vertex
    from bddcalc.values.workspace import Workspace

Entry = tuple[int, "Vertex", "list[Vertex]"]  # a line, its vertex, and that vertex's neighbours
SPACED_COLON = re.compile(r":(?!\S)|(?<!\S):")  # any other may be part of a name
COMMENT = re.compile(r"(?<![^\s\d,:])#.*")  # but `C#` is a name


def recognizes(source: Source) -> bool:
    return networkx_lines.stamped_lines(source) is not None


def read(
    workspace: Workspace,
    source: Source,
    *,
    directed: object = None,
    labeled: object = None,
    weight: object = None,
    comments: object = None,
) -> Graph:
    """With `labeled`, as networkx writes them, a line starts with its vertex even without a colon."""
    is_directed, is_labeled = switch("directed", directed), switch("labeled", labeled)
    source.comments = switch("comments", comments)
    stamped = networkx_lines.stamped_lines(source)
    lines = _uncommented(source) if stamped is None else stamped
    if networkx_lines.is_multiline(lines):
        rows = networkx_lines.multiline_rows(source, lines, weight_option(weight))
    elif weight:
        raise source.error(None, "this adjacency list has no weights")
    else:
        rows = [] if stamped is None or is_labeled is False else _stamped_rows(source, lines, is_labeled)
        if not rows and stamped != []:
            return _read_plain(workspace, source, _uncommented(source), bool(is_directed), is_labeled)
    return _read_networkx(workspace, source, rows, is_directed)


def _uncommented(source: Source) -> list[tuple[int, str]]:
    comment = re.compile(r"(?<!\S)#(?!\S).*") if source.comments is False else COMMENT
    return [(number, text) for number, line in source.lines() if (text := comment.sub("", line).strip())]


def _stamped_rows(source: Source, lines: list[tuple[int, str]], labeled: bool | None) -> list[Row]:
    """A row for each vertex alone, and one for each edge. No rows if it was changed by hand, and `labeled` says so."""
    listed = networkx_lines.neighbor_rows(lines)
    pairs = [networkx_lines.vertex_and_degree(line) for _, line in polled(lines)]
    is_spaced = all(vertex and vertex != line[:-1] for (_, line), (vertex, _) in zip(lines, pairs, strict=True))
    if not labeled and is_spaced and {degree for _, degree in pairs} == {"0"}:
        if listed:
            hint = "say `labeled=true` if it is a neighbour"
            raise source.error(lines[0][0], "the 0 on each line may be a neighbour, or the number of them", hint)
        return [Row(number, [vertex]) for (number, _), (vertex, _) in zip(lines, pairs, strict=True)]
    if listed is None and not labeled:
        hint = 'write names that have spaces with another delimiter, such as "\\t", or say `labeled=true`'
        raise source.error(lines[0][0], "networkx gives each vertex a line, but here some have none", hint)
    return [
        Row(number, [vertex, *other])
        for number, (vertex, *neighbors) in polled(listed or [])
        for other in [[], *([each] for each in neighbors)]
    ]


def _read_networkx(workspace: Workspace, source: Source, rows: list[Row], directed: bool | None) -> Graph:
    """It lists each edge of an undirected graph once, under the end that comes first."""
    vertices: dict[Vertex, None] = {}
    edges: list[Edge] = []
    for row in polled(rows):
        if not row.cells[1:]:
            vertices[vertex_for(row.cells[0])] = None
            continue
        edges.append(weighted_edge(source, row, "", edges))
        if directed is None and edges[-1][0] != edges[-1][1] in vertices:
            source.note(row.line, "networkx lists an earlier vertex as a neighbour only in a digraph, so this is one")
            directed = True
    return build_graph(workspace, source, edges, list(vertices), directed)


def _read_plain(
    workspace: Workspace, source: Source, lines: list[tuple[int, str]], is_directed: bool, is_labeled: bool | None
) -> Graph:
    if not lines:
        raise source.error(source.last_line, "the file ends without any vertex")
    if all(line.count(":") == 1 for _, line in lines) or any(SPACED_COLON.search(line) for _, line in polled(lines)):
        worded, is_labeled = _split_at_colons(source, lines), True
    elif re.search(r"[^\W\d]|[;|(]", "".join(line for _, line in lines)) and (
        listed := networkx_lines.neighbor_rows(lines)
    ):
        worded = [*listed]
    else:
        worded = [(number, _words(line)) for number, line in polled(lines)]
    for number, words in polled(worded):
        check_vertices(source, number, words)
    rows = [(number, list(map(vertex_for, words))) for number, words in polled(worded)]
    if is_labeled is None:
        is_labeled = _seems_labeled(source, rows)
    entries = _by_label(source, rows) if is_labeled else _by_position(source, rows, is_directed)
    edges: dict[object, Edge] = {}
    if repeated := next((number for number, _, neighbors in entries if len(set(neighbors)) < len(neighbors)), None):
        source.note(repeated, "a neighbour that is listed twice counts once")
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
    if extension_of(source.name) == ".adjlist" or any(isinstance(each, str) for _, row in rows for each in row):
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
