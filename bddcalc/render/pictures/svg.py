"""Scenes as SVG."""

from html import escape

from bddcalc.render.pictures.scene import PAPER, Curve, Scene, Shape, Tag, Text, printable

ANCHORS = {"left": "start", "middle": "middle", "right": "end"}
FONTS = "'Latin Modern Roman', 'Times New Roman', Times, serif"


def to_svg(scene: Scene) -> str:
    left, top, width, height = scene.bounds()
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}pt" height="{height:.0f}pt" '
            f'viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}" font-family="{FONTS}" stroke-linejoin="round">',
            f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{PAPER}"/>',
            *map(_shape, scene.backdrop),
            *map(_curve, scene.curves),
            *map(_shape, scene.shapes),
            *map(_text, scene.texts),
            "</svg>\n",
        ]
    )


def _attributes(tag: Tag | None) -> str:
    if tag is None:
        return ""
    data = (
        f' data-{name}="{escape(printable(value)) if isinstance(value, str) else value}"'
        for name, value in tag.data.items()
    )
    return f' class="{tag.classes}"{"".join(data)}'


def _shape(shape: Shape) -> str:
    (x, y), width, height = shape.centre, shape.width, shape.height
    paint = f'fill="{shape.fill}" stroke="{shape.stroke}" stroke-width="{shape.pen}"{_attributes(shape.tag)}'
    if shape.kind == "ellipse":
        return f'<ellipse cx="{x:.1f}" cy="{y:.1f}" rx="{width / 2:.1f}" ry="{height / 2:.1f}" {paint}/>'
    return f'<rect x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}" height="{height:.1f}" {paint}/>'


def _curve(curve: Curve) -> str:
    start, *rest = (f"{x:.1f},{y:.1f}" for x, y in curve.points)
    dashes = ' stroke-dasharray="3.5 2.5"' if curve.dashed else ""
    path = f"M{start} {'C' if curve.smooth else 'L'}{' '.join(rest)}"
    paint = f'fill="none" stroke="{curve.stroke}" stroke-width="{curve.pen}"{dashes}'
    return f'<path d="{path}" {paint}{_attributes(curve.tag)}/>'


def _text(text: Text) -> str:
    x, y = text.centre
    slant = ' font-style="italic"' if text.italic else ""
    return (
        f'<text x="{x:.1f}" y="{y + 0.33 * text.size:.1f}" font-size="{text.size}" '
        f'text-anchor="{ANCHORS[text.anchor]}" fill="{text.colour}"{slant}{_attributes(text.tag)}>'
        f"{escape(printable(text.text))}</text>"
    )
