"""A kind of family is a spec for any sequence of its elements. It may know quicker ways for some questions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.plans import seat
from bddcalc.solvers.turns import Unsuitable, Work
from bddcalc.values.polling import polled, sorted_positions

if TYPE_CHECKING:
    from bddcalc.solvers.frontier.builder import Spec
    from bddcalc.solvers.frontier.question import Question, Tallied
    from bddcalc.solvers.subgraphs.conditions import Conditions
    from bddcalc.values.family import Family
    from bddcalc.values.graphs.graph import Graph
    from bddcalc.values.workspace import Workspace

Edges = list[tuple[int, int]]

# Where the plain build is hard to beat. Benchmarks: graphs, paths.
WIDEST_NARROW_FRONTIER = 16  # vertices
MOST_EDGES_PER_VERTEX = 4


class Shape(Enum):
    """The families that `dense` can count."""

    FOREST = auto()
    CONNECTED = auto()
    MATCHING = auto()
    PERFECT_MATCHING = auto()

    @property
    def is_matching(self) -> bool:
        return self in (Shape.MATCHING, Shape.PERFECT_MATCHING)


class Kind:
    """Its elements are the positions in `variables`."""

    has_own_method = False
    favours_own_method = False  # as nearly always the best
    own_forecast = inf  # what that method last expected to cost
    is_antichain = False
    is_searched = True  # rather than built already

    def __init__(self, workspace: Workspace, variables: Sequence[int]) -> None:
        self.workspace, self.variables = workspace, variables
        self.largest = len(variables)  # no member has more elements

    @cached_property
    def position_of(self) -> dict[int, int]:
        return {variable: position for position, variable in enumerate(polled(self.variables))}

    def is_same(self, other: Kind) -> bool:
        """Whether the two are known to have the same elements and members."""
        return self is other

    def spec(self, steps: Sequence[int]) -> Spec | bool:
        """The spec that decides these elements; or whether the empty set is a member, if no other can be."""
        raise NotImplementedError

    def steps(self, forbidden: Collection[int]) -> list[int]:
        """The elements that the spec must decide, in the workspace's order."""
        level_of = self.workspace.store.level_of
        return sorted_positions([level_of[variable] for variable in polled(self.variables)])

    def is_narrow(self, steps: Sequence[int]) -> bool:
        """Whether the plain build is likely to be the best way."""
        return True

    def useless(self, conditions: Conditions) -> Work[Collection[int]]:
        """Some elements that no member which meets the conditions has."""
        yield 0
        return ()

    def reordered(self, steps: Sequence[int]) -> Work[list[int]]:
        """The steps in an order that has been searched for harder."""
        yield 0
        return list(steps)

    def tally(self, question: Question) -> Work[Tallied]:
        """If it `has_own_method`."""
        raise Unsuitable

    def lightest(
        self, required: Collection[int], forbidden: Collection[int], weights: Sequence[int]
    ) -> Work[int | None]:
        """The least weight of a member, if there is one, in polynomial time and for weights of any size."""
        raise Unsuitable


class ListedKind(Kind):
    """A family that is built already."""

    is_searched = False

    def __init__(self, family: Family) -> None:
        super().__init__(family.workspace, list(family.scope))
        self.family = family

    def steps(self, forbidden: Collection[int]) -> list[int]:
        variable_at = self.workspace.store.variable_at
        return [self.position_of[variable_at[level]] for level in self.family.diagram.packed().levels()]

    def spec(self, steps: Sequence[int]) -> Spec:
        from bddcalc.solvers.frontier.filters import Listed

        return Listed(self.family.diagram.packed())


class GraphKind(Kind):
    def __init__(self, graph: Graph, variables: Sequence[int]) -> None:
        super().__init__(graph.workspace, variables)
        self.graph = graph
        self._ranks: list[int] | None = None

    def ranks(self, ends: Sequence[tuple[int, int]], tracks_degrees: bool | None) -> Work[list[int]]:
        """Found once, for the first question that needs them."""
        from bddcalc.solvers.vertex_order.harder import harder_ranks

        if self._ranks is None:
            self._ranks = yield from harder_ranks(len(self.graph.vertices), ends, tracks_degrees)
        return self._ranks


class VertexKind(GraphKind):
    """Each vertex has one variable, or several in a row."""

    def __init__(self, graph: Graph, variables: Sequence[int], spec: Callable[[Sequence[int]], Spec | bool]) -> None:
        super().__init__(graph, variables)
        self._spec = spec

    def spec(self, steps: Sequence[int]) -> Spec | bool:
        return self._spec(steps)

    def reordered(self, steps: Sequence[int]) -> Work[list[int]]:
        ranks = yield from self.ranks(self.graph.ends, None)
        return sorted(steps, key=lambda step: ranks[step * len(ranks) // len(self.variables)])


class EdgeKind(GraphKind):
    """`spec` gets the ends of some edges, and the vertices that they miss. Unless it `heeds_absence`, it is as if the
    forbidden edges were not there.
    """

    def __init__(
        self,
        graph: Graph,
        spec: Callable[[Edges, set[int]], Spec | bool],
        tracks_degrees: bool = True,
        heeds_absence: bool = False,
    ) -> None:
        super().__init__(graph, graph.edge_variables(tracks_degrees))
        self._spec, self._tracks_degrees, self._heeds_absence = spec, tracks_degrees, heeds_absence

    def _ends(self, steps: Sequence[int]) -> Edges:
        return [self.graph.ends[step] for step in polled(steps)]

    def spec(self, steps: Sequence[int]) -> Spec | bool:
        edges = self._ends(steps)
        return self._spec(edges, set(range(len(self.graph.vertices))).difference(*edges))

    def steps(self, forbidden: Collection[int]) -> list[int]:
        return [step for step in polled(super().steps(forbidden)) if self._heeds_absence or step not in forbidden]

    def is_narrow(self, steps: Sequence[int]) -> bool:
        is_sparse = len(steps) <= MOST_EDGES_PER_VERTEX * len(self.graph.vertices)
        return is_sparse and seat(self._ends(steps)).cell_count <= WIDEST_NARROW_FRONTIER

    def reordered(self, steps: Sequence[int]) -> Work[list[int]]:
        from bddcalc.values.graphs.graph import edge_sequence

        ranks = yield from self.ranks(self._ends(steps), self._tracks_degrees)
        return [steps[index] for index in edge_sequence(ranks, self._ends(steps))]
