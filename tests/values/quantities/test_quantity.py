import operator
from fractions import Fraction
from functools import reduce

import pytest
from worlds import World

from bddcalc.kernel import rules
from bddcalc.kernel.building import builders
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.function import as_function, combine
from bddcalc.values.quantities import constraints, quantity
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.queries import structure
from bddcalc.values.sets import VariableSet

COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def holds_at(world, f, point):
    return VariableSet(world.workspace, Scope(point)) in as_function(world.workspace, f)


def value_at(world, value, point):
    form = quantity.as_quantity(world.workspace, value)
    return form.offset + sum(weight for weight, f in form.all_terms() if holds_at(world, f, point))


def random_operand(world, pool=(0, 1, 1, 2, -1, -3, 5, Fraction(1, 2), Fraction(-2, 3))):
    """A quantity and its values."""
    rng, points = world.rng, world.points()
    weights = {number: rng.choice(pool) for number in rng.sample(world.numbers, rng.randint(1, len(world.numbers)))}
    form = quantity.linear(world.workspace, weights, offset := rng.choice(pool))
    values = [offset + sum(weights.get(number, 0) for number in point) for point in points]
    for _ in range(rng.choice([0, 0, 1, 2])):
        (f, holds), weight = world.function(), rng.choice(pool)
        form = form + weight * f
        values = [value + weight * holds(point) for value, point in zip(values, points, strict=True)]
    return form, values


def check(world, result, expected):
    assert [value_at(world, result, point) for point in world.points()] == list(expected)


@pytest.mark.parametrize("seed", range(24))
def test_arithmetic(seed):
    world = World(seed, 4)
    workspace = world.workspace
    (p, ps), (q, qs), (condition, holds) = random_operand(world), random_operand(world), world.function()
    for operation in [operator.add, operator.sub, operator.mul, *COMPARISONS]:
        check(world, operation(p, q), map(operation, ps, qs))
    for number in (3, -4, Fraction(2, 3), 2000):
        for operation in (operator.floordiv, operator.mod, operator.mul, operator.sub):
            check(world, operation(p, number), [operation(value, number) for value in ps])
        check(world, number - p, [number - value for value in ps])
        check(world, p / number, [Fraction(value) / number for value in ps])
    divisor, divisors = quantity.choose(as_function(workspace, q == 0), 7, q), [value or 7 for value in qs]
    check(world, p // divisor, map(operator.floordiv, ps, divisors))
    check(world, p % divisor, map(operator.mod, ps, divisors))
    check(world, abs(p), map(abs, ps))
    check(world, p**3, [value**3 for value in ps])
    check(world, quantity.extreme(workspace, [p, q, 1], True), [max(1, *pair) for pair in zip(ps, qs, strict=True)])
    check(world, quantity.extreme(workspace, [p, q], False), map(min, ps, qs))
    picks = map(holds, world.points())
    check(world, quantity.choose(condition, p, q), [pair[not pick] for pick, *pair in zip(picks, ps, qs, strict=True)])
    for place in (0, 1, 3, 9, 100):
        check(world, quantity.bit(6 * p, place), [int(6 * value) >> place & 1 for value in ps])


@pytest.mark.parametrize("seed", range(3))
def test_many_small_weights(seed):
    world = World(seed, 20)
    x, rng = world.variables, world.rng
    weights = {number: rng.choice([1, 1, 2, -1, -3]) for number in world.numbers}
    form, pairs = quantity.linear(world.workspace, weights, -2), sum(x[i] * x[i + 5] * (i - 3) for i in range(7))
    results = [abs(form), form * form, form % 7, form // 3, form + pairs >= 1, form - 2 * x[0] * x[5] == 0]
    results += [quantity.bit(form, place) for place in range(8)]
    for _ in range(60):
        point = {number for number in world.numbers if rng.random() < 0.5}
        value, bonus = value_at(world, form, point), value_at(world, pairs, point)
        expected = [abs(value), value**2, value % 7, value // 3, value + bonus >= 1, value == 2 * ({0, 5} <= point)]
        assert [value_at(world, result, point) for result in results] == expected + [value >> k & 1 for k in range(8)]


@pytest.mark.parametrize("seed", range(6))
def test_factoring(seed):
    world = World(seed, 10)
    x, y = (quantity.word(world.workspace, half) for half in (world.variables[:5], world.variables[5:]))
    for target in (0, 1, 12, 391, 961, 962, 1024, -6):
        assert (x * y == target).count() == sum(p * q == target for p in range(32) for q in range(32))
        assert (7 - x * y == target).count() == sum(7 - p * q == target for p in range(32) for q in range(32))


@pytest.mark.parametrize("seed", range(6))
def test_long_sums_of_functions(seed):
    world = World(seed, 5 + seed % 2 * 3)
    made = [(world.rng.choice([1, 1, 2, 3, 64 if seed < 3 else 4]), *world.function()) for _ in range(45)]
    form = sum(weight * f for weight, f, _ in made)
    values = [sum(weight * holds(point) for weight, _, holds in made) for point in world.points()]
    counts = [sum(holds(point) for _, _, holds in made) for point in world.points()]
    for bound in (0, 1, 15, 16, *world.rng.sample(values, 3)):
        for comparison in (operator.eq, operator.le, operator.ge):
            check(world, comparison(form, bound), [comparison(value, bound) for value in values])
    for bound in (9, 14, 15, *world.rng.sample(counts, 3)):
        check(
            world, constraints.between(world.workspace, 0, bound, [f for _, f, _ in made]), [n <= bound for n in counts]
        )


def test_powers_with_a_quantity_as_exponent():
    world = World(0, 3)
    a, b, c = world.variables
    exponents = [2 * (0 in point) - (1 in point) for point in world.points()]
    check(world, (-3) ** (2 * a - b), [Fraction(-3) ** exponent for exponent in exponents])
    check(world, (c + 1) ** (2 * a + b), [((2 in p) + 1) ** (2 * (0 in p) + (1 in p)) for p in world.points()])
    with pytest.raises(TooLarge):
        (a + b) ** 10**12


@pytest.mark.parametrize("seed", range(18))
@pytest.mark.parametrize("pool", [(1, -1), (1, 2, 3, -5, 8), (6, -9, 15), (10**20, 10**20 + 1, -(3**50), 7, 2**62)])
def test_comparisons_with_every_value(seed, pool):
    world = World(seed, 5)
    form, values = random_operand(world, pool)
    for bound in {min(values) - 1, max(values), max(values) + 1, *world.rng.sample(values, 2), values[3] + 1}:
        for comparison in (operator.eq, operator.ge, operator.le):
            result = comparison(form, bound)
            result.diagram.packed().check()
            assert [holds_at(world, result, p) for p in world.points()] == [comparison(v, bound) for v in values]


def test_interval_search_agrees_with_the_table_on_wide_levels():
    rng = World(5).rng
    terms = [(level, rng.randrange(1, 9000), rng.random() < 0.7) for level in range(27)]
    bound = sum(weight for _, weight, _ in terms) // 2
    searched = builders.sum_at_least(terms, bound)
    assert max(searched.widths()) > 1024
    assert searched.equals(builders.sum_among(terms, bound, b"", False, True))


@pytest.mark.parametrize("direction", [1, -1])
def test_long_words_compare_in_linear_size(direction):
    world = World(1, 400)
    x, y = (quantity.word(world.workspace, world.variables[start::2][::direction]) for start in (0, 1))
    assert structure.size([x == y]) == 3 * 200 + 2
    assert (x < y).count() == (4**200 - 2**200) // 2


@pytest.mark.parametrize("seed", range(12))
def test_counting_conditions(seed):
    world = World(seed, 4)
    rng, workspace = world.rng, world.workspace
    x = world.variables[0]
    literals = [(v if rng.random() < 0.6 else ~v) for v in world.variables]
    mixtures = [
        [],
        literals,
        literals + literals[:2],
        [*literals, x | ~x, x & ~x],
        [world.function()[0] for _ in range(rng.choice([3, 20]))],
    ]
    for functions in mixtures:
        counts = [sum(holds_at(world, f, point) for f in functions) for point in world.points()]
        for _ in range(4):
            low, high = (rng.choice(counts) + rng.randint(-2, 2) for _ in range(2))
            check(world, constraints.between(workspace, low, high, functions), [low <= n <= high for n in counts])
            check(world, constraints.between(workspace, low, 99, functions), [low <= n for n in counts])
            chosen = [n for n in range(-1, len(functions) + 2) if rng.random() < 0.5]
            check(world, constraints.symmetric(workspace, chosen, functions), [n in chosen for n in counts])
        check(
            world, quantity.as_quantity(workspace, quantity.total(workspace, functions)) == 2, [n == 2 for n in counts]
        )


@pytest.mark.parametrize("seed", range(12))
def test_combining_many(seed):
    world = World(seed)
    literals = world.variables + [~variable for variable in world.variables]
    for _ in range(10):
        operands = world.rng.choices(literals, k=world.rng.randint(0, 5))
        operands += [world.function()[0] for _ in range(world.rng.choice([0, 1, 4]))]
        for code, operation in [(rules.AND, operator.and_), (rules.OR, operator.or_), (rules.XOR, operator.xor)]:
            expected = reduce(operation, operands, as_function(world.workspace, code == rules.AND))
            combined = combine(world.workspace, code, operands)
            assert combined == expected
            assert combined.scope == expected.scope


def test_a_sum_can_grow_a_term_at_a_time():
    world = World(1, 5000)
    running, halfway = 0, None
    for variable in world.variables:
        running = running + variable
        halfway = running if variable.number == 2499 else halfway
    assert (running == 1).count() == 5000
    assert (halfway == 1).count() == 2500


def test_functions_compare_as_verdicts():
    a, b = World(0, 2).variables
    assert a & b <= a and a & b < a and a >= a and not a > a and a | b > b and not a <= b
    assert (1 & a) == a and (0 | a) == a and (True ^ a) == ~a and a | ~a == 1 and a != 1 and ~~a is a
    assert a.__and__(2) is NotImplemented


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda a, b: (a + b) & a, "not a function"),
        (lambda a, b: ~(a + b), "not a function"),
        (lambda a, b: bool(a), "true in some cases"),
        (lambda a, b: a // (a + b), "can be zero"),
        (lambda a, b: a % 0, "division by zero"),
        (lambda a, b: a / 0, "division by zero"),
        (lambda a, b: 1 / (a + 1), "constant divisor"),
        (lambda a, b: (a + b) ** -1, "negative exponent"),
        (lambda a, b: (a + b) ** Fraction(1, 2), "whole number"),
        (lambda a, b: quantity.bit(a / 2, 0), "whole number"),
    ],
)
def test_mistakes(mistake, message):
    with pytest.raises(CalcError, match=message):
        mistake(*World(0, 2).variables)


def test_polynomials():
    p = Polynomial([1, 1])
    assert list(p**3) == [1, 3, 3, 1] and (p * p - 1) / 2 == Polynomial([0, 1, Fraction(1, 2)])
    assert (p**3)(Fraction(-1, 2)) == Fraction(1, 8) and (p**3).derivative == 3 * p**2
    assert p[5] == 0 and (p - p).degree == -1 and (p - p)(3) == 0 and 1 - p == Polynomial([0, -1])
