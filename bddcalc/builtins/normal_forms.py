"""The built-ins of the Logic group that give terms: prime implicants and shortest normal forms."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.registry import builtin
from bddcalc.solvers.two_level import term_list

if TYPE_CHECKING:
    from bddcalc.values.function import Function


@builtin(group="Logic", book="exercise 253")
def primes(f: Function) -> term_list.TermList:
    """The prime implicants: the products of literals that imply f, and no longer do if a literal is dropped.

    They are kept as a ZDD, so billions can be counted. `count` gives their number, `solutions(P, n)` the first n as
    functions, `.terms` all of them, and `function` their OR.

    >>> primes(a ? b : c)
    a & b | ~a & c | b & c
    3 prime implicants
    >>> vars x[1..45]
    >>> count(primes(atleast(23, x)))
    4116715363800
    """
    return term_list.primes(f)


@builtin(group="Logic")
def dnf(f: Function, *, care: Function | None = None) -> term_list.TermList:
    """An OR of as few products as possible. If proving that takes too long, none can be left out, and it says so.

    `.fewest` tells which, and `.terms` lists them. Where `care` is false, the result may differ from f.

    >>> dnf(a ? b : c)
    a & b | ~a & c
    2 terms, the fewest possible
    >>> function(dnf(a ^ b, care=~(a & b))) == (a | b)
    true
    """
    return term_list.dnf(f, care)


@builtin(group="Logic")
def cnf(f: Function, *, care: Function | None = None) -> term_list.TermList:
    """An AND of as few clauses as possible, with the same proviso, fields and option as `dnf`.

    >>> cnf(a ? b : c)
    (~a | b) & (a | c)
    2 clauses, the fewest possible
    """
    return term_list.cnf(f, care)
