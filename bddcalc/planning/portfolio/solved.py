"""What a race leaves behind, to answer every later question: a BDD in another order, or the trace of a search.

Each method has the name and the arguments of the `question` that it answers, and gives what the diagram in the
workspace's order would.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod
from random import Random
from typing import TYPE_CHECKING, Any, Self

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.values.family import Family
from bddcalc.values.function import Function
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.quantities.polynomial import Polynomial
from bddcalc.values.queries import objectives, solutions, structure, weighing
from bddcalc.values.queries.chances import Likelihood, Pairs
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.planning.search.dnnf import Dnnf
    from bddcalc.values.value import Number

STEPS_PER_SAMPLED_NODE = 8  # for each variable of each sample


class Solved:
    def __init__(self, home: Workspace, scope: Scope) -> None:
        self.home, self.scope = home, scope

    def about(self, scope: Scope) -> Self | None:
        """The same with this scope, if that costs nothing."""
        return self if scope == self.scope else None

    def answer(self, question: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        method = getattr(self, question.__name__, None)
        return NotImplemented if method is None else method(*arguments)

    def solution_count(self) -> int:
        raise NotImplementedError

    def size(self) -> int:
        raise NotImplementedError

    def cheapest(self, costs: Mapping[int, int], length: int) -> Iterable[Iterable[int]]:
        """The solutions whose true variables cost least, with ties in the workspace's lexicographic order."""
        raise NotImplementedError

    def fixing(self, variable: int, truth: bool) -> Self:
        """The function with this variable replaced by a constant, and out of the scope."""
        raise NotImplementedError

    def tested(self) -> Scope:
        raise NotImplementedError

    def any_samples(self, length: int, generator: Random) -> Iterable[Iterable[int]]:
        raise NotImplementedError

    def in_order(self) -> list[int]:
        return sorted(self.scope, key=self.home.store.level_of.__getitem__)

    def _sets(self, found: Iterable[Iterable[int]]) -> list[VariableSet]:
        return [VariableSet(self.home, Scope(each)) for each in found]

    def is_empty(self) -> bool:
        return self.solution_count() == 0

    def first_solutions(self, limit: int) -> list[VariableSet]:
        return self._sets(self.cheapest({}, limit)) if limit and not self.is_empty() else []

    def best_solutions(self, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]]:
        whole: Any = objective.scaled(-objective.denominator())
        found = self._sets(self.cheapest(whole.weights, length)) if length and not self.is_empty() else []
        return [(objectives.linear_value(objective, solution), solution) for solution in found]

    def sampling_cost(self, length: int) -> int:
        return length * len(self.scope) * (4096 + STEPS_PER_SAMPLED_NODE * self.size())

    def any_sets(self, length: int, generator: Random) -> list[VariableSet]:
        return self._sets(self.any_samples(length, generator))

    def draw_samples(self, length: int, generator: Random) -> list[VariableSet]:
        """With a seed, each is the one that `walks.unrank` would find in the diagram, a variable at a time."""
        if not self.home.settings.is_seeded(generator):
            return self.any_sets(length, generator)
        tested = self.tested()
        path = [variable for variable in self.in_order() if variable in tested]
        free = [variable for variable in self.in_order() if variable not in tested]
        total = self.solution_count() >> len(free)
        found = []
        for _ in range(length):
            ones = self._unranked(path, generator.randrange(total))
            found.append(ones + _chosen(free, generator.getrandbits(len(free))))
        return self._sets(found)

    def _unranked(self, path: Sequence[int], rank: int) -> list[int]:
        ones: list[int] = []
        skipped: list[int] = []
        rest, count = self, self.solution_count() >> (len(self.scope) - len(path))
        tested: Scope | None = None  # by `rest`; it is dear, and needed only where both values have as many solutions
        for place, variable in enumerate(path):
            limits.spend(1024)
            low = rest.fixing(variable, False)
            below = low.solution_count() >> (len(low.scope) - (len(path) - place - 1))
            if 2 * below == count and variable not in (tested := rest.tested() if tested is None else tested):
                skipped.append(variable)
                count = below
                continue
            ones += _chosen(skipped[::-1], rank)
            rank, skipped, tested = rank >> len(skipped), [], None
            if rank >= below:
                ones.append(variable)
                rest, rank, count = rest.fixing(variable, True), rank - below, count - below
            else:
                rest, count = low, below
        return ones + _chosen(skipped[::-1], rank)


def _chosen(variables: Sequence[int], bits: int) -> list[int]:
    return [variable for place, variable in enumerate(variables) if bits >> place & 1]


class Reordered(Solved):
    """A diagram of a draft. Most questions have the same answer in every order, and are simply asked there."""

    def __init__(self, home: Workspace, scope: Scope, draft: Store, diagram: Diagram) -> None:
        super().__init__(home, scope)
        self.draft, self.diagram = draft, diagram
        draft.add_variables(max(0, len(home.store.level_of) - len(draft.level_of)))
        kind = Function if diagram.rule == rules.BDD else Family
        self.function = kind(Workspace(home.planner, draft), diagram, scope)

    def about(self, scope: Scope) -> Reordered:
        return Reordered(self.home, scope, self.draft, self.diagram)

    def answer(self, question: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        answer = super().answer(question, arguments)
        return question(self.function, *arguments) if answer is NotImplemented else answer

    def is_empty(self) -> bool:
        return self.diagram.constant is False

    def solution_count(self) -> int:
        return self.function.solution_count()

    def size(self) -> int:
        return self.diagram.packed().size()

    def cheapest(self, costs: Mapping[int, int], length: int) -> Iterable[Iterable[int]]:
        ranks = {variable: 1 << place for place, variable in enumerate(reversed(self.in_order()))}
        prices = {variable: (costs.get(variable, 0) << len(ranks)) + rank for variable, rank in ranks.items()}
        if length >= self.solution_count():
            found = [each.members for each in solutions.first_solutions(self.function, length)]
            return sorted(found, key=lambda members: sum(map(prices.__getitem__, members)))
        ranking = objectives.Ranking(self.function, {variable: -price for variable, price in prices.items()})
        return [each.members for each in ranking.best(length)]

    def fixing(self, variable: int, truth: bool) -> Reordered:
        diagram = self.draft.restrict(self.diagram, {self.draft.level_of[variable]: truth})
        return Reordered(self.home, self.scope - Scope([variable]), self.draft, diagram)

    def tested(self) -> Scope:
        return structure.support(self.function)

    def any_samples(self, length: int, generator: Random) -> Iterable[Iterable[int]]:
        return [each.members for each in solutions.draw_samples(self.function, length, generator)]


class Searched(Solved):
    """Variable k of the search is `variables[k - 1]`."""

    def __init__(self, home: Workspace, scope: Scope, variables: Sequence[int], trace: Dnnf) -> None:
        super().__init__(home, scope)
        self.variables, self.trace = variables, trace
        self.numbers = {variable: number for number, variable in enumerate(variables, 1)}

    def _named(self, found: Iterable[Iterable[int]]) -> list[list[int]]:
        return [[self.variables[number - 1] for number in each] for each in found]

    def solution_count(self) -> int:
        return self.trace.count()

    def size(self) -> int:
        return self.trace.root

    def cheapest(self, costs: Mapping[int, int], length: int) -> Iterable[Iterable[int]]:
        order = list(map(self.numbers.__getitem__, self.in_order()))
        return self._named(self.trace.cheapest([costs.get(each, 0) for each in self.variables], order, length))

    def given(self, fixed: Iterable[tuple[int, bool]], scope: Scope) -> Searched:
        trace = self.trace.given([self.numbers[variable] * (1 if truth else -1) for variable, truth in fixed])
        return Searched(self.home, scope, self.variables, trace)

    def fixing(self, variable: int, truth: bool) -> Searched:
        return self.given([(variable, truth)], self.scope - Scope([variable]))

    def tested(self) -> Scope:
        """By a polynomial identity at a fixed random point, which a variable that matters passes once in 2**90 tries.

        So this serves to pick samples, but `support` does not rest on it.
        """
        surely = self._tested_by(4)
        return surely if surely == self.scope else self._tested_by(112)

    def _tested_by(self, bits: int) -> Scope:
        generator = Random(0)
        pairs = [(1, 1 + generator.getrandbits(bits)) for _ in self.variables]
        total, shares = self.trace.true_weights(pairs)
        tests = zip(self.variables, pairs, shares, strict=True)
        return self.scope & Scope([each for each, (_, high), share in tests if share != (total - share) * high])

    def any_samples(self, length: int, generator: Random) -> Iterable[Iterable[int]]:
        return self._named(self.trace.samples(length, generator))

    def true_shares(self) -> dict[int, Number]:
        total, shares = self.trace.true_weights()
        return {each: plain_number(Fraction(share, total)) for each, share in zip(self.variables, shares, strict=True)}

    def true_weights(self, pairs: Pairs) -> tuple[int, dict[int, int]]:
        total, shares = self.trace.true_weights([pairs[each] for each in self.variables])
        return total, dict(zip(self.variables, shares, strict=True))

    def weighted_samples(self, pairs: Pairs, length: int, generator: Random) -> list[list[int]]:
        return self._named(self.trace.samples(length, generator, [pairs[each] for each in self.variables]))

    def best_paths(self, pairs: Pairs, length: int) -> list[Any]:
        """Only families are asked for more than one."""
        return [Likelihood(1, 0) * self.trace.weigh([pairs[each] for each in self.variables])]

    def gf(self) -> Polynomial:
        bits = weighing.digit_bits(self.solution_count())
        number = self.trace.weigh([(1, 1 << bits)] * len(self.variables))
        return Polynomial(weighing.digits(number, bits, number.bit_length() // bits + 1))

    def weighted_sum(self, weights: Mapping[int, tuple[Number, Number]]) -> Number:
        pairs = [weights[variable] for variable in self.variables]
        scales = [lcm(low.denominator, high.denominator) for low, high in pairs]
        wholes = [(int(low * scale), int(high * scale)) for (low, high), scale in zip(pairs, scales, strict=True)]
        return plain_number(Fraction(self.trace.weigh(wholes), prod(scales)))

    def reliability_slope(self, chance: Number) -> Number:
        counts, length, slope = self.gf(), len(self.variables), Fraction(0)
        for ones in range(length):
            limits.spend(1024 + length)
            gain = (ones + 1) * counts[ones + 1] - (length - ones) * counts[ones]
            slope += gain * chance**ones * (1 - chance) ** (length - ones - 1)
        return plain_number(slope)

    def moments(self, weights: Mapping[int, int]) -> tuple[Fraction, Fraction]:
        gains = [weights.get(variable, 0) for variable in self.variables]
        mean, variance = weighing.moments_by(self._weigh, gains, self.solution_count())
        free = [weight for variable, weight in weights.items() if variable not in self.scope]
        return mean + Fraction(sum(free), 2), variance + Fraction(sum(weight * weight for weight in free), 4)

    def _weigh(self, pairs: Sequence[tuple[int, int]], bits: int) -> int:
        return self.trace.weigh(pairs, (1 << bits) - 1)
