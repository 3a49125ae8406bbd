"""The operand stack, and the instructions of the postfix programs that run on it.

Most of the work is done by actions, which are called as `action(evaluator, node, operands)`. No instruction keeps
an operand once it has run, since one may be gigabytes large.

    Push, LoadLocal, LoadName*    push a constant, a local or a named value
    LoadAssigned                  push a local that may have no value yet
    StoreLocal, Collect           pop a value into a slot, or onto the list in one
    Apply                         replace operands by an action's result; so do Numeric*, Connective*, Negate*, Index*
    Perform                       the same without a result; so do Guard*, Assign*, Update*
    InFrame                       the same with the slots too, and with a result or none
    Inspect                       show the action the top value, if it has something to say
    Jump, JumpUnless, Advance     go to the target: always, if a condition is false, when a loop has no more items
    Decide, Choose, EndBranch     skip what `and`, `or` and `c ? g : h` need not work out
    Call, Defer                   call a definition, built-in or value; push an argument unevaluated

Those with a star are in `shortcuts`, and do their commonest case without the action.

While someone listens, each instruction that leaves a value emits the event "operand", with `text` (its source),
`taken` (the operands it consumed) and `stack` (the values, bottom first).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import cython
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend

from bddcalc.kernel.runtime import events
from bddcalc.language.diagnostics import add_caller, located
from bddcalc.language.operators.lists import require_room
from bddcalc.values.errors import CalcError

MOST_CALL_DEPTH = 250_000
STEPS_PER_INSTRUCTION = cython.declare(cython.int, 256)
ONE_BRANCH = object()  # stands in for the condition of `c ? g : h` when that is constant
_EXHAUSTED = cython.declare(object, object())


class Instruction:
    if TYPE_CHECKING:
        target: int  # where it may jump to

    def __init__(self, node: Any) -> None:
        self.node = node

    def run(self, machine: Machine) -> cython.int:
        raise NotImplementedError


class Push(Instruction):
    def __init__(self, node: Any, value: Any) -> None:
        self.node, self.value = node, value

    def run(self, machine: Machine) -> cython.int:
        machine.stack.append(self.value)
        return 0


class Local(Instruction):
    def __init__(self, node: Any, slot: Any) -> None:
        self.node, self.slot = node, slot


class LoadLocal(Local):
    def run(self, machine: Machine) -> cython.int:
        machine.stack.append(machine.slots[self.slot])
        return 0


class StoreLocal(Local):
    def run(self, machine: Machine) -> cython.int:
        machine.slots[self.slot] = machine.stack.pop()
        return 0


class Collect(Local):
    """Add to the list that a comprehension builds in a slot."""

    def run(self, machine: Machine) -> cython.int:
        items: list = machine.slots[self.slot]
        items.append(machine.stack.pop())
        if len(items) & 0xFFFF == 0:
            require_room(len(items) + 1, item_bytes=0)
        return 0


class Advance(Local):
    """Put the next item of the iterator in a slot into the slot after it, or jump when there is none."""

    def run(self, machine: Machine) -> cython.int:
        item = next(machine.slots[self.slot], _EXHAUSTED)
        if item is _EXHAUSTED:
            machine.slots[self.slot] = item = None
            machine.position = self.target
        machine.slots[self.slot + 1] = item
        return 0


class Apply(Instruction):
    """Replace `count` operands by the result of the action. What `shortcut` holds is up to each subclass."""

    def __init__(self, node: Any, action: Callable[..., Any], count: Any, shortcut: Any = None) -> None:
        self.node, self.action, self.count, self.shortcut = node, action, count, shortcut

    def run(self, machine: Machine) -> cython.int:
        machine.stack.append(self.action(machine.evaluator, self.node, machine.take(self.count)))
        return 0


class Perform(Apply):
    """An action without a result."""

    def run(self, machine: Machine) -> cython.int:
        self.action(machine.evaluator, self.node, machine.take(self.count))
        return 0


class LoadAssigned(Apply):
    """The shortcut is the slot, and the action fails."""

    def run(self, machine: Machine) -> cython.int:
        value = machine.slots[self.shortcut]
        if value is None:
            return Apply.run(self, machine)
        machine.stack.append(value)
        return 0


class InFrame(Perform):
    """The action takes the slots as a fourth argument."""

    def run(self, machine: Machine) -> cython.int:
        result = self.action(machine.evaluator, self.node, machine.take(self.count), machine.slots)
        if result is not None:
            machine.stack.append(result)
        return 0


class Inspect(Perform):
    """The shortcut is a list, which is empty while the action has nothing to do."""

    def run(self, machine: Machine) -> cython.int:
        if self.shortcut:
            self.action(machine.evaluator, self.node, machine.stack[len(machine.stack) - 1 :])
        return 0


class Jump(Instruction):
    def run(self, machine: Machine) -> cython.int:
        machine.position = self.target
        return 0


class ConditionalJump(Apply):
    """An instruction that may jump, and leaves no value of its own."""


class JumpUnless(ConditionalJump):
    """The action gives the truth of a condition that is not a bool."""

    def run(self, machine: Machine) -> cython.int:
        if type(machine.stack[len(machine.stack) - 1]) is not bool:
            Apply.run(self, machine)
        if not machine.stack.pop():
            machine.position = self.target
        return 0


class Decide(ConditionalJump):
    """Inside a condition, skip the rest of an `and` or `or` when the truth of its latest operand is the shortcut.

    The action takes just an operand that is not a bool, and gives its truth if that is constant.
    """

    if TYPE_CHECKING:
        slot: int | None  # which is told where the skipped code starts

    def run(self, machine: Machine) -> cython.int:
        operand = machine.stack[len(machine.stack) - 1]
        if (operand if type(operand) is bool else self.action(operand)) is self.shortcut:
            del machine.stack[len(machine.stack) - self.count : len(machine.stack) - 1]
            if self.slot is not None:
                machine.slots[self.slot] = machine.position
            machine.position = self.target
        return 0


class Choose(ConditionalJump):
    """Begin `c ? g : h`. The action gives a bool where the condition is constant; otherwise both branches run."""

    def run(self, machine: Machine) -> cython.int:
        top: cython.Py_ssize_t = len(machine.stack) - 1
        if type(machine.stack[top]) is not bool:
            Apply.run(self, machine)
        if type(machine.stack[top]) is bool:
            if not machine.stack[top]:
                machine.position = self.target
            machine.stack[top] = ONE_BRANCH
        return 0


class EndBranch(Instruction):
    def run(self, machine: Machine) -> cython.int:
        if machine.stack[len(machine.stack) - 2] is ONE_BRANCH:
            del machine.stack[len(machine.stack) - 2]
            machine.position = self.target
        return 0


class Defer(ConditionalJump):
    """Leave the code up to the target for a built-in to run, unless a definition has taken its name, the shortcut."""

    def run(self, machine: Machine) -> cython.int:
        if self.shortcut not in machine.definitions:
            later = Machine(machine.evaluator, machine.code, machine.slots)
            machine.stack.append(self.action(self.node, later.execute, machine.position, self.target))
            machine.position = self.target
        return 0


class Call(Apply):
    """Enter a definition, or else let the action call a built-in or a value. The shortcut is the `CallSite`."""

    if TYPE_CHECKING:
        classes: tuple[type, ...]
        direct: Any

    def __init__(self, node: Any, site: Any) -> None:
        self.node, self.action, self.count, self.shortcut = node, site.call, site.operand_count, site
        self.name, self.is_plain, self.may_be_hidden = site.name, site.is_plain, site.may_be_hidden

    def run(self, machine: Machine) -> cython.int:
        definition = machine.definitions.get(self.name)
        if definition is None or not (self.is_plain or self.shortcut.reaches_definition(machine.stack)):
            return self.call_other(machine)
        if len(machine.callers) >= MOST_CALL_DEPTH:
            message = f"`{self.name}` calls itself too deeply: the limit is {MOST_CALL_DEPTH:,} calls"
            raise CalcError(message, "a recursion needs a case that ends it, such as `n == 0 ? 1 : …`")
        slots = machine.take(self.count)
        if not self.is_plain or self.count != len(definition.parameters):
            slots = self.shortcut.bind(definition, slots)
        code, empty_slots = definition.program
        machine.callers.append((machine.code, machine.position, machine.slots))
        machine.code, machine.position, machine.slots = code, 0, slots + empty_slots
        return 0

    def call_other(self, machine: Machine) -> cython.int:
        """Arguments of the same classes as last time need no second check."""
        operands = machine.take(self.count)
        classes = tuple([type(operand) for operand in operands])
        if classes != self.classes:
            self.direct = self.shortcut.direct_call(machine.evaluator, classes)
            self.classes = classes
        if self.direct is None or (self.may_be_hidden and self.name in machine.names):
            machine.stack.append(self.action(machine.evaluator, self.node, operands))
            return 0
        try:
            result = self.direct(*operands)
        except CalcError as error:
            self.shortcut.point_at_argument(error)
            raise
        machine.stack.append(result if type(result) is int else self.shortcut.finish(result))
        return 0


class Machine:
    if TYPE_CHECKING:
        stack: list[Any]
        callers: list[tuple[Any, int, Any]]

    def __init__(self, evaluator: Any, code: Any, slots: Any) -> None:
        self.evaluator, self.code, self.slots = evaluator, code, slots
        self.workspace = workspace = evaluator.workspace
        self.names, self.singles, self.arrays = workspace.names, workspace.singles, workspace.arrays
        self.variables, self.definitions = workspace.variables, workspace.definitions

    def take(self, count: cython.Py_ssize_t) -> list:
        first: cython.Py_ssize_t = len(self.stack) - count
        operands = self.stack[first:]
        del self.stack[first:]
        return operands

    def execute(self, start: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> Any:
        """Run that part of the code, and give the value that it leaves, if any."""
        code, slots = self.code, self.slots
        self.stack, self.callers, self.position = [], [], start
        tracing: cython.bint = listening()
        try:
            while len(self.callers) or self.position != stop:
                if self.position == len(self.code):
                    self.leave()
                else:
                    self.step(tracing)
            return self.stack.pop() if len(self.stack) else None
        except BaseException as error:
            self._locate(error)
            raise
        finally:
            self.code, self.slots, self.stack, self.callers = code, slots, [], []

    def step(self, tracing: cython.bint) -> cython.int:
        instruction: Instruction = self.code[self.position]
        self.position += 1
        report(b"", 0, 0)  # whatever the progress line last spoke of has ended
        spend(STEPS_PER_INSTRUCTION)
        if tracing:
            self._run_traced(instruction)
        else:
            instruction.run(self)
        return 0

    def leave(self) -> cython.int:
        self.code, self.position, self.slots = self.callers.pop()
        if self.stack[len(self.stack) - 1] is None:
            call: Call = self.code[self.position - 1]
            call.shortcut.allow_nothing(is_definition=True)
        return 0

    def _run_traced(self, instruction: Instruction) -> None:
        before, depth = self.stack[:], len(self.callers)
        instruction.run(self)
        if isinstance(instruction, Push | LoadLocal | Apply) and not isinstance(instruction, Perform | ConditionalJump):
            top = self.stack[len(self.stack) - 1] if depth == len(self.callers) else None
            if self.evaluator.is_value(top):
                taken, stack = before[len(self.stack) - 1 :], self.stack
                taken, stack = (list(filter(self.evaluator.is_value, values)) for values in (taken, stack))
                events.emit("operand", text=instruction.node.text, taken=taken, stack=stack)

    def _locate(self, error: Any) -> None:
        located(error, self.code[max(0, self.position - 1)].node)
        calls = dict.fromkeys([code[position - 1] for code, position, _ in reversed(self.callers)])
        call: Call
        for call in calls:
            add_caller(error, f"in `{call.name}`, called", call.node)
