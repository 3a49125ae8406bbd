"""Quantifiers, relational products and substitution as sweeps over packed diagrams.

All three are one operation. Algorithm S conjoins two diagrams, and removes the quantified levels wherever a sink makes
that easy; the subset construction removes the rest. A substitution is the product with the relation that ties each
replaced variable to its replacement.

A sweep is several times quicker for each step than the base, but a recursion can stop at the first true branch, and it
simplifies as it goes, so that now and then it needs far fewer steps. A sweep that outgrows its operands therefore
gives the recursion a turn from time to time, and the first to finish wins.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping, Sequence
from contextlib import suppress
from heapq import heappush, heappushpop
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from bddcalc.kernel.breadth_first.subsets import SubsetSweep
from bddcalc.kernel.breadth_first.synthesis import Synthesizer
from bddcalc.kernel.building.dag import restrict
from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.packed import Packed, constant, cube
from bddcalc.kernel.rules import AND, BDD, EQUIVALENT, Quantifier
from bddcalc.kernel.runtime import limits

if TYPE_CHECKING:
    from bddcalc.kernel.base.diagram import Diagram
    from bddcalc.kernel.engines import Engines

Watch = Callable[[int], None]

# The recursion's first turn must pay for moving the operands, and all turns cost about a sixth. Benchmark: quantifiers.
PATIENCE_PER_NODE, PATIENCE_PER_NODE_OF_MANY, MANY_STEPS, FEW_STEPS = 128, 8, 1 << 24, 1 << 16
STEPS_PER_RIVAL_STEP = 48
# The relation of a substitution is given up after so many steps for each node of the replacements, and of the function.
RELATION_STEPS_PER_PART, RELATION_STEPS_PER_NODE = 256, 2


class _Abandoned(Exception):
    """Ends a sweep from within."""


def race(
    store: Engines,
    sweep: Callable[[Watch], Packed],
    name: Quantifier,
    operands: tuple,
    diagrams: Sequence[Diagram],
) -> Diagram:
    """Run a sweep against the recursion of this name. If the sweep gives up, the recursion goes on alone."""
    f, g, h = operands
    size = sum(diagram.estimate for diagram in diagrams)
    next_turn = FEW_STEPS + min(PATIENCE_PER_NODE * size, PATIENCE_PER_NODE_OF_MANY * size + MANY_STEPS)
    steps = rival_steps = 0
    result = None

    def watch(more: int) -> None:
        nonlocal steps, rival_steps, next_turn, result
        steps += more
        if steps > next_turn:
            budget = steps // STEPS_PER_RIVAL_STEP - rival_steps
            next_turn, rival_steps = 2 * steps, rival_steps + budget
            if (result := store.run(name, f, g, h, budget)) is not None:
                store.account.credit = 4 * rival_steps  # the next operation is likely to be of the same kind
                raise _Abandoned

    with suppress(_Abandoned, OutOfMemory, TooLarge):
        start, swept = limits.steps_spent(), sweep(watch)
        if store.engine == "auto":
            store.account.lost(name, limits.steps_spent() - start)
        return store.adopt_sweep(swept)
    return result or store.run(name, f, g, h)


def quantification(
    synthesizer: Synthesizer, factors: Sequence[Diagram], levels: Container[int], decisive: bool, watch: Watch
) -> Packed:
    """`exists` of the AND of one or two factors if the decisive sink is true, or else `forall`."""
    f, g, *_ = *(factor.packed() for factor in factors), constant(BDD, True)
    return _product(synthesizer, f, g, levels, decisive, watch)


def _product(
    synthesizer: Synthesizer, f: Packed, g: Packed, levels: Container[int], decisive: bool, watch: Watch
) -> Packed:
    product = synthesizer.apply(AND, f, g, levels, decisive, watch)
    if not any(level in levels for level in product.levels()):
        return product
    return SubsetSweep(synthesizer, product, decisive).quantify(levels, watch)


def substitution(synthesizer: Synthesizer, old: Diagram, by_level: Mapping[int, Diagram], watch: Watch) -> Packed:
    fixed = {level: new.constant for level, new in by_level.items() if new.constant is not None}
    f = restrict(old.packed(), fixed) if fixed else old.packed()
    levels = f.levels()
    parts = {level: by_level[level].packed() for level in levels if level in by_level}
    if all(part.node_count == 3 and part.node(2)[2] == 1 for part in parts.values()):
        moved = [parts[level].node(2)[0] if level in parts else level for level in levels]
        if all(upper < lower for upper, lower in pairwise(moved)):
            return f if moved == levels else f.relabel(moved)

    # A place is a level and 0; or, for the stand-in of a replaced variable, the level that it follows and a number.
    places = [(after, rank if level in parts else 0) for rank, (level, after) in enumerate(_seats(levels, parts), 1)]
    inputs = {(level, 0) for part in parts.values() for level in part.levels()}
    in_order = sorted({*places, *inputs})
    rank_of = {place: rank for rank, place in enumerate(in_order)}
    ties = [
        (rank_of[place], parts[level].relabel([rank_of[each, 0] for each in parts[level].levels()]))
        for level, place in zip(levels, places, strict=True)
        if level in parts
    ]
    relation = _relation(synthesizer, ties, f.node_count)
    f = f.relabel([rank_of[place] for place in places])
    result = _product(synthesizer, f, relation, {stand_in for stand_in, _ in ties}, True, watch)
    result.move_to([in_order[rank][0] for rank in result.levels()])
    return result


def _seats(levels: Sequence[int], parts: Mapping[int, Packed]) -> list[tuple[int, int]]:
    """Pair each level with itself, or with the level that its stand-in follows.

    A stand-in costs least just below the last variable of its replacement, but the levels must keep their order. The
    heap finds the increasing sequence that is nearest to these wishes.
    """
    floors = accumulate((-1 if level in parts else level for level in levels), max)
    ceilings = [*accumulate((1 << 31 if level in parts else level - 1 for level in reversed(levels)), min)][::-1]
    heap: list[int] = []
    highest = []
    for level, floor, ceiling in zip(levels, floors, ceilings, strict=True):
        wish = max(floor, min(parts[level].levels()[-1], ceiling)) if level in parts else level
        heappush(heap, -wish)
        heappushpop(heap, -wish)
        highest.append(-heap[0])
    return list(zip(levels, [*accumulate(reversed(highest), min)][::-1], strict=True))


def _relation(synthesizer: Synthesizer, ties: Sequence[tuple[int, Packed]], size: int) -> Packed:
    """That the variable on each of these levels equals its function. Neighbours are conjoined in pairs."""
    steps_left = RELATION_STEPS_PER_NODE * size + RELATION_STEPS_PER_PART * sum(part.node_count for _, part in ties)

    def watch(steps: int) -> None:
        nonlocal steps_left
        steps_left -= steps
        if steps_left < 0:
            raise _Abandoned

    layer = [synthesizer.apply(EQUIVALENT, cube(BDD, [(level, True)]), part) for level, part in ties]
    while len(layer) > 1:
        joined = [synthesizer.apply(AND, layer[at - 1], layer[at], watch=watch) for at in range(1, len(layer), 2)]
        layer = joined + layer[2 * len(joined) :]
    return layer[0]
