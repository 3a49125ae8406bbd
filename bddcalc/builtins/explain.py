"""What the planner did for a value."""

from __future__ import annotations

from bddcalc.language.registry import builtin
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Record


@builtin(group="Order")
def explain(f: DiagramValue) -> Record:
    """How the last question about a deferred value was answered: the `.method` that won, and what was `.tried`.

    If a diagram won, `.order` is the order of its variables, fit for `reorder`, and `.nodes` its size. A value that
    has not been asked anything yet is counted first.

    >>> vars a[1..32], b[1..32]
    >>> explain(word(a) < word(b)).order[1..4]
    [a[1], b[1], a[2], b[2]]
    """
    if f.is_deferred and getattr(f, "findings", None) is None:
        f.solution_count()
    findings = getattr(f, "findings", None)
    solved = getattr(findings, "solved", None)
    way = getattr(findings, "method", None) or "the plain build, in the order of the workspace"
    tried = [f"{name}: {fate}, after {steps:,} steps" for name, steps, fate in getattr(findings, "tried", ())]
    fields: dict[str, object] = {"method": way, "tried": tried}
    built = getattr(solved, "function", None) if f.is_deferred else f
    if built is not None:
        order = sorted(f.scope, key=built.workspace.store.level_of.__getitem__)
        fields |= {"order": list(map(f.workspace.variable, order)), "nodes": built.diagram.packed().size()}
    return Record(fields)
