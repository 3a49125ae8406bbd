"""Functions with don't-cares, and functions as the numbers of their minterms, first variable most significant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from bddcalc.kernel.queries.walks import list_solutions
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.names import spell_label
from bddcalc.values.polling import polled
from bddcalc.values.queries.solutions import check_length
from bddcalc.values.textbook import truth_tables
from bddcalc.values.value import Value

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

DONT_CARES = "-xX"


class PartialFunction(Value):
    """True on `on`, false on the rest of `care`, and free elsewhere. Both have the same scope."""

    __slots__ = ("care", "on", "scope", "workspace")
    kind = "partial function"

    def __init__(self, on: Function, care: Function) -> None:
        self.workspace = on.workspace
        if self.workspace.ranges:
            self.workspace.ranges.refuse(on.scope | care.scope, "a partial function")
        self.on = on & care
        self.scope = self.on.scope
        self.care = care.with_scope(self.scope)

    def fields(self) -> tuple[str, ...]:
        return "on", "care"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, PartialFunction):
            return self.on == other.on and self.care == other.care
        return self.care == 1 and self.on == other if isinstance(other, Function) else NotImplemented


def bounds_of(f: Function | PartialFunction) -> tuple[Function, Function]:
    """Where it must be true, and where it may be."""
    return (f.on, f.on | ~f.care) if isinstance(f, PartialFunction) else (f, f)


def cared_for(f: Function | PartialFunction, care: Function | None) -> Function | PartialFunction:
    if care is None:
        return f
    return PartialFunction(f.on, f.care & care) if isinstance(f, PartialFunction) else PartialFunction(f, care)


def from_table(workspace: Workspace, table: str, inputs: Sequence[Function]) -> PartialFunction:
    """As `truth_tables.from_bits`, for a table that has don't-cares."""
    on, care = (str.maketrans("01" + DONT_CARES, marks + "0" * len(DONT_CARES)) for marks in ("01", "11"))
    return PartialFunction(*(truth_tables.from_bits(workspace, table.translate(each), inputs) for each in (on, care)))


def from_minterms(workspace: Workspace, numbers: Iterable[int], variables: Sequence[int]) -> Function:
    """The variables are distinct."""
    store, width = workspace.store, len(variables)
    levels = [store.level_of[variable] for variable in variables]
    points = []
    for number in polled(numbers):
        if number < 0 or number >> width:
            last = (1 << width) - 1 if width <= 64 else f"2**{width} - 1"
            which = f"minterm {number}" if number.bit_length() <= 64 else "such minterm"
            raise CalcError(f"there is no {which}: with {width} variable{'s' * (width != 1)} they run from 0 to {last}")
        points.append([level for level, bit in zip(levels, f"{number:0{width}b}", strict=False) if bit == "1"])
    return Function(workspace, store.convert(store.from_sets(points), sorted(levels)), Scope(variables))


def minterms(f: Function, variables: Sequence[int]) -> list[int]:
    """In rising order. The variables are distinct."""
    workspace, packed = f.workspace, f.diagram.packed()
    worth = {workspace.store.level_of[variable]: 1 << place for place, variable in enumerate(reversed(variables))}
    for level in packed.levels():
        if level not in worth:
            name = spell_label(workspace.labels[workspace.store.variable_at[level]])
            raise CalcError(f"the function depends on {name}, which is not in the list of variables")
    count = f.with_scope(Scope(variables)).solution_count()
    check_length(count)
    return sorted(list_solutions(packed, sorted(worth), count, lambda ones: sum(map(worth.__getitem__, ones))))
