import pytest

from bddcalc.values.errors import CalcError


@pytest.mark.parametrize(
    ("rows", "count"), [('["#"]', 1), ('["##"]', 2), ('["#.", "##"]', 4), ('["##.", ".##"]', 4), ('["#", "###"]', 8)]
)
def test_each_orientation_comes_once(calc, rows, count):
    options = calc(f'placements({{"P": {rows}}}, ["####", "####", "####", "####"])')
    cells = [[tuple(map(int, name.split(","))) for name in option[1:]] for option in options]
    assert len({frozenset(each) for each in cells}) == len(options)
    assert len({frozenset((i - each[0][0], j - each[0][1]) for i, j in each) for each in cells}) == count


def test_gaps_in_the_board_and_in_a_piece(calc):
    assert calc('placements({7: ["", " #.#"]}, ["#.#", "", "#"])') == [["7", "1,1", "1,3"], ["7", "1,1", "3,1"]]


def test_pieces_may_come_several_times(calc):
    assert calc('count(cover(placements({"D": ["##"]}, ["########" for k in 1..8]), times={"D": 32}))') == 12988816


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ('{"P": ["."]}, ["#"]', 'piece "P" has no cells'),
        ('{"P": "#"}, ["#"]', "list of rows"),
        ('{"P": ["#"]}, [1]', "list of rows"),
        ('{"1,1": ["#"]}, ["#"]', "name of a cell"),
    ],
)
def test_bad_pieces_and_boards(calc, arguments, cause):
    with pytest.raises(CalcError, match=cause):
        calc(f"placements({arguments})")


@pytest.mark.parametrize(("board", "words"), [('["#"]', "piece D fits nowhere"), ('["##.#"]', "the cell 1,4")])
def test_what_is_in_no_placement_gets_a_remark(calc, board, words):
    notes = []
    calc.workspace.note = notes.append
    calc(f'placements({{"D": ["##"]}}, {board})')
    assert len(notes) == 1 and words in notes[0]
