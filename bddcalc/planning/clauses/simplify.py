"""Clauses with the same solutions, and fewer links between their variables."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import filterfalse

from bddcalc.values.polling import polled

Clause = tuple[int, ...]


def tidy(clauses: Iterable[Sequence[int]]) -> list[Clause]:
    """Without repeated literals, repeated clauses, or clauses that are always true."""
    kept: dict[Clause, None] = {}
    for clause in polled(clauses):
        count = len(set(map(abs, clause)))
        if count == len(clause):
            kept[tuple(sorted(clause))] = None
        elif count == len(set(clause)):
            kept[tuple(sorted(set(clause)))] = None
    return list(kept)


def propagate(clauses: list[Clause]) -> list[Clause]:
    """Every forced literal as a clause of its own, and the other tidy clauses without the forced variables."""
    if () in clauses:
        return [()]
    forced = [clause[0] for clause in clauses if len(clause) == 1]
    if not forced:
        return clauses
    holders = defaultdict(list)
    for index, clause in enumerate(polled(clauses)):
        for literal in clause:
            holders[literal].append(index)
    open_count = list(map(len, clauses))
    true: set[int] = set()
    for literal in polled(forced):
        if -literal in true:
            return [()]
        if literal in true:
            continue
        true.add(literal)
        for index in holders[-literal]:
            open_count[index] -= 1
            if open_count[index] == 1:
                forced += [each for each in clauses[index] if -each not in true]
    false = {-literal for literal in true}
    live = filter(true.isdisjoint, polled(clauses))
    rest = (each if false.isdisjoint(each) else tuple(filterfalse(false.__contains__, each)) for each in live)
    return [(literal,) for literal in sorted(true)] + list(dict.fromkeys(rest))
