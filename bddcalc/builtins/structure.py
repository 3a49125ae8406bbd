"""The built-ins that describe a diagram or spell out its truth table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.builtins.build import spread
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import union_of
from bddcalc.language.coercion import MISFIT, read_annotation
from bddcalc.language.registry import ArgumentError, Unevaluated, builtin
from bddcalc.render.text import inline
from bddcalc.render.variables import name_of, names_of
from bddcalc.values import truth_tables
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.queries import structure
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.table import Panel, Table
from bddcalc.values.value import a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

MOST_TABLE_VARIABLES = 16
MOST_MAP_VARIABLES = 8
MOST_INSTRUCTIONS = 10**6
LONGEST_TITLE = 32


def _widened(fs: tuple[Any, ...], over: VariableSet | None) -> list[DiagramValue]:
    return [f.widened(None if over is None else over.members) for f in spread(fs)]


@builtin(group="Structure", book="B(f) and Z(f)")
def size(*fs: DiagramValue | list[DiagramValue], over: VariableSet | None = None) -> int:
    """The number of nodes, with the sinks. Of several values, or a list, nodes that they share count once.

    >>> size(median(a, b, c))
    6
    >>> size(a & b & c, b & c)
    5
    """
    return structure.size(_widened(fs, over))


@builtin(group="Structure", book="eq. (77)")
def profile(*fs: DiagramValue | list[DiagramValue], over: VariableSet | None = None) -> list[int]:
    """The number of nodes for each variable of the scope, in the current order, and then the number of sinks.

    >>> profile(median(a, b, c))
    [1, 2, 1, 2]
    """
    return structure.profile(_widened(fs, over))


@builtin(group="Structure", book="eq. (82)")
def quasi_profile(*fs: DiagramValue | list[DiagramValue], over: VariableSet | None = None) -> list[int]:
    """The number of distinct subfunctions after each number of variables is fixed: the profile if no arc may skip.

    >>> quasi_profile(median(a, b, c))
    [1, 2, 3, 2]
    """
    return structure.quasi_profile(_widened(fs, over))


@builtin(group="Structure")
def scope(workspace: Workspace, *fs: DiagramValue | Quantity | list[DiagramValue | Quantity]) -> VariableSet:
    """The variables that a value is about, and that its solutions are counted over.

    >>> scope(a & (b | ~b))
    {a, b}
    """
    return structure.Variables(workspace, union_of([f.scope for f in spread(fs)]))


@builtin(group="Structure")
def support(workspace: Workspace, *fs: DiagramValue | Quantity | list[DiagramValue | Quantity]) -> VariableSet:
    """The variables that a function or a quantity really depends on, or that some member of a family holds.

    >>> support(a & (b | ~b))
    {a}
    """
    return structure.Variables(workspace, union_of([structure.support(f) for f in spread(fs)]))


@builtin(group="Structure")
def bits(f: DiagramValue, *, over: VariableSet | None = None) -> str:
    """The truth table as a string, with the variables in declaration order, the first the most significant.

    >>> bits(median(a, b, c))
    "00010111"
    """
    return truth_tables.bits(_widened((f,), over)[0])


@builtin(group="Structure", book="eq. (4)")
def beads(f: DiagramValue, *, over: VariableSet | None = None) -> list[str]:
    """The truth table of each node, from the root down, in the current order. Those of a family are its zeads.

    >>> beads(median(a, b, c))
    ["00010111", "0001", "0111", "01", "0", "1"]
    """
    return truth_tables.beads(_widened((f,), over)[0])


def _titled(workspace: Workspace, arguments: Sequence[Unevaluated]) -> list[tuple[str, DiagramValue]]:
    """Each argument's value under its own text; the items of a list go under their formulas."""
    expected = read_annotation("DiagramValue | list[DiagramValue]", {})
    titled = []
    for place, argument in enumerate(arguments):
        written = argument.evaluate()
        if (value := expected.convert(workspace, written)) is MISFIT:
            hint = "compare a quantity with a number, or take a `bit` of it" if isinstance(written, Quantity) else None
            raise ArgumentError(place, f"a table shows functions and families, but this is {a_kind(written)}", hint)
        if not isinstance(value, list):
            titled.append((" ".join(argument.source.split()), value))
        for index, item in enumerate(value if isinstance(value, list) else (), 1):
            titled.append((f"{argument.name}[{index}]" if argument.name else inline(item), item))
    if not titled:
        raise CalcError("a table needs at least one function or family")
    return [(title if len(title) <= LONGEST_TITLE else title[: LONGEST_TITLE - 1] + "…", f) for title, f in titled]


@builtin(group="Structure")
def table(workspace: Workspace, *fs: Unevaluated, over: VariableSet | None = None) -> Table:
    """The truth table of one or more functions or families, side by side.

    >>> table(a & b, a -> b)
    a b │ a & b  a -> b
    ────┼──────────────
    0 0 │   0      1
    0 1 │   0      1
    1 0 │   0      0
    1 1 │   1      1
    """
    titles, variables, columns = _tabulate(workspace, fs, over, MOST_TABLE_VARIABLES, "a table")
    rows = [
        [point >> place & 1 for place in reversed(range(len(variables)))] + [int(column[point]) for column in columns]
        for point in polled(range(1 << len(variables)))
    ]
    return Table([Panel("", variables + titles, rows, len(variables))])


def _tabulate(
    workspace: Workspace, fs: Sequence[Unevaluated], over: VariableSet | None, most: int, what: str
) -> tuple[list[str], list[str], list[str]]:
    """The titles, the names of the variables, and each value's truth table over them all."""
    titled = _titled(workspace, fs)
    variables = union_of([f.scope for _, f in titled] + ([] if over is None else [over.members]))
    truth_tables.check_width(len(variables), most, what)
    columns = [truth_tables.bits(f.widened(variables)) for _, f in titled]
    return [title for title, _ in titled], names_of(workspace, variables), columns


def _gray_codes(length: int) -> list[str]:
    return [f"{rank ^ rank >> 1 | 1 << length:b}"[1:] for rank in range(1 << length)]


@builtin(group="Structure")
def kmap(workspace: Workspace, *fs: Unevaluated, over: VariableSet | None = None) -> Table:
    """The Karnaugh map of one or more functions or families, side by side. Neighbouring cells differ in one variable.

    >>> kmap(median(a, b, c))
    median(a, b, c)
    a \\ b c │ 00  01  11  10
    ────────┼───────────────
       0    │ 0   0   1   0
       1    │ 0   1   1   1
    """
    titles, variables, columns = _tabulate(workspace, fs, over, MOST_MAP_VARIABLES, "a Karnaugh map")
    half = len(variables) // 2
    down, across = _gray_codes(half), _gray_codes(len(variables) - half)
    header = [f"{' '.join(variables[:half])} \\ {' '.join(variables[half:])}".strip(), *across]
    return Table(
        [
            Panel(title, header, [[row, *(int(cells[int(f"0{row}{end}", 2)]) for end in across)] for row in down], 1)
            for title, cells in zip(titles, columns, strict=True)
        ]
    )


@builtin(group="Structure", book="eq. (8)")
def instructions(f: DiagramValue) -> Table:
    """The diagram as a program, root first: instruction k tests a variable, and goes on to LO if it is 0, else to HI.

    >>> instructions(a ^ b)
    k │ variable  LO  HI
    ──┼─────────────────
    4 │    a      3   2
    3 │    b      0   1
    2 │    b      1   0
    1 │    ⊤      1   1
    0 │    ⊥      0   0
    """
    packed = f.diagram.packed()
    if packed.node_count > MOST_INSTRUCTIONS:
        raise TooLarge(f"this would list {packed.node_count:,} instructions, and the limit is {MOST_INSTRUCTIONS:,}")
    packed = packed.canonical()
    names = {level: name_of(f.workspace, f.workspace.store.variable_at[level]) for level in packed.levels()}
    rows: list[list[Any]] = []
    for node in polled(range(packed.root, 1, -1)):
        level, lo, hi = packed.node(node)
        rows.append([node, names[level], lo, hi])
    rows += [[1, "⊤", 1, 1], [0, "⊥", 0, 0]][packed.root == 0 :]
    return Table([Panel("", ["k", "variable", "LO", "HI"], rows, 1)])
