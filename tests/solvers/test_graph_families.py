import random
from functools import partial
from itertools import combinations, product

import pytest
from subgraphs import Subgraph, arcs, is_connected, is_independent, members, random_graph, subsets

from bddcalc.kernel.runtime import team
from bddcalc.planning.planner import new_workspace
from bddcalc.solvers import edge_families, vertex_families
from bddcalc.solvers.frontier import builder
from bddcalc.solvers.subgraphs import diagrams


def check_edge_families(graph, rng):
    vertices = range(len(graph.vertices))
    subgraphs = {chosen: Subgraph(graph, chosen) for chosen in subsets(len(graph.edges))}

    def check(family, belongs):
        expected = {chosen for chosen, subgraph in subgraphs.items() if belongs(subgraph)}
        assert members(family, graph.edge_variables()) == expected, graph.edges

    for size in range(min(3, len(vertices) + 1)):
        ends = rng.sample(vertices, size)
        check(edge_families.paths(graph, ends, False), lambda part, ends=ends: part.is_path(ends))
        check(edge_families.paths(graph, ends, True), lambda part, ends=ends: part.is_path(ends) and part.spanning)
    check(edge_families.cycles(graph, False), Subgraph.is_cycle)
    check(edge_families.cycles(graph, True), lambda part: part.is_cycle() and part.spanning)
    check(edge_families.forests(graph), lambda part: part.acyclic)
    check(edge_families.trees(graph, vertices), lambda part: part.acyclic and part.joins(vertices))
    check(edge_families.connecting(graph, vertices), lambda part: part.joins(vertices))
    some = set(rng.sample(vertices, rng.randint(1, len(vertices))))
    check(edge_families.trees(graph, some), lambda part: part.acyclic and part.joins({*some, *part.degree}))
    check(edge_families.connecting(graph, some), lambda part: part.joins(some))
    check(edge_families.rooted_forests(graph, some), lambda part: part.is_rooted_forest(some))
    parts, sizes = rng.randint(0, len(vertices)), set(rng.sample(range(1, 8), rng.choice((2, 5, 7))))
    check(edge_families.partitions(graph, parts, sizes), lambda part: part.is_partition(parts, sizes))
    varied = [frozenset(rng.sample(range(5), rng.randint(2, 4))) for _ in vertices]
    for allowed in (varied, [frozenset({1})] * len(vertices), [frozenset({0, 1})] * len(vertices)):
        check(
            edge_families.degrees(graph, allowed),
            lambda part, allowed=allowed: all(part.degree[vertex] in allowed[vertex] for vertex in vertices),
        )


def check_vertex_families(graph, rng):
    vertices, steps = set(range(len(graph.vertices))), arcs(graph)

    def check(family, belongs):
        assert members(family, graph.vertex_variables()) == set(filter(belongs, subsets(len(vertices)))), graph.edges

    def absorbs(chosen):
        return all(any((other, vertex) in steps for vertex in chosen) for other in vertices - chosen)

    def dominates(chosen):
        return all(any((vertex, other) in steps for vertex in chosen) for other in vertices - chosen)

    check(vertex_families.independent_sets(graph), lambda chosen: is_independent(graph, chosen))
    check(vertex_families.independent_sets(graph, True), lambda chosen: all(chosen & {*ends} for ends in graph.ends))
    check(vertex_families.kernels(graph), lambda chosen: is_independent(graph, chosen) and absorbs(chosen))
    check(vertex_families.dominating_sets(graph), dominates)
    check(
        vertex_families.cliques(graph),
        lambda chosen: all({pair, pair[::-1]} & steps for pair in combinations(chosen, 2)),
    )
    check(vertex_families.connected_sets(graph), lambda chosen: is_connected(graph, chosen))
    colors = rng.randrange(4)
    expected = {
        frozenset(vertex * colors + color for vertex, color in enumerate(coloring))
        for coloring in product(range(colors), repeat=len(vertices))
        if all(coloring[first] != coloring[second] for first, second in graph.ends)
    }
    assert members(vertex_families.colorings(graph, colors), graph.color_variables(colors)) == expected


@pytest.mark.parametrize("check", [check_edge_families, check_vertex_families])
def test_families_agree_with_brute_force(check):
    rng, workspace = random.Random(1), new_workspace()
    for _ in range(100):
        check(random_graph(rng, workspace), rng)


@pytest.mark.parametrize("check", [check_edge_families, check_vertex_families])
def test_families_agree_with_brute_force_after_reordering(any_calc, check):
    rng = random.Random(2)
    for _ in range(12):
        graph = any_calc.workspace.names["G"] = random_graph(rng, any_calc.workspace)
        variables = any_calc("G.x + G.e + colors(G, 2) + colors(G, 3)")
        any_calc.workspace.names["shuffled"] = rng.sample(variables, len(variables))
        any_calc("reorder(shuffled)")
        check(graph, rng)


def wheel(spokes):
    """With the rim's edges after all the spokes, the whole rim is on the frontier."""
    return [[0, rim] for rim in range(1, spokes + 1)] + [[rim, rim % spokes + 1] for rim in range(1, spokes + 1)]


@pytest.mark.parametrize("fingerprint_bits", [63, 3])
def test_states_of_several_words(calc, monkeypatch, fingerprint_bits):
    monkeypatch.setattr(diagrams, "Builder", partial(builder.Builder, fingerprint_bits=fingerprint_bits))
    team.set_threads(3)
    calc(f"W = graph({wheel(70)}, vertices=0..70); K = complete(70)")
    assert calc("count(cycles(W))") == 70 * 69 + 1
    assert calc("count(independent_sets(K))") == 71
    assert calc("count(cliques(W))") == 1 + 71 + 140 + 70
    assert calc("count(dominating_sets(K))") == 2**70 - 1
    calc(f"W = graph({wheel(71)}, vertices=0..71)")
    assert calc("count(perfect_matchings(W))") == 71
    assert calc(f"count(spanning_trees(graph({wheel(15)}, vertices=0..15)))") == 1860496  # a Lucas number, less 2


def test_paths_without_edges(calc):
    assert calc("paths(grid(2, 2), 3, 3) == {{}} and hamiltonian_paths(grid(2, 2), 3, 3) == {}") is True
    assert calc("hamiltonian_paths(grid(1, 1), 1) == {} and paths(grid(1, 1), 1) == {}") is True
    assert calc("hamiltonian_paths(grid(1, 1)) == {} and hamiltonian_paths(grid(1, 1), 1, 1) == {{}}") is True


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("spanning_trees(complete(0))", 1),
        ("kernels(complete(0))", 1),
        ("colorings(complete(0), 3)", 1),
        ("hamiltonian_cycles(complete(0))", 0),
        ("connected(cycle(4), terminals=[])", 16),
        ("spanning_trees(complete(9))", 9**7),
        ("hamiltonian_cycles(complete(9))", 20160),
        ("perfect_matchings(grid(8, 8))", 12988816),
        ("hamiltonian_cycles(knight_graph(6, 6))", 9862),
        ("dominating_sets(grid(5, 5))", 10982565),
        ("paths(digraph([[u, v] for u in 1..7 for v in 1..7 if u != v]), 1, 7)", 326),
        ("cycles(cycle(3000))", 1),
        ("dominating_sets(graph([[leaf, 100] for leaf in 1..99]))", 2**99 + 1),
        ("kernels(graph([[leg, 0] for leg in 1..60] + [[leg, -leg] for leg in 1..60]))", 2**60),
        ("colorings(graph([[hub, leaf] for hub in 1..2 for leaf in -50..-1]), 4)", 4 * 3**50 + 12 * 2**50),
    ],
)
def test_known_counts(calc, family, expected):
    assert calc(f"count({family})") == expected
