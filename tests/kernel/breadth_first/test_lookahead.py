"""An AND that looks ahead, against `f & ~(~g)`, which does not."""

import random

import pytest
from failing import assert_right_despite_failures

from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first import queues
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store


def sparse_function(store, rng, levels, terms):
    """A sum of long products, each of which skips a few of the levels."""
    paths = [[(level, rng.random() < 0.5) for level in levels if rng.random() < 0.95] for _ in range(terms)]
    return store.combine(rules.OR, [store.cube(path) for path in paths])


def operands(rng, count, terms):
    """The upper levels belong to one operand each, so that the pairs are many when the shared levels come."""
    store = Store()
    store.engine = "stack"
    store.add_variables(count)
    owners = [rng.choice("fg" if level < count // 2 else "fgbbbbbb") for level in range(count)]
    used = [[level for level, owner in enumerate(owners) if owner in (side, "b")] for side in "fg"]
    return store, *(sparse_function(store, rng, levels, terms) for levels in used)


def with_templates(store, work):
    before = store.synthesizer.templates_made
    return work().packed(), store.synthesizer.templates_made - before


@pytest.mark.parametrize("vectors", [0, 1, 2])
def test_only_dead_ends_are_dropped(vectors):
    queues.use_vectors(vectors)
    rng, ahead, blind = random.Random(vectors), 0, 0
    for _ in range(60):
        store, f, g = operands(rng, rng.randrange(12, 44), rng.randrange(5, 60))
        result, templates = with_templates(store, lambda: store.apply(rules.AND, f, g))  # noqa: B023
        expected, all_templates = with_templates(store, lambda: store.apply(rules.BUT_NOT, f, store.negate(g)))  # noqa: B023
        assert result.equals(expected)
        ahead, blind = ahead + templates, blind + all_templates
        bound = Scope(variable for variable in store.variable_at if rng.random() < 0.4)
        assert store.equal(store.and_exists(f, g, bound), store.run("and_exists", f, g, bound))
    assert ahead < 0.8 * blind


def test_the_steps_do_not_depend_on_the_threads():
    store, f, g = operands(random.Random(1), 44, 400)
    expected, steps = store.apply(rules.BUT_NOT, f, store.negate(g)), set()
    for threads in (1, 2, 5):
        team.set_threads(threads)
        before = limits.steps_spent()
        result = store.apply(rules.AND, f, g)
        steps.add(limits.steps_spent() - before)
        assert store.equal(result, expected)
    assert len(steps) == 1


@pytest.mark.parametrize("inject", [memory.fail_allocation_after, limits.interrupt_after])
def test_failure_at_every_point_harms_nothing(inject):
    store, f, g = operands(random.Random(2), 30, 40)
    expected = store.apply(rules.BUT_NOT, f, store.negate(g))
    assert_right_despite_failures(inject, store, lambda: store.apply(rules.AND, f, g), expected)
