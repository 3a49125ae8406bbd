"""Calls. A name is sought among callable locals, then definitions, then built-ins, then callable values.

But a callable value hides a built-in that came after release 1.0, since a script may have had that name first.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from bddcalc.language.diagnostics import error_at, located
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.lookup import is_taken
from bddcalc.language.registry import ArgumentError, Builtin, Unevaluated
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError
from bddcalc.values.names import did_you_mean
from bddcalc.values.value import Value, a_kind, kind_of
from bddcalc.values.workspace import Definition

# The built-ins of release 1.0, which no value hides from a call. This list never grows.
_FIRST_NAMES = """
abs all any atleast atmost beads best_order bit bits choose cliques closure cnf colorings colors complete connected
constrain count cover cycle cycles degrees delta diff digraph disjoint_join dnf dominating_sets draw dual exactly
family first float forests from_bits function gf graph grid hamiltonian_cycles hamiltonian_paths help hitting
independent_sets instructions intersection is_horn is_krom is_monotone is_selfdual is_symmetric is_unate ite join
kernels king_graph kmap knight_graph largest latin len lines load load_workspace marginals matchings max maximal
maximize mean median meet min minimal minimize miter neighbors no nonsubsets nonsupersets optimize_order order parity
paths perfect_matchings powerset primes print profile quasi_profile queen_graph reliability reliability_slope reorder
reverse sample save save_workspace scope sift simplify size smallest solutions sorted spanning_trees spell stats
steiner_trees str subsets sum supersets support swap symmetric symmetric_tours table top trace union variance
vertex_covers weighted_count window word words worst_order yes
"""
_FIRST_BUILTINS = frozenset(_FIRST_NAMES.split())

# What other tools call some built-ins.
_OTHER_WORDS = {"truth_table": "table", "solve": "first", "sat": "first", "satisfy": "first", "satcount": "count"}
_OTHER_WORDS |= {"models": "solutions", "plot": "draw", "show": "draw", "nodes": "size", "length": "len"}
_OPERATOR_WORDS = {"implies": "write f -> g", "range": "write 1..n"}
_OPERATOR_WORDS |= dict.fromkeys(["xnor", "iff", "equiv"], "write f <-> g")
_OPERATOR_WORDS |= dict.fromkeys(["restrict", "compose", "substitute", "cofactor"], "write f[a := g]")
_OPERATOR_WORDS |= dict.fromkeys(["Σ", "Σm", "Π", "ΠM"], 'write formula("F(A,B,C) = Σm(1,3,7)"), or ΠM for maxterms')
_CALL_HINTS = {
    "function": "substitute with f[a := true]",
    "quantity": 'a product of numbers needs `*`; for logic, write formula("(A+B)(A+C)")',
    **dict.fromkeys(["list", "string", "array"], "an index goes in [ ]"),
}


def is_callable(value: object) -> bool:
    return isinstance(value, Value) and type(value).call is not Value.call


def defer(node: Node, execute: Callable[[int, int], Any], start: int, stop: int) -> Unevaluated:
    return Unevaluated(node.text, node.name if node.kind == "name" else None, partial(execute, start, stop))


def begins_with_text(node: Node) -> bool:
    """Whether the start of a string is written out here, rather than handed in by a name or a call."""
    pending = [node]
    while pending:
        node = pending.pop()
        if node.kind in ("bracketed", "sum", "format"):
            pending += node.children[:1]
        elif node.kind == "choice":
            pending += node.children[1:]
        elif node.kind not in ("string", "text"):
            return False
    return True


def anchor_path(home: str, evaluator: Evaluator, node: Node, operands: list[object]) -> object:
    """Have a path written in a definition start from `home`, whichever script is running."""
    path = operands[0]
    if not isinstance(path, str) or not path or home == evaluator.workspace.directory:
        return path
    return os.path.join(os.getcwd(), home, os.path.expanduser(path))


def call_builtin(evaluator: Evaluator, name: str, *arguments: Any, **keywords: Any) -> Any:
    """Call a built-in that an operator stands for, whatever users have defined."""
    builtin = evaluator.find_builtin(name)
    if builtin is None:
        raise CalcError(f"there is no built-in `{name}`")
    return builtin.call(evaluator.host, arguments, keywords)


def _call_value(value: Any, arguments: list[Any], has_keywords: bool) -> Any:
    if not is_callable(value):
        raise CalcError(f"{a_kind(value)} cannot be called", _CALL_HINTS.get(kind_of(value)))
    if has_keywords:
        raise CalcError(f"{a_kind(value)} takes no options")
    return value.call(tuple(arguments))


class CallSite:
    """One call in a program. Its operands are the arguments, after the callee if that is a local or no name."""

    def __init__(self, node: Node, has_callee: bool, is_optional: bool) -> None:
        self.node = node
        self.callee, *self.arguments = node.children
        self.name = self.callee.name if self.callee.kind == "name" else None
        self.has_callee = has_callee
        self.is_optional = is_optional
        self.keywords = self._read_keywords()
        self.positional_count = len(self.arguments) - len(self.keywords)
        self.places: list[int | str] = [*range(self.positional_count), *self.keywords]
        self.operand_count = len(self.arguments) + has_callee
        self.is_plain = not has_callee and not self.keywords
        self.may_be_hidden = self.name not in _FIRST_BUILTINS
        self._builtin: Builtin | None = None

    def _read_keywords(self) -> list[str]:
        keywords: dict[str, None] = {}
        for argument in self.arguments:
            if argument.kind == "keyword":
                if argument.children[0].name in keywords:
                    raise error_at(argument, f"`{argument.children[0].name}=` is given twice")
                keywords[argument.children[0].name] = None
            elif keywords:
                raise error_at(argument, "an argument without a name cannot follow one with a name")
        return list(keywords)

    def require_callee(self, evaluator: Evaluator, node: Node, operands: list[Any]) -> None:
        """Fail before the arguments are worked out."""
        workspace, name = evaluator.workspace, node.name
        if not is_taken(workspace, name):
            known = [*workspace.definitions, *evaluator.host.builtin_names()]
            hint = _OPERATOR_WORDS.get(name) or did_you_mean(_OTHER_WORDS.get(name, name), known)
            raise error_at(node, f"there is no built-in or definition `{name}`", hint or "`help` lists the built-ins")

    def call(self, evaluator: Evaluator, node: Node, operands: list[Any]) -> Any:
        """Call anything but a definition."""
        callee = operands.pop(0) if self.has_callee else None
        if self._builtin is None and self.name is not None:
            self._builtin = evaluator.find_builtin(self.name)
        if (
            callee is None
            and self.may_be_hidden
            and is_callable(named := evaluator.workspace.names.get(self.name or ""))
        ):
            callee = named
        if self._builtin is None or is_callable(callee):
            if callee is None:
                self.require_callee(evaluator, self.callee, operands)
                callee = evaluator.workspace.names.get(
                    self.callee.name, evaluator.workspace.variable_named(self.callee.name)
                )
            return _call_value(callee, operands, bool(self.keywords))
        keywords = {}
        if self.keywords:
            keywords = dict(zip(self.keywords, operands[self.positional_count :], strict=True))
            del operands[self.positional_count :]
        try:
            result = self._builtin.call(evaluator.host, operands, keywords, partial(evaluator.remark, node))
        except CalcError as error:
            self.point_at_argument(error)
            raise
        return self.finish(result)

    def direct_call(self, evaluator: Evaluator, classes: tuple[type, ...]) -> Callable[..., Any] | None:
        """The built-in itself, if it takes arguments of these classes as they are."""
        builtin = evaluator.find_builtin(self.name) if self.is_plain and self.name else None
        return (
            None
            if builtin is None
            else builtin.direct_call(evaluator.host, classes, partial(evaluator.remark, self.node))
        )

    def point_at_argument(self, error: CalcError) -> None:
        if isinstance(error, ArgumentError) and error.argument in self.places:
            located(error, self.arguments[self.places.index(error.argument)])

    def finish(self, result: Any) -> Any:
        if result is None:
            self.allow_nothing()
        return result.numerator if type(result) is Fraction and result.denominator == 1 else result

    def allow_nothing(self, is_definition: bool = False) -> None:
        if not self.is_optional:
            hint = "call it as a statement of its own" + (", or have it `return` a value" if is_definition else "")
            raise error_at(self.node, f"`{self.name}` gives no value", hint)

    def reaches_definition(self, stack: list[Any]) -> bool:
        return not (self.has_callee and is_callable(stack[-self.operand_count]))

    def bind(self, definition: Definition, operands: list[Any]) -> list[Any]:
        """The arguments in the order of the parameters."""
        parameters, arguments = definition.parameters, operands[self.has_callee :]
        usage = f"it is defined as {definition.name}({', '.join(parameters)})"
        if len(arguments) != len(parameters):
            wanted = f"{len(parameters)} argument{'' if len(parameters) == 1 else 's'}"
            raise CalcError(f"`{definition.name}` takes {wanted}, but got {len(arguments)}", usage)
        rest = parameters[self.positional_count :]
        for keyword, argument in zip(self.keywords, self.arguments[self.positional_count :], strict=True):
            if keyword not in rest:
                cause = f"got `{keyword}` twice" if keyword in parameters else f"has no parameter `{keyword}`"
                raise error_at(argument, f"`{definition.name}` {cause}", usage)
        return arguments[: self.positional_count] + [arguments[self.places.index(name)] for name in rest]
