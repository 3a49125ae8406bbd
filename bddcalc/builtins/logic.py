"""The Logic group. A family is taken as the function of its scope, and comes back as a family."""

from __future__ import annotations

from bddcalc.language.registry import builtin
from bddcalc.values import logic
from bddcalc.values.function import Function, Variable
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue


@builtin(group="Logic", book="eq. (66)")
def diff(f: DiagramValue, xs: list[Variable]) -> DiagramValue:
    """The Boolean difference: where `f` depends on a variable. Several variables are taken one after another.

    >>> diff(a & b ^ c, a)
    b
    """
    numbers = [each.number for each in xs]
    return logic.through_function(f, lambda function: logic.diff(function, numbers))


@builtin(group="Logic", book="eq. (66)")
def yes(f: DiagramValue, x: Variable) -> DiagramValue:
    """Where turning `x` on turns `f` on.

    >>> yes(a & b | c, a)
    b & ~c
    """
    return logic.through_function(f, lambda function: logic.turns(function, x.number, to=True))


@builtin(group="Logic", book="eq. (66)")
def no(f: DiagramValue, x: Variable) -> DiagramValue:
    """Where turning `x` on turns `f` off.

    >>> no(a ^ b, a)
    b
    """
    return logic.through_function(f, lambda function: logic.turns(function, x.number, to=False))


@builtin(group="Logic", book="exercise 91")
def constrain(f: Function, g: Function) -> Function:
    """The value of `f` at the nearest solution of `g`, where variables count for more the higher they are in the order.

    >>> constrain(a & b | c, ~c)
    a & b
    """
    return logic.constrain(f, g)


@builtin(group="Logic", book="answer 91")
def simplify(f: Function, care: Function) -> Function:
    """A function that agrees with `f` wherever `care` is true. It is no larger than `f`, and needs no other variables.

    >>> simplify(a & b | ~a & c, a | ~c)
    a & b
    """
    return logic.simplify(f, care)


@builtin(group="Logic")
def dual(f: DiagramValue) -> DiagramValue:
    """`f` with its inputs and its output negated, which exchanges `&` and `|`.

    >>> dual(a & b | c)
    (a | b) & c
    """
    return logic.through_function(f, logic.dual)


@builtin(group="Logic", book="exercise 105")
def is_monotone(f: DiagramValue) -> bool:
    """Whether turning a variable on never turns `f` off. A family must hold every superset of a member, in its scope.

    >>> is_monotone(median(a, b, c))
    true
    """
    return logic.is_monotone(logic.function_of(f))


@builtin(group="Logic", book="exercise 105")
def is_unate(f: DiagramValue) -> bool:
    """Whether `f` becomes monotone when some of its variables are negated.

    >>> is_unate(a & ~b)
    true
    >>> is_unate(a ^ b)
    false
    """
    return logic.is_unate(logic.function_of(f))


@builtin(group="Logic")
def is_symmetric(f: DiagramValue, xs: VariableSet | None = None) -> bool:
    """Whether `f` stays the same however the variables of its scope, or those in `xs`, are permuted.

    >>> is_symmetric(a & b | c)
    false
    >>> is_symmetric(a & b | c, [a, b])
    true
    """
    return logic.is_symmetric(logic.function_of(f), f.scope if xs is None else xs.members)


@builtin(group="Logic")
def is_selfdual(f: DiagramValue) -> bool:
    """Whether negating all the inputs of `f` negates its output.

    >>> is_selfdual(median(a, b, c))
    true
    """
    function = logic.function_of(f)
    return logic.dual(function) == function


@builtin(group="Logic", book="exercise 106")
def is_horn(f: DiagramValue) -> bool:
    """Whether `f` is a conjunction of clauses with at most one positive literal: solutions intersect in solutions.

    >>> is_horn(a & b -> c)
    true
    """
    return logic.is_horn(logic.function_of(f))


@builtin(group="Logic", book="exercise 107")
def is_krom(f: DiagramValue) -> bool:
    """Whether `f` is a conjunction of clauses with at most two literals.

    >>> is_krom((a | b) & (b -> c))
    true
    >>> is_krom(a | b | c)
    false
    """
    return logic.is_krom(logic.function_of(f))
