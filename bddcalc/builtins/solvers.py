"""The built-ins that state a problem for one of the search programs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.language.registry import ArgumentError, Remark, builtin
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.names import spell_string
from bddcalc.values.polling import polled
from bddcalc.values.value import Number, a_kind

if TYPE_CHECKING:
    from bddcalc.solvers.cover.problem import CoverProblem
    from bddcalc.solvers.latin.problem import PartialSquare
    from bddcalc.values.workspace import Workspace


def _names(items: object, place: int | str, owner: str) -> list[str]:
    """A string is split at its spaces, and a whole number is named by its digits."""
    if isinstance(items, str):
        return items.split()
    if not isinstance(items, list):
        raise ArgumentError(place, f"{owner} must be a list of item names, but it is {a_kind(items)}")
    for item in polled(items):
        if type(item) not in (str, int):
            hint = 'make one name of several parts as in f"{i},{j}"'
            raise ArgumentError(place, f"an item is a string or a whole number, but {owner} has {a_kind(item)}", hint)
    return list(map(str, items))


def _merged_number(groups: list[object]) -> int | None:
    """A number that is also listed as a string."""
    items = {item for group in polled(groups) if isinstance(group, list) for item in group}
    return min((item for item in items if type(item) is int and str(item) in items), default=None)


def _by_name(entries: Dictionary, place: int | str, owner: str) -> dict[str, object]:
    named = dict(zip(_names(entries.keys(), place, owner), entries.entries.values(), strict=True))
    if len(named) < len(entries):
        raise ArgumentError(place, f"{owner} has an item twice, as a number and as a string")
    return named


def _bounds(name: str, times: object) -> tuple[int, int]:
    numbers: list[Any] = times if isinstance(times, list) else [times]
    if not numbers or any(type(each) is not int or each != numbers[0] + k for k, each in enumerate(polled(numbers))):
        message = f"the times of the item {spell_string(name)} must be a whole number, or a range that is not empty"
        raise ArgumentError("times", message, "write the least and the most as in 2..5")
    return numbers[0], numbers[-1]


@builtin(group="Solvers", book="Section 7.2.2.1")
def cover(
    workspace: Workspace,
    remark: Remark,
    options: list[object],
    *,
    secondary: list[object] | None = None,
    primary: list[object] | None = None,
    times: Dictionary | None = None,
    costs: list[Number] | None = None,
) -> CoverProblem:
    """An exact cover problem: choose options so that each primary item is in exactly one.

    An option is a list of item names. A secondary item may be left out, or be shared by options that give it the same
    colour, as in "x:A". All other items are primary; `primary=` lists them, so that a misspelt or missing one shows.
    `times=` gives primary items another number of options to be in, or a range. `costs=` has a number for each option,
    and `P.cost` is the sum of those chosen. `P.option[k]` is the variable of option k.

    >>> P = cover([["p", "x:A"], ["q", "x:A"], ["q", "x:B"]], secondary=["x"])
    >>> count(P)
    1
    >>> first(P)
    p x:A
    q x:A
    >>> Q = cover(["a", "a b", "a c", "b", "c"], times={"a": 2..3}, costs=[5, 1, 1, 2, 2])
    >>> [count(Q), minimize(Q, Q.cost).value]
    [4, 2]
    """
    from bddcalc.solvers.cover.extended import cover_problem

    words = [_names(option, 0, f"option {number}") for number, option in enumerate(polled(options), 1)]
    optional = _names(secondary or [], "secondary", "`secondary`")
    if primary is None:
        mentioned = dict.fromkeys(word.partition(":")[0] for option in polled(words) for word in option)
        excluded = {"", *optional}
        required = [name for name in mentioned if name not in excluded]
    else:
        required = _names(primary, "primary", "`primary`")
    given = _by_name(times, "times", "`times`") if times else {}
    bounds = {name: _bounds(name, each) for name, each in polled(given.items())}
    problem = cover_problem(workspace, required, optional, words, bounds, costs)
    problem.warn_of_dropped(lambda _, text: workspace.note(text))
    if not bounds and costs is None and (repeated := problem.repeated_options()):
        remark(repeated[1], "to have each option once, write unique(sorted(o) for o in options)", "options")
    if (number := _merged_number([*options, secondary, primary])) is not None:
        hint = f'if they are two, name them apart, as in "row{number}" and "column{number}"'
        remark(f'the number {number} and the string "{number}" are one item', hint, "items")
    return problem


def _cells(rows: object, place: int, owner: str) -> list[tuple[int, int]]:
    from bddcalc.solvers.cover.placements import cells_in

    if not isinstance(rows, list) or not all(isinstance(row, str) for row in polled(rows)):
        raise ArgumentError(place, f"{owner} must be a list of rows, each a string", 'such as ["##", ".#"]')
    if not (cells := cells_in(rows)):
        raise ArgumentError(place, f"{owner} has no cells", "mark them with `#`; a `.` or a space is a gap")
    return cells


@builtin(group="Solvers", book="Section 7.2.2.1")
def placements(remark: Remark, pieces: Dictionary, board: list[object]) -> list[list[str]]:
    """The options for `cover` that put each piece on the board, in each distinct way to turn it or turn it over.

    The board and each piece are lists of rows, in which a `.` or a space is a gap and anything else is a cell.
    An option has the name of its piece, then its cells as "row,column", counted from 1.

    >>> placements({"D": ["##"]}, ["##", "#."])
    [["D", "1,1", "1,2"], ["D", "1,1", "2,1"]]
    """
    from bddcalc.solvers.cover.placements import name_cell, options_for

    shapes = {
        name: _cells(rows, 0, f"the piece {spell_string(name)}")
        for name, rows in _by_name(pieces, 0, "`pieces`").items()
    }
    cells = _cells(board, 1, "the board")
    for name in sorted(shapes.keys() & map(name_cell, polled(cells))):
        raise ArgumentError(0, f"the piece {spell_string(name)} has the name of a cell")
    options = options_for(shapes, cells)
    placed = {name for option in polled(options) for name in option}
    if missing := next((name for name in [*shapes, *map(name_cell, polled(cells))] if name not in placed), None):
        what = f"the piece {missing} fits nowhere" if missing in shapes else f"no piece can cover the cell {missing}"
        remark(
            f"{what}, so `cover` will not ask for it", "to make it an item, list all items in `primary=`", "placements"
        )
    return options


@builtin(group="Solvers")
def latin(workspace: Workspace, rows: list[object]) -> PartialSquare:
    """A partial latin square, whose solutions are its completions.

    A row is a string, with `.` for a hole and the symbols 1-9, a-z, A-Z, or a list of numbers with 0 for a hole.
    `swaps=true` in a query leaves out the completions that a 2 by 2 swap would make lexicographically greater.
    `L.cell[i, j, k]` says that row i has k in column j.

    >>> L = latin(["12..", "21..", "....", "...."])
    >>> [count(L), count(L, swaps=true)]
    [8, 1]
    >>> first(L, swaps=true)
    1243
    2134
    4321
    3412
    """
    from bddcalc.solvers.latin.problem import SYMBOLS, PartialSquare, check_rows, decode_row

    decoded: list[list[int]] = []
    for number, row in enumerate(polled(rows), 1):
        if isinstance(row, str):
            decoded.append(decode_row(number, "".join(row.split())))
        elif isinstance(row, list) and all(type(symbol) is int for symbol in polled(row)):
            decoded.append(list(row))
        else:
            raise ArgumentError(0, f"row {number} must be a string or a list of whole numbers")
    check_rows(decoded, SYMBOLS if all(isinstance(row, str) for row in rows) else None)
    return PartialSquare(workspace, decoded)
