import pytest
from worlds import World

from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.family import from_function
from bddcalc.values.queries import structure
from bddcalc.values.textbook import truth_tables


def subtables(tables, depth):
    length = len(tables[0]) >> depth
    return {table[start : start + length] for table in tables for start in range(0, len(table), length)}


def is_node(table, of_family):
    lo, hi = table[: len(table) // 2], table[len(table) // 2 :]
    return "1" in hi if of_family else lo != hi


def sinks_of(nodes, tables):
    """A branch's sink is the first entry of its table, if all the others follow from the rule."""
    halves = [half for node in nodes for half in (node[: len(node) // 2], node[len(node) // 2 :])]
    return {"1"} & set("".join(tables)) | {"0" for table in halves + tables if "1" not in table}


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("of_family", [False, True])
def test_profiles_count_subtables(seed, of_family):
    world = World(seed)
    for _ in range(20):
        made = [world.function() for _ in range(world.rng.choice([1, 1, 2, 4]))]
        scope = union_of([f.scope for f, _ in made] + [Scope([2])])
        values = [from_function(f, scope) if of_family else f.widened(scope) for f, _ in made]
        world.shuffle()
        tables = ["".join("01"[holds(point)] for point in world.points(scope)) for _, holds in made]
        layers = [subtables(tables, depth) for depth in range(len(scope) + 1)]
        nodes = [{table for table in layer if is_node(table, of_family)} for layer in layers[:-1]]
        beads = set().union(*nodes)
        beads |= (sinks := sinks_of(beads, tables))
        assert structure.quasi_profile(values) == [len(layer) for layer in layers]
        assert structure.profile(values) == [*map(len, nodes), len(sinks)]
        assert structure.size(values) == len(beads)
        assert {bead for value in values for bead in truth_tables.beads(value)} == beads


@pytest.mark.parametrize("seed", range(12))
def test_bits_follow_declaration_order(seed):
    world = World(seed)
    for _ in range(20):
        value, found = world.solved_value()
        variables = list(value.scope)
        ranks = {sum(1 << place for place, v in enumerate(reversed(variables)) if v in point) for point in found}
        assert truth_tables.bits(value) == "".join("01"[rank in ranks] for rank in range(1 << len(variables)))
        flips = {v for v in variables for point in found if (point ^ {v}) not in found}
        assert set(structure.support(value)) == (set().union(*found) if value.kind == "family" else flips)


def test_a_table_over_any_functions():
    a, b, c = World(0, 3).variables
    assert truth_tables.from_bits(a.workspace, "0110", [a & b, ~c]) == (a & b) ^ ~c
    assert truth_tables.from_bits(a.workspace, "0111", [a, a]) == a
