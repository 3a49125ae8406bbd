"""Drawings. Each subject has a form for the terminal and a `Scene`, from which every file format is written."""

from __future__ import annotations


def svg_of(value: object) -> str | None:
    """A picture for a notebook, or None if the value has no small one or Graphviz is missing."""
    from bddcalc.render.pictures.subjects import quick_picture
    from bddcalc.render.pictures.svg import to_svg
    from bddcalc.values.errors import CalcError

    try:
        picture = quick_picture(value)
        return None if picture is None else to_svg(picture.scene())
    except CalcError:
        return None
