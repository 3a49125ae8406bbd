"""The choice of engine, memory, collection in the middle of a recursion, and events."""

import gc
from contextlib import contextmanager
from itertools import product
from typing import get_args
from unittest.mock import patch

import pytest

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.packed import cube
from bddcalc.kernel.runtime import events, memory
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store


def new_store(count, engine="auto"):
    store = Store()
    store.engine = engine
    return store, [store.literal(variable) for variable in store.add_variables(count)]


def halves_agree(store, literals):
    """3 * 2**n - 1 nodes in the order of declaration."""
    half = len(literals) // 2
    pairs = zip(literals[:half], literals[half:], strict=True)
    return store.combine(rules.AND, [store.apply(rules.EQUIVALENT, *pair) for pair in pairs])


@contextmanager
def memory_left(size):
    """For the kernel alone, whatever the rest of the process takes."""
    limit = memory.limit()
    memory.set_foreign(0)
    memory.set_limit(memory.used() + size)
    try:
        with patch("bddcalc.kernel.runtime.host.resident_bytes", return_value=0):
            yield
    finally:
        memory.set_limit(limit)


@contextmanager
def recorded():
    heard = []
    earlier = events.listen(lambda kind, details: heard.append((kind, details)))
    try:
        yield heard
    finally:
        events.listen(earlier)


def test_auto_gives_large_operations_to_algorithm_s_and_small_edits_to_the_base():
    store, literals = new_store(24)
    f = halves_agree(store, literals)
    assert f.is_packed and not f.is_shared
    before = store.statistics()["stack_operations"]
    for number in range(1, 200):
        point = store.adopt(cube(rules.BDD, [(level, bool(number >> level & 1)) for level in range(24)]))
        f = store.apply(rules.XOR, f, point)
    assert store.statistics()["stack_operations"] - before <= 3
    assert f.is_shared and not f.is_packed
    assert store.apply(rules.XOR, f, literals[-1]).is_packed


def test_auto_keeps_a_growing_chain_in_the_base():
    store, literals = new_store(5000)
    f = store.constant(True)
    for literal in reversed(literals):
        f = store.negate(store.apply(rules.XOR, literal, f))
    assert store.statistics()["stack_operations"] == 0
    assert f.packed().size() == 2 * 5000 + 1


def test_looking_at_a_diagram_does_not_move_it():
    store, literals = new_store(16, "base")
    shared = halves_agree(store, literals)
    store.engine = "stack"
    packed, other = halves_agree(store, literals), halves_agree(store, literals[2:])
    assert store.equal(shared, packed) and not store.equal(other, shared)
    assert shared.constant is None and store.extent(shared)[0] == 0
    assert not shared.is_packed and not packed.is_shared


def test_memory_comes_back():
    store, literals = new_store(28, "base")
    gc.collect()
    start = memory.used()
    assert halves_agree(store, literals).packed().size() == 3 * 2**14 - 1
    store.release_scratch()
    assert memory.used() - start < 4096


def test_running_out_of_memory_leaves_everything_intact():
    store, literals = new_store(60, "base")
    kept = halves_agree(store, literals[:16])
    with memory_left(4 << 20), pytest.raises(OutOfMemory):
        halves_agree(store, literals)
    store.check()
    assert store.equal(kept, halves_agree(store, literals[:16]))


def test_a_reordering_that_does_not_fit_is_undone():
    store, literals = new_store(60)
    interleaved = [variable for pair in zip(range(30), range(30, 60), strict=True) for variable in pair]
    store.reorder(interleaved)
    f = halves_agree(store, literals)
    with memory_left(4 << 20), pytest.raises(OutOfMemory):
        store.reorder(range(60))
    assert store.variable_at == interleaved and f.packed().size() == 92


def test_a_recursion_collects_its_own_garbage_when_memory_is_short():
    store, literals = new_store(28, "base")
    f = halves_agree(store, literals)
    mirrored = dict(enumerate(reversed(literals)))  # it makes some 700,000 nodes, and keeps 49,151
    expected = store.adopt(store.run("substitute", f, mirrored).packed())
    store.release_scratch()
    collections = store.statistics()["collections"]
    with memory_left(12 << 20):
        result = store.run("substitute", f, mirrored)
    assert store.statistics()["collections"] > collections + 1
    assert store.equal(result, expected)


def test_a_budget_ends_a_recursion():
    store, literals = new_store(16)
    f = halves_agree(store, literals)
    assert store.run("exists", f, Scope([15]), budget=50) is None
    assert store.run("exists", f, Scope(range(8)), budget=10**6).constant is True


def test_sifting_from_a_floor_leaves_the_levels_above():
    store, literals = new_store(48)
    early = halves_agree(store, literals[:8])
    store.autosift, store.sift_floor = True, 8
    late = halves_agree(store, literals[8:])
    assert store.variable_at[:8] == list(range(8))
    assert early.packed().size() == 47 and late.packed().size() < 5000


def test_calls_and_returns_nest():
    store, literals = new_store(6, "base")
    f, g = store.combine(rules.XOR, literals), store.combine(rules.OR, literals[3:])
    store.release_scratch()
    with recorded() as heard:
        result = store.apply(rules.AND, f, g)
    assert heard[0][0] == "recursion" and heard[0][1]["operation"] == "and" and len(heard[0][1]["operands"]) == 2
    depth = 0
    for kind, details in heard[1:]:
        depth -= kind == "return"
        assert details.get("depth", depth) == depth
        depth += kind == "call"
    assert depth == 0
    assert {details["how"] for kind, details in heard if kind == "return"} == {"obvious", "cache", "computed"}
    assert store.equal(result, store.apply(rules.BUT_NOT, f, store.negate(g)))


def test_a_swap_names_its_four_kinds_of_node():
    store, (a, b, c) = new_store(3, "base")
    held = [store.apply(rules.AND, a, c), store.apply(rules.OR, b, c), store.combine(rules.XOR, [a, b, c])]
    with recorded() as heard:
        assert store.reorder([1, 0]) == (9, 9)
    assert [kind for kind, _ in heard] == ["swap", "swapped"]
    assert heard[0][1]["counts"] == {"solitary": 1, "tangled": 1, "visible": 1, "hidden": 2}
    assert [len(heard[1][1][row]) for row in ("upper_nodes", "lower_nodes")] == [2, len(held)]


def test_a_sift_reports_its_sizes():
    store, literals = new_store(6)
    f = halves_agree(store, literals)
    with recorded() as heard:
        before, after = store.sift([3])
    sizes = [details["size"] for kind, details in heard if kind.startswith("sift")]
    assert (sizes[0], min(sizes), sizes[-1]) == (before, after, after) == (23, 14, f.packed().size())


def test_every_recursion_ends_on_sinks():
    store, _ = new_store(1)
    for name in (name for group in get_args(rules.Recursion) for name in get_args(group)):
        for values in product([False, True], repeat=3):
            if name != "irredundant cover" or values[0] <= values[1]:  # it takes a lower and an upper bound
                assert store.run(name, *map(store.constant, values), budget=1000) is not None, (name, values)
