import random
from array import array

import pytest
from tables import packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first.synthesis import Synthesizer
from bddcalc.kernel.building.dag import reduce_dag, restrict


def nodes_of(packed):
    return [packed.node(index) for index in range(2, packed.node_count)]


@pytest.mark.parametrize("rule", [rules.BDD, rules.ZDD])
def test_equality_is_that_of_truth_tables(rule):
    diagrams = [packed_from_table(table, 3, rule) for table in range(256)]
    for table, diagram in enumerate(diagrams):
        diagram.check()
        assert table_of_packed(diagram, 3) == table
        assert [other for other in range(256) if diagram.equals(diagrams[other])] == [table]


def test_canonical_form_forgets_how_a_diagram_was_made():
    rng = random.Random(1)
    for _ in range(50):
        f, g = random_table(rng, 7), random_table(rng, 7)
        melded = Synthesizer().apply(rules.XOR, packed_from_table(f, 7), packed_from_table(g, 7)).canonical()
        assert nodes_of(melded) == nodes_of(packed_from_table(f ^ g, 7).canonical())
        assert table_of_packed(melded.complement(), 7) == f ^ g ^ (1 << 128) - 1


def test_restriction_agrees_with_truth_tables():
    rng = random.Random(2)
    for _ in range(200):
        table = random_table(rng, 6)
        fixed = {level: rng.random() < 0.5 for level in rng.sample(range(6), rng.randrange(7))}
        mask = sum(32 >> level for level in fixed)
        ones = sum(32 >> level for level, value in fixed.items() if value)
        result = restrict(packed_from_table(table, 6), fixed)
        result.check()
        assert table_of_packed(result, 6) == sum((table >> (point & ~mask | ones) & 1) << point for point in range(64))


def test_size_counts_only_sinks_that_are_reached():
    assert packed_from_table(0b11, 1, rules.ZDD).size() == 2
    assert packed_from_table(0b10, 1, rules.ZDD).size() == 3
    assert packed_from_table(0b11, 1, rules.BDD).size() == 1


@pytest.mark.parametrize(("level", "lo"), [(1, 2), (0, 3), (0, 9)])
def test_a_branch_that_does_not_go_down_is_refused(level, lo):
    with pytest.raises(ValueError, match="3"):
        reduce_dag(rules.BDD, array("I", [0, 0, 1, level]), array("I", [0, 1, 0, lo]), array("I", [0, 1, 1, 1]), [3])
