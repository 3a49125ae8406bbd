"""From a decision tree to its diagram, from the bottom up, one deletion or merge at a time."""

from __future__ import annotations

from dataclasses import replace

from bddcalc.kernel import rules
from bddcalc.render.numbers import counted
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import Branch, Figure
from bddcalc.render.trace.steps import MOST_NODES_TOLD, TraceLog, node_name

RULES = {rules.BDD: ("BDD", "its LO and HI agree"), rules.ZDD: ("ZDD", "its HI is ⊥")}


def tell_reduction(tree: Figure, log: TraceLog) -> None:
    kind, reason = RULES[tree.rule]
    figure, name = tree.numbered(), tree.roots[0][0] if len(tree.roots) == 1 else "these"
    leaves = len(tree.branches) + len(tree.roots)
    log.tell(
        f"The decision tree of {name} has {counted(len(tree.branches), 'branch node')} and "
        f"{'1 leaf' if leaves == 1 else f'{leaves} leaves'}.",
        f"A {kind} deletes a node if {reason}, and merges nodes that are alike.",
        pictures=[("the decision tree", DiagramPicture(figure))],
        needed=len(tree.branches) <= MOST_NODES_TOLD,
    )
    for level, nodes in reversed(tree.rows().items()):
        kept: dict[Branch, int] = {}
        for node in nodes:
            branch = figure.branches[node]
            lo, hi = branch.lo or 0, branch.hi or 0
            if hi == (lo if tree.rule == rules.BDD else 0):
                words = f"Delete {node}, since {reason}: its arc goes on to {node_name(lo)}."
                figure = _tell_step(log, figure, level, words, node, lo, [node])
            elif (twin := kept.setdefault(branch, node)) != node:
                words = f"Merge {node} into {twin}: both have LO {node_name(lo)} and HI {node_name(hi)}."
                figure = _tell_step(log, figure, level, words, node, twin, [node, twin])
    sinks = {target for node in figure.branches for _, target in figure.arcs(node)} | {r for _, r in figure.roots}
    size = len(figure.branches) + len(sinks & {0, 1})
    log.tell(
        f"Equal leaves merge into one sink. This is the {kind}, with {counted(size, 'node')}.",
        pictures=[(f"the {kind}", DiagramPicture(replace(figure, all_leaves=False, labels=tree.labels)))],
        needed=len(figure.branches) <= MOST_NODES_TOLD,
    )


def _tell_step(
    log: TraceLog, figure: Figure, level: int, words: str, node: int, heir: int, marked: list[int]
) -> Figure:
    """Give the figure in which the arcs to `node` lead to `heir`."""
    arcs = [(parent, side) for parent in figure.branches for side, target in figure.arcs(parent) if target == node]
    branches = {
        parent: Branch(branch.level, *(heir if target == node else target for target in branch[1:]))
        for parent, branch in figure.branches.items()
        if parent != node
    }
    roots = [(name, heir if root == node else root) for name, root in figure.roots]
    after = replace(figure, branches=branches, roots=roots)
    log.tell(
        f"  at {figure.row_names[level]}: {words}",
        pictures=[("before", DiagramPicture(replace(figure, marked=marked, marked_arcs=arcs)))],
        needed=len(figure.branches) <= MOST_NODES_TOLD,
        also=[("after", DiagramPicture(replace(after, marked=marked, marked_arcs=arcs)))],
    )
    return after
