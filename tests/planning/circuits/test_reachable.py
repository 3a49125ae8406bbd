from itertools import product
from random import Random

import pytest

from bddcalc.planning.circuits import states
from bddcalc.values.deferred import deriving

STATES, INPUTS = "abcde", "uv"


def formula(random, depth):
    """Text that means the same to Python, in the lowest bit."""
    if not depth:
        return random.choice(["", "~"]) + random.choice(STATES * 3 + INPUTS)
    return f"({formula(random, depth - 1)} {random.choice('&|^')} {formula(random, random.randrange(depth))})"


@pytest.fixture(params=range(4))
def one_way(request, monkeypatch):
    race = states.race
    monkeypatch.setattr(states, "race", lambda home, labels, entries: race(home, labels, [entries[request.param]]))


@pytest.mark.parametrize("seed", range(16))
def test_each_way_agrees_with_a_plain_search(calc, one_way, seed, monkeypatch):
    random = Random(seed)
    monkeypatch.setattr(states, "CLUSTER", [0, 20, 2000][seed % 3])
    monkeypatch.setattr(states, "SMALL_FRONTIER", 0)
    successors = [formula(random, random.randrange(3)) for _ in STATES]
    constraints = [f"{formula(random, 1)} | {formula(random, 1)}"] * (seed % 4 == 0)
    start = " & ".join(random.choice(["", "~"]) + name for name in STATES[seed % 2 :])

    def holds(text, values):
        return eval(text, dict(zip(STATES + INPUTS, values, strict=False))) & 1

    found = [state for state in product((0, 1), repeat=5) if holds(start, state)]
    for state in found:
        points = (state + inputs for inputs in product((0, 1), repeat=2))
        allowed = (point for point in points if all(holds(each, point) for each in constraints))
        found += {tuple(holds(each, point) for each in successors) for point in allowed} - set(found)
    calc("vars a, b, c, d, e, u, v")
    calc.workspace.store.reorder(random.sample(range(7), 7))
    order = list(calc.workspace.store.variable_at)
    before = deriving.set_budget(*[(0, 0), (1 << 17, 8)][seed // 8])
    try:
        fields = f'"next": [{", ".join(successors)}], "constraints": [{", ".join(constraints)}], "initial": {start}'
        listed = calc(f'solutions(reachable({{"states": [a, b, c, d, e], {fields}}}))')
    finally:
        deriving.set_budget(*before)
    assert sorted(tuple(int(k in each.members) for k in range(5)) for each in listed) == sorted(found)
    assert calc.workspace.store.variable_at == order


def test_a_counter_of_forty_bits_that_stops_short(calc):
    calc("vars s[1..40]; going = word(s) != 10**12")
    calc('C = {"states": s, "next": [s[k] ^ (going & all(s[j] for j in k + 1..40)) for k in 1..40]}')
    assert calc("reachable(C, start=word(s) == 5) == (word(s) >= 5 and word(s) <= 10**12)")


def test_a_file_without_an_initial_state(calc, tmp_path):
    (tmp_path / "ring.bench").write_text("OUTPUT(a)\na = DFF(n)\nb = DFF(a)\nc = DFF(b)\nn = NOT(c)\n")
    calc(f'C = load("{(tmp_path / "ring.bench").as_posix()}")')
    assert "every state is initial" in calc.notes("assert count(reachable(C)) == 8")
    assert calc("[count(reachable(C, start=f)) for f in [~a & ~b & ~c, a & ~b & c, false]]") == [6, 2, 0]


def test_bad_arguments(calc):
    assert "list `next`" in calc.error('reachable({"states": [a]})')
    assert "distinct variables" in calc.error('reachable({"states": [a, a], "next": [a, a]})')
    assert "`next` has 2" in calc.error('reachable({"states": [a], "next": [a, a]})')
    assert "needs `start=`" in calc.error('reachable({"states": [a], "next": [b]})')
    assert "b, which is not a state" in calc.error('reachable({"states": [a], "next": [b]}, start=b)')
