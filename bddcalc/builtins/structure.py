"""The built-ins that describe a diagram or spell out its truth table in bits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.builtins.build import spread
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.scope import union_of
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.render.variables import name_of
from bddcalc.values.polling import polled
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.queries import structure
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.textbook import truth_tables
from bddcalc.values.textbook.table import Panel, Table

if TYPE_CHECKING:
    from bddcalc.solvers.two_level.term_list import TermList
    from bddcalc.values.workspace import Workspace

MOST_INSTRUCTIONS = 10**6


def _widened(fs: tuple[Any, ...], over: VariableSet | None) -> list[DiagramValue]:
    return [f.widened(None if over is None else over.members) for f in spread(fs)]


@builtin(group="Structure", book="B(f) and Z(f)")
def size(*fs: DiagramValue | TermList | list[DiagramValue], over: VariableSet | None = None) -> int:
    """The number of nodes, with the sinks. Of several values, or a list, nodes that they share count once.

    Of a term list, such as `primes(f)`, it is the size of the ZDD of its terms, with a level for each literal.

    >>> size(median(a, b, c))
    6
    >>> size(a & b & c, b & c)
    5
    """
    for place, terms in enumerate(fs):
        if not isinstance(terms, DiagramValue | list):
            if len(fs) > 1 or over is not None:
                raise ArgumentError(place, "a term list shares no nodes or variables with other values")
            return terms.products.packed.size()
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
