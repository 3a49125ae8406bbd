"""What a workspace is given, so that its values can reach the solvers above them. Each is loaded when first used."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


class StandardPlanner:
    @cached_property
    def record(self) -> Any:
        from bddcalc.planning.portfolio.referee import Record

        return Record()

    def ranks_for_edges(self, vertex_count: int, ends: Iterable[tuple[int, int]], tracks_degrees: bool) -> list[int]:
        from bddcalc.solvers.vertex_order.narrowing import narrow_ranks

        return narrow_ranks(vertex_count, ends, tracks_degrees)

    def ranks_for_vertices(self, vertex_count: int, ends: Iterable[tuple[int, int]]) -> list[int]:
        from bddcalc.solvers.vertex_order.narrowing import narrow_vertex_ranks

        return narrow_vertex_ranks(vertex_count, ends)

    def as_search(self, family: Any) -> Any:
        from bddcalc.solvers.subgraphs.recipe import listed

        return listed(family)

    def answer(
        self, f: Function, question: Callable[..., Any], arguments: tuple[Any, ...], goals: Sequence[Function]
    ) -> Any:
        from bddcalc.planning.portfolio.referee import answer

        return answer(self.record, f, question, arguments, goals)


def new_workspace() -> Workspace:
    return Workspace(StandardPlanner())
