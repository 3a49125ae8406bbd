"""Making a network smaller before any search: dropping arcs, cutting it apart, and contracting its chains."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.paths.network import ADDED, Arc, Network
from bddcalc.solvers.paths.structure import blocks, strong_components
from bddcalc.values.polling import polled

WORTH_ANOTHER_ROUND = 0.98  # the share of arcs left; without a limit, rounds could take quadratic time


def pieces(network: Network) -> Iterator[Network]:
    """Networks without cut vertices, of which one has each cycle. Their arcs are given ones, or reversed."""
    pending = list(_split(network))
    while pending:
        piece = pending.pop()
        if len(piece.vertices) <= 2:
            yield piece
            continue
        for smaller in _split(_within_reach(_forced(piece))):
            if len(smaller.arcs) < WORTH_ANOTHER_ROUND * len(piece.arcs):
                pending.append(smaller)
            else:
                yield smaller


def _split(network: Network) -> Iterator[Network]:
    arcs = network.arcs
    if network.directed:
        component = strong_components(arcs)
        arcs = [arc for arc in polled(arcs) if component[arc.tail] == component[arc.head]]
    for _, block in blocks(arcs):
        if len(block) > 1 or block[0].tail == block[0].head:
            piece = network.with_arcs(block)
            if len(piece.mandatory) <= len(piece.vertices) and piece.mandatory.issubset(piece.vertices):
                yield piece


def _within_reach(network: Network) -> Network:
    """Without the arcs that lie on no light enough walk from the root and back.

    If that leaves each edge one way to go, the result has directions.
    """
    if network.reach is None:
        return network
    if network.root is None:
        return network.with_arcs(arc for arc in polled(network.arcs) if arc.weight <= network.reach)
    out, back, reach = network.from_root, network.to_root, network.reach
    near = [
        arc
        for arc in polled(network.one_way_arcs)
        if arc.tail in out and arc.head in back and out[arc.tail] + max(0, arc.weight) + back[arc.head] <= reach
    ]
    usable = {*near, *map(Arc.reversed, near)}
    if network.directed or (not network.walks_both_ways and len(usable) == 2 * len(set(near))):
        return replace(network, arcs=near, directed=True)
    return network.with_arcs(arc for arc in polled(network.arcs) if arc in usable)


def _ports(network: Network, arc: Arc) -> tuple[int, int]:
    """Where an arc meets its ends. A cycle uses two arcs at a port, or in a digraph one at each of a vertex's two."""
    return 2 * arc.tail + network.directed, 2 * arc.head


def _arcs_at_ports(network: Network) -> dict[int, set[int]]:
    at: dict[int, set[int]] = {
        port: set() for vertex in polled(network.vertices) for port in (2 * vertex, 2 * vertex + 1)
    }
    for index, arc in enumerate(polled(network.arcs)):
        for port in _ports(network, arc):
            at[port].add(index)
    return at


def _forced(network: Network) -> Network:
    """Where a mandatory vertex has no choice its neighbours are mandatory, and may then have no room for more arcs."""
    at, need = _arcs_at_ports(network), 2 - network.directed
    mandatory = set(network.mandatory)
    forced: set[int] = set()
    dropped: set[int] = set()
    pending = [2 * vertex + side for vertex in sorted(mandatory) for side in range(1 + network.directed)]
    for port in polled(pending):
        if port >> 1 not in mandatory:
            continue
        taken = at[port] & forced
        if not len(taken) <= need <= len(at[port]):
            return network.with_arcs(())
        for index in at[port] - taken if need in (len(taken), len(at[port])) else ():
            ends = _ports(network, network.arcs[index])
            pending += [end for end in ends if end != port]
            if len(taken) < need:
                forced.add(index)
                mandatory.update(end >> 1 for end in ends)
                pending += [end ^ 1 for end in ends if network.directed]
            else:
                dropped.add(index)
                for end in ends:
                    at[end].discard(index)
    arcs = [arc for index, arc in enumerate(network.arcs) if index not in dropped]
    return replace(network, arcs=arcs, mandatory=frozenset(mandatory))


def contracted(piece: Network) -> Network:
    """With one arc for each chain. A mandatory vertex stays, unless a neighbour that stays needs it anyway."""
    at = _arcs_at_ports(piece)
    arcs = dict(enumerate(piece.arcs))
    mandatory = set(piece.mandatory)
    left = len(piece.vertices)

    def is_link(vertex: int) -> bool:
        return len(at[2 * vertex]) + len(at[2 * vertex + 1]) == 2

    for vertex in polled(piece.vertices):
        if left <= 2 or vertex == piece.root or not is_link(vertex):
            continue
        kept, gone = *at[2 * vertex], *at[2 * vertex + 1]
        entering = arcs[kept] if arcs[kept].head == vertex else arcs[kept].reversed()
        leaving = arcs[gone] if arcs[gone].tail == vertex else arcs[gone].reversed()
        if vertex in mandatory and not any(
            each in mandatory and is_link(each) for each in (entering.tail, leaving.head)
        ):
            continue
        arcs[kept] = Arc(entering.tail, leaving.head, entering.weight + leaving.weight, max(entering[3], leaving[3]))
        del arcs[gone]
        at[2 * leaving.head].remove(gone)
        at[2 * leaving.head].add(kept)
        mandatory.discard(vertex)
        left -= 1
    return replace(piece, arcs=list(arcs.values()), mandatory=frozenset(mandatory))


def short_cycles(piece: Network) -> Counter[int]:
    """The weights of the cycles with one vertex or two, which the searches leave out."""
    if len(piece.vertices) == 1:
        return Counter(arc.weight for arc in piece.arcs)
    between: dict[frozenset[int], list[Arc]] = {}
    for arc in polled(piece.arcs if len(piece.mandatory) <= 2 else ()):
        if piece.mandatory <= (ends := frozenset(arc[:2])):
            between.setdefault(ends, []).append(arc)
    weights: Counter[int] = Counter()
    for parallel in between.values():
        for one, other in combinations(parallel, 2):
            limits.spend(64)
            if (not piece.directed or one.tail == other.head) and max(one.origin, other.origin) != ADDED:
                weights[one.weight + other.weight] += 1
    return weights


def series(piece: Network) -> list[Network]:
    """If the root has two arcs, and cut vertices lie between their ends: a network for each stretch."""
    if piece.root is None or len(piece.at_root) != 2:
        return [piece]
    root = piece.root
    leaving = next(arc for arc in piece.one_way_arcs if arc.tail == root)
    entering = next(arc for arc in piece.one_way_arcs if arc.head == root)
    stretches = []
    last, toll = entering.tail, leaving.weight + entering.weight
    for first, block in blocks([arc for arc in piece.arcs if root not in arc[:2]], leaving.head):
        arcs = [Arc(root, first, toll, ADDED), *block, Arc(last, root, 0, ADDED)]
        mandatory = piece.mandatory.intersection(end for arc in arcs for end in arc[:2])
        stretches.append(Network(arcs, piece.directed, mandatory, root, None))
        last, toll = first, 0
    if len(stretches) == 1:
        return [piece]
    if piece.cap is None:
        return stretches
    slack = piece.cap - sum(stretch.least for stretch in stretches)
    return [replace(stretch, cap=stretch.least + slack) for stretch in stretches]
