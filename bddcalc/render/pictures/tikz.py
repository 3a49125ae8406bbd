"""Scenes as TikZ pictures, which need no TikZ library."""

from bddcalc.render.pictures.scene import Curve, Point, Scene, Shape, Text, printable

ANCHORS = {"left": "west", "middle": "center", "right": "east"}
SPELLINGS = {
    **{special: f"\\{special}" for special in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "-": "{-}",  # no dashes from ligatures
    "…": r"\dots{}",
    **{
        symbol: f"\\ensuremath{{\\{name}}}"
        for symbol, name in zip(
            "⊥⊤◇×¬∧∨⊕→↔∃∀≤≥≠∪∩∖⊔⊓↗↘∅ε↑↓♯",
            """bot top diamond times lnot land lor oplus to leftrightarrow exists forall le ge ne cup cap setminus
            sqcup sqcap nearrow searrow emptyset epsilon uparrow downarrow sharp""".split(),  # noqa: SIM905
            strict=True,
        )
    },
}


def to_tikz(scene: Scene) -> str:
    marks = [*map(_shape, scene.backdrop), *map(_curve, scene.curves), *map(_shape, scene.shapes)]
    start = r"\begin{tikzpicture}[x=1pt, y=-1pt, line join=round, inner sep=0pt]"
    return "\n".join([start, *marks, *map(_text, scene.texts), "\\end{tikzpicture}\n"])


def to_latex(scene: Scene) -> str:
    return f"\\documentclass[tikz, border=6pt]{{standalone}}\n\\begin{{document}}\n{to_tikz(scene)}\\end{{document}}\n"


def _point(point: Point) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return {"#000000": "black", "#ffffff": "white"}.get(colour, f"{{rgb,255:red,{red};green,{green};blue,{blue}}}")


def _shape(shape: Shape) -> str:
    (x, y), across, down = shape.centre, shape.width / 2, shape.height / 2
    outline = f"{_point((x - across, y - down))} rectangle {_point((x + across, y + down))}"
    if shape.kind == "ellipse":
        outline = f"{_point(shape.centre)} ellipse ({across:.1f}pt and {down:.1f}pt)"
    return f"\\path[draw={_colour(shape.stroke)}, fill={_colour(shape.fill)}, line width={shape.pen}pt] {outline};"


def _curve(curve: Curve) -> str:
    points = [_point(point) for point in curve.points]
    path = " -- ".join(points)
    if curve.smooth:
        pieces = zip(points[1::3], points[2::3], points[3::3], strict=True)
        path = points[0] + "".join(f" .. controls {first} and {second} .. {end}" for first, second, end in pieces)
    return f"\\path[draw={_colour(curve.stroke)}, line width={curve.pen}pt{', dashed' * curve.dashed}] {path};"


def _text(text: Text) -> str:
    font = f"\\fontsize{{{text.size * 0.85:.1f}}}{{{text.size:.1f}}}\\selectfont" + r"\itshape" * text.italic
    words = "".join(SPELLINGS.get(glyph, glyph) for glyph in printable(text.text))
    options = f"anchor={ANCHORS[text.anchor]}, text={_colour(text.colour)}, font={font}"
    return f"\\node[{options}] at {_point(text.centre)} {{{words}}};"
