"""The binary and ternary operators (eq. 55 and 59), implication, care sets (ex. 91) and the dual."""

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.evaluation import define, define_as
from cython.cimports.bddcalc.kernel.base.layout import BaseMemory
from cython.cimports.bddcalc.kernel.base.recursion import (
    BDD_AND,
    BDD_NOT_BUT,
    BDD_OR,
    MAKE,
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
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE, Node
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32

BDD_IMPLIES = cython.declare(u32, 0b1101)
_OPERATOR_NAMES = (
    "false,and,but not,left,not but,right,xor,or,nor,equivalent,not right,if,not left,implies,nand,true,"
    "empty,intersection,difference,left,reverse difference,right,symmetric difference,union"
)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _value(code: u32, left: u32, right: u32) -> u32:
    """One entry of an operator's truth table."""
    return (code >> (3 - 2 * left - right)) & 1


def _apply(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Every binary operator under both rules; the code says which."""
    code: u32 = m.current.code
    rule: cython.int = code >> 4
    last_constant: u32 = 1 if rule == BDD_RULE else 0  # the sink 1 of a ZDD still depends on every variable
    if f == g or min(f, g) <= last_constant:
        rest: u32 = max(f, g)  # the result depends on this operand alone
        if_false: u32
        if_true: u32
        if f == g:
            if_false, if_true = _value(code, 0, 0), _value(code, 1, 1)
        elif f < g:
            if_false, if_true = _value(code, f, 0), _value(code, f, 1)
        else:
            if_false, if_true = _value(code, 0, g), _value(code, 1, g)
        if if_false == if_true:
            return if_true
        if if_true:
            return rest
        if rest <= 1:  # any other negation takes the recursion
            return 1 - rest
    if f > g and _value(code, 0, 1) == _value(code, 1, 0):
        f, g = g, f
    if recalled(m, f, g, 0):
        return m.answer
    level: u32 = top_level(m, f, g)
    left: Node = branches(m, rule, f, level)
    right: Node = branches(m, rule, g, level)
    lo: u32 = call(m, code, left.lo, right.lo)
    return make(m, rule, level, lo, call(m, code, left.hi, right.hi))


@cython.cfunc
@cython.exceptval(check=False)
def _split_three(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """The general case of the ternary operator that is running."""
    if recalled(m, f, g, h):
        return m.answer
    level: u32 = min(top_level(m, f, g), level_of(m, h))
    first: Node = branches(m, BDD_RULE, f, level)
    second: Node = branches(m, BDD_RULE, g, level)
    third: Node = branches(m, BDD_RULE, h, level)
    lo: u32 = call3(m, m.current.code, first.lo, second.lo, third.lo)
    return make(m, BDD_RULE, level, lo, call3(m, m.current.code, first.hi, second.hi, third.hi))


def _ite(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f <= 1 or g == h:
        return g if f else h
    if max(lo_of(m, f), hi_of(m, f)) == 1 and level_of(m, f) < top_level(m, g, h):  # a literal above both
        return make(m, BDD_RULE, level_of(m, f), g if lo_of(m, f) else h, h if lo_of(m, f) else g)
    if g == 1 or g == f:
        return call(m, BDD_OR, f, h)
    if h == 0 or h == f:
        return call(m, BDD_AND, f, g)
    if g == 0:
        return call(m, BDD_NOT_BUT, f, h)
    return call(m, BDD_IMPLIES, f, g) if h == 1 else _split_three(m, f, g, h)


def _median(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    least: u32 = min(f, g, h)
    most: u32 = max(f, g, h)
    middle: u32 = f ^ g ^ h ^ least ^ most
    if middle in (least, most):
        return middle
    if least <= 1:
        return call(m, BDD_OR if least else BDD_AND, middle, most)
    return _split_three(m, least, middle, most)


def _and3(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    least: u32 = min(f, g, h)
    most: u32 = max(f, g, h)
    middle: u32 = f ^ g ^ h ^ least ^ most
    if least == 0:
        return 0
    if least == 1 or middle in (least, most):
        return call(m, BDD_AND, middle if least == 1 else least, most)
    return _split_three(m, least, middle, most)


def _implies(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    """Under both rules. It builds nothing, and stops at the first counterexample."""
    code: u32 = m.current.code
    rule: cython.int = BDD_RULE if code == IMPLIES else ZDD_RULE
    if f == 0 or f == g or (g == 1 and rule == BDD_RULE):
        return 1
    if g == 0 or (f == 1 and rule == BDD_RULE):
        return 0
    if recalled(m, f, g, 0):
        return m.answer
    level: u32 = top_level(m, f, g)
    left: Node = branches(m, rule, f, level)
    right: Node = branches(m, rule, g, level)
    call(m, code, left.hi, right.hi)
    return skip_after(m, 0, call(m, code, left.lo, right.lo))


def _constrain(m: pointer[BaseMemory], f: u32, care: u32, h: u32) -> u32:
    code: u32 = m.current.code
    if care == 0 or f == care:
        return care != 0
    if care == 1 or f <= 1:
        return f
    if recalled(m, f, care, 0):
        return m.answer
    level: u32 = top_level(m, f, care)
    value: Node = branches(m, BDD_RULE, f, level)
    cared: Node = branches(m, BDD_RULE, care, level)
    if cared.lo == 0:
        return call(m, code, value.hi, cared.hi)
    lo: u32 = call(m, code, value.lo, cared.lo)
    return lo if cared.hi == 0 else make(m, BDD_RULE, level, lo, call(m, code, value.hi, cared.hi))


def _simplify(m: pointer[BaseMemory], f: u32, care: u32, h: u32) -> u32:
    """Coudert and Madre's restriction: as `constrain`, but a variable that f lacks is quantified out of `care`."""
    if f > 1 and level_of(m, care) < level_of(m, f):
        if recalled(m, f, care, 0):
            return m.answer
        return call(m, SIMPLIFY, f, call(m, BDD_OR, lo_of(m, care), hi_of(m, care)))
    return _constrain(m, f, care, 0)


def _filter(m: pointer[BaseMemory], family: u32, g: u32, h: u32) -> u32:
    """The members of a ZDD that satisfy a BDD."""
    if family == 0 or g <= 1:
        return family if g else 0
    if recalled(m, family, g, 0):
        return m.answer
    level: u32 = top_level(m, family, g)
    left: Node = branches(m, ZDD_RULE, family, level)
    right: Node = branches(m, BDD_RULE, g, level)
    lo: u32 = call(m, FILTER, left.lo, right.lo)
    return make(m, ZDD_RULE, level, lo, call(m, FILTER, left.hi, right.hi))


def _dual(m: pointer[BaseMemory], f: u32, g: u32, h: u32) -> u32:
    if f <= 1:
        return 1 - f
    if recalled(m, f, 0, 0):
        return m.answer
    lo: u32 = call(m, DUAL, hi_of(m, f), 0)
    return make(m, BDD_RULE, level_of(m, f), lo, call(m, DUAL, lo_of(m, f), 0))


for _code, _name in zip(range(MAKE), _OPERATOR_NAMES.split(","), strict=True):
    define_as(_code, _name, _apply, _code >> 4)
ITE = define("ite", _ite, BDD_RULE, 3)
IMPLIES = define("implication", _implies, BDD_RULE)
define("subfamily", _implies, BDD_RULE)
SIMPLIFY = cython.declare(u32, define("simplify", _simplify, BDD_RULE))
DUAL = cython.declare(u32, define("dual", _dual, BDD_RULE, 1))
FILTER = define("filter", _filter, ZDD_RULE)
define("median", _median, BDD_RULE, 3)
define("and3", _and3, BDD_RULE, 3)
define("constrain", _constrain, BDD_RULE)
