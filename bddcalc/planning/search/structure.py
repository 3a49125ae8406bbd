"""Constraints given pair by pair that are stronger and shorter as a whole: one-hot groups, and all-different."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from bddcalc.planning.search.equations import add_implied_equations
from bddcalc.planning.search.formula import Formula, Word
from bddcalc.planning.search.pigeons import is_overcrowded
from bddcalc.planning.search.solving.solver import Solver
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Work
from bddcalc.values.polling import polled

SMALLEST_CLIQUE = 4


def structured(given: Formula) -> Work[Formula]:
    formula = given.copy()
    formula.clauses, formula.unequal = [], []
    pairs = []
    for clause in polled(given.clauses):
        if len(clause) == 2 and abs(clause[0]) != abs(clause[1]):
            pairs.append((-clause[0], -clause[1]))
        else:
            formula.clauses.append(clause)
    for clique in _cover(pairs):
        formula.at_most_one(clique) if len(clique) > 2 else formula.clauses.append((-clique[0], -clique[1]))
    yield STEPS_PER_ITEM * len(given.clauses)
    yield from add_implied_equations(formula)
    if given.unequal:
        yield from _add_differences(formula, given.unequal)
    if (yield from is_overcrowded(formula)):
        formula.clauses.append(())
    return formula


def _cover(edges: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """Cliques that hold all the edges, found greedily. An edge that is in no large one stands alone."""
    around: dict[int, set[int]] = defaultdict(set)
    for left, right in polled(edges):
        around[left].add(right)
        around[right].add(left)
    uncovered = {vertex: others.copy() for vertex, others in around.items()}
    for vertex in polled(sorted(around, key=lambda each: (len(around[each]), each)), every=16):
        for second in sorted(uncovered[vertex]):
            if second not in uncovered[vertex]:
                continue
            clique, candidates = [vertex, second], around[vertex] & around[second]
            if len(candidates) >= SMALLEST_CLIQUE - 2:
                for other in sorted(candidates, key=lambda each: (each not in uncovered[vertex], each)):
                    if other in candidates:
                        clique.append(other)
                        candidates &= around[other]
                news = sum(len(uncovered[each].intersection(clique)) for each in clique) // 2
                del clique[len(clique) if news >= len(clique) >= SMALLEST_CLIQUE else 2 :]
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique


def _add_differences(formula: Formula, unequal: list[tuple[Word, Word]]) -> Work[None]:
    """Words that all differ get a gate for each value. If they have just enough values, each of those is taken.

    Words in equations also get one for each ending. Only so many can share an ending as there are values with it, which
    shows long before any word is complete.
    """
    words = sorted({word for pair in unequal for word in pair})
    number = {word: place for place, word in enumerate(words)}
    if any(left == right for left, right in unequal):
        formula.clauses.append(())
        return

    @cache
    def ending_gates(bits: Word) -> list[int]:
        """The bits come lowest first."""
        if len(bits) == 1:
            return [-bits[0], bits[0]]
        return [formula.all_of([gate, bit]) for gate in ending_gates(bits[:-1]) for bit in (-bits[-1], bits[-1])]

    boards = []  # of each clique: for endings of each length, and last for values, the gates of its words
    for clique in _cover((number[left], number[right]) for left, right in unequal):
        members = [words[member] for member in clique]
        if len(members) == 2:
            formula.differ(*members)
            continue
        if all(abs(bit) in formula.significance for word in members for bit in word):
            places = sorted(range(len(members[0])), key=lambda at: formula.significance[abs(members[0][at])])
            turned = [tuple(word[at] for at in places) for word in members]
            stages = [[ending_gates(bits[: last + 1]) for bits in turned] for last in range(len(places))]
        else:
            stages = [list(map(formula.value_gates, members))]
        boards.append([list(zip(*stage, strict=True)) for stage in stages])
        formula.groups += boards[-1][-1]
        yield STEPS_PER_ITEM * len(clique) ** 2
    if not boards:
        return
    solver = Solver(formula)

    def is_possible(gate: int) -> bool:
        possible = solver.assume(gate)
        solver.back_to(0)
        return possible

    for board in boards:
        is_value = [any(map(is_possible, gates)) for gates in board[-1]]
        spare = sum(is_value) - len(board[-1][0])
        for stage in board:
            span = len(is_value) // len(stage)
            for place, gates in enumerate(polled(stage)):
                room, ones = sum(is_value[place * span : (place + 1) * span]), [1] * len(gates)
                formula.at_least(ones, gates, room - spare)
                if span > 1:
                    formula.at_least(ones, [-gate for gate in gates], len(gates) - room)
        yield solver.known.take_work()
