"""Forms that have a value, but probably not the one that was meant, and so get a remark.

Nothing here builds a diagram. Verdicts inside formulas are found by `compiler.verdicts`, and `AB` by `lookup`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, reduce
from operator import and_, or_, xor
from typing import Any

from bddcalc.language.diagnostics import abridge
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.syntax.tree import Node
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.function import Function
from bddcalc.values.value import kind_of

_MOST_VARIABLES = 10  # of an equation that is checked by truth tables
_LONGEST_EQUATION = 300  # characters, which also bounds the depth of the recursion over it
_EVERYWHERE = (1 << (1 << _MOST_VARIABLES)) - 1
_READINGS = {"sum": or_, "product": and_, "or": or_, "and": and_, "xor": xor}
_AS_LOGIC = {"+": "|", "*": "&", "×": "&"}
_ARITHMETIC = ("sum", "product")
_DIGITS = r"\s*[-+]?[0-9]+(\.[0-9]+)?\s*"


@cache
def _column(place: int) -> int:
    """The truth table of one variable."""
    return _EVERYWHERE // ((1 << (1 << place)) + 1)


def _logical_table(node: Node, variables: dict[str, int]) -> int:
    """The truth table with `+` as or and `*` as and. LookupError if this is no such formula."""
    node = node.unbracketed()
    if node.kind in ("name", "index"):
        place = variables.setdefault(node.text.replace(" ", ""), len(variables))
        if place == _MOST_VARIABLES:
            raise LookupError
        return _column(place)
    if node.kind in ("number", "truth"):
        return {"0": 0, "false": 0, "1": _EVERYWHERE, "true": _EVERYWHERE}[node.text.lower()]
    if node.kind == "not":
        return _EVERYWHERE ^ _logical_table(node.children[0], variables)
    if node.kind in _ARITHMETIC and any(token[1] not in _AS_LOGIC for token in node.tokens):
        raise LookupError
    return reduce(_READINGS[node.kind], [_logical_table(child, variables) for child in node.children])


def _arithmetic_signs(node: Node) -> Iterator[tuple[int, str]]:
    if node.kind in _ARITHMETIC:
        yield from ((start, sign) for _, sign, start in node.tokens)
    for child in node.children if node.kind != "index" else ():
        yield from _arithmetic_signs(child)


def check_arithmetic(evaluator: Evaluator, claim: Node, value: Any) -> None:
    """`claim` is an equation, or a sum or product that is asserted."""
    if claim.end - claim.start > _LONGEST_EQUATION or kind_of(value) not in ("function", "quantity"):
        return
    variables: dict[str, int] = {}
    try:
        if claim.kind == "comparison":
            left, right = (_logical_table(side, variables) for side in claim.children)
        else:
            left, right = _logical_table(claim, variables), _EVERYWHERE
    except LookupError:
        return
    # A name that stands for a number, or for a larger formula, makes the two counts differ.
    if left != right or len(variables) != len(value.scope) or (isinstance(value, Function) and value.constant):
        return
    pieces = list(claim.text)
    for start, sign in _arithmetic_signs(claim):
        pieces[start - claim.start] = f" {_AS_LOGIC[sign]} "
    if (meant := "".join(pieces)) != claim.text:
        message = "`+` and `*` do arithmetic here; this would always hold if they meant or and and"
        evaluator.remark(claim, message, "write " + " ".join(meant.split()))


def check_asserted_arithmetic(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    check_arithmetic(evaluator, node, operands[0])
    return operands[0]


def _first_item(value: Any) -> Any:
    while isinstance(value, list | range) and value:
        value = value[0]
    return value


def _is_numeric(value: Any) -> bool:
    return type(value) is not bool and kind_of(value) in ("number", "quantity", "function")


def _is_digits(value: Any) -> bool:
    return type(value) is str and re.fullmatch(_DIGITS, value) is not None


def check_digits(evaluator: Evaluator, node: Node, left: Any, right: Any, is_membership: bool) -> None:
    """For sides that proved unequal, or a left one that is not in the right. The first items speak for a list."""
    items = right.entries if type(right) is Dictionary and is_membership else right
    pair: list[Any] = [_first_item(left), next(iter(items), None) if isinstance(items, dict) else _first_item(items)]
    if (type(pair[0]) is str) == (type(pair[1]) is str):
        return
    side = int(type(pair[1]) is str)
    if not _is_digits(pair[side]) or not _is_numeric(pair[1 - side]):
        return
    if is_membership and isinstance(items, list | dict):
        ends = (next(iter(items)), next(reversed(items)))
        if len({type(_first_item(end)) is str for end in ends}) > 1:
            return
    text = abridge(node.children[side].text, 40)
    is_single = type((left, right)[side]) is str
    hint = f"write int({text})" if is_single else f"write [int(t) for t in {text}]"
    if isinstance(items, dict) and side:
        hint = f"write str({abridge(node.children[0].text, 40)}), or make the keys numbers with `int`"
    evaluator.remark(
        node, f'a number is never equal to a string, even one of digits such as "{abridge(pair[side], 20)}"', hint
    )
