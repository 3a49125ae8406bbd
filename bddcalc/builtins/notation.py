"""The built-ins of the Logic group that speak as a first course does: formulas, minterms and gates."""

from __future__ import annotations

import re
from string import ascii_uppercase, digits
from typing import TYPE_CHECKING, Any

from bddcalc.builtins.build import simplest, spread
from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable, combine, constant
from bddcalc.values.names import Label, did_you_mean, spell_label, spell_string
from bddcalc.values.textbook import partial
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.value import a_kind, kind_of

if TYPE_CHECKING:
    from bddcalc.formats.logic.textbook import Formula, Tree
    from bddcalc.values.workspace import Workspace

_GATES = {"and": rules.AND, "or": rules.OR, "xor": rules.XOR, "nand": rules.AND, "nor": rules.OR, "xnor": rules.XOR}


def distinct_numbers(place: int | str, variables: list[Variable]) -> list[int]:
    numbers: dict[int, None] = {}
    for variable in variables:
        if variable.number in numbers:
            raise ArgumentError(place, f"{spell_label(variable.workspace.labels[variable.number])} is listed twice")
        numbers[variable.number] = None
    return list(numbers)


@builtin(group="Logic")
def formula(workspace: Workspace, text: str) -> Function | PartialFunction | bool:
    """The function that a textbook's formula means. With don't-cares it is a partial function, with `.on` and `.care`.

    A variable is a letter with optional digits, or a longer name that is known already; new ones are declared in
    alphabetical order. AND is `·`, `*` or nothing, OR is `+`, XOR is `⊕`, and NOT is `'` behind or `¬` or `!` in front.
    NAND, NOR and XNOR are words. In a list of minterms `Σm(…)` or maxterms `ΠM(…)`, the first variable is the most
    significant.

    >>> formula("A'B + AB'") == A ^ B
    true
    >>> dnf(formula("F(A,B,C) = Σm(1,3,7) + d(5)"))
    C
    1 term, the fewest possible
    """
    from bddcalc.formats.logic.textbook import parse

    try:
        with workspace.transaction():
            read = parse(workspace, text)
            if _may_mean_or(workspace, text, read):
                workspace.note("`v` is taken for a variable; or is written `+` or `∨`")
            return _build(workspace, read)
    except CalcError as error:
        raise ArgumentError(0, error.message, error.hint) from None


def _may_mean_or(workspace: Workspace, text: str, read: Formula) -> bool:
    """Whether a new `v` stands alone between operands, as in `p v q`. But `u v w` is a product."""
    names = {label.name for label in read.labels}
    is_new = read.listed is None and not workspace.is_variable_name("v") and "v" not in workspace.names
    return is_new and names & {"u", "v", "w"} == {"v"} and re.search(r"[\w)'’′] +v +[\w(¬!~]", text) is not None


def _alphabetical(label: Label) -> tuple[Any, ...]:
    """With x2 before x10."""
    stem = label.name.rstrip(digits)
    return stem.lower(), stem, len(label.name), label.name, [(isinstance(index, str), index) for index in label.indices]


def _build(workspace: Workspace, read: Formula) -> Function | PartialFunction | bool:
    listed = read.listed
    if listed is None and read.largest is not None:
        if (width := max(1, read.largest.bit_length())) > len(ascii_uppercase):
            raise CalcError("these numbers need a list of the variables", "begin as in F(A, B, C) = …")
        listed = list(map(Label, ascii_uppercase[:width]))
        workspace.note(f"the variables are taken to be those of F({', '.join(ascii_uppercase[:width])}) = …")
    values = {
        label: value
        for label in (read.labels if listed is None else ())
        if not label.indices and isinstance(value := workspace.names.get(label.name), Function)
        if workspace.number_of(label) is None
    }
    labels = sorted(set(read.labels) - values.keys(), key=_alphabetical) if listed is None else listed
    numbers = workspace.declare(labels)
    values |= zip(labels, map(workspace.variable, numbers), strict=True)

    def evaluate(tree: Tree) -> Function:
        if tree.kind == "variable":
            return values[tree.parts]
        if tree.kind == "minterms":
            return partial.from_minterms(workspace, tree.parts, numbers)
        if tree.kind in ("true", "false"):
            return constant(workspace, tree.kind == "true")
        operands = list(map(evaluate, tree.parts))
        if tree.kind == "implies":
            return ~operands[0] | operands[1]
        result = combine(workspace, _GATES[tree.kind], operands)
        return ~result if tree.kind in ("nand", "nor", "xnor") else result

    f = evaluate(read.tree)
    if len(f.scope) < len(numbers):
        f = f.with_scope(Scope(numbers))
    if read.dontcares is None:
        return simplest(f)
    return PartialFunction(f, ~partial.from_minterms(workspace, read.dontcares, numbers))


@builtin(group="Logic")
def from_minterms(
    workspace: Workspace, numbers: list[int], xs: list[Variable], dontcares: list[int] | None = None
) -> Function | PartialFunction | bool:
    """The function of xs that is true in these rows of its truth table. The first of xs is the most significant.

    With `dontcares=` it is a partial function.

    >>> vars a, b, c
    >>> from_minterms([4, 5], [a, b, c]) == a & ~b
    true
    >>> count(from_minterms([1], [a, b], dontcares=[3]).care)
    3
    """
    variables = distinct_numbers(1, xs)
    f = partial.from_minterms(workspace, numbers, variables)
    if dontcares is None:
        return simplest(f)
    if both := set(numbers).intersection(dontcares):
        raise CalcError(f"{min(both)} is both a minterm and a don't-care")
    return PartialFunction(f, ~partial.from_minterms(workspace, dontcares, variables))


@builtin(group="Logic")
def minterms(f: Function | PartialFunction, xs: list[Variable] | None = None) -> list[int]:
    """The numbers of the rows of the truth table in which f is true. `minterms(~f)` gives the maxterms.

    The first of xs is the most significant. By default they are the scope, in declaration order.

    >>> minterms(median(a, b, c))
    [3, 5, 6, 7]
    >>> minterms(a & ~b, [b, a])
    [1]
    """
    variables = list(f.scope) if xs is None else distinct_numbers(1, xs)
    return partial.minterms(f.on if isinstance(f, PartialFunction) else f, variables)


@builtin(group="Build")
def nand(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """False just where all the functions are true. `str(f, style="nand")` writes f with such gates alone.

    >>> nand(a, b) == ~(a & b)
    true
    """
    return simplest(~combine(workspace, rules.AND, spread(fs)))


@builtin(group="Build")
def nor(workspace: Workspace, *fs: Function | list[Function]) -> Function | bool:
    """True just where all the functions are false. `str(f, style="nor")` writes f with such gates alone.

    >>> nor(a, b, c) == ~a & ~b & ~c
    true
    """
    return simplest(~combine(workspace, rules.OR, spread(fs)))


def in_style(workspace: Workspace, value: object, style: str) -> str:
    """What `str(value, style=)` gives."""
    from bddcalc.render.styles import STYLES, styled

    if style not in STYLES:
        hint = did_you_mean(style, list(STYLES)) or f"the styles are {', '.join(STYLES)}"
        raise ArgumentError("style", f"there is no style {spell_string(style)}", hint)
    if isinstance(value, int) and value in (0, 1):
        value = constant(workspace, bool(value))
    if kind_of(value) not in ("function", "partial function", "term list", "shared cover"):
        remedy = 'a table is saved, as in save(T, "t.tex")' if kind_of(value) == "table" else None
        raise ArgumentError(0, f"a style is for a function or a term list, but this is {a_kind(value)}", remedy)
    return styled(value, style)
