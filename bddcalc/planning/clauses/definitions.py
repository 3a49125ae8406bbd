"""Hidden variables that the clauses define as gates, as a Tseitin encoding does.

Such a variable need never be quantified: its function is built once and put in its place.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import Chain
from bddcalc.planning.clauses.simplify import Clause
from bddcalc.values.polling import polled

WIDEST_TABLE = 10


class Gates(NamedTuple):
    chain: Chain  # leaf k is variable k + 1
    conditions: list[int]  # signals that must all be true
    defined: int  # how many variables became gates


def find_gates(clauses: Sequence[Clause], variable_count: int, shown_count: int) -> Gates:
    """The variables above `shown_count` are hidden."""
    finder = _Finder(clauses, variable_count, shown_count)
    defined = 0
    while finder.queue:
        limits.poll()
        defined += finder.try_to_define(finder.queue.popleft())
    rest = (clause for index, clause in enumerate(polled(clauses)) if index not in finder.spent)
    return Gates(finder.chain, [finder.chain.any_of(map(finder.signal, clause)) for clause in rest], defined)


class _Finder:
    def __init__(self, clauses: Sequence[Clause], variable_count: int, shown_count: int) -> None:
        self.clauses = clauses
        self.chain = Chain(variable_count)
        self.signals = [2 * variable for variable in range(variable_count + 1)]
        self.spent: set[int] = set()  # clauses that a definition makes true
        self.unknown = [{each for each in clause if abs(each) > shown_count} for clause in polled(clauses)]
        self.holders: dict[int, list[int]] = defaultdict(list)
        self.ready: dict[int, list[int]] = defaultdict(list)  # by literal: the clauses in which all others are known
        self.queue: deque[int] = deque()
        self.queued: set[int] = set()
        for index, literals in enumerate(polled(self.unknown)):
            for literal in literals:
                self.holders[abs(literal)].append(index)
            self._offer(index)

    def signal(self, literal: int) -> int:
        return self.signals[abs(literal)] ^ (literal < 0)

    def try_to_define(self, variable: int) -> bool:
        self.queued.remove(variable)
        if not (self._as_disjunction(variable) or self._as_disjunction(-variable) or self._by_table(variable)):
            return False
        for index in self.holders[variable]:
            self.unknown[index] -= {variable, -variable}
            self._offer(index)
        return True

    def _offer(self, index: int) -> None:
        if len(self.unknown[index]) == 1 and len(self.clauses[index]) > 1:
            (literal,) = self.unknown[index]
            self.ready[literal].append(index)
            if self.ready[-literal] and abs(literal) not in self.queued:
                self.queued.add(abs(literal))
                self.queue.append(abs(literal))

    def _others(self, index: int, literal: int) -> list[int]:
        return [each for each in self.clauses[index] if each != literal]

    def _as_disjunction(self, literal: int) -> bool:
        """Whether the literal implies a | b | …, each of which implies it."""
        pairs = (index for index in self.ready[literal] if len(self.clauses[index]) == 2)
        implying = {-self._others(index, literal)[0]: index for index in pairs}
        for index in self.ready[-literal]:
            others = self._others(index, -literal)
            if all(each in implying for each in others):
                self.signals[abs(literal)] = self.chain.any_of(map(self.signal, others)) ^ (literal < 0)
                self.spent.update([index], map(implying.__getitem__, others))
                return True
        return False

    def _by_table(self, variable: int) -> bool:
        """Whether, for all values of a few other variables, the clauses leave this one no choice."""
        positive, negative = ([self._others(at, each) for at in self.ready[each]] for each in (variable, -variable))
        others = {abs(each) for clause in positive + negative for each in clause}
        if len(others) > WIDEST_TABLE:
            return False
        columns, everywhere = _columns(len(others))
        table = dict(zip(others, columns, strict=True))
        table.update({-each: everywhere ^ table[each] for each in others})
        may_be_false, may_be_true = (_table_of(side, table, everywhere) for side in (positive, negative))
        if may_be_false & may_be_true:
            return False
        chain = self.chain
        self.signals[variable] = chain.all_of([chain.any_of(map(self.signal, clause)) for clause in positive]) ^ 1
        self.spent.update(self.ready[variable])
        if may_be_false | may_be_true == everywhere:
            self.spent.update(self.ready[-variable])
        return True


@cache
def _columns(width: int) -> tuple[list[int], int]:
    """The truth tables of so many variables, and of the constant true."""
    everywhere = (1 << (1 << width)) - 1
    return [everywhere // ((1 << (1 << place)) + 1) for place in range(width)], everywhere


def _table_of(clauses: list[list[int]], table: dict[int, int], everywhere: int) -> int:
    result = everywhere
    for clause in clauses:
        satisfied = 0
        for literal in clause:
            satisfied |= table[literal]
        result &= satisfied
    return result
