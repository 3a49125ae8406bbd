"""The line of figures under a function or a family. It never waits for a long count."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.render.variables import names_of, scope_text
from bddcalc.values.queries.solutions import count
from bddcalc.values.solvable import DiagramValue

# No benchmark chose these. They trade how often a count is shown for the wait before a result appears.
QUICK_COUNT_WORDS = 100_000_000  # additions of machine words, on average
WORDS_PER_NODE = 12  # what visiting a node costs, in the same unit


def quick_count(value: DiagramValue) -> int | None:
    """The number of solutions, unless finding it might take a noticeable time."""
    packed = value.diagram.packed()
    if packed.node_count * (WORDS_PER_NODE + packed.run_count // 128) > QUICK_COUNT_WORDS:
        return None
    return count(value)


def size_text(value: DiagramValue) -> str:
    return counted(value.diagram.packed().size(), "node")


def figures(value: DiagramValue, lead: str) -> str:
    """Such as `9 of 16 solutions over a, b, c, d · 6 nodes`."""
    return f"{lead} over {scope_text(value.workspace, value.scope)} · {size_text(value)}"


def json_figures(value: DiagramValue) -> dict[str, Any]:
    return {
        "count": count(value),
        "scope": names_of(value.workspace, value.scope),
        "size": value.diagram.packed().size(),
    }
