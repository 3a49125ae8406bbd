"""What is to be covered, in the forms that the minimizer asks for: as BDDs, as cubes, as points and as primes."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.queries.walks import list_solutions
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store
from bddcalc.solvers.two_level.cubes import OutOfWork, Outputs
from bddcalc.values.polling import polled

STEPS_PER_CALL = 8  # of a recursion, as the kernel counts them
# Benchmark: two_level.
MOST_PRIMES = 150_000
MOST_TERMS = 50_000  # a longer first cover of one output is left as it is
NODES_PER_CUBE = 4  # a table is sparse if its BDD has this many for each of its rows
FEWEST_SPARSE_NODES = 128
STEPS_PER_SPARSE_NODE = 1000


class Specification:
    """Bounds on each output. Their store has variable k on level 2k, and below those a variable y_k for each output."""

    def __init__(self, store: Store, lowers: Sequence[Diagram], uppers: Sequence[Diagram], variable_count: int) -> None:
        self.store, self.lowers, self.uppers, self.variable_count = store, lowers, uppers, variable_count
        self.rows = list(map(self._few_cubes, lowers))  # for each output that is a sparse table, where it is 1

    def first_sums(self) -> list[Packed]:
        """An irredundant cover of each output. Minato and Morreale's would cut the rows of a sparse table to pieces."""
        return [
            rows
            if rows is not None and 1 < Fold(rows).count() <= MOST_TERMS
            else self.store.run("irredundant cover", lower, upper).packed()
            for rows, lower, upper in zip(self.rows, self.lowers, self.uppers, strict=True)
        ]

    @cached_property
    def outputs(self) -> Outputs:
        lowers, uppers = ([bound.packed() for bound in bounds] for bounds in (self.lowers, self.uppers))
        outputs = Outputs(lowers, uppers, self.variable_count)
        false, true = self.store.constant(False), self.store.constant(True)
        for output, (ones, upper) in enumerate(zip(self.rows, self.uppers, strict=True)):
            if ones is not None:
                outputs.use_cubes(output, True, outputs.cubes_in(ones))
            if (zeros := self._few_cubes(self.store.run("ite", upper, false, true))) is not None:
                outputs.use_cubes(output, False, outputs.cubes_in(zeros))
        return outputs

    def _run(self, last_step: int, recursion: rules.Recursion, f: Diagram, g: Any = None, h: Any = None) -> Diagram:
        budget = max(0, last_step - limits.steps_spent()) // STEPS_PER_CALL
        if (result := self.store.run(recursion, f, g, h, budget)) is None:
            raise OutOfWork
        return result

    def _few_cubes(self, f: Diagram) -> Packed | None:
        """A cover of f, if it has one that is quicker to ask than its BDD."""
        if (nodes := f.packed().node_count) >= FEWEST_SPARSE_NODES:
            with suppress(OutOfWork):
                cover = self._run(limits.steps_spent() + STEPS_PER_SPARSE_NODE * nodes, "irredundant cover", f, f)
                if NODES_PER_CUBE * Fold(cover.packed()).count() <= nodes:
                    return cover.packed()
        return None

    def prime_diagram(self, steps: int) -> Packed | None:
        """The primes of "y_k implies output k, for each k", in which ~y_k bars output k. None if they take too long."""
        last_step = limits.steps_spent() + steps
        false, true = self.store.constant(False), self.store.constant(True)
        whole = self.uppers[0] if len(self.uppers) == 1 else true
        with suppress(OutOfWork):
            for output in reversed(range(len(self.uppers) if len(self.uppers) > 1 else 0)):
                barred = self.store.cube([(2 * (self.variable_count + output), False)])
                implied = self._run(last_step, "ite", self.uppers[output], true, barred)
                whole = self._run(last_step, "ite", implied, whole, false)
            return self._run(last_step, "primes", whole).packed()
        return None

    def primes(self, steps: int) -> list[int] | None:
        primes = self.prime_diagram(steps)
        return self.outputs.cubes_in(primes) if primes is not None and Fold(primes).count() <= MOST_PRIMES else None

    def points(self, most: int) -> list[int] | None:
        """All the points to be covered, unless there are more than `most`."""
        lowers = [lower.packed() for lower in self.lowers]
        if sum(Fold(lower).count() << (self.variable_count - lower.run_count + 1) for lower in lowers) > most:
            return None
        levels = list(range(0, 2 * self.variable_count, 2))
        all_false = sum(2 << level for level in levels)
        return [
            (all_false ^ changes) | self._bars(output)
            for output, lower in enumerate(lowers)
            for changes in list_solutions(lower, levels, most, lambda ones: sum(3 << level for level in ones))
        ]

    def merged(self, sums: Sequence[Packed | None]) -> list[int]:
        """The terms of the outputs as cubes, each once."""
        bars_of: dict[int, int] = {}
        for output, products in enumerate(sums):
            bars = self._bars(output)
            for literals in polled([] if products is None else self.outputs.cubes_in(products)):
                bars_of[literals] = bars_of.get(literals, bars) & bars
        return [literals | bars for literals, bars in bars_of.items()]

    def _bars(self, served: int) -> int:
        return (((1 << self.outputs.count) - 1) ^ (1 << served)) << self.outputs.first_bar
