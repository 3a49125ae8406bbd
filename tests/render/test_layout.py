"""The geometry of drawn diagrams, read from their scenes."""

import random
from itertools import combinations, pairwise
from math import dist
from xml.etree import ElementTree

import pytest

from bddcalc.render.pictures.drawable import diagram_picture
from bddcalc.render.pictures.svg import to_svg

# With the most crossings that a file may have, now that LO must leave on the left.
BOOK = {
    "kernels of C6": ("vars x[1..6]; [all(x[i] <-> ~(x[i % 6 + 1] | x[(i + 4) % 6 + 1]) for i in 1..6)]", 4),
    "hidden weighted bit": ("vars x[1..8]; [any((sum(x) == j) & x[j] for j in 1..8)]", 125),
    "adder": ("vars x[1..8]; [bit(word(x[1..7 by 2]) + word(x[2..8 by 2]), 4 - k) for k in 0..4]", 8),
    "paths of a grid": ("[paths(grid(3, 3), 1, 9)]", 8),
}


def picture_of(values, **options):
    named = [(f"f{place}", value) for place, value in enumerate(values, 1)]
    return diagram_picture(named, options.pop("nodes", "variables"), options.pop("mark", None), 400, **options)


def polyline(curve):
    """From the top down."""
    points = [curve.points[0]]
    for start in range(0, len(curve.points) - 1, 3):
        for step in range(1, 9):
            t = step / 8
            shares = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
            piece = list(zip(shares, curve.points[start : start + 4], strict=True))
            points.append(tuple(sum(share * point[axis] for share, point in piece) for axis in (0, 1)))
    return points[::-1]


def arcs_of(scene):
    arcs = [curve for curve in scene.curves if curve.tag.classes.startswith("arc")]
    return {(arc.tag.data["node"], arc.tag.data["side"]): (arc.tag.data["target"], polyline(arc)) for arc in arcs}


def meeting(a, b, c, d):
    turn = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0])
    if not turn:
        return None
    t = ((c[0] - a[0]) * (d[1] - c[1]) - (c[1] - a[1]) * (d[0] - c[0])) / turn
    u = ((c[0] - a[0]) * (b[1] - a[1]) - (c[1] - a[1]) * (b[0] - a[0])) / turn
    return (a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) if 0 <= t < 1 and 0 <= u < 1 else None


def crossings(scene):
    """The places where arcs to different nodes meet."""
    arcs = [(target, list(pairwise(points))) for target, points in arcs_of(scene).values()]
    places = {
        (round(place[0], 1), round(place[1], 1))
        for (target, pieces), (other, others) in combinations(arcs, 2)
        if target != other and pieces[0][0][1] < others[-1][1][1] and others[0][0][1] < pieces[-1][1][1]
        for a, b in pieces
        for c, d in others
        if c[1] <= b[1] and a[1] <= d[1] and (place := meeting(a, b, c, d))
    }
    return len(places)


def is_inside(point, shape, margin):
    across, down = (abs(point[axis] - shape.centre[axis]) / (size / 2 + margin) for axis, size in enumerate(shape[2:4]))
    return (across**2 + down**2 if shape.kind == "ellipse" else max(across, down)) < 1


def check(picture):
    figure, scene = picture.figure, picture.scene()
    arcs = arcs_of(scene)
    nodes = {shape.tag.data["node"]: shape for shape in scene.shapes if "parent" not in shape.tag.data}
    leaves = {(s.tag.data["parent"], s.tag.data["side"]): s for s in scene.shapes if "parent" in s.tag.data}
    heights = {text.tag.data["level"]: text.centre[1] for text in scene.texts if text.tag.classes == "row"}
    assert list(heights.values()) == sorted(set(heights.values()))
    for node, branch in figure.branches.items():
        x, y = nodes[node].centre
        assert y == heights[branch.level]
        assert arcs[node, 0][1][0][0] < x < arcs[node, 1][1][0][0], "LO leaves on the left, and HI on the right"
        for side, target in figure.arcs(node):
            points, end = arcs[node, side][1], leaves.get((node, side)) or nodes[target]
            assert end.tag.data["node"] == target
            assert is_inside(points[0], nodes[node], 0.1)
            assert is_inside(points[-1], end, 0.1)
            near = [
                s for s in scene.shapes if y - 30 < s.centre[1] < end.centre[1] + 30 and s not in (nodes[node], end)
            ]
            for a, b in pairwise(points):
                for point in (a, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)):
                    assert not any(abs(s.centre[1] - point[1]) < 12 and is_inside(point, s, 0.5) for s in near)
    if 0 in nodes and 1 in nodes:
        assert nodes[0].centre[0] < nodes[1].centre[0], "⊥ is on the left"
        assert nodes[0].centre[1] == nodes[1].centre[1] == max(shape.centre[1] for shape in scene.shapes)
    for first, second in combinations(scene.shapes, 2):
        assert not is_inside(first.centre, second, min(first.width, first.height) / 2)
    return scene


@pytest.mark.parametrize("name", BOOK)
def test_the_books_diagrams_keep_their_sides_and_cross_little(calc, name):
    script, most = BOOK[name]
    picture = picture_of(calc(script))
    picture.thorough = True
    scene = check(picture)
    assert {shape.tag.data["node"] for shape in scene.shapes if "parent" not in shape.tag.data} >= {0, 1}
    assert crossings(scene) <= most


def test_random_diagrams_keep_their_sides_and_arcs_miss_nodes(calc):
    rng = random.Random(5)
    calc("vars x[1..6]")
    for _ in range(40):
        width, kind = rng.randint(1, 6), rng.choice(["function", "family"])
        tables = ["".join(rng.choices("01", [rng.randint(1, 5), 1], k=2**width)) for _ in range(rng.randint(1, 3))]
        calc(f"reorder([{', '.join(f'x[{i}]' for i in rng.sample(range(1, 7), 6))}])")
        values = [calc(f'{kind}(from_bits("{table}", x[1..{width}]))') for table in tables]
        check(picture_of(values, nodes=rng.choice(["variables", "beads"])))


@pytest.mark.parametrize("script", ["[median(a, b, c)]", "[(a | b) & (c | d)]", "[all([a, b, c, d])]"])
def test_small_diagrams_share_two_sinks_without_a_crossing(calc, script):
    scene = check(picture_of(calc(f"vars a, b, c, d; {script}")))
    assert sum(shape.kind == "box" for shape in scene.shapes) == 2
    assert crossings(scene) == 0


def test_a_tree_is_even_and_its_leaves_spell_the_truth_table(calc):
    scene = check(picture_of(calc('vars x[1..4]; [from_bits("1100100100001111", x)]'), tree=True))
    leaves = sorted((shape.centre[0], shape.tag.data["node"]) for shape in scene.shapes if shape.kind == "box")
    assert "".join(str(sink) for _, sink in leaves) == "1100100100001111"
    assert crossings(scene) == 0
    root = min(scene.shapes, key=lambda shape: shape.centre[1])
    assert dist(root.centre[:1], [(leaves[0][0] + leaves[-1][0]) / 2]) < 1


def test_svg_says_what_its_marks_stand_for(calc):
    picture = picture_of(calc('vars `"<i>`, b; [`"<i>` & b]'), mark=calc('{`"<i>`}'))
    marks = [mark.attrib for mark in ElementTree.fromstring(to_svg(picture.scene())) if "class" in mark.attrib]
    assert [(mark["data-level"], mark["data-name"]) for mark in marks if mark["class"] == "row"] == [
        ("0", '"<i>'),
        ("1", "b"),
    ]
    path = {
        (mark["class"], mark["data-node"], mark["data-target"]) for mark in marks if mark["class"].startswith("arc")
    }
    assert {arc for arc in path if "marked" in arc[0]} == {("arc hi marked", "3", "2"), ("arc lo marked", "2", "0")}
