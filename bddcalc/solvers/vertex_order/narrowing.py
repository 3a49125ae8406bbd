"""The search for an order of a graph's vertices that keeps the frontier narrow, whatever their labels are.

Each component is ordered by itself. A few constructions give starting orders, and annealing improves the best of them.
The effort follows the estimated cost of the job that the order is for, up to a fixed amount, and involves no clock.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import permutations, product
from operator import add, sub

from bddcalc.solvers.vertex_order.arrangement import Arrangement
from bddcalc.values.polling import polled, sorted_positions

Adjacency = list[list[int]]

# The effort on an order follows the states that it may save. Benchmark: graphs.
NOTABLE_BITS = 0.4  # a gain too small to give up the order that users wrote
TRIVIAL_BITS = 10  # a job so small that the order which users wrote will do
HOPELESS_BITS = 200  # annealing would not bring such a job within reach
ALWAYS_TRIED = 5  # starting orders
STATES_PER_BUILDING_STEP = 64  # a step is a vertex or an edge of a starting order
LEAST_BUILDING_STEPS = 10_000
MOST_BUILDING_STEPS = 1_000_000
STATES_PER_ANNEALING_STEP = 16  # a step is a look at one neighbour
MOST_ANNEALING_STEPS = 200_000_000
HEATS = (1.0, 0.25, 2.0, 0.5)  # in turn, as shares of what a cooling has the time to settle
STEPS_PER_VERTEX_AND_HEAT = 6_000
LEAST_STEPS_PER_VERTEX = 2_000  # in one cooling
MOST_STEPS_PER_VERTEX = 50_000
MOST_COOLINGS = 12


def adjacency_of(vertex_count: int, ends: Iterable[tuple[int, int]]) -> Adjacency:
    """Each vertex's neighbours in increasing order, without directions, loops or repeats."""
    neighbors: Adjacency = [[] for _ in polled(range(vertex_count))]
    for first, second in polled(ends):
        if first != second:
            neighbors[first].append(second)
            neighbors[second].append(first)
    return [sorted(set(each)) for each in polled(neighbors)]


def narrow_ranks(vertex_count: int, ends: Iterable[tuple[int, int]], tracks_degrees: bool = True) -> list[int]:
    """Where each of the vertices 0, 1, … should come, for edges that go by their earlier end, then their later one.

    On a grid, a search that `tracks_degrees` does best by rows, and one that tracks only components by diagonals.
    """
    adjacency = adjacency_of(vertex_count, ends)
    order: list[int] = []
    for members in _components(adjacency):
        if len(members) <= 3:
            order += members
            continue
        part = _part(adjacency, members)
        best = _order_component(Arrangement(part, tracks_degrees), part, len(members) / vertex_count)
        order += map(members.__getitem__, best)
    return sorted_positions(order)


def narrow_vertex_ranks(vertex_count: int, ends: Iterable[tuple[int, int]]) -> list[int]:
    """The like for a search that decides vertices.

    Such a search must remember the earlier vertices that have a later neighbour, and one that decides edges the later
    vertices that have an earlier one. So each order is the other's mirror image.
    """
    last = vertex_count - 1
    mirrored = narrow_ranks(vertex_count, ((last - first, last - second) for first, second in ends))
    return [last - rank for rank in reversed(mirrored)]


def sweeps(adjacency: Adjacency, count: int) -> list[list[int]]:
    """The first few starting orders, a component after another."""
    orders: list[list[int]] = [[] for _ in range(count)]
    for members in _components(adjacency):
        tried = [range(len(members))] * count if len(members) <= 3 else _starting_orders(_part(adjacency, members))
        for order, each in zip(orders, tried, strict=False):
            order += map(members.__getitem__, each)
    return orders


def _part(adjacency: Adjacency, members: list[int]) -> Adjacency:
    local = {vertex: index for index, vertex in enumerate(polled(members))}
    return [[local[neighbor] for neighbor in adjacency[vertex]] for vertex in polled(members)]


def _components(adjacency: Adjacency) -> Iterator[list[int]]:
    distances = [-1] * len(adjacency)
    for vertex in polled(range(len(adjacency))):
        if distances[vertex] < 0:
            yield sorted(_explore(adjacency, vertex, distances))


def _explore(adjacency: Adjacency, source: int, distances: list[int]) -> list[int]:
    """Fill in the distances from `source`, where they are negative, and give the vertices by distance."""
    distances[source] = 0
    reached = [source]
    for vertex in polled(reached):
        for neighbor in adjacency[vertex]:
            if distances[neighbor] < 0:
                distances[neighbor] = distances[vertex] + 1
                reached.append(neighbor)
    return reached


def _order_component(row: Arrangement, adjacency: Adjacency, share: float) -> list[int]:
    written = list(range(len(adjacency)))
    if row.arrange(written) <= TRIVIAL_BITS:
        return written
    starts = _best_starts(row, adjacency, written)
    best_bits, best = starts[0]
    if best_bits > HOPELESS_BITS:
        return best
    most = MOST_ANNEALING_STEPS * share
    each = min(2**best_bits / STATES_PER_ANNEALING_STEP / MOST_COOLINGS, MOST_STEPS_PER_VERTEX * len(adjacency))
    each = min(max(each, LEAST_STEPS_PER_VERTEX * min(len(adjacency), 200)), most / len(starts))
    heat = min(4.0, each / len(adjacency) / STEPS_PER_VERTEX_AND_HEAT)
    for done in range(MOST_COOLINGS):
        if done >= len(starts) and done * each >= min(most, 2**best_bits / STATES_PER_ANNEALING_STEP):
            break
        row.arrange(starts[done % len(starts)][1] if done % len(starts) else best)
        order = row.anneal(int(each), heat * HEATS[done % len(HEATS)])
        if (bits := row.arrange(order)) < best_bits:
            best_bits, best = bits, order
    return best


def _best_starts(row: Arrangement, adjacency: Adjacency, written: list[int]) -> list[tuple[float, list[int]]]:
    """Three orders with their costs, the best first."""
    size = len(adjacency) + sum(map(len, adjacency)) // 2
    ranked = [(row.arrange(written) - NOTABLE_BITS, written)]
    for tried, order in enumerate(_starting_orders(adjacency), 1):
        ranked += [(row.arrange(each), each) for each in (order, order[::-1])]
        ranked = sorted(ranked, key=lambda entry: entry[0])[:3]
        worthwhile = 2 ** min(ranked[0][0], HOPELESS_BITS) / STATES_PER_BUILDING_STEP
        if tried >= ALWAYS_TRIED and tried * size > min(MOST_BUILDING_STEPS, max(LEAST_BUILDING_STEPS, worthwhile)):
            break
    return ranked


def _starting_orders(adjacency: Adjacency) -> Iterator[list[int]]:
    """Greedy growth suits graphs like trees, and sweeps between far corners suit graphs like maps and meshes."""
    corners = _corners(adjacency)
    yield _grow(adjacency, corners[0], _subtree_sizes(adjacency, corners[0]))
    for near, other in product(corners[:2], corners[2:]):
        # On a mesh, the distances to the two ends of a side have the same sum all along a row.
        yield _sorted_by(map(add, near, other), near)
    for near, other in permutations(corners, 2):
        yield _sorted_by(near, other)
        yield _sorted_by(map(sub, near, other), near)
    for near in corners:
        yield _grow(adjacency, near, near)


def _sorted_by(keys: Iterable[int], tie_breaks: list[int]) -> list[int]:
    combined = [key * len(tie_breaks) + tie_break for key, tie_break in zip(keys, polled(tie_breaks), strict=True)]
    return sorted_positions(combined)


def _corners(adjacency: Adjacency) -> list[list[int]]:
    """The distances from each of four vertices: two that are far apart, and one off to each side of them."""

    def from_remotest(remoteness: Sequence[int]) -> list[int]:
        most = max(remoteness)
        candidates = (vertex for vertex, distance in enumerate(remoteness) if distance == most)
        distances = [-1] * len(adjacency)
        _explore(adjacency, min(candidates, key=lambda vertex: len(adjacency[vertex])), distances)
        return distances

    first = from_remotest(from_remotest([0] * len(adjacency)))
    second = from_remotest(first)
    third = from_remotest([one + other if one and other else 0 for one, other in zip(first, second, strict=True)])
    detours = [sum(distances) if all(distances) else 0 for distances in zip(polled(first), second, third, strict=True)]
    return [*sorted((first, second)), third, from_remotest(detours)]


def _subtree_sizes(adjacency: Adjacency, distances: list[int]) -> list[int]:
    """How many vertices hang from each one, in a tree of shortest paths."""
    sizes = [1] * len(adjacency)
    for vertex in polled(sorted_positions(distances)[:0:-1]):
        sizes[min(adjacency[vertex], key=distances.__getitem__)] += sizes[vertex]
    return sizes


def _grow(adjacency: Adjacency, distances: list[int], tie_breaks: list[int]) -> list[int]:
    """From the vertex at distance 0, keep adding the neighbour that leaves fewest vertices waiting for others."""
    missing = [len(neighbors) for neighbors in adjacency]
    releases = [0] * len(adjacency)  # the placed vertices that wait for this one alone
    placed: dict[int, None] = {}
    candidates = [(0, 0, distances.index(0))]

    def offer(vertex: int) -> None:
        heappush(candidates, ((missing[vertex] > 0) - releases[vertex], tie_breaks[vertex], vertex))

    for _ in polled(adjacency):
        while (vertex := heappop(candidates)[2]) in placed:
            pass
        placed[vertex] = None
        for neighbor in adjacency[vertex]:
            missing[neighbor] -= 1
            if neighbor not in placed:
                offer(neighbor)
        for waiting in (vertex, *adjacency[vertex]):
            if missing[waiting] == 1 and waiting in placed:
                last = next(each for each in adjacency[waiting] if each not in placed)
                releases[last] += 1
                offer(last)
    return list(placed)
