"""Quantifiers, substitution, care sets, and the tests for classes of functions."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.function import Function, Variable, constant
from bddcalc.values.solvable import DiagramValue


def function_of(value: Any) -> Function:
    """A function as it is, or a family as the function of its scope."""
    return value if isinstance(value, Function) else value.to_function()


def through_function(value: Any, operation: Callable[[Function], Function]) -> DiagramValue:
    """Do to a function or a family what `operation` does to functions."""
    return operation(value) if isinstance(value, Function) else value.through_function(operation)


def _quantify(name: rules.Quantifier, f: Function, variables: Scope) -> Function:
    return Function(f.workspace, f.workspace.store.run(name, f.diagram, variables), f.scope - variables)


def exists(f: Function, variables: Scope) -> Function:
    return _quantify("exists", f, variables & f.scope)


def forall(f: Function, variables: Scope) -> Function:
    return _quantify("forall", f, variables & f.scope)


def diff(f: Function, variables: Scope) -> Function:
    return _quantify("diff", f, variables)


def and_exists(f: Function, g: Function, variables: Scope) -> Function:
    """The relational product: `exists` of `f & g`, which is never built."""
    scope = f.scope | g.scope
    diagram = f.workspace.store.run("and_exists", f.diagram, g.diagram, variables & scope)
    return Function(f.workspace, diagram, scope - variables)


def turns(f: Function, variable: int, to: bool) -> Function:
    """Where setting the variable changes `f` to the given value: the yes and no quantifiers of eq. (66)."""
    lo, hi = (substitute(f, {variable: constant(f.workspace, value)}) for value in (False, True))
    return lo.apply(rules.NOT_BUT if to else rules.BUT_NOT, hi)


def substitute(f: Function, changes: Mapping[int, Function]) -> Function:
    """Replace variables, all at once. To replace one that is not in the scope changes nothing."""
    store = f.workspace.store
    changes = {variable: value for variable, value in changes.items() if variable in f.scope}
    scope = union_of([f.scope - Scope(changes), *(value.scope for value in changes.values())])
    stays_packed = store.engine == "stack" or (store.engine == "auto" and not f.diagram.is_shared)
    if stays_packed and (packed := _substitute_in_one_pass(f, changes)) is not None:
        return Function(f.workspace, store.adopt(packed), scope)
    replacements = {variable: value.diagram for variable, value in changes.items()}
    return Function(f.workspace, store.run("substitute", f.diagram, replacements), scope)


def _substitute_in_one_pass(f: Function, changes: Mapping[int, Function]) -> Packed | None:
    """The packed result, if the replacements are constants, and variables that keep the levels in order."""
    store = f.workspace.store
    fixed = {store.level_of[old]: truth for old, new in changes.items() if (truth := new.constant) is not None}
    moved = {
        store.level_of[old]: store.level_of[new.number] for old, new in changes.items() if isinstance(new, Variable)
    }
    if len(fixed) + len(moved) < len(changes):
        return None
    packed = f.diagram.packed()
    levels = [moved.get(level, level) for level in packed.levels() if level not in fixed]
    if any(upper >= lower for upper, lower in pairwise(levels)):
        return None
    packed = store.restrict(f.diagram, fixed).packed() if fixed else packed
    return packed.relabel([moved.get(level, level) for level in packed.levels()]) if moved else packed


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
        return store.equal(f.diagram, store.run("substitute", f.diagram, rotation))

    return survives_rotating(cycle[:2]) and survives_rotating(cycle)
