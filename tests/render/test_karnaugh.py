import random
import re

import pytest

from bddcalc.render.pictures.drawable import other_picture
from bddcalc.render.pictures.karnaugh.marks import SIDE


def ringed_minterms(scene):
    """By term, the cells whose middles lie within the extent of one of its lines on the map."""
    cells = {shape.tag.data["minterm"]: shape.centre for shape in scene.backdrop}
    edge = max(x for x, _ in cells.values()) + SIDE / 2
    ringed = {}
    for curve in scene.curves:
        xs, ys = zip(*curve.points, strict=True)
        if curve.tag and min(xs) < edge:
            inside = {minterm for minterm, (x, y) in cells.items() if min(xs) < x < max(xs) and min(ys) < y < max(ys)}
            ringed.setdefault(curve.tag.data["term"], set()).update(inside)
    return ringed


@pytest.mark.parametrize("form", [None, "cnf", "primes"])
def test_each_ring_holds_the_cells_of_its_term(calc, form):
    rng = random.Random(3)
    calc("vars x[1..6]")
    for _ in range(15):
        width = rng.randint(1, 6)
        table = "".join(rng.choices("01-", [rng.randint(1, 3), 3, 1], k=2**width))
        order = f"[{', '.join(f'x[{i}]' for i in rng.sample(range(1, width + 1), width))}]"
        calc(f'xs = {order}; f = from_bits("{table}", xs)')
        picture = other_picture("f", calc("kmap(f, order=xs)"), form and calc(f"{form}(f)"))
        scene = picture.scene()
        assert picture.maps[0].cells == table.replace("-", "x")
        ringed = ringed_minterms(scene)
        terms = [text.text for text in scene.texts if text.tag and text.tag.classes == "term"]
        assert len(terms) == calc(f"count({form or 'dnf'}(f))")
        for index, term in enumerate(terms):
            assert ringed[index] == set(calc(f"minterms({'~' * (form == 'cnf')}({term}) & (xs[1] | ~xs[1]), xs)"))
        wanted = {place for place, cell in enumerate(table) if cell == "10"[form == "cnf"]}
        assert wanted <= set().union(*ringed.values()) <= wanted | {m.start() for m in re.finditer("-", table)}
        assert all(term in picture.text(80) for term in terms)


def test_the_terminal_rings_the_four_corners(calc):
    calc("vars a, b, c, d; f = from_minterms([0, 2, 8], [a, b, c, d], dontcares=[10])")
    assert [line.partition("│")[2] for line in calc.output("draw(kmap(f))").splitlines()[3:-1]] == [
        "    │      │",
        "  1 │ 0  0 │ 1",
        "────╯      ╰────",
        "  0   0  0   0",
        "  0   0  0   0",
        "────╮      ╭────",
        "  1 │ 0  0 │ x",
        "    │      │",
    ]


def test_odd_names_survive_the_table(calc, tmp_path):
    calc(r'vars `a b`, `<\>`, y[1..1, 2..2], z["p ]q"]; f = `a b` & `<\>` & y[1, 2] & z["p ]q"]')
    assert calc.output("draw(kmap(f))").splitlines()[-1] == "─── " + calc.output("dnf(f)").splitlines()[0]
    calc(f'draw(kmap(f), to="{tmp_path}/k.svg"); draw(kmap(f), to="{tmp_path}/k.tikz")')
    assert r"`&lt;\\&gt;`" in (tmp_path / "k.svg").read_text(encoding="utf-8")
    assert r"\textless{}\textbackslash{}" in (tmp_path / "k.tikz").read_text(encoding="utf-8")


def test_a_solution_marks_its_cell(calc):
    picture = other_picture("f", calc("vars a, b, c; kmap(a ^ b ^ c)"), calc("{a, c}"))
    assert [cell.tag.data["minterm"] for cell in picture.scene().backdrop if "marked" in cell.tag.classes] == [5]
    assert picture.text(80).count("[0]") == 1


def test_terms_and_shared_covers_are_drawn_on_their_maps(calc):
    calc("vars a, b")
    assert calc.output("draw(cnf(a | b))").endswith("─── a | b")
    assert re.findall(r"^f\d", calc.output("draw(dnf([a & b, a | b]))"), re.MULTILINE) == ["f1", "f2"]
