"""What a workspace is given, so that its values can reach the solvers above them. Each is loaded when first used."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


class StandardPlanner:
    def ranks_for_edges(self, vertex_count: int, ends: Iterable[tuple[int, int]], tracks_degrees: bool) -> list[int]:
        from bddcalc.solvers.vertex_order.narrowing import narrow_ranks

        return narrow_ranks(vertex_count, ends, tracks_degrees)

    def ranks_for_vertices(self, vertex_count: int, ends: Iterable[tuple[int, int]]) -> list[int]:
        from bddcalc.solvers.vertex_order.narrowing import narrow_vertex_ranks

        return narrow_vertex_ranks(vertex_count, ends)

    def answer(
        self, f: Function, question: Callable[..., Any], arguments: tuple[Any, ...], goals: Sequence[Function]
    ) -> Any:
        return NotImplemented


def new_workspace() -> Workspace:
    return Workspace(StandardPlanner())
