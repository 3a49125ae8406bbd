import random

import pytest

from bddcalc.solvers.frontier.plans import seat
from bddcalc.solvers.vertex_order.arrangement import Arrangement
from bddcalc.solvers.vertex_order.narrowing import adjacency_of, narrow_ranks
from bddcalc.values.graphs.graph import edge_sequence


def mesh(rows, columns, wrapped=False):
    across = [(vertex, vertex + 1) for vertex in range(rows * columns) if (vertex + 1) % columns]
    around = [(start, start + columns - 1) for start in range(0, rows * columns, columns)]
    return across + [(vertex, vertex + columns) for vertex in range((rows - 1) * columns)] + (around if wrapped else [])


def shuffled(edges, rng):
    count = max(map(max, edges)) + 1
    labels = rng.sample(range(count), count)
    return count, [(labels[first], labels[second]) for first, second in rng.sample(edges, len(edges))]


@pytest.mark.parametrize(
    ("edges", "most_cells"),
    [
        (mesh(10, 10), 11),
        (mesh(4, 300), 5),
        (mesh(30, 5, wrapped=True), 7),
        ([(child // 2, child) for child in range(1, 512)], 9),
        ([(0, leg) for leg in range(1, 101)] + [(leg, leg + 100) for leg in range(1, 101)], 3),
        (mesh(5, 5) + [(first + 30, second + 30) for first, second in mesh(3, 9)], 6),
    ],
    ids=["grid", "strip", "tube", "tree", "spider", "pieces"],
)
def test_labels_do_not_decide_the_frontier(edges, most_cells):
    rng = random.Random(3)
    for _ in range(3):
        count, ends = shuffled(edges, rng)
        ranks = narrow_ranks(count, ends)
        assert sorted(ranks) == list(range(count)) and ranks == narrow_ranks(count, ends)
        assert seat([ends[position] for position in edge_sequence(ranks, ends)]).cell_count <= most_cells


def test_annealing_alone_untangles_a_ladder():
    count, ends = shuffled(mesh(6, 2), random.Random(4))
    row = Arrangement(adjacency_of(count, ends), True)
    tangled = row.arrange(range(count))
    best = Arrangement(adjacency_of(count, mesh(6, 2)), True).arrange(range(count))
    assert row.arrange(row.anneal(500_000, 4.0)) <= best + 1e-9 < tangled
