"""The heights of the rows, and the course of each arc.

Nodes and leaves lie within a band about their row. In a band an arc keeps to the room beside its own item, so it
meets no other; between two bands it runs straight.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import hypot, inf

from bddcalc.render.pictures.layout.layers import NAME_REACH, SINK_SIDE, Item
from bddcalc.render.pictures.layout.ordering import crossings
from bddcalc.render.pictures.layout.spacing import lean_of
from bddcalc.render.pictures.scene import Point, rounded

NODE_HEIGHT = 22
NAME_HEIGHT = 16
LEAF_DROP = 14
ABOVE, BELOW = 13, 22  # the band
PITCH, CROSSING_PITCH, MOST_PITCH = 46, 60, 110
LEAST_SLOPE = 0.2  # rows move apart to keep the arcs between them this steep
CLEARANCE = 5
BEND = 16


class Router:
    def __init__(self, rows: Sequence[Sequence[Item]]) -> None:
        self.rows, self.heights = rows, [0.0]
        for row in rows[:-1]:
            widest = max((abs(lower.x - item.x) for item in row for lower, _ in item.below), default=0)
            pitch = min(
                MOST_PITCH, max(CROSSING_PITCH if crossings([row]) else PITCH, ABOVE + BELOW + LEAST_SLOPE * widest)
            )
            self.heights.append(self.heights[-1] + pitch)
        self.room = {item: [inf, inf] for row in rows for item in row}
        for row in rows:
            for left, right in pairwise(row):
                between = right.x - left.x - CLEARANCE
                self.room[left][1], self.room[right][0] = between - right.left, between - left.right

    def centre(self, item: Item) -> Point:
        return item.x, self.heights[item.row]

    def arc(self, route: Sequence[Item], side: int) -> list[Point]:
        start, *passed, end = route
        corners = [corner for item in passed for corner in self._passage(item)]
        way_out = self._towards(start, corners[0] if corners else self.centre(end), BELOW)
        least = lean_of(start) * BELOW / CROSSING_PITCH * 0.85
        if (way_out[0] - start.x) * (2 * side - 1) < least:
            way_out = start.x + least * (2 * side - 1), way_out[1]
        corners.insert(0, way_out)
        corners.append(self._towards(end, corners[-1], -ABOVE))
        return rounded([self._rim(start, way_out), *corners, self._rim(end, corners[-1])], BEND)

    def name_above(self, name: Item, node: Item) -> tuple[Point, list[Point]]:
        """The middle of a name, and the line under it. A name with a free way comes down close to its node."""
        x, y = self.centre(name)
        if abs(x - node.x) < 1 and not any(self.rows[: name.row]):
            y = self.heights[node.row] - NODE_HEIGHT - NAME_HEIGHT / 2
        foot = x, y + NAME_HEIGHT / 2
        way_in = self._towards(node, foot, -ABOVE)
        return (x, y), rounded([foot, way_in, self._rim(node, way_in)], BEND)

    def name_beside(self, node: Item, width: float) -> tuple[Point, list[Point]]:
        x, y = self.centre(node)
        foot = x - node.width / 2 - NAME_REACH, y - 4
        return (foot[0] - width / 2, foot[1]), rounded([foot, self._rim(node, foot)], 0)

    def _towards(self, item: Item, goal: Point, drop: float) -> Point:
        """Where the line from an item to a goal leaves the band, as far as there is room."""
        x, y = self.centre(item)
        left, right = self.room[item]
        left = min(left, item.width / 2 + (2 if drop < 0 else BELOW)) if item.has_name else left
        return x + max(-left, min(right, (goal[0] - x) * drop / (goal[1] - y))), y + drop

    def _passage(self, item: Item) -> list[Point]:
        """Through the band, on the gentler of the slants above and below it; upright where the arc turns back."""
        (x, y), (to_x, to_y) = self.centre(item), self.centre(item.below[0][0])
        from_x = sum(upper.x for upper, _ in item.above) / len(item.above)
        slants = (x - from_x) / (y - self.heights[item.row - 1]), (to_x - x) / (to_y - y)
        most = min(self.room[item]) / 2 / BELOW
        slant = max(-most, min(most, sorted([0, *slants])[1]))
        return [(x - slant * ABOVE, y - ABOVE), (x + slant * BELOW, y + BELOW)]

    def _rim(self, item: Item, goal: Point) -> Point:
        centre = self.centre(item)
        if item.row == len(self.heights) - 1:
            return on_box(centre, SINK_SIDE, goal)
        return on_ellipse(centre, item.width, goal)


def on_ellipse(centre: Point, width: float, goal: Point) -> Point:
    across, down = goal[0] - centre[0], goal[1] - centre[1]
    reach = 2 * hypot(across / width, down / NODE_HEIGHT)
    return centre[0] + across / reach, centre[1] + down / reach


def on_box(centre: Point, side: float, goal: Point) -> Point:
    across, down = goal[0] - centre[0], goal[1] - centre[1]
    reach = 2 * max(abs(across), abs(down)) / side
    return centre[0] + across / reach, centre[1] + down / reach
