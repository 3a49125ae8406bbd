"""Truth tables as integers, the brute-force reference for the kernel's tests.

Bit k of a table on n levels is the value where level j has bit n - 1 - j of k: level 0 is the most significant.
"""

from array import array

from bddcalc.kernel import rules
from bddcalc.kernel.building.dag import reduce_dag


def packed_from_table(table, level_count, rule=rules.BDD):
    levels, los, his = array("I", [0, 0]), array("I", [0, 1]), array("I", [0, 1])
    row = [int(bit) for bit in reversed(f"{table:0{1 << level_count}b}")]
    for level in reversed(range(level_count)):
        first = len(levels)
        levels.extend([level] * (len(row) // 2))
        los.extend(row[0::2])
        his.extend(row[1::2])
        row = list(range(first, len(levels)))
    return reduce_dag(rule, levels, los, his, row)[0]


def table_of_packed(packed, level_count):
    def widen(node, to_level):
        table, level = tables[node]
        for skipped in range(level - 1, to_level - 1, -1):
            if packed.rule == rules.BDD:
                table |= table << (1 << level_count - 1 - skipped)
        return table

    tables = [(0, level_count), (1, level_count)]
    for node in range(2, packed.node_count):
        level, lo, hi = packed.node(node)
        tables.append((widen(lo, level + 1) | widen(hi, level + 1) << (1 << level_count - 1 - level), level))
    return widen(packed.root, 0)


def apply_to_tables(operator, f, g, level_count):
    everything = (1 << (1 << level_count)) - 1
    cases = [f & g, f & ~g, ~f & g, ~f & ~g]
    return sum(case & everything for position, case in enumerate(cases) if operator >> position & 1)


def random_table(rng, level_count):
    """Dense, sparse or blind to some levels, so that every kind of shortcut is met."""
    size = 1 << level_count
    table = rng.getrandbits(size)
    for _ in range(rng.choice([0, 0, 1, 3, 6])):
        table &= rng.getrandbits(size)
    if rng.random() < 0.4:
        table ^= (1 << size) - 1
    ignored = rng.getrandbits(level_count + 1) & rng.choice([0, size - 1, rng.randrange(size)])
    return sum((table >> (point & ~ignored) & 1) << point for point in range(size))
