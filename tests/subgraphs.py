"""Random small graphs, and each graph family by its definition."""

from collections import Counter
from itertools import combinations, product

from bddcalc.values.graphs.graph import Graph


def random_graph(rng, workspace, most_vertices=7, most_edges=9):
    """Often directed, and often with loops, parallel edges or isolated vertices. Vertices are their own places."""
    count = rng.randint(1, most_vertices)
    pairs = [pair for pair in product(range(count), repeat=2) if pair[0] != pair[1] or rng.random() < 0.15]
    edges = rng.choices(pairs, k=rng.randint(0, most_edges)) if pairs else []
    if rng.random() < 0.4:
        ring = rng.sample(range(count), count)
        edges = (list(zip(ring, ring[1:] + ring[:1], strict=True)) + edges)[:most_edges]
    return Graph(workspace, edges, range(count), directed=rng.random() < 0.4, keep_order=rng.random() < 0.5)


def subsets(count):
    return [frozenset(chosen) for size in range(count + 1) for chosen in combinations(range(count), size)]


def members(family, variables):
    """The members, as sets of positions in `variables`."""
    family.diagram.packed().check()
    assert set(family.scope) == set(variables)
    return {frozenset(map(variables.index, member)) for member in family.members()}


class Subgraph:
    def __init__(self, graph, positions):
        self.directed, self.size, self.all_ends = graph.directed, len(positions), graph.ends
        edges = [graph.ends[position] for position in positions]
        self.out, self.into = Counter(edge[0] for edge in edges), Counter(edge[1] for edge in edges)
        self.degree = self.out + self.into
        self.component = list(range(len(graph.vertices)))
        for first, second in edges:
            old, new = self.component[first], self.component[second]
            self.component = [new if each == old else each for each in self.component]
        self.acyclic = len(set(self.component)) == len(self.component) - len(edges)
        self.spanning = len(self.degree) == len(self.component)

    def joins(self, vertices):
        return len({self.component[vertex] for vertex in vertices}) <= 1

    def is_rooted_forest(self, roots):
        one_each = sorted(self.component[root] for root in roots) == sorted(set(self.component))
        away = all(self.into[vertex] == (vertex not in roots) for vertex in range(len(self.component)))
        return self.acyclic and one_each and (away or not self.directed)

    def is_partition(self, parts, sizes):
        inside = sum(self.component[first] == self.component[second] for first, second in self.all_ends)
        found = Counter(self.component).values()
        return inside == self.size and len(found) == parts and sizes.issuperset(found)

    def is_chain(self):
        one_way = not self.directed or max([*self.out.values(), *self.into.values()], default=0) == 1
        return self.size > 0 and one_way and self.joins(self.degree) and max(self.degree.values()) <= 2

    def is_cycle(self):
        return self.is_chain() and not self.acyclic

    def is_path(self, terminals):
        ends = zip(terminals, (self.out, self.into), strict=False)
        right_ends = all(self.degree[end] == 1 and (way[end] or not self.directed) for end, way in ends)
        return self.is_chain() and self.acyclic and right_ends


def arcs(graph):
    return set(graph.ends) | (set() if graph.directed else {ends[::-1] for ends in graph.ends})


def is_connected(graph, chosen):
    inside = [position for position, ends in enumerate(graph.ends) if chosen.issuperset(ends)]
    return bool(chosen) and Subgraph(graph, inside).joins(chosen)


def is_independent(graph, chosen):
    return not any(first in chosen and second in chosen for first, second in graph.ends)
