from random import Random

import pytest
from puzzles import all_covers, random_extended

from bddcalc.solvers.cover.cheapest import ranking
from bddcalc.solvers.search.workers import ThreadPool


@pytest.fixture
def no_family(monkeypatch):
    monkeypatch.setattr(ranking, "HEAD_START", 1 << 62)


def check_against_brute_force(calc, seeds):
    for seed in seeds:
        rng = Random(seed)
        problem = calc.workspace.names["P"] = random_extended(calc.workspace, rng)
        order = rng.sample(range(1, len(problem.options) + 1), len(problem.options))
        calc(f"reorder(P.option[{order}])")
        sign, length = rng.choice([1, -1]), rng.choice([1, 1, 2, 5, 1000])
        expected = [(3 + sign * sum(problem.costs[k - 1] for k in each), each) for each in all_covers(problem)]
        expected.sort(key=lambda pair: (-pair[0], [number in pair[1] for number in order]))
        best = problem.top(calc(f"3 + {sign} * P.cost"), length) or []
        assert [(gain, problem.present(members).numbers) for gain, members in best] == expected[:length]


@pytest.mark.parametrize("most_ties", [0, 64])
def test_branch_and_bound_alone(calc, monkeypatch, no_family, most_ties):
    monkeypatch.setattr(ranking, "MOST_TIES", most_ties)
    check_against_brute_force(calc, range(100))


def test_short_slices_on_threads(calc, monkeypatch, no_family):
    monkeypatch.setattr(ThreadPool, "budget", 300)
    monkeypatch.setattr(ranking, "MOST_TIES", 1)
    calc("set threads = 3")
    check_against_brute_force(calc, range(150, 200))


@pytest.mark.parametrize("room", [16, 1 << 62])
def test_the_family_ends_first_or_runs_out_of_room(any_calc, monkeypatch, room):
    monkeypatch.setattr(ranking, "HEAD_START", -(1 << 40))
    monkeypatch.setattr(ranking, "ROOM_PER_ARC_BYTE", room)
    check_against_brute_force(any_calc, range(40))


def test_bounds_settle_what_no_diagram_could_hold(calc, no_family):
    calc('P = cover([f"r{i} c{j}" for i in 1..40 for j in 1..40], costs=[(i - j)**2 for i in 1..40 for j in 1..40])')
    assert [-gain for gain, _ in calc("P").top(calc("-P.cost"), 3)] == [0, 2, 2]


def test_the_queries_agree_with_those_on_the_family(calc):
    calc('options = [f"r{i} c{j}" for i in 1..5 for j in 1..5]')
    calc('P = cover(options, times={"r1": 0..2, "c2": 1..2}, costs=[k % 3 - 1/2 for k in 1..25])')
    calc("F = family(P); o = P.option")
    for query in ["minimize(#, P.cost)", "maximize(#, o[3] - 2 * o[7] + z)", "minimize(#, P.cost * o[1])"]:
        assert calc(f"{query.replace('#', 'P')} == {query.replace('#', 'F')}") is True
    assert calc("top(P, P.cost, 30) == top(F, P.cost, 30) and top(P, P.cost, 0) == []") is True
    assert calc("sample(P, 5, seed=1) == sample(F, 5, seed=1)") is True


def test_python_reads_the_cost_as_a_field(calc):
    problem = calc('P = cover(["a", "a"], costs=[2, 3]); P')
    assert problem.cost.weights == calc("2 * P.option[1] + 3 * P.option[2]").weights
