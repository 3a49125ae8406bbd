"""The states that a machine can reach, by a race of three ways in drafts of their own.

A draft has the workspace's variables, and two more beside each state variable: its value after a step, and after two.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.planning.circuits.build import build
from bddcalc.planning.circuits.chain import Chain
from bddcalc.planning.circuits.order import walking_orders
from bddcalc.planning.race import Entry, Moves, Sifting, race
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.values.workspace import Workspace

Result = TypeVar("Result")
Work = Generator[tuple[float, Callable[[], Any]], Any, Result]

# Benchmark: states.
CLUSTER = 2000  # nodes, up to which the parts of the relation are joined
SMALL_FRONTIER = 256  # nodes, from which a simpler set with the same new successors is looked for
USUAL_DEPTH = 64  # steps, at which a search counts as half done
SECOND_DELAY = 400_000  # for which the first way is alone
SQUARING_PATIENCE = 4_000_000
SIFTING_DELAY, SIFTING_SHARE = 2_000_000, 4


class Machine:
    """The signals are the start, the next value of each state variable, and then any conditions on a step."""

    def __init__(self, chain: Chain, states: Sequence[int], signals: Sequence[int]) -> None:
        self.chain, self.now, self.signals = chain, states, signals
        count = chain.leaf_count
        self.next = range(count, count + len(states))
        self.later = range(count + len(states), count + 2 * len(states))

    def reached(self, workspace: Workspace) -> tuple[Store, Diagram]:
        """In a draft with just the chain's variables."""
        given = partial(self._with_copies, workspace.store.variable_at.copy)
        walked = partial(self._with_copies, walking_orders(self.chain, self.signals[1:])[1])
        entries = [
            Entry(given, self._step_by_step),
            Entry(walked, self._step_by_step, SECOND_DELAY),
            Entry(given, self._by_squaring, SECOND_DELAY, patience=SQUARING_PATIENCE),
            Entry(walked, self._step_by_step, SIFTING_DELAY, SIFTING_SHARE, sifting=Sifting.ALL),
        ]
        draft, (diagram,) = race(workspace, [], entries)
        draft.autosift = False
        draft.remove_variables_from(self.chain.leaf_count)
        draft.release_scratch()
        return draft, diagram

    def _with_copies(self, order: Callable[[], Sequence[int]]) -> list[int]:
        copies = {now: more for now, *more in zip(self.now, self.next, self.later, strict=True)}
        return [each for variable in order() for each in (variable, *copies.get(variable, ()))]

    def _parts(self, store: Store) -> Work[tuple[Diagram, list[Diagram]]]:
        """The start, and the conjuncts of the relation between a state, the inputs and the next state."""
        moves, result = build(self.chain, self.signals, store), None
        try:
            while True:
                result = yield 0, moves.send(result)[1]
        except StopIteration as finish:
            start, *parts = finish.value
        for place, variable in enumerate(self.next):
            parts[place] = yield 0, partial(store.apply, rules.EQUIVALENT, store.literal(variable), parts[place])
        return start, parts

    def _clusters(self, store: Store, parts: list[Diagram], most: float) -> Work[list[Diagram]]:
        """Runs of parts in a good sequence, each without the inputs that no other has."""
        kept = Scope([*self.now, *self.next])
        parts, supports = _in_sequence(store, parts, Scope(self.next))
        lives = _last_uses(supports)
        clusters: list[Diagram] = []
        inside, shared = Scope(), Scope()  # the variables of the last cluster, and of those before it
        for part, support, ending in zip(parts, supports, lives, strict=True):
            if clusters and max(clusters[-1].estimate, part.estimate) <= most:
                joined = yield 0, partial(store.and_exists, clusters[-1], part, ending - kept - shared)
                if store.extent(joined)[1] <= most or joined.packed().node_count <= most:
                    clusters[-1], inside = joined, inside | support
                    continue
            inside, shared = support, shared | inside
            clusters.append((yield 0, partial(store.quantify, "exists", part, ending - kept - shared)))
        return clusters

    def _step_by_step(self, store: Store) -> Moves:
        """Breadth first. Each variable is quantified as soon as no cluster to come has it."""
        reached, parts = yield from self._parts(store)
        clusters = yield from self._clusters(store, parts, CLUSTER)
        del parts
        unused, *endings = _last_uses([Scope(self.now), *(_support(store, each) for each in clusters)])
        endings = [ending - Scope(self.next) for ending in endings]
        endings[0] |= unused
        back, frontier, depth = _renaming(store, self.next, self.now), reached, 0
        while frontier.constant is not False:
            progress, image = depth / (depth + USUAL_DEPTH), frontier
            if frontier.estimate > SMALL_FRONTIER:
                image = yield progress, partial(_simplest, store, frontier, reached)
            for cluster, ending in zip(clusters, endings, strict=True):
                image = yield progress, partial(store.and_exists, image, cluster, ending)
            image = yield progress, partial(store.substitute, image, back)
            frontier = yield progress, partial(store.apply, rules.BUT_NOT, image, reached)
            reached = yield progress, partial(store.apply, rules.OR, reached, frontier)
            depth += 1
        return [reached]

    def _by_squaring(self, store: Store) -> Moves:
        """Each round doubles the steps that the relation takes, so a counter of n bits needs n rounds."""
        reached, parts = yield from self._parts(store)
        (leap,) = yield from self._clusters(store, parts, float("inf"))
        onward = _renaming(store, [*self.now, *self.next], [*self.next, *self.later])
        back, nearer = _renaming(store, self.next, self.now), _renaming(store, self.later, self.next)
        depth = 0  # all within so many steps are reached, and `leap` takes one more than that
        while True:
            progress = depth / (depth + USUAL_DEPTH)
            image = yield progress, partial(store.and_exists, reached, leap, Scope(self.now))
            image = yield progress, partial(store.substitute, image, back)
            if (yield progress, partial(store.implies, image, reached)):
                return [reached]
            reached = yield progress, partial(store.apply, rules.OR, reached, image)
            second = yield progress, partial(store.substitute, leap, onward)
            both = yield progress, partial(store.and_exists, leap, second, Scope(self.next))
            leap = yield progress, partial(store.substitute, both, nearer)
            depth = min(2 * depth + 1, 1 << 32)


def _renaming(store: Store, old: Sequence[int], new: Sequence[int]) -> dict[int, Diagram]:
    return dict(zip(old, map(store.literal, new), strict=True))


def _support(store: Store, diagram: Diagram) -> Scope:
    return Scope(map(store.variable_at.__getitem__, diagram.packed().levels()))


def _simplest(store: Store, frontier: Diagram, reached: Diagram) -> Diagram:
    """Any set between the two will do, since the older states lead to nothing new."""
    care = store.apply(rules.IMPLIES, reached, frontier)
    return min(frontier, store.run("simplify", frontier, care), key=lambda each: each.packed().node_count)


def _last_uses(supports: Sequence[Scope]) -> list[Scope]:
    """For each, its variables that no later one has."""
    endings, later = [], Scope()
    for support in polled(supports[::-1], every=16):
        endings.append(support - later)
        later |= support
    return endings[::-1]


def _in_sequence(store: Store, parts: list[Diagram], kept: Scope) -> tuple[list[Diagram], list[Scope]]:
    """Next comes the part that does most to finish variables off and least to bring in others. With their supports."""
    supports = [_support(store, part) for part in polled(parts, every=16)]
    waiting = {place: list(support - kept) for place, support in enumerate(supports)}
    uses = Counter(variable for variables in waiting.values() for variable in variables)
    met: set[int] = set()
    sequence = []

    def merit(place: int) -> float:
        return sum([1 / uses[each] - (each not in met) / 2 for each in waiting[place]])

    while waiting:
        limits.spend(4 * sum(map(len, waiting.values())))
        sequence.append(best := max(waiting, key=merit))
        met.update(waiting[best])
        uses.subtract(waiting.pop(best))
    return [parts[place] for place in sequence], [supports[place] for place in sequence]
