"""Expressions into postfix code. Each method compiles the rule of the grammar that it is named after."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import Any

from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import constant_truth
from bddcalc.language.compiler.program import Assembler, Steps
from bddcalc.language.diagnostics import error_at
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import arithmetic, calls, comparisons, connectives, lists, lookup, pitfalls
from bddcalc.language.operators.uses import ALONE, CONDITION, FORMULA, INDEX, ITEMS, NUMBER, Use
from bddcalc.language.runtime import machine, shortcuts
from bddcalc.language.syntax.tree import Node, number_value, unescape

_JOINED = Use(declares=True, is_joined=True)
_LONG_CHAIN = 64  # brackets around fewer operands than this are followed as written
_DECIDING_VALUES = {"loose_and": False, "loose_or": True}


def _is_associative(node: Node) -> bool:
    return node.kind != "sum" or all(token[0] == "PLUS" for token in node.tokens)


def _opened_up(node: Node) -> Node:
    """A long nest of one of `&`, `|`, `^` and `+` as a single chain, which takes linear time."""
    if all(child.kind != "bracketed" for child in node.children) or not _is_associative(node):
        return node
    operands, tokens, pending = [], node.tokens[:], node.children[::-1]
    while pending:
        inner = pending[-1].unbracketed()
        if inner.kind == node.kind and _is_associative(inner):
            pending[-1:] = inner.children[::-1]
            tokens += inner.tokens
        else:
            operands.append(pending.pop())
    if len(operands) < _LONG_CHAIN:
        return node
    return Node(node.kind, node.script, node.start, node.end, operands, sorted(tokens, key=lambda token: token[2]))


class ExpressionCompiler(Assembler):
    def __init__(
        self, evaluator: Evaluator, parameters: Sequence[Node] = (), outer: Container[str] = (), home: str | None = None
    ) -> None:
        super().__init__(parameters)
        self.evaluator = evaluator
        self.home = home  # the folder of the script that holds a definition, which another script may call
        self.outer = outer  # the loop names around a definition, which are gone when it is called

    def compile(self, node: Node, use: Use) -> None:
        pending: list[Steps] = [iter([(node, use)])]
        while pending:
            for part, part_use in pending[-1]:
                if len(self.code) & 0xFFF == 0xFFF:
                    limits.poll()
                if steps := getattr(self, "_" + part.kind)(part, part_use):
                    pending.append(steps)
                    break
            else:
                pending.pop()

    def _operands(self, node: Node, use: Use, action: Callable[..., Any]) -> Steps:
        for child in node.children:
            yield child, use
        self.apply(node, action, len(node.children))

    def _number(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, number_value(node)))

    def _string(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, unescape(node.text[1:-1], node)))

    def _text(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, unescape(node.text, node, doubled_braces=True)))

    def _format(self, node: Node, use: Use) -> Steps:
        return self._operands(node, ALONE, lists.join_text)

    def _truth(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, node.tokens[0][0] == "TRUE"))

    def _symbol(self, node: Node, use: Use) -> None:
        self.apply(node, lists.make_braces, 0)
        if node.tokens[0][0] == "UNIT":
            self.apply(node, lists.make_braces, 1)

    def _name(self, node: Node, use: Use, is_indexed: bool = False) -> None:
        name = node.name
        if (slot := self.slot_of(name)) is not None:
            self.emit(machine.LoadLocal(node, slot))
        elif name in self.outer:
            raise error_at(node, f"a definition cannot use the loop name `{name}`", "pass it as a parameter")
        else:
            action = partial(lookup.find_name, use.declares, is_indexed)
            self.emit(shortcuts.LoadName(node, action, 0, None if node.is_quoted else name))

    def _bracketed(self, node: Node, use: Use) -> Steps:
        yield node.children[0], use._replace(declares=not use.is_number, is_joined=False, comparison=None)

    def _list(self, node: Node, use: Use) -> Steps:
        if node.children and node.children[0].kind == "comprehension":
            return self._comprehension(node.children[0], use)
        return self._operands(node, FORMULA, lists.make_list)

    def _braces(self, node: Node, use: Use) -> Steps:
        if node.children and node.children[0].kind == "comprehension":
            yield node.children[0], use
            self.apply(node, lists.make_braces_of_list, 1)
        else:
            yield from self._operands(node, FORMULA, lists.make_braces)

    def _comprehension(self, node: Node, use: Use) -> Steps:
        element, *clauses = node.children
        result = self.new_slots(1)
        self.apply(node, lists.make_list, 0)
        self.emit(machine.StoreLocal(node, result))
        loops = []
        last_filter = max((clause.start for clause in clauses if clause.kind == "filter"), default=0)
        for clause in clauses:
            if clause.kind == "each":
                yield clause.children[1], ITEMS
                begin = lists.iterate if clause.start < last_filter else lists.iterate_to_collect
                loops.append(self.begin_loop(clause.children[0], clause.children[1], begin))
            else:
                yield clause.children[0], CONDITION
                self.jump_unless(clause.children[0]).target = loops[-1].top
        yield element, FORMULA
        self.emit(machine.Collect(element, result))
        for loop in reversed(loops):
            self.end_loop(loop)
        self.emit(machine.LoadLocal(node, result))
        self.clear(node, result)

    def jump_unless(self, condition: Node) -> machine.Instruction:
        return self.emit(machine.JumpUnless(condition, connectives.truth_of_condition, 1))

    def _range(self, node: Node, use: Use) -> Steps:
        return self._operands(node, NUMBER, lists.make_lazy_range if use.is_lazy else lists.make_range)

    def _index(self, node: Node, use: Use) -> Steps:
        container, *indices = node.children
        if container.kind == "name":
            self._name(container, use, is_indexed=True)
        else:
            yield container, ALONE
        for index in indices:
            yield index, INDEX
        self.emit(shortcuts.Index(node, partial(lookup.index_or_declare, use.declares), len(node.children)))

    def _field(self, node: Node, use: Use) -> Steps:
        yield node.children[0], ALONE
        self.apply(node, lookup.read_field, 1)

    def _substitution(self, node: Node, use: Use) -> Steps:
        for position, child in enumerate(node.children):
            yield child, FORMULA if position else ALONE
        self.apply(node, connectives.substitute, len(node.children))

    def _call(self, node: Node, use: Use) -> Steps:
        callee, *arguments = node.children
        is_value = callee.kind != "name" or self.slot_of(callee.name) is not None
        site = calls.CallSite(node, is_value, use.is_optional)
        builtin = None
        if is_value:
            yield callee, ALONE
        if site.name is not None and site.name not in self.evaluator.workspace.definitions:
            builtin = self.evaluator.find_builtin(site.name)
            if builtin is None and not is_value:
                self.emit(machine.Perform(callee, site.require_callee, 0))
        for place, argument in zip(site.places, arguments, strict=True):
            value = argument.children[1] if argument.kind == "keyword" else argument
            if builtin is not None and builtin.takes_unevaluated(place):
                deferral = self.emit(machine.Defer(value, calls.defer, 0, site.name))
                yield value, Use(is_optional=True)
                self.land(deferral)
            else:
                yield value, Use(declares=site.name is not None and (site.name, place))
                if self.home is not None and builtin and builtin.takes_path(place) and calls.begins_with_text(value):
                    self.apply(value, partial(calls.anchor_path, self.home), 1)
        self.emit(machine.Call(node, site))

    def _extremal(self, node: Node, use: Use) -> Steps:
        return self._operands(node, ALONE, arithmetic.take_extremal)

    def _power(self, node: Node, use: Use) -> Steps:
        yield node.children[0], NUMBER if use.is_number else FORMULA
        yield node.children[1], NUMBER
        self.apply(node, arithmetic.operate_at, 2)

    def _sign(self, node: Node, use: Use) -> Steps:
        return self._operands(node, NUMBER if use.is_number else FORMULA, arithmetic.apply_sign)

    def _product(self, node: Node, use: Use) -> Steps:
        for position, child in enumerate(node.children):
            yield child, NUMBER if use.is_number else FORMULA
            if position:
                quick = arithmetic.QUICK.get(node.tokens[position - 1][1])
                so_far = Node(node.kind, node.script, node.start, child.end, [], [node.tokens[position - 1]])
                self.emit((shortcuts.Numeric if quick else machine.Apply)(so_far, arithmetic.operate_at, 2, quick))

    def _sum(self, node: Node, use: Use) -> Steps:
        node = _opened_up(node)
        if len(node.children) == 2:
            return self._product(node, use)
        return self._operands(node, NUMBER if use.is_number else FORMULA, arithmetic.add_up)

    def _comparison(self, node: Node, use: Use) -> Steps:
        symbol = pitfalls.comparison_symbol(node)
        yield node.children[0], Use(declares=True, comparison=node)
        yield node.children[1], ITEMS if symbol.endswith("in") else Use(declares=True, comparison=node)
        quick = None if use.is_asserted else comparisons.ORDERINGS.get(symbol)
        action = partial(comparisons.compare_at, symbol, use)
        self.emit((shortcuts.Numeric if quick else machine.Apply)(node, action, 2, quick))

    def _tight_chain(self, node: Node, use: Use) -> Steps:
        node, symbol = _opened_up(node), connectives.SYMBOLS[node.kind]
        for operand in node.children:
            yield operand, Use(declares=True, is_asserted=True) if use.is_asserted and symbol == "&" else FORMULA
        action = partial(connectives.join, use)
        self.emit(shortcuts.Connective(node, action, len(node.children), connectives.OPERATORS[symbol]))

    _and = _or = _xor = _tight_chain

    def _loose_chain(self, node: Node, use: Use) -> Steps:
        deciding = _DECIDING_VALUES.get(node.kind) if use.is_condition else None
        is_asserted = use.is_asserted and node.kind == "loose_and"
        is_condition = deciding is not None and not use.may_vary
        operand_use = Use(declares=True, is_joined=True, is_condition=is_condition, is_asserted=is_asserted)
        action, exits = partial(connectives.join, use), []
        for count, child in enumerate(node.children, 1):
            yield child, operand_use
            if deciding is not None and count < len(node.children):
                exits.append(self.emit(machine.Decide(child, constant_truth, count, deciding)))
        operator = connectives.OPERATORS[connectives.SYMBOLS[node.kind]]
        self.emit(shortcuts.Connective(node, action, len(node.children), operator))
        self.land(*exits)

    _loose_and = _loose_or = _loose_xor = _implication = _equivalence = _loose_chain

    def _not(self, node: Node, use: Use) -> Steps:
        yield node.children[0], FORMULA
        self.emit(shortcuts.Negate(node, connectives.negate, 1))

    def _loose_not(self, node: Node, use: Use) -> Steps:
        operand_use = Use(declares=True, is_joined=use.is_joined, is_condition=use.is_condition, may_vary=use.may_vary)
        yield node.children[0], operand_use
        self.emit(shortcuts.Negate(node, connectives.negate, 1))

    def _quantifier(self, node: Node, use: Use) -> Steps:
        *bound, body = node.children
        for child in bound:
            yield child, FORMULA
        inner = body.unbracketed()
        is_product = node.tokens[0][0] == "EXISTS" and inner.kind in ("and", "loose_and")
        factors = inner.children if is_product else [body]
        for factor in factors:
            yield factor, _JOINED if is_product else FORMULA
        self.apply(node, partial(connectives.quantify, len(bound)), len(bound) + len(factors))

    def _choice(self, node: Node, use: Use) -> Steps:
        condition, then, otherwise = node.children
        branch_use = Use(not use.is_number, use.is_number, is_optional=use.is_optional)
        yield condition, Use(declares=True, is_condition=True, may_vary=True)
        choose = self.emit(machine.Choose(condition, connectives.settle_condition, 1))
        yield then, branch_use
        after_then = self.emit(machine.EndBranch(node))
        self.land(choose)
        yield otherwise, branch_use
        after_otherwise = self.emit(machine.EndBranch(node))
        self.apply(node, connectives.choose, 3)
        self.land(after_then, after_otherwise)
