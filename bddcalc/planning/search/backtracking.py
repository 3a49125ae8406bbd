"""Plain backtracking in a fixed order, which learns nothing and remembers nothing.

Where the order suits a dense puzzle, it is ten or fifty times quicker than the clever ways. So it runs beside them.
"""

from collections.abc import Callable, Sequence

from bddcalc.planning.search.counting.nodes import Nodes
from bddcalc.planning.search.dnnf import Dnnf
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.solving.solver import Solver
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Progress, Work, verdict

DECISIONS_PER_PAUSE = 256
DEEPEST_PROGRESS = 60
MOST_LISTED = 1 << 23  # variables of all solutions together


def backtrack(
    formula: Formula, order: Sequence[int], visit: Callable[[list[int]], bool], gauge: Progress
) -> Work[bool]:
    """Visit the solutions lexicographically, as the literals of the `order`, which is all the shown variables
    and any gates.

    Say whether that came to its end before `visit` gave False.
    """
    solver = Solver(formula)
    known, value, assume = solver.known, solver.known.value, solver.assume
    solver.may_backtrack, known.is_learning = True, False
    path: list[int] = []  # twice the place of each decision, plus 1 once it is true
    place, holds, decisions, count = 0, not known.contradictory, 0, len(order)
    while True:
        if holds:
            start = place
            while place < count and value(order[place]):
                place += 1
            known.work += STEPS_PER_ITEM * (place - start) // 8
        if holds and place < count:
            path.append(2 * place)
            holds = assume(-order[place])
        else:
            if holds and known.trail_size < known.variable_count:
                solver.start()
                holds = bool((yield from verdict(solver)))
            if holds:
                known.work += STEPS_PER_ITEM * count // 2
                if not visit([each * value(each) for each in order]):
                    return False
            while path and path[-1] & 1:
                path.pop()
            if not path:
                return True
            solver.back_to(len(path) - 1)
            place, path[-1] = path[-1] >> 1, path[-1] + 1
            holds = assume(order[place])
        decisions += 1
        if not decisions % DECISIONS_PER_PAUSE:
            gauge.progress = sum((each & 1) / (2 << depth) for depth, each in enumerate(path[:DEEPEST_PROGRESS]))
            yield 2 * STEPS_PER_ITEM * DECISIONS_PER_PAUSE + known.take_work()


def least(formula: Formula, order: Sequence[int], limit: int | None, gauge: Progress) -> Work[list[list[int]]]:
    found: list[list[int]] = []

    def visit(literals: list[int]) -> bool:
        found.append(sorted([each for each in literals if each > 0]))
        return len(found) != limit

    if limit != 0:
        yield from backtrack(formula, order, visit, gauge)
    return found


def listed(formula: Formula, order: Sequence[int], gauge: Progress) -> Work[Dnnf | None]:
    """A trace that has each solution by itself; or None, if there are too many for that."""
    shown, nodes, found = formula.shown_count, Nodes(formula.shown_count), []

    def visit(literals: list[int]) -> bool:
        found.append(nodes.product([2 * each if each > 0 else 1 - 2 * each for each in literals if abs(each) <= shown]))
        return len(found) * len(order) < MOST_LISTED

    if not (yield from backtrack(formula, order, visit, gauge)):
        return None
    while len(found) > 1:
        found = list(map(nodes.sum, found[::2], [*found[1::2], 0]))
    return Dnnf(nodes, found[0] if found else 0)
