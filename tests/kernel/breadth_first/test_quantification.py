"""Quantifiers, relational products and substitution as sweeps, against truth tables and the base."""

import gc
import random

import pytest
from failing import assert_right_despite_failures
from tables import packed_from_table, random_table, table_of_packed

from bddcalc.kernel import quantification, rules
from bddcalc.kernel.breadth_first import queues
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store


def new_store(count, engine="stack"):
    store = Store()
    store.engine = engine
    store.add_variables(count)
    return store


def diagram_of(store, table):
    return store.adopt(packed_from_table(table, len(store.level_of)))


def table_of(store, diagram):
    diagram.packed().check()
    return table_of_packed(diagram.packed(), len(store.level_of))


def quantified_table(table, levels, count, verdict):
    mask = sum(1 << count - 1 - level for level in levels)
    values = {}
    for point in range(1 << count):
        values.setdefault(point & ~mask, []).append(table >> point & 1)
    return sum(verdict(values[point & ~mask]) << point for point in range(1 << count))


def substituted_table(table, replacements, count):
    def image(point):
        bits = [replacements.get(level, None) for level in range(count)]
        return sum(
            (point >> count - 1 - level if new is None else new >> point) % 2 << count - 1 - level
            for level, new in enumerate(bits)
        )

    return sum((table >> image(point) & 1) << point for point in range(1 << count))


@pytest.fixture(params=[0, 1, 2])
def vectors(request):
    queues.use_vectors(request.param)
    yield request.param
    queues.use_vectors(2)


def test_quantifiers_agree_with_truth_tables(vectors):
    rng = random.Random(vectors)
    for _ in range(250):
        count = rng.randrange(1, 8)
        store = new_store(count)
        store.reorder(rng.sample(range(count), count))
        f, g = random_table(rng, count), random_table(rng, count)
        levels = rng.sample(range(count), rng.randrange(count + 1))
        scope = Scope(store.variable_at[level] for level in levels)
        for name, verdict in (("exists", any), ("forall", all)):
            result = store.quantify(name, diagram_of(store, f), scope)
            assert table_of(store, result) == quantified_table(f, levels, count, verdict)
        result = store.and_exists(diagram_of(store, f), diagram_of(store, g), scope)
        assert table_of(store, result) == quantified_table(f & g, levels, count, any)
        assert store.statistics()["base_operations"] == 0


def test_substitution_agrees_with_truth_tables():
    rng = random.Random(1)
    on_the_base = 0
    for _ in range(400):
        count = rng.randrange(1, 7)
        store = new_store(count)
        store.reorder(rng.sample(range(count), count))
        makers = [
            lambda: store.literal(rng.randrange(count)),  # noqa: B023
            lambda: store.negate(store.literal(rng.randrange(count))),  # noqa: B023
            lambda: store.constant(rng.random() < 0.5),  # noqa: B023
            lambda: diagram_of(store, random_table(rng, count)),  # noqa: B023
        ][: rng.randrange(1, 5)]
        changes = {old: rng.choice(makers)() for old in rng.sample(range(count), rng.randrange(count + 1))}
        tables = {store.level_of[old]: table_of(store, new) for old, new in changes.items()}
        f = random_table(rng, count)
        assert table_of(store, store.substitute(diagram_of(store, f), changes)) == substituted_table(f, tables, count)
        on_the_base += store.statistics()["base_operations"]
    assert on_the_base < 10


def wide_jobs(store):
    """Sparse enough that quantifying leaves much, and wide enough to be split into parts."""
    rng = random.Random(2)
    count = len(store.level_of)
    f, g = (diagram_of(store, rng.getrandbits(1 << count) & rng.getrandbits(1 << count)) for _ in range(2))
    x = [store.literal(variable) for variable in range(count)]
    mixing = {at: store.apply(rules.XOR, x[at], x[at + 1]) for at in range(1, count - 1)}
    return [
        lambda: store.and_exists(f, g, Scope([0, 5, 9, count - 5])),
        lambda: store.and_exists(f, mixing[count - 6], Scope([3, count - 5])),
        lambda: store.quantify("forall", store.negate(f), Scope([2, count - 1])),
        lambda: store.substitute(f, mixing | {0: x[3]}),
    ]


@pytest.mark.usefixtures("vectors")
def test_wide_levels_give_one_result_in_the_same_steps_on_any_number_of_threads():
    for job, reference in zip(wide_jobs(new_store(17)), wide_jobs(new_store(17, "base")), strict=True):
        expected, steps = reference().packed(), set()
        job()
        for threads in (1, 2, 5):
            team.set_threads(threads)
            before = limits.steps_spent()
            result = job()
            steps.add(limits.steps_spent() - before)
            assert not result.is_shared and result.packed().equals(expected)
        assert len(steps) == 1


def test_sets_longer_than_a_page():
    """A value of y is possible if any of 1,024 rare functions has it."""
    rng, table = random.Random(3), -1
    for _ in range(10):
        table &= rng.getrandbits(1 << 20)
    store, base = new_store(20), new_store(20, "base")
    results = [each.quantify("exists", diagram_of(each, table), Scope(range(1, 11))).packed() for each in (store, base)]
    assert store.statistics()["base_operations"] == 0
    assert results[0].equals(results[1])


@pytest.mark.parametrize("inject", [memory.fail_allocation_after, limits.interrupt_after])
@pytest.mark.parametrize("number", [0, 3])
@pytest.mark.parametrize("patience", [0, 1000])
def test_failure_at_every_point_leaks_and_harms_nothing(inject, number, patience, monkeypatch):
    """Without patience the recursion takes its turns, and may fail while the sweep is under way."""
    monkeypatch.setattr(quantification, "FEW_STEPS", patience)
    monkeypatch.setattr(quantification, "PATIENCE_PER_NODE", patience)
    store = new_store(11)
    job = wide_jobs(store)[number]
    assert_right_despite_failures(inject, store, job, job())


def test_a_stopped_sweep_gives_its_memory_back():
    store = new_store(12)
    job = wide_jobs(store)[0]
    store.release_scratch()
    gc.collect()
    before = memory.used()
    limits.interrupt_after(1000)
    job()
    for point in range(1000 - limits.interrupt_after(None)):
        limits.interrupt_after(point)
        with pytest.raises(KeyboardInterrupt):
            job()
        store.release_scratch()
        assert memory.used() == before


def test_the_recursion_wins_where_the_sets_would_be_too_many():
    """Each y[i] opens a way through z[i], but any z will do: there are 2**40 sets, all with one meaning."""
    n = 40
    store = new_store(3 * n)
    x, y, z = (
        [store.literal(variable) for variable in part] for part in (range(0, 80, 2), range(1, 80, 2), range(80, 120))
    )
    store.engine = "base"
    f = any_z = store.combine(rules.OR, z)
    for at in reversed(range(n)):
        f = store.ite(x[at], store.apply(rules.AND, y[at], z[at]), f)
    store.engine = "stack"
    assert store.equal(store.quantify("exists", f, Scope(range(0, 2 * n, 2))), any_z)
    assert store.account.credit > quantification.FEW_STEPS // quantification.STEPS_PER_RIVAL_STEP


def test_a_renaming_that_reverses_the_order_is_left_to_the_base():
    store = new_store(80)
    x = [store.literal(variable) for variable in range(80)]
    parity = store.combine(rules.XOR, x)
    assert store.equal(store.substitute(parity, dict(enumerate(reversed(x)))), parity)
