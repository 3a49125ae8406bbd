"""Edge lists: two vertices and perhaps a weight on each line, separated by spaces or as in CSV."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from bddcalc.formats.io import sheets
from bddcalc.formats.io.sheets import Row
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.formats.io.text import each_line
from bddcalc.formats.labels import quoted, unquoted
from bddcalc.formats.writable import unsuited
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.values.graphs.graph import Graph, Vertex, sorted_vertices
from bddcalc.values.polling import polled
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace

Edge = tuple[Vertex, Vertex, "Number | None"]

MARKS = {"# undirected graph": False, "# directed graph": True}
WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,400})(?:\.0+)?")
NETWORKX_DATA = r"\s+\{(?:'weight': ([^,}]*))?\}$"
END_COLUMNS = (
    *(("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("src", "dest"), ("source", "destination")),
    *(("tail", "head"), ("start", "end"), ("node1", "node2"), ("vertex1", "vertex2"), ("origin", "destination")),
)
SURE_WEIGHT_COLUMNS = ("weight", "cost", "length", "distance")
WEIGHT_COLUMNS = (*SURE_WEIGHT_COLUMNS, "w", "value")
SAMPLE_ROWS = 100
# An arrow between two vertices, or one half of a pair in brackets.
PUNCTUATION = re.compile(r"<?(?:-+|=+)>?|[→↔–—:]|\([^)]*|\[[^\]]*|\{[^}]*")
HEADER_HINT = "say `header=true` if it is not an edge, or `header=false` if it is"


def vertex_for(word: str) -> Vertex:
    if match := WHOLE_NUMBER.fullmatch(word):
        return int(match[1])
    return unquoted(word) if len(word) > 1 and word[0] == word[-1] == '"' else word


def check_vertices(source: Source, line: int, words: list[str]) -> None:
    for word in words:
        if PUNCTUATION.fullmatch(word):
            hint = "leave out arrows and brackets"
            raise source.error(line, f"expected a vertex, but found {quote(word)}", hint)


def words_by_line(source: Source) -> list[Row]:
    """Words between spaces or in quotes, without comments."""
    return [
        Row(number, words)
        for number, line in source.lines()
        if not line.startswith(("#", "%", "//")) and (words := _words(line))
    ]


def _words(line: str) -> list[str]:
    if "{" in line:
        line = re.sub(NETWORKX_DATA, lambda match: " " + (match[1] or ""), line)
    words = re.findall(r'"[^"]*"(?!\S)|\S+', line) if '"' in line else line.split()
    return words[: next((at for at, word in enumerate(words) if word[0] == "#"), None)] if "#" in line else words


def _would_fit(vertex_count: str, edge_count: str, rows: list[Row]) -> bool:
    if not rows or edge_count != str(len(rows)) or not WHOLE_NUMBER.fullmatch(vertex_count):
        return False
    ends, most = {vertex_for(cell) for row in polled(rows) for cell in row.cells}, int(vertex_count)
    return len(ends) <= most and all(isinstance(end, int) and 0 <= end <= most for end in ends)


class _EdgeList:
    def __init__(self, source: Source, header: bool | None) -> None:
        self.source = source
        number, first_line = next(source.lines(), (1, ""))
        if first_line.lower().startswith("%%matrixmarket"):
            hint = "without this line and the line of sizes, its entries are an edge list"
            raise source.error(number, "this is a Matrix Market file, which cannot be read", hint)
        self.directed = MARKS.get(first_line.lower())
        self.delimiter = self._find_delimiter()
        self.rows = sheets.read_rows(source, self.delimiter) if self.delimiter else words_by_line(source)
        self.columns: list[int] | None = None  # of the two ends and any weight, where a header names them
        self.vertex_count: int | None = None
        if not self.rows and self.directed is None:
            raise source.error(source.last_line, "the file ends without any edge")
        if self.directed is None and header is not False and not self._take_counts(header):
            self.rows = sheets.without_title(self.source, self.rows) if self.delimiter else self.rows
            self._take_column_names(header)

    def _find_delimiter(self) -> str:
        delimiter = sheets.delimiter_of(self.source) if self.directed is None else None
        if delimiter in ("\t", ",") and not sheets.is_sheet(self.source):
            # Tabs may be mere spaces, and commas may be decimal ones in the weights.
            rows = [cells for _, cells in words_by_line(self.source)]
            spaced = delimiter == "\t" or not any("," in "".join(cells[:2]) for cells in rows)
            if spaced and all(
                len(cells) < 3 or sheets.number_in(" ".join(cells[2:]), ";") is not None for cells in rows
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

    def _take_column_names(self, header: bool | None) -> None:
        (line, first), rest = self.rows[0], self.rows[1:]
        names = [re.sub(r"[\s_]", "", cell.lower()) for cell in first]
        ends = next(([*map(names.index, pair)] for pair in END_COLUMNS if {*pair} <= {*names}), None)
        if not header and not self._is_header(ends):
            return
        # A column without a name, such as a data frame's index, is no end.
        candidates = [at for at, name in enumerate(names) if name and name not in SURE_WEIGHT_COLUMNS]
        self.rows, self.columns = rest, ends or (candidates[:2] if candidates[1:] else [0, 1])
        self._check_width(max(self.columns + [at for at, name in enumerate(names) if name]) + 1)
        if "type" in names and self.delimiter:
            kinds = {row.cells[names.index("type")].lower() for row in rest} - {""}
            self.directed = kinds == {"directed"}
            if "directed" in kinds and not self.directed:
                self.source.note(line, "only some edges are directed, so none is, unless you say `directed=true`")
        others = [at for at, name in enumerate(names) if at not in self.columns and name not in ("type", "", "id")]
        weights = [at for name in WEIGHT_COLUMNS for at in others if names[at] == name]
        numeric = [at for at in others if any(self._weight(row, at) is not None for row in rest[:SAMPLE_ROWS])]
        self.columns += (weights or numeric * (len(numeric) == 1))[:1]
        if ignored := [quote(first[at]) for at in others if at not in self.columns]:
            self.source.note(line, f"these columns are ignored: {', '.join(ignored)}")

    def _check_width(self, width: int) -> None:
        for line, cells in polled(self.rows):
            if any(cells[width:]):
                hint = "give each column a name, and put quotes around a cell that has the delimiter in it"
                raise self.source.error(line, f"this row goes on beyond the {width} columns that have names", hint)

    def _is_header(self, ends: list[int] | None) -> bool:
        first, rest = self.rows[0], self.rows[1:]
        if self.delimiter and first.cells[:2] == ["source", "target"]:
            return True
        later = {cell for row in polled(rest) for cell in row.cells}
        if any(cell in later or cell.isdigit() or WHOLE_NUMBER.fullmatch(cell) for cell in first.cells if cell):
            return False
        if ends or (
            rest and first.cells[2:] and self._weight(first, 2) is None and self._weight(rest[0], 2) is not None
        ):
            return True
        if rest and all(WHOLE_NUMBER.fullmatch(cell) for row in rest for cell in row.cells[:2] if cell):
            self.source.note(first.line, "this is taken for the names of the columns; `header=false` makes it an edge")
            return True
        if self.delimiter and len(rest) > 1 and not first.cells[2:]:
            raise self.source.error(first.line, "this may be an edge, or the names of the columns", HEADER_HINT)
        return False

    def _weight(self, row: Row, column: int) -> Number | None:
        return sheets.number_in(row.cells[column], self.delimiter or " ") if column < len(row.cells) else None

    def _vertex(self, cell: str) -> Vertex:
        return sheets.text_in(cell) if self.delimiter and not WHOLE_NUMBER.fullmatch(cell) else vertex_for(cell)

    def _may_be_loner(self, line: int) -> bool:
        """One word is more often a cut line or a stray remark, unless the file is ours or the other cell is there."""
        if self.delimiter:
            return self.columns is not None and self.delimiter in self._lines[line - 1]
        return self.directed is not None

    @cached_property
    def _lines(self) -> list[str]:
        return list(each_line(self.source.text))

    def content(self) -> tuple[list[Edge], list[Vertex]]:
        """The edges, and the vertices that have a line to themselves."""
        edges: list[Edge] = []
        loners: list[Vertex] = []
        weight_columns = self.columns[2:] if self.columns else [2]
        weights = (Row(line, cells[at : at + 1]) for line, cells in self.rows for at in weight_columns)
        sheets.check_decimal_marks(self.source, self.delimiter, weights)
        for row in polled(self.rows):
            line, cells = row
            if self.columns:
                cells = [cells[at] if at < len(cells) else "" for at in self.columns]
            if cells[0] and not any(cells[1:]) and self._may_be_loner(line):
                loners.append(self._vertex(cells[0]))
                continue
            if not 2 <= len(cells) <= 3 or not all(cells[:2]):
                hint = '`format=` also takes "adjacency", "table", "words" and others'
                raise self.source.error(line, "an edge is two vertices and perhaps a weight", hint)
            if not (self.columns and self.delimiter):
                check_vertices(self.source, line, cells[:2])
            weight = self._weight(Row(line, cells), 2)
            if weight is None and any(cells[2:]):
                raise self.source.error(line, f"expected a weight, but found {quote(cells[2])}")
            if edges and (weight is None) != (edges[0][2] is None):
                raise self.source.error(line, "either all edges have weights, or none has")
            edges.append((self._vertex(cells[0]), self._vertex(cells[1]), weight))
        return edges, loners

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


def read(workspace: Workspace, source: Source, *, directed: object = None, header: object = None) -> Graph:
    listing = _EdgeList(source, switch("header", header))
    edges, vertices = listing.content()
    vertices += listing.counted_vertices({end for edge in edges for end in edge[:2]} | set(vertices))
    is_directed = bool(listing.directed if directed is None else switch("directed", directed))
    return build_graph(workspace, source, edges, vertices, is_directed)


def build_graph(workspace: Workspace, source: Source, edges: list[Edge], more: list[Vertex], directed: bool) -> Graph:
    """In an undirected graph that lists every edge in both directions, each counts once."""
    if max(len(edges), len(more)) > MOST_VARIABLES:
        raise source.error(None, f"a graph can have {MOST_VARIABLES:,} vertices and as many edges, but no more")
    counts = Counter(edges)
    if not directed and all(
        counts[second, first, weight] == count for (first, second, weight), count in counts.items()
    ):
        orientations: dict[frozenset[Vertex], Vertex] = {}
        edges = [edge for edge in polled(edges) if orientations.setdefault(frozenset(edge[:2]), edge[0]) == edge[0]]
    pairs = [edge[:2] for edge in edges]
    if repeats := len(pairs) - len(set(pairs if directed else map(frozenset, pairs))):
        source.note(None, f"{repeats:,} of the edges repeat others, and are kept as parallel edges")
    vertices = sorted_vertices([*more, *(end for pair in pairs for end in pair)])
    weights: Any = [edge[2] for edge in edges] if edges and edges[0][2] is not None else None
    return Graph(workspace, pairs, vertices, weights=weights, directed=directed)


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
