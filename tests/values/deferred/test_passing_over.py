"""The plain build gathers loops and fuses gates: it means the same, saves work, and survives a bad guess."""

import itertools
import random

import pytest
from tables import apply_to_tables, packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory
from bddcalc.kernel.scope import Scope
from bddcalc.values.deferred import building, deriving, gates, loops
from bddcalc.values.family import Family
from bddcalc.values.function import Function, combine, ite

LEVELS = 7
EVERYTHING = (1 << (1 << LEVELS)) - 1
BY_HALVES = "row += [half ^ carry]; carry = z[i + j - 1] & p | half & carry"
AT_ONCE = "a = z[i + j - 1]; row += [a ^ p ^ carry]; carry = a & p | a & carry | p & carry"
ADDER = f"""
vars x[1..n], y[1..n]
z = [false for i in 1..n]
for j in 1..n do
  row = []; carry = false
  for i in 1..n do
    p = x[i] & y[j]; half = z[i + j - 1] ^ p
    {BY_HALVES}
  end
  z = z[1..j - 1] + row + [carry]
end
"""
KINGS = """
vars x[1..12, 1..12]; f = {start}
for i in 1..11 do for j in 1..11 do f &= atmost(1, [x[i, j], x[i + 1, j], x[i, j + 1], x[i + 1, j + 1]]) end end
"""


@pytest.fixture(params=["roomy", "tight", "thin"])
def _all_is_large(request, monkeypatch):
    """With tight budgets many sweeps are given up, and every total of the thin kind is taken for one."""
    before = deriving.set_budget(0, 0)
    monkeypatch.setattr(gates, "LARGE", 0)
    monkeypatch.setattr(loops, "WIDE", 0)
    monkeypatch.setattr(loops, "WIDE_SHARE", 2)
    monkeypatch.setattr(loops, "GATHERING_STEPS_PER_NODE", 4 if request.param == "tight" else 1000)
    for module in (gates, loops):
        monkeypatch.setattr(module, "STEPS_PER_NODE", 4 if request.param == "tight" else 1000)
    if request.param == "thin":
        monkeypatch.setattr(loops, "is_far_below", lambda store, total, other, count: other.estimate < total.estimate)
    yield
    deriving.set_budget(*before)


def given(calc, table, kind=Function):
    packed = packed_from_table(table, LEVELS, rules.BDD if kind is Function else rules.ZDD)
    return kind(calc.workspace, calc.workspace.store.adopt(packed), Scope(range(LEVELS))), table


def small_table(rng):
    kept = sum(1 << level for level in rng.sample(range(LEVELS), 2))
    table = rng.getrandbits(1 << LEVELS) | rng.getrandbits(1 << LEVELS)
    return sum((table >> (point & kept) & 1) << point for point in range(1 << LEVELS))


def random_program(calc, rng, length):
    """Values and their tables. Most operands are recent, so that there are both long loops and knots of gates."""
    made = [given(calc, random_table(rng, LEVELS) ^ rng.getrandbits(1 << LEVELS)) for _ in range(3)]
    for _ in range(length):
        (f, first), (g, second), (h, third) = (rng.choice(made[-rng.choice([1, 3, 5, 50]) :]) for _ in range(3))
        kind = rng.randrange(11)
        if kind < 5:
            (f, first), (g, second) = rng.sample([made[-1], given(calc, small_table(rng))], 2)
        if kind < 8:
            operator = rng.choice([rules.AND, rules.OR, rules.XOR, rules.XOR, rng.randrange(16)])
            made.append((f.apply(operator, g), apply_to_tables(operator, first, second, LEVELS)))
        elif kind == 8:
            made.append((~f, EVERYTHING ^ first))
        elif (operator := rng.choice([None, rules.AND, rules.OR, rules.XOR])) is None:
            made.append((ite(f, g, h), first & second | ~first & third))
        else:
            table = apply_to_tables(operator, apply_to_tables(operator, first, second, LEVELS), third, LEVELS)
            made.append((combine(calc.workspace, operator, [f, g, h]), table))
    return made


def assert_right(made):
    for value, table in made:
        assert table_of_packed(value.diagram.packed(), LEVELS) == table


@pytest.mark.usefixtures("_all_is_large")
def test_functions_agree_with_truth_tables(any_calc):
    rng, passed_over = random.Random(1), 0
    any_calc(f"vars x[1..{LEVELS}]")
    for _ in range(120):
        made = random_program(any_calc, rng, rng.randrange(1, 40))
        building.Build([made[-1][0], rng.choice(made)[0]]).run()
        passed_over += sum(value.is_deferred and value.passes for value, _ in made)
        assert_right(rng.sample(made, len(made)))
    assert passed_over > 100


@pytest.mark.usefixtures("_all_is_large")
def test_families_agree_with_truth_tables(any_calc):
    rng = random.Random(2)
    any_calc(f"vars x[1..{LEVELS}]")
    for _ in range(60):
        made = [given(any_calc, rng.getrandbits(1 << LEVELS), Family)]
        for _ in range(rng.randrange(1, 15)):
            family, table = made[-1]
            if rng.random() < 0.6:
                (f, kept), keeps = given(any_calc, small_table(rng)), rng.random() < 0.9
                made.append((family.filtered(f, keeps), table & (kept if keeps else ~kept)))
            else:
                other, members = given(any_calc, rng.getrandbits(4) << rng.randrange(120), Family)
                operator = rng.choice([rules.OR, rules.OR, rules.XOR, rules.BUT_NOT])
                made.append((family.apply(operator, other), apply_to_tables(operator, table, members, LEVELS)))
        assert_right(reversed(made))


@pytest.mark.usefixtures("_all_is_large")
@pytest.mark.parametrize("inject", [memory.fail_allocation_after, limits.interrupt_after])
def test_a_build_that_fails_at_any_point_can_be_done_again(new_calc, inject):
    calc = new_calc("stack")
    calc(f"vars x[1..{LEVELS}]")
    for point in itertools.count(step=3):
        made = random_program(calc, random.Random(7), 30)
        inject(point)
        try:
            building.Build([value for value, _ in made[::7]]).run()
        except (KeyboardInterrupt, OutOfMemory):
            pass
        finally:
            is_spent = inject(None) < 0
        assert_right(reversed(made))
        if not is_spent:
            break
    assert point > 10


def test_a_reordering_between_two_builds_changes_no_answer(calc):
    calc("n = 9" + ADDER + "size(z[9]); reorder([v for v in y] + [v for v in x])")
    question = "[count(f, over=[v for v in x] + [v for v in y]) for f in z]"
    assert calc(question) == [sum(a * b >> bit & 1 for a in range(512) for b in range(512)) for bit in range(18)]


def cost(calc, text):
    before = limits.steps_spent()
    return calc(text), limits.steps_spent() - before


@pytest.mark.parametrize(
    ("script", "question"),
    [
        ("n = 11" + ADDER, "size(z)"),
        ("n = 11" + ADDER.replace(BY_HALVES, AT_ONCE), "size(z)"),
        (KINGS.format(start="exactly(20, x)"), "size(f)"),
        (KINGS.format(start="family(exactly(20, x))"), "size(f)"),
    ],
    ids=["gates", "gates of three", "loop", "filters"],
)
def test_passing_over_saves_work(new_calc, script, question, monkeypatch):
    answer, steps = cost(new_calc(), script + question)
    monkeypatch.setattr(building, "MOST_PASSES", 0)
    plain_answer, plain_steps = cost(new_calc(), script + question)
    assert answer == plain_answer
    assert steps < 0.7 * plain_steps


@pytest.mark.parametrize(
    "rest", ["f = (f ^ g) & h", "f &= x[1] ^ y[1]; for i in 1..12 do f &= u[i] <-> v[i] end"], ids=["gates", "loop"]
)
def test_what_a_first_operation_wipes_out_is_not_multiplied_by_the_rest(calc, rest):
    calc("vars x[1..14], u[1..12], y[1..14], v[1..12]; f = all(x[i] <-> y[i] for i in 1..14); size(f)")
    calc("g = all(y[i] <-> x[i] for i in 1..14); h = all(u[i] <-> v[i] for i in 1..12); size(g); size(h)")
    answer, steps = cost(calc, f"{rest}; size(f)")
    assert answer == 1
    assert steps < 5_000_000


def test_a_value_that_is_often_passed_over_is_built(calc):
    calc("vars x[1..13], y[1..13]; f = all(x[i] <-> y[i] for i in 1..13); size(f); g = f & x[1]")
    calc("size(g & y[2])")
    assert calc.workspace.names["g"].is_deferred
    calc("size(g & y[3]); size(g & y[4])")
    assert not calc.workspace.names["g"].is_deferred


def test_a_named_conjunction_is_quantified_without_being_built(calc):
    calc("vars x[1..13], y[1..13]; f = all(x[i] <-> y[i] for i in 1..13); size(f); both = f & exactly(3, x)")
    assert calc("size(exists x: both) == size(exactly(3, y)) and scope(exists x[1]: f & x[2]) == scope(f) - {x[1]}")
    assert calc.workspace.names["both"].is_deferred
    assert calc("size(exists y: both) == size(exactly(3, x))")
    assert not calc.workspace.names["both"].is_deferred


def test_a_filtered_family_is_shown_saved_and_explained(calc, tmp_path):
    calc("vars x[1..13], y[1..13]; F = family(all(x[i] <-> y[i] for i in 1..13)); G = F & x[1] & ~y[2]")
    assert calc.workspace.names["G"].is_deferred
    calc(f'explain(G); save(G - x[3], "{tmp_path.as_posix()}/G.bddcalc")')
    assert calc(f'count(load("{tmp_path.as_posix()}/G.bddcalc"))') == 2**10
    assert "2,048" in calc.output("G") or "2048" in calc.output("G")
