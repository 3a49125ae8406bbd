"""Which built-ins can see the order of the variables, and so must wait for that of a deferred file to be settled."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Record
from bddcalc.values.workspace import Workspace

_DIAGRAM_GROUPS = ("Families", "Logic", "Order", "Show", "Structure")
_DIAGRAM_NAMES = ("print", "save", "save_workspace", "str")
_SEQUENCE_NAMES = ("first", "maximize", "minimize", "most_likely", "order", "sample", "solutions", "top")
_BLIND_NAMES = ("diff", "dual", "explain", "from_minterms", "no", "scope", "support", "yes")


def sees_order(name: str, group: str) -> bool:
    return name not in _BLIND_NAMES and (group in _DIAGRAM_GROUPS or name in _DIAGRAM_NAMES + _SEQUENCE_NAMES)


def close_orders(
    workspace: Workspace, name: str, group: str, arguments: Iterable[Any], keywords: Mapping[str, Any]
) -> None:
    """Before a built-in that `sees_order`."""
    if name == "sample" and keywords.get("seed") is None and workspace.settings.seed is None:
        return
    if name == "save_workspace" or group == "Order":
        workspace.deferred.close_orders(None, name not in ("order", "reorder", "swap"))
    else:
        close_orders_of(workspace, [*arguments, *keywords.values()], name not in _SEQUENCE_NAMES)


def close_orders_of(workspace: Workspace, subject: Any, needs_diagram: bool) -> None:
    for value in _diagrams_in(subject):
        workspace.deferred.close_orders(value.scope, needs_diagram and value.is_deferred)


def _diagrams_in(subject: Any) -> Iterator[DiagramValue]:
    pending = [subject]
    while pending:
        if isinstance(value := pending.pop(), DiagramValue):
            yield value
        elif isinstance(value, list | Record):
            pending += value if isinstance(value, list) else value.entries.values()
