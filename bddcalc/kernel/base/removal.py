"""Undo the latest declarations. It needs none of the kernel's memory and never polls, as it runs after failures."""

from cython import pointer
from cython.cimports.bddcalc.kernel.base.diagram import Diagram, diagrams_of
from cython.cimports.bddcalc.kernel.base.layout import NO_NODE, SharedNode
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.packed import Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32


def remove_variables(base: Base, variable_at: list, count: int) -> None:
    """Close up the levels of the variables from `count` on. Diagrams that depend on them become false."""
    base.settle(False)
    new_level = []  # None for a level that goes
    kept = 0
    for variable in variable_at:
        new_level.append(kept if variable < count else None)
        kept += variable < count
    nodes: pointer[SharedNode] = base.m.nodes
    nodes[0].link = nodes[1].link = 0
    node: u32
    for node in range(2, base.m.count):  # the link says whether the node is doomed
        level = new_level[nodes[node].level_rule >> 1]
        nodes[node].link = level is None or nodes[nodes[node].lo].link or nodes[nodes[node].hi].link
        if level is not None:
            nodes[node].level_rule = 2 * level + (nodes[node].level_rule & 1)
    forms = {}
    diagram: Diagram
    for diagram in diagrams_of(base):
        is_doomed = diagram.variable >= count or (diagram.handle.node != NO_NODE and nodes[diagram.handle.node].link)
        if is_doomed or (diagram.is_packed and None in map(new_level.__getitem__, diagram._packed.levels())):
            diagram.handle.node, diagram.variable, diagram._packed = 0, -1, None
        elif diagram.is_packed:
            forms[id(diagram._packed)] = diagram._packed
    packed: Packed
    run: u32
    for packed in forms.values():
        for run in range(1, packed.run_count):
            packed.runs[run].level = new_level[packed.runs[run].level]
    base.collect(False)
    variable_at[:] = [variable for variable in variable_at if variable < count]
    base.level_of[:] = [new_level[level] for level in base.level_of[:count]]
