"""Which variables to decide first: those near the centre of a tree decomposition (Korhonen and Järvisalo).

Once the variables of a bag have values, the subtrees around it are components. Where the bags are small against the
formula, that outweighs everything else. Where they are not, the search goes by what is most constrained.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from bddcalc.planning.search.counting.elimination import Elimination
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Work
from bddcalc.values.polling import polled

# Benchmark: counting.
WIDEST_CLIQUE = 400  # a longer constraint counts as a path
WIDEST_BAG = 400
STEPS_FOR_ELIMINATION = 200_000_000
WORTH_CENTRING = 4  # bags in a piece of the tree, for each value of its boundary


class Decomposition(NamedTuple):
    bags: list[set[int]]
    around: list[list[int]]  # the neighbours of each bag in the tree
    steps: int  # that it took to find

    @property
    def width(self) -> int:
        return max(map(len, self.bags), default=1)

    @property
    def cost(self) -> int:
        return sum(1 << len(bag) for bag in self.bags)


def decomposition(formula: Formula, seed: int) -> Work[Decomposition]:
    elimination = Elimination(formula.variable_count, _cliques(formula), formula.undetermined, seed)
    listed: list[list[int]] = []
    yield (steps := STEPS_PER_ITEM * formula.size())
    while steps < STEPS_FOR_ELIMINATION and (bag := elimination.next_bag()):
        listed.append(bag)
        work, elimination.work = elimination.work + 4 * STEPS_PER_ITEM, 0
        steps += work
        yield work
        if len(bag) > WIDEST_BAG:
            break
    rest = elimination.rest()
    tree = Decomposition([set(rest)], [[]], steps)
    home = dict.fromkeys(rest, 0)
    turn = {bag[0]: place for place, bag in enumerate(listed)} | dict.fromkeys(rest, len(listed))
    for bag in polled(reversed(listed), every=64):
        parent = home[min(bag[1:], key=turn.__getitem__)] if len(bag) > 1 else None
        if parent is not None and len(tree.bags[parent]) == len(bag) - 1:
            home[bag[0]] = parent
            tree.bags[parent].add(bag[0])
            continue
        home[bag[0]] = len(tree.bags)
        tree.bags.append(set(bag))
        tree.around.append([] if parent is None else [parent])
        if parent is not None:
            tree.around[parent].append(home[bag[0]])
    return tree


def best_decomposition(formula: Formula, seeds: Iterator[int], allowance: int) -> Work[Decomposition]:
    trees: list[Decomposition] = []
    while allowance > 0 or not trees:
        tree = yield from decomposition(formula, next(seeds))
        trees = [min([*trees, tree], key=lambda each: each.cost)]
        allowance -= tree.steps
    return trees[0]


def _cliques(formula: Formula) -> Iterator[Sequence[int]]:
    fixed = {abs(clause[0]) for clause in formula.clauses if len(clause) == 1}
    for literals in (*formula.clauses, *formula.groups, *formula.operands()):
        variables = [abs(each) for each in literals if abs(each) not in fixed]
        yield from [variables] if len(variables) <= WIDEST_CLIQUE else pairwise(variables)


def depths(tree: Decomposition) -> dict[int, int]:
    """Of each variable's first bag, from the centre of its tree.

    A long thin piece is entered at its own centre again. That widens its boundary, but each decision looks at all that
    is left of its component, which along a path would take quadratic time.
    """
    depth_of: dict[int, int] = {}
    is_done = [False] * len(tree.bags)
    sizes = [0] * len(tree.bags)  # of each bag's subtree, seen from the last centre
    for start in range(len(tree.bags)):
        pending = [] if is_done[start] else [(start, 0, 0)]
        while pending:
            bag, depth, boundary = pending.pop()
            if not depth or sizes[bag] > WORTH_CENTRING << (boundary + len(tree.bags[bag])):
                piece = _measure(tree, bag, is_done, sizes)
                bag = next(each for each in reversed(piece) if 2 * sizes[each] > len(piece))
                _measure(tree, bag, is_done, sizes)
                boundary = min(boundary + len(tree.bags[bag]), 2 * len(tree.bags[bag]))
            is_done[bag] = True
            for variable in polled(tree.bags[bag]):
                depth_of.setdefault(variable, depth)
            pending += [(other, depth + 1, boundary) for other in tree.around[bag] if not is_done[other]]
    return depth_of


def _measure(tree: Decomposition, root: int, is_done: list[bool], sizes: list[int]) -> list[int]:
    """Work out the sizes of the subtrees in the root's piece, and list its bags from the root outwards."""
    parents, piece = {root: root}, [root]
    for bag in polled(piece):
        sizes[bag] = 1
        for other in tree.around[bag]:
            if other not in parents and not is_done[other]:
                parents[other] = bag
                piece.append(other)
    for bag in reversed(piece[1:]):
        sizes[parents[bag]] += sizes[bag]
    return piece


def biases(formula: Formula, tree: Decomposition) -> list[float]:
    """For `Counter.guide`."""
    depth_of = depths(tree)
    deepest = max(depth_of.values(), default=0)
    weight = min(1e6, 2.0 ** min(40, len(depth_of) / max(1, tree.width)) / 2)
    return [
        -1 if variable in formula.undetermined else weight * (deepest - depth_of.get(variable, 0))
        for variable in range(formula.variable_count + 1)
    ]
