"""Drawings. Each picture has a form for the terminal and a `Scene`, from which every file format is written."""

from __future__ import annotations

from bddcalc.render.pictures.scene import Picture
from bddcalc.render.pictures.svg import to_svg
from bddcalc.values.errors import CalcError


class Drawing(str):
    """A picture in characters, which a notebook can show as a real one."""

    picture: Picture

    @classmethod
    def of(cls, picture: Picture, columns: int) -> Drawing:
        drawing = cls(picture.text(columns))
        drawing.picture = picture
        return drawing

    def svg(self) -> str | None:
        """None if Graphviz is needed and missing."""
        try:
            return to_svg(self.picture.scene())
        except CalcError:
            return None


def svg_of(value: object) -> str | None:
    """A picture for a notebook, or None if the value has no small one, or is a graph and Graphviz is missing."""
    from bddcalc.render.pictures.drawable import quick_picture

    try:
        picture = quick_picture(value)
        return None if picture is None else to_svg(picture.scene())
    except CalcError:
        return None
