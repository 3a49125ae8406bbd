"""Forests, connected subgraphs and matchings of a dense graph, by recurrences over its sets of vertices.

Twins, which have the same edges to all the others, are not told apart. So a set is a count for each class of twins, and
its index has those counts as digits. Counts by total are the digits of one number, as in `matrix_tree`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, islice, product
from math import comb, prod
from operator import mul
from typing import TYPE_CHECKING

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.frontier.question import Goal, Question, Tallied
from bddcalc.solvers.subgraphs.kinds import EdgeKind, Edges, Shape
from bddcalc.solvers.turns import NANOSECONDS_PER_STEP, Unsuitable, Work
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.solvers.frontier.builder import Spec
    from bddcalc.values.graphs.graph import Graph

Links = list[list[int]]  # between every two vertices: the ways to choose among their edges

# No benchmark chose these limits. The first is that of 16 vertices without twins.
MOST_SPLITS = 3**16
MOST_VERTICES = 1000
MOST_BITS = 1 << 20
NANOSECONDS_PER_TERM = 200


class DenseKind(EdgeKind):
    def __init__(self, graph: Graph, spec: Callable[[Edges, set[int]], Spec | bool], shape: Shape) -> None:
        self._shape, self._is_matching = shape, shape.is_matching
        super().__init__(graph, spec, tracks_degrees=self._is_matching)
        if len(graph.vertices) <= MOST_VERTICES:
            links, _ = self._links(Question((), (), [0] * len(graph.ends), None, None, Goal.COUNT), 0)
            self.has_own_method = _twins(links) is not None

    def _links(self, question: Question, bits: int) -> tuple[Links, int]:
        """With the required edges contracted, or in a matching taken out; and a factor for all that this settles."""
        ends, is_connected = self.graph.ends, self._shape is Shape.CONNECTED
        leaders: list[int | None] = list(range(len(self.graph.vertices)))
        factor = 1
        for each in polled(question.required, 16):
            one, other = pair = [leaders[end] for end in ends[each]]
            if None in pair or (one == other and not is_connected):
                return [], 0
            leaders = [(None if self._is_matching else one) if leader in pair else leader for leader in leaders]
            factor <<= bits * question.weights[each]
        number = {leader: place for place, leader in enumerate(sorted({each for each in leaders if each is not None}))}
        links = [[int(is_connected)] * len(number) for _ in number]
        for each, (tail, head) in enumerate(polled(ends, 16)):
            one, other = leaders[tail], leaders[head]
            if each in question.required or each in question.forbidden or one is None or other is None:
                continue
            taken, ways = 1 << bits * question.weights[each], links[number[one]][number[other]]
            if one != other:
                ways = ways * (1 + taken) if is_connected else ways + taken
                links[number[one]][number[other]] = links[number[other]][number[one]] = ways
            elif is_connected:
                factor *= 1 + taken
        return links, factor

    def tally(self, question: Question) -> Work[Tallied]:
        yield 5 * NANOSECONDS_PER_TERM * len(self.variables)
        weights = [weight for each, weight in enumerate(question.weights) if each not in question.forbidden]
        size = len(weights) // 8 + 1  # of a count, in bytes
        length = 8 * size * (1 + sum(weights))
        if min(weights, default=0) < 0 or length > MOST_BITS:
            raise Unsuitable
        links, number = self._links(question, 8 * size)
        if (classes := _twins(links)) is None:
            raise Unsuitable
        sets = _Sets(links, classes, NANOSECONDS_PER_TERM + int((length / 64) ** 1.6))
        if self._is_matching:
            number *= yield from sets.matchings(self._shape is Shape.MATCHING)
        else:
            number *= yield from (sets.forests() if self._shape is Shape.FOREST else sets.connected())
        digits = number.to_bytes(length // 8, "little")
        totals = (int.from_bytes(digits[start : start + size], "little") for start in range(0, len(digits), size))
        return Tallied(dict(enumerate(polled(totals))), "a recurrence over the sets of vertices")


def _twins(links: Links) -> list[list[int]] | None:
    """The classes, unless there would be too many ways to split a set in two."""
    classes: list[list[int]] = []
    for vertex, row in enumerate(polled(links, 4)):
        for members in classes:
            swapped, first = list(row), members[0]
            swapped[vertex], swapped[first] = row[first], row[vertex]
            if swapped == links[first]:
                members.append(vertex)
                break
        else:
            classes.append([vertex])
        if prod(comb(len(members) + 2, 2) for members in classes) > MOST_SPLITS:
            return None
    return classes


class _Sets:
    """The *pivot* of a set is a vertex of its first class. Each table starts with the entry of the empty set."""

    def __init__(self, links: Links, classes: Sequence[Sequence[int]], price: int) -> None:
        self._links = [[links[one[0]][other[-1]] for other in classes] for one in classes]
        self._sizes, self._price = list(map(len, classes)), price
        self._strides = list(accumulate((size + 1 for size in self._sizes), mul, initial=1))

    def _each(self) -> Iterator[tuple[int, int, list[int]]]:
        """Each set but the empty one, after its subsets: its index, its pivot's class, and the counts of the rest."""
        digits = product(*(range(size + 1) for size in reversed(self._sizes)))
        for index, counts in islice(enumerate(digits), 1, None):
            yield index, *_without_pivot(counts[::-1])

    def _parts(self, pivot: int, rest: Sequence[int]) -> list[tuple[int, int]]:
        """The indices of the subsets that have the pivot, and how many each stands for."""
        parts = [(self._strides[pivot], 1)]
        for stride, count in zip(self._strides, rest, strict=False):
            if count:
                choices = [(stride * taken, comb(count, taken)) for taken in range(count + 1)]
                parts = [(part + more, ways * others) for more, others in choices for part, ways in parts]
        return parts

    def _sum(self, terms: Iterator[int], length: int) -> Work[int]:
        yield self._price * (length + 16)
        limits.spend(self._price * (length + 16) // NANOSECONDS_PER_STEP)
        return sum(terms if self._price < 2 * NANOSECONDS_PER_TERM else polled(terms, 1))

    def matchings(self, may_skip: bool) -> Work[int]:
        counts = [1]
        for index, pivot, rest in self._each():
            others = index - self._strides[pivot]
            mates = zip(rest, self._links[pivot], self._strides, strict=False)
            terms = (count * link * counts[others - stride] for count, link, stride in mates if count)
            counts.append(may_skip * counts[others] + (yield from self._sum(terms, len(rest))))
        return counts[-1]

    def connected(self) -> Work[int]:
        """All the subgraphs, but for those in which the pivot's component is smaller."""
        subgraphs, connected = [1], [0]
        for index, pivot, rest in self._each():
            subgraphs.append(subgraphs[index - self._strides[pivot]] * prod(map(pow, self._links[pivot], rest)))
            parts = self._parts(pivot, rest)[:-1]
            terms = (ways * connected[part] * subgraphs[index - part] for part, ways in parts)
            connected.append(subgraphs[index] - (yield from self._sum(terms, len(parts))))
        return connected[-1]

    def forests(self) -> Work[int]:
        """A forest is the pivot's tree and a forest. A tree is one branch at the pivot, and a tree."""
        forests, trees = [1], [0]
        edges_into = [[0] for _ in self._sizes]  # each set, from a vertex of each class
        for index, pivot, rest in self._each():
            for table, link in zip(edges_into, self._links[pivot], strict=True):
                table.append(table[index - self._strides[pivot]] + link)
            parts, edges = self._parts(*_without_pivot(rest)) if any(rest) else [], edges_into[pivot]
            terms = (ways * edges[part] * trees[part] * trees[index - part] for part, ways in parts)
            trees.append((yield from self._sum(terms, len(parts))) if parts else 1)
            parts = self._parts(pivot, rest)
            terms = (ways * trees[part] * forests[index - part] for part, ways in parts)
            forests.append((yield from self._sum(terms, len(parts))))
        return forests[-1]


def _without_pivot(counts: Sequence[int]) -> tuple[int, list[int]]:
    pivot = next(place for place, count in enumerate(counts) if count)
    return pivot, [count - (place == pivot) for place, count in enumerate(counts)]
