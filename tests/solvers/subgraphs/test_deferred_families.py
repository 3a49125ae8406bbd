"""Every question about a deferred family, by each method in turn, against brute force."""

import operator
import random
import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from math import prod
from pathlib import Path

import pytest
from subgraphs import Subgraph, members, random_graph, subsets

from bddcalc import values
from bddcalc.solvers import edge_families, turns, vertex_families
from bddcalc.solvers.paths import searches
from bddcalc.solvers.subgraphs import answers, cases, diagrams, recipe, tallies
from bddcalc.solvers.subgraphs import members as by_counting
from bddcalc.values.deferred import deriving

COMPARISONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
SET_OPERATORS = {"&": operator.and_, "|": operator.or_, "-": operator.sub, "^": operator.xor}
CONNECTIVES = [
    ("({} | {})", operator.or_),
    ("({} ^ {})", operator.xor),
    ("~({} & {})", lambda one, other: not (one and other)),
    ("(~{} | {})", operator.le),
    ("any([{}, {}])", operator.or_),
]


def only(place):
    """A race in which one method runs alone."""
    return lambda methods: turns.race([list(methods)[place]])


@pytest.fixture
def deferring(monkeypatch):
    monkeypatch.setattr(recipe, "AT_ONCE", 0)
    before = deriving.set_budget(0, 0)
    yield
    deriving.set_budget(*before)


def counting_first(methods):
    """A method, such as the diagram, runs only if those before it are unsuitable."""
    for method in methods:
        with suppress(turns.Unsuitable):
            return (yield from method.start(method))
    raise turns.Unsuitable


def starting_at(place):
    return lambda methods: counting_first(methods[place:] + methods[:place])


def paths_of_parts(splitter, late, paths=cases._Splitter.paths):
    """Never of all the filters at once, so that they are split as they were written."""
    if splitter._parts_left == cases.MOST_PARTS:
        raise cases._TooManyCases
    return paths(splitter, late)


def force(monkeypatch, strategy):
    if strategy in ("filtered search", "filtered diagram"):
        monkeypatch.setattr(recipe, "race", only(1))
        monkeypatch.setattr(diagrams, "race", only(-1 if strategy == "filtered search" else 0))
    elif strategy != "race":
        monkeypatch.setattr(answers, "race", starting_at({"own": 1, "spec": -1, "by_subsets": -1}.get(strategy, 0)))
        monkeypatch.setattr(by_counting, "SHORTEST_TAIL", 1)
        monkeypatch.setattr(by_counting, "NARROWEST_BEAM", 1)
        if strategy in ("own", "by_walking"):
            monkeypatch.setattr(cases._Splitter, "paths", paths_of_parts)
        monkeypatch.setattr(recipe, "race", counting_first)
        monkeypatch.setattr(by_counting, "SMALL_DIAGRAM", 0)
        monkeypatch.setattr(
            tallies, "race", lambda methods: turns.race(methods[-1:] if strategy == "spec" else methods[:1])
        )
    if strategy.startswith("by_"):
        monkeypatch.setattr(searches, "SEARCHES", [getattr(searches, strategy)])


def random_family(rng, graph, paths_only):
    vertices = range(len(graph.vertices))
    ends, spanning = rng.sample(vertices, rng.randint(0, min(2, len(vertices)))), rng.random() < 0.15
    some = set(rng.sample(vertices, rng.randint(1, min(3, len(vertices)))))
    kinds = [
        (
            lambda: edge_families.paths(graph, ends, spanning),
            lambda part: part.is_path(ends) and part.spanning >= spanning,
        ),
        (lambda: edge_families.cycles(graph, spanning), lambda part: part.is_cycle() and part.spanning >= spanning),
        (lambda: edge_families.rooted_forests(graph, some), lambda part: part.is_rooted_forest(some)),
        (lambda: edge_families.trees(graph, vertices), lambda part: part.acyclic and part.joins(vertices)),
        (lambda: edge_families.connecting(graph, some), lambda part: part.joins(some)),
        (
            lambda: edge_families.partitions(graph, len(some), {1, 2, 4}),
            lambda part: part.is_partition(len(some), {1, 2, 4}),
        ),
    ]
    make, belongs = rng.choices(kinds, [3, 1, 0, 0, 0, 0] if paths_only else [3, 2, 2, 2, 1, 1])[0]
    return make(), {chosen for chosen in subsets(len(graph.edges)) if belongs(Subgraph(graph, chosen))}


def random_sum(rng, size):
    """Its text, and its weights."""
    draw = rng.choice(
        [
            lambda: 1,
            lambda: rng.randint(0, 3),
            lambda: rng.randint(-2, 4),
            lambda: Fraction(rng.randint(1, 10**6), 10**5),
        ]
        * 2
        + [lambda: rng.randint(1, 3) + Fraction(rng.randint(0, 1), 10**30)]
    )
    weights = [draw() for _ in range(size)]
    return "(" + " + ".join(f"({weight}) * x[{place}]" for place, weight in enumerate(weights, 1)) + ")", weights


def random_filter(rng, size, family):
    """Its text, and its test of a member."""
    one, other = rng.randrange(size), rng.randrange(size)
    example = rng.choice(sorted(map(sorted, family)) or [[]])
    text, weights = random_sum(rng, size)
    symbol, bound = rng.choices(list(COMPARISONS), [6, 2, 2, 1, 1])[0], sum(weights[each] for each in example)
    filters = [
        (
            f"({text} {symbol} {bound})",
            lambda chosen: COMPARISONS[symbol](sum(weights[each] for each in chosen), bound),
        ),
        (f"atmost({len(example)}, x)", lambda chosen: len(chosen) <= len(example)),
        (f"x[{one + 1}]", lambda chosen: one in chosen),
        (f"~x[{one + 1}]", lambda chosen: one not in chosen),
        (f"(x[{one + 1}] ^ x[{other + 1}] | stranger)", lambda chosen: (one in chosen) != (other in chosen)),
    ]
    return rng.choices(filters, [8, 2, 3, 2, 2])[0]


def compound_filter(rng, size, family):
    text, test = random_filter(rng, size, family)
    if rng.random() < 0.7:
        return text, test
    other_text, other_test = compound_filter(rng, size, family)
    form, join = rng.choice(CONNECTIVES)
    return form.format(text, other_text), lambda chosen: join(test(chosen), other_test(chosen))


def check_questions(calc, rng, variables, expected):
    """`F` is deferred, and has the expected members."""
    size, level_of = len(variables), calc.workspace.store.level_of
    text, whole = "F", expected
    for _ in range(rng.choice((0, 1, 1, 2, 3))):
        condition, test = compound_filter(rng, size, expected)
        text = rng.choice(["({} & {})", "({1} & {0})", "({} - ~{})"]).format(text, condition)
        expected = set(filter(test, expected))
    if rng.random() < 0.3:
        (condition, test), symbol = compound_filter(rng, size, whole), rng.choice(list(SET_OPERATORS))
        text, expected = (
            f"({text} {symbol} (F & {condition}))",
            SET_OPERATORS[symbol](expected, set(filter(test, whole))),
        )
        condition, test = compound_filter(rng, size, expected)
        text, expected = f"({text} & {condition})", set(filter(test, expected))
    in_order = sorted(range(size), key=lambda position: level_of[variables[position]])
    ranked = sorted(expected, key=lambda chosen: [position in chosen for position in in_order])

    def ask(question):
        return calc(question.replace("#", text))

    def positions(solutions):
        return [frozenset(map(variables.index, solution.members)) for solution in solutions]

    assert ask("count(#)") == len(ranked) and ask("# == {}") == (not ranked), text
    assert positions(ask("solutions(#, 3)")) == ranked[:3], text
    for chosen in [*ranked[:1], frozenset(rng.sample(range(size), rng.randint(1, size)))]:
        assert ask("{" + ", ".join(f"x[{each + 1}]" for each in chosen) + "} in #") == (chosen in expected), text
    objective, weights = random_sum(rng, size)
    sign, length = rng.choice((1, -1, -1)), rng.choice((1, 1, 3))
    best = sorted(ranked, key=lambda chosen: -sign * sum(weights[each] for each in chosen))[:length]
    assert positions(ask(f"[r.solution for r in top(#, {sign} * {objective}, {length})]")) == best, (text, objective)
    if ranked:
        generator = random.Random(5)
        assert positions(ask("sample(#, 2, seed=5)")) == [ranked[generator.randrange(len(ranked))] for _ in range(2)]
        sizes = Counter(map(len, ranked))
        assert ask("gf(#).coefficients") == [sizes[length] for length in range(max(sizes) + 1)], text
        assert ask("[count(smallest(#)), count(largest(#))]") == [sizes[min(sizes)], sizes[max(sizes)]], text
        doubled = Counter(len(chosen) + (0 in chosen) + 1 for chosen in ranked)
        assert ask("gf(#, sum(x) + x[1] + 1).coefficients") == [doubled[each] for each in range(max(doubled) + 1)]
        total = sum(weights[each] for chosen in ranked for each in chosen)
        assert ask(f"mean(#, {objective})") == Fraction(total, len(ranked)), text
        shares = [
            Fraction(sum(variables.index(each) in chosen for chosen in ranked), len(ranked))
            for each in sorted(variables)
        ]
        assert ask("marginals(#)") == shares, text
    chance = Fraction(1, 3)
    odds = {each: chance * (1 + each % 2) for each in variables}
    likelihoods = (
        prod(odds[v] if at in chosen else 1 - odds[v] for at, v in enumerate(variables)) for chosen in ranked
    )
    listed = ", ".join(str(odds[each]) for each in sorted(variables))
    assert ask(f"reliability(#, [{listed}])") == sum(likelihoods), text
    assert members(ask("#"), variables) == expected, text


STRATEGIES = ["race", "filtered search", "filtered diagram", "spec", "own", "by_fragments", "by_walking", "by_subsets"]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_edge_families_agree_with_brute_force(calc, deferring, monkeypatch, strategy, rounds=12, seed=""):
    force(monkeypatch, strategy)
    rng, workspace = random.Random(strategy + seed), calc.workspace
    for _ in range(rounds):
        while not (graph := random_graph(rng, workspace, 6, 10)).edges:
            pass
        workspace.names["G"] = graph
        workspace.settings.change("engine", rng.choice(["auto", "stack", "base"]))
        workspace.names["shuffled"] = rng.sample(calc("x = [e for e in G.e]; x"), len(graph.edges))
        workspace.names["F"], expected = random_family(rng, graph, strategy.startswith("by_"))
        calc("reorder(shuffled)")
        check_questions(calc, rng, graph.edge_variables(), expected)


@pytest.mark.parametrize("family", ["forests", "connected", "matchings", "perfect_matchings"])
def test_dense_families_agree_with_their_plain_diagrams(calc, deferring, monkeypatch, family, rounds=5):
    force(monkeypatch, "own")
    monkeypatch.setattr(edge_families, "MOST_EDGES_PER_VERTEX", 0)
    rng, workspace = random.Random(family), calc.workspace
    for graph in [calc("complete(4)"), *(random_graph(rng, workspace, 6, 9) for _ in range(rounds))]:
        if graph.edges:
            workspace.names["G"] = graph
            calc(f"x = [e for e in G.e]; F = {family}(G)")
            variables = graph.edge_variables()
            check_questions(calc, rng, variables, members(calc(f"{family}(G)"), variables))


def test_each_answer_is_to_a_question_of_that_name():
    """They are matched by name, so after a renaming the diagram would quietly be built."""
    sources = "".join(path.read_text("utf-8") for path in Path(values.__file__).parent.rglob("*.py"))
    questions = {*re.findall(r"@question\s+def (\w+)", sources), "extreme_size"}
    helpers = {"_as_set", "_by_position", "_totals", "_beside_searches", "_first_by_counting"}
    answered = {name for name in vars(answers.Answers) if not name.startswith("__")} - helpers
    assert recipe.ONE_COUNT | recipe.LISTINGS <= answered <= questions


@pytest.mark.parametrize("strategy", STRATEGIES[:4])
def test_vertex_families_agree_with_their_plain_diagrams(calc, deferring, monkeypatch, strategy):
    force(monkeypatch, strategy)
    rng, workspace = random.Random(strategy), calc.workspace
    for make in (vertex_families.kernels, vertex_families.cliques, vertex_families.connected_sets) * 3:
        graph = workspace.names["G"] = random_graph(rng, workspace)
        calc("x = [v for v in G.x]")
        expected, workspace.names["F"] = members(make(graph), graph.vertex_variables()), make(graph)
        check_questions(calc, rng, graph.vertex_variables(), expected)
