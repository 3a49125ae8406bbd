"""Systems that fail, and systems that change their state: fault trees and sequential circuits."""

from __future__ import annotations

from typing import Any

from bddcalc.builtins.chances import with_chances
from bddcalc.kernel.scope import Scope
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family
from bddcalc.values.function import Function, Variable, as_function
from bddcalc.values.names import spell_label
from bddcalc.values.quantities.quantity import linear
from bddcalc.values.queries import chances, objectives, solutions, structure
from bddcalc.values.value import Number, Record, Value
from bddcalc.values.workspace import Workspace

MACHINE_HINT = 'load a circuit with latches, or write {"states": [a, b], "next": [~a, a ^ b]}'


@builtin(group="Families", book="eq. (137)")
def cut_sets(
    f: Function,
    *,
    order: int | None = None,
    cutoff: Number | None = None,
    p: Number | list[Number] | None = None,
    over: list[Variable] | None = None,
) -> Family:
    """The minimal cut sets of a failure: `minimal(family(f))`, by the fastest way.

    `order=` keeps those of at most so many events, and may succeed where the whole is out of reach. `cutoff=` keeps
    those whose events all happen with at least that chance, by `p=` and `over=` as in `reliability`.

    >>> cut_sets(a | b & c | a & d)
    {{a}, {b, c}}
    >>> cut_sets(a | b & c, order=1)
    {{a}}
    >>> cut_sets(a | b & c, cutoff=0.01, p=[0.001, 0.1, 0.1])
    {{b, c}}
    """
    from bddcalc.planning.trees import cut_sets as planned

    if order is not None and order < 0:
        raise ArgumentError("order", "a cut set cannot have fewer than 0 events")
    if (cutoff is None) != (p is None):
        raise CalcError("`cutoff=` and `p=` go together", "`ranked_sets(cut_sets(f), p=…)` lists by probability")
    if cutoff is not None and not 0 <= cutoff <= 1:
        raise ArgumentError("cutoff", "a probability must lie between 0 and 1")
    value: Any
    value, odds = with_chances(f, 0 if p is None else p, over)
    return planned.cut_sets(value, order, odds, cutoff or 0)


@builtin(group="Families")
def ranked_sets(
    f: Family, limit: int | None = None, *, p: Number | list[Number] | None = None, over: list[Variable] | None = None
) -> list[Record]:
    """The first members, or all, as records like those of `top`: the smallest first, with its size as `.value`.

    With `p=`, as in `reliability`, the likeliest come first, and `.value` is the product of their variables' chances.

    >>> [r.solution for r in ranked_sets(cut_sets(a & b | c))]
    [{c}, {a, b}]
    >>> ranked_sets(cut_sets(a & b | c), 1, p=[1/2, 1/2, 1/10])
    [(value: 1/4, solution: {a, b})]
    """
    if limit is not None and limit < 0:
        raise ArgumentError(1, "the number of sets to give cannot be negative")
    length = f.solution_count() if limit is None else min(limit, f.solution_count())
    solutions.check_length(length)
    if p is None:
        smallest = objectives.top(f, linear(f.workspace, dict.fromkeys(f.scope, -1), 0), length)
        return [Record({"value": -gain, "solution": member}) for gain, member in smallest]
    likeliest = chances.likeliest_sets(*with_chances(f, p, over), length)
    return [Record({"value": chance, "solution": member}) for chance, member in likeliest]


def _listed(fields: dict[Any, Any], name: str) -> list[Any]:
    items = fields[name].as_list() if isinstance(fields.get(name), Value) else fields.get(name)
    if not isinstance(items, list):
        raise ArgumentError(0, f"a circuit needs a list `{name}`", MACHINE_HINT)
    return items


@builtin(group="Logic")
def reachable(workspace: Workspace, circuit: Record | Dictionary, *, start: Function | None = None) -> Function:
    """The function of a circuit's `.states` that some inputs lead to from `start`, by default its `.initial`.

    A step gives each state its `.next` value, and needs all `.constraints` to hold, if there are any. A dictionary with
    these keys serves as a circuit; all its other variables are inputs.

    >>> solutions(reachable({"states": [a, b], "next": [c & ~b, a & ~c]}, start=~a & ~b))
    [{}, {b}, {a}]
    """
    from bddcalc.planning import reachable as planned

    pairs: Any = circuit.entries.items() if isinstance(circuit, Record) else circuit.pairs()
    fields: dict[str, Any] = {"constraints": []} | {key: value for key, value in pairs if isinstance(key, str)}
    states = [each.number for each in _listed(fields, "states") if isinstance(each, Variable)]
    if len(set(states)) < len(_listed(fields, "states")):
        raise ArgumentError(0, "the `states` must be distinct variables")
    if not states:
        raise ArgumentError(0, "this circuit has no states", MACHINE_HINT)
    successors, conditions = (
        [as_function(workspace, f) for f in _listed(fields, key)] for key in ("next", "constraints")
    )
    if len(successors) != len(states):
        raise ArgumentError(0, f"there are {len(states)} `states`, but `next` has {len(successors)}")
    if start is None:
        if "initial" not in fields:
            raise CalcError("this circuit has no `initial`, so it needs `start=`")
        start = as_function(workspace, fields["initial"])
        if start.evident:
            workspace.note("every state is initial here; for all zeros, give `start=all(~s for s in C.states)`")
    if not start.scope <= Scope(states):
        for variable in structure.support(start) - Scope(states):
            raise CalcError(f"the start depends on {spell_label(workspace.labels[variable])}, which is not a state")
    return planned.reachable(states, start, successors, conditions)
