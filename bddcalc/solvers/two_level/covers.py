"""Sums of products as ZDDs: all the primes of a function, an irredundant cover, and covers with the fewest terms."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.queries.members import each_set
from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Diagram, Store
from bddcalc.solvers.two_level.minimizer import MOST_STEPS_FOR_PRIMES, STEPS_FOR_FEW_PRIMES, Minimizer
from bddcalc.solvers.two_level.specification import MOST_TERMS, Specification
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

MOST_SHARED_TERMS = 1_000_000


class Terms(NamedTuple):
    """A ZDD in which level 2k stands for `variables[k]` and level 2k + 1 for its negation. It is never reordered."""

    packed: Packed
    variables: Sequence[int]

    def count(self) -> int:  # type: ignore[override]
        return Fold(self.packed).count()

    def terms(self) -> Iterator[tuple[tuple[int, bool], ...]]:
        """Each term as pairs of a variable and the value that it asks for."""
        return map(self.term_on, each_set(self.packed))

    def term_on(self, levels: Iterable[int]) -> tuple[tuple[int, bool], ...]:
        return tuple((self.variables[level // 2], level % 2 == 0) for level in levels)


class _Scratch:
    """Copies of functions, in a store of their own that has two levels for each variable, and for `spare` more."""

    def __init__(self, functions: Sequence[Function], spare: int = 0) -> None:
        diagrams = [function.diagram.packed() for function in functions]
        levels = sorted({level for packed in diagrams for level in packed.levels()})
        self.variables = [functions[0].workspace.store.variable_at[level] for level in levels]
        self.store = _store_for(len(levels) + spare)
        spread = {level: 2 * place for place, level in enumerate(levels)}
        self.copies = [self.store.adopt(each.relabel([spread[level] for level in each.levels()])) for each in diagrams]

    def terms(self, recursion: rules.Implicants, *operands: Diagram) -> Terms:
        with untraced():
            return Terms(self.store.run(recursion, *operands).packed(), self.variables)


def _store_for(variable_count: int) -> Store:
    store = Store()
    store.add_variables(2 * variable_count)
    return store


def prime_implicants(f: Function) -> Terms:
    scratch = _Scratch([f])
    return scratch.terms("primes", *scratch.copies)


def monomials(f: Function) -> Terms:
    """The products of variables whose XOR is f."""
    scratch = _Scratch([f])
    return scratch.terms("monomials", *scratch.copies)


def irredundant_cover(lower: Function, upper: Function | None = None) -> Terms:
    """Primes of `upper` that together cover `lower`, which must imply it, and none of which can be left out."""
    scratch = _Scratch([lower, lower if upper is None else upper])
    return scratch.terms("irredundant cover", *scratch.copies)


def sum_of(workspace: Workspace, terms: Terms, scope: Scope) -> Function:
    """The OR of terms that were found in the current order."""
    store = _store_for(len(terms.variables))
    packed = store.run("sum of terms", store.adopt(terms.packed)).packed()
    levels = [workspace.store.level_of[terms.variables[level // 2]] for level in packed.levels()]
    return Function(workspace, workspace.store.adopt(packed.relabel(levels)), scope)


def least_terms(bounds: Sequence[tuple[Function, Function]]) -> tuple[list[Terms], bool]:
    """For each pair of a lower and an upper bound, terms whose sum lies between; and whether they are the fewest.

    A term that several sums have counts once. In any case no term can be left out.
    """
    count = len(bounds)
    scratch = _Scratch([lower for lower, _ in bounds] + [upper for _, upper in bounds], count)
    specification = Specification(scratch.store, scratch.copies[:count], scratch.copies[count:], len(scratch.variables))
    sums = [Terms(packed, scratch.variables) for packed in specification.first_sums()]
    total = sum(terms.count() for terms in sums)
    if count > 1 and total > MOST_SHARED_TERMS:
        raise TooLarge(f"a first cover of these has more than {MOST_SHARED_TERMS:,} terms, which is the limit")
    if total <= 1:
        return sums, True
    if count == 1:
        primes = specification.prime_diagram(MOST_STEPS_FOR_PRIMES if total > MOST_TERMS else STEPS_FOR_FEW_PRIMES)
        if (is_forced := primes is not None and primes.equals(sums[0].packed)) or total > MOST_TERMS:
            return sums, is_forced
    outputs = specification.outputs
    minimizer = Minimizer(specification, [terms.packed for terms in sums])
    minimizer.run()
    products = [(_levels_of(cube & minimizer.inputs), cube >> outputs.first_bar) for cube in polled(minimizer.cover)]
    served = ([levels for levels, bars in products if not (bars >> output) & 1] for output in polled(range(count), 1))
    return [Terms(scratch.store.from_sets(each).packed(), scratch.variables) for each in served], minimizer.fewest


def _levels_of(literals: int) -> list[int]:
    return [level for level, bit in enumerate(reversed(f"{literals:b}")) if bit == "1"]
