"""Whatever `save` writes, `load` reads back with no further argument."""

import pytest

# For each extension, the saved value from the loaded one, L.
FUNCTION = dict.fromkeys(["cnf", "bdd", "json", "csv", "tsv"], "L") | {"zdd": "function(L)", "dddmp": "L[1]"}
FUNCTION |= dict.fromkeys(["blif", "pla"], "L.outputs[1]")
CONSTANT = {key: back for key, back in FUNCTION.items() if key not in ("csv", "tsv", "zdd")}
FAMILY = {key: f"family({back})" for key, back in FUNCTION.items()}
FUNCTIONS = {"blif": "L.outputs", "pla": "L.outputs", "dddmp": "L"}
GRAPH = dict.fromkeys(["edges", "csv", "tsv", "json", "txt", "dat"], "L")
COVER = dict.fromkeys(["dlx", "txt", "dat"], "L")
SQUARE = dict.fromkeys(["latin", "pls", "txt", "dat"], "L")
DATA = {"json": "L"}
VALUES = {
    **dict.fromkeys(
        ["a ^ b", "a & ~a", "a | ~a", "a & b & ~a", "a & b & c & ~a", "scope(a | a)[1]", "a & ~b"], FUNCTION
    ),
    **dict.fromkeys(["`from` ^ `to`", "source & target & ~source", "u ^ v", "id | a", "`1` | `2`"], FUNCTION),
    **dict.fromkeys(["true", "false"], CONSTANT),
    **dict.fromkeys(["{{a}, {b, c}}", "family(a & ~a)", "family(~a & ~b)"], FAMILY),
    **dict.fromkeys(["[a ^ b, a & ~a]", "[true]", "[]"], FUNCTIONS),
    **dict.fromkeys(["graph([])", "digraph([[0, 1], [1, 0], [1, 1]])", "graph([], vertices=[1])"], GRAPH),
    **dict.fromkeys(["graph([[0, 1, 1], [0, 0, 1], [1, 1, 0]])", "graph([[0, 5, 2], [1, 7, 3], [2, 5, 4]])"], GRAPH),
    **dict.fromkeys(['graph([["#a", "#b"], ["u", "v"], ["a {}", "{}"]])', "digraph([], vertices=[1, 2])"], GRAPH),
    **dict.fromkeys(['cover([["a", "b"], ["b", "c"]])', 'cover([["a", "b"]])', 'cover([["a"]])'], COVER),
    **dict.fromkeys(["cover([[1, 2], [2], [1]])", 'cover([], primary=["a", "b"])'], COVER),
    **dict.fromkeys(['latin(["1.", ".."])', 'latin(["12", "21"])', 'latin(["."])', 'latin(["1"])'], SQUARE),
    **dict.fromkeys(["0", "-2.5", '""', '"é\\n"', '[[], [1, "a"]]', "dict()", '{"a": 1}', "{1: [2]}"], DATA),
    '{"variables": 1, "solutions": 2}': DATA,
    "[][1..0]": dict.fromkeys(["json", "csv", "tsv"], "L"),
}


@pytest.mark.parametrize("value", VALUES)
def test_a_value_comes_back_from_each_format_that_takes_it(value, calc):
    calc(f"V = {value}")
    for extension, back in {**VALUES[value], "bddcalc": "L", "v": "L"}.items():
        assert calc(f'save(V, "f.{extension}"); L = load("f.{extension}"); {back} == V') is True, extension


@pytest.mark.parametrize(
    ("value", "format_name"),
    [("a ^ b", each) for each in ("cnf", "bdd", "csv", "tsv", "solutions", "json")]
    + [("grid(2, 2)", each) for each in ("edges", "csv", "tsv", "json")]
    + [('cover([["a", "b"]])', "dlx"), ('latin(["1.", ".."])', "pls")],
)
def test_the_name_need_not_tell_the_format(value, format_name, calc):
    assert calc(f'V = {value}; save(V, "f.out", format="{format_name}"); load("f.out") == V') is True


@pytest.mark.parametrize(
    "value",
    [
        *('{"a": 5}', "top(a | b | c, a / 2 + b, 3)", "[3, 1, 2]", '["x", "y z", "w"]'),
        *(f"kmap(all(x[1..{width}]))" for width in range(1, 7)),
    ],
)
def test_rows_that_are_neither_edges_nor_solutions_come_back_as_a_table(value, calc):
    calc(f'save({value}, "t.csv")')
    assert "read as a table" in calc.notes('T = load("t.csv")')
    assert calc('T == load("t.csv", format="table")') is True


@pytest.mark.parametrize(
    ("name", "is_remarked"), [("f.tex", True), ("f.v", True), ("f.txt", True), ("f.bddcalc.gz", False), ("f", False)]
)
def test_saving_says_when_the_name_hides_our_own_format(name, is_remarked, calc):
    assert ("bddcalc's own binary format" in calc.notes(f'save(a & b, "{name}")')) is is_remarked
    assert calc(f'load("{name}") == a & b') is True
