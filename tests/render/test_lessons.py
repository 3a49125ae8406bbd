"""What a trace tells a class: the reduction of a tree, the chart of primes, and operands by their own names."""

import random
import re
from itertools import pairwise, product

import pytest

from bddcalc.render.pictures.diagram import DiagramPicture


def steps_of(calc, monkeypatch, script):
    written = []
    with monkeypatch.context() as patch:
        patch.setattr(calc.session, "write", written.append)
        calc(script)
    return written[0].steps


def table_of(figure, width):
    def value(point):
        node, asked = figure.roots[0][1], set()
        while node > 1:
            asked.add(figure.branches[node].level)
            node = figure.branches[node][1 + point[figure.branches[node].level]]
        return node and not (figure.rule and any(point[level] for level in range(width) if level not in asked))

    return "".join(str(int(value(point))) for point in product((0, 1), repeat=width))


@pytest.mark.parametrize("kind", ["function", "family"])
def test_a_tree_loses_one_node_a_step_and_ends_as_the_diagram(calc, monkeypatch, kind):
    rng = random.Random(11)
    calc("vars x[1..5]")
    for _ in range(25):
        width = rng.randint(1, 5)
        table = "".join(rng.choices("01", [rng.randint(1, 3), 1], k=2**width))
        calc(f'f = {kind}(from_bits("{table}", x[1..{width}]))')
        first, *moves, last, _ = steps_of(calc, monkeypatch, "g = trace(f, tree=true)")
        figures = [step.pictures[-1][1].figure for step in (first, *moves)]
        assert len(figures[0].branches) == 2**width - 1
        assert all(len(before.branches) == len(after.branches) + 1 for before, after in pairwise(figures))
        assert {table_of(figure, width) for figure in figures} == {table}
        assert f"with {calc('size(f)')} node" in last.text
        assert ("ZDD" if kind == "family" else "BDD") in last.text


@pytest.mark.parametrize("form", ["dnf", "cnf"])
def test_the_essential_primes_are_those_that_brute_force_finds(calc, form):
    rng = random.Random(2)
    calc("vars a, b, c, d")
    cubes = {
        cube: {
            point for point in range(16) if all(c in ("-", bit) for c, bit in zip(cube, f"{point:04b}", strict=True))
        }
        for cube in product("01-", repeat=4)
    }
    for _ in range(20):
        table = "".join(rng.choices("01-", [3, 3, 1], k=16))
        wanted, barred = ({i for i, cell in enumerate(table) if cell == v} for v in ("01" if form == "cnf" else "10"))
        implicants = [points for points in cubes.values() if not points & barred]
        primes = [points for points in implicants if not any(points < other for other in implicants)]
        alone = {point for point in wanted if sum(point in each for each in primes) == 1}
        text = calc.output(f'f = from_bits("{table}", [a, b, c, d]); T = trace({form}(f))')

        def listed(pattern, text=text):
            return sorted(sorted(map(int, numbers.split(", "))) for numbers in re.findall(pattern + r"([\d, ]+)", text))

        assert listed("  covers ") == sorted(map(sorted, primes))
        assert listed("no other covers ") == sorted(sorted(each & alone) for each in primes if each & alone)
        assert text.count("⊗") == len(alone)
        assert f"The cover has {calc('count(T)')} " in text
        assert "Algorithm S" not in text


@pytest.mark.parametrize("script", ["dnf(a | ~a)", "cnf(a | ~a)", "dnf(a & ~a)", "dnf([a, b])", "dnf(any(x))"])
def test_covers_at_the_edges(calc, script, tmp_path):
    assert re.search(r"The cover has|Terms in", calc.output(f"vars a, b, x[1..9]; T = trace({script})"))
    calc(f'T = trace({script}, to="{tmp_path}/t.html")')


def test_operands_go_by_their_names_in_the_order_written(calc):
    calc("vars a, b, c; g = b ^ c; f = a | c; same = g")
    assert "computes g & f; g has 5 nodes and f has 4" in calc.output("h = trace(g & f)")
    assert "computes same -> g;" in calc.output("h = trace(same -> g)")
    assert "computes (a ^ b) | f;" in calc.output("h = trace((a ^ b) | f)")
    assert "solutions of g," in calc.output("n = trace(count(g))")
    for names in (["a", "b", "c"], ["c", "a", "b"], ["c", "b", "a"]):
        for formula in re.findall(r"computes (\w) & (\w);", calc.output(f"h = trace({' & '.join(names)})")):
            assert names.index(formula[0]) < names.index(formula[1])


@pytest.mark.parametrize(("left", "right"), [("f", "g"), ("g", "f")])
def test_depth_first_calls_keep_each_operand_on_its_side(calc, monkeypatch, left, right):
    calc("vars x[1..4]; f = parity(x); g = atleast(2, x)")
    steps = steps_of(calc, monkeypatch, f'h = trace({left} & {right}, engine="base", limit=200)')
    assert f"and({left}, {right})" in steps[2].text
    figure = steps[2].pictures[0][1].figure

    def below(node):
        return {node} if node < 2 else {node}.union(*(below(target) for _, target in figure.arcs(node)))

    sides = [below(root) for _, root in figure.roots]
    calls = re.findall(r"and\((\d+), (\d+)\)", "".join(step.text for step in steps))
    assert len(calls) > 5
    assert all(int(first) in sides[0] and int(second) in sides[1] for first, second in calls)


def test_the_result_is_shown_only_as_far_as_it_is_built(calc, monkeypatch):
    calc("vars x[1..4]; f = (x[1] | x[2]) & (x[3] | x[4]); g = (x[1] ^ x[2]) | (x[3] ^ x[4])")
    made = set()
    for step in steps_of(calc, monkeypatch, "h = trace(f & g)"):
        new = set(map(int, re.findall(r"makes node (\d+)", step.text)))
        made |= new
        for caption, picture in step.pictures:
            assert isinstance(picture, DiagramPicture)
            nodes = {
                shape.tag.data["node"]: shape.tag.classes for shape in picture.scene().shapes if shape.kind != "box"
            }
            if "result" in caption:
                assert set(nodes) == made
                assert all("marked" in nodes[node] for node in new)
            if step.text.startswith(("  down", "  up")) and "templates" in caption:
                assert sum("marked" in classes for classes in nodes.values()) == len(step.text.splitlines()) - 1
    assert len(made) == 7
