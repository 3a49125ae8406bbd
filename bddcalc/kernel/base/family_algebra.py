"""The recursions of family algebra (exercises 205, 237 and 243).

A family splits at its top variable into LO, the members without it, and HI, those with it less that variable.
"""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.evaluation import define
from cython.cimports.bddcalc.kernel.base.layout import BaseMemory
from cython.cimports.bddcalc.kernel.base.recursion import (
    BDD_AND,
    DIFFERENCE,
    INTERSECTION,
    UNION,
    branches,
    call,
    call3,
    hi_of,
    level_of,
    lo_of,
    make,
    recalled,
    skip_after,
    to_number,
    top_level,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE, Node
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32

from bddcalc.kernel.base.evaluation import codes


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _on_both_branches(m: pointer[BaseMemory], f: u32, g: u32) -> u32:
    """The running recursion, where only f has the top variable and the result's members inherit it."""
    lo: u32 = call(m, m.current.code, lo_of(m, f), g)
    return make(m, ZDD_RULE, level_of(m, f), lo, call(m, m.current.code, hi_of(m, f), g))


def _product(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Join, disjoint join and delta, which differ only in what becomes of a variable that both members have."""
    code: u32 = m.current.code
    if f > g:
        f, g = g, f
    if f <= 1:
        return g if f else 0
    if recalled(m, f, g, 0):
        return m.answer
    if level_of(m, f) != level_of(m, g):
        return _on_both_branches(m, f, g) if level_of(m, f) < level_of(m, g) else _on_both_branches(m, g, f)
    level: u32 = level_of(m, f)
    left: Node = branches(m, ZDD_RULE, f, level)
    right: Node = branches(m, ZDD_RULE, g, level)
    lo: u32 = call(m, code, left.lo, right.lo)
    if code == JOIN:
        if left.lo == left.hi:  # the union of such branches costs nothing
            left, right = right, left
        with_left: u32 = call(m, JOIN, left.hi, call(m, UNION, right.lo, right.hi))
        return make(m, ZDD_RULE, level, lo, call(m, UNION, with_left, call(m, JOIN, left.lo, right.hi)))
    if code == DELTA:
        lo = call(m, UNION, lo, call(m, DELTA, left.hi, right.hi))
    only_left: u32 = call(m, code, left.hi, right.lo)
    return make(m, ZDD_RULE, level, lo, call(m, UNION, only_left, call(m, code, left.lo, right.hi)))


def _meet(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f > g:
        f, g = g, f
    if f <= 1:
        return f
    if recalled(m, f, g, 0):
        return m.answer
    if level_of(m, f) > level_of(m, g):
        f, g = g, f
    level: u32 = level_of(m, f)
    left: Node = branches(m, ZDD_RULE, f, level)
    if level < level_of(m, g):
        return call(m, MEET, call(m, UNION, left.lo, left.hi), g)
    right: Node = branches(m, ZDD_RULE, g, level)
    hi: u32 = call(m, MEET, left.hi, right.hi)
    if left.lo == left.hi:
        left, right = right, left
    without_left: u32 = call(m, MEET, left.lo, call(m, UNION, right.lo, right.hi))
    return make(m, ZDD_RULE, level, call(m, UNION, without_left, call(m, MEET, left.hi, right.lo)), hi)


def _quotient(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The empty family divides nothing; callers refuse it, and here it counts as the unit."""
    if g <= 1 or f == g:
        return f if g <= 1 else 1
    if level_of(m, f) > level_of(m, g):
        return 0
    if recalled(m, f, g, 0):
        return m.answer
    if level_of(m, f) < level_of(m, g):
        return _on_both_branches(m, f, g)
    by_hi: u32 = call(m, QUOTIENT, hi_of(m, f), hi_of(m, g))
    if lo_of(m, g) == 0:
        return by_hi
    return call(m, INTERSECTION, by_hi, skip_after(m, 0, call(m, QUOTIENT, lo_of(m, f), lo_of(m, g))))


def _nonsubsets(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if g == 0:
        return f
    if f <= 1 or f == g:
        return 0
    if recalled(m, f, g, 0):
        return m.answer
    level: u32 = top_level(m, f, g)
    left: Node = branches(m, ZDD_RULE, f, level)
    right: Node = branches(m, ZDD_RULE, g, level)
    lo: u32 = call(m, NONSUBSETS, call(m, NONSUBSETS, left.lo, right.hi), right.lo)
    return make(m, ZDD_RULE, level, lo, call(m, NONSUBSETS, left.hi, right.hi))


def _nonsupersets(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if g == 0:
        return f
    if f == 0 or g == 1 or f == g:
        return 0
    if recalled(m, f, g, 0):
        return m.answer
    if level_of(m, f) > level_of(m, g):
        return call(m, NONSUPERSETS, f, lo_of(m, g))
    if level_of(m, f) < level_of(m, g):
        return _on_both_branches(m, f, g)
    lo: u32 = call(m, NONSUPERSETS, lo_of(m, f), lo_of(m, g))
    hi: u32 = call(m, NONSUPERSETS, call(m, NONSUPERSETS, hi_of(m, f), hi_of(m, g)), lo_of(m, g))
    return make(m, ZDD_RULE, level_of(m, f), lo, hi)


def _maximal(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """If HI is part of LO, a maximal member of LO can lie within a member of HI only by being one."""
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, MAXIMAL, lo_of(m, f), 0)
    hi: u32 = call(m, MAXIMAL, hi_of(m, f), 0)
    nested: u32 = call(m, SUBFAMILY, hi_of(m, f), lo_of(m, f))
    return make(m, ZDD_RULE, level_of(m, f), call3(m, DROP_SUBSETS, lo, hi, nested), hi)


def _minimal(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """If LO is part of HI, a minimal member of HI can hold a member of LO only by being one (eq. 137)."""
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, MINIMAL, lo_of(m, f), 0)
    hi: u32 = call(m, MINIMAL, hi_of(m, f), 0)
    nested: u32 = call(m, SUBFAMILY, lo_of(m, f), hi_of(m, f))
    return make(m, ZDD_RULE, level_of(m, f), lo, call3(m, DROP_SUPERSETS, hi, lo, nested))


def _drop(m: pointer[BaseMemory], f: u32, g: u32, nested: u32) -> u32:
    return call(m, DIFFERENCE if nested else NONSUBSETS if m.current.code == DROP_SUBSETS else NONSUPERSETS, f, g)


def _hits_all(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The BDD of the sets that share a variable with every member."""
    if f <= 1:
        return 1 - f
    if recalled(m, f, 0, 0):
        return m.answer
    hi: u32 = call(m, HITS_ALL, lo_of(m, f), 0)
    return make(m, BDD_RULE, level_of(m, f), call(m, BDD_AND, hi, call(m, HITS_ALL, hi_of(m, f), 0)), hi)


def _least_solutions(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The minimal solutions of a BDD, by Rauzy's recursion. If it is monotone, a difference will do (eq. 137)."""
    code: u32 = m.current.code
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, code, lo_of(m, f), 0)
    hi: u32 = call(m, DIFFERENCE if code == LEAST_SOLUTIONS else NONSUPERSETS, call(m, code, hi_of(m, f), 0), lo)
    return make(m, ZDD_RULE, level_of(m, f), lo, hi)


def _near_zero(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """A BDD that is `f op g` wherever at most k variables are true, and need be nowhere else. h is 16k + op."""
    number: u32 = to_number(h)
    if f <= 1 and g <= 1:
        return (number >> (3 - 2 * f - g)) & 1
    if f <= 1 or g <= 1:
        outcomes: u32 = (number >> (2 - 2 * f)) & 3 if f <= 1 else (number >> (1 - g)) & 5
        if outcomes == 0 or outcomes == (3 if f <= 1 else 5):
            return outcomes & 1
    if recalled(m, f, g, h):
        return m.answer
    level: u32 = top_level(m, f, g)
    left: Node = branches(m, BDD_RULE, f, level)
    right: Node = branches(m, BDD_RULE, g, level)
    lo: u32 = call3(m, NEAR_ZERO, left.lo, right.lo, h)
    return lo if number < 16 else make(m, BDD_RULE, level, lo, call3(m, NEAR_ZERO, left.hi, right.hi, h - 16))


def _hitting(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Answer 237's recursion meets each node of this BDD at least once, and often under many names."""
    return call(m, LEAST_SOLUTIONS, call(m, HITS_ALL, f, 0), 0)


def _closure(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, CLOSURE, lo_of(m, f), 0)
    hi: u32 = call(m, CLOSURE, hi_of(m, f), 0)
    return make(m, ZDD_RULE, level_of(m, f), call(m, UNION, lo, call(m, MEET, lo, hi)), hi)


SUBFAMILY = cython.declare(u32, codes["subfamily"])
JOIN = cython.declare(u32, define("join", _product, ZDD_RULE))
DELTA = cython.declare(u32, define("delta", _product, ZDD_RULE))
MEET = cython.declare(u32, define("meet", _meet, ZDD_RULE))
QUOTIENT = cython.declare(u32, define("quotient", _quotient, ZDD_RULE))
NONSUBSETS = cython.declare(u32, define("nonsubsets", _nonsubsets, ZDD_RULE))
NONSUPERSETS = cython.declare(u32, define("nonsupersets", _nonsupersets, ZDD_RULE))
MAXIMAL = cython.declare(u32, define("maximal", _maximal, ZDD_RULE, 1))
MINIMAL = cython.declare(u32, define("minimal", _minimal, ZDD_RULE, 1))
DROP_SUBSETS = cython.declare(u32, define("drop subsets", _drop, ZDD_RULE, 3))
DROP_SUPERSETS = cython.declare(u32, define("drop supersets", _drop, ZDD_RULE, 3))
HITS_ALL = cython.declare(u32, define("hits all", _hits_all, BDD_RULE, 1))
LEAST_SOLUTIONS = cython.declare(u32, define("least solutions", _least_solutions, ZDD_RULE, 1))
NEAR_ZERO = cython.declare(u32, define("near zero", _near_zero, BDD_RULE, 3))
CLOSURE = cython.declare(u32, define("closure", _closure, ZDD_RULE, 1))
define("disjoint join", _product, ZDD_RULE)
define("minimal solutions", _least_solutions, ZDD_RULE, 1)
define("hitting", _hitting, ZDD_RULE, 1)
