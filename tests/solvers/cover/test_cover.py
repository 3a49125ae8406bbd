from math import factorial
from random import Random

import pytest
from puzzles import all_covers, cover_of, dominoes, queens, random_cover

from bddcalc.solvers.cover import problem as cover_module
from bddcalc.values.queries.solutions import solutions


def members_of(problem):
    return sorted(problem.present(member).numbers for member in solutions(problem.as_diagram(), None))


@pytest.mark.parametrize("table_words", [0, 32])
def test_search_family_and_brute_force_agree(any_calc, monkeypatch, table_words):
    monkeypatch.setattr(cover_module, "MOST_TABLE_WORDS", table_words)
    solvable = 0
    for seed in range(150):
        problem = random_cover(any_calc.workspace, Random(seed))
        expected = all_covers(problem)
        assert problem.count() == len(expected)
        assert sorted(solution.numbers for solution in problem.solutions(None)) == expected
        assert members_of(problem) == expected
        solvable += len(expected) > 1
    assert solvable > 40


def test_sets_and_tables_list_in_the_same_order(calc, monkeypatch):
    for seed in range(12):
        problem = random_cover(calc.workspace, Random(seed), most_items=7, most_options=300)
        results = []
        for table_words in (0, 1, 3, 32):
            monkeypatch.setattr(cover_module, "MOST_TABLE_WORDS", table_words)
            results.append((problem.count(), [solution.numbers for solution in problem.solutions(40)]))
        assert results == [results[0]] * 4


def test_remembering_changes_no_count(calc):
    recalled = 0
    for seed in range(30):
        problem = random_cover(calc.workspace, Random(seed), most_items=8, most_options=90)
        with problem.search() as plain, problem.search() as remembering:
            plain.remembering = False
            assert plain.count() == remembering.count() == problem.as_diagram().count()
        assert plain.counters["recalled"] == 0
        recalled += remembering.counters["recalled"]
    assert recalled > 100


def test_family_follows_the_order_of_the_variables(any_calc):
    for seed in range(25):
        rng = Random(seed)
        problem = any_calc.workspace.names["P"] = random_cover(any_calc.workspace, rng)
        any_calc("F = family(P)")
        any_calc(f"reorder(P.option[{rng.sample(range(1, len(problem.options) + 1), len(problem.options))}])")
        assert any_calc("F == family(P)") is True
        assert members_of(problem) == all_covers(problem)


def test_published_counts(calc):
    assert [queens(calc.workspace, n).count() for n in range(1, 11)] == [1, 0, 0, 2, 10, 4, 40, 92, 352, 724]
    assert dominoes(calc.workspace, 12, 12).count() == 53060477521960000
    assert dominoes(calc.workspace, 8, 8).as_diagram().diagram.packed().size() == 2300  # eq. (128)


def test_counts_do_not_wrap(calc):
    for items, options in [(64, 2), (128, 2), (129, 2), (700, 3)]:
        assert cover_of(calc.workspace, [[f"i{k}"] for k in range(items)] * options).count() == options**items
    assert cover_of(calc.workspace, [[f"r{i}", f"c{j}"] for i in range(12) for j in range(12)]).count() == factorial(12)


def test_memo_forgets_colours_that_no_longer_matter(calc):
    pairs = [(one, two) for one in "ABC" for two in "ABC" if one != two]
    options = [[f"e{k}", f"v{k}:{one}", f"v{k + 1}:{two}"] for k in range(200) for one, two in pairs]
    assert cover_of(calc.workspace, options, {f"v{k}": None for k in range(201)}).count() == 3 * 2**200


def test_listing_remembers_dead_ends(calc):
    board = dominoes(calc.workspace, 10, 10)
    mutilated = [option for option in board.options if "0,0" not in option and "9,9" not in option]
    with cover_of(calc.workspace, mutilated).search() as search:
        assert list(search.solutions(1)) == []
    assert search.nodes < 10**6


def test_a_solution_of_many_options_needs_no_recursion(calc):
    problem = cover_of(calc.workspace, [[f"i{k}"] for k in range(12_000)])
    assert problem.count() == 1
    assert len(problem.solutions(2)[0]) == 12_000
    assert problem.as_diagram().diagram.packed().size() == 12_002


def test_an_item_with_many_options_costs_no_more_than_their_number(calc):
    with cover_of(calc.workspace, [["a"]] * 20_000).search() as search:
        assert search.count() == 20_000
    assert search.counters["cost"] < 100 * 20_000


def test_the_empty_problem_has_the_empty_solution(calc):
    assert calc.output("P = cover([]); count(P); first(P); family(P) == {{}}") == "1\nno options\ntrue"
    assert calc('P = cover([], primary=["a"]); [count(P), solutions(P), count(family(P))]') == [0, [], 0]
