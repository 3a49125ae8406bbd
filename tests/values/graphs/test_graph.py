import pytest

from bddcalc.planning.planner import new_workspace
from bddcalc.values.errors import CalcError
from bddcalc.values.graphs.graph import Graph


def test_graphs_keep_their_variables_apart(calc):
    calc("vars edge[1..2, 1..2]; G = grid(3, 3); F = paths(G, 1, 9); e = G.e[1, 2]; G = grid(4, 4)")
    assert calc("count(paths(G, 1, 16)) == 184 and count(F & e) == 6") is True
    assert calc("count(F & G.e[1, 2]) == 0 and e != edge[1, 2] and G.x[1] != cycle(16).x[1]") is True


def test_equal_graphs_share_their_variables(calc):
    assert calc("count(paths(grid(3, 3), 1, 9) & grid(3, 3).e[2, 1])") == 6
    assert len(calc.workspace.labels) == 12


def test_variables_that_were_taken_back_are_not_used(calc):
    graph = calc("G = cycle(3); G")
    with pytest.raises(KeyboardInterrupt), calc.workspace.transaction():
        graph.field("x")
        raise KeyboardInterrupt
    assert calc("complete(3).x[3] != G.x[3] and count(independent_sets(G)) == 4") is True


def test_given_vertices_fix_the_order(calc):
    calc('G = graph([["c", "a"], ["a", "b"], ["b", "c"]], vertices=["b", "c", "a", "z"]); G.x; G.e')
    indices = [label.indices for label in calc.workspace.labels]
    assert indices == [("b",), ("c",), ("a",), ("z",), ("b", "c"), ("a", "b"), ("c", "a")]
    assert calc("all(G.e[G.edges[k][1], G.edges[k][2]] == [each for each in G.e][k] for k in 1..3)") == 1
    assert calc("[G.e[pair] for pair in G.edges] == [each for each in G.e]") is True


def test_parallel_edges_and_weights(calc):
    calc("G = graph([[1, 2, 5], [2, 1, 1/2], [2, 3, -1], [4]])")
    assert calc("minimize(paths(G, 1, 3), G.weight).solution == {G.e[1, 2, 2], G.e[3, 2]}") is True
    assert calc("maximize(forests(G), G.weight).value") == 5
    assert calc("[G.vertices, neighbors(G, 2), neighbors(G, 4)]") == [[1, 2, 3, 4], [1, 3], []]


@pytest.mark.parametrize(
    "text", ['graph([[1, "1", 2/3], [5]])', "digraph([[2, 1], [2, 2]], vertices=[3, 2, 1])", "grid(2, 3)", "graph([])"]
)
def test_a_small_graph_is_shown_as_its_call(calc, text):
    assert calc(f"{text} == {calc.output(text).splitlines()[0]}") is True


@pytest.mark.parametrize(
    ("name", "joined"),
    [
        ("grid", lambda down, right: down + right == 1),
        ("king_graph", lambda down, right: max(down, right) == 1),
        ("knight_graph", lambda down, right: down * right == 2),
        ("queen_graph", lambda down, right: down == right or down * right == 0),
    ],
)
@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (1, 4), (5, 2), (3, 4)])
def test_boards(calc, name, joined, rows, columns):
    squares = list(enumerate(((row, column) for row in range(rows) for column in range(columns)), 1))
    expected = [
        [first, second]
        for first, here in squares
        for second, there in squares[first:]
        if joined(abs(here[0] - there[0]), abs(here[1] - there[1]))
    ]
    assert sorted(calc(f"{name}({rows}, {columns}).edges")) == expected


def test_a_graph_is_rebuilt_from_plain_data():
    edges = [("a", "b"), ("b", "a"), ("b", 3)]
    saved = Graph(new_workspace(), edges)
    saved.edge_variables()
    saved.color_variables(2)
    workspace = new_workspace()
    workspace.declare(saved.workspace.labels)
    earlier = Graph(workspace, edges)
    others = earlier.edge_variables()
    loaded = Graph(workspace, edges)
    loaded.restore_variables(saved.declared_variables())
    assert loaded.edge_variables() == saved.edge_variables() and loaded.color_variables(2) == saved.color_variables(2)
    assert earlier.edge_variables() == others != loaded.edge_variables()
    with pytest.raises(CalcError):
        loaded.restore_variables({"vertex": saved.edge_variables()})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph([[1, 2], 3])", "edge number 2 is a number"),
        ("graph([[1, 2, 3], [2, 3]])", "edge number 2 has no weight"),
        ('graph([[1, 2, "far"]])', "must be a number"),
        ("graph([[[1, 1], [1, 2]]])", "a whole number or a string"),
        ("graph([[1, 2]], vertices=[1])", "not among the vertices"),
        ("graph([[1, 2]], vertices=[1, 2, 1])", "listed twice"),
        ("grid(0, 3)", "at least one row"),
        ("grid(10 ** 9, 10 ** 9)", "the limit"),
        ("queen_graph(1, 10 ** 5)", "the limit"),
        ("complete(10 ** 5)", "the limit"),
        ("colorings(cycle(3), 10 ** 9)", "the limit"),
        ("paths(grid(3, 3), 1, 10)", "no vertex 10"),
        ('paths(grid(3, 3), "1", 9)', "did you mean 1?"),
        ("grid(3, 3).e[1, 5]", "no edge [1, 5]"),
        ("digraph([[1, 2]]).e[2, 1]", "the other way"),
        ("cycle(2).e[1, 2]", "a third index"),
        ("colors(cycle(3), 2)[1, 3]", "no colour 3"),
        ("degrees(cycle(3), [[1], [2]])", "each of the 3 vertices"),
        ("steiner_trees(cycle(3), [])", "at least one terminal"),
    ],
)
def test_refusals(calc, text, cause):
    assert cause in calc.error(text)
