"""The line of figures under a function or a family. It never waits for a long count."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.render.variables import names_of, scope_text
from bddcalc.values.deferred.value import Deferred
from bddcalc.values.queries.solutions import count
from bddcalc.values.solvable import DiagramValue

# No benchmark chose these. They trade how often a count is shown for the wait before a result appears.
QUICK_COUNT_WORDS = 100_000_000  # additions of machine words, on average
WORDS_PER_NODE = 12  # what visiting a node costs, in the same unit
QUICK_BUILD_STEPS = 1 << 23


def stays_deferred(value: DiagramValue) -> bool:
    """Build a deferred value if that is quick, and say if it is not."""
    return isinstance(value, Deferred) and value.is_deferred and not value.builds_within(QUICK_BUILD_STEPS)


def deferred_figures(value: DiagramValue) -> str:
    over = scope_text(value.workspace, value.scope)
    return f"over {over} · count(_) and the like need no diagram (?deferred)"


def quick_count(value: DiagramValue) -> int | None:
    """The number of solutions, unless finding it might take a noticeable time."""
    packed = value.diagram.packed()
    if packed.node_count * (WORDS_PER_NODE + packed.run_count // 128) > QUICK_COUNT_WORDS:
        return None
    return count(value)


def _size(value: Any) -> int:
    ranges = value.workspace.ranges
    return (ranges.canonical(value) if ranges else value).diagram.packed().size()


def size_text(value: DiagramValue) -> str:
    return counted(_size(value), "node")


def figures(value: DiagramValue, lead: str) -> str:
    """Such as `9 of 16 solutions over a, b, c, d · 6 nodes`."""
    return f"{lead} over {scope_text(value.workspace, value.scope)} · {size_text(value)}"


def json_figures(value: DiagramValue) -> dict[str, Any]:
    return {
        "count": count(value),
        "scope": names_of(value.workspace, value.scope),
        "size": _size(value),
    }
