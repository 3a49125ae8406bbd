"""Expressions into postfix code. Each method compiles the rule of the grammar that it is named after."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.runtime import limits
from bddcalc.language.coercion import constant_truth
from bddcalc.language.compiler.program import Assembler, Steps
from bddcalc.language.diagnostics import error_at
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators import arithmetic, calls, comparisons, connectives, lists, lookup, pitfalls
from bddcalc.language.operators.uses import ALONE, CONDITION, FORMULA, INDEX, ITEMS, NUMBER, Use
from bddcalc.language.runtime import machine, shortcuts, statements
from bddcalc.language.syntax.tree import Node, number_value, unescape
from bddcalc.values.function import Function

if TYPE_CHECKING:
    from bddcalc.language.compiler.verdicts import Path

_JOINED = Use(declares=True, is_joined=True)
_LONG_CHAIN = 64  # brackets around fewer operands than this are followed as written
_DECIDING_VALUES = {"loose_and": False, "loose_or": True}


def _evident_truth(value: Any) -> bool | None:
    """Part of a condition that may vary is not worth a search to see whether it is constant."""
    return constant_truth(value.evident if isinstance(value, Function) else value)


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
        self,
        evaluator: Evaluator,
        defined: str | None = None,
        parameters: Sequence[Node] = (),
        outer: Container[str] = (),
    ) -> None:
        super().__init__(parameters)
        self.evaluator = evaluator
        self.defined = defined  # the name of the definition, if this is one
        # The folder of the script that holds a definition, which another script may call.
        self.home = None if defined is None else evaluator.workspace.directory
        self.outer = outer  # the local names around a definition, which are gone when it is called
        self._steps: list[tuple[Node, Use]] = []  # the nodes under way
        self._path: Path | None = None

    def _watched_path(self) -> Path:
        if self._path is None:
            from bddcalc.language.compiler.verdicts import Path

            self._path = Path(self.evaluator, self.defined, self._steps)
        return self._path

    def compile(self, node: Node, use: Use) -> None:
        pending: list[Steps] = [iter([(node, use)])]
        while pending:
            for part, part_use in pending[-1]:
                if len(self.code) & 0xFFF == 0xFFF:
                    limits.poll()
                if steps := getattr(self, "_" + part.kind)(part, part_use):
                    pending.append(steps)
                    self._steps.append((part, part_use))
                    break
            else:
                pending.pop()
                del self._steps[-1:]
                if self._path is not None and (formula := self._path.leave()):
                    self.emit(machine.Inspect(node, formula.inspect, 0, formula.pending))

    def local_slot(self, name: Node) -> int | None:
        slot = self.slot_of(name.name)
        if slot is None and name.name in self.outer:
            raise error_at(
                name, f"a definition cannot use `{name.name}`, a local name around it", "pass it as a parameter"
            )
        return slot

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
        if (slot := self.local_slot(node)) is None:
            action = partial(lookup.find_name, use.declares, is_indexed)
            self.emit(shortcuts.LoadName(node, action, 0, None if node.is_quoted else node.name))
        elif slot in self.assigned_slots:
            self.emit(machine.LoadAssigned(node, statements.unassigned_local, 0, slot))
        else:
            self.emit(machine.LoadLocal(node, slot))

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

    def _pair(self, node: Node, use: Use) -> Steps:
        return self._operands(node, FORMULA, lists.make_entry)

    def _dictionary(self, node: Node, use: Use) -> Steps:
        yield from self._operands(node, ALONE, lists.make_list)
        self.apply(node, lists.make_dictionary, 1)

    def _dictionary_comprehension(self, node: Node, use: Use) -> Steps:
        yield from self._comprehension(node, use)
        self.apply(node, lists.make_dictionary, 1)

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
        if callee.kind != "name":
            yield callee, ALONE
        elif is_value:  # even one without a value, as in `size = size(f)`
            self.emit(machine.LoadLocal(callee, self.slot_of(callee.name)))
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
        if (returned := self.evaluator.returned_verdicts.get(site.name or "")) is not None:
            self.emit(machine.Inspect(node, self._watched_path().call(returned), 0, returned))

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
        action = self._watched_path().comparison(symbol, self.slot_of)
        self.emit((shortcuts.Numeric if quick else machine.Apply)(node, action, 2, quick))

    def _tight_chain(self, node: Node, use: Use) -> Steps:
        node, symbol = _opened_up(node), connectives.SYMBOLS[node.kind]
        operand_use = use.for_operand(is_asserted=use.is_asserted and symbol == "&")
        for operand in node.children:
            yield operand, operand_use
        action = partial(connectives.join, use)
        self.emit(shortcuts.Connective(node, action, len(node.children), connectives.OPERATORS[symbol]))

    _and = _or = _xor = _tight_chain

    def _loose_chain(self, node: Node, use: Use) -> Steps:
        deciding = _DECIDING_VALUES.get(node.kind) if use.is_condition else None
        operand_use = use.for_operand(is_joined=True, is_asserted=use.is_asserted and node.kind == "loose_and")
        action, exits = partial(connectives.join, use), []
        slot = None if deciding is None or use.skippable is None or use.is_whole else self.new_slots(1)
        truth_of = constant_truth if slot is None else _evident_truth
        for count, child in enumerate(node.children, 1):
            start = len(self.code)
            yield child, operand_use
            if slot is not None and use.skippable is not None and count > 1:
                use.skippable.append((start, len(self.code), slot))
            if deciding is not None and count < len(node.children):
                exits.append(self.emit(machine.Decide(child, truth_of, count, deciding)))
                exits[-1].slot = slot
        operator = connectives.OPERATORS[connectives.SYMBOLS[node.kind]]
        self.emit(shortcuts.Connective(node, action, len(node.children), operator))
        self.land(*exits)

    _loose_and = _loose_or = _loose_xor = _implication = _equivalence = _loose_chain

    def _not(self, node: Node, use: Use) -> Steps:
        yield node.children[0], use.for_operand()
        self.emit(shortcuts.Negate(node, connectives.negate, 1))

    def _loose_not(self, node: Node, use: Use) -> Steps:
        yield node.children[0], use.for_operand(is_joined=use.is_joined)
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
        branch_use = Use(not use.is_number, use.is_number, use.is_condition, use.skippable, is_optional=use.is_optional)
        skippable: list[tuple[int, int, int]] = []
        yield condition, Use(declares=True, is_condition=True, skippable=skippable, is_whole=True)
        if skippable:
            from bddcalc.language.runtime import skipped

            self.emit(machine.InFrame(condition, partial(skipped.restore_scope, self.code, sorted(skippable)), 1))
        choose = self.emit(machine.Choose(condition, connectives.settle_condition, 1))
        yield then, branch_use
        after_then = self.emit(machine.EndBranch(node))
        self.land(choose)
        yield otherwise, branch_use
        after_otherwise = self.emit(machine.EndBranch(node))
        self.apply(node, connectives.choose, 3)
        self.land(after_then, after_otherwise)
