import random
from itertools import permutations

import pytest
from tables import packed_from_table, random_table

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.store import Store


def permuted(table, order):
    top = len(order) - 1
    sources = (sum((point >> top - new & 1) << top - old for new, old in enumerate(order)) for point in range(2 << top))
    return sum((table >> source & 1) << point for point, source in enumerate(sources))


def shared_size(diagrams):
    nodes = {}
    reached = set()
    for diagram in diagrams:
        names = [0, 1]
        for node in range(2, diagram.node_count):
            level, lo, hi = diagram.node(node)
            names.append(nodes.setdefault((diagram.rule, level, names[lo], names[hi]), len(nodes) + 2))
            reached.update((names[lo], names[hi]))
        reached.add(names[diagram.root])
    return len(reached)


def size_in_order(tables, order):
    return shared_size([packed_from_table(permuted(table, order), len(order), rule) for table, rule in tables])


def hidden_weighted_bit(count):
    table = sum((point >> count - point.bit_count() & 1) << point for point in range(1, 1 << count))
    return packed_from_table(table, count)


@pytest.mark.parametrize("kinds", [[rules.BDD], [rules.ZDD], [rules.BDD, rules.ZDD]])
def test_extremes_agree_with_trying_every_order(kinds):
    rng = random.Random(len(kinds) + kinds[0])
    for _ in range(60):
        count = rng.randint(1, 4)
        tables = [(random_table(rng, count), rng.choice(kinds)) for _ in range(rng.choice([1, 1, 2, 3]))]
        sizes = [size_in_order(tables, order) for order in permutations(range(count))]
        for worst in (False, True):
            size, levels = Store.extreme_order([packed_from_table(table, count, rule) for table, rule in tables], worst)
            assert size == (max if worst else min)(sizes)
            assert size == size_in_order(tables, levels + [level for level in range(count) if level not in levels])


def test_an_order_can_spare_a_family_its_false_sink():
    chain = packed_from_table(0b1011, 2, rules.ZDD)
    assert (chain.size(), Store.extreme_order([chain], False)) == (5, (3, [1, 0]))


def test_blocks_give_one_answer_on_any_number_of_threads():
    table = random.Random(5).getrandbits(1 << 9) * sum(1 << (1 << 9) * point for point in (3, 5, 6, 17, 30))
    diagram = packed_from_table(table, 14)
    before = team.threads()
    try:
        answers = [team.set_threads(threads) or Store.extreme_order([diagram], False) for threads in (1, 3)]
    finally:
        team.set_threads(before)
    assert answers[0] == answers[1]
    assert size_in_order([(table, rules.BDD)], answers[0].levels) == answers[0].size <= diagram.size()


def test_stopping_leaks_nothing():
    diagram = hidden_weighted_bit(7)
    expected = Store.extreme_order([diagram], True)
    before = memory.used()
    for successes in range(0, 30, 3):
        memory.fail_allocation_after(successes)
        with pytest.raises(OutOfMemory):
            Store.extreme_order([diagram], True)
        assert memory.used() == before
    limits.interrupt_after(8)
    with pytest.raises(KeyboardInterrupt):
        Store.extreme_order([diagram], True)
    assert memory.used() == before
    assert Store.extreme_order([diagram], True) == expected
