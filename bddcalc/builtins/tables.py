"""Truth tables and Karnaugh maps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.builtins.notation import distinct_numbers
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.language.coercion import MISFIT, read_annotation
from bddcalc.language.registry import ArgumentError, Unevaluated, builtin
from bddcalc.render.text import inline
from bddcalc.render.variables import names_of
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.textbook import truth_tables
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.textbook.table import Panel, Table
from bddcalc.values.value import Record, a_kind, kind_of

if TYPE_CHECKING:
    from bddcalc.values.function import Variable
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.workspace import Workspace

MOST_TABLE_VARIABLES = 16
MOST_MAP_VARIABLES = 8
LONGEST_TITLE = 32
DONT_CARE = "x"
_COLUMN = "DiagramValue | PartialFunction | TermList"


def _outputs_of(value: Any) -> tuple[list[int], dict[str, Any]] | None:
    """The inputs and the named outputs of a circuit or a shared cover."""
    if isinstance(value, Record):
        from bddcalc.formats.logic.terms import specification_of

        return specification_of(value)
    return (value.variables, value.output.entries) if kind_of(value) == "shared cover" else None


def _titled(workspace: Workspace, arguments: Sequence[Unevaluated]) -> tuple[list[int], list[tuple[str, Any]]]:
    """The inputs of any circuits, and each value under its own text; the items of a list go under their formulas."""
    expected = read_annotation(f"{_COLUMN} | list[{_COLUMN}]", {})
    inputs: list[int] = []
    titled: list[tuple[str, Any]] = []
    for place, argument in enumerate(arguments):
        written = argument.evaluate()
        if (ports := _outputs_of(written)) is not None:
            inputs += ports[0]
            titled += ports[1].items()
        elif (value := expected.convert(workspace, written)) is MISFIT:
            is_quantity = kind_of(written) == "quantity"
            hint = "compare a quantity with a number, or take a `bit` of it" if is_quantity else None
            raise ArgumentError(place, f"a table shows functions and families, but this is {a_kind(written)}", hint)
        elif isinstance(value, list):
            for index, item in enumerate(value, 1):
                titled.append((f"{argument.name}[{index}]" if argument.name else inline(item), item))
        else:
            titled.append((" ".join(argument.source.split()), value))
    if not titled:
        raise CalcError("a table needs at least one function or family")
    return inputs, [(title, f.function if kind_of(f) == "term list" else f) for title, f in titled]


def _column(f: Any, variables: list[int]) -> list[int | str]:
    if isinstance(f, PartialFunction):
        pairs = zip(_column(f.on, variables), _column(f.care, variables), strict=True)
        return [on if cared_for else DONT_CARE for on, cared_for in pairs]
    bits = truth_tables.bits(f.widened(Scope(variables)))
    return list(map(int, truth_tables.rearranged(bits, sorted(variables), variables)))


def clipped_title(title: str) -> str:
    return title if len(title) <= LONGEST_TITLE else title[: LONGEST_TITLE - 1] + "…"


def _tabulate(
    workspace: Workspace,
    fs: Sequence[Unevaluated],
    over: VariableSet | None,
    order: list[Variable] | None,
    most: int,
    what: str,
) -> tuple[list[str], list[str], list[list[int | str]]]:
    """The titles, the names of the variables, and each value's truth table over them all."""
    inputs, titled = _titled(workspace, fs)
    scope = union_of([f.scope for _, f in titled] + ([] if over is None else [over.members]))
    variables = list(dict.fromkeys([*distinct_numbers("order", order or []), *inputs, *scope]))
    truth_tables.check_width(len(variables), most, what)
    titles = [clipped_title(title) for title, _ in titled]
    return titles, names_of(workspace, variables), [_column(f, variables) for _, f in polled(titled, 1)]


@builtin(group="Structure")
def table(
    workspace: Workspace,
    *fs: Unevaluated,
    over: VariableSet | None = None,
    order: list[Variable] | None = None,
    numbered: bool = False,
) -> Table:
    """The truth table of one or more functions, families or circuits, side by side. A don't-care shows as x.

    The variables of `order=` come first, and `numbered=true` gives each row its number. `save` writes a table as
    .tex, .md, .html or .csv.

    >>> table(a & b, a -> b)
    a b │ a & b  a -> b
    ────┼──────────────
    0 0 │   0      1
    0 1 │   0      1
    1 0 │   0      0
    1 1 │   1      1
    >>> f = from_minterms([1], [b, a], dontcares=[2])
    >>> table(f, order=[b, a], numbered=true)
    # b a │ f
    ──────┼──
    0 0 0 │ 0
    1 0 1 │ 1
    2 1 0 │ x
    3 1 1 │ 0
    """
    titles, variables, columns = _tabulate(workspace, fs, over, order, MOST_TABLE_VARIABLES, "a table")
    places = range(len(variables) - 1, -1, -1)
    rows = [
        [*[point] * numbered, *((point >> place) & 1 for place in places), *(column[point] for column in columns)]
        for point in polled(range(1 << len(variables)))
    ]
    return Table([Panel("", ["#"] * numbered + variables + titles, rows, numbered + len(variables))])


def _gray_codes(length: int) -> list[str]:
    return [f"{rank ^ rank >> 1 | 1 << length:b}"[1:] for rank in range(1 << length)]


@builtin(group="Structure")
def kmap(
    workspace: Workspace, *fs: Unevaluated, over: VariableSet | None = None, order: list[Variable] | None = None
) -> Table:
    """The Karnaugh map of one or more functions or families, side by side. Neighbouring cells differ in one variable.

    The first half of the variables label the rows; those of `order=` come first. A don't-care shows as x.
    `draw(kmap(f))` rings the terms of a minimal cover, and writes SVG or TikZ.

    >>> kmap(median(a, b, c))
    median(a, b, c)
    a \\ b c │ 00  01  11  10
    ────────┼───────────────
       0    │ 0   0   1   0
       1    │ 0   1   1   1
    """
    titles, variables, columns = _tabulate(workspace, fs, over, order, MOST_MAP_VARIABLES, "a Karnaugh map")
    half = len(variables) // 2
    down, across = _gray_codes(half), _gray_codes(len(variables) - half)
    header = [f"{' '.join(variables[:half])} \\ {' '.join(variables[half:])}".strip(), *across]
    return Table(
        [
            Panel(title, header, [[row, *(cells[int(f"0{row}{end}", 2)] for end in across)] for row in down], 1)
            for title, cells in zip(titles, columns, strict=True)
        ]
    )
