"""The logical operators, `c ? g : h`, quantifiers and substitution."""

from __future__ import annotations

from operator import attrgetter
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import are_all, as_list, describe, flatten
from bddcalc.language.diagnostics import Place, error_at, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import pitfalls
from bddcalc.language.operators.arithmetic import as_family_if_empty, exact, is_term, operate
from bddcalc.language.operators.pitfalls import Verdict
from bddcalc.language.operators.uses import Use
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.function import QUANTITY_HINT, Function, Variable, as_function, combine, ite
from bddcalc.values.names import spell_label
from bddcalc.values.sets import Element, scope_of_variables
from bddcalc.values.value import Value, a_kind, kind_of
from bddcalc.values.workspace import Workspace

SYMBOLS = {"and": "&", "or": "|", "xor": "^", "loose_and": "&", "loose_or": "|", "loose_xor": "^"}
SYMBOLS |= {"implication": "->", "equivalence": "<->"}

OPERATORS = {"&": rules.AND, "|": rules.OR, "^": rules.XOR, "->": rules.IMPLIES, "<->": rules.EQUIVALENT}
_ON_FAMILIES_TOO = ("&", "|", "^")
_COMPARED = ("quantity", "string variable")  # kinds that take part in logic only through a comparison


def _is_formula(value: object) -> bool:
    return isinstance(value, Function) or (isinstance(value, int) and value in (0, 1))


def _not_a_function(place: Place, user: str, value: object) -> CalcError:
    hints = {"quantity": QUANTITY_HINT, "list": "`all(xs)` and `any(xs)` combine a list"}
    hints |= {"array": "`all(x)` and `any(x)` combine an array", "family": "`function(F)` converts it"}
    hints["number"] = "of the numbers, only 0 and 1 serve as false and true" + (
        "; a power is `**`" if "^" in user else ""
    )
    return error_at(place, f"{user} needs a function, but this is {describe(value)}", hints.get(kind_of(value)))


def _function(workspace: Workspace, place: Place, user: str, value: object) -> Function:
    if not _is_formula(value):
        raise _not_a_function(place, user, value)
    return as_function(workspace, value)


def _negated(value: Any) -> Any:
    return ~value if isinstance(value, Function) else not value


def join_formulas(workspace: Workspace, symbol: str, operands: list[Any]) -> Any:
    """A chain of one operator over functions and truth values. Truth values alone give a truth value."""
    if symbol == "->":
        premise, conclusion = join_formulas(workspace, "&", operands[:-1]), operands[-1]
        if not isinstance(premise, Function) and not isinstance(conclusion, Function):
            return bool(conclusion or not premise)
        return as_function(workspace, premise).apply(rules.IMPLIES, as_function(workspace, conclusion))
    if symbol == "<->":
        parity = join_formulas(workspace, "^", operands)
        return parity if len(operands) % 2 else _negated(parity)
    if not any(isinstance(operand, Function) for operand in operands):
        return all(operands) if symbol == "&" else any(operands) if symbol == "|" else sum(operands) % 2 == 1
    if len(operands) == 2:
        return as_function(workspace, operands[0]).apply(OPERATORS[symbol], as_function(workspace, operands[1]))
    return operands[0] if len(operands) == 1 else combine(workspace, OPERATORS[symbol], operands)


def _settle_verdicts(chain: Node, operands: list[Any]) -> Node | None:
    """Replace verdicts by their truth, and give the comparison behind the first."""
    comparison = None
    for position, operand in enumerate(operands):
        if type(operand) is Verdict:
            comparison = comparison or operand.comparison
            operands[position] = operand.truth
    if comparison and any(isinstance(operand, Function) and operand.constant is None for operand in operands):
        raise pitfalls.verdict_in_formula(chain, comparison)
    return comparison


def _join_others(evaluator: Evaluator, node: Node, symbol: str, operands: list[Any]) -> Any:
    """Families and sets, say. Those of one kind are joined in pairs, so that a long chain stays near linear."""
    in_pairs = len(set(map(type, operands))) == 1
    try:
        while len(operands) > 1:
            limits.poll()
            stop = len(operands) & ~1 if in_pairs else 2
            operands[:stop] = [operate(evaluator, symbol, *operands[at : at + 2]) for at in range(0, stop, 2)]
    except CalcError as error:
        raise located(error, node.token_place() if len(node.tokens) == 1 else node) from None
    return operands[0]


def _refuse_operand(use: Use | None, node: Node, position: int, operand: Any) -> CalcError:
    """In `sum(x) == 2 & f` the fault is not the `2`, but the missing brackets."""
    part, comparison = node.children[position], use.comparison if use else None
    if comparison and kind_of(operand) in (*_COMPARED, "number", "string"):
        left, right = comparison.children
        if part.end == left.end or part.start == right.start:
            return pitfalls.quantity_against_formula(comparison, node)
    return _not_a_function(part, f"`{node.tokens[max(position - 1, 0)][1]}`", operand)


def _join(evaluator: Evaluator, use: Use | None, node: Node, symbol: str, operands: list[Any]) -> Any:
    if all(map(_is_formula, operands)):
        return join_formulas(evaluator.workspace, symbol, operands)
    for position, operand in enumerate(operands):
        has_own_operator = (
            symbol in _ON_FAMILIES_TOO and isinstance(operand, Value) and kind_of(operand) not in _COMPARED
        )
        if not has_own_operator and not _is_formula(operand):
            raise _refuse_operand(use, node, position, operand)
    formulas = next(position for position, operand in enumerate(operands) if not _is_formula(operand))
    if formulas > 1:
        operands[:formulas] = [join_formulas(evaluator.workspace, symbol, operands[:formulas])]
    return _join_others(evaluator, node, symbol, operands)


def join(use: Use, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    comparison = _settle_verdicts(node, operands)
    result = _join(evaluator, use, node, SYMBOLS[node.kind], operands)
    return Verdict(result, comparison) if comparison and use.is_joined and isinstance(result, bool) else result


def update_logically(evaluator: Evaluator, node: Node, symbol: str, operands: list[Any]) -> Any:
    """The value that `&=`, `|=` or `^=` assigns."""
    return _join(evaluator, None, node, symbol, operands)


def negate(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    value = operands[0]
    if _is_formula(value):
        return _negated(value)
    if type(value) is Verdict:
        return Verdict(not value.truth, value.comparison)
    value = as_family_if_empty(value)
    if not isinstance(value, Value) or not hasattr(value, "__invert__") or kind_of(value) == "quantity":
        raise _not_a_function(node.children[0], f"`{node.tokens[0][1]}`", value)
    return ~value


def settle_condition(evaluator: Evaluator, node: Node, operands: list[Any]) -> bool | Function:
    """A bool if the condition is constant, and otherwise the function."""
    function = _function(evaluator.workspace, node, "a condition", operands[0])
    return function if (truth := function.constant) is None else truth


def truth_of_condition(evaluator: Evaluator, node: Node, operands: list[Any]) -> bool:
    truth = settle_condition(evaluator, node, operands)
    if isinstance(truth, Function):
        hint = "`f == true` asks whether f always holds, and `f != false` whether it can; `c ? g : h` takes any c"
        raise CalcError("this condition depends on variables, but it must be constant", hint)
    return truth


def choose(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """`c ? g : h` where c depends on variables. A branch that is a number other than 0 or 1 makes it a quantity."""
    workspace, (condition, then, otherwise) = evaluator.workspace, operands
    for part, branch in zip(node.children[1:], operands[1:], strict=True):
        if not is_term(branch):
            message = f"the condition depends on variables, so a branch cannot be {a_kind(branch)}"
            raise error_at(part, message, "it may be a function, a number or a quantity")
    if not (_is_formula(then) and _is_formula(otherwise)):
        from bddcalc.values.quantities import quantity

        return quantity.choose(condition, then, otherwise)
    g, h = as_function(workspace, then), as_function(workspace, otherwise)
    return ite(condition, g, h)


def _variables(place: Place, user: str, value: Any) -> list[Any]:
    variables = flatten([value])
    if not are_all(variables, Element):
        stranger = next(each for each in variables if not isinstance(each, Element))
        raise error_at(place, f"{user} needs variables, but this is {describe(stranger)}")
    return variables


def quantify(bound_count: int, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """The operands are the bound variables and then the body, or the factors of a body that is a conjunction."""
    from bddcalc.values import logic

    workspace, word, body = evaluator.workspace, f"`{node.tokens[0][1]}`", node.children[-1]
    bound = zip(node.children[:-1], operands, strict=False)
    scope = scope_of_variables(workspace, [each for part, value in bound for each in _variables(part, word, value)])
    del operands[:bound_count]
    if len(operands) > 1:
        conjunction = body.unbracketed()
        _settle_verdicts(conjunction, operands)
        if all(map(_is_formula, operands)):
            last = as_function(workspace, operands.pop())
            return logic.and_exists(as_function(workspace, join_formulas(workspace, "&", operands)), last, scope)
        operands = [_join(evaluator, None, conjunction, "&", operands)]
    quantifier = logic.exists if node.tokens[0][0] == "EXISTS" else logic.forall
    if kind_of(operands[0]) == "family":
        return logic.through_function(operands[0], lambda function: quantifier(function, scope))
    return quantifier(_function(workspace, body, word, operands[0]), scope)


def _replacements(place: Place, count: int, value: Any) -> list[Any]:
    if as_list(value) is None:
        if count == 1 or isinstance(value, int | str):
            return [value] * count
        raise error_at(place, f"{count} variables need a list of {count} replacements, but this is {describe(value)}")
    values = flatten([value])
    if len(values) != count:
        raise error_at(place, f"`:=` has {count} on its left, but {len(values)} on its right")
    return values


def _substituted(workspace: Workspace, place: Place, original: Any, changes: dict[int, Function]) -> Any:
    from bddcalc.values import logic

    original = as_family_if_empty(original)
    if kind_of(original) == "family":
        return original.substitute(changes)
    if kind_of(original) != "quantity":
        return logic.substitute(_function(workspace, place, "a substitution", original), changes)
    from bddcalc.values.quantities.quantity import total

    terms = [weight * changes.get(number, workspace.boolean(number)) for number, weight in original.weights.items()]
    terms += [weight * logic.substitute(function, changes) for weight, function in original.terms]
    # Variables whose coefficients have cancelled still belong to the scope.
    zero = logic.substitute(as_function(workspace, False).with_scope(original.scope), changes)
    return total(workspace, [original.offset, zero, *terms])


def _for_bits(place: Place, variable: Any, value: Any) -> dict[int, Function]:
    from bddcalc.values.ranges.constraints import replacements

    try:
        return replacements(variable, exact(value))
    except CalcError as error:
        raise located(error, place) from None


def substitute(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    workspace, original = evaluator.workspace, operands[0]
    changes: dict[int, Function] = {}
    for position in range(1, len(operands), 2):
        left, right = node.children[position : position + 2]
        variables = _variables(left, "`:=`", operands[position])
        values = _replacements(right, len(variables), operands[position + 1])
        if not changes and are_all(variables, Variable) and are_all(values, Function):
            changes = dict(zip(map(attrgetter("number"), variables), values, strict=True))
            if len(changes) == len(variables):
                continue
            changes = {}
        for variable, value in zip(variables, values, strict=True):
            if variable.number in changes:
                raise error_at(left, f"{spell_label(workspace.labels[variable.number])} is replaced twice")
            if isinstance(variable, Variable):
                changes[variable.number] = _function(workspace, right, "`:=`", value)
            else:
                changes |= _for_bits(right, variable, value)
    if isinstance(original, list | VariableArray):
        return [_substituted(workspace, node.children[0], item, changes) for item in original]
    return _substituted(workspace, node.children[0], original, changes)
