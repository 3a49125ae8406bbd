"""Quantifiers (eq. 65, ex. 95 and 96), the relational product, and composition (eq. 72).

Each takes a chain: a node for each level concerned, whose HI branch leads to the next and at last to the true sink.
Being made of nodes, a chain can be part of a memo. In a substitution the LO branches are the replacements.
"""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.boolean import ITE
from cython.cimports.bddcalc.kernel.base.evaluation import define
from cython.cimports.bddcalc.kernel.base.layout import FUTURE, BaseMemory
from cython.cimports.bddcalc.kernel.base.quantifiers import LONGEST_WALK
from cython.cimports.bddcalc.kernel.base.recursion import (
    BDD_AND,
    BDD_OR,
    BDD_XOR,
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


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _from_level(m: pointer[BaseMemory], chain: u32, level: u32) -> u32:
    while level_of(m, chain) < level:
        chain = hi_of(m, chain)
    return chain


def _quantify(m: pointer[BaseMemory], f: u32, chain: u32, h: u32) -> u32:
    code: u32 = m.current.code
    if f <= 1:
        return f
    level: u32 = level_of(m, f)
    chain = _from_level(m, chain, level)
    if chain == 1:
        return f
    if recalled(m, f, chain, 0):
        return m.answer
    if level_of(m, chain) != level:
        lo: u32 = call(m, code, lo_of(m, f), chain)
        return make(m, BDD_RULE, level, lo, call(m, code, hi_of(m, f), chain))
    decisive: u32 = code == EXISTS
    if lo_of(m, f) == decisive or hi_of(m, f) == decisive:
        return decisive
    lo = call(m, code, lo_of(m, f), hi_of(m, chain))
    hi: u32 = skip_after(m, decisive, call(m, code, hi_of(m, f), hi_of(m, chain)))
    return call(m, BDD_OR if decisive else BDD_AND, lo, hi)


def _diff(m: pointer[BaseMemory], f: u32, chain: u32, h: u32) -> u32:
    if chain <= 1:
        return f
    level: u32 = level_of(m, f)
    if level_of(m, chain) < level:  # f xor f
        return 0
    if recalled(m, f, chain, 0):
        return m.answer
    rest: u32 = _from_level(m, chain, level + 1)
    lo: u32 = call(m, DIFF, lo_of(m, f), rest)
    hi: u32 = call(m, DIFF, hi_of(m, f), rest)
    return make(m, BDD_RULE, level, lo, hi) if rest == chain else call(m, BDD_XOR, lo, hi)


def _and_exists(m: pointer[BaseMemory], f: u32, g: u32, chain: u32) -> u32:
    if f > g:
        f, g = g, f
    if f <= 1 or f == g:
        return call(m, EXISTS, g, chain) if f else 0
    level: u32 = top_level(m, f, g)
    chain = _from_level(m, chain, level)
    if chain == 1:
        return call(m, BDD_AND, f, g)
    if recalled(m, f, g, chain):
        return m.answer
    left: Node = branches(m, BDD_RULE, f, level)
    right: Node = branches(m, BDD_RULE, g, level)
    lo: u32 = _walk(m, left.lo, right.lo, chain)
    if level_of(m, chain) != level:
        return make(m, BDD_RULE, level, lo, _walk(m, left.hi, right.hi, chain))
    if lo == 1:
        return 1
    first_for_hi: u32 = m.top
    hi: u32 = _walk(m, left.hi, right.hi, chain)
    if lo & hi & FUTURE:
        skip_after(m, 1, first_for_hi)
    return call(m, BDD_OR, lo, hi) if lo and hi else lo | hi


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _walk(m: pointer[BaseMemory], f: u32, g: u32, chain: u32) -> u32:
    """Plan a product. In a relation most pairs have a false branch, and a few such in a row need no call or memo."""
    turns = cython.declare(u32[LONGEST_WALK])  # on the kept levels: twice the level, plus the branch taken
    kept: cython.int = 0
    _: cython.int
    for _ in range(LONGEST_WALK):
        if min(f, g) <= 1:
            break
        level: u32 = top_level(m, f, g)
        chain = _from_level(m, chain, level)
        left: Node = branches(m, BDD_RULE, f, level)
        right: Node = branches(m, BDD_RULE, g, level)
        is_hi: cython.bint = min(left.lo, right.lo) == 0
        if not is_hi and min(left.hi, right.hi) != 0:
            break
        turns[kept] = 2 * level + is_hi
        kept += level_of(m, chain) != level
        f, g = left.hi if is_hi else left.lo, right.hi if is_hi else right.lo
    result: u32 = f & g if min(f, g) == 0 or max(f, g) == 1 else call3(m, AND_EXISTS, f, g, chain)
    while kept and result:
        kept -= 1
        turn: u32 = turns[kept]
        result = make(m, BDD_RULE, turn >> 1, 0 if turn & 1 else result, result if turn & 1 else 0)
    return result


def _substitute(m: pointer[BaseMemory], f: u32, chain: u32, h: u32) -> u32:
    """A constant follows one branch only; and `ite` is a single step for a variable that lands above the rest."""
    if f <= 1:
        return f
    level: u32 = level_of(m, f)
    chain = _from_level(m, chain, level)
    if chain == 1:
        return f
    if recalled(m, f, chain, 0):
        return m.answer
    rest: u32 = _from_level(m, chain, level + 1)
    test: u32 = make(m, BDD_RULE, level, 0, 1) if rest == chain else lo_of(m, chain)
    if test <= 1:
        return call(m, SUBSTITUTE, hi_of(m, f) if test else lo_of(m, f), rest)
    lo: u32 = call(m, SUBSTITUTE, lo_of(m, f), rest)
    return call3(m, ITE, test, call(m, SUBSTITUTE, hi_of(m, f), rest), lo)


EXISTS = cython.declare(u32, define("exists", _quantify, BDD_RULE))
DIFF = cython.declare(u32, define("diff", _diff, BDD_RULE))
AND_EXISTS = cython.declare(u32, define("and_exists", _and_exists, BDD_RULE, 3))
SUBSTITUTE = cython.declare(u32, define("substitute", _substitute, BDD_RULE))
define("forall", _quantify, BDD_RULE)
