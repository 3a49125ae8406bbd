import random

import pytest
from failing import result_after_failures
from tables import apply_to_tables, packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first import queues
from bddcalc.kernel.breadth_first.synthesis import Synthesizer
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.packed import constant, cube
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.store import Store

OPERATORS = [(rules.BDD, operator) for operator in range(16)] + [(rules.ZDD, operator) for operator in range(8)]


@pytest.mark.parametrize(("rule", "operator"), OPERATORS)
def test_agrees_with_truth_tables(rule, operator):
    rng = random.Random(operator)
    synthesizer = Synthesizer()
    for _ in range(120):
        levels = rng.randrange(9)
        f, g = random_table(rng, levels), random_table(rng, levels)
        result = synthesizer.apply(operator, packed_from_table(f, levels, rule), packed_from_table(g, levels, rule))
        result.check()
        assert table_of_packed(result, levels) == apply_to_tables(operator, f, g, levels)


@pytest.mark.parametrize("engine", ["stack", "base"])
def test_a_bdd_filters_a_zdd(engine):
    rng = random.Random(3)
    store = Store()
    store.engine = engine
    store.add_variables(8)
    for _ in range(300):
        levels = rng.randrange(9)
        f, g = random_table(rng, levels), random_table(rng, levels)
        family, function = (
            store.adopt(packed_from_table(f, levels, rules.ZDD)),
            store.adopt(packed_from_table(g, levels)),
        )
        assert store.apply(rules.AND, family, function).packed().equals(packed_from_table(f & g, levels, rules.ZDD))


@pytest.mark.parametrize("operator", range(16))
def test_one_operand_ends_far_above_the_other(operator):
    rng = random.Random(operator)
    synthesizer = Synthesizer()
    for _ in range(12):
        top = rng.randrange(1, 10)
        f, short = rng.getrandbits(1 << 11), random_table(rng, top)
        g = sum((short >> (point >> 11 - top) & 1) << point for point in range(1 << 11))
        for pair in ((f, g), (g, f)):
            result = synthesizer.apply(operator, *(packed_from_table(table, 11) for table in pair))
            assert result.equals(packed_from_table(apply_to_tables(operator, *pair, 11), 11))


def wide_tables(seed, levels):
    """Wide enough to be split into parts. The second ignores its top levels, so that the first's top is copied."""
    rng = random.Random(seed)
    size = 1 << levels
    f = rng.getrandbits(size) & rng.getrandbits(size) if seed % 2 else rng.getrandbits(size)
    period = size >> rng.choice([0, 1, 3, 12, 13, 14])
    g = rng.getrandbits(period)
    while period < size:
        g, period = g | g << period, 2 * period
    return f, g


@pytest.fixture
def restored_threads():
    before = team.threads()
    yield
    team.set_threads(before)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.usefixtures("restored_threads")
def test_wide_levels_on_any_number_of_threads(seed):
    levels = 17
    rule = rules.ZDD if seed % 3 == 2 else rules.BDD
    f, g = wide_tables(seed, levels)
    operands = packed_from_table(f, levels, rule), packed_from_table(g, levels, rule)
    synthesizer = Synthesizer()
    operator = random.Random(seed).choice([rules.AND, rules.OR, rules.XOR, rules.BUT_NOT])
    expected = packed_from_table(apply_to_tables(operator, f, g, levels), levels, rule)
    for threads, vectors in ((1, 0), (2, 1), (5, 2)):
        team.set_threads(threads)
        queues.use_vectors(vectors)
        result = synthesizer.apply(operator, *operands)
        assert result.equals(expected)
    result.check()


def test_arrays_that_grow_by_huge_pages_keep_their_contents():
    pairs, results = 20, []
    for threads in (1, 3):
        team.set_threads(threads)
        synthesizer, f = Synthesizer(), constant(rules.BDD, False)
        for level in range(pairs):
            f = synthesizer.apply(rules.OR, f, cube(rules.BDD, [(level, True), (pairs + level, True)]))
        results.append(f)
    assert f.node_count == 2 ** (pairs + 1)
    assert f.equals(results[0])


@pytest.mark.parametrize(
    ("inject", "error"), [(memory.fail_allocation_after, OutOfMemory), (limits.interrupt_after, KeyboardInterrupt)]
)
def test_failure_at_every_point_leaks_and_harms_nothing(inject, error):
    f, g = (packed_from_table(table, 16) for table in wide_tables(2, 16))
    synthesizer = Synthesizer()
    expected = synthesizer.apply(rules.XOR, f, g)
    result = result_after_failures(inject, error, synthesizer, lambda: synthesizer.apply(rules.XOR, f, g))
    assert result.equals(expected)


def test_a_hundred_thousand_levels():
    evens, odds = (cube(rules.BDD, [(level, True) for level in range(start, 100_000, 2)]) for start in (0, 1))
    both = Synthesizer().apply(rules.AND, evens, odds)
    assert both.equals(cube(rules.BDD, [(level, True) for level in range(100_000)]))


def test_an_operator_that_fills_the_void_is_refused_on_zdds():
    with pytest.raises(ValueError, match="rule"):
        Synthesizer().apply(rules.NOR, constant(rules.ZDD, True), constant(rules.ZDD, False))
