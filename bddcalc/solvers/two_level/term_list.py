"""What `primes`, `dnf`, `cnf` and `anf` give: terms that may be far too many to list, and their function.

Event `minimized`: the functions, and the lists of terms that were found for them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.queries.walks import unrank
from bddcalc.kernel.runtime import events, limits
from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.solvers.two_level import covers
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine
from bddcalc.values.polling import polled
from bddcalc.values.solvable import Problem
from bddcalc.values.textbook.partial import PartialFunction, bounds_of

if TYPE_CHECKING:
    from random import Random

    from bddcalc.solvers.two_level.covers import Terms
    from bddcalc.values.quantities.polynomial import Polynomial
    from bddcalc.values.workspace import Workspace

Term = tuple[tuple[int, bool], ...]
MOST_LISTED = 1_000_000
MOST_COMBINED = 2000


class TermList(Problem):
    """`form` is "primes", "dnf", "cnf" or "anf". The clauses of a CNF are kept as the terms of the negation."""

    __slots__ = ("fewest", "form", "function", "products", "workspace")
    kind = "term list"

    def __init__(self, form: str, products: Terms, function: Function, fewest: bool = False) -> None:
        self.workspace = function.workspace
        self.form = form
        self.products = products
        self.function = function
        self.fewest = fewest

    def literals(self) -> Iterator[Term]:
        """Each term or clause as pairs of a variable and its sign, in the order of declaration."""
        return map(self._signed, self.products.terms())

    def _signed(self, product: Iterable[tuple[int, bool]]) -> Term:
        return tuple(sorted((number, value != (self.form == "cnf")) for number, value in product))

    def count(self, **options: Any) -> int:
        for name in options:
            self.reject_option(name)
        return self.products.count()

    def solutions(self, limit: int | None, **options: Any) -> list[Function]:
        """The first terms or clauses, as functions."""
        count = self.count(**options)
        length = count if limit is None else min(count, limit)
        return listed(self.workspace, self.form, self.literals(), length)

    def sample(self, length: int, generator: Random) -> list[Function]:
        counts = Fold(self.products.packed, keep=True)
        total = counts.count()
        if length and not total:
            raise CalcError("there are no terms")
        drawn = (self.products.term_on(unrank(counts, generator.randrange(total))) for _ in range(length))
        return listed(self.workspace, self.form, map(self._signed, drawn), length)

    def gf(self) -> Polynomial:
        """The coefficient of z**k counts the terms with k literals."""
        from bddcalc.values.queries.weighing import _gf_of_levels

        return _gf_of_levels(self.products.packed, self.count())

    def item(self, indices: tuple[Any, ...]) -> Function:
        return term_at(self.workspace, self.form, self.literals(), self.count(), indices)

    def as_list(self) -> list[Function]:
        return self.solutions(None)

    def as_diagram(self) -> NoReturn:
        hint = "`function(T)` is the function, `count(T)` the number of terms, and `solutions(T, n)` lists the first n"
        raise CalcError("this needs a function or a family, not a term list", hint)

    def fields(self) -> tuple[str, ...]:
        return ("terms", "fewest") if self.form in ("dnf", "cnf") else ("terms",)

    def _read_field(self, name: str) -> Any:
        return self.as_list() if name == "terms" else self.fewest

    def __eq__(self, other: object) -> bool:
        """Whether the two stand for the same function."""
        if isinstance(other, TermList):
            return self.function == other.function
        return self.function == other if isinstance(other, Function | int) else NotImplemented


def listed(workspace: Workspace, form: str, terms: Iterable[Term], length: int) -> list[Function]:
    """So many of the first terms or clauses, as functions."""
    if length > MOST_LISTED:
        raise TooLarge(f"this would list more than {MOST_LISTED:,} terms, which is the limit: ask for fewer")
    variable, operator = workspace.variable, rules.OR if form == "cnf" else rules.AND
    return [
        combine(workspace, operator, [variable(number) if sign else ~variable(number) for number, sign in term])
        for term in polled(islice(terms, length), 64)
    ]


def term_at(workspace: Workspace, form: str, terms: Iterable[Term], count: int, indices: tuple[Any, ...]) -> Function:
    last = min(count, MOST_LISTED)
    if len(indices) != 1 or type(indices[0]) is not int or not 1 <= indices[0] <= last:
        message = f"an index here is one number from 1 to {last}" if last else "there are no terms"
        raise CalcError(message, "`.terms` is a plain list")
    return listed(workspace, form, islice(terms, indices[0] - 1, None), 1)[0]


def cubes(f: Function, limit: int | None) -> list[Function]:
    """The first paths to ⊤, with LO before HI."""
    packed, variable_at = f.diagram.packed(), f.workspace.store.variable_at
    counts = [0, 1]
    for node in polled(range(2, packed.node_count) if limit is None or limit > MOST_LISTED else ()):
        _, lo, hi = packed.node(node)
        counts.append(min(counts[lo] + counts[hi], MOST_LISTED + 1))

    def paths() -> Iterator[Term]:
        pending: list[tuple[int, Term]] = [(packed.root, ())]
        while pending:
            node, path = pending.pop()
            limits.spend(64 + len(path))
            if node == 1:
                yield path
            elif node:
                level, lo, hi = packed.node(node)
                pending += [(hi, (*path, (variable_at[level], True))), (lo, (*path, (variable_at[level], False)))]

    return listed(f.workspace, "dnf", paths(), counts[packed.root] if limit is None or limit > MOST_LISTED else limit)


def primes(f: Function | PartialFunction) -> TermList:
    upper = bounds_of(f)[1]
    return TermList("primes", covers.prime_implicants(upper), upper)


def anf(f: Function) -> TermList:
    return TermList("anf", covers.monomials(f), f)


def shortest(form: str, functions: Sequence[Function | PartialFunction]) -> tuple[list[TermList], bool]:
    """A "dnf" or a "cnf" for each function, and whether the distinct terms of them all are proved the fewest."""
    with untraced():
        bounds = list(map(bounds_of, functions))
        sums, fewest = covers.least_terms([(~upper, ~lower) for lower, upper in bounds] if form == "cnf" else bounds)
        scope = union_of([f.scope for f in functions])  # a shared term may have variables that an output has not
        lists = [
            TermList(form, terms, _completion(form, terms, f, scope), fewest and len(functions) == 1)
            for f, terms in zip(functions, sums, strict=True)
        ]
    events.emit("minimized", functions=functions, lists=lists)
    return lists, fewest


def _completion(form: str, terms: Terms, f: Function | PartialFunction, scope: Scope) -> Function:
    """What the terms make of f. A short cover of a sparse table can have a vast diagram, so `combine` may defer it."""
    if not isinstance(f, PartialFunction):
        return f.with_scope(scope)
    if (count := terms.count()) <= MOST_COMBINED:
        total = combine(f.workspace, rules.OR, listed(f.workspace, "dnf", terms.terms(), count)).with_scope(scope)
    else:
        total = covers.sum_of(f.workspace, terms, scope)
    return ~total if form == "cnf" else total
