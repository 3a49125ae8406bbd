"""Orders that keep the variables of each clause close together. Here variables count from 0, as in a draft."""

from collections.abc import Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush

from bddcalc.kernel.runtime import limits
from bddcalc.planning.clauses.simplify import Clause
from bddcalc.values.polling import polled

# More of either finds better orders, and delays the start. Benchmark: files.
FORCE_ROUNDS = 12
WIDEST_SEPARATOR = 150


class Hypergraph:
    """Each set of two or more variables that share a clause is an edge."""

    def __init__(self, clauses: Sequence[Clause], variable_count: int) -> None:
        self.clauses, self.count = clauses, variable_count

    @cached_property
    def edges(self) -> list[frozenset[int]]:
        edges = (frozenset([abs(each) - 1 for each in clause]) for clause in polled(self.clauses) if len(clause) > 1)
        return list(dict.fromkeys(edges))

    @cached_property
    def incident(self) -> list[list[int]]:
        incident: list[list[int]] = [[] for _ in range(self.count)]
        for index, edge in enumerate(polled(self.edges)):
            for variable in edge:
                incident[variable].append(index)
        return incident

    def breadth_first(self) -> list[int]:
        """Cuthill and McKee's order, each component from a variable at its rim."""
        order: dict[int, None] = {}
        for start in polled(range(self.count)):
            if start not in order:
                order.update(dict.fromkeys(self._spread(self._spread(start)[-1])))
        return list(order)

    def _spread(self, start: int) -> list[int]:
        reached, seen, crossed = [start], {start}, set()
        for variable in polled(reached):
            found: list[int] = []
            for index in self.incident[variable]:
                if index not in crossed:
                    crossed.add(index)
                    found += self.edges[index] - seen
                    seen.update(self.edges[index])
            reached += sorted(found, key=lambda each: (len(self.incident[each]), each))
        return reached

    def by_force(self) -> list[int]:
        """Aloul, Markov and Sakallah's FORCE: move each variable to the mean centre of its edges, again and again."""
        order = list(range(self.count))
        for _ in range(FORCE_ROUNDS):
            place = sorted(range(self.count), key=order.__getitem__)
            centres = [sum(map(place.__getitem__, edge)) / len(edge) for edge in polled(self.edges)]
            pulls = [
                sum(map(centres.__getitem__, edges)) / len(edges) if edges else place[variable]
                for variable, edges in enumerate(polled(self.incident))
            ]
            order = sorted(order, key=pulls.__getitem__)
        return order

    def by_closing(self) -> list[int]:
        """Next the variable that does most to complete clauses, so that they prune early. It suits either end."""
        missing = list(map(len, self.edges))
        score = [len(edges) / 1024 for edges in self.incident]
        heap = [(-value, variable) for variable, value in enumerate(score)]
        heapify(heap)
        order: dict[int, None] = {}
        while heap:
            _, variable = heappop(heap)
            if variable in order:
                continue
            limits.poll()
            order[variable] = None
            for index in self.incident[variable]:
                missing[index] -= 1
                # A long edge pulls when it is opened and when it is nearly complete, which keeps the work linear.
                if missing[index] <= 3 or missing[index] == len(self.edges[index]) - 1:
                    for other in self.edges[index]:
                        if other not in order:
                            score[other] += 1 / missing[index] ** 2
                            heappush(heap, (-score[other], other))
        return list(order)

    def by_elimination(self) -> list[int]:
        """The tree of a minimum-degree elimination in preorder, so that a separator stands above what it separates."""
        sequence, separators = self._eliminate()
        turn = {variable: place for place, variable in enumerate(sequence)}
        children: dict[int | None, list[int]] = {}
        weight = [1] * self.count
        for variable, separator in zip(polled(sequence), separators, strict=True):
            parent = min(separator, key=turn.__getitem__, default=None)
            children.setdefault(parent, []).append(variable)
            if parent is not None:
                weight[parent] += weight[variable]
        order, stack = [], sorted(children.get(None, ()), reverse=True)
        while stack:
            order.append(stack.pop())
            stack += sorted(children.get(order[-1], ()), key=lambda child: (weight[child], child), reverse=True)
        return order

    def _eliminate(self) -> tuple[list[int], list[frozenset[int]]]:
        """Variables in turn, each with its neighbours at that time. Degrees are worked out only when they matter."""
        edges = list(self.edges)
        incident = list(map(set, self.incident))
        heap = [(min(len(each), 2), -variable) for variable, each in enumerate(incident)]
        heapify(heap)
        bounds = {-negated: bound for bound, negated in heap}
        sequence: list[int] = []
        separators: list[frozenset[int]] = []
        while heap and heap[0][0] <= WIDEST_SEPARATOR:
            limits.poll()
            bound, negated = heappop(heap)
            variable = -negated
            if bounds.get(variable) != bound:
                continue
            neighbours = frozenset().union(*map(edges.__getitem__, incident[variable])) - {variable}
            if len(neighbours) > bound:
                bounds[variable] = len(neighbours)
                heappush(heap, (len(neighbours), negated))
                continue
            del bounds[variable]
            sequence.append(variable)
            separators.append(neighbours)
            for index in incident[variable].copy():
                for other in edges[index]:
                    incident[other].discard(index)
            for other in neighbours:
                incident[other].add(len(edges))
                bounds[other] = max(bounds[other] - 1, len(neighbours) - 1)
                heappush(heap, (bounds[other], -other))
            edges.append(neighbours)
        core = sorted(bounds, reverse=True)  # too dense to take apart: it keeps the file's order
        return sequence + core, separators + [frozenset(core[place + 1 : place + 2]) for place in range(len(core))]
