import builtins
import copy
import logging
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import bddcalc
from bddcalc import CalcError, evaluate, variables
from bddcalc.builtins import all_builtins


def test_importing_the_package_loads_nothing_else():
    code = "import sys, bddcalc; print([name for name in sys.modules if name.startswith('bddcalc.')])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_every_public_name_and_builtin_is_there():
    assert all(hasattr(bddcalc, name) for name in bddcalc.__all__)
    assert all(getattr(bddcalc, name).__name__.endswith(name) for name in all_builtins())
    assert {"count", "evaluate"} <= set(dir(bddcalc))
    with pytest.raises(AttributeError, match="did you mean `count`"):
        bddcalc.cuont(1)


def test_importing_everything_brings_the_common_verbs_and_hides_nothing_of_python():
    assert {"count", "maximize", "paths", "grid"} <= set(bddcalc.__all__)
    assert set(bddcalc.__all__).isdisjoint(dir(builtins))


def test_a_family_has_a_length_and_an_array_takes_ranges():
    x = variables("x[1..3]")
    assert len(bddcalc.powerset(x[range(1, 3)])) == 4
    with pytest.raises(CalcError, match="sliced"):
        x[1:3]


def test_operators_agree_with_the_language():
    a, b, c, x = variables("a b, c x[1..4]")
    assert (a & ~b | c ^ a) == evaluate("a & ~b | c ^ a")
    assert (sum(x) == 2) == evaluate("exactly(2, x)")
    assert (0.1 * a + 0.2 * b <= 0.3) == (a | ~a)
    assert bddcalc.implies(a, b) == ~a | b and bddcalc.equivalent(a, b) == ~(a ^ b)
    assert bddcalc.exists(a, a & b) == b and bddcalc.forall([a, x], a & x[1] | c) == c
    assert bddcalc.substitute(a & ~b & x[2], {a: b, b: a, x: True}) == b & ~a
    assert isinstance(bddcalc.implies(True, False), bddcalc.Function)
    assert a & b <= a and not a <= a & b


def test_truth_is_never_guessed():
    a = variables("a")
    assert (a | ~a) and not (a & ~a)
    assert evaluate("{{a}}") and not evaluate("{{a}} - {{a}}")
    with pytest.raises(CalcError):
        bool(a)


def test_python_objects_become_values(tmp_path):
    a, b = variables("a, b")
    assert bddcalc.reliability(a & b, 0.9) == bddcalc.reliability(a & b, Decimal("0.9")) == Fraction(81, 100)
    assert bddcalc.all(each for each in (a, b)) == a & b
    assert bddcalc.count(a, over=None) == 1 and bddcalc.count(a, over={a, b}) == 2
    assert bddcalc.count({frozenset({a}), frozenset()}) == 2
    assert evaluate("r.k[2]", r={"k": range(5, 9)}) == 6
    (tmp_path / "t.txt").write_text("one\n")
    assert bddcalc.lines(tmp_path / "t.txt") == ["one"]
    with pytest.raises(TypeError, match=r"no value for .* complex"):
        bddcalc.abs(1j)
    with pytest.raises(CalcError, match="nan"):
        bddcalc.abs(float("nan"))


def test_sets_and_families_meet_pythons_sets():
    a, b = variables("a b")
    family = bddcalc.family(a | b)
    assert bddcalc.first(a & b) == {a, b} and {b} in family and set() not in family
    assert [set(member) for member in family] == [{a}, {a, b}, {b}]


def test_keywords_last_for_one_call_and_lists_are_copied():
    evaluate("k = 1; xs = [[1], 2]")
    assert (evaluate("k + 1", k=10), evaluate("k"), evaluate("m = 2")) == (11, 1, None)
    evaluate("xs")[0].append(5)
    assert evaluate("xs") == [[1], 2]


def test_only_print_prints_and_remarks_are_logged(capsys, caplog):
    with caplog.at_level(logging.INFO, "bddcalc"):
        evaluate('1; print("two"); set timer = true; 3')
    assert capsys.readouterr() == ("two\n", "")
    assert caplog.messages[-1][0].isdigit()


def test_errors_carry_their_caret_and_hint():
    with pytest.raises(CalcError) as caught:
        evaluate("cuont(a)")
    assert caught.value.__notes__ == ["    cuont(a)\n    ^^^^^\nhint: did you mean `count`?"]
    with pytest.raises(CalcError, match="limit"):
        bddcalc.grid(10**6, 10**6)


def test_values_show_themselves_and_their_fields(capsys):
    a, b = variables("a b")
    assert repr([a ^ b, bddcalc.family(a & b)]) == "[a ^ b, {{a, b}}]"
    bddcalc.show(a ^ b)
    assert capsys.readouterr().out == "a ^ b\n2 of 4 solutions over a, b · 5 nodes\n"
    assert bddcalc.maximize(a ^ b, a).value == 1 and repr(bddcalc.grid(2, 2).e[1, 2]) == "edge[1, 2]"
    assert not hasattr(a, "value") and copy.deepcopy([a])[0] is a


def test_networkx_graphs_are_accepted():
    networkx = pytest.importorskip("networkx")
    assert bddcalc.count(bddcalc.spanning_trees(networkx.petersen_graph())) == 2000
    assert bddcalc.count(bddcalc.paths(networkx.grid_2d_graph(3, 3), (0, 0), (2, 2))) == 12
    assert bddcalc.count(bddcalc.paths(networkx.MultiGraph([(1, 2), (1, 2)]), 1, 2)) == 2
    assert bddcalc.count(bddcalc.independent_sets(networkx.empty_graph(3))) == 8
    roads = networkx.DiGraph([("a", "b", {"weight": 0.5}), ("b", "c"), ("a", "c", {"weight": 2}), ("c", "b")])
    graph = bddcalc.graph(roads)
    assert bddcalc.count(bddcalc.paths(graph, "c", "a")) == 0
    assert bddcalc.minimize(bddcalc.paths(graph, "a", "c"), graph.weight).value == Fraction(3, 2)


def test_changing_the_list_of_a_field_changes_no_value():
    record = evaluate("r = best_order(a & b); r")
    record.order.clear()
    assert len(record.order) == evaluate("len(r.order)") == 2
