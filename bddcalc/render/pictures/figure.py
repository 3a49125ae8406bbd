"""A small dag as a drawing needs it: rows of labelled nodes, named roots, and perhaps a marked path."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.values.names import spell_indices

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed
    from bddcalc.values.workspace import Workspace

SINKS = "⊥⊤"
LONGEST_IN_A_NODE = 3

Arc = tuple[int, int]  # a node, and 0 for its LO branch or 1 for its HI


class Branch(NamedTuple):
    level: int
    lo: int | None  # None for a node whose branches are not shown
    hi: int | None


@dataclass(frozen=True)
class Figure:
    """Nodes 0 and 1 are the sinks. A row that has a name but no node stays empty."""

    branches: Mapping[int, Branch]
    roots: Sequence[tuple[str, int]]
    row_names: Mapping[int, str]  # by level
    labels: Mapping[int, str]
    marked: Collection[int] = ()
    marked_arcs: Collection[Arc] = ()
    rule: int = rules.BDD
    unbuilt: Collection[int] = ()  # nodes that a trace has yet to make: a scene keeps their places empty
    unlinked: Collection[int] = ()  # nodes that are shown without their arcs
    all_leaves: bool = False  # every arc to a sink has its own copy of it, as in a tree

    def rows(self) -> dict[int, list[int]]:
        rows: dict[int, list[int]] = {level: [] for level in sorted({each.level for each in self.branches.values()})}
        for node, branch in self.branches.items():
            rows[branch.level].append(node)
        return rows

    def arcs(self, node: int) -> list[tuple[int, int]]:
        """Each side that leads somewhere, with its target."""
        return [(side, target) for side, target in enumerate(self.branches[node][1:]) if target is not None]

    def heights(self, scope_levels: Sequence[int]) -> dict[int, int]:
        """For each node, how many variables there are from its own down."""
        heights = {level: len(scope_levels) - place for place, level in enumerate(scope_levels)}
        return {0: 0, 1: 0} | {node: heights[branch.level] for node, branch in self.branches.items()}

    def free_between(self, heights: Mapping[int, int], node: int, target: int) -> int:
        """How many variables an arc leaves free. In a ZDD those that it skips are false."""
        return heights[node] - heights[target] - 1 if self.rule == rules.BDD else 0

    def numbered(self) -> Figure:
        return replace(self, labels={node: str(node) for node in self.branches})

    def following(self, true_levels: Collection[int], open_levels: Collection[int] = ()) -> Figure:
        """With the path of one assignment marked, from each root down to the first variable that has no value."""
        nodes, arcs = set(), set()
        for _, node in self.roots:
            while node > 1 and self.branches[node].level not in open_levels:
                side = int(self.branches[node].level in true_levels)
                nodes.add(node)
                arcs.add((node, side))
                node = self.branches[node][1 + side] or 0
            nodes.add(node)
        return replace(self, marked=nodes, marked_arcs=arcs)


def plain_name(workspace: Workspace, level: int) -> str:
    """A variable's name as it is, without the backquotes that typing it may need."""
    name, indices = workspace.labels[workspace.store.variable_at[level]]
    return f"{name}[{spell_indices(indices)}]" if indices else name


def _short_names(workspace: Workspace, levels: Sequence[int]) -> list[str]:
    """What fits in a circle: the index within one array, as in the book; or a short name; or the row's number."""
    labels = [workspace.labels[workspace.store.variable_at[level]] for level in levels]
    lone_array = len({label.name for label in labels}) == 1 and all(label.indices for label in labels)
    names = [(label.name, "")[lone_array] + ",".join(map(str, label.indices)) for label in labels]
    fit = all(len(name) <= LONGEST_IN_A_NODE for name in names)
    return names if fit else [str(row) for row in range(1, len(levels) + 1)]


def figure_of_branches(
    workspace: Workspace, branches: Mapping[int, Branch], roots: Sequence[tuple[str, int]]
) -> Figure:
    levels = sorted({branch.level for branch in branches.values()})
    short = dict(zip(levels, _short_names(workspace, levels), strict=True))
    labels = {node: short[branch.level] for node, branch in branches.items()}
    return Figure(branches, roots, {level: plain_name(workspace, level) for level in levels}, labels)


def reading_order(branches: Mapping[int, Branch], roots: Sequence[int]) -> list[int]:
    """The nodes by level, each level in the order in which a reader from the roots meets it, LO before HI."""
    met: dict[int, dict[int, None]] = {level: {} for level in sorted({branch.level for branch in branches.values()})}

    def meet(nodes: Sequence[int | None]) -> None:
        for node in nodes:
            if node is not None and node > 1:
                met[branches[node].level][node] = None

    meet(roots)
    for row in met.values():
        for node in row:
            meet(branches[node][1:])
    return [node for row in met.values() for node in row]


def figure_of(workspace: Workspace, named: Sequence[tuple[str, Packed]]) -> tuple[Figure, list[list[int]]]:
    """The shared diagram, numbered as `instructions` numbers it; and for each operand, its nodes' numbers there."""
    unique: dict[Branch, int] = {}
    translations = []
    for _, packed in named:
        shared = [0, 1]
        for node in range(2, packed.node_count):
            level, lo, hi = packed.node(node)
            shared.append(unique.setdefault(Branch(level, shared[lo], shared[hi]), len(unique) + 2))
        limits.poll()
        translations.append(shared)
    branches = {node: branch for branch, node in unique.items()}
    roots = [shared[packed.root] for shared, (_, packed) in zip(translations, named, strict=True)]
    order = reading_order(branches, roots)
    number = {0: 0, 1: 1} | {node: len(order) + 1 - place for place, node in enumerate(order)}
    figure = figure_of_branches(
        workspace,
        renumbered(branches, order, number),
        [(name, number[root]) for (name, _), root in zip(named, roots, strict=True)],
    )
    figure = replace(figure, rule=named[0][1].rule)
    return figure, [[number[node] for node in shared] for shared in translations]


def renumbered(branches: Mapping[int, Branch], order: Sequence[int], number: Mapping[int, int]) -> dict[int, Branch]:
    return {
        number[node]: Branch(branches[node].level, *(number[target or 0] for target in branches[node][1:]))
        for node in order
    }
