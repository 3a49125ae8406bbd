"""The full decision tree of a figure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.render.pictures.figure import Branch, Figure, figure_of_branches
from bddcalc.values.errors import CalcError

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

MOST_LEAVES = 256


def check_tree(variables: int, roots: int) -> None:
    if roots << min(variables, MOST_LEAVES) > MOST_LEAVES:
        message = f"a decision tree is drawn with up to {MOST_LEAVES} leaves, which is 8 variables for one function"
        raise CalcError(message, "fix some of them first, as in f[a := 0]")


def tree_of(workspace: Workspace, figure: Figure, levels: Sequence[int]) -> Figure:
    """Every path asks for each of the levels. Nodes are numbered downwards, as in a reduced figure."""
    row = [root for _, root in figure.roots]  # what each node of the tree is in the diagram
    first = len(row) * ((1 << len(levels)) - 1) + 1
    roots = [(name, first - place if levels else root) for place, (name, root) in enumerate(figure.roots)]
    branches = {}
    for level in levels:
        below = [target for node in row for target in _cofactors(figure, node, level)]
        targets = below if level == levels[-1] else range(first - len(row), 0, -1)
        for place in range(len(row)):
            branches[first - place] = Branch(level, targets[2 * place], targets[2 * place + 1])
        first, row = first - len(row), below
    return replace(figure_of_branches(workspace, branches, roots), rule=figure.rule, all_leaves=True)


def _cofactors(figure: Figure, node: int, level: int) -> list[int]:
    if node > 1 and figure.branches[node].level == level:
        return [target for _, target in figure.arcs(node)]
    return [node, node if figure.rule == rules.BDD else 0]
