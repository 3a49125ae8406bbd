"""Edge lists: two vertices and perhaps a weight on each line, separated by spaces or as in CSV."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from bddcalc.formats.graphs import networkx_lines
from bddcalc.formats.graphs.edge_columns import HEADER_HINT, Columns
from bddcalc.formats.io import sheets
from bddcalc.formats.io.grid import RULE
from bddcalc.formats.io.sheets import Row
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.formats.io.text import each_line
from bddcalc.formats.labels import quoted, unquoted
from bddcalc.formats.writable import unsuited
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.values.errors import CalcError
from bddcalc.values.graphs.graph import Graph, Vertex, sorted_vertices
from bddcalc.values.polling import polled
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace

Edge = tuple[Vertex, Vertex, "Number | None"]

MARKS = {"# undirected graph": False, "# directed graph": True}
SAYS_DIRECTED = re.compile(r"# Directed graph\b|% asym\b")  # as SNAP and KONECT start their files
# An arrow between two vertices, or one half of a pair in brackets.
PUNCTUATION = re.compile(r"<?(?:-+|=+)>?|[→↔–—:]|\([^)]*|\[[^\]]*|\{[^}]*")
WEIGHT_HINT = "`weight=false` leaves out all weights"
WIDTH_HINT = (
    "`weight=3` or `weight=false` leaves out further columns, and `index=true` the first; `format=` also takes "
)
WIDTH_HINT += '"adjacency", "matrix", "table", "dlx" and others'


def vertex_for(word: str) -> Vertex:
    if (number := sheets.whole_number(word)) is not None:
        return number
    return unquoted(word) if len(word) > 1 and word[0] == word[-1] == '"' else word


def vertex_in(cell: str) -> Vertex:
    """As `vertex_for`, where quotes are gone already."""
    number = sheets.whole_number(cell)
    return sheets.text_in(cell) if number is None else number


def check_vertices(source: Source, line: int, words: list[str]) -> None:
    for word in words:
        if PUNCTUATION.fullmatch(word):
            hint = "leave out arrows and brackets"
            raise source.error(line, f"expected a vertex, but found {quote(word)}", hint)


def weight_option(weight: object) -> object:
    if weight is True or not isinstance(weight, str | int | None):
        raise CalcError("`weight=` is the name of a column or an attribute, the number of a column, or false")
    return weight


def weighted_edge(source: Source, row: Row, delimiter: str, earlier: list[Edge]) -> Edge:
    """From two vertices and perhaps a weight."""
    line, cells = row
    weight = sheets.number_in(cells[2], delimiter or " ") if cells[2:] else None
    if weight is None and any(cells[2:]):
        raise source.error(line, f"expected a weight, but found {quote(cells[2])}", WIDTH_HINT)
    if earlier and (weight is None) != (earlier[0][2] is None):
        raise source.error(line, "either all edges have weights, or none has", WEIGHT_HINT)
    vertex = vertex_in if delimiter else vertex_for
    return vertex(cells[0]), vertex(cells[1]), weight


def _would_fit(vertex_count: str, edge_count: str, rows: list[Row]) -> bool:
    if not rows or edge_count != str(len(rows)) or sheets.whole_number(vertex_count) is None:
        return False
    ends, most = {vertex_for(cell) for row in polled(rows) for cell in row.cells}, int(vertex_count)
    return len(ends) <= most and all(isinstance(end, int) and 0 <= end <= most for end in ends)


class _EdgeList:
    def __init__(self, source: Source, header: bool | None, index: bool | None, weight: object) -> None:
        self.source = source
        number, first_line = next(source.lines(), (1, ""))
        if first_line.lower().startswith(("%%matrixmarket", "%matrixmarket")):
            hint = "without this line and the line of sizes, its entries are an edge list"
            raise source.error(number, "this is a Matrix Market file, which cannot be read", hint)
        self.directed = MARKS.get(first_line.lower())
        self.is_ours = self.directed is not None
        if not self.is_ours and networkx_lines.has_dictionaries(source):
            self.delimiter, self.rows = "", networkx_lines.edge_rows(source, weight)
            header, weight = bool(header), None
        else:
            self.delimiter = self._find_delimiter()
            self.rows = sheets.read_rows(source, self.delimiter) if self.delimiter else sheets.spaced_rows(source)
        self.vertex_count: int | None = None
        if not self.rows and not self.is_ours:
            raise source.error(source.last_line, "the file ends without any edge")
        if self.is_ours or header is False or (not index and self._take_counts(header)):
            header = False
        elif self.delimiter:
            self.rows = sheets.without_title(source, self.rows)
        self.columns = Columns(source, self.delimiter, self.rows, header, index, weight)
        self.rows = self.columns.rows
        self.directed = self.directed or self.columns.directed

    def _find_delimiter(self) -> str:
        delimiter = None if self.is_ours else sheets.delimiter_of(self.source)
        if delimiter in ("\t", ",") and not sheets.is_sheet(self.source):
            if delimiter == "\t" and not re.search(r"(?m)^(?![#%])\S*+(?: |\t\S*+[^\n])", self.source.text):
                return ""  # two words on each line, as in the largest files
            # Tabs may be mere spaces, and commas may be decimal ones in the weights, or be in names such as 0,1.
            rows = [cells for _, cells in sheets.spaced_rows(self.source.without_comments())]
            spaced = delimiter == "\t" or not any("," in "".join(cells[:2]) for cells in rows)
            spaced = spaced or all(re.fullmatch(r"\d+,\d+ \d+,\d+", " ".join(cells[:2])) for cells in rows)
            if (
                spaced
                and (rows or delimiter == "\t")
                and all(len(cells) < 3 or sheets.number_in(" ".join(cells[2:]), ";") is not None for cells in rows)
            ):
                return ""
        return delimiter or ""

    def _take_counts(self, header: bool | None) -> bool:
        """The numbers of vertices and of edges may come first, on one line or on two."""
        leading = [[cell for cell in row.cells if cell] for row in self.rows[:2]]
        taken = 2 if [len(cells) for cells in leading] == [1, 1] else 1
        words = [word for cells in leading[:taken] for word in cells]
        if len(words) > 2 or not all(word.isascii() and word.isdigit() for word in words):
            return False
        line, rest = self.rows[0].line, self.rows[taken:]
        weighted = rest and all(any(row.cells[2:]) for row in rest)
        if len(leading[0]) == 2 and not header and not weighted:
            if _would_fit(words[0], words[1], rest):
                raise self.source.error(line, "this may be an edge, or the numbers of vertices and edges", HEADER_HINT)
            return False
        self.vertex_count = self.source.count(line, words[0], "vertices", MOST_VARIABLES)
        if words[1:] and self.source.count(line, words[1], "edges", MOST_VARIABLES) != len(rest):
            raise self.source.error(
                line, f"the header promises {int(words[1]):,} edges, but the file has {len(rest):,}"
            )
        self.rows = rest
        return True

    def _may_be_loner(self, line: int) -> bool:
        """One word is more often a cut line or a stray remark, unless the file is ours or the other cell is there."""
        if self.delimiter:
            return self.columns.has_names and self.delimiter in self._lines[line - 1]
        return self.is_ours

    @cached_property
    def _lines(self) -> list[str]:
        return list(each_line(self.source.text))

    def content(self) -> tuple[list[Edge], list[Vertex]]:
        """The edges, and the vertices that have a line to themselves."""
        edges: list[Edge] = []
        loners: list[Vertex] = []
        if self.rows and not self.delimiter and not self.is_ours and all(row.cells[0][-1:] == ":" for row in self.rows):
            hint = 'if neighbours follow it, say `format="adjacency"`'
            raise self.source.error(self.rows[0].line, "each line starts with a word and a colon", hint)
        chosen = self.columns.chosen
        weights = (Row(line, cells[at : at + 1]) for line, cells in self.rows for at in (chosen or [0, 1, 2])[2:])
        sheets.check_decimal_marks(self.source, self.delimiter, weights)
        for line, cells in polled(self.rows):
            if chosen:
                cells = [cells[at] if at < len(cells) else "" for at in chosen]
            if cells[0] and not any(cells[1:]) and self._may_be_loner(line):
                loners.append((vertex_in if self.delimiter else vertex_for)(cells[0]))
                continue
            if not 2 <= len(cells) <= 3 or not all(cells[:2]):
                raise self.source.error(line, "an edge is two vertices and perhaps a weight", WIDTH_HINT)
            if not (self.columns.has_names and self.delimiter) or all(map(RULE.fullmatch, cells[:2])):
                check_vertices(self.source, line, cells[:2])
            if not self.delimiter and cells[0][0] == "(" != cells[1][0] and " " in cells[0]:
                raise self.source.error(line, f"{quote(cells[0])} may be a vertex or an edge", "leave out the brackets")
            edges.append(weighted_edge(self.source, Row(line, cells), self.delimiter, edges))
        return edges, loners

    def remark_on_fractions(self, vertices: set[Vertex]) -> None:
        names = sorted(name for name in polled(vertices) if isinstance(name, str) and re.match(r"-?\d*[.,]\d", name))
        if names and not self.is_ours and sheets.number_in(names[0], self.delimiter) is not None:
            remark = f"{quote(names[0])} is taken for the name of a vertex"
            self.source.note(None, f'{remark}; `format="table"` reads a table of numbers')

    def counted_vertices(self, named: set[Vertex]) -> list[Vertex]:
        """Where a header gives their number, vertices are numbered from 0 or from 1, and some may have no edge."""
        count = self.vertex_count
        if count is None or count == len(named):
            return []
        starts = [start for start in (0, 1) if all(each in range(start, start + count) for each in named)]
        if not starts:
            raise self.source.error(self.rows[0].line - 1, f"the edges do not fit the header's {count:,} vertices")
        if len(starts) == 2:
            self.source.note(None, f"no edge shows whether vertices count from 0 or 1, so they are 1 to {count}")
        return list(range(starts[-1], starts[-1] + count))


def read(
    workspace: Workspace,
    source: Source,
    *,
    directed: object = None,
    header: object = None,
    index: object = None,
    weight: object = None,
    comments: object = None,
) -> Graph:
    source.comments = switch("comments", comments)
    listing = _EdgeList(source, switch("header", header), switch("index", index), weight_option(weight))
    edges, vertices = listing.content()
    named = {end for edge in edges for end in edge[:2]} | set(vertices)
    listing.remark_on_fractions(named)
    vertices += listing.counted_vertices(named)
    is_directed = listing.directed if directed is None else switch("directed", directed)
    if is_directed is None and SAYS_DIRECTED.match(source.text) and not _is_mirrored(edges):
        source.note(1, "this comment calls the graph directed, but it is a digraph only with `directed=true`")
    return build_graph(workspace, source, edges, vertices, is_directed)


def _is_mirrored(edges: list[Edge]) -> bool:
    counts = Counter(edges)
    return all(counts[second, first, weight] == count for (first, second, weight), count in counts.items())


def build_graph(
    workspace: Workspace, source: Source, edges: list[Edge], more: list[Vertex], directed: bool | None
) -> Graph:
    """In an undirected graph that lists every edge in both directions, each counts once. None is undirected too."""
    if max(len(edges), len(more)) > MOST_VARIABLES:
        raise source.error(None, f"a graph can have {MOST_VARIABLES:,} vertices and as many edges, but no more")
    advice = "; `directed=true` makes a digraph" if directed is None else ""
    if not directed and _is_mirrored(edges):
        orientations: dict[frozenset[Vertex], Vertex] = {}
        once = [edge for edge in polled(edges) if orientations.setdefault(frozenset(edge[:2]), edge[0]) == edge[0]]
        if advice and len(once) < len(edges):
            source.note(None, f"each edge is listed in both directions, and counts once{advice}")
        edges = once
    pairs = [edge[:2] for edge in edges]
    if repeats := len(pairs) - len(set(pairs if directed else map(frozenset, pairs))):
        advice *= len(pairs) - len(set(pairs)) < repeats
        source.note(None, f"{repeats:,} of the edges repeat others, and are kept as parallel edges{advice}")
    vertices = sorted_vertices([*more, *(end for pair in pairs for end in pair)])
    weights: Any = [edge[2] for edge in edges] if edges and edges[0][2] is not None else None
    return Graph(workspace, pairs, vertices, weights=weights, directed=bool(directed))


def graph_rows(graph: Graph) -> Iterator[list[Any]]:
    """The edges, with parallel ones turned the same way, and then the vertices that have none."""
    orientations: dict[frozenset[Vertex], tuple[Vertex, Vertex]] = {}
    for position, edge in enumerate(graph.edges):
        ends = edge if graph.directed else orientations.setdefault(frozenset(edge), edge)
        yield [*ends, *(graph.weights or [])[position : position + 1]]
    touched = {end for edge in graph.edges for end in edge}
    yield from ([vertex] for vertex in graph.vertices if vertex not in touched)


def write(workspace: Workspace, value: object) -> Iterator[str]:
    if not isinstance(value, Graph):
        raise unsuited(value, "an edge list", "a graph")
    yield next(mark for mark, directed in MARKS.items() if directed == value.directed) + "\n"
    yield from (" ".join(map(_word, row)) + "\n" for row in graph_rows(value))


def _word(item: Vertex | Number) -> str:
    if not isinstance(item, str):
        return sheets.number_text(item)
    is_plain = re.fullmatch(r"\w[\w.:-]*", item) and vertex_for(item) == item
    return item if is_plain else quoted(item, '"')
