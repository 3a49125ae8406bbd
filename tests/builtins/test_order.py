import random
from pathlib import Path

import pytest

from bddcalc.kernel.runtime import limits

USA = f'include "{(Path(__file__).parents[2] / "examples" / "contiguous-usa.inc").as_posix()}"'
PAIRS = "vars x[1..{n}], y[1..{n}]; f = any(x[i] & y[i] for i in 1..{n})"


def random_values(calc, rng, count):
    """A function and a family, each on some of the variables."""
    calc(f"vars x[1..{count}]")
    for name, wrapper in (("f", ""), ("F", "family")):
        chosen = rng.sample(range(1, count + 1), rng.randint(2, count))
        bits = "".join(rng.choice("0001") for _ in range(1 << len(chosen)))
        calc(f'{name} = {wrapper}(from_bits("1{bits[1:-1]}0", x[{chosen}]))')


def shared_size(calc):
    """As the base counts: a function and a family share no branch nodes, but they share the sinks."""
    return calc("size(f) + sum(profile(F)[1..len(scope(F))])")


def test_reorder_moves_only_the_variables_listed(calc):
    calc("vars a, b, c, d, e; f = a & c | b & e; reorder([e, a, c])")
    assert calc.output("order()") == "[e, b, a, d, c]"
    calc("swap(d); reorder([])")
    assert calc.output("order()") == "[e, b, d, a, c]"
    assert calc("f == (a & c | b & e)") is True


def test_every_holder_keeps_its_meaning(any_calc):
    any_calc(PAIRS.format(n=5) + "; F = choose(x, 2); held = [[f], F, word(x) * word(y), maximize(f, -sum(x))]")
    any_calc("reorder(reverse(order())); sift(); window(3)")
    assert any_calc("[count(held[1][1]), count(held[2]), count(held[3] == 6), held[4].value]") == [781, 10, 4, -1]


@pytest.mark.parametrize("seed", range(12))
def test_sifting_one_variable_finds_its_best_level(new_calc, seed, monkeypatch):
    monkeypatch.setattr("bddcalc.kernel.reordering.sifting.GROWTH", 100)
    rng, calc = random.Random(seed), new_calc()
    random_values(calc, rng, 6)
    moving = rng.randint(1, 6)
    others = [index for index in range(1, 7) if index != moving]
    sizes = []
    for place in rng.sample(range(6), 6):
        calc(f"reorder(x[{[*others[:place], moving, *others[place:]]}])")
        sizes.append(shared_size(calc))
    assert f"{sizes[-1]} nodes before, {min(sizes)} now" in calc.notes(f"sift(x[{moving}])")
    assert shared_size(calc) == min(sizes)


@pytest.mark.parametrize("seed", range(8))
def test_windows_are_exact(calc, seed):
    random_values(calc, random.Random(seed), 7)
    tables, before = calc("[bits(f), bits(F)]"), shared_size(calc)
    calc("window(3, converge=true)")
    settled = shared_size(calc)
    assert settled <= before
    for level in range(2, 8):
        calc(f"v = order()[{level}]; w = order()[{level - 1}]; swap(v)")
        assert shared_size(calc) >= settled
        calc("swap(w)")
    calc("window(25)" if seed % 2 else "optimize_order(seconds=100)")
    assert shared_size(calc) == calc("best_order(f, F).size")
    assert calc("[bits(f), bits(F)]") == tables
    calc.workspace.store.check()


def test_the_search_goes_beyond_sifting(calc, monkeypatch):
    ticks = iter(range(10**9))  # a clock that counts its readings
    monkeypatch.setattr("bddcalc.kernel.reordering.search.monotonic", lambda: next(ticks))
    monkeypatch.setattr("bddcalc.kernel.store.monotonic", lambda: 0)
    calc(f"{USA}; vars x[sorted(states)]; set autosift = true; f = independent(x); sift(converge=true)")
    sifted = calc("size(f)")
    calc("set seed = 1; optimize_order(seconds=20000)")
    assert calc("size(f)") < min(sifted, 400)
    assert calc("count(f)") == 211954906


def test_autosift_keeps_the_alphabetical_usa_small(any_calc):
    any_calc(f"{USA}; vars x[sorted(states)]; set autosift = true; f = independent(x)")
    assert any_calc("count(f)") == 211954906
    assert any_calc("stats().peak_nodes") < 20_000


def test_autosift_stops_one_runaway_operation(calc):
    calc("vars x[1..40], y[1..40], z[1..40]")
    calc("reorder([[x[i], z[i]] for i in 1..40]); f = all(x[i] <-> z[i] for i in 1..40)")
    calc("reorder([[[x[i], z[i]] for i in 1..40], y]); set autosift = true; g = f[z := y]")
    assert calc("count(g)") == 2**40
    assert calc("stats().peak_nodes") < 100_000


@pytest.mark.parametrize("command", ["sift()", "window(4)", "reorder(reverse(order()))", "optimize_order(seconds=9)"])
@pytest.mark.parametrize("polls", [0, 3, 12, 40])
def test_an_interrupted_reordering_leaves_a_valid_base(calc, command, polls):
    calc(PAIRS.format(n=6) + "; F = family(f)")
    limits.interrupt_after(polls)
    try:
        with pytest.raises(KeyboardInterrupt):
            calc(command)
    finally:
        limits.interrupt_after(None)
    calc.workspace.store.check()
    assert calc("f == any(x[i] & y[i] for i in 1..6) and F == family(f)") is True


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("swap(a)", "a is at the top"),
        ("reorder([a, b, a])", "a is listed twice"),
        ("reorder([a & b])", "variable"),
        ("window(0)", "from 1 to 25"),
        ("window(26)", "from 1 to 25"),
        ("optimize_order(seconds=-1)", "negative"),
    ],
)
def test_refusals(calc, text, message):
    calc("vars a, b")
    assert message in calc.error(text)


def test_nothing_to_reorder(calc):
    calc("sift(); window(3); optimize_order(seconds=100); vars a, b; sift(a); f = a | ~a; optimize_order(seconds=100)")
    assert calc.output("order()") == "[a, b]"


def test_stats_and_the_timer(calc):
    calc('set engine = "base"; ' + PAIRS.format(n=8) + "; count(f)")
    assert calc("stats().nodes") >= calc("size(f)") == 512
    calc("del f")
    assert calc("stats().nodes") <= 2 + 16
    calc("set timer = true")
    assert "base: 1 operation, " in calc.notes("g = x[1] ^ y[1]")
    calc('set engine = "stack"')
    assert "stack: 1 operation, " in calc.notes("g = x[1] ^ y[2]")
