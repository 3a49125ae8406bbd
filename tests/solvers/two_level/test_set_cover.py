import random
from array import array
from itertools import combinations, islice

import pytest

from bddcalc.solvers.two_level import set_cover


def covers(rows, columns):
    return all(not set(columns).isdisjoint(row) for row in rows)


def random_rows(rng, row_count, column_count, density):
    return [array("I", sorted(rng.sample(range(column_count), density))) for _ in range(row_count)]


@pytest.mark.parametrize("searches_locally", [True, False])
def test_the_last_cover_is_the_cheapest(monkeypatch, searches_locally):
    if not searches_locally:
        monkeypatch.setattr(set_cover._Part, "look", lambda part: None)
    rng = random.Random(3)
    for _ in range(200):
        column_count = rng.randint(4, 11)
        rows = random_rows(rng, rng.randrange(40), column_count, rng.randint(2, 4))
        dearest = rng.choice([1, 4, 50])
        costs = [rng.randint(1, dearest) for _ in range(column_count)]
        subsets = (subset for size in range(column_count + 1) for subset in combinations(range(column_count), size))
        best = min(sum(costs[column] for column in each) for each in subsets if covers(rows, each))
        found = [cover for cover in set_cover.cheaper_covers(rows, costs, (), 10**6) if cover is not None]
        assert all(covers(rows, cover) for cover in found)
        assert sum(costs[column] for column in found[-1]) == best
        assert not any(set_cover.cheaper_covers(rows, costs, (), best))


def test_every_cover_on_the_way_is_irredundant():
    rows = random_rows(random.Random(4), 900, 200, 5)
    found = [cover for cover in islice(set_cover.cheaper_covers(rows, [1] * 200, range(200), 200), 10) if cover]
    assert found and all(covers(rows, cover) for cover in found)
    assert not any(covers(rows, set(cover) - {column}) for cover in found for column in cover)
