"""Recursions from BDDs to families of terms, and back.

They need two levels for each variable. A BDD tests variable k on level 2k, and a term holds level 2k if it has the
variable, or level 2k + 1 if it has its negation (exercise 252).
"""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.evaluation import define
from cython.cimports.bddcalc.kernel.base.layout import BaseMemory
from cython.cimports.bddcalc.kernel.base.recursion import (
    BDD_AND,
    BDD_BUT_NOT,
    BDD_OR,
    BDD_XOR,
    DIFFERENCE,
    branches,
    call,
    hi_of,
    level_of,
    lo_of,
    make,
    recalled,
    top_level,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE, Node
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32


@cython.cfunc
@cython.exceptval(check=False)
def _make_terms(m: pointer[BaseMemory], level: u32, neither: u32, negative: u32, positive: u32) -> u32:
    return make(m, ZDD_RULE, level, make(m, ZDD_RULE, level + 1, neither, negative), positive)


def _primes(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Coudert and Madre's recurrence (exercise 253)."""
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    neither: u32 = call(m, PRIMES, call(m, BDD_AND, lo_of(m, f), hi_of(m, f)), 0)
    negative: u32 = call(m, DIFFERENCE, call(m, PRIMES, lo_of(m, f), 0), neither)
    positive: u32 = call(m, DIFFERENCE, call(m, PRIMES, hi_of(m, f), 0), neither)
    return _make_terms(m, level_of(m, f), neither, negative, positive)


def _irredundant(m: pointer[BaseMemory], lower: u32, upper: u32, h: u32) -> u32:
    """Minato and Morreale's cover of `lower` by primes of `upper`, none of which can be spared.

    A literal is used only for the solutions that cannot do without it; terms that lack the variable cover the rest.
    """
    if lower == 0 or upper == 1:
        return lower != 0
    if recalled(m, lower, upper, 0):
        return m.answer
    level: u32 = top_level(m, lower, upper)
    must: Node = branches(m, BDD_RULE, lower, level)
    may: Node = branches(m, BDD_RULE, upper, level)
    negative: u32 = call(m, IRREDUNDANT, call(m, BDD_BUT_NOT, must.lo, may.hi), may.lo)
    positive: u32 = call(m, IRREDUNDANT, call(m, BDD_BUT_NOT, must.hi, may.lo), may.hi)
    rest_lo: u32 = call(m, BDD_BUT_NOT, must.lo, call(m, SUM_OF_TERMS, negative, 0))
    rest_hi: u32 = call(m, BDD_BUT_NOT, must.hi, call(m, SUM_OF_TERMS, positive, 0))
    rest: u32 = call(m, BDD_OR, rest_lo, rest_hi)
    return _make_terms(m, level, call(m, IRREDUNDANT, rest, call(m, BDD_AND, may.lo, may.hi)), negative, positive)


def _sum_of_terms(m: pointer[BaseMemory], terms: u32, g: u32, h: u32) -> u32:
    if terms <= 1:
        return terms
    if recalled(m, terms, 0, 0):
        return m.answer
    level: u32 = level_of(m, terms) & ~1
    by_variable: Node = branches(m, ZDD_RULE, terms, level)
    by_negation: Node = branches(m, ZDD_RULE, by_variable.lo, level + 1)
    neither: u32 = call(m, SUM_OF_TERMS, by_negation.lo, 0)
    lo: u32 = call(m, BDD_OR, neither, call(m, SUM_OF_TERMS, by_negation.hi, 0))
    return make(m, BDD_RULE, level, lo, call(m, BDD_OR, neither, call(m, SUM_OF_TERMS, by_variable.hi, 0)))


def _monomials(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The algebraic normal form: f is f0 ⊕ x(f0 ⊕ f1)."""
    if f <= 1:
        return f
    if recalled(m, f, 0, 0):
        return m.answer
    without: u32 = call(m, MONOMIALS, lo_of(m, f), 0)
    changes: u32 = call(m, SYMMETRIC_DIFFERENCE, without, call(m, MONOMIALS, hi_of(m, f), 0))
    return make(m, ZDD_RULE, level_of(m, f), without, changes)


SYMMETRIC_DIFFERENCE = cython.declare(u32, 16 * ZDD_RULE + BDD_XOR)
MONOMIALS = cython.declare(u32, define("monomials", _monomials, ZDD_RULE, 1))
PRIMES = cython.declare(u32, define("primes", _primes, ZDD_RULE, 1))
IRREDUNDANT = cython.declare(u32, define("irredundant cover", _irredundant, ZDD_RULE))
SUM_OF_TERMS = cython.declare(u32, define("sum of terms", _sum_of_terms, BDD_RULE, 1))
