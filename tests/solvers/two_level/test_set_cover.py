import random
from itertools import combinations

import pytest

from bddcalc.solvers.two_level.set_cover import Budget, OutOfWork, least_cover


def covers(rows, columns):
    taken = sum(1 << column for column in columns)
    return all(row & taken for row in rows)


def random_rows(rng, row_count, column_count, density):
    return [sum(1 << column for column in rng.sample(range(column_count), density)) for _ in range(row_count)]


def test_the_cover_has_fewest_columns_and_then_least_weight():
    rng = random.Random(3)
    for _ in range(150):
        column_count = rng.randint(3, 10)
        rows = random_rows(rng, rng.randrange(25), column_count, rng.randint(1, 3))
        weights = [rng.randint(1, 4) for _ in range(column_count)]
        subsets = (subset for size in range(column_count + 1) for subset in combinations(range(column_count), size))
        best = min((len(each), sum(weights[column] for column in each)) for each in subsets if covers(rows, each))
        cover, proved = least_cover(rows, weights, Budget(10**7))
        assert proved and covers(rows, cover)
        assert (len(cover), sum(weights[column] for column in cover)) == best


def test_a_search_that_is_cut_short_gives_an_irredundant_cover_and_says_so():
    rows = random_rows(random.Random(4), 200, 60, 4)
    cover, proved = least_cover(rows, [1] * 60, Budget(20_000))
    assert not proved and covers(rows, cover)
    assert not any(covers(rows, set(cover) - {column}) for column in cover)
    with pytest.raises(OutOfWork):
        least_cover(rows, [1] * 60, Budget(100))
