from random import Random

import pytest
from puzzles import all_covers, cover_of, mutated, random_cover

from bddcalc.formats.io.source import Source
from bddcalc.formats.puzzles import dlx
from bddcalc.values.errors import CalcError, FileError

PLAIN = "p q r | x y\np q x y:A\np r x:A y\np x:B\nq x:A\nr y:B\n"
DIALECTS = [
    "| a comment\n\n  p q\tr |x y\np q x y:A\n | another\np r x:A y\np x:B\nq x:A\nr y:B",
    "// a comment \\\np q r \\\n| x y // items\np q x\\\n y:A\np r x:A\\\ny\np x:B\nq x:A\nr y:B\n",
    "< p q r >\n[ x y ]\np q x y:A; p r\nx:A y;\np x:B;\nq x:A;\nr y:B;\n",
    "\ufeff" + PLAIN.replace("\n", "\r\n"),
]


def read(calc, text, notes=None):
    return dlx.read(calc.workspace, Source("in.dlx", text.encode(), note=(notes if notes is not None else []).append))


@pytest.mark.parametrize("text", DIALECTS)
def test_dialects(calc, text):
    assert read(calc, text) == read(calc, PLAIN)


def test_long_names_and_odd_colours(calc):
    problem = read(calc, "a_rather_long_name b//c d\\ | x\na_rather_long_name x:\\\nb//c x:\\\nd\\\nb//c x:crimson\n")
    assert [solution.numbers for solution in problem.solutions(None)] == [[1, 2, 3]]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("| nothing\n", 1, "no line of items"),
        ("a b a\n", 1, "listed twice"),
        ("a | b | c\n", 1, "more than one `|`"),
        ("a b|c\n", 1, "has a `|` in it"),
        ("a x:A\n", 1, "colon"),
        ("| c\n1:4|a b\n", 2, "multiplicities"),
        ("a b\n\na\nb c\n", 4, 'unknown item "c"'),
        ("a b\na \\\n b\nb b\n", 4, 'the item "b" is repeated'),
        ("a | x\na:R x\n", 2, 'primary item "a" cannot have a colour'),
        ("a b\na \\\n", 2, "after a backslash"),
        ("< a b >\na;\n\nb c;\n", 4, 'unknown item "c"'),
        ("< a b >\na;\nb\n", 3, "no `;`"),
        ("< a:2 >\na;\n", 1, "multiplicities"),
    ],
)
def test_errors_name_their_line(calc, text, line, cause):
    with pytest.raises(FileError) as caught:
        read(calc, text)
    assert caught.value.line == line and cause in caught.value.cause


def test_an_option_without_a_primary_item_gets_a_warning(calc):
    notes = []
    assert read(calc, "a | x\n\nx\na\n", notes).count() == 1
    assert notes == ["in.dlx:3: warning: dropped option 1, which has no primary item"]


def test_round_trip(calc):
    for seed in range(40):
        problem = random_cover(calc.workspace, Random(seed))
        again = read(calc, "".join(dlx.write(calc.workspace, problem)))
        assert (again.items, again.options) == (problem.items, tuple(filter(None, problem.options)))


@pytest.mark.parametrize("name", ["two words", "a|b", "//x", "end\\", "<", "bell\a"])
def test_names_that_would_be_misread_are_not_written(calc, name):
    with pytest.raises(CalcError, match="cannot be written"):
        list(dlx.write(calc.workspace, cover_of(calc.workspace, [[name]])))


def test_damaged_files_are_refused_or_solved_rightly(calc):
    refused = 0
    for seed in range(1500):
        try:
            problem = read(calc, mutated(Random(seed), [PLAIN, *DIALECTS][seed % 5], "pqx:|\\/<>[]; \n\0é"))
        except FileError:
            refused += 1
        else:
            assert problem.count() == len(all_covers(problem))
    assert 300 < refused < 1400


@pytest.mark.parametrize(
    ("name", "count"),
    [("dodecahedron.txt", 300), ("pentominoes-3x20.dlx", 8), ("simple_4.xc", 1), ("soma-pyramid.ccxc", 64)],
)
def test_corpus(calc, corpus, name, count):
    assert read(calc, (corpus / "dlx" / name).read_text()).count() == count
