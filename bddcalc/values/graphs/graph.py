"""Graphs and digraphs, and the variables that stand for their vertices and edges.

Variables come in groups, each declared when it is first needed: "vertex", "edge", and "color 4" for colourings with
four colours. A group takes the first free name of `edge`, `edge2`, `edge3`, …, so graphs never meet each other's
variables, unless they have the same vertices and edges in the same sequence: then they share them.
"""

import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.values.errors import CalcError
from bddcalc.values.graphs.fields import GraphArray, read_field
from bddcalc.values.names import Index, Label, did_you_mean, spell_indices
from bddcalc.values.polling import polled, sorted_positions
from bddcalc.values.value import Number, Value, a_kind
from bddcalc.values.workspace import Workspace

Vertex = int | str


class VariableGroup(NamedTuple):
    """A group of variables, with the last of them to be declared."""

    numbers: list[int]
    last: int
    label: Label

    def stands(self, workspace: Workspace) -> bool:
        """Whether no failed statement has taken the variables back. Later ones may be equal, but are not the same."""
        return self.last < len(workspace.labels) and workspace.labels[self.last] is self.label


class Graph(Value):
    """Immutable. `edges` keeps the sequence and the orientation in which they were given; they may repeat or be loops.

    `vertices` lists all the vertices, and is otherwise the sorted ends of the edges. With `keep_order` the variables
    follow that list instead of a narrow order. `board` is (rows, columns), for vertices listed row by row.
    """

    kind = "graph"

    def __init__(
        self,
        workspace: Workspace,
        edges: Iterable[Sequence[Vertex]],
        vertices: Iterable[Vertex] | None = None,
        *,
        weights: Sequence[Number] | None = None,
        directed: bool = False,
        keep_order: bool = False,
        board: Sequence[int] | None = None,
    ) -> None:
        self.workspace, self.directed, self.keep_order = workspace, directed, keep_order
        self.edges = [(as_vertex(first), as_vertex(second)) for first, second in polled(edges)]
        if vertices is None:
            vertices = sorted_vertices(end for edge in polled(self.edges) for end in edge)
        self.vertices = [as_vertex(vertex) for vertex in polled(vertices)]
        check_size(len(self.vertices), len(self.edges))
        self.places = {vertex: place for place, vertex in enumerate(polled(self.vertices))}
        self.weights = None if weights is None else list(weights)
        self.board = None if board is None else (board[0], board[1])
        self.arrays: dict[type, GraphArray] = {}
        self._check()
        self.ends = [(self.places[first], self.places[second]) for first, second in polled(self.edges)]

    def _check(self) -> None:
        if len(self.places) < len(self.vertices):
            repeated = Counter(self.vertices).most_common(1)[0][0]
            raise CalcError(f"the vertex {spell_vertex(repeated)} is listed twice")
        for edge in polled(self.edges):
            for end in edge:
                if end not in self.places:
                    message = f"the edge [{spell_indices(edge)}] ends at {spell_vertex(end)}"
                    raise CalcError(f"{message}, which is not among the vertices", self._suggest(end))
        if self.weights is not None:
            if len(self.weights) != len(self.edges):
                raise CalcError(f"there are {len(self.weights)} weights for {len(self.edges)} edges")
            for edge, weight in zip(polled(self.edges), self.weights, strict=True):
                if not isinstance(weight, int | Fraction):
                    raise CalcError(f"the weight of [{spell_indices(edge)}] must be a number, not {a_kind(weight)}")
        if self.board and (min(self.board) < 1 or self.board[0] * self.board[1] != len(self.vertices)):
            raise CalcError("the board does not have one square for each vertex")

    def place(self, vertex: object) -> int:
        """Where a vertex stands in `vertices`."""
        label = as_vertex(vertex)
        if label not in self.places:
            raise CalcError(f"the graph has no vertex {spell_vertex(label)}", self._suggest(label))
        return self.places[label]

    def _suggest(self, stranger: Vertex) -> str | None:
        if not self.vertices:
            return None
        spellings = {str(vertex): vertex for vertex in self.vertices[:10_000]}
        if str(stranger) in spellings:
            return f"did you mean {spell_vertex(spellings[str(stranger)])}?"
        similar = did_you_mean(stranger, list(spellings)) if isinstance(stranger, str) else None
        return similar or f"its vertices run from {spell_vertex(self.vertices[0])} to {spell_vertex(self.vertices[-1])}"

    @cached_property
    def successors(self) -> list[list[int]]:
        """By place: the places that one edge leads to, in increasing order."""
        reached: list[set[int]] = [set() for _ in polled(self.vertices)]
        for first, second in polled(self.ends):
            reached[first].add(second)
            if not self.directed:
                reached[second].add(first)
        return [sorted(places) for places in polled(reached)]

    @cached_property
    def edge_lists(self) -> list[list[Vertex]]:
        """`edges` as a value of the language, made once so that `G.edges[k]` in a loop is cheap."""
        return [list(edge) for edge in polled(self.edges)]

    def edges_between(self, first: int, second: int) -> list[int]:
        """The positions in `edges` of those that join two places."""
        return self._parallels.get((first, second) if self.directed or first < second else (second, first), [])

    @cached_property
    def _parallels(self) -> dict[tuple[int, int], list[int]]:
        parallels: dict[tuple[int, int], list[int]] = {}
        for position, ends in enumerate(polled(self.ends)):
            parallels.setdefault(ends if self.directed or ends[0] < ends[1] else ends[::-1], []).append(position)
        return parallels

    def vertex_variables(self) -> list[int]:
        """The variable numbers of `vertices`."""
        return self._variables("vertex")

    def edge_variables(self, tracks_degrees: bool = True) -> list[int]:
        """The variable numbers of `edges`. If they are new, their order suits the kind of search that asks."""
        return self._variables("edge", tracks_degrees)

    def color_variables(self, colors: int) -> list[int]:
        """The variable numbers of the first vertex's colours, then the second's, and so on."""
        return self._variables(f"color {colors}")

    def declared_variables(self) -> dict[str, list[int]]:
        """The variable numbers of each group that has been declared. This declares nothing."""
        return {group: each.numbers for group, each in self._groups.items() if each.stands(self.workspace)}

    def restore_variables(self, groups: Mapping[str, Sequence[int]]) -> None:
        """Take back what `declared_variables` gave, in a workspace that has those variables again.

        If an equal graph has other variables here already, the two stay apart.
        """
        present = self.declared_variables()
        if any(present.get(group, list(numbers)) != list(numbers) for group, numbers in groups.items()):
            self._groups = dict(self._groups)
        labels = self.workspace.labels
        for group, numbers in groups.items():
            known = [labels[number] for number in numbers if 0 <= number < len(labels)]
            indices = [label.indices for label in known]
            if len({label.name for label in known}) != 1 or indices != self._indices(group):
                raise CalcError(f"these are not the {group} variables of this graph")
            self._register(group, list(numbers))

    def _register(self, group: str, numbers: list[int]) -> None:
        self._groups[group] = VariableGroup(numbers, max(numbers), self.workspace.labels[max(numbers)])

    @cached_property
    def _shape(self) -> tuple[Any, ...]:
        return self.directed, self.keep_order, tuple(self.vertices), tuple(self.edges)

    @cached_property
    def _groups(self) -> dict[str, VariableGroup]:
        return self.workspace.graph_variables.setdefault(self._shape, {})

    def _variables(self, group: str, tracks_degrees: bool = True) -> list[int]:
        declared = self.declared_variables()
        if group in declared:
            return declared[group]
        indices = self._indices(group)
        if not indices:
            return []
        name = self._free_name(group.split()[0])
        sequence = self._declaration_sequence(group, len(indices), tracks_degrees)
        numbers = [0] * len(indices)
        added = self.workspace.declare([Label(name, indices[position]) for position in polled(sequence)])
        for position, number in zip(polled(sequence), added, strict=True):
            numbers[position] = number
        self._register(group, numbers)
        return numbers

    def _indices(self, group: str) -> list[Index]:
        if group == "vertex":
            return [(vertex,) for vertex in self.vertices]
        if group == "edge":
            if len(self._parallels) == len(self.edges):
                return list(self.edges)
            copies = {edge: copy for edges in polled(self._parallels.values()) for copy, edge in enumerate(edges, 1)}
            return [(*edge, copies[position]) for position, edge in enumerate(polled(self.edges))]
        stem, _, colors = group.partition(" ")
        if stem != "color" or not colors.isdecimal():
            raise CalcError(f"a graph has no {group} variables")
        if int(colors) * len(self.vertices) > MOST_VARIABLES:
            raise TooLarge(f"so many colours need more than {MOST_VARIABLES:,} variables, which is the limit")
        return list(polled((vertex, color) for vertex in self.vertices for color in range(1, int(colors) + 1)))

    def _declaration_sequence(self, group: str, size: int, tracks_degrees: bool) -> list[int]:
        count, planner = len(self.vertices), self.workspace.planner
        if group == "edge":
            ranks = range(count) if self.keep_order else planner.ranks_for_edges(count, self.ends, tracks_degrees)
            return edge_sequence(ranks, self.ends)
        ranks = range(count) if self.keep_order else planner.ranks_for_vertices(count, self.ends)
        each = size // count
        return sorted_positions([ranks[position // each] for position in polled(range(size))])

    def _free_name(self, stem: str) -> str:
        workspace = self.workspace
        names = (f"{stem}{number}" if number > 1 else stem for number in itertools.count(1))
        taken = (workspace.arrays, workspace.singles, workspace.names, workspace.definitions)
        return next(name for name in names if not any(name in each for each in taken))

    def fields(self) -> tuple[str, ...]:
        return "vertices", "edges", "x", "e", "weight"

    def _read_field(self, name: str) -> Any:
        return read_field(self, name)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same vertices, edges and weights, in any sequence."""
        return self._content() == other._content() if isinstance(other, Graph) else NotImplemented

    def _content(self) -> tuple[Any, ...]:
        edges = self.edges if self.directed else map(frozenset, self.edges)
        return (
            self.directed,
            set(self.vertices),
            Counter(zip(edges, self.weights or [1] * len(self.edges), strict=True)),
        )


def edge_sequence(ranks: Sequence[int], ends: Sequence[tuple[int, int]]) -> list[int]:
    """The positions of the edges, by their earlier end and then their later one."""
    pairs = (sorted((ranks[first], ranks[second])) for first, second in polled(ends))
    return sorted_positions([earlier * len(ranks) + later for earlier, later in pairs])


def as_vertex(value: object) -> Vertex:
    if isinstance(value, str):
        return value
    if isinstance(value, int | Fraction) and value.denominator == 1:
        return int(value)
    hint = 'make one name of the parts, as in f"{i},{j}"' if isinstance(value, list | tuple) else None
    kind = "a fraction" if isinstance(value, Fraction | float) else a_kind(value)
    raise CalcError(f"a vertex is a whole number or a string, but this is {kind}", hint)


def sorted_vertices(vertices: Iterable[Vertex]) -> list[Vertex]:
    """Without repeats, numbers first."""
    distinct = set(vertices)
    kinds = ([vertex for vertex in polled(distinct) if isinstance(vertex, kind)] for kind in (int, str))
    return [kind[position] for kind in kinds for position in polled(sorted_positions(kind))]


def spell_vertex(vertex: Vertex) -> str:
    return spell_indices((vertex,))


def check_size(vertex_count: int, edge_count: int) -> None:
    if max(vertex_count, edge_count) > MOST_VARIABLES:
        parts = "vertices" if vertex_count > MOST_VARIABLES else "edges"
        raise TooLarge(f"this graph has more than {MOST_VARIABLES:,} {parts}, which is the limit")
