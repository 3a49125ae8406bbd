"""The state of the engines."""

from __future__ import annotations

from time import process_time
from typing import TYPE_CHECKING

from bddcalc.kernel.runtime import memory
from bddcalc.language.registry import builtin
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


@builtin(group="General")
def stats(workspace: Workspace) -> Record:
    """A record of what the engines hold and have done.

    `nodes` are the live nodes of the shared base; `peak_nodes` counts garbage too. `stack_operations` and `templates`
    are the work of Algorithm S. `memory` is the bytes that diagrams, tables and caches take, and `seconds` is processor
    time. `set timer = true` gives such figures for each statement.

    >>> f = a & b | c
    >>> stats().variables
    3
    """
    store = workspace.store
    store.collect()
    return Record(
        {
            "engine": store.engine,
            "variables": len((workspace.ranges.heads if workspace.ranges else list)(store.variable_at)),
            **store.statistics(),
            "memory": memory.used(),
            "peak_memory": memory.peak(),
            "memory_limit": memory.limit(),
            "seconds": round(process_time(), 3),
        }
    )
