"""To and from SymPy's Boolean expressions. Neither way recurses on a large one, and shared parts stay shared."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.render import expression as formulas
from bddcalc.render.formula import expression_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine, constant, ite
from bddcalc.values.names import Label, spell_label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

try:
    import sympy
    from sympy.logic import boolalg
except ImportError as error:
    raise ImportError("`from_sympy` and `to_sympy` need SymPy: pip install sympy") from error

_INDEX = r'-?[0-9]{1,18}|"[^"\\]*"'
_INDEXED = re.compile(rf"(\w+)\[((?:{_INDEX})(?:, ?(?:{_INDEX}))*)\]")
_GATES = {  # the operator that joins the arguments, and whether the result is negated
    boolalg.And: (rules.AND, False),
    boolalg.Or: (rules.OR, False),
    boolalg.Xor: (rules.XOR, False),
    boolalg.Nand: (rules.AND, True),
    boolalg.Not: (rules.AND, True),
    boolalg.Nor: (rules.OR, True),
    boolalg.Xnor: (rules.XOR, True),
}
_CONNECTIVES = (*_GATES, boolalg.Implies, boolalg.Equivalent, boolalg.ITE)
_OF_FORMULA = {
    formulas.AND: boolalg.And,
    formulas.OR: boolalg.Or,
    formulas.XOR: boolalg.Xor,
    formulas.CHOICE: boolalg.ITE,
}


def _symbol_name(label: Label) -> str:
    return spell_label(label) if label.indices else label.name


def from_sympy(workspace: Workspace, expression: Any) -> Function:
    parts = _parts(expression)
    with workspace.transaction():
        variables = _variables(workspace, {part.name for part, _ in parts if isinstance(part, sympy.Symbol)})
        uses = Counter(id(each) for _, arguments in parts for each in arguments)
        made: dict[int, Function] = {}
        for part, arguments in polled(parts, 64):
            if isinstance(part, sympy.Symbol):
                made[id(part)] = variables[part.name]
            else:
                made[id(part)] = _connect(workspace, part, [made[id(each)] for each in arguments])
            for each in arguments:
                uses[id(each)] -= 1
                if not uses[id(each)]:
                    del made[id(each)]
    return made[id(expression)]


def _parts(expression: Any) -> list[tuple[Any, tuple[Any, ...]]]:
    """Each subexpression with its arguments, and after them. They go by `id`, as SymPy's equality recurses."""
    parts, seen = [], set()
    pending: list[tuple[Any, Any]] = [(expression, None)]
    while pending:
        part, arguments = pending.pop()
        if arguments is not None:
            parts.append((part, arguments))
        elif id(part) not in seen:
            seen.add(id(part))
            if not isinstance(part, (bool, boolalg.BooleanAtom, sympy.Symbol, *_CONNECTIVES)):
                hint = "`formula` and `evaluate` read text" if isinstance(part, str) else None
                message = "`from_sympy` takes symbols, true, false and Boolean connectives"
                raise CalcError(f"{message}, but this has an object of type {type(part).__name__}", hint)
            arguments = part.args if isinstance(part, _CONNECTIVES) else ()
            pending += [(part, arguments), *((each, None) for each in arguments)]
    return parts


def _connect(workspace: Workspace, part: Any, inputs: list[Function]) -> Function:
    if isinstance(part, boolalg.ITE):
        return ite(*inputs)
    if isinstance(part, boolalg.Implies):
        return ~inputs[0] | inputs[1]
    if isinstance(part, boolalg.Equivalent):
        return combine(workspace, rules.AND, [~(f ^ g) for f, g in pairwise(inputs)])
    for kind, (operator, is_negated) in _GATES.items():
        if isinstance(part, kind):
            joined = combine(workspace, operator, inputs)
            return ~joined if is_negated else joined
    return constant(workspace, bool(part))


def _variables(workspace: Workspace, names: Iterable[str]) -> dict[str, Function]:
    """New ones are declared in alphabetical order, with x2 before x10."""
    ordered = sorted(names, key=lambda name: (re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name), name))
    indexed = workspace.labels if any("[" in name for name in ordered) else []
    known = {_symbol_name(label): label for label in polled(indexed)}
    labels = [known.get(name) or _label(name) for name in ordered]
    singles = {label.name for label in labels if not label.indices}
    for label in labels:
        clashes = label.name in singles or label.name in workspace.singles
        if workspace.number_of(label) is None and (clashes if label.indices else label.name in workspace.arrays):
            raise CalcError(f"`{label.name}` cannot name both a variable and an array", "rename the symbol")
    return dict(zip(ordered, map(workspace.variable, workspace.declare(labels)), strict=True))


def _label(name: str) -> Label:
    if not name:
        raise CalcError("a symbol needs a name")
    if (match := _INDEXED.fullmatch(name)) is None:
        return Label(name)
    return Label(match[1], tuple(each[1:-1] if each[0] == '"' else int(each) for each in re.findall(_INDEX, match[2])))


def to_sympy(f: Function) -> Any:
    """A short formula if there is one, and otherwise the diagram, node by node."""
    if f.workspace.ranges:
        f.workspace.ranges.refuse(f.scope, "`to_sympy`")
    if f.diagram.constant is not None:
        return sympy.true if f.diagram.constant else sympy.false
    workspace, packed = f.workspace, f.diagram.packed()
    variable_at = {level: workspace.store.variable_at[level] for level in packed.levels()}
    symbols = {number: sympy.Symbol(_symbol_name(workspace.labels[number])) for number in variable_at.values()}
    if len(set(symbols.values())) < len(symbols):
        raise CalcError("two variables of this function would have the same symbol", "`substitute` can rename one")
    formula = expression_of(f)
    if formula is not None and _is_plain(formula):
        return _from_formula(formula, symbols)
    return _from_diagram(packed, lambda level: symbols[variable_at[level]])


def _is_plain(formula: formulas.Expression) -> bool:
    return not formula.argument and all(map(_is_plain, formula.operands))


def _from_formula(formula: formulas.Expression, symbols: dict[int, Any]) -> Any:
    if formula.operator == formulas.VARIABLE:
        result = symbols[formula.first]
    else:
        result = _OF_FORMULA[formula.operator](*(_from_formula(each, symbols) for each in formula.operands))
    return boolalg.Not(result) if formula.negated else result


def _from_diagram(packed: Packed, symbol_at: Callable[[int], Any]) -> Any:
    """A run of nodes that each can leave for the same sink becomes one test, which keeps long clauses shallow."""
    nodes = {index: packed.node(index) for index in polled(range(2, packed.node_count))}
    parents = Counter(branch for _, lo, hi in nodes.values() for branch in (lo, hi))
    made: dict[int, Any] = {0: sympy.false, 1: sympy.true}
    runs: dict[int, tuple[int, list[Any], int]] = {}  # the sink, the literals that lead to it, and where the others go

    def expression(index: int) -> Any:
        if index not in made:
            sink, literals, rest = runs.pop(index)
            if rest > 1:
                made[index] = _choice(boolalg.Or(*literals), made[sink], made[rest])
            else:
                made[index] = boolalg.Or(*literals) if sink else boolalg.And(*map(boolalg.Not, literals))
        return made[index]

    for index, (level, lo, hi) in polled(nodes.items(), 64):
        symbol, sink, rest = symbol_at(level), min(lo, hi), max(lo, hi)
        if sink > 1:
            made[index] = _choice(symbol, expression(hi), expression(lo))
            continue
        if rest in runs and parents[rest] == 1 and (runs[rest][0] == sink or _is_literal(runs[rest])):
            inner_sink, literals, rest = runs.pop(rest)
            if inner_sink != sink:
                literals, rest = [~literals[0]], inner_sink
        else:
            expression(rest)
            literals = []
        literals.append(symbol if sink == hi else ~symbol)
        runs[index] = sink, literals, rest
    return expression(packed.root)


def _is_literal(run: tuple[int, list[Any], int]) -> bool:
    return len(run[1]) == 1 and run[2] < 2


def _choice(condition: Any, then: Any, otherwise: Any) -> Any:
    """`ITE` itself would walk the branches as trees. Hashing now spares a deep recursion later."""
    choice = sympy.Basic.__new__(boolalg.ITE, condition, then, otherwise)
    hash(choice)
    return choice
