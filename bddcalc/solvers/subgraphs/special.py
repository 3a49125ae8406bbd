"""The kinds that have methods of their own, which are loaded when first used."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.components import Components
from bddcalc.solvers.frontier.counters import Counters
from bddcalc.solvers.frontier.filters import Guarded
from bddcalc.solvers.frontier.paths import Paths
from bddcalc.solvers.frontier.question import Goal, Question, Tallied
from bddcalc.solvers.subgraphs.conditions import Bound, Conditions
from bddcalc.solvers.subgraphs.kinds import EdgeKind, Edges, Kind
from bddcalc.solvers.turns import Work
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.solvers.frontier.builder import Spec
    from bddcalc.solvers.paths.network import Network
    from bddcalc.solvers.subgraphs.matrix_tree import Arc
    from bddcalc.values.graphs.graph import Graph

COST_TO_LOAD = 2e7  # as in `turns`; so a plain build that is nearly done is not kept waiting
COST_PER_EDGE = 30_000  # to simplify


class PathKind(EdgeKind):
    """`terminals` is as for the spec `Paths`."""

    has_own_method = favours_own_method = True

    def __init__(self, graph: Graph, terminals: Sequence[int] | None, spanning: bool) -> None:
        super().__init__(graph, self._paths)
        self.largest = len(graph.vertices) - (terminals is not None)
        self.terminals, self.spanning = terminals, spanning
        self.is_antichain = spanning or terminals is None or len(terminals) == 2
        self._toll = COST_TO_LOAD

    def is_same(self, other: Kind) -> bool:
        if not isinstance(other, PathKind) or other.graph is not self.graph:
            return False
        return (other.terminals, other.spanning) == (self.terminals, self.spanning)

    def _paths(self, edges: Edges, isolated: set[int]) -> Spec | bool:
        if isolated and (self.spanning or isolated.intersection(self.terminals or ())):
            return False
        return Paths(edges, self.terminals, self.graph.directed, self.spanning)

    def _network(self, question: Question) -> tuple[Network, int]:
        from bddcalc.solvers.paths.network import Arc, network_of

        graph, weights = self.graph, question.weights
        usable = (each for each in polled(range(len(weights))) if each not in question.forbidden)
        edges = [Arc(*graph.ends[each], weights[each], each) for each in usable]
        shape = graph.directed, self.terminals, self.spanning
        return network_of(len(graph.vertices), edges, question.required, *shape, question.high)

    def useless(self, conditions: Conditions) -> Work[Collection[int]]:
        yield COST_PER_EDGE * (len(self.variables) - len(conditions.forbidden))
        from bddcalc.solvers.paths.simplify import pieces

        everything = range(len(self.variables))
        capped = [bound for bound in conditions.bounds if bound.high is not None]
        useless = set(conditions.forbidden)
        for weight_of, _, cap in capped or [Bound({}, None, None)]:
            weights = [weight_of.get(each, 0) for each in everything]
            network, _ = self._network(Question(conditions.required, useless, weights, None, cap, Goal.COUNT))
            useless = set(everything).difference(arc.origin for piece in pieces(network) for arc in piece.arcs)
        return useless

    def _expect(self, cost: float) -> None:
        self.own_forecast = cost

    def tally(self, question: Question) -> Work[Tallied]:
        yield self._toll
        from bddcalc.solvers.paths.counting import tally
        from bddcalc.solvers.paths.searches import Job

        self._toll = 0
        network, excess = self._network(question)
        low = None if question.low is None else question.low + excess
        totals, method = yield from tally(network, Job(self.workspace, low, question.goal, self._expect))
        return Tallied({total - excess: ways for total, ways in totals.items()}, method)

    def lightest(
        self, required: Collection[int], forbidden: Collection[int], weights: Sequence[int]
    ) -> Work[int | None]:
        from bddcalc.solvers.paths.counting import tally
        from bddcalc.solvers.paths.searches import Job

        network, excess = self._network(Question(required, forbidden, weights, None, None, Goal.LEAST))
        totals, _ = yield from tally(network, Job(self.workspace, None, Goal.LEAST, None))
        return min(totals) - excess if totals else None


class ForestKind(EdgeKind):
    """Spanning forests with one root in each tree, which are the spanning trees if all the roots are taken as one."""

    has_own_method = favours_own_method = is_antichain = True

    def __init__(self, graph: Graph, roots: Collection[int], directed: bool) -> None:
        super().__init__(graph, self._trees, tracks_degrees=False)
        self.largest = len(graph.vertices) - len(roots)
        self.roots, self.root, self.directed = roots, min(roots), directed

    def _trees(self, edges: Edges, isolated: set[int]) -> Spec | bool:
        others = set(range(len(self.graph.vertices))).difference(self.roots)
        if not others or isolated & others or isolated.issuperset(self.roots):
            return not others
        edges = [(tail if tail in others else self.root, head if head in others else self.root) for tail, head in edges]
        trees = Components(edges, {self.root, *others}, acyclic=True)
        if not self.directed:
            return trees
        arcs_in = [frozenset([int(vertex in others)]) for vertex in range(len(self.graph.vertices))]
        return Guarded(trees, Counters([edge[1:] for edge in edges], arcs_in))

    def _reduced(
        self, required: Collection[int], forbidden: Collection[int], weights: Sequence[int]
    ) -> tuple[set[int], list[Arc], int] | None:
        """With the required edges contracted: the vertices but the root, the arcs, and the weight of those edges."""
        ends = self.graph.ends
        leaders = [self.root if vertex in self.roots else vertex for vertex in range(len(self.graph.vertices))]

        def leader(vertex: int) -> int:
            while leaders[vertex] != vertex:
                leaders[vertex] = leaders[leaders[vertex]]
                vertex = leaders[vertex]
            return vertex

        entered = set(self.roots) if self.directed else set()
        for tail, head in polled(map(ends.__getitem__, required)):
            if leader(tail) == leader(head) or head in entered:
                return None
            leaders[leader(head)] = leader(tail)
            entered.update([head] * self.directed)
        root = leader(self.root)
        free = (each for each in polled(range(len(ends))) if each not in forbidden and ends[each][1] not in entered)
        arcs = [(leader(ends[each][0]), leader(ends[each][1]), weights[each]) for each in free]
        arcs += [] if self.directed else [(head, tail, weight) for tail, head, weight in arcs]
        others = set(map(leader, range(len(leaders)))) - {root}
        return others, [arc for arc in arcs if arc[0] != arc[1] != root], sum(map(weights.__getitem__, required))

    def tally(self, question: Question) -> Work[Tallied]:
        from bddcalc.solvers.subgraphs.matrix_tree import tree_totals

        yield COST_PER_EDGE / 10 * len(self.variables)
        others, arcs, fixed = self._reduced(*question[:3]) or ({self.root}, [], 0)
        totals = yield from tree_totals(others, arcs)
        return Tallied({fixed + total: ways for total, ways in totals.items()}, "the matrix-tree theorem")

    def lightest(
        self, required: Collection[int], forbidden: Collection[int], weights: Sequence[int]
    ) -> Work[int | None]:
        from bddcalc.solvers.subgraphs.matrix_tree import greedy_total, least_total

        others, arcs, fixed = self._reduced(required, forbidden, weights) or ({self.root}, [], 0)
        least = yield from (least_total if self.directed else greedy_total)(others, arcs)
        return None if least is None else fixed + least
