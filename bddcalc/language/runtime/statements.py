"""What the simple statements do, once their operands are worked out."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from bddcalc.kernel.errors import TooLarge
from bddcalc.language.coercion import constant_truth
from bddcalc.language.diagnostics import add_caller, error_at, located, place_of
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.arithmetic import MOST_BITS, operate
from bddcalc.language.operators.calls import call_builtin, is_callable
from bddcalc.language.operators.connectives import update_logically
from bddcalc.language.operators.lists import require_room
from bddcalc.language.operators.lookup import is_taken, unknown_name
from bddcalc.language.registry import Unevaluated
from bddcalc.language.runtime.ownership import is_sole_owner
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import count_indices, require_few_variables
from bddcalc.values.errors import CalcError
from bddcalc.values.settings import NAMES
from bddcalc.values.value import a_kind
from bddcalc.values.workspace import Workspace


def show(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    if operands[0] is not None:
        evaluator.host.show(operands[0])


def named_or(default: Any, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    return evaluator.workspace.names.get(node.text, default)


def is_free_word(evaluator: Evaluator, node: Node, operands: list[Any]) -> bool:
    """Whether this `break` or `continue` is a statement, and not a user's name, to be shown like any other."""
    return node.text not in evaluator.workspace.names and not evaluator.workspace.is_variable_name(node.text)


def help_or_value(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    value = named_or(evaluator.workspace.variable_named("help"), evaluator, node, operands)
    return call_builtin(evaluator, "help") if value is None else value


def ask(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    """`?word` and `??word`."""
    word = node.children[0].name
    if len(node.tokens) == 2:
        call_builtin(evaluator, "help", search=word)
    else:
        call_builtin(evaluator, "help", Unevaluated(word, word, lambda: word))


def _variable_is_no_value(node: Node) -> CalcError:
    hint = f"choose another name, or give it a value inside one function: f[{node.text} := true]"
    return error_at(node, f"`{node.name}` is a variable, and cannot be assigned to", hint)


def _used_too_soon(node: Node) -> CalcError:
    return error_at(node, f"`{node.name}` is used before it has a value", f"give it one first: {node.text} = …")


def require_assignable(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    """A name that a file or a graph chose for its variables is not the user's to avoid, so a value may hide it."""
    workspace, name = evaluator.workspace, node.name
    if name in workspace.protected:
        raise _variable_is_no_value(node)
    if workspace.is_variable_name(name):
        workspace.note(f"{name} now hides a variable of that name, which is written `{name}` in backquotes")


def assign(name: str, evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    workspace = evaluator.workspace
    if evaluator.new_labels:
        if any(label.name == name for label in evaluator.new_labels):
            raise _used_too_soon(node.children[0])
        evaluator.keep_new_variables()
    if name in workspace.definitions and is_callable(operands[0]):
        del workspace.definitions[name]
    workspace.names[name] = operands[0]


def updated_value(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    symbol = node.tokens[0][1].removesuffix("=")
    try:
        if symbol in ("&", "|", "^"):
            return update_logically(evaluator, node, symbol, operands)
        return operate(evaluator, symbol, *operands)
    except CalcError as error:
        raise located(error, node.token_place()) from None


def _update_of_no_value(name: str, evaluator: Evaluator, node: Node, operand: object) -> None:
    """Only `v = v & g` can succeed, where it may hide the variable v just as `v = g & v` would."""
    workspace, target, is_spelled_out = evaluator.workspace, node.children[0], node.kind != "assign"
    if not workspace.is_variable_name(name) or any(label.name == name for label in evaluator.new_labels):
        raise _used_too_soon(target) if is_spelled_out else unknown_name(evaluator, target)
    if not is_spelled_out:
        raise _variable_is_no_value(target)
    require_assignable(evaluator, target, [])
    assign(name, evaluator, node, [updated_value(evaluator, node, [workspace.variable_named(name), operand])])


def updated(holder: Any, key: Any, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """What `holder[key]` becomes by an update with the last operand."""
    kind = type(holder[key])
    if kind is type(operands[-1]) and node.tokens[0][1][0] == "+":
        if kind is int and (total := holder[key] + operands[-1]).bit_length() < MOST_BITS:
            return total
        if kind is list and is_sole_owner(holder, key):
            # Nothing else can see this list, so it may grow in place, which keeps a loop of `+=` linear.
            require_room(len(holder[key]) + len(operands[-1]))
            holder[key] += operands[-1]
            return holder[key]
    return updated_value(evaluator, node, [holder[key], operands.pop()])


def update(name: str, evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    names = evaluator.workspace.names
    if name in names:
        assign(name, evaluator, node, [updated(names, name, evaluator, node, operands)])
    else:
        _update_of_no_value(name, evaluator, node, operands[0])


def unassigned_local(evaluator: Evaluator, node: Node, operands: list[Any]) -> NoReturn:
    error = _used_too_soon(node)
    if is_taken(evaluator.workspace, node.name):
        error.hint = "a name that a definition assigns to is its own; pass the outer value in, and `return` the new one"
    raise error


def update_local(slot: int, evaluator: Evaluator, node: Node, operands: list[Any], slots: list[Any]) -> None:
    if slots[slot] is None:
        unassigned_local(evaluator, node.children[0], [])
    slots[slot] = updated(slots, slot, evaluator, node, operands)


def _require_declarable(workspace: Workspace, node: Node, is_array: bool) -> None:
    name = node.name
    if node.text == "_" or not name:
        raise error_at(node, "a variable needs a name")
    if name in workspace.names:
        raise error_at(
            node, f"`{name}` is already {a_kind(workspace.names[name])}", f"`del {node.text}` frees the name"
        )
    if name not in (workspace.arrays if is_array else workspace.singles) and workspace.is_variable_name(name):
        raise error_at(
            node, f"`{name}` is already {'a single variable' if is_array else 'an array'}", "choose another name"
        )


def _way_to_declare(workspace: Workspace, last: Node, operands: list[Any]) -> Callable[[str, tuple[Any, ...]], None]:
    """The last part of the statement is the values, if it has `in`."""
    if last.kind == "declaration":
        return workspace.declare_array
    from bddcalc.language.operators import ranges

    try:
        return partial(ranges.declare, workspace, ranges.values_of(operands[-1]))
    except (CalcError, TooLarge) as error:
        raise located(error, last) from None


def declare(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    workspace, indices = evaluator.workspace, iter(operands)
    evaluator.keep_new_variables()
    declarations = [each for each in node.children if each.kind == "declaration"]
    declare_group = _way_to_declare(workspace, node.children[-1], operands)
    groups = [(each, tuple(next(indices) for _ in each.children[1:])) for each in declarations]
    new_groups = {
        each.children[0].name: group for each, group in groups if not workspace.is_variable_name(each.children[0].name)
    }
    require_few_variables(len(workspace.labels) + sum(map(count_indices, new_groups.values())))
    with workspace.transaction():
        for declaration, group in groups:
            _require_declarable(workspace, declaration.children[0], bool(group))
            try:
                declare_group(declaration.children[0].name, group)
            except (CalcError, TooLarge) as error:
                raise located(error, declaration) from None
    workspace.protected.update(filter(workspace.is_variable_name, (each.children[0].name for each in declarations)))
    workspace.auto_declare = False


def delete(names: list[Node], evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    workspace = evaluator.workspace
    for child in names:
        if child.name not in workspace.names and child.name not in workspace.definitions:
            if workspace.is_variable_name(child.name):
                raise error_at(child, f"`{child.name}` is a variable, and cannot be deleted")
            raise unknown_name(evaluator, child)
    for child in names:
        workspace.names.pop(child.name, None)
        workspace.definitions.pop(child.name, None)
    evaluator.has_deleted = True


def define(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    evaluator.workspace.definitions[operands[0].name] = operands[0]


def fails(evaluator: Evaluator, node: Node, operands: list[Any]) -> bool:
    return not constant_truth(operands[0])


def check(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    if fails(evaluator, node, operands):
        from bddcalc.language.runtime.assertions import explain_failure

        place = evaluator.failed_comparison[0] if evaluator.failed_comparison else node
        if place.script is not node.script or not node.start <= place.start < node.end:
            evaluator.failed_comparison = None  # that of an assertion which has called this one
        raise explain_failure(evaluator, node, *operands)
    evaluator.failed_comparison = None
    evaluator.keep_new_variables()


def include(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    if not isinstance(operands[0], str):
        raise error_at(node.children[0], f"`include` needs a path in quotes, but this is {a_kind(operands[0])}")
    try:
        evaluator.host.include(operands[0])
    except BaseException as error:
        if place_of(error) is not None:
            add_caller(error, "included", node)
        raise


def change_setting(evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    name, value = node.children
    try:
        evaluator.workspace.settings.change(name.name, operands[0])
    except CalcError as error:
        raise located(error, value if name.name in NAMES else name) from None
    evaluator.workspace.settings.chosen.add(name.name)
