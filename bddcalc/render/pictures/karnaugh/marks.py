"""A Karnaugh map as a scene, with a colour for each term."""

from __future__ import annotations

from bddcalc.render.pictures.karnaugh.rings import Map, Ring, Run
from bddcalc.render.pictures.scene import (
    ACCENT_FILL,
    FAINT,
    INK,
    PAPER,
    PLOT_COLOURS,
    Curve,
    Point,
    Scene,
    Shape,
    Text,
    rounded,
    tag,
    text_width,
)

SIDE = 40
INNERMOST, OUTERMOST, LANE = 10.5, 17.5, 3.2  # from the middle of a cell to a ring
OVERHANG = 6  # of a ring that goes on at the opposite edge
LINE = 18
FEWEST_LINES = 8  # in a column of the legend
COLOURS = [*PLOT_COLOURS, "#d81b90", "#5d4037"]


def map_scene(chart: Map) -> Scene:
    scene = Scene()
    for row, minterms in enumerate(chart.grid):
        for column, minterm in enumerate(minterms):
            centre, marked = ((column + 0.5) * SIDE, (row + 0.5) * SIDE), minterm in chart.marked
            about = tag("cell", marked, minterm=minterm)
            scene.backdrop.append(Shape("box", centre, SIDE, SIDE, ACCENT_FILL if marked else PAPER, FAINT, 0.6, about))
            value = chart.cells[minterm]
            scene.texts.append(Text(centre, value, 14, colour=FAINT if value == "0" else INK, tag=tag("label")))
    _add_headings(scene, chart)
    rings = chart.rings()
    last_lane = max([1, *(ring.lane for ring in rings)])
    step = min(LANE, (OUTERMOST - INNERMOST) / last_lane)
    for ring in rings:
        scene.curves.append(_stroke(rounded(_outline(ring, OUTERMOST - step * (last_lane - ring.lane)), 8), ring.term))
    _add_legend(scene, chart)
    return scene


def _add_headings(scene: Scene, chart: Map) -> None:
    down, across = chart.codes()
    scene.texts += [Text((-OVERHANG - 3, (row + 0.5) * SIDE), code, 11, "right") for row, code in enumerate(down)]
    scene.texts += [Text(((column + 0.5) * SIDE, -OVERHANG - 7), code, 11) for column, code in enumerate(across)]
    scene.curves.append(Curve([(0, 0), (-28, -28)], stroke=FAINT, pen=0.6))
    scene.texts.append(Text((-24, -9), " ".join(chart.names[: chart.row_bits]), anchor="right"))
    scene.texts.append(Text((-16, -29), " ".join(chart.names[chart.row_bits :]), anchor="left"))
    scene.texts.append(Text((len(across) * SIDE / 2, -52), chart.title, 14, italic=len(chart.title) == 1))


def _add_legend(scene: Scene, chart: Map) -> None:
    lines = max(FEWEST_LINES, len(chart.grid) * SIDE // LINE)
    width = max((text_width(term.text) for term in chart.terms), default=0) + 36
    for index, term in enumerate(chart.terms):
        x, y = len(chart.grid[0]) * SIDE + 20 + index // lines * width, (index % lines + 0.5) * LINE
        scene.curves.append(_stroke(rounded([(x, y), (x + 16, y)], 0), index))
        scene.texts.append(Text((x + 22, y), term.text, anchor="left", tag=tag("term", term=index)))


def _stroke(points: list[Point], term: int) -> Curve:
    dashed, colour = divmod(term % (2 * len(COLOURS)), len(COLOURS))
    return Curve(points, True, bool(dashed), COLOURS[colour], 1.6, tag("ring", term=term))


def _ends(run: Run, reach: float) -> tuple[float, float]:
    before, after = (SIDE / 2 + OVERHANG if is_open else reach for is_open in run[2:])
    return (run.first + 0.5) * SIDE - before, (run.last + 0.5) * SIDE + after


def _outline(ring: Ring, reach: float) -> list[Point]:
    """The corners of the ring's line, clockwise. No ring is open on two opposite sides, so the line is in one piece."""
    (top, bottom), (left, right) = _ends(ring.rows, reach), _ends(ring.columns, reach)
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    is_open = [ring.rows.open_before, ring.columns.open_after, ring.rows.open_after, ring.columns.open_before]
    if not any(is_open):
        middle = (left + right) / 2, top
        return [middle, *corners[1:], corners[0], middle]
    start = next(side for side in range(4) if is_open[side - 1] and not is_open[side])
    return [corners[(start + step) % 4] for step in range(is_open.count(False) + 1)]
