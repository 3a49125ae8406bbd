"""Strong components and blocks, each by a depth-first search without recursion."""

from collections.abc import Iterator, Sequence

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.paths.network import Arc, grouped_by_tail
from bddcalc.values.polling import polled


def strong_components(arcs: Sequence[Arc]) -> dict[int, int]:
    """A number for each vertex, the same within a component, and such that no arc leads to a lower one (Kosaraju)."""
    leaving, entering = grouped_by_tail(arcs), grouped_by_tail(map(Arc.reversed, arcs))
    finished: list[int] = []
    seen: set[int] = set()
    for start in leaving:
        stack = [] if start in seen else [(start, iter(leaving[start]))]
        seen.add(start)
        while stack:
            limits.spend(64)
            head = next((arc.head for arc in stack[-1][1] if arc.head not in seen), None)
            if head is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(head)
                stack.append((head, iter(leaving.get(head, ()))))
    numbers: dict[int, int] = {}
    for number, start in enumerate(polled(reversed(finished))):
        pending = [start]
        for vertex in polled(pending):
            if vertex not in numbers:
                numbers[vertex] = number
                pending += [arc.head for arc in entering.get(vertex, ())]
    return numbers


def blocks(arcs: Sequence[Arc], first: int | None = None) -> Iterator[tuple[int, list[Arc]]]:
    """The parts that cut vertices leave, whatever the directions, each with its vertex nearest to `first`.

    A block comes before those that lie between it and `first`. Each loop is a block.
    """
    incident: dict[int, list[tuple[int, int]]] = {} if first is None else {first: []}
    for index, arc in enumerate(polled(arcs)):
        if arc.tail == arc.head:
            yield arc.tail, [arc]
        else:
            incident.setdefault(arc.tail, []).append((arc.head, index))
            incident.setdefault(arc.head, []).append((arc.tail, index))
    depths: dict[int, int] = {}
    for start in incident:
        if start not in depths:
            for vertex, indices in _blocks_from(start, incident, depths):
                yield vertex, [arcs[index] for index in sorted(indices)]


def _blocks_from(
    start: int, incident: dict[int, list[tuple[int, int]]], depths: dict[int, int]
) -> Iterator[tuple[int, list[int]]]:
    depths[start] = 0
    met: list[int] = []  # arcs that are in no block yet
    stack = [(start, -1, 0, iter(incident[start]))]  # a vertex, the arc to it, that arc's place in `met`, what is left
    lows = [0]
    while True:
        limits.spend(64)
        vertex, entry, place, rest = stack[-1]
        for neighbor, index in rest:
            if neighbor not in depths:
                depths[neighbor] = len(stack)
                lows.append(len(stack))
                stack.append((neighbor, index, len(met), iter(incident[neighbor])))
                met.append(index)
                break
            if depths[neighbor] < depths[vertex] and index != entry:
                lows[-1] = min(lows[-1], depths[neighbor])
                met.append(index)
        else:
            stack.pop()
            if not stack:
                return
            low = lows.pop()
            lows[-1] = min(lows[-1], low)
            if low >= len(stack) - 1:
                yield stack[-1][0], met[place:]
                del met[place:]
