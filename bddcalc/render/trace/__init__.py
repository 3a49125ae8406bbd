"""Traces: narrators turn the engines' events (see kernel/runtime/events.py) into the steps of a trace."""

from collections.abc import Callable
from typing import Any

from bddcalc.render.trace.counting import CountNarrator
from bddcalc.render.trace.covering import CoverNarrator
from bddcalc.render.trace.moves import MoveNarrator
from bddcalc.render.trace.recursion import RecursionNarrator
from bddcalc.render.trace.sifting import OrderNarrator
from bddcalc.render.trace.steps import TraceLog, listening_with
from bddcalc.render.trace.synthesis import SynthesisNarrator
from bddcalc.values.workspace import Workspace

NARRATORS = (MoveNarrator, SynthesisNarrator, RecursionNarrator, CountNarrator, OrderNarrator, CoverNarrator)


def record(workspace: Workspace, evaluate: Callable[[], Any], log: TraceLog, engine: str) -> Any:
    """Evaluate on the given engine, telling the trace as it goes."""
    store = workspace.store
    narrators = [each(workspace, log) for each in NARRATORS if not (workspace.ranges and each is OrderNarrator)]
    before, store.engine = store.engine, engine
    try:
        with listening_with(narrators, log):
            return evaluate()
    finally:
        store.engine = before
