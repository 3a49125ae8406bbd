"""Why an assertion failed: both sides of a comparison, or a counterexample."""

from __future__ import annotations

from typing import Any

from bddcalc.language.coercion import as_list, describe
from bddcalc.language.diagnostics import abridge, error_at
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.calls import call_builtin
from bddcalc.language.operators.comparisons import same
from bddcalc.language.operators.lists import spell_out
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import range_length
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, as_function
from bddcalc.values.names import spell_label
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import kind_of

_MOST_LISTED = 24  # variables in a counterexample, before only the true ones are named
_MOST_SHOWN = 400  # characters of a value


def _shown(evaluator: Evaluator, value: Any) -> str:
    if isinstance(value, range) and range_length(value) > _MOST_LISTED:
        return f"a range of {evaluator.host.inline(range_length(value))} numbers"
    return abridge(evaluator.host.inline(spell_out(value)), _MOST_SHOWN)


def _counterexample(evaluator: Evaluator, failures: Function) -> list[str]:
    if not len(failures.scope):
        return []
    workspace, found = evaluator.workspace, call_builtin(evaluator, "first", failures)
    solution = found.members
    if kind_of(found) == "solution":
        variables = VariableSet(workspace, failures.scope).as_list()
        shown = [
            int(each) if isinstance(each, bool) else each for each in call_builtin(evaluator, "value", variables, found)
        ]
        pairs = (" = ".join(map(evaluator.host.inline, pair)) for pair in zip(variables, shown, strict=True))
        return [abridge("counterexample: " + ", ".join(pairs), _MOST_SHOWN * 4)]
    if len(failures.scope) <= _MOST_LISTED:
        values = (f"{spell_label(workspace.labels[each])} = {int(each in solution)}" for each in failures.scope)
        return ["counterexample: " + ", ".join(values)]
    names = [f"{spell_label(workspace.labels[each])} = 1, " for each in solution]
    return [f"counterexample: {''.join(names)}{'all others' if names else 'every variable'} = 0"]


def _witness(evaluator: Evaluator, symbol: str, left: Any, right: Any) -> list[str]:
    """A point or a member at which two functions or two families break the comparison."""
    kinds = {kind_of(side) for side in (left, right) if not (isinstance(side, int) and side in (0, 1))}
    if symbol not in ("==", "<=", ">=", "<", ">"):
        return []
    if kinds == {"function"}:
        f, g = (as_function(evaluator.workspace, side) for side in (left, right))
        failures = f ^ g if symbol == "==" else f & ~g if "<" in symbol else g & ~f
        return [] if failures.constant is False else _counterexample(evaluator, failures)
    lines = []
    for side, one, other, allowed in (("left", left, right, ">"), ("right", right, left, "<")):
        if kind_of(left) == kind_of(right) == "family" and allowed not in symbol and not one <= other:
            lines.append(f"only on the {side}: {_shown(evaluator, call_builtin(evaluator, 'first', one - other))}")
    return lines


def _sides(evaluator: Evaluator, symbol: str, left: Any, right: Any) -> list[str]:
    lines: list[str] = []
    path: list[str] = []
    while symbol == "==" and (lefts := as_list(left)) is not None and (rights := as_list(right)) is not None:
        if "set" in (kind_of(left), kind_of(right)):
            break
        if not path:
            lines += [f"left:  {_shown(evaluator, left)}", f"right: {_shown(evaluator, right)}"]
        if len(lefts) != len(rights):
            where = f" at [{', '.join(path)}]" if path else ""
            return [*lines, f"the lists{where} have {len(lefts)} and {len(rights)} items"]
        position = next((at for at, pair in enumerate(zip(lefts, rights, strict=True)) if not same(*pair)), None)
        if position is None or len(path) >= _MOST_LISTED:
            return lines
        path.append(str(position + 1))
        left, right = lefts[position], rights[position]
    if path:
        lines.append(f"they first differ at [{', '.join(path)}]:")
    lines += [f"left:  {_shown(evaluator, left)}", f"right: {_shown(evaluator, right)}"]
    return lines + _witness(evaluator, symbol, left, right)


def explain_failure(evaluator: Evaluator, node: Node, claim: Any, message: Any = None) -> CalcError:
    place = node.children[0]
    if not isinstance(claim, Function) and not (isinstance(claim, int) and claim == 0):
        return error_at(place, f"`assert` needs a truth value or a function, but this is {describe(claim)}")
    lines = ["assertion failed"]
    if message is not None:
        lines[0] += ": " + (message if isinstance(message, str) else _shown(evaluator, message))
    if evaluator.failed_comparison is not None:
        place, symbol, left, right = evaluator.failed_comparison
        lines += _sides(evaluator, symbol, left, right)
    elif isinstance(claim, Function):
        lines += _counterexample(evaluator, ~claim)
    return error_at(place, "\n".join(lines))
