"""Operators of three BDDs in one sweep, against truth tables."""

import itertools
import random

import pytest
from failing import result_after_failures
from tables import packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first import queues
from bddcalc.kernel.breadth_first.synthesis import Synthesizer, fit_one_key
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.packed import constant, cube
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.store import Store

SUM, CARRY = 0b01101001, 0b00010111


def applied(operator, tables, levels):
    result = 0
    for row, truths in enumerate(itertools.product((False, True), repeat=3)):
        points = (1 << (1 << levels)) - 1 if operator >> 7 - row & 1 else 0
        for table, truth in zip(tables, truths, strict=True):
            points &= table if truth else ~table
        result |= points
    return result


@pytest.fixture(autouse=True)
def _widest_vectors():
    yield
    queues.use_vectors(2)


@pytest.mark.parametrize("vectors", [0, 1, 2])
def test_every_operator_alone_and_beside_another(vectors):
    queues.use_vectors(vectors)
    rng, synthesizer = random.Random(vectors), Synthesizer()
    for operator in list(range(256)) * 3:
        levels = rng.randrange(1, 8)
        tables = [random_table(rng, levels) for _ in range(3)]
        operands = tuple(packed_from_table(table, levels) for table in tables)
        operators = [operator, rng.randrange(256)][: rng.randrange(1, 3)]
        if any(operand.root > 1 for operand in operands):
            for each, result in zip(operators, synthesizer.apply_three(operators, operands), strict=True):
                result.check()
                assert table_of_packed(result, levels) == applied(each, tables, levels)


def test_operators_compose():
    f, g, h = rules.PROJECTIONS
    assert rules.compose(rules.XOR, rules.compose(rules.XOR, f, g), h) == SUM
    assert rules.compose(rules.ITE, f, g | h, g & h) == CARRY
    assert rules.compose(rules.BUT_NOT, f, rules.compose(rules.NOT, h)) == f & h


@pytest.mark.parametrize("levels", [17, 20])
def test_wide_levels_give_one_result_in_the_same_steps_on_any_number_of_threads(levels):
    """With 20 levels, an operand lies across the middle of the key."""
    rng, synthesizer = random.Random(levels), Synthesizer()
    tables = [rng.getrandbits(1 << levels) for _ in range(3)]
    operands = tuple(packed_from_table(table, levels) for table in tables)
    expected = [packed_from_table(applied(operator, tables, levels), levels) for operator in (SUM, CARRY)]
    steps = set()
    for threads, vectors in ((1, 0), (2, 1), (5, 2)):
        team.set_threads(threads)
        queues.use_vectors(vectors)
        before = limits.steps_spent()
        results = synthesizer.apply_three([SUM, CARRY], operands)
        steps.add(limits.steps_spent() - before)
        assert all(result.equals(wanted) for result, wanted in zip(results, expected, strict=True))
    assert len(steps) == 1


def test_a_branch_that_is_not_taken_is_not_followed():
    """The two branches together would make a million pairs."""
    synthesizer, branches = Synthesizer(), []
    for first in (1, 11):
        f = constant(rules.BDD, False)
        for level in range(first, first + 10):
            f = synthesizer.apply(rules.OR, f, cube(rules.BDD, [(level, True), (20 + level, True)]))
        branches.append(f)
    before = synthesizer.templates_made
    (result,) = synthesizer.apply_three([rules.ITE], (cube(rules.BDD, [(0, True)]), *branches))
    assert synthesizer.templates_made - before == result.node_count - 2 == 4093


def test_operands_too_large_for_one_key_take_three_sweeps():
    store, pairs = Store(), 21
    store.add_variables(2 * pairs + 2)
    f = store.combine(rules.OR, [store.cube([(level, True), (pairs + level, True)]) for level in range(pairs)])
    g, h = (store.apply(rules.XOR, f, store.literal(2 * pairs + extra)) for extra in range(2))
    assert not fit_one_key([f.packed(), g.packed(), h.packed()])
    with pytest.raises(ValueError, match="cannot be melded"):
        store.apply_three([rules.ITE], (f, g, h))
    assert store.equal(store.ite(f, g, h), store.ite(f, store.negate(store.literal(42)), store.literal(43)))


@pytest.mark.parametrize(
    ("inject", "error"), [(memory.fail_allocation_after, OutOfMemory), (limits.interrupt_after, KeyboardInterrupt)]
)
def test_failure_at_every_point_leaks_and_harms_nothing(inject, error):
    rng, synthesizer = random.Random(1), Synthesizer()
    operands = tuple(packed_from_table(rng.getrandbits(1 << 15), 15) for _ in range(3))
    expected = synthesizer.apply_three([SUM, CARRY], operands)
    results = result_after_failures(inject, error, synthesizer, lambda: synthesizer.apply_three([SUM, CARRY], operands))
    assert all(result.equals(wanted) for result, wanted in zip(results, expected, strict=True))
