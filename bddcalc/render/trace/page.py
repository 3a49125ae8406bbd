"""A trace as one self-contained web page that steps forwards and backwards."""

from html import escape
from importlib.resources import files
from string import Template

from bddcalc.kernel.runtime import limits
from bddcalc.render.pictures import graphviz
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.pictures.svg import to_svg
from bddcalc.render.trace.steps import TraceLog, TraceStep

TEXT_COLUMNS = 100


def to_page(title: str, log: TraceLog, outcome: str) -> str:
    steps = [*log.steps, TraceStep("\n".join([*log.ending(), outcome]), (), False)]
    with_graphviz = graphviz.is_available()
    panes = []
    pane_of: dict[str, int] = {}  # many steps show the same pictures
    shown = ""
    for step in steps:
        limits.poll()
        shown = "".join(_figure(caption, picture, with_graphviz) for caption, picture in step.pictures) or shown
        panes.append(pane_of.setdefault(shown, len(pane_of)))
    return Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8")).substitute(
        title=escape(title),
        steps="\n".join(
            f'<li data-pane="{pane}"><pre>\n{escape(step.text)}</pre></li>'
            for step, pane in zip(steps, panes, strict=True)
        ),
        panes="\n".join(f'<div class="pane" hidden>{pane}</div>' for pane in pane_of),
    )


def _figure(caption: str, picture: Picture, with_graphviz: bool) -> str:
    drawing = to_svg(picture.scene()) if with_graphviz else f"<pre>\n{escape(picture.text(TEXT_COLUMNS))}</pre>"
    return f"<figure>{drawing}<figcaption>{escape(caption)}</figcaption></figure>"
