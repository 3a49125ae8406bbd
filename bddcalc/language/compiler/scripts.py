"""Statements into postfix code. Each method compiles the rule of the grammar that it is named after."""

from __future__ import annotations

from collections.abc import Iterator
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
_BLOCK_HOLDERS = ("block", "for", "while", "if")


class _StatementCompiler(ExpressionCompiler):
    def _block(self, node: Node, use: Use) -> Steps:
        for statement in node.children:
            yield statement, ALONE

    def _jump(self, node: Node) -> None:
        top, iterator, breaks = self.loops[-1]
        if node.text.lower() == "continue":
            self.jump_back(node, top)
        elif iterator is None:
            breaks.append(self.emit(machine.Jump(node)))
        else:  # the loop ends in the usual way, which lets go of its items
            self.code += [machine.Push(node, iter(())), machine.StoreLocal(node, iterator)]
            self.jump_back(node, top)

    def _show(self, node: Node, use: Use) -> Steps:
        is_word = node.children[0].kind == "name" and self.slot_of(node.text) is None
        if is_word and node.text.lower() in ("break", "continue") and self.loops:
            if self.defined is not None:
                self._jump(node)
                return
            self.apply(node, statements.is_free_word, 0)
            is_taken = self.jump_unless(node)
            self._jump(node)
            self.land(is_taken)
        if is_word and node.text == "help":
            self.apply(node, statements.help_or_value, 0)
        else:
            yield node.children[0], Use(is_optional=True)
        self.emit(machine.Perform(node, statements.show, 1))

    def _ask(self, node: Node, use: Use) -> None:
        self.emit(machine.Perform(node, statements.ask, 0))

    def _assign(self, node: Node, use: Use) -> Steps:
        target, value = node.children
        name, slot = target.name, self.slot_of(target.name)
        update = node if node.tokens[0][0] == "UPDATE" else _as_update(target, value)
        if slot is not None and update:
            yield update.children[1], FORMULA
            self.emit(machine.InFrame(update, partial(statements.update_local, slot), 1))
        elif slot is not None:
            yield value, ALONE
            self.emit(machine.StoreLocal(node, slot))
        elif update:
            yield update.children[1], FORMULA
            symbol = update.tokens[0][1].removesuffix("=")
            quick = name, OPERATORS.get(symbol), QUICK.get(symbol)
            self.emit(shortcuts.Update(update, partial(statements.update, name), 1, quick))
        else:
            self.emit(shortcuts.Guard(target, statements.require_assignable, 0, name))
            yield value, ALONE
            self.emit(shortcuts.Assign(node, partial(statements.assign, name), 1, name))

    def _assign_item(self, node: Node, use: Use) -> Steps:
        from bddcalc.language.runtime import items

        container, *last_indices, value = node.children
        *_, closer, sign = node.tokens
        place, subscripts = Node("index", node.script, node.start, closer[2] + 1, [], []), [last_indices]
        while container.kind == "index":
            container, *indices = container.children
            subscripts.append(indices)
        subscripts.reverse()
        if container.kind != "name":
            raise error_at(container, "only an item of a name can be changed", "name this first, and change that")
        target = items.Target(place, container, self.local_slot(container), list(map(len, subscripts)))
        yield from ((index, INDEX) for indices in subscripts for index in indices)
        is_update = sign[0] == "UPDATE"
        yield value, FORMULA if is_update else ALONE
        statement = Node("assign", node.script, node.start, node.end, [place, value], [sign])
        action = partial(items.update if is_update else items.assign, target)
        self.emit(machine.InFrame(statement, action, len(target.ends) + 1))

    def _del_item(self, node: Node, use: Use) -> Steps:
        from bddcalc.language.runtime import items

        name, *subscripts = node.children
        place = Node("index", node.script, name.start, node.end, [], [])
        target = items.Target(place, name, self.local_slot(name), [len(each.children) for each in subscripts])
        yield from ((index, INDEX) for subscript in subscripts for index in subscript.children)
        self.emit(machine.InFrame(node, partial(items.delete, target), len(target.ends)))

    def _vars(self, node: Node, use: Use) -> Steps:
        operands = [
            part for each in node.children for part in (each.children[1:] if each.kind == "declaration" else [each])
        ]
        for operand in operands:
            yield operand, INDEX
        self.emit(machine.Perform(node, statements.declare, len(operands)))

    def _del(self, node: Node, use: Use) -> None:
        outer_names = []
        for name in node.children:
            if (slot := self.slot_of(name.name)) is None:
                outer_names.append(name)
            elif slot in self.assigned_slots:
                self.clear(name, slot)
            elif slot < self.parameter_count:
                raise error_at(name, f"`{name.name}` is a parameter, which is forgotten when its call ends")
            else:
                raise error_at(name, f"`{name.name}` is a loop name, which is forgotten when its loop ends")
        self.emit(machine.Perform(node, partial(statements.delete, outer_names), 0))

    def definition(self, node: Node) -> Definition:
        name, *names, body = node.children
        parameters = names[0].children if names else []
        compiler = _StatementCompiler(self.evaluator, name.name, parameters, self.local_names())
        compiler.bind_assigned(_assigned_names(body))
        compiler.compile(body, Use(is_optional=True))
        if body.kind == "block":
            compiler.emit(machine.Push(name, None))
            compiler.land(*compiler.returns)
        return Definition(name.name, tuple(each.name for each in parameters), node.text, compiler.program())

    def _def(self, node: Node, use: Use) -> None:
        self.emit(machine.Push(node, self.definition(node)))
        self.emit(machine.Perform(node, statements.define, 1))

    def _return(self, node: Node, use: Use) -> Steps:
        if node.children:
            yield node.children[0], Use(is_optional=True)
        else:
            self.emit(machine.Push(node, None))
        self.returns.append(self.emit(machine.Jump(node)))

    def _for(self, node: Node, use: Use) -> Steps:
        names, items, body = node.children
        yield items, ITEMS
        loop = self.begin_loop(names, items)
        self.loops.append((loop.top, loop.iterator, []))
        yield body, ALONE
        self.loops.pop()
        self.end_loop(loop)

    def _while(self, node: Node, use: Use) -> Steps:
        condition, body = node.children
        top = len(self.code)
        yield condition, CONDITION
        leave = self.jump_unless(condition)
        self.loops.append((top, None, []))
        yield body, ALONE
        self.jump_back(node, top)
        self.land(leave, *self.loops.pop()[2])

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
        if claim.unbracketed().kind in ("sum", "product"):
            from bddcalc.language.operators.slips import check_asserted_arithmetic

            self.apply(claim, check_asserted_arithmetic, 1)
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


def _assigned_names(body: Node) -> Iterator[Node]:
    """As in Python, these are local to a definition. Changing an item of a name does not make it so."""
    pending = [body]
    while pending:
        node = pending.pop()
        if node.kind == "assign":
            yield node.children[0]
        elif node.kind in _BLOCK_HOLDERS:
            pending += node.children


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
