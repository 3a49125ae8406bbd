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
        ("| c\n4:1|a b\n", 2, "end before they start"),
        ("a | 1:4|x\n", 1, "cannot have times"),
        ("2:|a b\n", 1, "has a `|` in it"),
        ("2|a a[1:2]\n", 1, "listed twice"),
        ("9999999999999999999|a\n", 1, "too large"),
        ("a b\na |5\nb |five\n", 3, "not a cost"),
        ("a b\na | b\n", 2, "not a cost"),
        ("a b\n\na\nb c\n", 4, 'unknown item "c"'),
        ("a b\na \\\n b\nb b\n", 4, 'the item "b" is repeated'),
        ("a | x\na:R x\n", 2, 'primary item "a" cannot have a colour'),
        ("a b\na \\\n", 2, "after a backslash"),
        ("< a b >\na;\n\nb c;\n", 4, 'unknown item "c"'),
        ("< a b >\na;\nb\n", 3, "no `;`"),
        ("< a:two >\na;\n", 1, "colon"),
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


@pytest.mark.parametrize(
    "text",
    [
        "2:3|a 2|b c | x\na x:A |5\na b |1 |-3\nb c\n",
        "a[2:3] b[2] c[1:1] | x\na |5 x:A\na b |-2.0\nb c |0\n",
        "< a:2:3 b : 2 c:1;1 > [ x ]\na x:A $5;\na b |-2;\nb c$0;\n",
    ],
)
def test_multiplicities_and_costs(calc, text):
    problem = read(calc, text)
    assert (problem.primary, problem.times) == (("a", "b", "c"), {"a": (2, 3), "b": (2, 2)})
    assert (problem.options, problem.costs) == ((("a", "x:A"), ("a", "b"), ("b", "c")), (5, -2, 0))


def test_names_that_look_like_multiplicities_or_costs(calc):
    assert read(calc, "a[2] b[3] 2|b\na[2] b\n").primary == ("a[2]", "b[3]", "b")
    problem = read(calc, "< a $5 > a $5;\n")
    assert (problem.options, problem.costs) == ((("a", "$5"),), None)


@pytest.mark.parametrize("name", ["p.dlx", "p.mcc", "p.txt", "p.bddcalc"])
def test_multiplicities_and_costs_come_back(calc, tmp_path, name):
    calc('P = cover(["a x:A", "a[2] 7", "7 a"], secondary=["x"], times={"a": 0..2, 7: 2}, costs=[0, -1/3, 10**30])')
    path = (tmp_path / name).as_posix()
    assert calc(f'save(P, "{path}"); load("{path}") == P') is True
