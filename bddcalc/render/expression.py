"""Formulas as trees, with negations pushed to the leaves, and their text in the calculator's language."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

AND, OR, XOR, CHOICE, VARIABLE = "&", "|", "^", "?", "variable"
DUAL = {AND: OR, OR: AND}

# Costs are in letters.
OPERATOR_COST = {AND: 0, OR: 0, XOR: 0.25, CHOICE: 0.75}
COMPOUND_CHOICE_COST = 1.1
INNER_CHOICE_COST = 0.5
CALL_COST = 4
NESTING_COST = 1.5  # so that `a & b | a & c | b & c` is not factored to save a single letter


class Expression(NamedTuple):
    """`first`, the earliest variable mentioned, comes first so that operands sort into declaration order."""

    first: int
    operator: str  # one of the five above, or the name of a built-in such as `atleast`
    operands: tuple[Expression, ...] = ()
    negated: bool = False
    argument: str = ""  # what a built-in takes before its list

    def __invert__(self) -> Expression:
        if self.operator in DUAL:
            return join(DUAL[self.operator], [~operand for operand in self.operands])
        if self.operator == CHOICE:
            condition, then, otherwise = self.operands
            return choice(condition, ~then, ~otherwise)
        return self._replace(negated=not self.negated)

    def cost(self, depth: int = 0) -> float:
        """How hard this is to read: its letters, and something for each bracket or less familiar operator."""
        if self.operator == VARIABLE:
            return 1 + self.negated / 64
        own = NESTING_COST * (depth > 1) + OPERATOR_COST.get(self.operator, CALL_COST)
        if self.operator == CHOICE:
            own += INNER_CHOICE_COST * (depth > 0) + COMPOUND_CHOICE_COST * any(each.operands for each in self.operands)
        return own + sum(operand.cost(depth + 1) for operand in self.operands)

    def text(self, name_of: Callable[[int], str], list_of: Callable[[list[int]], str]) -> str:
        sign = "~" * self.negated
        if self.operator == VARIABLE:
            return sign + name_of(self.first)
        parts = [operand.text(name_of, list_of) for operand in self.operands]
        if self.argument:
            plain = all(operand.operator == VARIABLE and not operand.negated for operand in self.operands)
            listed = list_of([operand.first for operand in self.operands]) if plain else f"[{', '.join(parts)}]"
            return f"{sign}{self.operator}({self.argument}, {listed})"
        parts = [
            f"({part})" if self._brackets(operand) else part for operand, part in zip(self.operands, parts, strict=True)
        ]
        if self.operator == CHOICE:
            return "{} ? {} : {}".format(*parts)
        if self.negated and len(parts) == 2:
            return " <-> ".join(parts)
        chain = f" {self.operator} ".join(parts)
        return f"~({chain})" if self.negated else chain

    def _brackets(self, operand: Expression) -> bool:
        """Brackets are left out only where everybody knows the precedence."""
        if operand.operator == VARIABLE or operand.argument or (operand.negated and len(operand.operands) > 2):
            return False
        if self.operator == CHOICE:
            return operand.operator not in DUAL or operand is self.operands[0]
        return (self.operator, operand.operator) != (OR, AND)


def variable(number: int) -> Expression:
    return Expression(number, VARIABLE)


def join(operator: str, operands: Iterable[Expression]) -> Expression:
    """The AND, OR or XOR of one or more expressions, as one flat chain."""
    flat: list[Expression] = []
    negated = False
    for operand in operands:
        if operator == XOR and operand.negated:
            operand, negated = ~operand, not negated
        flat.extend(operand.operands if operand.operator == operator else [operand])
    flat.sort(key=_leaves)
    chain = flat[0] if len(flat) == 1 else Expression(flat[0].first, operator, tuple(flat))
    return ~chain if negated else chain


def choice(condition: Expression, then: Expression, otherwise: Expression) -> Expression:
    return Expression(min(condition.first, then.first, otherwise.first), CHOICE, (condition, then, otherwise))


def _leaves(expression: Expression) -> list[tuple[int, bool]]:
    if expression.operator == VARIABLE:
        return [(expression.first, expression.negated)]
    return sorted(leaf for operand in expression.operands for leaf in _leaves(operand))
