import json

import pytest

from bddcalc.render.json import json_line
from bddcalc.values.errors import CalcError


@pytest.mark.parametrize(("rows", "columns"), [(2, 2), (2, 6), (4, 4), (4, 6), (6, 6)])
def test_tours_are_the_hamiltonian_cycles_that_a_half_turn_keeps(calc, rows, columns):
    calc(f"K = knight_graph({rows}, {columns}); last = {rows * columns + 1}; tours = hamiltonian_cycles(K)")
    calc("for u, v in K.edges do tours &= K.e[u, v] <-> K.e[last - u, last - v] end")
    assert calc(f"symmetric_tours({rows}, {columns}).tours") == calc("count(tours)")


def test_pairs_of_matchings_tried_one_by_one(calc):
    labels = calc("T = symmetric_tours(6, 6); T").workspace.labels
    found = [[labels[number].indices for number in each.members] for each in calc("solutions(T.matchings, 10000)")]
    steps = [{start: (min(end, 37 - end), end > 18) for start, end in moves} for moves in found]
    counts = [0, 0]
    for index, out in enumerate(steps):
        for other in steps[:index]:
            back = {end: (start, odd) for start, (end, odd) in other.items()}
            square, length, parity = 1, 0, 0
            while square != 1 or not length:
                middle, first = out[square]
                square, second = back[middle]
                length, parity = length + 2, parity ^ first ^ second
            counts[parity] += length == 18
    assert calc("[T.pseudo, T.tours]") == counts


def test_the_figures_of_the_original_program(any_calc):
    assert any_calc("[size(symmetric_tours(6, 8).matchings), size(symmetric_tours(8, 6).matchings)]") == [6708, 7298]
    assert any_calc("count(symmetric_tours(6, 8).matchings)") == 2669


@pytest.mark.parametrize(("rows", "columns"), [(6, 6), (6, 8), (10, 6)])
def test_the_example_is_a_symmetric_tour(calc, rows, columns):
    board = calc(f"symmetric_tours({rows}, {columns}).example").board
    squares = sorted((board[row][column], row, column) for row in range(rows) for column in range(columns))
    assert [number for number, _, _ in squares] == list(range(1, rows * columns + 1))
    for index, (number, row, column) in enumerate(squares):
        assert abs((row - squares[index - 1][1]) * (column - squares[index - 1][2])) == 2
        assert abs(number - board[-1 - row][-1 - column]) == len(squares) // 2


def test_json_has_the_board(calc):
    assert (
        json.loads(json_line(calc("symmetric_tours(6, 6)")))["example"] == calc("symmetric_tours(6, 6).example").board
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("symmetric_tours(7, 8)", "both sides to be even"),
        ("symmetric_tours(0, 8)", "at least one row"),
        ("symmetric_tours(10 ** 9, 8)", "the limit"),
        ("symmetric_tours(4, 4).example", "has no symmetric tour"),
        ("symmetric_tours(6, 6).example[7, 1]", "a row from 1 to 6"),
    ],
)
def test_refusals(calc, text, cause):
    assert cause in calc.error(text)


def test_the_queries_range_over_the_tours(calc):
    boards = [tour.board for tour in calc("T = symmetric_tours(6, 6); solutions(T)")]
    assert calc("count(T)") == len(boards) == len(set(map(str, boards))) == 78
    assert calc("first(T) == T.example and solutions(T, 2) == solutions(T, 100)[1..2]") is True
    assert {str(tour.board) for tour in calc("sample(T, 700, seed=1)")} == set(map(str, boards))
    assert calc("[count(symmetric_tours(2, 2)), solutions(symmetric_tours(4, 4))]") == [0, []]
    for query in ("first", "sample"):
        with pytest.raises(CalcError, match=r"no (solution|symmetric tour)"):
            calc(f"{query}(symmetric_tours(4, 4))")
