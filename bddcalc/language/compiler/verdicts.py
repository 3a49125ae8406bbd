"""Finds a verdict that is used as if it were a function, as in `all([sum(x) == 2, x[1] == 1])`.

The *formula* around a comparison is the largest expression that it reaches through operators, lists and the built-ins
that build functions. A verdict on functions that vary gets a remark if that formula
- turns out to be about variables, or is the subject of a query, or
- is compound, kept or before a `?`, and the comparison names its variables outright, so that
  its answer was never in doubt.
The conditions of statements ask for verdicts, so they are not watched, and cost nothing.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from bddcalc.language.diagnostics import abridge
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import slips
from bddcalc.language.operators.comparisons import ORDERINGS, compare_at
from bddcalc.language.operators.connectives import SYMBOLS
from bddcalc.language.operators.uses import Use
from bddcalc.language.syntax.tree import Node
from bddcalc.values.arrays import VariableArray
from bddcalc.values.function import Function, Literal
from bddcalc.values.sets import Element
from bddcalc.values.value import Value

# What becomes of a formula.
CHOOSING, ASSERTED, SHOWN, KEPT, QUERIED = "choosing", "asserted", "shown", "kept", "queried"

_OPERATORS = {*SYMBOLS, "not", "loose_not", "sum", "product", "quantifier", "substitution"}
_CONTAINERS = {"bracketed", "list", "comprehension", "comparison", "choice"}
_TOTALS = ("sum", "min", "max")
_QUERIED_CLASSES = {"Function", "Solvable", "DiagramValue", "Quantity"}
_AS_FUNCTIONS = {"==": "{} <-> {}", "!=": "{} ^ {}", "<=": "{} -> {}", ">=": "{1} -> {0}"}
_AS_FUNCTIONS |= {"<": "~{} & {}", ">": "{} & ~{}"}
_TIGHT_ENOUGH = ("name", "index", "call", "field", "bracketed", "not", "number", "truth")


class Slip(NamedTuple):
    comparison: Node
    symbol: str
    constants: tuple[int | None, ...]  # what each side is, if it is 0 or 1
    is_of_lists: bool
    is_of_ranges: bool

    def remark(self, evaluator: Evaluator) -> None:
        sides = [abridge(side.text, 40) for side in self.comparison.children]
        if self.is_of_ranges:
            meant = f"{'all' if self.symbol == '==' else 'any'}(p {self.symbol} q for p, q in zip({', '.join(sides)}))"
        elif self.is_of_lists:
            meant = f"{'all(p <-> q' if self.symbol == '==' else 'any(p ^ q'} for p, q in zip({', '.join(sides)}))"
        else:
            meant = self._as_function(sides)
        message = f"`{abridge(self.comparison.text)}` is a verdict, plain true or false, and not a function"
        evaluator.remark(self.comparison, message, f"for the function, write {meant}")

    def _as_function(self, sides: list[str]) -> str:
        parts = zip(sides, self.comparison.children, strict=True)
        sides = [text if node.kind in _TIGHT_ENOUGH else f"({text})" for text, node in parts]
        for constant, other in zip(self.constants, reversed(sides), strict=True):
            if constant is not None and self.symbol in ("==", "!="):
                return other if constant == (self.symbol == "==") else f"~{other}"
        return _AS_FUNCTIONS[self.symbol].format(*sides)


def _varies(value: Any) -> bool:
    return isinstance(value, Function) and value.evident is None


def _is_about_variables(value: Any) -> bool:
    return isinstance(value, Value) and len(getattr(value, "scope", ())) > 0


class Formula:
    def __init__(self, role: str, updated: str | None = None, returned: list[Slip] | None = None) -> None:
        self.role = role
        self.updated = updated  # the name that `&=` or the like joins it to
        self.returned = returned  # where the callers of its definition look
        self.pending: list[Slip] = []  # until its value is known

    def meet(self, evaluator: Evaluator, slip: Slip, is_compound: bool, is_outright: bool) -> None:
        is_used = is_compound if self.role == SHOWN else self.role != ASSERTED
        is_joined = _is_about_variables(evaluator.workspace.names.get(self.updated or ""))
        if self.role == QUERIED or is_joined or (is_outright and is_used):
            slip.remark(evaluator)
            return
        if self.returned is not None:
            self.returned[:] = [slip]
        if is_compound and slip not in self.pending:
            self.pending.append(slip)

    def inspect(self, evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
        if _varies(operands[0]) if self.role == ASSERTED else _is_about_variables(operands[0]):
            for slip in self.pending:
                slip.remark(evaluator)
        self.pending.clear()


class Position(NamedTuple):
    formula: Formula | None  # None in the condition of a statement
    depth: int  # of the formula's own node in the path
    is_compound: bool  # whether an operator lies between


def _pass_on(returned: list[Slip], position: Position, evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
    """Treat the call of a definition that gave a verdict as that comparison itself."""
    slip = returned.pop()
    if position.formula is not None and type(operands[0]) is bool:
        position.formula.meet(evaluator, slip, position.is_compound, is_outright=False)


class Comparison:
    """The action of one comparison, which looks for each kind of slip in what it has compared."""

    __slots__ = ("is_checked", "names", "position", "symbol", "use")

    def __init__(self, symbol: str, use: Use, position: Position, names: list[str | None]) -> None:
        self.symbol, self.use, self.position = symbol, use, position
        self.names = names  # that each side starts from, unless it is local
        self.is_checked = symbol != "=="  # for `+` as or, which takes only the text and so is done once

    def compare(self, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
        left, right = operands
        symbol = self.symbol
        if type(left) is str is type(right) and symbol in ORDERINGS and not self.use.is_asserted:
            return ORDERINGS[symbol](left, right)
        answer = compare_at(symbol, self.use, evaluator, node, operands)
        if isinstance(answer, Function):
            if not self.is_checked:
                self.is_checked = True
                slips.check_arithmetic(evaluator, node, answer)
            return answer
        if answer is (symbol in ("!=", "not in")) and (type(left) is not type(right) or type(left) is list):
            slips.check_digits(evaluator, node, left, right, symbol not in ORDERINGS)
        if self.position.formula is not None and symbol in ORDERINGS:
            self._check_verdict(self.position.formula, evaluator, node, operands)
        return answer

    def _check_verdict(self, formula: Formula, evaluator: Evaluator, node: Node, sides: list[Any]) -> None:
        is_of_lists = any(type(side) is VariableArray or _starts_with_variable(side) for side in sides)
        if not is_of_lists and not (any(map(_varies, sides)) and all(isinstance(s, Function | int) for s in sides)):
            return
        workspace = evaluator.workspace
        is_outright = all(
            isinstance(side, int) or (name is not None and name not in workspace.names)
            for side, name in zip(sides, self.names, strict=True)
        )
        is_outright |= any(isinstance(side, Literal) for side in sides) and any(type(side) is int for side in sides)
        constants = tuple(side if isinstance(side, int) and side in (0, 1) else None for side in sides)
        slip = Slip(node, self.symbol, constants, is_of_lists, any(map(_starts_with_range, sides)))
        formula.meet(evaluator, slip, self.position.is_compound, is_outright)


def _starts_with_variable(value: Any) -> bool:
    return type(value) is list and bool(value) and isinstance(value[0], Literal | Element)


def _starts_with_range(value: Any) -> bool:
    first = next(iter(value), None) if isinstance(value, list | VariableArray) else None
    return isinstance(first, Element) and not isinstance(first, Literal)


def _variable_name(side: Node) -> str | None:
    """The `x` of `x`, `x[i]` or `~x[i]`."""
    while side.kind in ("bracketed", "not", "index"):
        side = side.children[0]
    return side.name if side.kind == "name" else None


class Path:
    """The formulas that are watched among the `steps`: the nodes that are being compiled, outermost first."""

    def __init__(self, evaluator: Evaluator, definition: str | None, steps: list[tuple[Node, Use]]) -> None:
        self.evaluator, self.definition, self.steps = evaluator, definition, steps
        self.positions: dict[int, Position] = {}  # by depth, so that deep nests are climbed once
        self.inspected: dict[int, Formula] = {}  # by depth

    def leave(self) -> Formula | None:
        """The formula whose step has just been dropped, if its value must be inspected."""
        self.positions.pop(len(self.steps), None)
        return self.inspected.pop(len(self.steps), None)

    def comparison(self, symbol: str, local_slot: Callable[[str], int | None]) -> Callable[..., Any]:
        """The action for the innermost node, which is a comparison."""
        node, use = self.steps[-1]
        names = [name if name and local_slot(name) is None else None for name in map(_variable_name, node.children)]
        return Comparison(symbol, use, self._position(), names).compare

    def call(self, returned: list[Slip]) -> Callable[..., None]:
        """The action that follows the innermost node, a call of a definition that may give a verdict."""
        return partial(_pass_on, returned, self._position())

    def _position(self) -> Position:
        """That of the innermost node."""
        depth, climbed = len(self.steps) - 1, []
        while depth not in self.positions:
            link = self._link(depth)
            if isinstance(link, bool):
                climbed.append(link)
                depth -= 1
            else:
                self.positions[depth] = Position(link, depth, False)
        position = self.positions[depth]
        for is_operator in reversed(climbed):
            depth += 1
            self.positions[depth] = position = position._replace(is_compound=position.is_compound or is_operator)
        if position.formula is not None and position.is_compound:
            self.inspected[position.depth] = position.formula
        return position

    def _link(self, depth: int) -> bool | Formula | None:
        """Whether the parent is an operator, if it is part of the same formula; else what this node is to it."""
        node, use = self.steps[depth]
        parent = self.steps[depth - 1][0] if depth else None
        if parent is None or parent.kind == "return":
            returned = self.evaluator.returned_verdicts.setdefault(self.definition or "", [])
            return Formula(KEPT, returned=returned)
        if parent.kind == "choice" and node is parent.children[0]:
            return Formula(CHOOSING)
        if parent.kind in ("if", "while") or (use.is_condition and not self.steps[depth - 1][1].is_condition):
            return None
        if parent.kind in _OPERATORS or (parent.kind in _CONTAINERS and not use.is_lazy):
            return parent.kind in _OPERATORS
        if parent.kind == "call":
            return self._link_to_call(node, parent)
        if parent.kind == "assign":
            is_update = parent.tokens[0][0] == "UPDATE" or node is not parent.children[1]
            return Formula(KEPT, updated=parent.children[0].name if is_update else None)
        return Formula({"assert": ASSERTED, "assign_item": KEPT}.get(parent.kind, SHOWN))

    def _link_to_call(self, node: Node, call: Node) -> bool | Formula:
        callee = call.children[0]
        name = callee.name if callee.kind == "name" else ""
        builtin = None if name in self.evaluator.workspace.definitions else self.evaluator.find_builtin(name)
        if builtin is None:
            return Formula(KEPT)
        if builtin.group == "Build" or name in _TOTALS:
            return True
        place = bisect(call.children, node.start, key=lambda child: child.start) - 2
        argument = call.children[place + 1]
        parameter = builtin.parameter_at(argument.children[0].name if argument.kind == "keyword" else place)
        is_subject = parameter is not None and not _QUERIED_CLASSES.isdisjoint(parameter.expected.classes)
        return Formula(QUERIED if is_subject or name == "table" else SHOWN)
