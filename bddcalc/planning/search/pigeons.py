"""The pigeonhole principle, which takes learned clauses exponentially long to see.

Clauses with no literal in common are the pigeons: each needs a true literal of its own. A group has room for one.
"""

from collections.abc import Sequence

from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Work
from bddcalc.values.polling import polled

FEWEST_HOLES = 4
MOST_VISITS = 20  # for each literal of the pigeons


def is_overcrowded(formula: Formula) -> Work[bool]:
    """Whether some pigeons have too few holes among them. It tries one greedy choice of both, so it may miss that."""
    grouped = {literal for group in polled(formula.groups) for literal in group}
    pigeon_of: dict[int, int] = {}
    pigeons: list[Sequence[int]] = []
    for clause in polled(formula.clauses):
        if len(clause) >= FEWEST_HOLES and grouped.issuperset(clause) and pigeon_of.keys().isdisjoint(clause):
            pigeon_of |= dict.fromkeys(clause, len(pigeons))
            pigeons.append(clause)
    hole_of: dict[int, int] = {}
    by_reach = sorted(polled(formula.groups), key=lambda group: len({*map(pigeon_of.get, group)} - {None}))
    for hole, group in enumerate(polled(by_reach)):
        hole_of |= dict.fromkeys(group, hole)
    yield STEPS_PER_ITEM * len(grouped)
    tenants: dict[int, int] = {}
    homes: dict[int, int] = {}
    visits = 0
    for newcomer in range(len(pigeons)):
        movers, wanted_by, vacancy = [newcomer], {}, None
        for pigeon in movers:
            for hole in map(hole_of.__getitem__, pigeons[pigeon]):
                if hole not in wanted_by:
                    wanted_by[hole] = pigeon
                    movers += [tenants[hole]] if hole in tenants else []
                    vacancy = vacancy if hole in tenants else hole
            visits += len(pigeons[pigeon])
            yield STEPS_PER_ITEM * len(pigeons[pigeon]) // 2
            if vacancy is not None:
                break
        if vacancy is None or visits > MOST_VISITS * len(pigeon_of):
            return vacancy is None
        while vacancy is not None:
            pigeon = tenants[vacancy] = wanted_by[vacancy]
            homes[pigeon], vacancy = vacancy, homes.get(pigeon)
    return False
