"""The kernel's one door. Whatever makes a diagram or changes the order is a method of `Store`.

The operators and recursions are inherited from `engines`. The rest is named here and loaded when first used, for the
sake of start-up. Levels are those of the current order, and lists of them come top first.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING, Literal

from bddcalc.kernel.base.diagram import Diagram
from bddcalc.kernel.engines import Engines
from bddcalc.kernel.packed import Packed, cube
from bddcalc.kernel.rules import BDD, Quantifier
from bddcalc.kernel.schedule import Pile, combine_all

if TYPE_CHECKING:
    from random import Random

    from bddcalc.kernel.building.signed_dag import SignedDag
    from bddcalc.kernel.reordering.rows import Rows
    from bddcalc.kernel.scope import Scope

__all__ = ["Diagram", "Pile", "Store"]

Term = tuple[int, int, bool]  # a level, a positive weight, and the branch that adds it to a sum


class Store(Engines):
    __slots__ = ()

    @classmethod
    def in_order(cls, variables: Iterable[int]) -> Store:
        """An empty store whose variables are 0, 1, 2 and so on, in this sequence from the top."""
        store, order = cls(), list(variables)
        store.add_variables(len(order))
        store.variable_at[:] = order
        store.level_of[:] = sorted(range(len(order)), key=order.__getitem__)
        return store

    def combine(self, operator: int, diagrams: Sequence[Diagram]) -> Diagram:
        """AND, OR or XOR of one or more diagrams, in a good order of combination."""
        if len(diagrams) < 3:
            return self.apply(operator, *diagrams) if len(diagrams) == 2 else diagrams[0]
        return combine_all(self, operator, diagrams)

    def quantify(self, name: Literal["exists", "forall", "diff"], f: Diagram, variables: Scope) -> Diagram:
        if name == "diff":
            return self.run(name, f, variables)
        return self._quantify(name, (f,), variables)

    def and_exists(self, f: Diagram, g: Diagram, variables: Scope) -> Diagram:
        """The relational product: `exists` of `f & g`."""
        return self._quantify("and_exists", (f, g), variables)

    def substitute(self, f: Diagram, replacements: Mapping[int, Diagram | int]) -> Diagram:
        """Replace variables, all at once, by functions or by literals: twice a variable, plus 1 if it is negated."""
        operands, diagrams = (f, replacements, None), (f, *replacements.values())
        if (result := self.try_base("substitute", operands, diagrams)) is not None:
            return result
        from bddcalc.kernel.quantification import race, substitution

        by_level = {
            self.level_of[variable]: self.literal(new >> 1, new & 1) if isinstance(new, int) else new
            for variable, new in replacements.items()
        }
        sweep = partial(substitution, self.synthesizer, f, by_level)
        return race(self, sweep, "substitute", operands, (f, *by_level.values()))

    def _quantify(self, name: Quantifier, factors: tuple[Diagram, ...], variables: Scope) -> Diagram:
        operands = (*factors, variables, None)[:3]
        if (result := self.try_base(name, operands, factors)) is not None:
            return result
        from bddcalc.kernel.quantification import quantification, race

        levels = {self.level_of[variable] for variable in variables}
        sweep = partial(quantification, self.synthesizer, factors, levels, name != "forall")
        return race(self, sweep, name, operands, factors)

    def cube(self, path: Sequence[tuple[int, bool]], rule: int = BDD) -> Diagram:
        """One path, through (level, branch taken) pairs on distinct levels. As a ZDD it is one set."""
        return self.adopt(cube(rule, path))

    def clause(self, falsifier: Sequence[tuple[int, bool]]) -> Diagram:
        return self.adopt(cube(BDD, falsifier).complement())

    def from_table(self, levels: list[int], verdicts: bytes) -> Diagram:
        from bddcalc.kernel.building.builders import from_table

        return self.adopt(from_table(levels, verdicts))

    def sum_among(self, terms: list[Term], first: int, verdicts: bytes, below: bool, above: bool) -> Diagram:
        from bddcalc.kernel.building.builders import sum_among

        return self.adopt(sum_among(terms, first, verdicts, below, above))

    def sum_at_least(self, terms: list[Term], threshold: int) -> Diagram:
        from bddcalc.kernel.building.builders import sum_at_least

        return self.adopt(sum_at_least(terms, threshold))

    def residue_among(self, terms: list[Term], verdicts: bytes) -> Diagram:
        from bddcalc.kernel.building.builders import residue_among

        return self.adopt(residue_among(terms, verdicts))

    def from_sets(self, sets: Iterable[Iterable[int]]) -> Diagram:
        from bddcalc.kernel.building.set_lists import pack_sets

        return self.adopt(pack_sets(sets))

    def combinations(self, levels: Sequence[int], size: int) -> Diagram:
        from bddcalc.kernel.building.set_lists import pack_combinations

        return self.adopt(pack_combinations(levels, size))

    def convert(self, f: Diagram, levels: Sequence[int]) -> Diagram:
        """The same solutions over these levels, under the other reduction rule."""
        from bddcalc.kernel.building.conversion import convert

        return self.adopt(convert(f.packed(), levels))

    def restrict(self, f: Diagram, fixed: Mapping[int, bool]) -> Diagram:
        from bddcalc.kernel.building.dag import restrict

        return self.adopt(restrict(f.packed(), fixed))

    def extreme_members(self, family: Diagram, largest: bool) -> Diagram:
        from bddcalc.kernel.building.extremes import extreme_members

        return self.adopt(extreme_members(family.packed(), largest))

    @staticmethod
    def reduce_dag(
        rule: int, levels: Sequence[int], los: Sequence[int], his: Sequence[int], roots: Sequence[int]
    ) -> list[Packed]:
        """The results are packed, since the levels of a file or a search need not be those of any store yet."""
        from bddcalc.kernel.building.dag import reduce_dag

        return reduce_dag(rule, levels, los, his, roots)

    @staticmethod
    def signed_dag(functions: Iterable[Diagram]) -> SignedDag:
        from bddcalc.kernel.building.signed_dag import SignedDag

        return SignedDag([function.packed() for function in functions])

    @staticmethod
    def extreme_order(diagrams: Sequence[Packed], worst: bool) -> tuple[int, list[int]]:
        from bddcalc.kernel.reordering.exact_order import extreme_order

        return extreme_order(diagrams, worst, Store)

    def reorder(self, variables: Sequence[int]) -> tuple[int, int]:
        """Have these distinct variables take, in this sequence, the levels that they hold now."""
        levels = sorted(map(self.level_of.__getitem__, variables))
        if len(set(variables)) < len(variables):
            raise ValueError("a variable can take only one level")
        goal_of = list(self.level_of)  # of all, since a first attempt that fails may move any
        for variable, level in zip(variables, levels, strict=True):
            goal_of[variable] = level

        def job(rows: Rows) -> dict[int, int]:
            variable_of = rows.variables()
            rows.arrange(sorted(rows.order(), key=lambda row: goal_of[variable_of[row]]), rows.first)
            return {variable: goal_of[variable] for variable in (*variables, *variable_of)}

        return self.rearrange(job, levels[0] if levels else len(self.level_of))

    def sift(self, variables: Sequence[int] | None = None, converge: bool = False) -> tuple[int, int]:
        """Sift the given variables in turn, or all; to converge, do so until nothing more is gained."""
        from bddcalc.kernel.reordering import sifting

        def job(rows: Rows) -> None:
            row_of = {variable: row for row, variable in enumerate(rows.variables())}
            for _ in _passes(rows, converge):
                if variables is None:
                    sifting.sift_all(rows)
                for variable in variables or ():
                    if variable in row_of:
                        sifting.sift_row(rows, row_of[variable], sifting.GROWTH)

        return self.rearrange(job)

    def slide_window(self, width: int, converge: bool = False) -> tuple[int, int]:
        """Put each run of so many neighbours into its best order, from the top down."""
        from bddcalc.kernel.reordering.windows import optimize_window

        def job(rows: Rows) -> None:
            for _ in _passes(rows, converge):
                for first in range(max(1, rows.count - width + 1)):
                    optimize_window(rows, first, min(width, rows.count))

        return self.rearrange(job)

    def optimize_order(self, seconds: float, rng: Random) -> tuple[int, int]:
        from bddcalc.kernel.reordering.search import OrderSearch

        deadline = monotonic() + seconds
        return self.rearrange(lambda rows: OrderSearch(rows, deadline, rng).run())


def _passes(rows: Rows, converge: bool) -> Iterator[None]:
    """Once, or for as long as each pass gains something."""
    while True:
        size = rows.size()
        yield
        if not converge or rows.size() >= size:
            return
