from random import Random

import pytest
from puzzles import all_completions, mutated, punched_square

from bddcalc.formats.io.source import Source
from bddcalc.formats.puzzles import latin
from bddcalc.values.errors import FileError

ROWS = [[1, 0, 3], [0, 0, 0], [0, 1, 0]]
LAYOUTS = [
    "1.3\n...\n.1.\n",
    "# a comment\r\n1 . 3\r\n. . .\r\n\r\n. 1 .",
    "order 3\n 0 -1  2\n-1 -1 -1\n-1  0 -1\n",
    "0 -1 2\n-1 -1 -1\n-1 0 -1\n",
    "1 0 3\n0 0 0\n0 1 0\n",
    "3\n1,0,3\n0,0,0\n0,1,0\n",
    "% MiniZinc\nN=3;\nstart=\n[|\n1, 0, 3 |\n0, 0, 0 | 0, 1,\n 0 |];",
    "N = 3; start = [| 1, _, 3 | _, _, _ | _, 1, _ |];",
]


def read(calc, text):
    return latin.read(calc.workspace, Source("in.pls", text.encode()))


@pytest.mark.parametrize("text", LAYOUTS)
def test_layouts(calc, text):
    assert read(calc, text).rows == ROWS


@pytest.mark.parametrize(("text", "cell"), [(".", 0), ("1", 1), ("0", 0), ("order 1\n0", 1), ("order 1\n-1", 0)])
def test_order_one(calc, text, cell):
    assert read(calc, text).rows == [[cell]]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\n", 1, "no rows"),
        ("1.1\n...\n...", 1, "row 1, column 3: duplicate 1"),
        ("order 2\n0 -1\n\n0 -1", 4, "row 2, column 1: duplicate 0"),
        ("...\n..\n...", 2, "row 2, column 3: the square has 3 rows"),
        ("0 0\n0 0 0", 2, "row 2, column 3: the square has 2 rows"),
        ("..\n.z", 2, "row 2, column 2: the symbol z is out of range"),
        ("..\n.0", 2, "row 2, column 2"),
        ("order 2\n-1 2\n-1 -1", 2, "row 1, column 2: the symbol 2 is out of range"),
        ("1 0\n0 -2", 2, "row 2, column 2: the symbol -2 is out of range"),
        ("1 0\n0 1.5", 2, "row 2, column 2: expected a number"),
        ("1,,0\n0,0,0\n0,0,0", 1, "row 1, column 2: expected a number"),
        ("order 3\n-1 -1\n-1 -1", 3, "the order is given as 3"),
        ("order 99999999\n", 1, "the limit is 61"),
        (("." * 62 + "\n") * 62, 62, "limit of 61"),
        ("N=2;\nstart=[|\n1, 0 |\n1, 0 |];", 4, "row 2, column 1: duplicate 1"),
        ("N=2; start=[| 1, 0 | 0, 0", 1, "no `|]`"),
    ],
)
def test_errors_name_their_place(calc, text, line, cause):
    with pytest.raises(FileError) as caught:
        read(calc, text)
    assert caught.value.line == line and cause in caught.value.cause


@pytest.mark.parametrize("write", [latin.write, latin.write_pls])
def test_round_trip(calc, write):
    for order, holes in [(1, 0), (1, 1), (2, 0), (2, 4), (11, 0), (11, 60), (37, 1000)]:
        square = punched_square(calc.workspace, Random(order), order, holes)
        assert read(calc, "".join(write(calc.workspace, square))) == square


def test_damaged_files_are_refused_or_solved_rightly(calc):
    refused = 0
    for seed in range(2400):
        try:
            square = read(calc, mutated(Random(seed), LAYOUTS[seed % len(LAYOUTS)], "0123.-|[],;= \n\0²"))
        except FileError:
            refused += 1
        else:
            assert square.count() == len(all_completions(square))
    assert 1000 < refused < 2350


@pytest.mark.parametrize(("name", "count"), [("d-10-01.txt", 37), ("qwh.order18.holes120.pls", 25)])
def test_corpus(calc, corpus, name, count):
    assert read(calc, (corpus / "latin" / name).read_text()).count() == count
