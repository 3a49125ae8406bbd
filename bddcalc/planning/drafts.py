"""How a file's diagrams enter a workspace.

They are first made in a draft: a store of their own, whose variable k is the file's k-th. There they may be reordered
or given up at no cost to the workspace, which changes only in `settle`.
"""

from collections.abc import Sequence
from itertools import pairwise

from bddcalc.kernel.packed import Packed
from bddcalc.kernel.store import Diagram, Store
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

# New variables go below the old ones, unless that could blow a diagram up: then they go between them.
FEW_VARIABLES = 12
FEW_DISPLACED = 2


def keeps_file_order(order: object) -> bool:
    if order not in ("auto", "file") or not isinstance(order, str):
        raise CalcError('`order=` is "auto" or "file"')
    return order == "file"


def fitted(workspace: Workspace, labels: Sequence[Label], order: Sequence[int]) -> list[int]:
    """An order like this one, in which the variables that exist already stand as they do in the workspace.

    Variables beyond the labels are helpers that will never be declared.
    """
    numbers = map(workspace.number_of, polled(labels))
    level = {item: workspace.store.level_of[number] for item, number in enumerate(numbers) if number is not None}
    movers = sorted(level, key=level.__getitem__)
    if len(labels) <= FEW_VARIABLES or len(movers) <= FEW_DISPLACED:
        movers += [item for item in order if item < len(labels) and item not in level]
    moving, upcoming = set(movers), iter(movers)
    return [next(upcoming) if item in moving else item for item in order]


def settle(
    workspace: Workspace, labels: Sequence[Label], draft: Store, diagrams: Sequence[Diagram]
) -> tuple[list[int], list[Diagram]]:
    """Declare the variables, make the workspace's order agree with the draft's, and move the diagrams over."""
    with workspace.transaction():
        variables = declare_in_order(workspace, labels, [item for item in draft.variable_at if item < len(labels)])
        return variables, adopted(workspace.store, variables, draft, diagrams)


def adopted(store: Store, variables: Sequence[int], draft: Store, diagrams: Sequence[Diagram]) -> list[Diagram]:
    moved: dict[int, Diagram] = {}
    for diagram in polled(diagrams):
        if id(diagram) not in moved:
            moved[id(diagram)] = _adopt(store, diagram.packed(), draft.variable_at, variables)
    return [moved[id(diagram)] for diagram in diagrams]


def transplant(
    workspace: Workspace, labels: Sequence[Label], order: Sequence[int], diagrams: Sequence[Packed]
) -> tuple[list[int], list[Diagram]]:
    """Bring in diagrams whose level k is the variable `labels[order[k]]`, keeping the order of the workspace."""
    draft = Store.in_order(order)
    handles = [draft.adopt(packed) for packed in diagrams]
    wanted = fitted(workspace, labels, order)
    if wanted != list(order):
        draft.reorder(wanted)
    return settle(workspace, labels, draft, handles)


def declare_in_order(workspace: Workspace, labels: Sequence[Label], order: Sequence[int]) -> list[int]:
    """The variables of distinct labels, declared in the sequence of `labels` but with their levels in `order`."""
    first_new = len(workspace.labels)
    variables = workspace.declare(labels)
    arrange(workspace, [variables[item] for item in order], first_new)
    return variables


def arrange(workspace: Workspace, wanted: Sequence[int], first_new: int) -> None:
    """Put a file's variables in this sequence, with as little change as may be to those that were there before."""
    store = workspace.store
    _arrange(store, [variable for variable in wanted if variable >= first_new])
    old = [variable for variable in wanted if variable < first_new]
    if _arrange(store, old):
        workspace.note("the order of the earlier variables was changed to suit the file")
    if old:
        _arrange(store, _interleaved([variable for variable in store.variable_at if variable < first_new], wanted))


def _arrange(store: Store, variables: Sequence[int]) -> bool:
    """Put the variables in this sequence, and say whether that changed anything."""
    if _descends(store, variables):
        return False
    store.reorder(variables)
    return True


def _descends(store: Store, variables: Sequence[int]) -> bool:
    return all(upper < lower for upper, lower in pairwise(map(store.level_of.__getitem__, variables)))


def _interleaved(old_order: Sequence[int], wanted: Sequence[int]) -> list[int]:
    """All variables, with each new one just above the old one that follows it in `wanted`."""
    above: dict[int, list[int]] = {}
    waiting: list[int] = []
    for variable in wanted:
        if variable < len(old_order):
            above[variable], waiting = waiting, []
        else:
            waiting.append(variable)
    return [each for variable in old_order for each in (*above.get(variable, ()), variable)] + waiting


def _adopt(store: Store, packed: Packed, item_at: Sequence[int], variables: Sequence[int]) -> Diagram:
    levels = packed.levels()
    level_of = store.level_of
    moved = [level_of[variables[item_at[level]]] for level in levels]
    return store.adopt(packed if moved == levels else packed.relabel(moved))
