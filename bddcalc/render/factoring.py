"""Find a short formula for a truth table.

Two inputs that matter only through one gate are merged into a single input, again and again; this alone recovers every
formula that names each variable once. What remains is tried as a sum of products, a product of sums, factored forms of
both, a counting constraint and a choice on each input, and the easiest to read wins. The effort is bounded by a count
of steps and not by the clock, so the result is the same everywhere. Recursion is no deeper than the few inputs allowed.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations
from operator import and_, or_

from bddcalc.render.expression import AND, OR, XOR, Expression, choice, join

MOST_TERMS = 24
EFFORT = 6000  # cofactors of a small table

Inputs = tuple[Expression, ...]
Term = tuple[tuple[int, bool], ...]  # (input, value) pairs


@cache
def input_tables(count: int) -> tuple[int, ...]:
    """The table of each input. Bit k of a table is its value where input j is bit j of k."""
    if count == 0:
        return ()
    half = 1 << count - 1
    return (*(table | table << half for table in input_tables(count - 1)), (1 << half) - 1 << half)


def shortest_formula(table: int, inputs: Sequence[Expression]) -> Expression | None:
    """A formula for a table that is not constant, or None if no short one turns up."""
    return _remembered_search(table, tuple(inputs))


@lru_cache(maxsize=4)  # the workbench shows a value in two places
def _remembered_search(table: int, inputs: Inputs) -> Expression | None:
    return _Search(len(inputs)).best(table, inputs)


class _TooManyTerms(Exception):
    pass


class _Search:
    def __init__(self, input_count: int) -> None:
        self.columns = input_tables(input_count)
        self.true = (1 << (1 << input_count)) - 1
        self.effort = EFFORT
        self.step = 1 + (1 << input_count >> 14)
        self.known: dict[tuple[int, Inputs], Expression | None] = {}

    def best(self, table: int, inputs: Inputs) -> Expression | None:
        if (table, inputs) not in self.known:
            self.known[table, inputs] = self._find(table, inputs)
        return self.known[table, inputs]

    def _find(self, table: int, inputs: Inputs) -> Expression | None:
        used = [index for index in range(len(inputs)) if len(set(self._cofactors(table, index))) == 2]
        while merged := self._merge_a_pair(table, inputs, used):
            table, inputs, used = merged
        if len(used) == 1:
            return ~inputs[used[0]] if table & 1 else inputs[used[0]]
        found = [formula for formula in self._candidates(table, inputs, used) if formula is not None]
        return min(found, key=Expression.cost, default=None)

    def _cofactors(self, table: int, index: int) -> tuple[int, int]:
        self.effort -= self.step
        hi = table & self.columns[index]
        lo = table ^ hi
        return lo | lo << (1 << index), hi | hi >> (1 << index)

    def _select(self, index: int, lo: int, hi: int) -> int:
        return lo ^ (lo ^ hi) & self.columns[index]

    def _merge_a_pair(self, table: int, inputs: Inputs, used: list[int]) -> tuple[int, Inputs, list[int]] | None:
        for left, right in sorted(combinations(used, 2), key=lambda pair: pair[1] - pair[0]):
            quarters = [part for half in self._cofactors(table, left) for part in self._cofactors(half, right)]
            others = [part for part in quarters if part != quarters[0]]
            pattern = tuple(part != quarters[0] for part in quarters[1:])
            if others.count(others[0]) == len(others):
                gate = _gate(pattern, inputs[left], inputs[right])
                merged = (*inputs[:left], gate, *inputs[left + 1 :])
                return self._select(left, quarters[0], others[0]), merged, [index for index in used if index != right]
        return None

    def _candidates(self, table: int, inputs: Inputs, used: list[int]) -> Iterator[Expression | None]:
        halves = {index: self._cofactors(table, index) for index in used}
        for index, (lo, hi) in halves.items():
            if {lo, hi} & {0, self.true} or lo ^ hi == self.true:
                yield self._peel(inputs[index], lo, hi, inputs)
                return
        yield self._counting(table, inputs, used)
        covers = [self._cover(table, used), self._cover(table ^ self.true, used)]
        for negated, terms in enumerate(covers):
            if terms:
                for formula in self._sums(terms, inputs):
                    yield ~formula if formula and negated else formula
        for index, (lo, hi) in halves.items():
            if self.effort > 0 and lo & hi not in (lo, hi):
                then, otherwise = self.best(hi, inputs), self.best(lo, inputs)
                yield choice(inputs[index], then, otherwise) if then and otherwise else None

    def _peel(self, top: Expression, lo: int, hi: int, inputs: Inputs) -> Expression | None:
        """The formula of a table that is one input, or its complement, combined with the rest."""
        if lo in (0, self.true):
            operator, literal, rest = (OR, ~top, hi) if lo else (AND, top, hi)
        elif hi in (0, self.true):
            operator, literal, rest = (OR, top, lo) if hi else (AND, ~top, lo)
        else:
            operator, literal, rest = (XOR, ~top, hi) if lo & 1 else (XOR, top, lo)
        formula = self.best(rest, inputs)
        return formula and join(operator, [literal, formula])

    def _counting(self, table: int, inputs: Inputs, used: list[int]) -> Expression | None:
        """The formula of a table that depends only on how many inputs are true."""
        exactly = [self.true]
        for index in used:
            exactly = [self._select(index, lo, hi) for lo, hi in zip([*exactly, 0], [0, *exactly], strict=True)]
        counts = [count for count, layer in enumerate(exactly) if table & layer]
        if reduce(or_, (exactly[count] for count in counts)) != table:
            return None
        if len(counts) == 1:
            name, argument = "exactly", str(counts[0])
        elif counts == list(range(len(counts))):
            name, argument = "atmost", str(counts[-1])
        elif counts == list(range(counts[0], len(exactly))):
            name, argument = "atleast", str(counts[0])
        else:
            name, argument = "symmetric", str(counts)
        operands = tuple(sorted(inputs[index] for index in used))
        return Expression(operands[0].first, name, operands, argument=argument)

    def _sums(self, terms: list[Term], inputs: Inputs) -> Iterator[Expression | None]:
        """A sum of products as it is, and split in two by its variables or else by its most frequent literal."""
        products = [[inputs[index] if value else ~inputs[index] for index, value in term] for term in terms]
        yield join(OR, [join(AND, product) for product in products])
        if self.effort <= 0:
            return
        group = _connected_terms(terms)
        if len(group) == len(terms):
            literal, _ = Counter(literal for term in terms for literal in term).most_common(1)[0]
            group = [term for term in terms if literal in term]
        rest = [term for term in terms if term not in group]
        left, right = self.best(self._table_of(group), inputs), self.best(self._table_of(rest), inputs)
        yield join(OR, [left, right]) if left and right else None

    def _table_of(self, terms: list[Term]) -> int:
        literals = [[self.columns[index] ^ (0 if value else self.true) for index, value in term] for term in terms]
        return reduce(or_, (reduce(and_, product) for product in literals))

    def _cover(self, table: int, used: list[int]) -> list[Term] | None:
        terms: list[Term] = []
        try:
            self._irredundant(table, table, used, (), terms)
        except _TooManyTerms:
            return None
        return terms

    def _irredundant(self, needed: int, allowed: int, used: list[int], prefix: Term, terms: list[Term]) -> int:
        """Minato and Morreale's cover: add terms whose sum lies between two tables, and give the table of that sum."""
        if needed == 0:
            return 0
        if allowed == self.true:
            if len(terms) == MOST_TERMS:
                raise _TooManyTerms
            terms.append(prefix)
            return self.true
        index, *rest = used
        needed_lo, needed_hi = self._cofactors(needed, index)
        allowed_lo, allowed_hi = self._cofactors(allowed, index)
        lo = self._irredundant(needed_lo & ~allowed_hi, allowed_lo, rest, (*prefix, (index, False)), terms)
        hi = self._irredundant(needed_hi & ~allowed_lo, allowed_hi, rest, (*prefix, (index, True)), terms)
        both = self._irredundant(needed_lo & ~lo | needed_hi & ~hi, allowed_lo & allowed_hi, rest, prefix, terms)
        return self._select(index, lo, hi) | both


def _gate(pattern: tuple[bool, ...], left: Expression, right: Expression) -> Expression:
    """The gate that is false at (0, 0) and has the given values at (0, 1), (1, 0) and (1, 1)."""
    if pattern[0] and pattern[1]:
        return join(OR if pattern[2] else XOR, [left, right])
    return join(AND, [~left if pattern[0] else left, ~right if pattern[1] else right])


def _connected_terms(terms: list[Term]) -> list[Term]:
    """The terms that are linked to the first through shared inputs."""
    group = terms[:1]
    while True:
        reached = {index for term in group for index, _ in term}
        wider = [term for term in terms if any(index in reached for index, _ in term)]
        if len(wider) == len(group):
            return wider
        group = wider
