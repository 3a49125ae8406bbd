"""The built-ins that make functions and quantities out of others."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values import function
from bddcalc.values.function import Function
from bddcalc.values.quantities import constraints, quantity
from bddcalc.values.quantities.quantity import Quantity
from bddcalc.values.textbook import truth_tables
from bddcalc.values.workspace import Workspace

if TYPE_CHECKING:
    from bddcalc.values.textbook.partial import PartialFunction


def spread(arguments: tuple[Any, ...]) -> list[Any]:
    """The arguments of a built-in that takes several values, or lists of them."""
    if len(arguments) == 1 and isinstance(arguments[0], list):
        return arguments[0]
    return [item for argument in arguments for item in (argument if isinstance(argument, list) else [argument])]


def simplest(f: Function) -> Function | bool:
    """A function of no variables is a truth value."""
    return f if f.scope else bool(f)


@builtin(group="Build")
def all_(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """True where every function of a list is. The order of combination is chosen to keep the work small.

    >>> count(all([a | b, b | c, c | d]))
    8
    >>> all(k < 4 for k in 1..3)
    true
    """
    return simplest(function.combine(workspace, rules.AND, spread(fs)))


@builtin(group="Build")
def any_(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """True where at least one function of a list is.

    >>> any([a, b, c]) == a | b | c
    true
    """
    return simplest(function.combine(workspace, rules.OR, spread(fs)))


@builtin(group="Build")
def parity(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """True where an odd number of the functions are.

    >>> bits(parity([a, b, c]))
    "01101001"
    """
    return simplest(function.combine(workspace, rules.XOR, spread(fs)))


@builtin(group="Build", book="Fig. 21")
def median(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """The majority of an odd number of functions.

    >>> median(a, b, c) == a & b | a & c | b & c
    true
    """
    voters = spread(fs)
    if len(voters) % 2 == 0:
        hint = f"`atleast({len(voters) // 2 + 1}, fs)` is a strict majority"
        raise ArgumentError(0, f"`median` needs an odd number of functions, but got {len(voters)}", hint)
    return simplest(constraints.between(workspace, len(voters) // 2 + 1, len(voters), voters))


@builtin(group="Build")
def ite(f: Function, g: Function | Quantity, h: Function | Quantity) -> object:
    """If f then g, else h: the same as `f ? g : h`. The branches may be functions, quantities or numbers.

    >>> ite(a, b, c) == a & b | ~a & c
    true
    """
    if isinstance(g, Function) and isinstance(h, Function):
        return simplest(function.ite(f, g, h))
    return quantity.choose(f, g, h)


@builtin(group="Build")
def exactly(workspace: Workspace, k: int, fs: list[Function]) -> Function | bool:
    """True where exactly k of the functions are.

    >>> count(exactly(2, [a, b, c, d]))
    6
    """
    return simplest(constraints.between(workspace, k, k, fs))


@builtin(group="Build")
def atmost(workspace: Workspace, k: int, fs: list[Function]) -> Function | bool:
    """True where k or fewer of the functions are.

    >>> count(atmost(1, [a, b, c, d]))
    5
    """
    return simplest(constraints.between(workspace, 0, k, fs))


@builtin(group="Build")
def atleast(workspace: Workspace, k: int, fs: list[Function]) -> Function | bool:
    """True where k or more of the functions are.

    >>> atleast(2, [a, b, c]) == median(a, b, c)
    true
    """
    return simplest(constraints.between(workspace, k, len(fs), fs))


@builtin(group="Build", book="exercise 44")
def symmetric(workspace: Workspace, ks: int | list[int], fs: list[Function]) -> Function | bool:
    """True where the number of true functions is one of ks.

    >>> symmetric([1, 3], [a, b, c]) == a ^ b ^ c
    true
    """
    return simplest(constraints.symmetric(workspace, ks if isinstance(ks, list) else [ks], fs))


@builtin(group="Build", book="eq. (6)")
def from_bits(
    workspace: Workspace, bits: str | list[int | str], xs: list[Function]
) -> Function | PartialFunction | bool:
    """The function of xs with this truth table. The first of xs is the most significant; spaces are ignored.

    A `-` or an `x` is a don't-care, and makes it a partial function. The table may be a list too.

    >>> from_bits("0001 0111", [a, b, c]) == median(a, b, c)
    true
    >>> from_bits([0, 1, "x", 1], [a, b]).care == (a -> b)
    true
    """
    table = "".join(bits.split() if isinstance(bits, str) else map(_entry, bits))
    if stray := table.strip("01-xX"):
        raise ArgumentError(0, f"a truth table has only 0s and 1s, or x for a don't-care, but this has {stray[0]!r}")
    if len(table) != 1 << len(xs):
        needed = 1 << len(xs) if len(xs) < 64 else f"2**{len(xs)}"
        variables = f"{len(xs)} variable{'s' * (len(xs) != 1)}"
        raise ArgumentError(0, f"a truth table of {variables} has length {needed}, but this has length {len(table)}")
    if table.strip("01"):
        from bddcalc.values.textbook.partial import from_table

        return from_table(workspace, table, xs)
    return simplest(truth_tables.from_bits(workspace, table, xs))


def _entry(item: int | str) -> str:
    if item not in (0, 1) and (isinstance(item, int) or len(item) != 1):
        raise ArgumentError(0, 'each entry of a truth table is 0, 1, or "x" for a don\'t-care')
    return str(item)


@builtin(group="Build", book="eq. (35)")
def word(workspace: Workspace, *fs: Function | list[Function]) -> object:
    """The quantity whose binary digits are these functions, the most significant first.

    >>> solutions(word([a, b, c]) == 6)
    [{a, b}]
    """
    return quantity.word(workspace, spread(fs))


@builtin(group="Build", book="eq. (35)")
def bit(q: Quantity, k: int) -> Function | bool:
    """Binary digit k of a quantity, where 0 is the least significant. Negative values are in two's complement.

    >>> bit(a + b + c, 1) == median(a, b, c)
    true
    """
    if k < 0:
        raise ArgumentError(1, "bits are numbered from 0, the least significant")
    return simplest(quantity.bit(q, k))
