from functools import partial

import pytest

from bddcalc.formats.labels import numbered
from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.planning.drafts import settle
from bddcalc.planning.race import Entry, Sifting, race

PAIRS = 40
LABELS = numbered("x", range(2 * PAIRS))
APART = partial(range, 2 * PAIRS)


def together():
    return [variable for pair in range(PAIRS) for variable in (pair, PAIRS + pair)]


def differing_pairs(store):
    """A function with 3 * PAIRS + 2 nodes if each pair stands together, and 2**PAIRS or more if not."""
    result = store.constant(True)
    for pair in range(PAIRS):
        differ = store.apply(rules.XOR, store.literal(pair), store.literal(PAIRS + pair))
        result = yield pair / PAIRS, partial(store.apply, rules.AND, result, differ)
    return [result]


def in_one_move(store):
    pairs = [store.apply(rules.XOR, store.literal(pair), store.literal(PAIRS + pair)) for pair in range(PAIRS)]
    return [(yield 0, partial(store.combine, rules.AND, pairs))]


@pytest.mark.parametrize("plan", [differing_pairs, in_one_move])
def test_a_hopeless_favourite_costs_little_and_leaves_no_memory_in_use(plan, calc):
    used, steps = memory.used(), limits.steps_spent()
    draft, (result,) = race(calc.workspace, LABELS, [Entry(APART, plan, share=4), Entry(together, plan, 100_000)])
    assert result.packed().size() == 3 * PAIRS + 2 and draft.variable_at == together()
    assert limits.steps_spent() - steps < 20_000_000
    del draft, result
    assert memory.used() <= used


def test_running_out_of_memory_ends_only_that_contender(calc):
    limits.set_memory_limit(30 << 20)
    with pytest.raises(OutOfMemory):
        race(calc.workspace, LABELS, [Entry(APART, differing_pairs)])
    _, (result,) = race(calc.workspace, LABELS, [Entry(APART, differing_pairs), Entry(together, differing_pairs, 1e12)])
    assert result.packed().size() == 3 * PAIRS + 2


def test_sifting_finds_one_order_on_any_engine_and_number_of_threads(new_calc):
    orders = []
    for engine, threads in [("auto", 1), ("stack", 2), ("base", 2)]:
        team.set_threads(threads)
        entries = [Entry(APART, differing_pairs), Entry(APART, differing_pairs, sifting=Sifting.NEW)]
        draft, (result,) = race(new_calc(engine).workspace, LABELS, entries)
        assert result.packed().size() < 10_000
        orders.append(draft.variable_at)
    assert orders[0] == orders[1] == orders[2]


def test_earlier_variables_are_sifted_with_a_remark_if_autosift_allows(calc):
    calc(f"set autosift = true; vars x[0..{2 * PAIRS - 1}]; f = x[0] & x[79] | x[40]")
    remarks = []
    calc.workspace.note = remarks.append
    draft, results = race(calc.workspace, LABELS, [Entry(APART, differing_pairs, sifting=Sifting.NEW)])
    _, (result,) = settle(calc.workspace, LABELS, draft, results)
    assert remarks == ["the order of the earlier variables was changed to suit the file"]
    assert result.packed().size() < 10_000 and calc("f == x[0] & x[79] | x[40]") is True
