"""Counting, listing and sampling the solutions of a function or a family."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.queries import walks
from bddcalc.kernel.queries.fold import Fold
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import question

if TYPE_CHECKING:
    from random import Random

    from bddcalc.values.solvable import DiagramValue, Solvable
    from bddcalc.values.value import Number
    from bddcalc.values.workspace import Workspace

MOST_SOLUTIONS = 10**7


def count(value: DiagramValue, over: Scope | None = None) -> int:
    return value.widened(over).solution_count()


def set_on_levels(workspace: Workspace, levels: Iterable[int]) -> VariableSet:
    return VariableSet(workspace, Scope(map(workspace.store.variable_at.__getitem__, levels)))


def require_solution(value: DiagramValue) -> None:
    if value.is_empty():
        raise no_solution(value)


def no_solution(value: Solvable) -> CalcError:
    reason = "the function is always false" if value.kind == "function" else "the family is empty"
    return CalcError(f"there is no solution: {reason}")


def check_length(length: int) -> None:
    if length > MOST_SOLUTIONS:
        raise TooLarge(f"this would list more than {MOST_SOLUTIONS:,} solutions, which is the limit: ask for fewer")


def solutions(value: DiagramValue, limit: int | None = None) -> list[VariableSet]:
    """The first solutions, in the lexicographic order that the current order of the variables gives."""
    if limit is None or limit > MOST_SOLUTIONS:
        limit = count(value)
        check_length(limit)
    return first_solutions(value, limit)


@question
def first_solutions(value: DiagramValue, limit: int) -> list[VariableSet]:
    packed, workspace = value.diagram.packed(), value.workspace
    levels = value.scope_levels() if packed.rule == rules.BDD else packed.levels()
    return walks.list_solutions(packed, levels, limit, lambda ones: set_on_levels(workspace, ones))


def first(value: DiagramValue) -> VariableSet:
    for solution in first_solutions(value, 1):
        return solution
    raise no_solution(value)


def sample(value: DiagramValue, length: int, generator: Random) -> list[VariableSet]:
    """Independent solutions, each the one of a uniformly random rank. Ranks depend on the order of variables alone."""
    check_length(length)
    if not length:
        return []
    require_solution(value)
    return draw_samples(value, length, generator)


@question
def draw_samples(value: DiagramValue, length: int, generator: Random) -> list[VariableSet]:
    packed = value.diagram.packed()
    counts = Fold(packed, keep=True)
    total = counts.count()
    free = sorted(set(value.scope_levels()).difference(packed.levels())) if value.free_count(packed) else []
    samples = []
    for _ in range(length):
        limits.spend(512 + 8 * len(free))
        ones = walks.unrank(counts, generator.randrange(total))
        coins = f"{generator.getrandbits(len(free)):b}"
        ones += [level for level, coin in zip(free, reversed(coins), strict=False) if coin == "1"]
        samples.append(set_on_levels(value.workspace, ones))
    return samples


def marginals(value: DiagramValue) -> dict[int, Number]:
    """For each variable of the scope, the share of the solutions in which it is true."""
    require_solution(value)
    return true_shares(value)


@question
def true_shares(value: DiagramValue) -> dict[int, Number]:
    packed = value.diagram.packed()
    total, counts = walks.count_by_level(packed)
    shares: dict[int, Number] = dict.fromkeys(value.scope, Fraction(1, 2) if packed.rule == rules.BDD else 0)
    for level, true_count in zip(packed.levels(), counts, strict=True):
        limits.spend(256 + total.bit_length())
        share = Fraction(true_count, total) if true_count % total else true_count // total
        shares[value.workspace.store.variable_at[level]] = share
    return shares
