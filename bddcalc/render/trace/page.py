"""A trace as one self-contained web page that steps forwards and backwards."""

from html import escape
from importlib.resources import files
from string import Template

from bddcalc.kernel.runtime import limits
from bddcalc.render.pictures.svg import to_svg
from bddcalc.render.trace.narration import Narration


def to_page(narration: Narration) -> str:
    panes = []
    pane_of: dict[str, int] = {}  # many steps show the same pictures
    for step in narration.steps:
        limits.poll()
        shown = "".join(
            f"<figure><figcaption>{escape(caption)}</figcaption>{to_svg(picture.scene())}</figure>"
            for caption, picture in step.pictures
        )
        panes.append(pane_of.setdefault(shown, len(pane_of)))
    return Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8")).substitute(
        title=escape(narration.source),
        steps="\n".join(
            f'<li data-pane="{pane}"><pre>\n{escape(step.text)}</pre></li>'
            for step, pane in zip(narration.steps, panes, strict=True)
        ),
        panes="\n".join(f'<div class="pane" hidden>{pane}</div>' for pane in pane_of),
        legend="" if narration.legend is None else to_svg(narration.legend.scene()),
    )
