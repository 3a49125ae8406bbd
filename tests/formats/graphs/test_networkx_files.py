"""Random graphs, as each of networkx's writers saves them, load as they were or are refused."""

import os
import random
from collections import Counter
from fractions import Fraction

import pytest

from bddcalc.values.errors import FileError

nx = pytest.importorskip("networkx")
np = pytest.importorskip("numpy")

ROUNDS = int(os.environ.get("BDDCALC_WRITING_ROUNDS", 60))
NAMES = {
    "numbers": [*range(7)],
    "scattered": [3, 10, 200, -4, 77, 51, 8],
    "letters": [*"uvwxyzc"],
    "words": ["Nîmes", "graph", "C#", "O'Hare", "a.b", "weight", "x-1"],
    "spaced": ["New York", "San José", "Boston", "Salem", "Le Havre", "Rio de Janeiro", "Aix"],
    "tags": ["#py", "#go", "#c", "#rust", "#zig", "#d", "#ml"],
    "tuples": [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)],
}
WEIGHTS = [3, 0, -2, 0.25, 1e-05, 12, np.float64(1.5), Fraction(1, 3)]
OTHERS = [{}, {"color": "red"}, {"label": "a, 'b': {c} # d", "size": 4}, {"at": (1, 2), "more": {"weight": 9}}]


def random_graph(rng, names, weighted, others=OTHERS):
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])(name=rng.choice(["", "my graph"]))
    chosen, extra = rng.sample(NAMES[names], rng.randint(3, 7)), rng.choice(others)
    graph.add_nodes_from(chosen)
    for _ in range(rng.randint(1, 10)):
        graph.add_edge(*rng.choices(chosen, k=2), **extra, **({"weight": rng.choice(WEIGHTS)} if weighted else {}))
    return graph


def is_same(loaded, graph, weighted, has_loners):
    def name(vertex):
        return str(vertex) if isinstance(vertex, tuple) else vertex

    def tally(edges):
        ends = tuple if graph.is_directed() else frozenset
        return Counter((ends(map(name, edge[:2])), edge[2] and Fraction(str(edge[2]))) for edge in edges)

    weights = loaded.weights or [None] * len(loaded.edges)
    return (
        loaded.directed == graph.is_directed()
        and set(loaded.vertices) == {name(vertex) for vertex in graph if has_loners or graph.degree(vertex)}
        and tally((*edge, weight) for edge, weight in zip(loaded.edges, weights, strict=True))
        == tally(graph.edges(data="weight" if weighted else "none"))
    )


def loads_alike(calc, path, graph, weighted, has_loners):
    """True, or else the refusal. No list says whether it is directed."""
    try:
        loaded = calc(f'load("{path}", {"directed=true" * graph.is_directed()})')
    except FileError as error:
        return error
    assert loaded.kind == "graph" and is_same(loaded, graph, weighted, has_loners), (path, calc(f'lines("{path}")'))
    return True


# The extension, what is kept, and the call.
WRITERS = {
    "dictionaries": (".edgelist", True, False, nx.write_edgelist),
    "bare": (".edgelist", False, False, lambda *given, **more: nx.write_edgelist(*given, data=False, **more)),
    "weighted": (".edgelist", True, False, nx.write_weighted_edgelist),
    "columns": (
        ".edgelist",
        True,
        False,
        lambda *given, **more: nx.write_edgelist(*given, data=["weight", "color"], **more),
    ),
    "adjacency": (".adjlist", False, True, nx.write_adjlist),
    "multi-line": (".adjlist", True, True, nx.write_multiline_adjlist),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_no_list_is_misread(writer, calc):
    usual, keeps_weights, has_loners, write = WRITERS[writer]
    read = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        names, weighted = rng.choice(list(NAMES)), writer in ("weighted", "columns") or rng.random() < 0.5
        graph = random_graph(rng, names, weighted)
        path = f"g{rng.choice([usual, usual, '.txt', '.csv', ''])}{rng.choice(['', '', '.gz', '.bz2'])}"
        delimiter = rng.choice([" ", " ", "\t", ",", ";", "|", ", "])
        write(graph, path, delimiter=delimiter, **({"comments": rng.choice("##%")} if has_loners else {}))
        outcome = loads_alike(calc, path, graph, weighted and keeps_weights, has_loners)
        is_plain = writer in ("dictionaries", "adjacency", "multi-line") and (names, delimiter) != ("spaced", " ")
        assert outcome is True or not is_plain, (seed, outcome)
        read += outcome is True
    assert read > ROUNDS / 2


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist])
@pytest.mark.parametrize("vertices", [[], ["a", "b"], [1, 20]])
def test_a_graph_may_have_no_edge(write, vertices, calc):
    write(nx.empty_graph(vertices), "g.adjlist")
    assert calc('load("g.adjlist")').vertices == vertices


def test_a_neighbour_that_comes_earlier_shows_a_digraph(calc):
    nx.write_adjlist(nx.DiGraph([(1, 2), (2, 1)]), "g.adjlist")
    assert "digraph" in calc.notes('G = load("g.adjlist")')
    assert calc("G == digraph([[1, 2], [2, 1]])") is True


def test_no_data_frame_of_edges_is_misread(calc):
    pytest.importorskip("pandas")
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        weighted = rng.random() < 0.5
        graph = random_graph(rng, rng.choice(list(NAMES)), weighted, OTHERS[:2])
        frame = nx.to_pandas_edgelist(graph)
        separator = rng.choice(",,;\t")
        label = rng.choice([None, "id", "#"])
        frame.to_csv("g.csv", sep=separator, index=rng.random() < 0.7, index_label=label, quoting=rng.choice([0, 1]))
        assert loads_alike(calc, "g.csv", graph, weighted, False) is True, calc('lines("g.csv")')


def test_no_adjacency_matrix_is_misread(calc):
    pytest.importorskip("pandas")
    for seed in range(ROUNDS // 3):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(rng.randint(3, 6), 3, seed, directed=seed % 2)
        np.savetxt("g.txt", nx.to_numpy_array(graph), fmt=rng.choice(["%d", "%.18e"]), delimiter=rng.choice(" ,"))
        assert '"matrix"' in calc.error('load("g.txt")')
        loaded = calc(f'load("g.txt", format="matrix", directed={seed % 2})')
        assert is_same(loaded, nx.convert_node_labels_to_integers(graph, 1), False, True)
        graph = nx.relabel_nodes(graph, dict(enumerate(NAMES[rng.choice(["scattered", "letters", "spaced"])])))
        nx.to_pandas_adjacency(graph).to_csv("g.csv")
        assert loads_alike(calc, "g.csv", graph, False, True) is True


@pytest.mark.parametrize(
    ("writer", "name"),
    [
        *(("write_gml", "GML"), ("write_graphml", "GraphML"), ("write_gexf", "GEXF"), ("write_pajek", "Pajek")),
        *(("write_graph6", "graph6"), ("write_sparse6", "sparse6"), ("write_network_text", "drawn as text")),
        ("write_latex", "LaTeX"),
    ],
)
def test_the_other_writers_are_refused_by_name(writer, name, calc):
    getattr(nx, writer)(nx.path_graph(3), "g.txt")
    assert name in calc.error('load("g.txt")').partition("\n")[0]
