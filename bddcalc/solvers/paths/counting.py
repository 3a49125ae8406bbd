"""The cycles of a network by weight: simplify, use a formula where there is one, and search what is left."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.frontier.question import Goal, Tallied
from bddcalc.solvers.paths.network import Network, grouped_by_tail
from bddcalc.solvers.paths.searches import Job, search
from bddcalc.solvers.paths.simplify import contracted, pieces, series, short_cycles
from bddcalc.solvers.paths.structure import strong_components
from bddcalc.solvers.turns import Work
from bddcalc.values.polling import polled

NANOSECONDS_PER_ARC = 30_000  # to simplify
NANOSECONDS_PER_SUM = 200


def tally(network: Network, job: Job) -> Work[Tallied]:
    is_sparing = 2 * len(network.mandatory) < len(network.vertices)
    if job.goal is Goal.LEAST and is_sparing and not network.rebate:
        # The search under a low cap is far smaller, so raise the cap only as far as it must go.
        heaviest = sum(arc.weight for arc in network.arcs) if network.cap is None else network.cap
        slack = 0
        while network.least + slack < heaviest:
            found = yield from _sum(replace(network, cap=network.least + slack), job)
            if found.totals:
                return found
            slack = slack + slack // 2 + network.unit
    return (yield from _sum(network, job))


def _sum(network: Network, job: Job) -> Work[Tallied]:
    yield NANOSECONDS_PER_ARC * len(network.arcs)
    totals: Counter[int] = Counter()
    method, largest = "simplification alone", 0
    for piece in map(contracted, pieces(network)):
        totals.update(short_cycles(piece))
        if len(piece.vertices) >= 3:
            found = yield from _long_cycles(piece, job)
            totals.update(found.totals)
            if len(piece.arcs) > largest:
                method, largest = found.method, len(piece.arcs)
    return Tallied(_kept(totals, network.cap, job), method)


def _kept(totals: Mapping[int, int], cap: int | None, job: Job) -> dict[int, int]:
    kept = {total: ways for total, ways in polled(totals.items()) if ways and (cap is None or total <= cap)}
    return {min(kept): kept[min(kept)]} if kept and job.goal is Goal.LEAST else kept


def _long_cycles(piece: Network, job: Job) -> Work[Tallied]:
    if piece.directed and piece.root is not None:
        places = strong_components([arc for arc in piece.arcs if piece.root not in arc[:2]])
        if len(set(places.values())) == len(piece.vertices) - 1:
            return Tallied((yield from _acyclic(piece, places, job)), "a pass over an acyclic graph")
    stretches = series(piece)
    if len(stretches) == 1:
        return (yield from search(piece, job))
    if job.goal is Goal.COUNT and (piece.cap, job.low) != (None, None):
        job = job._replace(goal=Goal.TOTALS, low=None)
    rest = sum(stretch.least for stretch in stretches)
    product = Tallied({0: 1}, "")
    for stretch in sorted(stretches, key=lambda each: len(each.arcs)):
        found = yield from _sum(stretch, job._replace(low=None))
        yield NANOSECONDS_PER_SUM * len(product.totals) * len(found.totals)
        totals: Counter[int] = Counter()
        for total, ways in found.totals.items():
            totals.update({total + other: ways * more for other, more in polled(product.totals.items())})
            limits.spend(64 * len(product.totals))
        rest -= stretch.least
        product = Tallied(_kept(totals, None if piece.cap is None else piece.cap - rest, job), found.method)
    return product


def _acyclic(piece: Network, places: Mapping[int, int], job: Job) -> Work[dict[int, int]]:
    """Every cycle passes the root, and the other vertices by rising place. No arc may skip a mandatory one."""
    order = sorted(places, key=places.__getitem__)
    passed, mandatory_before = 0, {}
    for vertex in polled(order):
        mandatory_before[vertex] = passed
        passed += vertex in piece.mandatory
    leaving = grouped_by_tail(piece.arcs)
    arrived: dict[int, Counter[int]] = {}  # by two arcs or more
    direct: dict[int, Counter[int]] = {}  # from the root, which is too short a way to go back at once
    for _, head, weight, _ in polled(leaving[piece.root or 0]):
        if mandatory_before[head] == 0:
            direct.setdefault(head, Counter())[weight] += 1
    for vertex in polled(order, 16):
        cap = None if piece.reach is None else piece.reach - piece.to_root[vertex]
        far = arrived.pop(vertex, Counter())
        closing, going_on = _kept(far, cap, job), _kept(far + direct.pop(vertex, Counter()), cap, job)
        yield NANOSECONDS_PER_SUM * len(going_on) * len(leaving[vertex])
        for _, head, weight, _ in leaving[vertex]:
            if mandatory_before.get(head, passed) == mandatory_before[vertex] + (vertex in piece.mandatory):
                totals = arrived.setdefault(head, Counter())
                for total, ways in (closing if head == piece.root else going_on).items():
                    totals[total + weight] += ways
                limits.spend(64 * len(going_on))
    return arrived.get(piece.root or 0, {})
