import random
import re
import shutil
import subprocess
from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pytest

from bddcalc.render.pictures import graphviz, svg_of
from bddcalc.render.pictures.figure import SINKS, figure_of
from bddcalc.render.pictures.terminal import DOWN, LEFT, RIGHT, STROKES, UP, draw_figure

needs_graphviz = pytest.mark.skipif(not graphviz.is_available(), reason="Graphviz is not installed")
SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = ['<b>"x"</b>', r"$\x_%", "&amp;"]
HOSTILE_SCRIPT = r'vars `<b>"x"</b>`, `$\x_%`, `&amp;`; f = `<b>"x"</b>` & `$\x_%` | `&amp;`; '


def texts_of(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter(f"{SVG}text")]


def follow(lines, row, column, side):
    """Read an arc as a person would: go down, turn where the stroke turns, and pass over crossings."""
    strokes = STROKES[side]
    pending, seen = [(row, column, DOWN)], set()
    while pending:
        row, column, heading = step = pending.pop()
        glyph = lines[row].ljust(column + 1)[column]
        if step in seen:
            continue
        seen.add(step)
        if glyph in SINKS:
            return SINKS.index(glyph)
        for node in re.finditer(r"\((\d+)\)", lines[row]):
            if node.start() <= column < node.end():
                return int(node[1])
        assert glyph != " ", "an arc breaks off"
        is_junction = glyph in strokes and glyph not in (strokes[UP], strokes[LEFT])
        exits = strokes.index(glyph) if is_junction else heading
        moves = {DOWN: (1, 0), LEFT: (0, -1), RIGHT: (0, 1)}
        pending += [(row + down, column + right, way) for way, (down, right) in moves.items() if exits & way]
    raise AssertionError("an arc leads nowhere")


def test_every_arc_in_the_terminal_leads_where_it_should(calc):
    rng = random.Random(7)
    calc("vars x[1..5]")
    for _ in range(60):
        tables = ["".join(rng.choices("01", [rng.randint(1, 4), 1], k=32)) for _ in range(rng.randint(1, 3))]
        named = [("f", calc(f'from_bits("{table}", x)').diagram.packed()) for table in tables]
        figure, _ = figure_of(calc.workspace, named)
        lines = draw_figure(figure.numbered())
        read = {
            int(node[1]): (follow(lines, row + 1, node.start(), 0), follow(lines, row + 1, node.end() - 1, 1))
            for row, line in enumerate(lines)
            for node in re.finditer(r"\((\d+)\)", line)
        }
        assert read == {node: branch[1:] for node, branch in figure.branches.items()}


def test_numbers_are_those_of_the_canonical_form(calc):
    packed = calc('vars x[1..5]; from_bits("01101001110001011101000110111100", x)').diagram.packed()
    figure, _ = figure_of(calc.workspace, [("f", packed)])
    canonical = packed.canonical()
    assert dict(figure.branches) == {node: canonical.node(node) for node in range(2, packed.node_count)}


@pytest.mark.parametrize("value", ["f", "family(f)"])
def test_the_root_holds_the_count_and_the_truth_table(calc, value):
    calc('vars x[1..4]; f = from_bits("1100100100001111", x)')
    assert "(8)" in calc.output(f'draw({value}, nodes="counts")').splitlines()[2]
    assert "(1100100100001111)" in calc.output(f'draw({value}, nodes="beads")').splitlines()[2]


def test_svg_follows_the_books_conventions(calc, tmp_path):
    calc(f'm = median(a, b, c); draw(m, to="{tmp_path}/m.svg", mark={{a, b}})')
    picture = ElementTree.parse(tmp_path / "m.svg")
    arcs = list(picture.iter(f"{SVG}path"))
    assert sum("stroke-dasharray" in arc.attrib for arc in arcs) == 4
    assert sum(arc.get("stroke-width") == "2" for arc in arcs) == 2
    assert len({circle.get("cy") for circle in picture.iter(f"{SVG}ellipse")}) == 3
    assert {"m", "⊥", "⊤"} <= set(texts_of(tmp_path / "m.svg"))


@needs_graphviz
@pytest.mark.parametrize("plot", ["", ', plot="profile"'])
def test_names_stay_text_in_every_format(calc, tmp_path, plot):
    calc(HOSTILE_SCRIPT)
    for extension in ("svg", "dot", "tikz", "png", "pdf", "txt"):
        calc(f'draw(f, to="{tmp_path}/f.{extension}"{plot})')
    assert set(HOSTILE) <= set(texts_of(tmp_path / "f.svg"))
    assert all(name in (tmp_path / "f.txt").read_text(encoding="utf-8") for name in HOSTILE)
    # PNG and PDF are painted from the same DOT text that a plot is saved as.
    source = (tmp_path / "f.dot").read_text(encoding="utf-8")
    (tmp_path / "again.svg").write_bytes(graphviz.run(source, "nop2" if plot else "dot", "svg"))
    assert set(HOSTILE) <= set(texts_of(tmp_path / "again.svg"))
    tikz = (tmp_path / "f.tikz").read_text(encoding="utf-8")
    assert r"{\$\textbackslash{}x\_\%}" in tikz
    assert r"{\textless{}b\textgreater{}\texttt{\char34}x" in tikz
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")


@needs_graphviz
@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="LaTeX is not installed")
def test_latex_accepts_the_tikz_picture(calc, tmp_path):
    calc(HOSTILE_SCRIPT + f'draw(f, to="{tmp_path}/f.tex")')
    subprocess.run(["pdflatex", "-halt-on-error", "f.tex"], cwd=tmp_path, check=True, capture_output=True)
    shown = subprocess.run(["pdftotext", "f.pdf", "-"], cwd=tmp_path, check=True, capture_output=True, text=True)
    assert '<b>"x"</b>' in shown.stdout.replace(" ", "")


@needs_graphviz
@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ('graph([["<u>", "v"], ["v", "v"], ["v", "<u>"]])', "<u>"),
        ("digraph([[1, 2, 7/2], [2, 1, 4]])", "7/2"),
        ("G, mark=first(colorings(G, 2))", "6"),
        ("gf(any(x))", "power of z"),
        ("[2**2000, -1/3, 0]", "index"),
        ('any(x), all(x), plot="reliability"', "all(x)"),
        ('first(latin(["12.", "...", "..."]))', "3"),
        ('first(cover([["L", "1,1", "1,2"], ["R", "2,1"]]))', "L"),
        ('sift(), plot="sizes"', "swaps"),
        ("true, false", "⊤"),
        ("f, tree=true", "x[4]"),
        ("kmap(f, ~f)", "x[1] & x[3]"),
    ],
)
def test_every_subject_has_every_form(calc, tmp_path, subject, expected):
    calc("vars x[1..4]; G = grid(2, 3); f = x[1] & x[3] | x[2] & x[4]")
    for extension in ("svg", "dot", "tex", "png", "txt"):
        calc(f'reorder(x); draw({subject}, to="{tmp_path}/p.{extension}")')
        assert (tmp_path / f"p.{extension}").stat().st_size
    assert expected in texts_of(tmp_path / "p.svg")


@pytest.mark.skipif(not shutil.which("dot"), reason="dot is not on PATH")
def test_dot_on_the_path_serves_without_pygraphviz(calc, tmp_path, monkeypatch):
    monkeypatch.setattr(graphviz, "find_spec", lambda name: None)
    calc(f'draw(p & q | r ^ s, to="{tmp_path}/f.png")')
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")


def test_without_graphviz_the_message_says_what_to_install(calc, tmp_path, monkeypatch):
    monkeypatch.setattr(graphviz, "is_available", lambda: False)
    graphviz.lay_out.cache_clear()
    calc("vars a, b")
    assert "[draw]" in calc.error(f'draw(a & b, to="{tmp_path}/f.png")')
    assert "[draw]" in calc.error(f'draw(graph([[1, 2]]), to="{tmp_path}/g.svg")')
    assert not list(tmp_path.iterdir())
    assert svg_of(calc("graph([[1, 2]])")) is None


def test_diagrams_and_maps_need_no_graphviz(calc, tmp_path, monkeypatch):
    monkeypatch.setattr(graphviz, "is_available", lambda: False)
    calc(f'draw(a & b, to="{tmp_path}/f.svg"); draw(kmap(a & b), to="{tmp_path}/k.tikz")')
    assert {"a", "b", "⊥", "⊤"} <= set(texts_of(tmp_path / "f.svg"))
    assert "<ellipse" in svg_of(calc("a & b"))


@needs_graphviz
def test_a_weighted_graph_shows_all_its_weights_apart(calc, tmp_path):
    calc("G = graph([[u, v, 10 * u + v] for u in 1..6 for v in u + 1..6]); s = first(paths(G, 1, 6))")
    calc(f'draw(G, mark=s, to="{tmp_path}/g.svg")')
    weights = [str(10 * u + v) for u in range(1, 7) for v in range(u + 1, 7)]
    shown = [text for text in ElementTree.parse(tmp_path / "g.svg").iter(f"{SVG}text") if text.get("class") == "weight"]
    assert sorted(text.text for text in shown) == weights
    spots = [(float(text.get("x")), float(text.get("y"))) for text in shown]
    assert min(dist(*pair) for pair in combinations(spots, 2)) > 8
    assert re.findall(r"=(\d+)", calc.output("draw(G, mark=s)")) == weights


@pytest.mark.parametrize(
    ("script", "word"),
    [
        ('draw(a & b, to="f.jpg")', ".svg"),
        ('draw(a & b, nodes="sizes")', "beads"),
        ("draw(a & b, {{a}})", "families"),
        ("draw(grid(2, 2), {a})", "mark="),
        ("draw(grid(2, 2), mark={a})", "no variable of this graph"),
        ('draw("text")', "string"),
        ("draw(grid(40, 40))", "limit"),
        ('vars x[1..7]; draw(any(x), nodes="beads")', "limit"),
        ('draw(first(cover([["a"]])))', "tiling"),
        ("draw()", "something"),
        ("vars x[1..9]; draw(any(x), tree=true)", "256 leaves"),
        ("vars x[1..7]; draw(any(x), tree=true)", "wider than the terminal"),
        ("draw(grid(2, 2), tree=true)", "decision tree"),
        ('draw(a, tree=true, plot="profile")', "not both"),
        ("trace(3, tree=true)", "decision tree"),
        ("draw(table(a & b))", "kmap"),
        ("draw(a & b, mark=dnf(a & b))", "Karnaugh"),
        ("draw(kmap(a & b), mark=dnf(a & c))", "not on the map"),
        ("vars x[1..9]; draw(dnf(any(x)))", "Karnaugh"),
    ],
)
def test_refusals(calc, script, word):
    assert word in calc.error(script)
