"""Who may touch a value: one thread at a time, and only the calculator that made it."""

from __future__ import annotations

import os
from threading import RLock

from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.value import Record, Value, a_kind
from bddcalc.values.workspace import Workspace

# The kernel's budgets belong to the process, and `multiprocessing` pickles on threads of its own. Never hold this while
# reading a user's iterable, which may be waiting for such a thread.
LOCK = RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release)

SESSION = "python_session"  # the attribute of a workspace that belongs to a calculator


def workspace_of(value: object) -> Workspace | None:
    """None for what is about no variables, such as a polynomial, which any calculator can use."""
    pending = [value]
    while pending:
        each = pending.pop()
        if isinstance(each, Record):
            pending += each.entries.values()
        elif isinstance(each, Dictionary):
            pending += each.entries.items()
        elif isinstance(each, list | tuple):
            pending += each
        elif isinstance(each, Value) and (workspace := getattr(each, "workspace", None)) is not None:
            return workspace
    return None


def require_own(workspace: Workspace | None, value: Value) -> None:
    home = workspace_of(value)
    if home is not None and home is not workspace and hasattr(workspace, SESSION):
        raise CalcError(
            f"values of two calculators cannot be mixed, and {a_kind(value)} here belongs to another calculator",
            "call the methods of the `Calculator` that made it, or move it with `save` and `load`",
        )
