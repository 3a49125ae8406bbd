"""A finished trace: its text for the terminal, and its steps for whatever can page through them."""

from __future__ import annotations

from collections.abc import Sequence

from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import SINKS
from bddcalc.render.pictures.scene import ACCENT, ACCENT_FILL, Curve, Picture, Scene, Shape, Text, text_width
from bddcalc.render.trace.steps import TraceLog, TraceStep


class Narration(str):
    """A step that has no pictures of its own keeps those of the step before."""

    source: str
    steps: Sequence[TraceStep]
    legend: Picture | None

    @classmethod
    def of(cls, source: str, log: TraceLog, outcome: str, columns: int) -> Narration:
        narration = cls(log.text(columns))
        steps: list[TraceStep] = []
        for step in [*log.steps, TraceStep("\n".join([*log.ending(), outcome]), (), ())]:
            is_cut = log.untold and len(steps) == len(log.steps)
            steps.append(step if step.pictures or not steps or is_cut else step._replace(pictures=steps[-1].pictures))
        has_diagrams = any(isinstance(picture, DiagramPicture) for step in steps for _, picture in step.pictures)
        narration.source, narration.steps, narration.legend = source, steps, Legend() if has_diagrams else None
        return narration


class Legend(Picture):
    MEANINGS = "LO: the variable is 0", "HI: the variable is 1", "false", "true", "a node of this step"

    def text(self, columns: int) -> str:
        return "   ".join(map("{} {}".format, ["┆", "┃", *SINKS, "[ ]"], self.MEANINGS))

    def scene(self) -> Scene:
        scene, xs = Scene(), [0.0]
        for meaning in self.MEANINGS:
            scene.texts.append(Text((xs[-1] + 16, 0), meaning, anchor="left"))
            xs.append(xs[-1] + text_width(meaning) + 44)
        scene.curves += [Curve([(x - 12, 0), (x + 10, 0)], dashed=not side) for side, x in enumerate(xs[:2])]
        for sink, x in zip(SINKS, xs[2:4], strict=True):
            scene.shapes.append(Shape("box", (x, 0), 16, 16))
            scene.texts.append(Text((x, 0), sink))
        scene.shapes.append(Shape("ellipse", (xs[4], 0), 18, 18, ACCENT_FILL, ACCENT, 1.6))
        return scene
