"""A figure in the book's conventions: a row per variable, dashed LO and solid HI arcs, and square sinks."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from bddcalc.render.pictures.figure import SINKS, Figure
from bddcalc.render.pictures.graphviz import FONT, quoted
from bddcalc.render.pictures.layout import Layout, lay_out
from bddcalc.render.pictures.layout.layers import LEAF_SIDE, SINK_SIDE, Outline
from bddcalc.render.pictures.layout.routing import NODE_HEIGHT
from bddcalc.render.pictures.scene import (
    ACCENT,
    ACCENT_FILL,
    FAINT,
    INK,
    PAPER,
    Curve,
    Picture,
    Point,
    Scene,
    Shape,
    Text,
    tag,
    text_width,
)
from bddcalc.render.pictures.terminal import draw_figure

SIDES = "lo", "hi"


class DiagramPicture(Picture):
    """A `thorough` picture takes longer over its layout: it is for a file, not for a page that must answer at once."""

    thorough = False

    def __init__(self, figure: Figure) -> None:
        self.figure = figure

    def text(self, columns: int) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        """Made once, though it is measured against the terminal before it is shown."""
        return "\n".join(draw_figure(self.figure))

    @cached_property
    def _names(self) -> dict[int, str]:
        names: dict[int, list[str]] = {}
        for name, root in self.figure.roots:
            names.setdefault(root, []).append(name)
        return {root: ", ".join(each) for root, each in names.items()}

    def _width(self, node: int) -> float:
        return max(NODE_HEIGHT, text_width(self.figure.labels[node]) + 8)

    def layout(self) -> Layout:
        figure = self.figure
        nodes = tuple((node, branch, self._width(node)) for node, branch in figure.branches.items())
        roots = tuple((root, text_width(name) + 4) for root, name in self._names.items())
        return lay_out(Outline(tuple(sorted(figure.row_names)), nodes, roots), figure.all_leaves, self.thorough)

    def scene(self) -> Scene:
        figure = self.figure
        layout = self.layout()
        scene = self._built_part(layout)
        if figure.unbuilt or figure.unlinked:
            scene.room = DiagramPicture(replace(figure, unbuilt=(), unlinked=()))._built_part(layout).corners()
        left = min(x for x, _ in scene.corners()) - 14
        for level, y in layout.rows.items():
            name = figure.row_names[level]
            scene.texts.append(Text((left, y), name, 12, "right", FAINT, tag=tag("row", level=level, name=name)))
        return scene

    def _built_part(self, layout: Layout) -> Scene:
        figure, scene = self.figure, Scene()
        ends = {(figure.branches[arc[0]][1 + arc[1]], arc in layout.leaves) for arc in figure.marked_arcs}
        only_in_leaves = {node for node, _ in ends if (node, False) not in ends}
        for node, centre in layout.nodes.items():
            if node < 2:
                _add_sink(scene, centre, SINK_SIDE, node, node in figure.marked and node not in only_in_leaves)
            elif node not in figure.unbuilt:
                marked, level = node in figure.marked, figure.branches[node].level
                about = tag("node", marked, node=node, level=level)
                scene.shapes.append(Shape("ellipse", centre, self._width(node), NODE_HEIGHT, *_paint(marked), about))
                scene.texts.append(Text(centre, figure.labels[node], tag=tag("label", node=node)))
        for arc in sorted(layout.arcs, key=lambda arc: (arc in figure.marked_arcs, arc)):
            (node, side), marked = arc, arc in figure.marked_arcs
            target = figure.branches[node][1 + side] or 0
            if node not in figure.unbuilt and node not in figure.unlinked and target not in figure.unbuilt:
                about = tag(f"arc {SIDES[side]}", marked, node=node, side=side, target=target)
                # Drawn from below, so that the dashes of arcs that have run together fall on one another.
                stroke, pen = (ACCENT, 2) if marked else (INK, 0.9)
                scene.curves.append(Curve(layout.arcs[arc][::-1], True, not side, stroke, pen, about))
                if arc in layout.leaves:
                    _add_sink(scene, layout.leaves[arc], LEAF_SIDE, target, marked, parent=node, side=side)
        for root, name in self._names.items():
            centre, line = layout.names[root]
            if root not in figure.unbuilt:
                scene.curves.append(Curve(line, True, stroke=FAINT, tag=tag("root-arc", target=root)))
                scene.texts.append(Text(centre, name, italic=len(name) == 1, tag=tag("root", target=root)))
        return scene

    def dot(self) -> str:
        figure, leaves = self.figure, self.layout().leaves
        lines = [
            "graph [ordering=out, ranksep=0.3, nodesep=0.2]",
            f'node [fontname="{FONT}", fontsize=12, width=0.3, height=0.3, margin=0.02]',
            "edge [arrowhead=none]",
        ]
        marks = f', style=filled, fillcolor="{ACCENT_FILL}", color="{ACCENT}"'
        sinks = {f"n{root}": root for _, root in figure.roots if root < 2}
        for place, (name, root) in enumerate(figure.roots):
            lines += [f"r{place} [shape=none, label={quoted(name)}]", f"r{place} -> n{root}"]
        for row, (level, nodes) in enumerate(figure.rows().items()):
            lines.append(f'row{row} [shape=none, label={quoted(figure.row_names[level])}, fontcolor="{FAINT}"]')
            lines += [f"row{row - 1} -> row{row} [style=invis]"] * (row > 0)
            lines.append(f"{{rank=same; row{row}; {'; '.join(f'n{node}' for node in nodes)}}}")
        for node in figure.branches:
            lines.append(f"n{node} [label={quoted(figure.labels[node])}{marks * (node in figure.marked)}]")
            for side, target in figure.arcs(node):
                head = f"n{node}_{side}" if (node, side) in leaves else f"n{target}"
                pen = f', color="{ACCENT}", penwidth=2' * ((node, side) in figure.marked_arcs)
                lines.append(f"n{node} -> {head} [style={'solid' if side else 'dashed'}{pen}]")
                if target < 2:
                    sinks[head] = target
        for name, sink in sinks.items():
            is_marked = name == f"n{sink}" and sink in figure.marked
            lines.append(f'{name} [shape=box, width=0.22, height=0.22, label="{SINKS[sink]}"{marks * is_marked}]')
        return "digraph diagram {\n  " + ";\n  ".join(lines) + ";\n}\n"


def _paint(marked: bool) -> tuple[str, str, float]:
    return (ACCENT_FILL, ACCENT, 1.6) if marked else (PAPER, INK, 0.9)


def _add_sink(scene: Scene, centre: Point, size: float, sink: int, marked: bool, **place: int) -> None:
    about = tag("sink", marked, node=sink, **place)
    scene.shapes.append(Shape("box", centre, size, size, *_paint(marked), about))
    scene.texts.append(Text(centre, SINKS[sink], min(13, size - 1), tag=tag("label", node=sink)))
