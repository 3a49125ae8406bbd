"""What names, indices and fields stand for, and when an unknown name becomes a variable."""

from __future__ import annotations

import re
from typing import Any

from bddcalc.language.diagnostics import abridge, error_at, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import lists
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import VariableArray, expand_indices
from bddcalc.values.dictionary import Dictionary, key_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.names import Label, did_you_mean, spell_name
from bddcalc.values.sets import Element
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Value, a_kind, kind_of
from bddcalc.values.workspace import Workspace

Declares = bool | tuple[str, int | str]

_PYTHON_METHODS = {"append": "{0} += [e]", "extend": "{0} += ys", "get": "k in {0} ? {0}[k] : e", "pop": "del {0}[k]"}
_JUMPS = {"break": "loop", "continue": "loop", "return": "`def … do … end`"}


def is_taken(workspace: Workspace, name: str) -> bool:
    """Whether a value, a definition or a variable has this name."""
    return name in workspace.names or name in workspace.definitions or workspace.is_variable_name(name)


def _may_declare(evaluator: Evaluator, declares: Declares) -> bool:
    if not evaluator.workspace.auto_declare:
        return False
    if isinstance(declares, bool):
        return declares
    callee, place = declares
    if callee in evaluator.workspace.definitions:
        return True
    builtin = evaluator.find_builtin(callee)
    return builtin is not None and builtin.takes_new_variable(place)


def _quoted_element(workspace: Workspace, name: str) -> Variable | None:
    """A file's name `a[3]` is element 3 of the array `a`, and may be typed either way."""
    stem, _, index = name.removesuffix("]").rpartition("[")
    if not (name.endswith("]") and index.isascii() and index.isdigit() and len(index) < 20):
        return None
    number = workspace.number_of(Label(stem, (int(index),)))
    return None if number is None else workspace.variable(number)


def _as_product(workspace: Workspace, name: str) -> str | None:
    """`A & B` for the name `AB`, if those are variables or functions. Each is a letter with optional digits."""
    if name[1:].isdigit() or len(name) < 2:
        return None
    factors = re.findall(r"\D\d*", name)
    if "".join(factors) != name or len(set(factors)) < len(factors):
        return None
    exist = all(isinstance(workspace.names.get(each, workspace.variable_named(each)), Function) for each in factors)
    return " & ".join(factors) if exist else None


def find_name(declares: Declares, is_indexed: bool, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """A name that is no plain value: a variable, or in backquotes perhaps a value after all, or something new."""
    workspace, name = evaluator.workspace, node.name
    if is_indexed and name in workspace.arrays:
        return workspace.arrays[name]
    if workspace.is_variable_name(name):
        return workspace.variable_named(name)
    if name in workspace.names:
        return workspace.names[name]
    if (element := _quoted_element(workspace, name)) is not None:
        return element
    if name in workspace.definitions or node.text == "_" or not name or not _may_declare(evaluator, declares):
        raise unknown_name(evaluator, node, declares)
    if is_indexed:
        evaluator.growing_arrays.add(name)
        return VariableArray(workspace, name)
    if not node.is_quoted and (product := _as_product(workspace, name)):
        hint = f"write {product}; a name in backquotes, `{name}`, gets no remark"
        evaluator.remark(node, f"`{name}` is one new variable, and not a product", hint)
    evaluator.introduce([Label(name)])
    return workspace.variable_named(name)


def unknown_name(evaluator: Evaluator, node: Node, declares: Declares = False) -> CalcError:
    workspace, name = evaluator.workspace, node.name
    if node.text == "_":
        return error_at(node, "`_` is the last value shown, and none has been")
    if name in ("quit", "exit") and not declares and name not in workspace.definitions:
        return error_at(node, f"unknown name `{name}`", f"to end a script, `{name}` stands alone, outside any block")
    if node.text in _JUMPS and not declares and name not in workspace.definitions:
        return error_at(node, f"this `{name}` is in no {_JUMPS[name]}", "?statements has an example")
    if name in workspace.definitions:
        parameters = ", ".join(workspace.definitions[name].parameters)
        return error_at(node, f"`{name}` is a definition, not a value", f"call it as {name}({parameters})")
    hint = did_you_mean(name, [*workspace.names, *workspace.singles, *workspace.arrays])
    if product := _as_product(workspace, name):
        hint = f"for a product, write {product}"
    stem = name.rstrip("0123456789")
    if stem != name and stem.removesuffix("_") in workspace.arrays:
        hint = f"did you mean `{stem.removesuffix('_')}[{name[len(stem) :]}]`?"
    if declares is not True and (builtin := evaluator.find_builtin(name)):
        return error_at(node, f"`{name}` is a built-in, not a value", f"call it as {builtin.signature}")
    return error_at(node, f"unknown name `{name}`", hint or _ways_to_name(node, declares))


def _ways_to_name(node: Node, declares: Declares) -> str:
    spelled = spell_name(node.name)
    if declares is True:
        return f"declare it with `vars {spelled}`"
    if declares:
        return f"first give it a value, `{spelled} = …`, or declare it, `vars {spelled}`"
    return f"first give it a value: `{spelled} = …`" + (f", or -D {spelled}=…" if node.script.name else "")


def _has_range(index: object) -> bool:
    if not isinstance(index, Value):
        return False
    from bddcalc.values.ranges.declared import is_ranged

    return is_ranged(index)


def _is_picked(container: Any, indices: list[Any]) -> bool:
    """Whether an index is a range variable or a quantity of some, which stands for its value and is no key itself."""
    if kind_of(container) == "solution" or not any(map(_has_range, indices)):
        return False
    if type(container) is not Dictionary or not all(isinstance(each, Element) for each in filter(_has_range, indices)):
        return True
    return key_of(tuple(map(lists.spell_out, indices))) not in container.entries


def _picked(container: Any, indices: list[Any]) -> Any:
    """`cost[x]`: what the index would give for each value, picked by that value."""
    from bddcalc.values.ranges.constraints import cases_of, looked_up

    for place, index in enumerate(indices):
        if _has_range(index):
            before, after = indices[:place], indices[place + 1 :]
            return looked_up(index, [(case, _picked(container, [*before, at, *after])) for at, case in cases_of(index)])
    return lists.index(container, indices)


def index_or_declare(declares: Declares, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    container, *indices = operands
    if evaluator.workspace.ranges is not None and _is_picked(container, indices):
        return _picked(container, indices)
    if type(container) is Dictionary:
        return container.item(tuple(map(lists.spell_out, indices)))
    if isinstance(container, VariableArray):
        if container.name in evaluator.growing_arrays and _may_declare(evaluator, declares):
            evaluator.introduce([Label(container.name, each) for each in expand_indices(tuple(indices))])
            container = evaluator.workspace.arrays.get(container.name, container)
        return container.item(tuple(indices))
    if isinstance(container, Variable):
        name, own_indices = evaluator.workspace.labels[container.number]
        if not own_indices and name in evaluator.workspace.arrays:
            return evaluator.workspace.arrays[name].item(tuple(indices))
        hint = (
            "several indices share one pair of brackets: q[2, 3]"
            if own_indices
            else "an array is declared as `vars x[1..8]`"
        )
        raise CalcError("a single variable cannot be indexed", hint)
    return lists.index(container, indices)


def read_field(evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
    """`f.count` and `xs.append` are Python's habits, and get a hint."""
    container, name = operands[0], node.children[1]
    fields = container.fields() if isinstance(container, Value) else ()
    form = None
    if name.name not in fields and (not fields or isinstance(container, DiagramValue)):
        form = _PYTHON_METHODS.get(name.name) or (evaluator.find_builtin(name.name) and name.name + "({0})")
    if isinstance(container, Value) and not form:
        try:
            return container.field(name.name)
        except CalcError as error:
            raise located(error, name) from None
    hint = "write " + form.format(abridge(node.children[0].unbracketed().text)) if form else None
    raise error_at(name, f"{a_kind(container)} has no field `{name.name}`", hint)
