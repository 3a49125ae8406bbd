"""A function at a point, and its solutions one at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from bddcalc.api.access import LOCK
from bddcalc.api.conversion import as_value
from bddcalc.api.sessions import python_errors, run, session_of
from bddcalc.builtins import find_builtin
from bddcalc.kernel.scope import Scope
from bddcalc.render.text import inline
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable, constant
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import Problem
from bddcalc.values.value import kind_of
from bddcalc.values.workspace import Workspace

# No benchmark chose these. A batch costs one conjunction, and the first solution should come at once.
FIRST_BATCH, BATCH_GROWTH, LARGEST_BATCH = 16, 8, 1 << 16
POINT_FORMS = "write f({a: 1, b: 0}), or give the variables that are true, as in f({a})"


def substitute(session: Session, f: Any, replacements: Mapping[Any, object]) -> Any:
    operands: dict[str, object] = {}
    for number, (old, new) in enumerate(replacements.items()):
        operands |= {f"old{number}": named(session.workspace, old), f"new{number}": new}
    changes = ", ".join(f"old{number} := new{number}" for number in range(len(replacements)))
    return run(session, f"f[{changes}]" if changes else "f", f=f, **operands)


def named(workspace: Workspace, key: object) -> object:
    """Where only variables will do, a string is a name, as it is in dd."""
    if isinstance(key, list | tuple | set | frozenset):
        return [named(workspace, each) for each in key]
    found = workspace.variable_named(key) if isinstance(key, str) else key
    if found is None:
        raise CalcError(f"there is no variable named {key!r}")
    return found


def value_at(f: Function, /, *arguments: object, **keywords: object) -> bool:
    """The value where the variables have these values, or where those of a set are true and all others false."""
    workspace = f.workspace
    with python_errors():
        if len(arguments) != 1 or keywords:
            raise CalcError("a function is called with one point", POINT_FORMS)
        (point,) = arguments
        if isinstance(point, Mapping) and point:
            return _value_by_table(f, point)
        ones = as_value(workspace, () if isinstance(point, Mapping) else point)  # `{}` is how the empty set is shown
        if isinstance(ones, list) and all(isinstance(each, Variable) for each in ones):
            ones = VariableSet(workspace, Scope(each.number for each in ones))
        if not isinstance(ones, VariableSet) and kind_of(ones) != "solution":
            raise CalcError("a point is a dictionary or a set of variables", POINT_FORMS)
        return ones in f


def _value_by_table(f: Function, point: Mapping[Any, object]) -> bool:
    workspace = f.workspace
    pairs = [(as_value(workspace, named(workspace, key)), as_value(workspace, bit)) for key, bit in point.items()]
    if all(isinstance(key, Variable) and isinstance(bit, int) and bit in (0, 1) for key, bit in pairs):
        given = Scope(key.number for key, _ in pairs)
        if f.scope <= given and len(given) == len(pairs):
            return VariableSet(workspace, Scope(key.number for key, bit in pairs if bit)) in f
    with LOCK:
        session = session_of(workspace)
        rest = substitute(session, f, point)
        if rest.constant is None:
            missing = inline(_builtin(session, "support", rest))
            hint = "give each of them a value; `substitute` gives the function that is left"
            raise CalcError(f"at this point the function still depends on {missing}", hint)
        return rest.constant


def _builtin(session: Session, name: str, *arguments: object) -> Any:
    entry: Any = find_builtin(name)
    return entry.call(session, arguments, {})


def each_found(problem: Problem) -> Iterator[Any]:
    """A search starts afresh for each batch, and finds its solutions in the same sequence."""
    given, length = 0, FIRST_BATCH
    while True:
        with python_errors(), LOCK:
            batch = problem.solutions(length)
        yield from batch[given:]
        if len(batch) < length:
            return
        given, length = length, length * BATCH_GROWTH


def each_solution(f: Function) -> Iterator[Any]:
    """As `solutions` lists them. What is left is kept as a function, so reordering on the way loses or repeats none."""
    workspace, rest, length = f.workspace, f, FIRST_BATCH
    session = session_of(workspace)
    while True:
        with python_errors(), LOCK:
            batch = _builtin(session, "solutions", rest, length)
            order = _bits_in_order(f)
        yield from batch
        if len(batch) < length:
            return
        with python_errors(), LOCK:
            later = constant(workspace, False)
            for variable in reversed(order):
                later = variable & later if variable.number in batch[-1].members else variable | later
            rest, length = rest & later, min(length * BATCH_GROWTH, LARGEST_BATCH)


def _bits_in_order(f: Function) -> list[Variable]:
    """The most significant first, in the order in which solutions are listed."""
    workspace, ranges = f.workspace, f.workspace.ranges
    if ranges is None:
        return list(map(workspace.variable, sorted(f.scope, key=workspace.store.level_of.__getitem__)))
    return list(map(ranges.bit, ranges.by_significance(f.scope)))
