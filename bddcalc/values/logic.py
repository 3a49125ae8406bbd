"""Quantifiers, substitution, care sets, and the tests for classes of functions."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.values.deferred.operations import APPLY, Quantifier, Quantify, Substitute
from bddcalc.values.function import Function, Literal, constant, derive, scope_of
from bddcalc.values.solvable import DiagramValue


def function_of(value: Any) -> Function:
    """A function as it is, or a family as the function of its scope."""
    return value if isinstance(value, Function) else value.to_function()


def through_function(value: Any, operation: Callable[[Function], Function]) -> DiagramValue:
    """Do to a function or a family what `operation` does to functions."""
    return operation(value) if isinstance(value, Function) else value.through_function(operation)


def _on_declared_values(operator: int, f: Function, variables: Scope) -> Function:
    """A range variable is bound over its values alone."""
    ranges = f.workspace.ranges
    return ranges.used(variables).apply(operator, f) if ranges and variables & ranges.loose else f


def _quantify(name: Quantifier, f: Function, variables: Scope) -> Function:
    return derive(f.workspace, Quantify(name, variables), (f,), f.scope - variables)


def exists(f: Any, variables: Scope) -> Function:
    """A conjunction that has been put off need not be built, unless it is asked for again."""
    if f.is_deferred and f.operation is APPLY[rules.AND] and not f.passes:
        f.passes += 1
        return and_exists(f.inputs[0], f.inputs[1], variables)
    variables &= f.scope
    return _quantify("exists", _on_declared_values(rules.AND, f, variables), variables)


def forall(f: Function, variables: Scope) -> Function:
    variables &= f.scope
    return _quantify("forall", _on_declared_values(rules.IMPLIES, f, variables), variables)


def diff(f: Function, variables: Collection[int]) -> Function:
    """A difference does not depend on its variable, so to take one twice gives false."""
    distinct = Scope(variables)
    if len(distinct) < len(variables):
        return constant(f.workspace, False).with_scope(f.scope - distinct)
    return _quantify("diff", f, distinct)


def and_exists(f: Function, g: Function, variables: Scope) -> Function:
    """The relational product: `exists` of `f & g`, which is never built."""
    scope = f.scope | g.scope
    g = _on_declared_values(rules.AND, g, variables & scope)
    return derive(f.workspace, Quantify("exists", variables & scope), (f, g), scope - variables)


def turns(f: Function, variable: int, to: bool) -> Function:
    """Where setting the variable changes `f` to the given value: the yes and no quantifiers of eq. (66)."""
    lo, hi = (substitute(f, {variable: constant(f.workspace, value)}) for value in (False, True))
    return lo.apply(rules.NOT_BUT if to else rules.BUT_NOT, hi)


def substitute(f: Function, changes: Mapping[int, Function]) -> Function:
    """Replace variables, all at once. To replace one that is not in the scope changes nothing."""
    replaced = Scope(changes)
    if not replaced <= f.scope:
        changes = {variable: value for variable, value in changes.items() if variable in f.scope}
    scope = (f.scope - replaced) | scope_of(list(changes.values()))
    inputs = [value.description if isinstance(value, Literal) else value for value in changes.values()]
    return derive(f.workspace, Substitute(list(changes)), (f, *inputs), scope)


def constrain(f: Function, care: Function) -> Function:
    return Function(f.workspace, f.workspace.store.run("constrain", f.diagram, care.diagram), f.scope | care.scope)


def simplify(f: Function, care: Function) -> Function:
    """A function that agrees with `f` wherever `care` is true, and is no larger."""
    simpler = f.workspace.store.run("simplify", f.diagram, care.diagram)
    best = min(simpler, f.diagram, key=lambda diagram: diagram.packed().size())
    return Function(f.workspace, best, f.scope | care.scope)


def dual(f: Function) -> Function:
    return Function(f.workspace, f.workspace.store.run("dual", f.diagram), f.scope)


def is_monotone(f: Function) -> bool:
    return f.workspace.store.run("monotone", f.diagram).constant is True


def is_unate(f: Function) -> bool:
    return f.workspace.store.run("polarities", f.diagram).constant is not False


def is_horn(f: Function) -> bool:
    return f.workspace.store.run("horn", f.diagram, f.diagram, f.diagram).constant is True


def is_krom(f: Function) -> bool:
    return f.workspace.store.run("krom", f.diagram).constant is True


def is_symmetric(f: Function, variables: Scope) -> bool:
    """Whether no permutation of these variables changes `f`. One exchange and one rotation generate them all."""
    store = f.workspace.store
    cycle = sorted(variables, key=store.level_of.__getitem__)

    def survives_rotating(some: list[int]) -> bool:
        # Only the last variable jumps, and upward, which at most doubles a BDD (Theorem J+).
        rotation = dict(zip(some, map(store.literal, some[1:] + some[:1]), strict=True))
        return store.equal(f.diagram, store.substitute(f.diagram, rotation))

    return survives_rotating(cycle[:2]) and survives_rotating(cycle)
