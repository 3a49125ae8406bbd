"""The built-ins of the Logic group that give terms: prime implicants, normal forms and paths."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.kernel.scope import union_of
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.solvers.two_level import term_list
from bddcalc.solvers.two_level.shared_cover import SharedCover
from bddcalc.values.errors import CalcError
from bddcalc.values.textbook.partial import PartialFunction, cared_for
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from bddcalc.values.function import Function
    from bddcalc.values.workspace import Workspace


@builtin(group="Logic", book="exercise 253")
def primes(f: Function | PartialFunction) -> term_list.TermList:
    """The prime implicants: the products of literals that imply f, and no longer do if a literal is dropped.

    They are kept as a ZDD, so billions can be counted. `count` gives their number, `solutions(P, n)` the first n as
    functions, `.terms` all of them, and `function` their OR. `gf` counts them by their literals, `sample` draws some,
    and `size` is that of the ZDD. The primes of a partial function may cover its don't-cares.

    >>> primes(a ? b : c)
    a & b | ~a & c | b & c
    3 prime implicants
    >>> vars x[1..45]
    >>> count(primes(atleast(23, x)))
    4116715363800
    """
    return term_list.primes(f)


def _shortest(workspace: Workspace, form: str, f: Any, care: Function | None) -> term_list.TermList | SharedCover:
    if not isinstance(f, list | Record):
        return term_list.shortest(form, [cared_for(f, care)])[0][0]
    if isinstance(f, Record):
        from bddcalc.formats.logic.terms import specification_of

        if (specification := specification_of(f)) is None:
            raise ArgumentError(0, "this record is not a circuit", "a list of functions will do too")
        inputs, named = specification
    else:
        inputs, named = [], {f"f{place}": each for place, each in enumerate(f, 1)}
    functions = [cared_for(each, care) for each in named.values()]
    variables = list(dict.fromkeys([*inputs, *union_of([each.scope for each in functions])]))
    lists, fewest = term_list.shortest(form, functions)
    return SharedCover(workspace, form, variables, dict(zip(named, lists, strict=True)), fewest)


@builtin(group="Logic")
def dnf(
    workspace: Workspace,
    f: Function | PartialFunction | Record | list[Function | PartialFunction],
    *,
    care: Function | None = None,
) -> term_list.TermList | SharedCover:
    """An OR of as few products as possible. If proving that takes too long, none can be left out, and it says so.

    `.fewest` tells which, and `.terms` lists them. Where `care` is false, the result may differ from f. For a list of
    functions, or a circuit, the outputs share their terms: `count` counts each once, `.outputs` has a term list for
    each output, and `save` writes a PLA.

    >>> dnf(a ? b : c)
    a & b | ~a & c
    2 terms, the fewest possible
    >>> function(dnf(a ^ b, care=~(a & b))) == (a | b)
    true
    >>> dnf([a & b, a & ~b, a])
    f1 = a & b
    f2 = a & ~b
    f3 = a & b | a & ~b
    2 terms for 3 outputs, the fewest possible
    """
    return _shortest(workspace, "dnf", f, care)


@builtin(group="Logic")
def cnf(
    workspace: Workspace,
    f: Function | PartialFunction | Record | list[Function | PartialFunction],
    *,
    care: Function | None = None,
) -> term_list.TermList | SharedCover:
    """An AND of as few clauses as possible, with the same proviso, fields and option as `dnf`.

    >>> cnf(a ? b : c)
    (~a | b) & (a | c)
    2 clauses, the fewest possible
    """
    return _shortest(workspace, "cnf", f, care)


@builtin(group="Logic")
def anf(f: Function) -> term_list.TermList:
    """The algebraic normal form: the one XOR of products of variables that is f. It is a term list, as for `primes`.

    >>> anf(a | b)
    a ^ a & b ^ b
    3 monomials
    """
    return term_list.anf(f)


@builtin(group="Logic")
def cubes(f: Function, n: int | None = None) -> list[Function]:
    """The paths to ⊤ in the diagram of f, or the first n, as products. No two overlap, and their OR is f.

    >>> cubes(median(a, b, c))
    [~a & b & c, a & ~b & c, a & b]
    """
    if n is not None and n < 0:
        raise CalcError("the number of cubes to give cannot be negative, but `n` is")
    return term_list.cubes(f, n)
