"""What it takes at least to join pieces of path into one cycle."""

import cython
from cython import pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32

from bddcalc.solvers.frontier import machine

NEVER = cython.declare(i64, machine.NEVER)


def least_to_join(ends: pointer[u32], count: size_t, distances: pointer[i64], width: size_t, room: i64) -> i64:
    """Piece k has the ends 2k and 2k + 1, each a row of a symmetric table of distances. There are at most MOST_ENDS.

    Each end must be joined to one of another piece. So if discs around the ends do not overlap, their radii add up to
    a lower bound. The discs start half way to the nearest end, and then each grows as far as it can, but once
    the bound is above `room`, it is given as NEVER.
    """
    if count <= 2:
        return distances[ends[0] * width + ends[1]] if count else 0
    if count == 4:
        one: pointer[i64] = distances + ends[0] * width
        other: pointer[i64] = distances + ends[1] * width
        return min(NEVER, one[ends[2]] + other[ends[3]], one[ends[3]] + other[ends[2]])
    diameters = cython.declare(i64[104])
    total: i64 = 0
    end: size_t
    piece: size_t
    for end in range(count):
        row: pointer[i64] = distances + ends[end] * width
        nearest: i64 = NEVER
        for piece in range(0, count, 2):
            if piece != end & ~1:
                nearest = min(nearest, row[ends[piece]], row[ends[piece + 1]])
        diameters[end] = nearest
        total += nearest
        if nearest >= NEVER or total > 2 * room:
            return NEVER
    total = 0
    for end in range(count):
        row = distances + ends[end] * width
        nearest = 2 * NEVER
        for piece in range(0, count, 2):
            if piece != end & ~1:
                nearest = min(nearest, 2 * row[ends[piece]] - diameters[piece])
                nearest = min(nearest, 2 * row[ends[piece + 1]] - diameters[piece + 1])
        diameters[end] = nearest
        total = min(total + nearest, 2 * NEVER)
    return (total + 1) >> 1
