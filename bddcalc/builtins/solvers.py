"""The built-ins that state a problem for one of the search programs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.language.registry import ArgumentError, Remark, builtin
from bddcalc.values.polling import polled
from bddcalc.values.value import a_kind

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


@builtin(group="Solvers", book="Section 7.2.2.1")
def cover(
    workspace: Workspace,
    remark: Remark,
    options: list[object],
    *,
    secondary: list[object] | None = None,
    primary: list[object] | None = None,
) -> CoverProblem:
    """An exact cover problem: choose options so that each primary item is in exactly one.

    An option is a list of item names. A secondary item may be left out, or be shared by options that give it the same
    colour, as in "x:A". All other items are primary; `primary=` lists them, so that a misspelt or missing one shows.
    `P.option[k]` is the variable of option k.

    >>> P = cover([["p", "x:A"], ["q", "x:A"], ["q", "x:B"]], secondary=["x"])
    >>> count(P)
    1
    >>> first(P)
    p x:A
    q x:A
    """
    from bddcalc.solvers.cover.problem import CoverProblem

    words = [_names(option, 0, f"option {number}") for number, option in enumerate(polled(options), 1)]
    optional = _names(secondary or [], "secondary", "`secondary`")
    if primary is None:
        mentioned = dict.fromkeys(word.partition(":")[0] for option in polled(words) for word in option)
        excluded = {"", *optional}
        required = [name for name in mentioned if name not in excluded]
    else:
        required = _names(primary, "primary", "`primary`")
    problem = CoverProblem(workspace, required, optional, words)
    problem.warn_of_dropped(lambda _, text: workspace.note(text))
    if repeated := problem.repeated_options():
        remark(repeated[1], "to have each option once, write unique(sorted(o) for o in options)", "options")
    if (number := _merged_number([*options, secondary, primary])) is not None:
        hint = f'if they are two, name them apart, as in "row{number}" and "column{number}"'
        remark(f'the number {number} and the string "{number}" are one item', hint, "items")
    return problem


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
