"""The searches on graphs too large for brute force: against plain diagrams, closed forms, and failures."""

import gc
import random
from collections import Counter
from itertools import combinations, count, permutations
from math import comb, factorial, perm

import pytest

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.render.kinds import family as family_text
from bddcalc.solvers import edge_families
from bddcalc.solvers.frontier.question import Goal, Question
from bddcalc.solvers.paths import searches
from bddcalc.solvers.subgraphs import tallies
from bddcalc.solvers.subgraphs.conditions import Conditions
from bddcalc.solvers.subgraphs.special import PathKind
from bddcalc.solvers.turns import finish
from bddcalc.values.graphs.graph import Graph


@pytest.fixture(params=searches.SEARCHES, ids=lambda search: search.__name__)
def each_search(request, monkeypatch):
    monkeypatch.setattr(searches, "SEARCHES", [request.param])


def with_twins(rng, directed):
    """A small graph whose vertices are blown up into cliques or independent sets, with a few stray edges."""
    sizes = [rng.randint(1, 3) for _ in range(4)]
    groups = [range(sum(sizes[:place]), sum(sizes[: place + 1])) for place in range(4)]
    pairs, edges = permutations if directed else combinations, []
    for group in groups:
        weight = rng.choice([None, 0, 1, 1, 2])
        edges += [(*pair, weight) for pair in pairs(group, 2) if weight is not None]
    for one, other in pairs(groups, 2):
        weight = rng.choice([None, None, -1, 1, 1, 1, 1, 3])
        edges += [(tail, head, weight) for tail in one for head in other if weight is not None]
    vertices = sum(sizes)
    return vertices, edges + [(rng.randrange(vertices), rng.randrange(vertices), 1) for _ in range(rng.randint(1, 3))]


def sparse(rng, _):
    """Chains, cut vertices and several strong components, and now and then enough vertices for a listed key."""
    vertices = rng.choice([8, 14, 20])
    ends = [(rng.randrange(max(0, head - 3), head), head) for head in range(1, vertices)]
    ends += [
        (tail, max(0, min(vertices - 1, tail + rng.randint(-3, 4)))) for tail in rng.choices(range(vertices), k=12)
    ]
    return vertices, [(*pair, rng.randint(0, 2)) for pair in ends]


@pytest.mark.parametrize("shape", [with_twins, sparse])
def test_totals_agree_with_the_members_of_the_plain_diagram(calc, each_search, shape, rounds=25, seed=1):
    rng = random.Random(seed)
    for _ in range(rounds):
        directed = rng.random() < 0.4
        vertices, edges = shape(rng, directed)
        graph = Graph(calc.workspace, [edge[:2] for edge in edges], range(vertices), directed=directed)
        terminals = rng.choice([None, [], [0], [0, vertices - 1], [0, vertices - 1]])
        family = (
            edge_families.cycles(graph, False) if terminals is None else edge_families.paths(graph, terminals, False)
        )
        kind, weights = PathKind(graph, terminals, False), [edge[2] for edge in edges]
        if family.diagram.packed().size() > 2000 or family.solution_count() > 2000:
            continue
        required, cap = (
            set(rng.sample(range(len(edges)), rng.choice([0, 0, 1, 2][: len(edges) + 1]))),
            rng.randint(2, 12),
        )
        found = ({*map(kind.position_of.get, member)} for member in family.members())
        expected = Counter(sum(weights[each] for each in member) for member in found if member >= required)
        totals = finish(kind.tally(Question(required, (), weights, None, cap, Goal.TOTALS))).totals
        assert totals == {total: ways for total, ways in expected.items() if total <= cap}, (edges, terminals, required)


def test_many_vertices_and_short_paths(calc, each_search):
    """The walker then lists the vertices of its keys. The table over subsets leaves such a graph to the others."""
    calc("G = grid(16, 16); near = cycles(G) & (G.weight <= 8)")
    assert calc("count(near)") == 15 * 15 + 2 * 15 * 14 + 2 * 15 * 13 + 5 * 14 * 14


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("count(paths(complete(40), 1, 2))", sum(perm(38, inner) for inner in range(39))),
        ("count(hamiltonian_cycles(complete(30)))", factorial(29) // 2),
        ("count(cycles(complete(25)))", sum(perm(25, size) // (2 * size) for size in range(3, 26))),
        ("G = grid(15, 15); count(paths(G, 1, 225) & (sum(G.e) < 29))", comb(28, 14)),
        ("G = grid(7, 7); count(paths(G, 1, 49) & (G.weight <= 46) & G.e[1, 2]) * 2 + 111712", 575780564),
        ("count(spanning_trees(complete(30)))", 30**28),
        ("count(spanning_trees(grid(6, 6)))", 32565539635200),
        ("count(forests(complete(12)))", 123373203208),
        ("count(connected(complete(10)))", 34496488594816),
        ("count(perfect_matchings(complete(40)))", factorial(40) // factorial(20) >> 20),
        (
            "count(matchings(graph([[u, -v] for u in 1..20 for v in 1..20])))",
            sum(comb(20, k) * perm(20, k) for k in range(21)),
        ),
        ("G = grid(15, 15); count(paths(G, 1, 225) & ((G.weight < 28) | (G.weight == 28)))", comb(28, 14)),
        ("len(first(cycles(grid(20, 20))))", 4),
        ("len(first(perfect_matchings(queen_graph(6, 6))))", 18),
        ("K = complete(19); count(paths(K, 1, 2) - (paths(K, 1, 2) & (K.weight > 3)))", 1 + 17 + 17 * 16),
        ("count(rooted_forests(digraph([[u, v] for u in 1..20 for v in 1..20]), [1, 2]))", 2 * 20**17),
        ("count(paths(digraph([[u, v] for u in 1..60 for v in u + 1..60]), 1, 60))", 2**58),
    ],
)
def test_known_counts(calc, text, expected):
    team.set_threads(3)
    assert calc(text) == expected


def test_questions_on_families_whose_diagrams_are_out_of_reach(calc):
    calc("K = graph([[u, v, (u - v) ** 2] for u in 1..24 for v in u + 1..24]); T = spanning_trees(K)")
    assert calc("minimize(T, K.weight).value") == calc("minimize(paths(K, 1, 24), K.weight).value") == 23
    assert calc("sample(T, seed=1)[1] in T and not (first(paths(K, 1, 2)) in T)") is True
    assert calc("explain(T).method") == "the matrix-tree theorem"
    assert family_text.show(calc.workspace.names["T"]).startswith("a deferred family")


@pytest.mark.parametrize(
    ("sabotage", "failure"), [(memory.fail_allocation_after, OutOfMemory), (limits.interrupt_after, KeyboardInterrupt)]
)
def test_a_failure_anywhere_leaks_nothing(calc, each_search, monkeypatch, sabotage, failure):
    monkeypatch.setattr(tallies, "SHARE_BESIDE_OWN_METHOD", 1e-9)
    kind, weights = PathKind(calc("grid(3, 3)"), [0, 8], False), dict.fromkeys(range(12), 1)
    conditions = Conditions().also((), (), tallies.Bound(weights, None, 6))
    gc.collect()
    before = memory.used()
    for step in count():
        sabotage(step + step * step // 4)
        try:
            assert finish(tallies.counting(kind, conditions))[0] == 10
        except failure:
            pass
        finally:
            untouched = sabotage(None) >= 0
        gc.collect(1)
        assert memory.used() == before
        if untouched:
            break
    assert step > 3
