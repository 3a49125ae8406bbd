from collections import Counter
from fractions import Fraction
from math import comb, prod
from random import Random

import pytest
from worlds import World, members

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.runtime import events, limits, memory, team
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.family import from_function
from bddcalc.values.function import combine, constant
from bddcalc.values.quantities import constraints, quantity
from bddcalc.values.queries import linearizing, objectives, solutions, structure, weighing
from bddcalc.values.sets import VariableSet
from bddcalc.values.textbook.truth_tables import from_bits

SEEDS = range(12)


def solved_values(seed, count=25):
    world = World(seed)
    return ((world, *world.solved_value()) for _ in range(count))


@pytest.mark.parametrize("seed", SEEDS)
def test_counts_and_lists(seed):
    for world, value, found in solved_values(seed):
        assert value.count() == len(found)
        assert members(solutions.solutions(value)) == found
        assert members(solutions.solutions(value, 3)) == found[:3]
        assert members(solutions.solutions(value.widened(Scope([1, 4])))) == world.widened(value, found, [1, 4])
        for point in world.points(value.scope):
            assert (VariableSet(world.workspace, Scope(point)) in value) == (point in found)


class Ranks(Random):
    """Runs through every outcome of a sample's two random choices."""

    turn = -1

    def randrange(self, stop):
        self.turn, self.stop = self.turn + 1, stop
        return self.turn % stop

    def getrandbits(self, count):
        return self.turn // self.stop


@pytest.mark.parametrize("seed", SEEDS)
def test_each_solution_is_sampled_by_exactly_one_outcome(seed):
    for _, value, found in solved_values(seed):
        assert Counter(members(solutions.sample(value, len(found), Ranks()))) == Counter(found)


@pytest.mark.parametrize("seed", SEEDS)
def test_generating_functions_and_reliability(seed):
    for world, value, found in solved_values(seed):
        sizes = Counter(map(len, found))
        assert list(weighing.gf(value)) == [sizes[size] for size in range(max(sizes, default=-1) + 1)]
        pool = [0, 1, Fraction(1, 3), Fraction(10**30 - 7, 10**30)]
        chances = {variable: world.rng.choice(pool) for variable in value.scope}
        expected = sum(prod(p if v in point else 1 - p for v, p in chances.items()) for point in found)
        assert weighing.reliability(value, chances) == expected
        weights = {v: world.rng.choices([0, 1, -1, Fraction(-7, 3), 2**63, -(10**30)], k=2) for v in value.scope}
        expected = sum(prod(pair[v in point] for v, pair in weights.items()) for point in found)
        assert weighing.weighted_sum(value, weights) == expected
        curve = weighing.reliability_polynomial(value)
        for chance in pool:
            assert curve(chance) == weighing.reliability(value, dict.fromkeys(value.scope, chance))
            assert curve.derivative(chance) == weighing.reliability_slope(value, chance)
        if found:
            shares = {v: Fraction(sum(v in point for point in found), len(found)) for v in value.scope}
            assert solutions.marginals(value) == shares


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("method", ["linear", "tied variables", "binary digits"])
def test_objectives(seed, method, monkeypatch):
    is_linear = method == "linear"
    if method == "binary digits":
        monkeypatch.setattr(linearizing, "WIDEST_FRONTIER", -1)
    for world, value, found in solved_values(seed, 15 if is_linear else 5):
        pool = [0, 1, 1, -1, 2, Fraction(-1, 3)] + [10**40, -(2**64), 2**63] * (is_linear and seed % 2)
        weights = {variable: world.rng.choice(pool) for variable in world.rng.sample(world.numbers, 4)}
        bonus, earns = (0, lambda point: 0) if is_linear else world.function()
        objective = quantity.as_quantity(world.workspace, quantity.linear(world.workspace, weights, 5) + 3 * bonus)
        found = world.widened(value, found, objective.scope)
        gains = {point: 5 + sum(weights.get(v, 0) for v in point) + 3 * earns(point) for point in found}
        ranked = sorted(gains.items(), key=lambda item: -item[1])
        for length in (0, 1, 4, 100):
            best = objectives.top(value, objective, length)
            assert [(frozenset(solution.members), gain) for gain, solution in best] == ranked[:length]
        if found:
            average = Fraction(sum(gains.values()), len(found))
            assert objectives.mean(value, objective) == average
            spread = sum((gain - average) ** 2 for gain in gains.values()) / len(found)
            assert objectives.variance(value, objective) == spread


def test_the_greatest_cut_of_a_grid():
    world = World(0, 128)
    x = world.variables
    cut = sum(x[i] ^ x[i + 8] for i in range(120)) + sum(x[i] ^ x[i + 1] for i in range(128) if i % 8 < 7)
    anything = constant(world.workspace, True)
    assert [gain for gain, _ in objectives.top(anything, cut, 3)] == [232, 232, 230]
    assert objectives.variance(anything, cut) == Fraction(232, 4)


@pytest.mark.parametrize("as_family", [False, True])
@pytest.mark.parametrize("width", [63, 64, 65, 130, 300])
def test_numbers_of_several_limbs(width, as_family):
    world = World(1, width)
    f = constraints.between(world.workspace, 3, width, world.variables)
    value = from_function(f) if as_family else f
    counts = [comb(width, size) * (size >= 3) for size in range(width + 1)]
    assert value.count() == sum(counts)
    assert list(weighing.gf(value)) == counts
    average = Fraction(sum(size * count for size, count in enumerate(counts)), sum(counts))
    assert objectives.mean(value, quantity.total(world.workspace, world.variables)) == average
    assert set(solutions.marginals(value).values()) == {average / width}
    assert all(solution in value for solution in solutions.sample(value, 5, Random(1)))


def test_a_long_chain_is_counted_in_little_memory():
    world = World(1, 12_000)
    f = combine(world.workspace, rules.AND, map(type(world.variables[0]).__or__, world.variables, world.variables[1:]))
    previous, expected = 1, 2
    for _ in world.variables[1:]:
        previous, expected = expected, previous + expected
    f.diagram.packed()
    before = memory.used()
    memory.reset_peak()
    assert f.count() == expected
    assert memory.peak() - before < 3_000_000  # keeping every count would take 12 MB


def test_true_and_any_over_many_variables():
    world = World(1, 15_000)
    assert solutions.count(constant(world.workspace, True), Scope(world.numbers)) == 2**15_000
    clause = combine(world.workspace, rules.OR, world.variables)
    assert clause.count() == 2**15_000 - 1
    assert len(solutions.first(clause)) == 1
    with pytest.raises(TooLarge):
        solutions.solutions(clause)


def wide_function(tail=0):
    world = World(1, 19 + tail)
    table = f"{world.rng.getrandbits(1 << 19):0{1 << 19}b}"
    f = from_bits(world.workspace, table, world.variables[:19])
    return world, f & combine(world.workspace, rules.OR, world.variables[19:] or [True]), table.count("1")


@pytest.mark.parametrize("tail", [0, 55])
def test_threads_agree(tail):
    world, f, ones = wide_function(tail)
    objective = quantity.linear(world.workspace, {number: number % 5 - 2 for number in world.numbers})
    threads, answers = team.threads(), []
    try:
        for count in (1, 3):
            team.set_threads(count)
            best, drawn = objectives.top(f, objective, 2), solutions.sample(f, 3, Random(7))
            answers.append((f.count(), objectives.variance(f, objective), best, drawn, structure.size([f, ~f])))
    finally:
        team.set_threads(threads)
    assert answers[0] == answers[1]
    assert answers[0][0] == ones * (2**tail - 1 if tail else 1)


QUERIES = {
    "count": lambda f, objective: f.count(),
    "list": lambda f, objective: solutions.solutions(f, 3),
    "gf": lambda f, objective: weighing.gf(f),
    "top": lambda f, objective: objectives.top(f, objective, 2),
    "marginals": lambda f, objective: solutions.marginals(f),
    "quasi": lambda f, objective: structure.quasi_profile([f, f.workspace.variable(3)]),
    "compare": lambda f, objective: (objective == 2).count(),
}


@pytest.mark.parametrize("name", QUERIES)
@pytest.mark.parametrize("sabotage", [memory.fail_allocation_after, limits.interrupt_after])
def test_a_stopped_query_leaks_nothing(name, sabotage):
    world = World(1, 70)
    f = constraints.between(world.workspace, 2, 70, world.variables)
    objective = quantity.linear(world.workspace, {number: number % 3 - 1 for number in world.numbers})
    expected = QUERIES[name](f, objective)
    before, stopped = memory.used(), 0
    for steps in [*range(12), 40, 70]:
        sabotage(steps)
        try:
            assert QUERIES[name](f, objective) == expected
        except (OutOfMemory, KeyboardInterrupt):
            stopped += 1
        finally:
            sabotage(None)
        assert memory.used() <= before
    assert stopped


def test_algorithm_c_tells_its_counts():
    world, heard = World(0, 4), []
    f = from_bits(world.workspace, "1100100100001111", world.variables)
    previous = events.listen(lambda kind, details: heard.append(details) if kind == "counted" else None)
    try:
        assert f.count() == 8
    finally:
        events.listen(previous)
    assert sorted(heard[0]["counts"][2:]) == [1, 1, 2, 2, 4, 4, 8]


def test_nothing_to_pick_from():
    world = World(0)
    nothing = world.variables[0] & ~world.variables[0]
    for query in (solutions.first, solutions.marginals, lambda f: solutions.sample(f, 1, Random(0))):
        with pytest.raises(CalcError, match="no solution"):
            query(nothing)
