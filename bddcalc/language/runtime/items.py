"""`xs[i] = e`, `d[k] += e` and `del d[k]`. Each container on the way is first copied, if others can see it."""

from __future__ import annotations

from typing import Any

from bddcalc.language.diagnostics import abridge, error_at, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.lists import position_in, require_room, spell_out
from bddcalc.language.operators.lookup import unknown_name
from bddcalc.language.runtime.ownership import is_sole_owner
from bddcalc.language.runtime.statements import unassigned_local, updated
from bddcalc.language.syntax.tree import Node
from bddcalc.values.dictionary import Dictionary, key_of
from bddcalc.values.errors import CalcError
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import a_kind, kind_of

_BYTES_PER_ENTRY = 64  # of a dictionary's table, without the key and the value
_HINTS = {
    "string": 'make a new one with `+`, or a list of its characters: [c for c in "text"]',
    "record": "`dict(r)` is a dictionary with its fields",
    "function": "a substitution is written f[a := g], and gives a new function",
    "array": "`[v for v in x]` is a list of its variables",
    "number": "there are too many indices",
}


class Target:
    """An item of what a name holds. Its indices are the first operands of the statement."""

    def __init__(self, node: Node, name: Node, slot: int | None, counts: list[int]) -> None:
        """`slot` is that of a local name, and `counts` has the number of indices in each pair of brackets."""
        self.node, self.name, self.slot = node, name, slot
        self.ends: list[int] = []  # for each index, where those in its brackets end
        for count in counts:
            self.ends += [len(self.ends) + count] * count


def _root(target: Target, evaluator: Evaluator, slots: list[Any]) -> tuple[Any, Any]:
    workspace, name = evaluator.workspace, target.name.name
    if target.slot is not None:
        if slots[target.slot] is None:
            unassigned_local(evaluator, target.name, [])
        return slots, target.slot
    if name in workspace.names:
        return workspace.names, name
    if workspace.is_variable_name(name):
        text = abridge(target.node.text)
        hint = f"give it a value inside one function, f[{text} := true], or demand it: f & {text}"
        raise error_at(target.node, f"`{text}` is a variable, and cannot be changed", hint)
    error = unknown_name(evaluator, target.name)
    if name not in workspace.definitions and not str(error.hint).startswith("did you"):
        error.hint = f"start with a list or a dictionary, `{name} = [0] * 9` or `{name} = dict()`; `==` compares"
    raise error


def _reach(target: Target, holder: Any, key: Any, indices: list[Any], may_add: bool) -> tuple[Any, Any]:
    """The Python list or dict that holds the item, and its place there. No local may refer to `holder[key]`."""
    done, count = 0, len(target.ends)
    while done < count:
        kind, end = type(holder[key]), target.ends[done]
        if (kind is list or kind is Dictionary) and not is_sole_owner(holder, key):
            require_room(len(holder[key]), item_bytes=8 if kind is list else _BYTES_PER_ENTRY)
            holder[key] = holder[key].copy()
        if kind is list:
            holder, key, done = holder[key], position_in(holder[key], indices[done]), done + 1
            continue
        if kind is not Dictionary and (kind is not VariableSet or len(holder[key])):
            raise CalcError(f"{a_kind(holder[key])} has no item that can be changed", _HINTS.get(kind_of(holder[key])))
        inner = indices[done]
        if end > done + 1 or type(inner) not in (int, str):
            inner = key_of(list(map(spell_out, indices[done:end])))
        dictionary = holder[key] if kind is Dictionary else Dictionary()  # Python's habit: `d = {}`
        if not (may_add and end == count) and inner not in dictionary.entries:
            raise dictionary.missing(inner)
        holder[key] = dictionary
        holder, key, done = dictionary.entries, inner, end
    return holder, key


def _find(
    target: Target, evaluator: Evaluator, operands: list[Any], slots: list[Any], may_add: bool = False
) -> tuple[Any, Any]:
    try:
        return _reach(target, *_root(target, evaluator, slots), operands, may_add)
    except CalcError as error:
        raise located(error, target.node) from None


def assign(target: Target, evaluator: Evaluator, node: Node, operands: list[Any], slots: list[Any]) -> None:
    holder, key = _find(target, evaluator, operands, slots, may_add=True)
    if len(holder) & 0xFFFF == 0 and type(holder) is dict:
        require_room(len(holder) + 1, item_bytes=0)
    evaluator.keep_new_variables()
    holder[key] = operands.pop()


def update(target: Target, evaluator: Evaluator, node: Node, operands: list[Any], slots: list[Any]) -> None:
    holder, key = _find(target, evaluator, operands, slots)
    holder[key] = updated(holder, key, evaluator, node, operands)
    evaluator.keep_new_variables()


def delete(target: Target, evaluator: Evaluator, node: Node, operands: list[Any], slots: list[Any]) -> None:
    holder, key = _find(target, evaluator, operands, slots)
    del holder[key]
