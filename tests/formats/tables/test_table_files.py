"""Tables as pandas, NumPy, R, spreadsheets and textbooks have them."""

import os
import random
from fractions import Fraction
from itertools import product

import pytest

from bddcalc.values.errors import FileError

ROUNDS = int(os.environ.get("BDDCALC_WRITING_ROUNDS", 80))
NAMES = [[*"abcde"], ["u", "v", "w", "x", "y"], ["#a", "rain fall", "é", "q[1]", "p,q"]]


def random_rows(rng):
    width = rng.randint(1, 5)
    points = list(product([0, 1], repeat=width))
    return width, rng.sample(points, rng.randint(0, min(len(points), 9)))


def solutions_of(calc, function):
    calc.workspace.names["F"] = function
    scope = sorted(function.scope)
    names = [str(calc.workspace.labels[number].name) for number in scope]
    return names, {tuple(int(number in each.members) for number in scope) for each in calc("solutions(F)")}


def load_or_refuse(calc, path, options=""):
    try:
        return calc(f'load("{path}", {options})')
    except FileError:
        return None


def test_no_data_frame_of_solutions_is_misread(new_calc):
    pandas = pytest.importorskip("pandas")
    for seed in range(ROUNDS):
        rng, calc = random.Random(seed), new_calc()
        width, rows = random_rows(rng)
        names, separator = rng.choice(NAMES)[:width], rng.choice(",,;\t|")
        frame = pandas.DataFrame(rows, columns=names).astype(rng.choice([int, bool, float]))
        label = rng.choice([None, None, "#", False, "id", "case"]) if len(rows) > 2 else None
        if label is None and seed % 3 == 0:
            frame.index = [f"row {number}" for number in range(len(rows))]
        frame.to_csv(
            path := rng.choice(["t.csv", "t.csv.gz", "t.tsv"]),
            sep=separator,
            index=rng.random() < 0.7,
            index_label=label,
            decimal="," if separator == ";" and width > 1 else ".",
            quoting=rng.choice([0, 0, 1, 2]),
            encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16"]),
            lineterminator=rng.choice(["\n", "\r\n"]),
        )
        loaded = load_or_refuse(calc, path)
        text = (seed, calc(f'lines("{path}")'))
        if loaded is None and not rows:
            continue
        assert loaded is not None and loaded.kind == "function", text
        assert solutions_of(calc, loaded) == ([name.removesuffix("[1]") for name in names], set(rows)), text


def test_no_array_is_misread(new_calc):
    numpy = pytest.importorskip("numpy")
    for seed in range(ROUNDS // 2):
        rng, calc = random.Random(seed), new_calc()
        width, rows = random_rows(rng)
        if len(rows) < 3:
            continue
        delimiter, names, path = rng.choice(" ,\t"), [*"abcde"][:width], rng.choice(["t.txt", "t.csv"])
        style = {"fmt": rng.choice(["%d", "%.18e", "%.1f"]), "delimiter": delimiter}
        numpy.savetxt(path, rows, header=delimiter.join(names), comments=rng.choice(["# ", ""]), **style)
        assert solutions_of(calc, calc(f'load("{path}")')) == (names, set(rows)), seed
        numpy.savetxt(path, rows, **style)
        assert load_or_refuse(calc, path) is None, seed
        loaded = calc(f'load("{path}", format="solutions", header=false)')
        assert solutions_of(calc, loaded) == (["x"] * width, set(rows)), seed


def test_no_data_frame_is_misread_as_a_table(calc):
    pandas = pytest.importorskip("pandas")
    columns = [[3, -20, 0], [0.5, 1e-05, 2.0], ["a b", 'say "x"', "p,q;r", "two\nlines", "#tag", "é"]]
    for seed in range(ROUNDS // 2):
        rng = random.Random(seed)
        names, kinds = rng.choice(NAMES)[:3], rng.choices(columns, k=3)
        rows = [[rng.choice(kind) for kind in kinds] for _ in range(rng.randint(1, 5))]
        separator, index, header = rng.choice(",;\t"), rng.random() < 0.5, rng.random() < 0.7
        frame = pandas.DataFrame(rows, columns=names)
        frame.to_csv("t.csv", sep=separator, decimal="," if separator == ";" else ".", index=index, header=header)
        options = f'format="table", index={int(index)}, header={int(header)}, comments=false'
        (panel,) = calc(f'load("t.csv", {options})').panels
        exact = [[cell if isinstance(cell, str) else Fraction(str(cell)) for cell in row] for row in rows]
        assert (panel.header, panel.rows) == (names if header else [""] * 3, exact), seed


@pytest.mark.parametrize(
    ("name", "text", "remark"),
    [
        ("t.csv", '"","a","b"/"1",FALSE,TRUE/"2",TRUE,FALSE', "taken for an index"),
        ("t.txt", "a,b/0,1/1,0", "taken for solutions"),
        ("t.txt", '"a" "b"/"1" 0 1/"2" 1 0', "taken for an index"),
        ("t.csv", "Unnamed: 0,a,b/0,0,1/1,1,0", "taken for an index"),
        ("t.csv", ",,a,b/p,1,0,1/p,2,1,0", "each of the first 2 columns"),
        ("t.csv", "a;b/FALSCH;WAHR/WAHR;FALSCH", ""),
        ("t.txt", "# a b/0 1/1 0", "this comment is taken for the names"),
    ],
)
def test_solutions_as_other_programs_save_them(name, text, remark, calc, file):
    notes = calc.notes(f"F = load({file(name, text.replace('/', chr(10)))})")
    assert calc("F == a ^ b") is True and remark in notes and bool(remark) == bool(notes)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,y/0,0,0/0,1,x/1,0,1/1,1,1",
        "a,b,y/0,0,0/1,-,1",
        "#,a,b,y/0,0,0,0/2,1,0,1/3,1,1,1",
        "a\tb\ty/F\tF\tF/T\tX\tT",
        "a b y/0 0 0/1 x 1",
        "a b | y/~~~~~~~/0 0 | 0/1 - | 1",
        "| a | b | y |/|---|---|:-:|/| 0 | 0 | 0 |/| 1 | - | 1 |",
        "a,b,y/0,0,0/0,1,'-/1,'-,1",
    ],
)
def test_the_ways_in_which_truth_tables_are_written(text, calc, file):
    calc(f'F = load({file("t.csv", text.replace("/", chr(10)))}, format="truth")')
    assert calc('F.inputs == [a, b] and F.output["y"] == a and F.dontcares == [~a & b]') is True


def test_random_truth_tables_agree_with_their_rows(new_calc, file):
    for seed in range(18):
        rng, calc = random.Random(seed), new_calc(["auto", "stack", "base"][seed % 3])
        width = rng.choice([3, 70])
        table = {tuple(rng.choices("01", k=width)): rng.choices("01x", k=2) for _ in range(12)}
        lines = [",".join([*point, *marks]) for point, marks in table.items()]
        names = [f"v{number}" for number in range(width + 2)]
        calc(f"F = load({file('t.csv', chr(10).join([','.join(names)] * (seed % 2) + lines))}, outputs=2)")
        for output in (0, 1):
            marks = [each[output] for each in table.values()]
            assert calc(f"count(F.outputs[{output + 1}])") == marks.count("1")
            assert calc(f"count(~F.dontcares[{output + 1}])") == len(marks) - marks.count("x")
        point, marks = next(iter(table.items()))
        cube = " & ".join(f"{'~' * (bit == '0')}F.inputs[{at}]" for at, bit in enumerate(point, 1))
        assert calc(f"({cube}) <= F.outputs[1]") is (marks[0] == "1")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,y/-,1/1,0", 'format="truth"', "t.csv:3: output `y` is both 1 and 0 where this row meets that of line 2"),
        ("a,y/0,1/1,2", 'format="truth"', "t.csv:3: `y` should be 0, 1, x or -, not `2`"),
        ("a,y/0,1/1,", 'format="truth"', "t.csv:3: `y` should be 0, 1, x or -, not empty"),
        ("a,y/0,1", "outputs=3", "too few for 3 outputs"),
        ("a,y/0,1", 'outputs="y"', "`outputs=` is the number of columns"),
        ("a,b,y/0,0,1/0,1,x", "", '`format="truth"`'),
        ("name,a,b/Ann,0,1/Bob,1,0", "", "`index=true`"),
        ("0,1/1,0", 'format="solutions"', "this may be a solution, or the names of the columns"),
    ],
)
def test_a_bad_or_ambiguous_table_is_refused(text, options, message, calc, file):
    assert message in calc.error(f"load({file('t.csv', text.replace('/', chr(10)))}, {options})")
