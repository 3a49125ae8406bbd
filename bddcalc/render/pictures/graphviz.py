"""Graphviz, from pygraphviz or else from PATH: it places the vertices of graphs, and paints scenes as PNG and PDF."""

from __future__ import annotations

import shutil
import subprocess
from functools import lru_cache
from importlib.util import find_spec
from itertools import pairwise

from bddcalc.render.pictures.scene import Curve, Point, Scene, Shape, Text, middle_of, printable, text_width
from bddcalc.values.errors import CalcError

POINTS_PER_INCH = 72
FONT = "Times"


def quoted(text: str) -> str:
    """A DOT string that shows as `text`. Graphviz would read backslash escapes and entities in it."""
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def is_available() -> bool:
    return find_spec("pygraphviz") is not None or shutil.which("dot") is not None


def run(source: str, engine: str, output_format: str) -> bytes:
    if not is_available():
        hint = 'run `pip install ".[draw]"` in the bddcalc folder, or install Graphviz so that `dot` is on PATH'
        raise CalcError("this picture needs Graphviz", hint)
    try:
        if find_spec("pygraphviz") is not None:
            import pygraphviz

            return bytes(pygraphviz.AGraph(string=source).draw(format=output_format, prog=engine))
        command = [shutil.which("dot") or "dot", f"-K{engine}", f"-T{output_format}"]
        return subprocess.run(command, input=source.encode(), capture_output=True, check=True).stdout
    except subprocess.CalledProcessError as error:
        raise CalcError(f"Graphviz failed: {error.stderr.decode(errors='replace').strip()}") from None
    except (ValueError, OSError, ImportError) as error:
        raise CalcError(f"Graphviz failed: {error}") from None


@lru_cache(maxsize=32)
def lay_out(source: str) -> dict[str, Point]:
    """Where `neato` puts the nodes. The source names them by single words, and gives them no labels."""
    lines = map(str.split, run(source, "neato", "plain").decode().splitlines())
    nodes = (words[1:4] for words in lines if words[:1] == ["node"])
    return {name: (float(x) * POINTS_PER_INCH, -float(y) * POINTS_PER_INCH) for name, x, y in nodes}


def to_pinned_dot(scene: Scene) -> str:
    """The scene with every place fixed, for `neato -n2`. Graphviz paints in the order in which marks first appear."""
    left, top, width, height = scene.bounds()

    def place(point: Point) -> str:
        return f"{point[0] - left:.2f},{top + height - point[1]:.2f}"

    def shape(mark: Shape) -> str:
        paint = f'style=filled, fillcolor="{mark.fill}", color="{mark.stroke}", penwidth={mark.pen}'
        return f'[shape={mark.kind}, pos="{place(mark.centre)}", {size(mark.width, mark.height)}, {paint}]'

    def size(across: float, down: float) -> str:
        return f"width={across / POINTS_PER_INCH:.4f}, height={down / POINTS_PER_INCH:.4f}"

    def curve(mark: Curve) -> str:
        pieces = [point for start, end in pairwise(mark.points) for point in (start, end, end)]
        points = " ".join(map(place, mark.points if mark.smooth else [mark.points[0], *pieces]))
        style = "dashed" if mark.dashed else "solid"
        return f'[pos="{points}", style={style}, color="{mark.stroke}", penwidth={mark.pen}]'

    def text(mark: Text) -> str:
        justified = quoted(mark.text)[:-1] + {"left": "\\l", "middle": "", "right": "\\r"}[mark.anchor] + '"'
        font = f'fontname="{FONT}{"-Italic" * mark.italic}", fontsize={mark.size}, fontcolor="{mark.colour}"'
        box = size(text_width(mark.text, mark.size), mark.size)
        return f'[label={justified}, pos="{place((middle_of(mark), mark.centre[1]))}", {box}, {font}]'

    anchor = f'[pos="{place((left, top))}", {size(1, 1)}]'
    lines = [f'corner [pos="{place((left + width, top + height))}", {size(1, 1)}]', f"origin {anchor}"]
    lines += [f"b{index} {shape(mark)}" for index, mark in enumerate(scene.backdrop)]
    for index, mark in enumerate(scene.curves):
        lines.append(f"c{index} {anchor}; c{index} -- c{index} {curve(mark)}")
    lines += [f"s{index} {shape(mark)}" for index, mark in enumerate(scene.shapes)]
    lines += [f"t{index} {text(mark)}" for index, mark in enumerate(scene.texts)]
    heading = f'graph [bb="0,0,{width:.1f},{height:.1f}", layout=nop2, notranslate=true, pad=0]'
    defaults = 'node [shape=none, label="", fixedsize=shape, margin=0]'
    return "graph picture {\n  " + ";\n  ".join([heading, defaults, *lines]) + ";\n}\n"


def paint(scene: Scene, output_format: str) -> bytes:
    _, _, width, height = scene.bounds()
    dots_per_inch = min(192, 6000 * POINTS_PER_INCH / max(width, height)) if output_format == "png" else POINTS_PER_INCH
    return run(to_pinned_dot(scene).replace("pad=0]", f"pad=0, dpi={dots_per_inch:.1f}]", 1), "nop2", output_format)
