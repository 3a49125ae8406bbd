"""A postfix program under construction: its instructions, and the slots of its local names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from bddcalc.language.diagnostics import error_at
from bddcalc.language.operators import lists
from bddcalc.language.operators.uses import Use
from bddcalc.language.runtime.machine import Advance, Apply, Instruction, Jump, LoadLocal, Push, StoreLocal
from bddcalc.language.syntax.tree import Node

AnyInstruction = TypeVar("AnyInstruction", bound=Instruction)


class Program(NamedTuple):
    code: list[Instruction]
    empty_slots: list[None]  # those that follow the parameters


# A compiling step yields each part that must be compiled before it can go on, which spares it recursion.
Steps = Iterator[tuple["Node", Use]]


class Assembler:
    def __init__(self, parameters: Sequence[Node] = ()) -> None:
        self.code: list[Instruction] = []
        self.parameter_count = self.slot_count = len(parameters)
        self._bindings: dict[str, list[int]] = {}
        self._bind(parameters, range(len(parameters)))
        self.assigned_slots = range(0)  # those of the names that a definition assigns to
        # For each open loop statement: its top, the slot of a `for`'s iterator, and the jumps out of a `while`.
        self.loops: list[tuple[int, int | None, list[Instruction]]] = []
        self.returns: list[Instruction] = []

    def program(self) -> Program:
        return Program(self.code, [None] * (self.slot_count - self.parameter_count))

    def emit(self, instruction: AnyInstruction) -> AnyInstruction:
        self.code.append(instruction)
        return instruction

    def apply(self, node: Node, action: Callable[..., Any], count: int) -> None:
        self.code.append(Apply(node, action, count))

    def land(self, *jumps: Instruction) -> None:
        """Make these jumps lead to the next instruction."""
        for jump in jumps:
            jump.target = len(self.code)

    def jump_back(self, node: Node, position: int) -> None:
        self.emit(Jump(node)).target = position

    def new_slots(self, count: int) -> int:
        self.slot_count += count
        return self.slot_count - count

    def clear(self, node: Node, slot: int) -> None:
        self.code += [Push(node, None), StoreLocal(node, slot)]

    def slot_of(self, name: str) -> int | None:
        slots = self._bindings.get(name)
        return slots[-1] if slots else None

    def local_names(self) -> set[str]:
        return {name for name, slots in self._bindings.items() if slots}

    def bind_assigned(self, names: Iterable[Node]) -> None:
        new = list({name.name: name for name in names if self.slot_of(name.name) is None}.values())
        self.assigned_slots = range(self.new_slots(len(new)), self.slot_count)
        self._bind(new, self.assigned_slots)

    def _bind(self, names: Sequence[Node], slots: range) -> None:
        for name, slot in zip(names, slots, strict=True):
            if (earlier := self.slot_of(name.name)) is not None and earlier in slots and name.name != "_":
                raise error_at(name, f"`{name.name}` is named twice")
            self._bindings.setdefault(name.name, []).append(slot)

    def begin_loop(self, names: Node, items: Node, begin: Callable[..., Any] = lists.iterate) -> Loop:
        """Loop over the items on top of the stack."""
        count = len(names.children)
        iterator = self.new_slots(2)
        self.apply(items, begin, 1)
        self.emit(StoreLocal(items, iterator))
        loop = Loop(names, len(self.code), self.emit(Advance(items, iterator)), iterator)
        if count == 1:
            self._bind(names.children, range(iterator + 1, iterator + 2))
            return loop
        first = self.new_slots(count)
        for position in range(count):
            self.emit(LoadLocal(names, iterator + 1))
            self.apply(names, lists.unpacker(position, count), 1)
            self.emit(StoreLocal(names, first + position))
        self._bind(names.children, range(first, first + count))
        return loop

    def end_loop(self, loop: Loop) -> None:
        self.jump_back(loop.names, loop.top)
        self.land(loop.advance)
        for name in loop.names.children:
            slot = self._bindings[name.name].pop()
            if len(loop.names.children) > 1:
                self.clear(name, slot)


class Loop(NamedTuple):
    names: Node
    top: int
    advance: Instruction
    iterator: int  # its slot
