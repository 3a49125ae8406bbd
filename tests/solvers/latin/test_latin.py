from itertools import islice, product
from random import Random

import pytest
from puzzles import all_completions, completes, cover_of, has_upward_swap, punched_square

from bddcalc.kernel.runtime import events
from bddcalc.solvers.latin import restarts
from bddcalc.solvers.latin.problem import PartialSquare
from bddcalc.values.queries.solutions import solutions


def small_squares(workspace, count):
    for seed in range(count):
        rng = Random(seed)
        order = rng.randint(1, 6)
        holes = rng.randint(order * order // 2, min(order * order, 21))
        yield punched_square(workspace, rng, order, min(holes, 18) if order == 5 else holes, rng.randint(0, 2))


def test_search_family_and_brute_force_agree(calc):
    counts = set()
    for square in small_squares(calc.workspace, 70):
        expected = all_completions(square)
        assert square.count() == len(expected)
        assert sorted(solution.rows for solution in square.solutions(None)) == expected
        assert sorted(square.present(member).rows for member in solutions(square.as_diagram(), None)) == expected
        counts.add(len(expected))
    assert 0 in counts and len(counts) > 10


def test_swaps_leave_the_completions_that_no_swap_increases(calc):
    for square in small_squares(calc.workspace, 70):
        expected = [rows for rows in all_completions(square) if not has_upward_swap(square, rows)]
        assert square.count(swaps=True) == len(expected)
        assert sorted(solution.rows for solution in square.solutions(None, swaps=True)) == expected


def test_filtering_loses_no_completion_of_larger_squares(calc):
    filterings = 0
    for seed in range(25):
        square = punched_square(calc.workspace, Random(seed), 12, 66, strays=seed % 3)
        options = [[f"p{i},{j}", f"r{i},{k}", f"c{j},{k}"] for i, j, k in square.option_indices().values()]
        as_cover = cover_of(calc.workspace, options)
        with square.search() as search:
            assert search.count() == (as_cover.count() if len(as_cover.primary) == 3 * square.holes else 0)
        filterings += search.counters["filterings"]
    assert filterings > 1000


def test_filtering_finds_hall_sets(calc):
    square, moves = calc('latin(["12..", "21..", "....", "...."])'), []
    events.listen(lambda kind, move: moves.append(move))
    square.count()
    pruned = {move["option"] for move in moves if move["action"] == "prune" and move["level"] == 0}
    assert pruned == {f"({i}, {j}) = {k}" for i, j, k in product((3, 4), repeat=3)}


def test_three_cells_with_two_symbols_have_no_matching(calc):
    with calc('latin(["......", "345...", "456...", "563...", "634...", "......"])').search() as search:
        assert search.count() == 0
    assert search.counters["failed_filterings"] == 1 and search.nodes == 2


def test_published_counts(calc):
    empty = [PartialSquare(calc.workspace, [[0] * order] * order) for order in range(1, 6)]
    assert [square.count() for square in empty] == [1, 2, 12, 576, 161280]


@pytest.mark.parametrize("swaps", [False, True])
def test_restarts_give_a_completion_and_go_on_to_all(calc, monkeypatch, swaps):
    monkeypatch.setattr(restarts, "COST_PER_PAIR", 1)
    for seed in range(6):
        square = punched_square(calc.workspace, Random(seed), 20, 165 if seed else 140, strays=seed % 2)
        listed = square.solutions(30, swaps=swaps)
        assert all(completes(square, solution.rows) for solution in listed)
        assert square.solutions(1, swaps=swaps) == listed[:1]
        with square.search(swaps=swaps) as search:
            assert len(set(listed)) == search.count(30)


def test_the_greatest_order(calc):
    square = PartialSquare(calc.workspace, [[(i + j) % 61 + 1 if i < 52 else 0 for j in range(61)] for i in range(61)])
    assert completes(square, square.solutions(1)[0].rows)


def test_luby():
    assert list(islice(map(restarts.luby, range(1, 99)), 15)) == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
