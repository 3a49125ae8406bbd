"""`== != < <= > >= in`: a function where a quantity takes part, and otherwise a verdict."""

from __future__ import annotations

import operator
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import as_list
from bddcalc.language.diagnostics import located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import pitfalls
from bddcalc.language.operators.arithmetic import NUMBERS, dispatch, exact, misfit
from bddcalc.language.operators.lists import spell_out
from bddcalc.language.operators.uses import Use
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import VariableArray
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine, constant
from bddcalc.values.sets import Element, VariableSet
from bddcalc.values.value import Value, kind_of
from bddcalc.values.workspace import Workspace

ORDERINGS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

_METHODS = {
    "==": ("eq", "eq"),
    "!=": ("ne", "ne"),
    "<": ("lt", "gt"),
    "<=": ("le", "ge"),
    ">": ("gt", "lt"),
    ">=": ("ge", "le"),
}
_LISTS = (list, VariableArray)


def _ask(symbol: str, left: Any, right: Any) -> Any:
    method, reflection = _METHODS[symbol]
    return dispatch(f"__{method}__", f"__{reflection}__", left, right)


def _same_item(left: Any, right: Any) -> bool:
    if not isinstance(left, Value) and not isinstance(right, Value):
        return exact(left) == exact(right)
    if isinstance(left, str) or isinstance(right, str):
        return False
    answer = _ask("==", left, right)
    return answer.constant is True if isinstance(answer, Function) else answer is True


def same(left: Any, right: Any) -> bool:
    """Whether two values are equal, item by item at any depth."""
    pending = [iter([(left, right)])]
    steps = 0
    while pending:
        for left, right in pending[-1]:
            steps += 1
            if not steps & 0xFF:
                limits.poll()
            if left is right:
                continue
            if isinstance(left, _LISTS) and isinstance(right, _LISTS):
                if len(left) != len(right):
                    return False
                pending.append(zip(left, right, strict=True))
                break
            if type(left) is Dictionary is type(right):
                if left.entries.keys() != right.entries.keys():
                    return False
                pending.append(zip(left.entries.values(), map(right.entries.get, left.entries), strict=True))
                break
            if not _same_item(left, right):
                return False
        else:
            pending.pop()
    return True


def _contains(workspace: Workspace, item: Any, holder: Any) -> Any:
    if kind_of(item) == "quantity" and isinstance(holder, list | range):
        cases = [compare(workspace, "==", item, each) for each in spell_out(holder)]
        return combine(workspace, rules.OR, cases) if cases else constant(workspace, False).with_scope(item.scope)
    if isinstance(holder, range):
        item = item.constant if isinstance(item, Function) else exact(item)
        return isinstance(item, NUMBERS) and item == int(item) and int(item) in holder
    if isinstance(holder, bool) and (isinstance(item, VariableSet) or kind_of(item) == "solution"):
        return holder
    if isinstance(holder, str):
        return item in holder if isinstance(item, str) else NotImplemented
    if isinstance(holder, list) and type(item) in (int, str) and set(map(type, holder)) <= {int, str}:
        return item in holder
    if isinstance(holder, VariableSet) and not isinstance(item, Function | Element):
        return NotImplemented if len(holder) else False
    if isinstance(holder, Value) and hasattr(holder, "__contains__"):
        return holder.__contains__(item)
    items = as_list(holder)
    return NotImplemented if items is None else any(same(item, each) for each in items)


def _equality(symbol: str, left: Any, right: Any) -> Any:
    if isinstance(left, str) or isinstance(right, str) or not (isinstance(left, Value) or isinstance(right, Value)):
        return same(left, right) == (symbol == "==")
    if (isinstance(left, _LISTS) and isinstance(right, _LISTS)) or type(left) is Dictionary is type(right):
        return same(left, right) == (symbol == "==")
    answer = _ask(symbol, left, right)
    if answer is NotImplemented and type(left) is type(right):
        return (left is right) == (symbol == "==")
    return answer


def _about_ranges(workspace: Workspace, symbol: str, left: Any, right: Any) -> Function | None:
    from bddcalc.language.operators import ranges

    answer = (ranges.membership if symbol.endswith("in") else ranges.equality)(workspace, left, right)
    return answer if answer is None or symbol in ("in", "==") else ~answer


def compare(workspace: Workspace, symbol: str, left: Any, right: Any) -> Any:
    is_of_equality = workspace.ranges is not None and symbol[0] not in "<>"
    if is_of_equality and (function := _about_ranges(workspace, symbol, left, right)) is not None:
        return function
    if symbol.endswith("in"):
        answer = _contains(workspace, left, right)
        if symbol != "in" and answer is not NotImplemented:
            answer = ~answer if isinstance(answer, Function) else not answer
    elif (isinstance(left, NUMBERS) and isinstance(right, NUMBERS)) or type(left) is str is type(right):
        answer = ORDERINGS[symbol](exact(left), exact(right))
    else:
        answer = _equality(symbol, left, right) if symbol in ("==", "!=") else _ask(symbol, left, right)
    if answer is NotImplemented:
        raise misfit(symbol, left, [] if isinstance(right, range) else right)
    return answer


def compare_at(symbol: str, use: Use, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    left, right = operands
    for side, other in zip(node.children, (right, left), strict=True):
        if side.kind in pitfalls.TIGHT_KINDS and kind_of(other) in ("quantity", "string variable"):
            raise pitfalls.quantity_against_formula(node, side)
    try:
        answer = compare(evaluator.workspace, symbol, left, right)
    except CalcError as error:
        raise located(error, node.token_place()) from None
    if use.is_asserted and answer is False and evaluator.failed_comparison is None:
        evaluator.failed_comparison = node, symbol, left, right
    is_about_functions = isinstance(left, Function) or isinstance(right, Function)
    if use.is_joined and is_about_functions and isinstance(answer, bool) and symbol in ORDERINGS:
        return pitfalls.Verdict(answer, node)
    return answer
