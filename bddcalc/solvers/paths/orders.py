"""Orders of a network's vertices that are worth a trial, for the search by fragments."""

from bddcalc.solvers.paths.network import Network
from bddcalc.solvers.paths.structure import strong_components
from bddcalc.solvers.turns import Work
from bddcalc.solvers.vertex_order.harder import OrderSearch

MOST_PINNED = 12
FEW_SWEEPS, MORE_SWEEPS = 2, 12


class Orders:
    """The root and a few mandatory vertices come first, so that every state knows how far it must still go.

    Strong components follow one another, so that the arcs between them hardly widen the frontier.
    """

    def __init__(self, piece: Network) -> None:
        self._piece, self._round = piece, 0
        self._vertices = [vertex for vertex in piece.vertices if vertex != piece.root]
        number = {vertex: place for place, vertex in enumerate(self._vertices)}
        arcs = [arc for arc in piece.arcs if piece.root not in arc[:2]]
        component = strong_components(arcs) if piece.directed else dict.fromkeys(number, 0)
        self._components = [component[vertex] for vertex in self._vertices]
        pinned = [end for arc in piece.at_root for end in arc[:2]] if len(piece.at_root) == 2 else []
        pinned += sorted(piece.mandatory) if len(piece.mandatory) <= MOST_PINNED else []
        self._pinned = [number[vertex] for vertex in dict.fromkeys(pinned) if vertex != piece.root]
        kinds: dict[object, int] = {}
        edges = [
            (number[tail], number[head], kinds.setdefault(weight, len(kinds)))
            for tail, head, weight, _ in arcs
            if component[tail] == component[head]
        ]
        self._search = OrderSearch(len(number), edges, self._pinned)

    def more(self, budget: float) -> Work[list[tuple[float, list[int]]]]:
        """New orders with their bits, for about this cost."""
        self._round += 1
        if self._round <= 2:
            yield from self._search.sweep(FEW_SWEEPS if self._round == 1 else MORE_SWEEPS)
        found = sorted((yield from self._search.improve(budget)))
        if self._round == 1 or self._piece.cap is None:
            found = self._search.ranked[:1]
        elif self._round == 2:
            found = self._search.ranked[:1] + found[1:2] + self._search.offer(self._by_distance())
        else:
            found = found[:2]
        return [(bits, self._whole(order)) for bits, order in found]

    def _by_distance(self) -> list[list[int]]:
        """These may be wide, but under a tight cap a path cannot stray far along their frontiers."""
        if len(self._piece.at_root) != 2:
            return []
        out, back = self._piece.from_root, self._piece.to_root
        keys = [(out.get(vertex, 0) - back.get(vertex, 0), out.get(vertex, 0)) for vertex in self._vertices]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        return [order, order[::-1]]

    def _whole(self, order: list[int]) -> list[int]:
        rest = sorted(order[len(self._pinned) :], key=self._components.__getitem__)
        root = [] if self._piece.root is None else [self._piece.root]
        return root + [self._vertices[place] for place in self._pinned + rest]
