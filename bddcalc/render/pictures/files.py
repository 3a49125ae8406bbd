"""Pictures as the contents of files, chosen by extension."""

from collections.abc import Callable

from bddcalc.render.pictures.graphviz import paint, to_pinned_dot
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.pictures.svg import to_svg
from bddcalc.render.pictures.tikz import to_latex, to_tikz

TEXT_COLUMNS = 120


def _dot(picture: Picture) -> bytes:
    return (picture.dot() or to_pinned_dot(picture.scene())).encode()


WRITERS: dict[str, Callable[[Picture], bytes]] = {
    ".svg": lambda picture: to_svg(picture.scene()).encode(),
    ".png": lambda picture: paint(picture.scene(), "png"),
    ".pdf": lambda picture: paint(picture.scene(), "pdf"),
    ".dot": _dot,
    ".gv": _dot,
    ".tikz": lambda picture: to_tikz(picture.scene()).encode(),
    ".tex": lambda picture: to_latex(picture.scene()).encode(),
    ".txt": lambda picture: f"{picture.text(TEXT_COLUMNS)}\n".encode(),
}
