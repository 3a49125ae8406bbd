"""The order of the variables, and handles to the diagrams that follow it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import cython
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Packed
from cython.cimports.bddcalc.kernel.synthesis import Synthesizer

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.packed import constant, cube
from bddcalc.kernel.rules import AND, BUT_NOT, MOST_VARIABLES, NOT_BUT, OR
from bddcalc.kernel.schedule import combine_all


class Diagram:
    """An immutable BDD or ZDD, which keeps its meaning when the order changes."""

    if TYPE_CHECKING:
        rule: int
        _packed: Packed

    def packed(self) -> Packed:
        """The sequential form. Its levels hold until the next operation of the store, which may reorder."""
        return self._packed

    @property
    def constant(self) -> bool | None:
        """The sink that this is, or None."""
        return self._packed.root == 1 if self._packed.root < 2 else None


class Store:
    """Variables are numbered from 0 as they are declared; `level_of` and `variable_at` give the current order."""

    if TYPE_CHECKING:
        level_of: list[int]
        variable_at: list[int]

    def __init__(self) -> None:
        self.level_of = []
        self.variable_at = []
        self.engine = "auto"
        self.autosift = False
        self._synthesizer = Synthesizer()

    def add_variables(self, count: int) -> range:
        """Put new variables at the bottom of the order, and give their numbers."""
        added = range(len(self.level_of), len(self.level_of) + count)
        if added.stop > MOST_VARIABLES:
            raise TooLarge(f"this needs {added.stop:,} variables, and the limit is {MOST_VARIABLES:,}")
        self.level_of.extend(added)
        self.variable_at.extend(added)
        return added

    def remove_variables_from(self, count: int) -> None:
        """Forget all but the first `count` variables. Nothing that is used later may depend on the others."""
        del self.level_of[count:]
        del self.variable_at[count:]

    def adopt(self, packed: Packed) -> Diagram:
        """A handle to a diagram that was built in the current order."""
        diagram: Diagram = Diagram.__new__(Diagram)
        diagram.rule, diagram._packed = packed.rule, packed
        return diagram

    def constant(self, value: cython.bint, rule: cython.int = BDD_RULE) -> Diagram:
        return self.adopt(constant(rule, value))

    def literal(self, variable: int) -> Diagram:
        return self.adopt(cube(BDD_RULE, [(self.level_of[variable], True)]))

    def apply(self, operator: cython.int, f: Diagram, g: Diagram) -> Diagram:
        """Any of the 16 binary operators on BDDs; on ZDDs, any that gives 0 at (0, 0)."""
        return self.adopt(self._synthesizer.apply(operator, f.packed(), g.packed()))

    def negate(self, f: Diagram) -> Diagram:
        return self.adopt(f.packed().complement())

    def ite(self, f: Diagram, g: Diagram, h: Diagram) -> Diagram:
        return self.apply(OR, self.apply(AND, f, g), self.apply(NOT_BUT, f, h))

    def implies(self, f: Diagram, g: Diagram) -> bool:
        """Whether every solution or member of `f` is one of `g`."""
        return self.apply(BUT_NOT, f, g).constant is False

    def combine(self, operator: cython.int, diagrams: Sequence[Diagram]) -> Diagram:
        """AND, OR or XOR of one or more diagrams, in a good order of combination."""
        return combine_all(self, operator, diagrams)

    def equal(self, f: Diagram, g: Diagram) -> bool:
        return f is g or f.packed().equals(g.packed())

    def extent(self, f: Diagram) -> tuple[int, int]:
        """The top level of `f` and about how many nodes it has, at no cost."""
        packed: Packed = f.packed()
        return packed.runs[packed.run_count - 1].level, packed.node_count

    def release_scratch(self) -> None:
        """Give back the memory that only makes the next operation faster."""
        self._synthesizer.release_scratch()
