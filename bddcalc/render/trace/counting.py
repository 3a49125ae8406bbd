"""Algorithm C: each node's count, from the bottom up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bddcalc.render.numbers import brief, counted
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import figure_of, plain_name
from bddcalc.render.pictures.plots import short
from bddcalc.render.trace.steps import MOST_NODES_TOLD, Narrator, node_name

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed


class CountNarrator(Narrator):
    def on_counted(self, diagram: Packed, counts: Sequence[int], total: int, levels: Sequence[int]) -> None:
        [operand] = self.log.operands.find([diagram.equals])
        name = "the diagram" if operand is None else operand.name
        heading = f"Algorithm C counts the solutions of {name}, from c(⊥) = 0 and c(⊤) = 1."
        if diagram.size() <= MOST_NODES_TOLD and not self.log.is_full:
            self._tell_in_full(heading, name, diagram, counts, levels)
        else:
            self.log.tell(heading)
            start = 2
            for level, width in zip(diagram.levels()[::-1], diagram.widths()[::-1], strict=True):
                largest = brief(max(counts[start : start + width]))
                self.log.tell(f"  at {plain_name(self.workspace, level)}: {counted(width, 'node')}, up to {largest}")
                start += width
        at_root = counts[diagram.root]
        scaling = f", and the variables above it multiply that by {brief(total // at_root)}" if total > at_root else ""
        self.log.tell(f"  The root has {brief(at_root)}{scaling}: {counted(total, 'solution')}.")

    def _tell_in_full(
        self, heading: str, name: str, diagram: Packed, by_node: Sequence[int], levels: Sequence[int]
    ) -> None:
        figure, [numbers] = figure_of(self.workspace, [(name, diagram)])
        counts = dict(zip(numbers, by_node, strict=True))
        heights = figure.heights(levels)
        self.log.tell(heading, pictures=[("", DiagramPicture(figure.numbered()))], needed=True)
        labels = dict.fromkeys(figure.branches, "")
        for level, nodes in reversed(figure.rows().items()):
            lines = []
            for node in nodes:
                skips = [(target, figure.free_between(heights, node, target)) for _, target in figure.arcs(node)]
                terms = [
                    f"{brief(1 << skipped)}·" * (skipped > 0) + f"c({node_name(target)})" for target, skipped in skips
                ]
                lines.append(f"    c({node}) = {' + '.join(terms)} = {brief(counts[node])}")
            labels = labels | {node: short(counts[node]) for node in nodes}
            figures = [("nodes", figure.numbered()), ("counts", replace(figure, labels=labels))]
            pictures = [(caption, DiagramPicture(replace(each, marked=nodes))) for caption, each in figures]
            self.log.tell(f"  at {figure.row_names[level]}:", *lines, pictures=pictures)
