"""Where the items of ordered rows stand: as near as they can to those that they are linked with."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from bddcalc.kernel.runtime import limits
from bddcalc.render.pictures.layout.layers import Item

NODE_GAP, ARC_GAP = 22, 12
FORK, LEAN = 26, 9  # how far to its own side an arc would like to go: with a second arc, and alone
STIFFNESS = 4  # of a long arc, against 1 for others
SWEEPS = 6

Pull = tuple[Item, float, float]  # towards this item, plus an offset, with a weight


def spread(wishes: Sequence[float], offsets: Sequence[float], weights: Sequence[float]) -> list[float]:
    """The places nearest to the wishes that are at least as far apart as the offsets: crowded ones move as a block."""
    blocks: list[tuple[float, float, int]] = []
    for wish, offset, weight in zip(wishes, offsets, weights, strict=False):
        total, count = (wish - offset) * weight, 1
        while blocks and blocks[-1][0] * weight > total * blocks[-1][1]:
            block = blocks.pop()
            total, weight, count = total + block[0], weight + block[1], count + block[2]
        blocks.append((total, weight, count))
    shifts = [total / weight for total, weight, count in blocks for _ in range(count)]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=False)]


def space(rows: Sequence[Sequence[Item]]) -> None:
    """Give every item its `x`."""
    up: dict[Item, list[Pull]] = {item: [] for row in rows for item in row}
    down: dict[Item, list[Pull]] = {item: [] for item in up}
    for item in up:
        for lower, side in item.below:
            offset = lean_of(item) * (2 * side - 1)
            weight = 1 if item.width or lower.width else STIFFNESS
            up[lower].append((item, offset, weight))
            down[item].append((lower, -offset, weight))
    both = {item: up[item] + down[item] for item in up}
    # In the end a fork stands midway between its branches, and a name over its node.
    centred = {item: both[item] if len(item.below) < 2 else down[item] for item in up}
    spaced = [(row, list(accumulate(map(_distance, pairwise(row)), initial=0.0))) for row in rows if row]
    for row, offsets in spaced:
        for item, offset in zip(row, offsets, strict=True):
            item.x = offset - offsets[-1] / 2
    for pulls, order in [(up, 1), (down, -1), *[(both, 1), (both, -1)] * SWEEPS, (centred, -1)]:
        limits.poll()
        for row, offsets in spaced[::order]:
            _settle(row, offsets, pulls)


def lean_of(item: Item) -> float:
    """Only the arcs of a node lean, and a single one is known by the leaf beside it."""
    return FORK if len(item.below) == 2 else LEAN if item.has_leaf else 0


def _distance(neighbours: tuple[Item, Item]) -> float:
    left, right = neighbours
    has_leaf = left.right > left.width / 2 or right.left > right.width / 2
    return left.right + right.left + (NODE_GAP if left.width and right.width and not has_leaf else ARC_GAP)


def _settle(row: Sequence[Item], offsets: Sequence[float], pulls: dict[Item, list[Pull]]) -> None:
    wishes, weights = [], []
    for item in row:
        weights.append(0.001)  # an item that nothing pulls stays, unless it is pushed
        total = item.x * weights[-1]
        for other, offset, weight in pulls[item]:
            total += (other.x + offset) * weight
            weights[-1] += weight
        wishes.append(total / weights[-1])
    for item, x in zip(row, spread(wishes, offsets, weights), strict=True):
        item.x = x
