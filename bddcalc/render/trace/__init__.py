"""Traces: narrators turn the engines' events (see kernel/runtime/events.py) into the steps of a story."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from bddcalc.render.trace.counting import CountNarrator
from bddcalc.render.trace.moves import MoveNarrator
from bddcalc.render.trace.recursion import RecursionNarrator
from bddcalc.render.trace.sifting import OrderNarrator
from bddcalc.render.trace.story import Story, listening_with
from bddcalc.render.trace.synthesis import SynthesisNarrator

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

NARRATORS = (MoveNarrator, SynthesisNarrator, RecursionNarrator, CountNarrator, OrderNarrator)


def record(workspace: Workspace, evaluate: Callable[[], Any], story: Story, engine: str) -> Any:
    """Evaluate on the given engine, telling the story as it goes."""
    store = workspace.store
    before, store.engine = store.engine, engine
    try:
        with listening_with([narrator(workspace, story) for narrator in NARRATORS], story):
            return evaluate()
    finally:
        store.engine = before
