"""The members of a family whose variables are all true with at least some chance."""

from array import array
from collections.abc import Mapping
from fractions import Fraction
from math import inf, log

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store
from bddcalc.values.polling import polled
from bddcalc.values.value import Number

MARGIN = 1e-6  # far above the rounding in a sum of logarithms; whatever lies closer is decided exactly
STEPS_PER_STATE = 256


def longest_likely(chances: Mapping[int, Number], cutoff: Number) -> int:
    """The most variables that such a member can have."""
    product: Number = 1
    for count, chance in enumerate(polled(sorted(chances.values(), reverse=True))):
        if (product := product * chance) < cutoff:
            return count
    return len(chances)


def _logarithm(number: Number) -> float:
    return log(number.numerator) - log(number.denominator) if number else -inf


def likely_members(store: Store, family: Diagram, chances: Mapping[int, Number], cutoff: Number) -> Diagram:
    """A node is copied for each product that its members must reach, unless they all do or none does."""
    packed = family.packed()
    chance_at = {level: chances[store.variable_at[level]] for level in packed.levels()}
    gain_at = {level: _logarithm(chance) for level, chance in chance_at.items()}
    levels, los, his = (array("I", [0, 0]) for _ in range(3))
    least, most = [inf, 0.0], [-inf, 0.0]  # logarithms, over the members of each node

    def add(level: int, lo: int, hi: int) -> int:
        levels.append(level)
        los.append(lo)
        his.append(hi)
        return len(levels) - 1

    for node in polled(range(2, packed.node_count)):
        level, lo, hi = packed.node(node)
        add(level, lo, hi)
        least.append(min(least[lo], gain_at[level] + least[hi]))
        most.append(max(most[lo], gain_at[level] + most[hi]))
    copies: dict[tuple[int, Number], int] = {}
    pending: list[tuple[int, Number]] = []

    def reaching(node: int, wanted: Number) -> int:
        if node < 2:
            return node if wanted <= 1 else 0
        if not least[node] - MARGIN <= (bar := _logarithm(wanted)) <= most[node] + MARGIN:
            return node if bar < least[node] else 0
        if (node, wanted) not in copies:
            copies[node, wanted] = add(levels[node], los[node], his[node])
            pending.append((len(levels) - 1, wanted))
        return copies[node, wanted]

    root = reaching(packed.root, cutoff)
    while pending:
        limits.spend(STEPS_PER_STATE)
        copy, wanted = pending.pop()
        chance = chance_at[levels[copy]]
        los[copy] = reaching(los[copy], wanted)
        his[copy] = reaching(his[copy], Fraction(wanted, chance)) if chance else 0
    return store.adopt(store.reduce_dag(rules.ZDD, levels, los, his, [root])[0])
