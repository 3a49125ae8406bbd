import random

import pytest
from sample_files import SAMPLES
from tables import table_of_packed

TWO = SAMPLES["two.dddmp"].text
NAMES = ["p", "q", "r", "s", "t"]


def random_table(rng):
    return rng.getrandbits(32) & rng.getrandbits(32)


def from_table(table, variables, false):
    result = false
    for row in range(32):
        if table >> row & 1:
            term = ~false
            for place, variable in enumerate(variables):
                term &= variable if row >> (4 - place) & 1 else ~variable
            result |= term
    return result


def table_of(calc, expression):
    calc("vars p, q, r, s, t; reorder([p, q, r, s, t])")
    return table_of_packed(calc(expression).diagram.packed(), 5)


def test_cudd_reads_ours_and_we_read_its(new_calc):
    cudd = pytest.importorskip("dd.cudd")
    for seed in range(8):
        rng, manager, writer = random.Random(seed), cudd.BDD(), new_calc()
        table = random_table(rng) ^ (seed % 2 * (2**32 - 1))
        manager.declare("unused", *rng.sample(NAMES, 5))
        cudd.reorder(manager, {name: level for level, name in enumerate(rng.sample(sorted(manager.vars), 6))})
        function = from_table(table, list(map(manager.var, NAMES)), manager.false)
        manager.dump("theirs.dddmp", [function])
        reader = new_calc()
        reader('F = load("theirs.dddmp")')
        assert table_of(reader, "F[1]") == table
        writer(
            f'f = from_bits("{f"{table:032b}"[::-1]}", [p, q, r, s, t]); reorder([{", ".join(rng.sample(NAMES, 5))}])'
        )
        writer('save(f, "ours.dddmp")')
        assert manager.load("ours.dddmp") == [function]
        del function


@pytest.mark.parametrize(
    ("module", "manager_name"), [("bdd", "BDDManager"), ("bcdd", "BCDDManager"), ("zbdd", "ZBDDManager")]
)
@pytest.mark.parametrize("as_text", [True, False])
def test_we_read_oxidds_text_and_binary(module, manager_name, as_text, calc):
    manager = getattr(pytest.importorskip(f"oxidd.{module}"), manager_name)(1 << 12, 1 << 10, 1)
    variables = list(map(manager.var, manager.add_named_vars(NAMES)))
    rng = random.Random(module)
    tables = [random_table(rng) for _ in range(20)]
    manager.export_dddmp(
        "theirs.dddmp", [from_table(each, variables, manager.false()) for each in tables], ascii=as_text
    )
    calc('F = load("theirs.dddmp")')
    assert [table_of(calc, f"function(F[{place}])") for place in range(1, 21)] == tables


@pytest.mark.parametrize(
    ("changes", "claim"),
    [
        ({".varinfo 3": ".varinfo 0", " a 1": " 0 1", " é 0": " 2 0"}, "F == [a ^ é, a | é]"),
        ({".varinfo 3": ".varinfo 4", " a 1": " 1", " é 0": " 0", "T 1": "1"}, "F == [a ^ é, a | é]"),
        ({"2.0": "1.0", ".suppvarnames": ".varnames", ".orderedvarnames é unused a\n": ""}, "F[1] == a ^ é"),
        ({"2.0": "3.0", ".suppvarnames a é\n.orderedvarnames é unused a": ".varnames a no é"}, "F[1] == a ^ é"),
        ({".suppvarnames a é\n": ""}, "order() == [é, a]"),
        ({".suppvarnames a é\n.orderedvarnames é unused a\n": ""}, "F[2] == (x[0] | x[2])"),
        ({"4 é 0 1 2": "4 é 0 2 2"}, "F[2] == a and size(F[2]) == 3 and count(F[2]) == 2"),
    ],
)
def test_the_dialects_of_dddmp(changes, claim, calc, file):
    text = TWO
    for old, new in changes.items():
        text = text.replace(old, new)
    assert calc(f"F = load({file('f.bdd', text)}); {claim}") is True


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (".mode A", ".add\n.mode A", "2: this is an ADD"),
        ("1 T 1", "1 T 2.5", "14: a terminal has the value `2.5`"),
        (".varinfo 3", ".varinfo 4", "15: `.varinfo` calls for 4 fields on a node's line, but this has 5"),
        ("é unused a", "a unused é", "8: these names are at odds with"),
        (".permids 2 0", ".permids 2 2", "10: `.permids` should list distinct numbers below 3"),
        ("-3 4", "-3 5", "12: a root is not one of the 4 nodes"),
        ("0 2 -2", "0 2 -4", "16: a branch of node 3 does not lead to an earlier node"),
        ("0 1 2", "1 1 2", "17: a branch of node 4 goes against the order"),
        ("0 1 2", "2 1 2", "17: the variable of node 4 is not one of the header's 2"),
        ("4 é 0 1 2\n", "", "17: the nodes end after 3 of the header's 4"),
        ("\n.end\n", "", "17: `.end` should follow the header's 4 nodes"),
    ],
)
def test_a_bad_dddmp_file_is_refused_with_its_place_and_cause(old, new, message, calc, file):
    assert f"f.dddmp:{message}" in calc.error(f"load({file('f.dddmp', TWO.replace(old, new))})")
    assert not calc.workspace.labels


def test_a_node_list_keeps_the_order_that_its_branches_show(calc, file):
    calc(f"F = load({file('f.bdd', 'a: (~1?0:1)' + chr(10) + 'b: (~7?a:1)')})")
    assert calc("F == (x[1] | x[7]) and order() == [x[7], x[1]]") is True


def test_the_rule_of_a_node_list_is_guessed_only_where_it_shows(calc, file):
    assert calc(f"load({file('a', 'f1=2: (~1?1:1)')}) == {{{{}}, {{x[1]}}}}") is True
    assert calc(f"load({file('a', '2: (~1?1:0)')}) == ~x[1]") is True
    assert "may be a BDD or a ZDD" in calc.error(f"load({file('a', '2: (~1?0:1)')})")
    assert calc('load("a", format="zdd") == {{x[1]}}') is True


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3: (~1?2:1)", "1: node 2 is never defined"),
        ("2: (~1?0:1)|2: (~1?1:0)", "2: node 2 is a sink, or is defined twice"),
        ("2: (~1?0:1)|3: (~1?1:0)", "2: the file should hold one diagram, but it has 2 roots"),
        ("4: (~1?3:1)|3: (~2?2:1)|2: (~1?0:1)", "1: the branches do not follow any one order"),
        ("f = a & b", "1: expected a node such as"),
    ],
)
def test_a_bad_node_list_is_refused_with_its_place_and_cause(text, message, calc, file):
    assert f"f.bdd:{message}" in calc.error(f"load({file('f.bdd', text.replace('|', chr(10)))})")


def test_a_node_list_that_has_lost_some_of_its_names_is_refused(calc, file):
    name = file("f.bdd", "3: (~1?0:2)\n2: (~2?0:1)\n# 1 a\n")
    assert "f.bdd:3: variable 2 has no name" in calc.error(f"load({name})")


def test_a_node_list_keeps_a_name_that_only_looks_numbered(calc):
    assert calc('vars `x[03]`; save(`x[03]`, "f.bdd"); load("f.bdd") == `x[03]`') is True
