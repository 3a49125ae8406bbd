"""The questions whose answers for range variables are more than those for their bits."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.quantities.quantity import as_quantity, digits_above, linear
from bddcalc.values.queries import objectives, structure
from bddcalc.values.queries import solutions as listing
from bddcalc.values.ranges.declared import as_guarded, ranges_of
from bddcalc.values.ranges.solution import presented, value_in
from bddcalc.values.ranges.variables import StringVariable
from bddcalc.values.value import Number


def subject(f: Function, *scopes: Scope) -> Any:
    """What a query is about: the function with these variables in its scope, on declared values alone."""
    scope = union_of([f.scope, *scopes])
    return ranges_of(f.workspace).guarded(f if scope == f.scope else f.with_scope(scope))


def _rank(f: Function) -> Quantity | None:
    """The place of a solution in lexicographic order, if reordering has made that differ from the order of bits."""
    bits = ranges_of(f.workspace).by_significance(f.scope)
    if bits == sorted(bits, key=f.workspace.store.level_of.__getitem__):
        return None
    return linear(f.workspace, {number: 1 << place for place, number in enumerate(reversed(bits))})


def solutions(f: Function, limit: int | None) -> list[Any]:
    if (rank := _rank(f)) is None:
        found = listing.solutions(f, limit)
    else:
        found = [each for _, each in objectives.top(f, rank.scaled(-1), listing.count(f) if limit is None else limit)]
    return [presented(each, f.scope) for each in polled(found)]


def top(f: Function, objective: Quantity, length: int) -> list[tuple[Number, Any]]:
    """As `objectives.top`. The scope holds the objective's."""
    if (rank := _rank(f)) is None:
        return [(gain, presented(each, f.scope)) for gain, each in objectives.top(f, objective, length)]
    untied = as_quantity(f.workspace, objective.scaled(objective.denominator() << len(f.scope)) - rank)
    found = [presented(each, f.scope) for _, each in objectives.top(f, untied, length)]
    return [(value_in(each, objective), each) for each in polled(found)]


def marginals(
    f: Function, leading: list[int], shares: dict[int, Number], weigh: Callable[[Function], Number]
) -> list[Any]:
    """The share of each Boolean variable, and of each value of each range variable, given those of the bits.

    The `leading` variables come first.
    """
    owners, total = ranges_of(f.workspace).owners, weigh(f)

    def share(variable: Any, code: int) -> Number:
        ones = variable.ones(code)
        if any(shares[each] == (each not in ones) for each in variable.numbers):
            return 0
        if all(shares[each] in (0, 1) for each in variable.numbers):
            return 1
        return plain_number(Fraction(weigh(as_guarded(f & (variable.code == code))), total))

    return [
        Dictionary((value, share(owners[head], code)) for code, value in enumerate(owners[head].listed()))
        if head in owners
        else shares[head]
        for head in ranges_of(f.workspace).heads([*leading, *f.scope])
    ]


def support(value: Any) -> Scope:
    """With all the bits of each variable that matters."""
    ranges = ranges_of(value.workspace)
    value = value.code if isinstance(value, StringVariable) else value
    digits = digits_above(value, value.bounds()[0], value.denominator()) if isinstance(value, Quantity) else [value]
    forms = [as_guarded(ranges.canonical(f)) if f.scope & ranges.loose else f for f in digits]
    tested = union_of([structure.support(f) for f in forms])
    return Scope(ranges.spread(ranges.heads(tested)))


def profile(fs: list[Function]) -> list[int]:
    """The nodes of each variable in the order, and then the sinks."""
    workspace = fs[0].workspace
    ranges = ranges_of(workspace)
    forms = list(map(ranges.canonical, fs))
    *widths, sinks = structure.profile(forms)
    totals: dict[int, int] = {}
    for level, width in zip(structure.shared_levels(forms), widths, strict=True):
        (head,) = ranges.heads([workspace.store.variable_at[level]])
        totals[head] = totals.get(head, 0) + width
    return [*totals.values(), sinks]
