"""Statements into postfix code. Each method compiles the rule of the grammar that it is named after."""

from __future__ import annotations

from functools import partial

from bddcalc.language.compiler.expressions import ExpressionCompiler
from bddcalc.language.compiler.program import Program, Steps
from bddcalc.language.diagnostics import Script, error_at
from bddcalc.language.evaluator import Evaluator
from bddcalc.language.operators.arithmetic import QUICK
from bddcalc.language.operators.connectives import OPERATORS
from bddcalc.language.operators.uses import ALONE, CONDITION, FORMULA, INDEX, ITEMS, Use
from bddcalc.language.runtime import machine, shortcuts, statements
from bddcalc.language.syntax.parser import parse
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError
from bddcalc.values.workspace import Definition

_BARE_SETTINGS = {"auto": "auto", "stack": "stack", "base": "base", "on": True, "off": False}


class _StatementCompiler(ExpressionCompiler):
    def _block(self, node: Node, use: Use) -> Steps:
        for statement in node.children:
            yield statement, ALONE

    def _show(self, node: Node, use: Use) -> Steps:
        if node.text == "help" and self.slot_of("help") is None:
            self.apply(node, statements.help_or_value, 0)
        else:
            yield node.children[0], Use(is_optional=True)
        self.emit(machine.Perform(node, statements.show, 1))

    def _ask(self, node: Node, use: Use) -> None:
        self.emit(machine.Perform(node, statements.ask, 0))

    def _assign(self, node: Node, use: Use) -> Steps:
        target, value = node.children
        name, slot, is_update = target.name, self.slot_of(target.name), node.tokens[0][0] == "UPDATE"
        if slot is not None:
            if is_update:
                yield target, ALONE
            yield value, Use(declares=is_update)
            if is_update:
                self.apply(node, statements.updated_value, 2)
            self.emit(machine.StoreLocal(node, slot))
        elif update := node if is_update else _as_update(target, value):
            yield update.children[1], FORMULA
            symbol = update.tokens[0][1].removesuffix("=")
            quick = name, OPERATORS.get(symbol), QUICK.get(symbol)
            self.emit(shortcuts.Update(update, partial(statements.update, name), 1, quick))
        else:
            self.emit(shortcuts.Guard(target, statements.require_assignable, 0, name))
            yield value, ALONE
            self.emit(shortcuts.Assign(node, partial(statements.assign, name), 1, name))

    def _vars(self, node: Node, use: Use) -> Steps:
        indices = [index for declaration in node.children for index in declaration.children[1:]]
        for index in indices:
            yield index, INDEX
        self.emit(machine.Perform(node, statements.declare, len(indices)))

    def _del(self, node: Node, use: Use) -> None:
        for name in node.children:
            if self.slot_of(name.name) is not None:
                raise error_at(name, f"`{name.name}` is a loop name, which is forgotten when its loop ends")
        self.emit(machine.Perform(node, statements.delete, 0))

    def definition(self, node: Node) -> Definition:
        name, *names, body = node.children
        parameters = names[0].children if names else []
        compiler = ExpressionCompiler(
            self.evaluator, parameters, self.local_names(), self.evaluator.workspace.directory
        )
        compiler.compile(body, Use(is_optional=True))
        return Definition(name.name, tuple(each.name for each in parameters), node.text, compiler.program())

    def _def(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, self.definition(node)))
        self.emit(machine.Perform(node, statements.define, 1))

    def _for(self, node: Node, use: Use) -> Steps:
        names, items, body = node.children
        yield items, ITEMS
        loop = self.begin_loop(names, items)
        yield body, ALONE
        self.end_loop(loop)

    def _while(self, node: Node, use: Use) -> Steps:
        condition, body = node.children
        top = len(self.code)
        yield condition, CONDITION
        leave = self.jump_unless(condition)
        yield body, ALONE
        self.jump_back(node, top)
        self.land(leave)

    def _if(self, node: Node, use: Use) -> Steps:
        exits = []
        for condition, body in zip(node.children[::2], node.children[1::2], strict=False):
            yield condition, CONDITION
            skip = self.jump_unless(condition)
            yield body, ALONE
            exits.append(self.emit(machine.Jump(node)))
            self.land(skip)
        if len(node.children) % 2:
            yield node.children[-1], ALONE
        self.land(*exits)

    def _assert(self, node: Node, use: Use) -> Steps:
        claim, *messages = node.children
        yield claim, Use(is_asserted=True)
        for message in messages:  # which may make sense only if the claim fails, as `first(f)` does
            slot = self.new_slots(1)
            self.code += [machine.StoreLocal(claim, slot), *(machine.LoadLocal(claim, slot) for _ in range(2))]
            self.clear(claim, slot)
            self.apply(claim, statements.fails, 1)
            skip = self.jump_unless(claim)
            yield message, ALONE
            self.emit(machine.Perform(node, statements.check, 2))
            self.land(skip)
        self.emit(machine.Perform(node, statements.check, 1))

    def _include(self, node: Node, use: Use) -> Steps:
        yield node.children[0], ALONE
        self.emit(machine.Perform(node, statements.include, 1))

    def _set(self, node: Node, use: Use) -> Steps:
        value = node.children[1]
        if value.kind == "amount":
            self.emit(machine.Push(value, value.text))
        elif value.text in _BARE_SETTINGS and self.slot_of(value.text) is None:
            self.apply(value, partial(statements.named_or, _BARE_SETTINGS[value.text]), 0)
        else:
            yield value, ALONE
        self.emit(machine.Perform(node, statements.change_setting, 1))


def _as_update(target: Node, value: Node) -> Node | None:
    """`xs = xs + …` and `f = f & g` as the two sides of `+=` and `&=`, which keep a loop of them linear."""
    symbols = {token[1] for token in value.tokens}
    if value.kind not in ("sum", "and", "or", "xor") or value.children[0].text != target.text or target.is_quoted:
        return None
    first, *others = value.children
    if len(others) == 1:
        return value if symbols <= {"+", "&", "|", "^"} else None
    if symbols != {"+"} or any(other.kind != "list" for other in others):
        return None
    rest = Node(value.kind, value.script, others[0].start, value.end, others, value.tokens[1:])
    return Node(value.kind, value.script, value.start, value.end, [first, rest], value.tokens[:1])


def compile_statement(evaluator: Evaluator, statement: Node) -> Program:
    compiler = _StatementCompiler(evaluator)
    compiler.compile(statement, ALONE)
    return compiler.program()


def compile_definition(evaluator: Evaluator, source: str) -> Definition:
    """The definition that `source` makes, which must be one `def` and no more. Nothing is run."""
    parsed = list(parse(Script(source)))
    if [statement.kind for statement in parsed] != ["def"]:
        raise CalcError("expected one definition")
    return _StatementCompiler(evaluator).definition(parsed[0])
