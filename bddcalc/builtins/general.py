"""Printing, lists, strings and numbers."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import as_list, describe, flatten
from bddcalc.language.operators.arithmetic import NUMBERS, approximate, exact, is_term
from bddcalc.language.registry import ArgumentError, Context, builtin
from bddcalc.language.syntax.tree import MOST_DIGITS, whole_number
from bddcalc.values.arrays import VariableArray
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.names import spell_string
from bddcalc.values.polling import polled, sorted_positions
from bddcalc.values.sets import Element
from bddcalc.values.solvable import Solvable
from bddcalc.values.value import Value, kind_of

if TYPE_CHECKING:
    from pathlib import Path

    from bddcalc.values.quantities.quantity import Quantity
    from bddcalc.values.value import Number
    from bddcalc.values.workspace import Workspace

_TERMS_PER_POLL = 256  # trades the cost of polling for a prompt Ctrl-C; no benchmark chose it


@builtin(group="General")
def print_(context: Context, *values: object) -> None:
    """Write the values on one line, with spaces between them. Strings lose their quotes.

    >>> print("solutions:", 2**3 - 1)
    solutions: 7
    """
    context.write(" ".join(str_(context.workspace, value) for value in values))


@builtin(group="General")
def str_(workspace: Workspace, value: object, *, style: str | None = None) -> str:
    """The value as text, as `print` writes it.

    For a function or a term list, `style=` is "textbook", "latex", "python", "c", "verilog", "nand" or "nor".

    >>> "n = " + str(3/4)
    "n = 3/4"
    >>> str(formula("AB' + C"), style="c")
    "(A && !B) || C"
    """
    if style is not None:
        from bddcalc.builtins.notation import in_style

        return in_style(workspace, value, style)
    from bddcalc.render.text import plain

    return plain(value)


@builtin(group="General")
def float_(number: Number | float) -> float:
    """The number as a decimal of about 16 digits. Arithmetic on it is no longer exact.

    >>> float(1/8)
    0.125
    """
    return approximate(number)


@builtin(group="General")
def int_(value: Number | float | bool | str, base: int | None = None) -> int:
    """The whole number that a string spells, in base 10 unless another is given; or a number without its fraction.

    >>> [int("12"), int("101", 2), int(-7/2)]
    [12, 5, -3]
    """
    if not isinstance(value, str):
        if base is not None:
            raise ArgumentError(0, f"`int` with a base needs a string, but this is {describe(value)}")
        return int(exact(value))
    if base is not None and not 2 <= base <= 36:
        raise CalcError("a base is a number from 2 to 36")
    if len(value) > MOST_DIGITS:
        raise TooLarge(f"this number is too long: the limit is {MOST_DIGITS:,} digits")
    if match := re.fullmatch(r"\s*([-+]?)([^\W_]++(?:_[^\W_]++)*+)\s*", value):
        with suppress(ValueError):
            return whole_number(match[2].replace("_", ""), base or 10) * (-1 if match[1] == "-" else 1)
    shown = spell_string(value[:40] + "…" * (len(value) > 40))
    hint = "`split` takes a text apart" if len(value.split(maxsplit=1)) > 1 else None
    raise ArgumentError(0, f"{shown} is not a whole number" + (f" in base {base}" if base else ""), hint)


@builtin(group="General")
def len_(items: object) -> int:
    """The number of items in a list, an array, a set, a dictionary or a string, or of members in a family.

    >>> len(1..10 by 3)
    4
    """
    if isinstance(items, Solvable) and items.kind == "family":
        return items.count()
    listed = items if isinstance(items, list | str | VariableArray | Dictionary) else as_list(items)
    if listed is None:
        hint = (
            "`count` gives the number of solutions, and `size` that of nodes" if hasattr(items, "as_diagram") else None
        )
        hint = "`keys(r)` lists its fields" if kind_of(items) == "record" else hint
        raise ArgumentError(0, f"`len` needs a list, a set or a string, but this is {describe(items)}", hint)
    return len(listed)


@builtin(group="General")
def reverse(items: str | list[object]) -> str | list[object]:
    """The list or the string, backwards.

    >>> reverse(1..4)
    [4, 3, 2, 1]
    """
    return items[::-1]


def _sort_key(item: Any) -> tuple[Any, ...]:
    limits.poll()
    if isinstance(item, NUMBERS):
        return 0, exact(item)
    if isinstance(item, str):
        return 1, item
    if isinstance(item, Element):
        return 2, item.number
    if (items := as_list(item)) is not None:
        return 3, list(map(_sort_key, items))
    raise ArgumentError(
        0, f"{describe(item)} has no place in a sorted list", "numbers, strings, variables and lists do"
    )


@builtin(group="General")
def sorted_(items: list[object], by: list[object] | None = None) -> list[object]:
    """The items in rising order, or in that of the keys in `by`, one for each item.

    Numbers come first, then strings, then variables in the order of their declaration, then lists.

    >>> sorted(["NH", "ME", "VT"])
    ["ME", "NH", "VT"]
    >>> sorted(["long", "a", "to"], by=[4, 1, 2])
    ["a", "to", "long"]
    """
    if by is not None and len(by) != len(items):
        raise CalcError(f"`by` has {len(by)} keys for {len(items)} items")
    keys: list[Any] = items if by is None else by
    if set(map(type, keys)) not in ({int}, {str}):
        keys = list(map(_sort_key, keys))
    return [items[position] for position in polled(sorted_positions(keys))]


def _require_terms(name: str, terms: list[Any]) -> None:
    for term in {type(term): term for term in terms}.values():
        if not is_term(exact(term)):
            hint = "`union` unites a list of families" if (name, kind_of(term)) == ("sum", "family") else None
            raise CalcError(f"`{name}` needs numbers, functions or quantities, but one item is {describe(term)}", hint)


@builtin(group="General")
def sum_(workspace: Workspace, terms: list[object]) -> object:
    """The total of numbers, or a quantity: the sum of functions counts those that are true.

    >>> sum(k**2 for k in 1..4)
    30
    >>> count(sum([a, b, c]) == 2)
    3
    """
    items = flatten(terms)
    _require_terms("sum", items)
    if any(isinstance(item, Value) for item in items):
        from bddcalc.values.quantities.quantity import total

        return total(workspace, list(map(exact, items)))
    is_approximate = float in set(map(type, items))
    result: int | Fraction = 0
    for start in range(0, len(items), _TERMS_PER_POLL):
        limits.poll()
        some = items[start : start + _TERMS_PER_POLL]
        result += sum(map(exact, some) if is_approximate else some)
    return approximate(result) if is_approximate else result


def _extreme(workspace: Workspace, values: tuple[Any, ...], greatest: bool) -> Any:
    name, choose = ("max", max) if greatest else ("min", min)
    if len(values) == 2 and type(values[0]) is int is type(values[1]):
        return choose(values)
    items = flatten(list(values))
    if not items:
        raise CalcError(f"`{name}` needs at least one item")
    if all(isinstance(item, NUMBERS) for item in items) or all(kind_of(item) == "string" for item in items):
        return choose(items, key=exact)
    _require_terms(name, items)
    from bddcalc.values.quantities.quantity import extreme

    return extreme(workspace, list(map(exact, items)), greatest)


@builtin(group="General")
def min_(workspace: Workspace, *values: object) -> object:
    """The least of several numbers, strings or quantities, or of a list of them.

    >>> min(3, 1/2, 2)
    1/2
    """
    return _extreme(workspace, values, greatest=False)


@builtin(group="General")
def max_(workspace: Workspace, *values: object) -> object:
    """The greatest of several numbers, strings or quantities, or of a list of them.

    >>> max(k * (10 - k) for k in 0..10)
    25
    """
    return _extreme(workspace, values, greatest=True)


@builtin(group="General")
def abs_(number: Number | Quantity | float) -> object:
    """The number or the quantity without its sign.

    >>> abs(3 - 10)
    7
    """
    return abs(number)


@builtin(group="General")
def lines(workspace: Workspace, path: Path) -> list[str]:
    """The lines of a text file, as strings, without their line ends or the blank lines at the end of the file.

    >>> save(a ^ b, "odd.csv")
    >>> lines("odd.csv")
    ["a,b", "0,1", "1,0"]
    """
    from bddcalc.formats.io.text import each_line, read_text

    found = list(each_line(read_text(path, workspace.note)))
    while found and not found[-1]:
        found.pop()
    return found
