"""The best and the worst order of the variables, found exactly."""

from __future__ import annotations

from bddcalc.builtins.build import spread
from bddcalc.kernel.rules import MOST_CHART_VARIABLES
from bddcalc.kernel.scope import union_of
from bddcalc.language.registry import builtin
from bddcalc.values.errors import CalcError
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Record


def _extreme_order(arguments: tuple[DiagramValue | list[DiagramValue], ...], worst: bool) -> Record:
    values = spread(arguments)
    if not values:
        raise CalcError("there is no function or family to order the variables for")
    workspace = values[0].workspace
    diagrams = [value.diagram.packed() for value in values]
    used = len({level for diagram in diagrams for level in diagram.levels()})
    if used > MOST_CHART_VARIABLES:
        raise CalcError(
            f"an exact order can be found for up to {MOST_CHART_VARIABLES} variables, and this depends on {used}",
            "sifting finds a good order for any number: use `sift()` or `optimize_order(seconds=10)`",
        )
    size, levels = workspace.store.extreme_order(diagrams, worst)
    idle = sorted(
        {workspace.store.level_of[number] for number in union_of(value.scope for value in values)} - {*levels}
    )
    order = [workspace.store.variable_at[level] for level in levels + idle]
    return Record({"size": size, "order": list(map(workspace.variable, order))})


@builtin(group="Order", book="exercises 133 to 139")
def best_order(*values: DiagramValue | list[DiagramValue]) -> Record:
    """The least size that any order gives, and such an order. Nothing changes until you `reorder`.

    Several functions or families are measured together, sharing nodes. They may depend on up to 25 variables; each
    one more takes two to three times as long, and 25 take minutes.

    >>> vars a, b, c, d
    >>> best_order(a & c | b & d).size
    6
    >>> best_order(a & c | b & d).order
    [a, c, b, d]
    """
    return _extreme_order(values, worst=False)


@builtin(group="Order", book="exercises 133 to 139")
def worst_order(*values: DiagramValue | list[DiagramValue]) -> Record:
    """The greatest size that any order gives, and such an order. It has the limits of `best_order`.

    >>> worst_order(a & b | c & d).size
    8
    """
    return _extreme_order(values, worst=True)
