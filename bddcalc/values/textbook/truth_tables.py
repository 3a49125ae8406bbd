"""Truth tables as strings of 0s and 1s, whose first variable is the most significant."""

from collections.abc import Iterator, Sequence

from bddcalc.kernel import rules
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store
from bddcalc.values.deferred.operations import Table
from bddcalc.values.function import Function, Variable, derive, scope_of
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.workspace import Workspace

MOST_TABLE_VARIABLES = 24
_VERDICTS = bytes.maketrans(b"01", b"\0\1")


def check_width(variable_count: int, most: int, what: str) -> None:
    if variable_count > most:
        raise TooLarge(f"{what} of {variable_count:,} variables is too large: the limit is {most} variables")


def _subtables(packed: Packed, levels: Sequence[int]) -> Iterator[str]:
    """The table of each branch node from its own level down, in the order of the nodes, and last that of the root."""
    lengths = {level: 1 << (len(levels) - place) for place, level in enumerate(levels)}
    tables = ["0", "1"]

    def stretch(table: str, length: int) -> str:
        return table * (length // len(table)) if packed.rule == rules.BDD else table.ljust(length, "0")

    for node in range(2, packed.node_count):
        level, lo, hi = packed.node(node)
        limits.spend(128 + lengths[level] // 16)
        tables.append(stretch(tables[lo], lengths[level] // 2) + stretch(tables[hi], lengths[level] // 2))
        yield tables[-1]
    yield stretch(tables[packed.root], 1 << len(levels))


def rearranged(table: str, old: Sequence[int], new: Sequence[int]) -> str:
    """The table for the same variables in another sequence, made by exchanging two at a time."""
    current = list(old)
    if current == list(new):
        return table
    number = int(table[::-1], 2)  # entry k is bit k

    def where_true(place: int) -> int:
        half = len(table) >> (place + 1)
        return int(("1" * half + "0" * half) * (1 << place), 2)

    for place, variable in enumerate(new):
        limits.poll()
        if (other := current.index(variable)) != place:
            distance = (len(table) >> (place + 1)) - (len(table) >> (other + 1))
            moving = (number ^ (number >> distance)) & where_true(other) & ~where_true(place)
            number ^= moving | (moving << distance)
            current[place], current[other] = variable, current[place]
    return f"{number:0{len(table)}b}"[::-1]


def bits(value: DiagramValue) -> str:
    """The truth table over the scope, in declaration order."""
    check_width(len(value.scope), MOST_TABLE_VARIABLES, "a truth table")
    packed, level_of = value.diagram.packed(), value.workspace.store.level_of
    levels = [level_of[variable] for variable in value.scope]
    *_, table = _subtables(packed, sorted(levels))
    return rearranged(table, sorted(levels), levels)


def beads(value: DiagramValue) -> list[str]:
    """The subtable of each node, from the root down to the sinks, in the current order."""
    check_width(len(value.scope), MOST_TABLE_VARIABLES, "a truth table")
    packed = value.diagram.packed().canonical()
    if packed.root < 2:
        return [str(packed.root)]
    *branches, _ = _subtables(packed, value.scope_levels())
    return branches[::-1] + ["0", "1"][packed.node_count - packed.size() :]


def from_bits(workspace: Workspace, table: str, inputs: Sequence[Function]) -> Function:
    """The function of the inputs with this table, which has an entry for each combination of their values."""
    store = workspace.store
    numbers = [each.number for each in inputs if isinstance(each, Variable)]
    if len(set(numbers)) < len(inputs):
        packed = Store().from_table(list(range(len(inputs))), table.encode().translate(_VERDICTS)).packed()
        return derive(workspace, Table(packed), [inputs[level] for level in packed.levels()], scope_of(inputs))
    levels = [store.level_of[number] for number in numbers]
    verdicts = rearranged(table, levels, sorted(levels)).encode().translate(_VERDICTS)
    return Function(workspace, store.from_table(sorted(levels), verdicts), Scope(numbers))
