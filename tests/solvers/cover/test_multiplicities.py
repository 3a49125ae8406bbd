from math import comb
from random import Random

import pytest
from puzzles import all_covers, random_extended

from bddcalc.solvers.cover import problem as cover_module
from bddcalc.solvers.search.workers import ThreadPool
from bddcalc.values.errors import CalcError
from bddcalc.values.queries.solutions import solutions


@pytest.mark.parametrize("table_words", [0, 32])
def test_search_family_and_brute_force_agree(any_calc, monkeypatch, table_words):
    monkeypatch.setattr(cover_module, "MOST_TABLE_WORDS", table_words)
    solvable = 0
    for seed in range(150):
        problem = random_extended(any_calc.workspace, Random(seed))
        expected = all_covers(problem)
        assert problem.count() == len(expected)
        assert sorted(solution.numbers for solution in problem.solutions(None)) == expected
        assert sorted(problem.present(member).numbers for member in solutions(problem.as_diagram())) == expected
        solvable += len(expected) > 3
    assert solvable > 50


def test_tables_memo_and_threads_change_nothing(calc, monkeypatch):
    def results(problem):
        return problem.count(), [solution.numbers for solution in problem.solutions(60)]

    problems = [random_extended(calc.workspace, Random(seed), 6, 30) for seed in range(20)]
    problems += [calc('cover([f"a{k % 3} b{k % 2}" for k in 1..150], times={"a0": 0..2, "b0": 2, "b1": 1..2})')]
    expected = list(map(results, problems))
    for table_words in (0, 1):
        monkeypatch.setattr(cover_module, "MOST_TABLE_WORDS", table_words)
        assert list(map(results, problems)) == expected
    calc("set threads = 3")
    monkeypatch.setattr(ThreadPool, "budget", 20_000)
    assert list(map(results, problems)) == expected
    for problem, (count, _) in zip(problems[:20], expected, strict=False):
        with problem.search() as search:
            search.remembering = False
            assert search.count(20_000) == min(count, 20_000)


def test_counts_far_beyond_listing(calc):
    assert calc('count(cover(["a" for k in 1..200], times={"a": 100}))') == comb(200, 100)
    assert calc('count(cover(["a" for k in 1..300], times={"a": 1..1000}))') == 2**300 - 1
    calc('times = {f"{line}{k}": 2 for line in ["r", "c"] for k in 1..8}')
    assert calc('count(cover([f"r{i} c{j}" for i in 1..8 for j in 1..8], times=times))') == 187530840  # OEIS A001499


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ('times={"c": 2}', 'unknown item "c"'),
        ('times={"x": 2}', "secondary item"),
        ('times={"x:A": 2}', "unknown item"),
        ('times={"a": -1}', "negative"),
        ('times={"a": 3..2}', "not empty"),
        ('times={"a": [1, 3]}', "a range"),
        ('times={"a": 1/2}', "a whole number"),
        ('times={1: 1, "1": 2}', "twice"),
        ("costs=[1]", "there are 1 for 2"),
    ],
)
def test_bad_times_and_costs(calc, arguments, cause):
    with pytest.raises(CalcError, match=cause):
        calc(f'cover(["a x:A", "a 1"], secondary=["x"], {arguments})')


def test_times_and_costs_are_part_of_a_problem(calc):
    assert calc('cover(["a"], times={"a": 1}) == cover(["a"])') is True
    assert calc('cover(["a"], times={"a": 0..1}) == cover(["a"]) or cover(["a"], costs=[1]) == cover(["a"])') is False
