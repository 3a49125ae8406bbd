"""Every question, on random formulas of every kind of constraint, against brute force."""

import gc
import itertools
from collections import Counter
from functools import partial
from itertools import combinations, product
from math import comb, factorial, prod
from random import Random

import pytest

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.rules import AND
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store
from bddcalc.planning.search import formula as formulas
from bddcalc.planning.search import questions, simplify
from bddcalc.planning.search.counting import walker
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.pigeons import is_overcrowded
from bddcalc.planning.search.structure import structured
from bddcalc.planning.search.tasks import Task
from bddcalc.solvers.search import workers
from bddcalc.solvers.search.workers import ThreadPool
from bddcalc.values.deferred import deriving


def diagram_of(test, width):
    store = Store()
    store.add_variables(width)
    verdicts = bytes(bool(test(bits)) for bits in product((0, 1), repeat=width))
    return store.from_table(list(range(width)), verdicts).packed()


class Problem:
    """A formula, and beside it the same in Python."""

    def __init__(self, rng):
        self.rng, self.count = rng, rng.randint(1, 9)
        self.formula = Formula(self.count)
        self.inputs = list(range(1, self.count + 1)) + [self.formula.hidden() for _ in range(rng.choice([0, 0, 1, 3]))]
        self.variables, self.gates, self.checks = list(self.inputs), [], []
        for _ in range(rng.randint(0, 2 * self.count)):
            rng.choice([self.clause] * 6 + [self.group, self.table, self.parity, self.sum, self.gate, self.gate])()

    def literals(self, most):
        return [self.rng.choice(self.variables) * self.rng.choice([1, -1]) for _ in range(self.rng.randint(2, most))]

    def function(self, width):
        truths = {bits for bits in product((0, 1), repeat=width) if self.rng.random() < 0.8}
        least = self.rng.randint(0, width)
        return self.rng.choice([truths.__contains__, lambda bits: sum(bits) >= least, lambda bits: sum(bits) == 1])

    def clause(self):
        self.formula.add_clauses([literals := self.literals(4)])
        self.checks.append((any, literals))

    def group(self):
        literals = self.literals(5)
        if self.rng.random() < 0.5:
            self.formula.at_most_one(literals)
        else:
            self.formula.add_clauses((-left, -right) for left, right in combinations(literals, 2))
        self.checks.append((lambda bits: sum(bits) <= 1, literals))

    def table(self):
        literals = self.literals(6)
        self.checks.append((test := self.function(len(literals)), literals))
        self.formula.require(diagram_of(test, len(literals)), literals)

    def parity(self):
        literals, odd = self.literals(6), self.rng.random() < 0.5
        self.formula.parity(literals, odd)
        self.checks.append((lambda bits: sum(bits) % 2 == odd, literals))

    def threshold(self, width):
        weights, bound = [self.rng.randint(-3, 6) for _ in range(width)], self.rng.randint(-3, 5)
        return weights, bound, lambda bits: weighted_sum(weights, range(1, width + 1), bits) >= bound

    def sum(self):
        literals = self.literals(8)
        weights, bound, test = self.threshold(len(literals))
        self.formula.at_least(weights, literals, bound)
        self.checks.append((test, literals))

    def gate(self):
        literals, formula = self.literals(4), self.formula
        function = self.function(len(literals))
        weights, bound, threshold = self.threshold(len(literals))
        test, make = self.rng.choice(
            [
                (all, formula.all_of),
                (any, formula.any_of),
                (threshold, lambda each: formula.literal_of_sum(weights, each, bound)),
                (lambda bits: sum(bits) % 2, formula.odd),
                (function, lambda each: formula.literal_of(diagram_of(function, len(each)), each)),
            ]
        )
        self.variables.append(gate := make(literals))
        self.gates.append((gate, test, literals))

    def solutions(self):
        found = set()
        for bits in product((0, 1), repeat=len(self.inputs)):
            value = dict(zip(self.inputs, bits, strict=True))
            value |= {-variable: 1 - bit for variable, bit in value.items()}
            for gate, test, literals in self.gates:
                value[gate] = int(bool(test(tuple(map(value.get, literals)))))
                value[-gate] = 1 - value[gate]
            if all(test(tuple(map(value.get, literals))) for test, literals in self.checks):
                found.add(tuple(variable for variable in range(1, self.count + 1) if value[variable]))
        return list(map(list, sorted(found)))


@pytest.fixture(params=["usual", "unsimplified", "narrow tables", "forgetful"])
def setting(request, monkeypatch):
    if request.param != "usual":
        monkeypatch.setattr(simplify, "STEPS_PER_STAGE", 0)
        monkeypatch.setattr(simplify, "STEPS_PER_LITERAL", 0)
    if request.param == "narrow tables":
        monkeypatch.setattr(formulas, "WIDEST_TABLE", 3)
        monkeypatch.setattr(formulas, "RUN", 2)
    if request.param == "forgetful":
        monkeypatch.setattr(questions, "MOST_MEMO_BYTES", 0)
        monkeypatch.setattr(walker, "STEPS_PER_MOMENT", 100)
        monkeypatch.setattr(walker, "MOMENTS_PER_SPELL", 1)
        monkeypatch.setattr(walker, "FEW_CONFLICTS", -1)
        monkeypatch.setattr(questions, "FIRST_REVIEW", 1000)
        monkeypatch.setattr(questions, "WORTH_RESTARTING", 0.5)
    return request.param


def test_every_question_agrees_with_brute_force(setting):
    rng = Random(setting)
    for _ in range(100):
        problem = Problem(rng)
        formula, solutions, variables = problem.formula, problem.solutions(), range(1, problem.count + 1)
        order = rng.sample(variables, problem.count)
        solutions.sort(key=lambda solution: [variable in solution for variable in order])
        assert questions.satisfy(formula).finish() in (solutions or [None])
        limit = rng.choice([None, 0, 1, 5])
        assert questions.least_solutions(formula, order, limit).finish() == solutions[:limit]
        dnnf = questions.compile_formula(formula).finish()
        assert dnnf.count() == len(solutions)
        chosen = [rng.choice(variables) * rng.choice([1, -1]) for _ in range(rng.choice([0, 0, 1, 2]))]
        dnnf = dnnf.given(chosen)
        solutions = [each for each in solutions if all((abs(literal) in each) == (literal > 0) for literal in chosen)]
        pairs = [(rng.randint(-2, 3), rng.randint(-2, 3)) for _ in variables]
        weights = [prod(pairs[variable - 1][variable in each] for variable in variables) for each in solutions]
        assert dnnf.weigh(pairs, 255) == sum(weights) & 255
        by_variable = [sum(w for w, each in zip(weights, solutions, strict=True) if v in each) for v in variables]
        assert dnnf.true_weights(pairs) == (sum(weights), by_variable)
        costs = [rng.randint(-2, 2) for _ in variables]
        assert dnnf.cheapest(costs, order, 6) == sorted(solutions, key=lambda each: sum(costs[v - 1] for v in each))[:6]
        assert all(sample in solutions for sample in dnnf.samples(3 * bool(solutions), rng))


def formula_of(count, clauses):
    formula = Formula(count)
    formula.add_clauses(clauses)
    return formula


def count_of(formula):
    return questions.compile_formula(formula).finish().count()


def random_clauses(rng, count, clause_count):
    return [[each * rng.choice([1, -1]) for each in rng.sample(range(1, count + 1), 3)] for _ in range(clause_count)]


def count_by_diagram(count, clauses, hidden_count=0):
    store = Store()
    store.add_variables(count + hidden_count)
    whole = store.combine(AND, [store.clause([(abs(each) - 1, each < 0) for each in c]) for c in clauses])
    packed = store.run("exists", whole, Scope(range(count, count + hidden_count))).packed()
    return Fold(packed).count() << (count - packed.run_count + 1)


def chained_clauses(rng, stride):
    return [
        [each + (offset if each > 0 else -offset) for each in clause]
        for offset in (0, stride, 2 * stride)
        for clause in random_clauses(rng, 20, rng.randint(45, 70))
    ]


def test_learning_does_not_spoil_the_memo(setting):
    rng = Random(setting)
    for _ in range(12):
        clauses = chained_clauses(rng, 16)
        assert count_of(formula_of(52, clauses)) == count_by_diagram(52, clauses)


def test_hidden_variables_count_once(setting):
    rng = Random(setting)
    for _ in range(12):
        shown = rng.randint(4, 22)
        formula = formula_of(shown, clauses := random_clauses(rng, 26, rng.randint(40, 100)))
        for _ in range(26 - shown):
            formula.hidden()
        assert count_of(formula) == count_by_diagram(shown, clauses, 26 - shown)


def queens(n):
    formula = Formula(n * n)
    for line in (lambda i, j: i, lambda i, j: j, lambda i, j: i + j, lambda i, j: i - j):
        for k in range(-n, 2 * n):
            formula.at_most_one([i * n + j + 1 for i in range(n) for j in range(n) if line(i, j) == k])
    formula.add_clauses(range(i * n + 1, i * n + n + 1) for i in range(n))
    return formula


def test_queens():
    assert count_of(queens(9)) == 352
    (first,) = questions.least_solutions(queens(8), range(1, 65), 1).finish()
    assert [(each - 1) % 8 + 1 for each in first] == [8, 4, 1, 3, 6, 2, 7, 5]


@pytest.mark.parametrize("interleaved", [False, True])
@pytest.mark.parametrize("words, values", [(4, 4), (5, 4), (5, 5), (4, 7), (3, 8)])
def test_words_that_all_differ(words, values, interleaved):
    formula, bits = Formula(3 * words), [list(range(3 * word + 1, 3 * word + 4)) for word in range(words)]
    unequal = diagram_of(lambda b: b[::2] != b[1::2] if interleaved else b[:3] != b[3:], 6)
    for word in bits:
        formula.require(diagram_of(lambda b: 4 * b[0] + 2 * b[1] + b[2] < values, 3), word)
    for left, right in combinations(bits, 2):
        formula.require(
            unequal, [b for pair in zip(left, right, strict=True) for b in pair] if interleaved else left + right
        )
    assert len(formula.unequal) == comb(words, 2)
    assert count_of(formula) == comb(values, words) * factorial(words)


@pytest.mark.parametrize("count", [64, 65, 150])
def test_wide_constraints(count):
    store, formula = Store(), Formula(count)
    store.add_variables(count)
    at_least_three = store.sum_at_least([(level, 1, True) for level in range(count)], 3)
    formula.require(at_least_three.packed(), range(1, count + 1))
    formula.parity(range(1, count + 1), True)
    assert count_of(formula) == 2 ** (count - 1) - count


def test_implied_equations_change_no_count():
    rng, added = Random(2), 0
    for _ in range(60):
        formula, point, sums = Formula(8), [rng.randrange(2) for _ in range(8)], []
        for _ in range(rng.randint(2, 4)):
            literals = [each * rng.choice([1, -1]) for each in rng.sample(range(1, 9), 6)]
            weights = [rng.choice([1, 1, 2]) for _ in literals]
            sums.append(partial(weighted_sum, weights, literals))
            test = partial(lambda goal, by, bits: weighted_sum(by, range(1, 7), bits) == goal, sums[-1](point), weights)
            formula.require(diagram_of(test, 6), literals)
        added += len(Task(lambda _, given=formula: structured(given)).finish().tables) - len(formula.tables)
        assert count_of(formula) == sum(all(f(bits) == f(point) for f in sums) for bits in product((0, 1), repeat=8))
    assert added > 30


def weighted_sum(weights, literals, bits):
    return sum(weight for weight, each in zip(weights, literals, strict=True) if bits[abs(each) - 1] == (each > 0))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_count_can_be_shared_out(threads, monkeypatch, calc):
    monkeypatch.setattr(questions, "is_worth_sharing", lambda *_: True)
    monkeypatch.setattr(walker, "STEPS_PER_MOMENT", 300)
    monkeypatch.setattr(ThreadPool, "budget", 20_000)
    monkeypatch.setattr(workers, "MOST_MEMO_BYTES", 30_000)
    team.set_threads(threads)
    rng, numbers = Random(threads), 0
    for _ in range(12):
        clauses = chained_clauses(rng, rng.choice([16, 19, 20]))
        found = questions.count(formula_of(60, clauses), calc.workspace).finish()
        numbers += isinstance(found, int)
        assert (found if isinstance(found, int) else found.count()) == count_by_diagram(60, clauses)
    assert numbers > 6


@pytest.mark.parametrize(
    "arm, error", [(limits.interrupt_after, KeyboardInterrupt), (memory.fail_allocation_after, OutOfMemory)]
)
def test_a_failure_anywhere_leaks_nothing_and_the_task_can_go_on(arm, error):
    formula = queens(5)
    formula.parity([1, 7, 13, formula.hidden()], True)
    gc.collect()
    used = memory.used()
    for delay in itertools.count(0, 7):
        task = questions.compile_formula(formula)
        arm(delay)
        try:
            with pytest.raises(error):
                task.finish()
        except pytest.fail.Exception:
            break
        finally:
            arm(None)
        assert task.finish().count() == 10
    del task
    gc.collect()
    assert delay > 50 and memory.used() == used


def test_sums_agree_with_their_diagrams(setting):
    rng, store = Random(setting), Store()
    store.add_variables(24)
    for _ in range(8):
        native, tabled = Formula(24), Formula(24)
        for _ in range(12):
            terms = [(level, rng.randint(1, 9), rng.random() < 0.5) for level in sorted(rng.sample(range(24), 8))]
            weights, literals = [w for _, w, _ in terms], [at + 1 if side else -at - 1 for at, _, side in terms]
            native.at_least(weights, literals, sum(weights) // 2)
            tabled.require(store.sum_at_least(terms, sum(weights) // 2).packed(), range(1, 25))
        assert count_of(native) == count_of(tabled)


def test_samples_are_uniform():
    dnnf = questions.compile_formula(formula_of(4, [[1, 2], [-1, 3]])).finish()
    seen = Counter(map(tuple, dnnf.samples(4000, Random(1))))
    assert len(seen) == 8 and all(420 < times < 580 for times in seen.values())


def test_a_budget_of_steps_loses_nothing():
    formula = queens(9)
    start = limits.steps_spent()
    count_of(formula)
    whole, start = limits.steps_spent() - start, limits.steps_spent()
    task, stops = questions.compile_formula(formula), 0
    while not task.finished:
        limits.stop_at_step(limits.steps_spent())
        try:
            task.advance()
        except OutOfSteps:
            stops += 1
        finally:
            limits.stop_at_step(None)
    assert stops > 3 and limits.steps_spent() - start == whole and task.result.count() == 352


def test_a_constraint_far_wider_than_a_table_is_cut_safely(calc):
    calc.workspace.planner.record.only = "bounds"
    calc("vars x[1..30, 1..10]; f = all(atmost(1, x[1..30, j]) for j in 1..10) & all(x[i, 1] | x[i, 2] for i in 1..2)")
    assert calc("minimize(f & (sum(x) >= 7), sum(x)).value") == 7


@pytest.mark.parametrize("winner", ["backtracking", "learning"])
@pytest.mark.parametrize("seed", range(8))
def test_different_words_with_given_sums_agree_with_brute_force(calc, monkeypatch, seed, winner):
    def alone(main, other, share):
        return other if winner == "backtracking" else main

    monkeypatch.setattr(questions, "either", alone)
    rng = Random(seed)
    count, top = rng.choice([(4, 7), (5, 4), (5, 5), (5, 3), (6, 5), (5, 7)])
    places = [rng.sample(range(count), 3) for _ in range(2)] + [range(count)]
    example = [rng.randint(0, top) for _ in range(count)] if seed % 4 == 0 else rng.sample(range(8), count)
    sums = [(list(line), sum(example[at] for at in line)) for line in places[seed % 3 :]]
    expected = [
        values
        for values in itertools.permutations(range(top + 1), count)
        if all(sum(values[at] for at in line) == total for line, total in sums)
    ]
    parts = [f"v[{i}] != v[{j}]" for i, j in itertools.combinations(range(1, count + 1), 2)]
    parts += [f"v[{i + 1}] <= {top}" for i in range(count)]
    parts += [f"sum(v[{[at + 1 for at in line]}]) == {total}" for line, total in sums]
    calc.workspace.planner.record.only = "search"
    before = deriving.set_budget(0, 0)
    try:
        calc(f"vars b[1..{count}, 1..3]; v = [word(b[i, 1..3]) for i in 1..{count}]; f = all([{', '.join(parts)}])")
        found = calc(f"[[sum(2**(3 - k) for k in 1..3 if b[i, k] in s) for i in 1..{count}] for s in solutions(f)]")
        assert list(map(tuple, found)) == expected
        assert calc("count(f)") == len(expected)
        assert calc("count(f & b[1, 3])") == sum(values[0] & 1 for values in expected)
    finally:
        deriving.set_budget(*before)


@pytest.mark.parametrize("seed", range(10))
def test_one_hot_numbers_in_sums_agree_with_brute_force(calc, seed):
    rng = Random(seed)
    values, factors = range(rng.randint(-2, 2), rng.randint(6, 8)), [rng.choice([-2, -1, 1, 3]) for _ in range(4)]
    shared = values[seed % 3 == 0 :]  # the values that no two may have
    total, other = sum(map(int.__mul__, factors, rng.sample(values, 4))), rng.choice(values)
    expected = [
        each
        for each in itertools.product(values, repeat=4)
        if sum(map(int.__mul__, factors, each)) - total in (0, 1)
        and each[0] - each[1] != other
        and all(each.count(value) < 2 for value in shared)
    ]
    calc.workspace.planner.record.only = "search"
    before = deriving.set_budget(0, 0)
    try:
        calc(f"values = {list(values)}; factors = {factors}; vars x[1..4, 1..len(values)], extra")
        calc("v = [sum(values[k] * x[i, k] for k in 1..len(values)) for i in 1..4]")
        calc(f"f = (sum(factors[i] * v[i] for i in 1..4) == {total} + extra) & (v[1] - v[2] != {other})")
        calc("f &= all(exactly(1, x[i, 1..len(values)]) for i in 1..4)")
        calc(f"f &= all(atmost(1, x[1..4, k]) for k in 1..len(values) if values[k] in {list(shared)})")
        assert calc("count(f)") == len(expected)
        assert calc("count(exists x[1, 1..len(values)], extra: f)") == len({each[1:] for each in expected})
    finally:
        deriving.set_budget(*before)


def test_pigeons_are_overcrowded_just_when_no_matching_exists():
    verdicts = set()
    for seed in range(60):
        rng = Random(seed)
        holes = [rng.sample(range(rng.choice([5, 5, 5, 5, 7])), 4) for _ in range(rng.randint(5, 7))]
        formula = Formula(7 * len(holes))
        formula.add_clauses([[7 * pigeon + hole + 1 for hole in each] for pigeon, each in enumerate(holes)])
        for hole in range(7):
            formula.at_most_one(range(hole + 1, 7 * len(holes) + 1, 7))
        fits = any(len(set(choice)) == len(holes) for choice in itertools.product(*holes))
        assert Task(lambda _, given=formula: is_overcrowded(given)).finish() == (not fits)
        verdicts.add(fits)
    assert len(verdicts) == 2
