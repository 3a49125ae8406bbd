"""What `primes`, `dnf` and `cnf` give: terms that may be far too many to list, and the function that they make."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.solvers.two_level import covers
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine
from bddcalc.values.polling import polled
from bddcalc.values.solvable import Problem

if TYPE_CHECKING:
    from bddcalc.solvers.two_level.covers import Terms

MOST_LISTED = 1_000_000


class TermList(Problem):
    """`form` is "primes", "dnf" or "cnf". The clauses of a CNF are kept as the terms of the negation."""

    __slots__ = ("fewest", "form", "function", "products", "workspace")
    kind = "term list"

    def __init__(self, form: str, products: Terms, function: Function, fewest: bool = False) -> None:
        self.workspace = function.workspace
        self.form = form
        self.products = products
        self.function = function
        self.fewest = fewest

    def literals(self) -> Iterator[list[tuple[int, bool]]]:
        """Each term or clause as pairs of a variable and its sign, in the order of declaration."""
        for term in self.products.terms():
            yield sorted((number, value != (self.form == "cnf")) for number, value in term)

    def count(self, **options: Any) -> int:
        for name in options:
            self.reject_option(name)
        return self.products.count()

    def solutions(self, limit: int | None, **options: Any) -> list[Function]:
        """The first terms or clauses, as functions."""
        count = self.count(**options)
        length = count if limit is None else min(count, limit)
        if length > MOST_LISTED:
            raise TooLarge(f"this would list more than {MOST_LISTED:,} terms, which is the limit: ask for fewer")
        return [self._as_function(term) for term in polled(islice(self.literals(), length), 64)]

    def _as_function(self, term: list[tuple[int, bool]]) -> Function:
        variable = self.workspace.variable
        literals = [variable(number) if sign else ~variable(number) for number, sign in term]
        return combine(self.workspace, rules.OR if self.form == "cnf" else rules.AND, literals)

    def item(self, indices: tuple[Any, ...]) -> Function:
        last = min(self.count(), MOST_LISTED)
        if len(indices) != 1 or type(indices[0]) is not int or not 1 <= indices[0] <= last:
            message = f"an index here is one number from 1 to {last}" if last else "there are no terms"
            raise CalcError(message, "`.terms` is a plain list")
        return self._as_function(next(islice(self.literals(), indices[0] - 1, None)))

    def as_list(self) -> list[Function]:
        return self.solutions(None)

    def as_diagram(self) -> NoReturn:
        hint = "`function(T)` is the function, `count(T)` the number of terms, and `solutions(T, n)` lists the first n"
        raise CalcError("this needs a function or a family, not a term list", hint)

    def fields(self) -> tuple[str, ...]:
        return ("terms",) if self.form == "primes" else ("terms", "fewest")

    def _read_field(self, name: str) -> Any:
        return self.as_list() if name == "terms" else self.fewest

    def __eq__(self, other: object) -> bool:
        """Whether the two stand for the same function."""
        if isinstance(other, TermList):
            return self.function == other.function
        return self.function == other if isinstance(other, Function | int) else NotImplemented


def primes(f: Function) -> TermList:
    return TermList("primes", covers.prime_implicants(f), f)


def dnf(f: Function, care: Function | None = None) -> TermList:
    """Where `care` is false, the terms may give either value."""
    if care is None:
        terms, fewest = covers.least_terms(f, f)
        return TermList("dnf", terms, f, fewest)
    upper = f | ~care
    terms, fewest = covers.least_terms(f & care, upper)
    return TermList("dnf", terms, covers.sum_of(f.workspace, terms, upper.scope), fewest)


def cnf(f: Function, care: Function | None = None) -> TermList:
    negation = dnf(~f, care)
    return TermList("cnf", negation.products, ~negation.function, negation.fewest)
