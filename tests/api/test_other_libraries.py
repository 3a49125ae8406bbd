import pickle
from fractions import Fraction
from itertools import product
from random import Random

import pytest

import bddcalc
from bddcalc import CalcError, evaluate, from_sympy, to_sympy, variables
from bddcalc.api.sessions import the_session


def test_sets_serve_on_either_side():
    a, b, c = variables("a b c")
    family, plain, solution = bddcalc.family(a | b), {frozenset({c})}, bddcalc.first(a & b)
    assert family * plain == plain * family == evaluate("{{a, c}, {b, c}, {a, b, c}}")
    assert (family * plain) / plain == family and plain | family == family | plain >= plain
    assert {frozenset({a, c})} / family.lo == set() and plain - family == plain
    assert {a, c} - solution == {c} and solution | {c} == {a, b, c} and {a} < solution <= {a, b}
    assert solution != {1, 2} and solution != {object()}


def test_dictionaries_go_both_ways():
    a, b = variables("a b")
    table = {1: [a], (1, "k"): Fraction(1, 2), a | b: {2: 3}}
    assert evaluate("d", d=table) == table and evaluate('d[1, "k"]', d=table) == Fraction(1, 2)
    assert evaluate('{"k": 1}') == {"k": 1} == evaluate("r", r={"k": 1}) == bddcalc.dict({"k": 1})
    assert bddcalc.keys({"k": 1}) == ["k"] and bddcalc.values({"k": 1}) == [1]


def test_numpys_numbers_serve_as_numbers():
    np = pytest.importorskip("numpy")
    a, x = variables("a x[1..3]")
    two, huge, family, p = np.int64(2), np.int64(2**62), bddcalc.family(a | x[1]), bddcalc.gf(a | x[1])
    assert (two * a + x[two] == two) == (two == a * two + x[2]) == a & ~x[2]
    assert (np.uint8(1) <= sum(x)) == bddcalc.any(x) and bddcalc.maximize(a, huge * a * 4 + huge).value == 5 * 2**62
    assert np.True_ & a == a ^ np.False_ == np.int8(0) | a and (a | ~a) == np.True_
    assert family**two == family * family and np.True_ & family == family
    assert (p[two], p(two), two * p, p - two) == (1, 8, 2 * p, p - 2) and type(p(huge)) is int
    assert x[np.arange(1, 3)] == [x[1], x[2]] and (x[1] & a)({x[1]: np.True_, a: np.int64(1)})
    weights = np.array([3, 4, 5])
    for objective in (weights @ x, x @ weights, sum(weights * x), np.dot(weights, list(x))):
        assert bddcalc.maximize(bddcalc.exactly(two, x), objective).value == 9
    graph = bddcalc.graph(np.array([[1, 2], [2, 3]]))
    assert bddcalc.count(bddcalc.paths(graph, np.int32(1), np.array(3))) == 1 and graph.e[two, 3] == graph.e[2, 3]
    assert bddcalc.from_bits(np.array([0, 1]), [a]) == a == bddcalc.all(np.array([True]), a)
    assert bddcalc.reliability(a, np.float32(0.1)) == Fraction(1, 10)


def test_changing_a_graphs_lists_leaves_the_graph():
    graph = evaluate("G = grid(2, 2); G")
    graph.vertices.clear()
    graph.edges.clear()
    assert (graph.vertices, len(graph.edges), evaluate("len(G.vertices)")) == ([1, 2, 3, 4], 4, 4)
    assert isinstance(graph, bddcalc.Graph) and graph == bddcalc.grid(2, 2) != bddcalc.cycle(3)


def test_nodes_of_any_kind_come_back():
    networkx = pytest.importorskip("networkx")
    nodes = [(0, 1), "(0, 1)", 1.5, frozenset({1}), 0, 1, "1", b"x", ((0, 1), 0), Fraction(1, 3), "1/3 #2", "1/3"]
    source = networkx.cycle_graph(nodes)
    graph = bddcalc.graph(source)
    assert all(ours is theirs for ours, theirs in zip(graph.vertices, nodes, strict=True))
    assert graph.edges == list(source.edges) and bddcalc.neighbors(source, 1.5) == ["(0, 1)", frozenset({1})]
    shortest = bddcalc.minimize(bddcalc.paths(graph, (0, 1), t=1.5), graph.weight).solution
    assert [edge for edge in graph.edges if graph.e[edge] in shortest] == [((0, 1), "(0, 1)"), ("(0, 1)", 1.5)]
    assert [graph.x[node] for node in nodes] == list(graph.x)
    assert bddcalc.colors(graph, 2)[(0, 1), 2] == list(bddcalc.colors(graph, 2))[1]
    assert (
        bddcalc.count(bddcalc.steiner_trees(graph, ((0, 1), 0))) > 0 and evaluate("[G]", G=source)[0].vertices == nodes
    )
    with pytest.raises(CalcError, match="no vertex"):
        bddcalc.paths(graph, (9, 9), 0)
    data = pickle.dumps([graph, graph.x])
    the_session.cache_clear()
    twin, x = pickle.loads(data)
    assert twin.vertices == nodes and x[1.5] == twin.x[1.5]


@pytest.mark.parametrize("seed", range(12))
def test_sympy_gets_the_same_truth_table_and_gives_it_back(seed):
    sympy = pytest.importorskip("sympy")
    random = Random(seed)
    xs = [*variables("a b"), *variables("x[1..5]")][: 2 + seed // 2]
    table = "".join(random.choices("01", random.choice([(1, 1), (1, 3), (3, 1)]), k=1 << len(xs)))
    f = bddcalc.from_bits(table, xs)
    bddcalc.reorder(random.sample(xs, len(xs)))
    expression, symbols = to_sympy(f), [sympy.Symbol(repr(x)) for x in xs]
    assert from_sympy(expression) == f
    rows = list(zip(table, product((sympy.false, sympy.true), repeat=len(xs)), strict=True))
    for truth, row in random.sample(rows, 4):
        assert bool(expression.xreplace(dict(zip(symbols, row, strict=True)))) == (truth == "1")


def test_each_connective_of_sympy():
    sympy = pytest.importorskip("sympy")
    from sympy.logic import boolalg

    p, q, r = sympy.symbols("x10 x2 y[1]")
    gates = (boolalg.Nand, boolalg.Nor, boolalg.Xnor, boolalg.Xor, boolalg.Equivalent, boolalg.ITE, boolalg.Exclusive)
    for expression in (*(gate(p, q, r) for gate in gates), (p >> ~q) & r):
        rows = product((False, True), repeat=3)
        table = "".join(str(int(bool(expression.subs(zip((q, p, r), row, strict=True))))) for row in rows)
        assert bddcalc.bits(from_sympy(expression)) == table
    assert repr(bddcalc.order()) == "[x2, x10, y[1]]" and from_sympy(sympy.true) == 1 and to_sympy(0) is sympy.false
    for wrong in ("a & b", p + 1, (p > 1) & sympy.Symbol("new"), sympy.Symbol("y")):
        with pytest.raises(CalcError):
            from_sympy(wrong)
    assert len(bddcalc.order()) == 3


def test_deep_functions_pass_through_sympy():
    sympy = pytest.importorskip("sympy")
    x = variables("x[1..1100]")
    assert from_sympy(to_sympy(bddcalc.parity(x))) == bddcalc.parity(x)
    assert to_sympy(bddcalc.any(x[range(1, 31)])) == sympy.Or(*(sympy.Symbol(f"x[{i}]") for i in range(1, 31)))


def test_a_list_of_edges_may_have_tuples_for_ends():
    graph = bddcalc.digraph([((0, 0), (0, 1), 2), ((0, 1), "end", 3)])
    assert graph.edges == [((0, 0), (0, 1)), ((0, 1), "end")]
    assert bddcalc.minimize(bddcalc.paths(graph, (0, 0), "end"), graph.weight).value == 5


def test_a_polynomial_takes_a_float_as_its_decimal():
    p = bddcalc.gf(variables("a"))
    assert p(0.1) == (p * 0.1)(1) == Fraction(1, 10)
