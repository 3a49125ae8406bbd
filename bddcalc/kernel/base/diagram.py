"""The handle by which everything outside the kernel holds nodes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_void, pointer
from cython.cimports.bddcalc.kernel.base.layout import NO_NODE, Handle, unique
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.transfer import pack, share
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed, Run, new_packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32

from bddcalc.kernel.errors import OutOfMemory


@cython.no_gc  # the collector would take the base away before `__dealloc__`
@cython.freelist(32)
@cython.cclass
class Diagram:
    """An immutable BDD or ZDD, which keeps its meaning when the order changes.

    It has a packed form, a node in the base, or both: once made, each is kept until a reordering or a shortage of
    memory. A literal needs neither, so that a variable which is merely declared does not weigh on sifting.
    """

    if TYPE_CHECKING:
        handle: Any
        base: Base
        _packed: Any
        rule: int
        variable: int
        negated: bool
        size: int
        levels: int
        counted: int
        edits: int

    def __dealloc__(self) -> None:
        if self.handle.previous != cython.NULL:
            self.handle.previous.following, self.handle.following.previous = self.handle.following, self.handle.previous
            self.base.handle_count -= 1
            if 2 <= self.handle.node < NO_NODE:
                self.base.littered = True

    def packed(self) -> Packed:
        """The sequential form. Its levels hold until the next operation of the store, which may reorder."""
        if self._packed is None:
            try:
                self.keep(_pack(self))
            except OutOfMemory:
                self.base.collect()
                self.base.shrink()
                self.keep(_pack(self))
        return self._packed

    def keep(self, packed: Packed) -> cython.void:
        self._packed, self.levels = packed, packed.run_count - 1
        self.size = self.counted = packed.node_count

    def node(self) -> u32:
        """The id in the base, which holds until the next collection."""
        self.base.settle(True)
        if self.handle.node == NO_NODE:
            if self.variable >= 0:
                self.base.reserve(1)
                level_rule: u32 = 2 * self.top_level() + BDD_RULE
                self.handle.node = unique(address(self.base.m), level_rule, self.negated, not self.negated)
            else:
                self.handle.node = share(self.base, self._packed)
        return self.handle.node

    def top_level(self) -> u32:
        if self.handle.node != NO_NODE:
            self.base.settle(True)
            return self.base.m.nodes[self.handle.node].level_rule >> 1
        if self.variable >= 0:
            return self.base.level_of[self.variable]
        return self._packed.runs[self._packed.run_count - 1].level

    @property
    def constant(self) -> bool | None:
        """The sink that this is, or None."""
        return self.handle.node == 1 if self.handle.node < 2 else None

    @property
    def estimate(self) -> int:
        """About how many nodes this has, at no cost."""
        return self.size

    @property
    def is_packed(self) -> bool:
        """Whether `packed` costs nothing."""
        return self._packed is not None

    @property
    def is_shared(self) -> bool:
        """Whether this is in the base."""
        return self.handle.node != NO_NODE


@cython.cfunc
def _pack(diagram: Diagram) -> Packed:
    if diagram.variable < 0:
        return pack(diagram.base, diagram.node(), diagram.rule)
    packed: Packed = new_packed(BDD_RULE, 3, 2)
    packed.nodes[2], packed.runs[1] = Node(diagram.negated, not diagram.negated), Run(diagram.top_level(), 2)
    return packed


def new_diagram(base: Base, rule: cython.int, node: u32) -> Diagram:
    diagram: Diagram = Diagram.__new__(Diagram)
    diagram.base, diagram.rule, diagram.variable, diagram.size, diagram.counted = base, rule, -1, 2, 2
    diagram.handle = Handle(base.ring.previous, address(base.ring), cast(p_void, diagram), node)
    base.ring.previous.following = address(diagram.handle)
    base.ring.previous = address(diagram.handle)
    base.handle_count += 1
    return diagram


def diagrams_of(base: Base) -> list:
    """Every diagram that is alive, oldest first."""
    diagrams = []
    handle: pointer[Handle] = base.ring.following
    while handle != address(base.ring):
        diagrams.append(cast(object, handle.owner))
        handle = handle.following
    return diagrams
