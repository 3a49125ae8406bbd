"""Tests for the classes of functions in exercises 105 to 107. Each gives the false sink at the first sign of a no."""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.boolean import IMPLIES
from cython.cimports.bddcalc.kernel.base.evaluation import define
from cython.cimports.bddcalc.kernel.base.layout import BaseMemory
from cython.cimports.bddcalc.kernel.base.recursion import (
    BDD_AND,
    BDD_OR,
    branches,
    call,
    call3,
    hi_of,
    level_of,
    lo_of,
    make,
    recalled,
    skip_after,
    top_level,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32


def _monotone(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f <= 1:
        return 1
    if recalled(m, f, 0, 0):
        return m.answer
    call(m, MONOTONE, lo_of(m, f), 0)
    skip_after(m, 0, call(m, MONOTONE, hi_of(m, f), 0))
    return skip_after(m, 0, call(m, IMPLIES, lo_of(m, f), hi_of(m, f)))


def _polarities(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The product of the literals in which f increases, which is false unless f is unate."""
    if f <= 1:
        return 1
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, POLARITIES, lo_of(m, f), 0)
    below: u32 = call(m, BDD_AND, lo, skip_after(m, 0, call(m, POLARITIES, hi_of(m, f), 0)))
    falls: u32 = skip_after(m, 0, call(m, IMPLIES, hi_of(m, f), lo_of(m, f)))
    rises: u32 = call(m, IMPLIES, lo_of(m, f), hi_of(m, f))
    return call(m, BDD_AND, make(m, BDD_RULE, level_of(m, f), falls, rises), below)


def _horn(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Whether the meet of a solution of f and one of g is always a solution of h."""
    if f > g:
        f, g = g, f
    if f == 0 or h == 1:
        return 1
    if g == 1 or h == 0:
        return 0
    if recalled(m, f, g, h):
        return m.answer
    level: u32 = min(top_level(m, f, g), level_of(m, h))
    left: Node = branches(m, BDD_RULE, f, level)
    right: Node = branches(m, BDD_RULE, g, level)
    meet: Node = branches(m, BDD_RULE, h, level)
    call3(m, HORN, left.lo, right.hi, meet.lo)
    skip_after(m, 0, call3(m, HORN, left.hi, right.lo, meet.lo))
    skip_after(m, 0, call3(m, HORN, left.lo, right.lo, meet.lo))
    return skip_after(m, 0, call3(m, HORN, left.hi, right.hi, meet.hi))


def _krom(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Clauses of two literals can say of the top variable only that each of its values forces some literals.

    So f is Krom just when its projection is, and each cofactor is that projection and a cube.
    """
    if f <= 1:
        return 1
    projection: u32 = call(m, BDD_OR, lo_of(m, f), hi_of(m, f))
    call(m, IS_CUT_BY_CUBE, lo_of(m, f), projection)
    skip_after(m, 0, call(m, IS_CUT_BY_CUBE, hi_of(m, f), projection))
    return skip_after(m, 0, call(m, KROM, projection, 0))


def _is_cut_by_cube(m: pointer[BaseMemory], f: u32, whole: u32, h: u32) -> u32:
    if f == 0 or f == whole:
        return 1
    return call(m, IMPLIES, call(m, BDD_AND, whole, call(m, FORCED, f, 0)), f)


def _forced(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The least cube that f implies."""
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, FORCED, lo_of(m, f), 0)
    hi: u32 = call(m, FORCED, hi_of(m, f), 0)
    if lo_of(m, f) and hi_of(m, f):
        return call(m, COMMON_LITERALS, lo, hi)
    return make(m, BDD_RULE, level_of(m, f), lo, hi)


def _common_literals(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f == g or f == 1 or g == 1:
        return min(f, g)
    if recalled(m, f, g, 0):
        return m.answer
    level: u32 = top_level(m, f, g)
    left: Node = branches(m, BDD_RULE, f, level)
    right: Node = branches(m, BDD_RULE, g, level)
    rest: u32 = call(m, COMMON_LITERALS, max(left.lo, left.hi), max(right.lo, right.hi))
    return make(m, BDD_RULE, level, rest if left.lo | right.lo else 0, rest if left.hi | right.hi else 0)


MONOTONE = cython.declare(u32, define("monotone", _monotone, BDD_RULE, 1))
POLARITIES = cython.declare(u32, define("polarities", _polarities, BDD_RULE, 1))
HORN = cython.declare(u32, define("horn", _horn, BDD_RULE, 3))
KROM = cython.declare(u32, define("krom", _krom, BDD_RULE, 1))
IS_CUT_BY_CUBE = cython.declare(u32, define("is_cut_by_cube", _is_cut_by_cube, BDD_RULE))
FORCED = cython.declare(u32, define("forced", _forced, BDD_RULE, 1))
COMMON_LITERALS = cython.declare(u32, define("common_literals", _common_literals, BDD_RULE))
