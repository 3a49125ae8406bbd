import random
from itertools import combinations

import pytest
from tables import packed_from_table, random_table

from bddcalc.kernel import rules
from bddcalc.kernel.building import set_lists
from bddcalc.kernel.building.conversion import convert
from bddcalc.kernel.queries.members import each_set


@pytest.mark.parametrize("rule", [rules.BDD, rules.ZDD])
def test_conversion_keeps_the_solutions(rule):
    rng = random.Random(1)
    for _ in range(300):
        level_count = rng.randrange(7)
        table = random_table(rng, level_count)
        converted = convert(packed_from_table(table, level_count, rule), range(level_count))
        converted.check()
        assert converted.equals(packed_from_table(table, level_count, 1 - rule))


def test_conversion_needs_every_level_in_use():
    with pytest.raises(ValueError, match="other levels"):
        convert(packed_from_table(0b0110, 2), [0])


def test_sets_come_back_in_dictionary_order():
    rng = random.Random(2)
    for _ in range(300):
        sets = [tuple(sorted(rng.sample(range(6), rng.randrange(5)))) for _ in range(rng.randrange(12))]
        packed = set_lists.pack_sets(sets)
        packed.check()
        assert list(each_set(packed)) == sorted(set(sets))


@pytest.mark.parametrize("size", range(7))
def test_combinations(size):
    levels = [1, 2, 5, 7, 8]
    assert list(each_set(set_lists.pack_combinations(levels, size))) == list(combinations(levels, size))
