"""What can be asked of a formula. A solution is the list of its true shown variables, in rising order."""

import itertools
from collections.abc import Sequence
from functools import partial
from math import inf
from typing import Any

from bddcalc.kernel.runtime import memory
from bddcalc.planning.search import backtracking
from bddcalc.planning.search.counting.guidance import best_decomposition, biases, decomposition
from bddcalc.planning.search.counting.nodes import Nodes
from bddcalc.planning.search.counting.shares import is_worth_sharing, shared_count
from bddcalc.planning.search.counting.walker import CountingWalker
from bddcalc.planning.search.dnnf import Dnnf
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.simplify import simplified
from bddcalc.planning.search.solving.solver import Solver
from bddcalc.planning.search.structure import structured
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Progress, Task, Work, either, verdict
from bddcalc.values.workspace import Workspace

MOST_MEMO_BYTES = 1 << 31
# A long search spends a little on other decompositions, and starts again with one that is much better. What it has
# remembered stays. Benchmark: counting.
FIRST_REVIEW = 100_000_000  # steps
REVIEW_DIVISOR = 8
WORTH_RESTARTING = 3
# The steps of plain backtracking, and how many it gets for each of the other way's. Benchmark: problems.
BACKTRACKING_TRIAL, MOST_BACKTRACKING = 50_000_000, 20_000_000_000
LEAST_SHARE, GREATEST_SHARE = 1 / 10, 4


def satisfy(formula: Formula) -> Task[list[int] | None]:
    """Some solution, or None."""
    return Task(lambda _: _satisfy(formula))


def least_solutions(formula: Formula, order: Sequence[int], limit: int | None) -> Task[list[list[int]]]:
    """The first solutions by this order of the shown variables: lexicographically, with false before true."""
    return Task(lambda _: _least_solutions(formula, order, limit))


def compile_formula(formula: Formula) -> Task[Dnnf]:
    return Task(partial(_compile, formula, None))


def count(formula: Formula, workspace: Workspace) -> Task[Dnnf | int]:
    """As `compile_formula`; but a search that is long or outgrows the memory is shared out, and gives only a number."""
    return Task(partial(_compile, formula, workspace))


def _satisfy(formula: Formula) -> Work[list[int] | None]:
    solver = Solver((yield from structured(formula)))
    solver.start()
    return _solution(solver, formula) if (yield from verdict(solver)) else None


def _solution(solver: Solver, formula: Formula) -> list[int]:
    return list(filter(solver.holds, range(1, formula.shown_count + 1)))


def _least_solutions(given: Formula, order: Sequence[int], limit: int | None) -> Work[list[list[int]]]:
    formula = yield from structured(given)
    plain = backtracking.least(formula, order, limit, Progress())
    return (yield from either(_least_by_learning(formula, order, limit), plain, _fading))


def _fading(steps: int) -> float:
    return max(LEAST_SHARE, BACKTRACKING_TRIAL / (BACKTRACKING_TRIAL + steps))


def _least_by_learning(formula: Formula, order: Sequence[int], limit: int | None) -> Work[list[list[int]]]:
    """The solver's last solution always extends the path, so only a variable that is true in it needs a question."""
    solver = Solver(formula)
    found: list[list[int]] = []
    forks: list[tuple[int, int]] = []  # the place of each variable that may yet be true, and the depth before it

    def is_possible(literal: int) -> Work[bool]:
        depth = solver.known.depth
        if solver.assume(literal):
            solver.start()
            if (yield from verdict(solver)):
                return True
        solver.back_to(depth)
        yield STEPS_PER_ITEM + solver.known.take_work()
        return False

    solver.start()
    start = 0 if limit != 0 and (yield from verdict(solver)) else None
    while start is not None:
        for place in range(start, len(order)):
            variable, depth = order[place], solver.known.depth
            if solver.known.value(variable):
                continue
            if (yield from is_possible(-variable)) if solver.holds(variable) else solver.assume(-variable):
                forks.append((place, depth))
            else:
                solver.assume(variable)
        found.append(_solution(solver, formula))
        yield STEPS_PER_ITEM * len(order)
        start = None
        while forks and start is None and len(found) != limit:
            place, depth = forks.pop()
            solver.back_to(depth)
            start = place + 1 if (yield from is_possible(order[place])) else None
    return found


def _compile(given: Formula, workspace: Workspace | None, task: Task[Any]) -> Work[Any]:
    """With a workspace, only the count is wanted. Arithmetic is also tried as by hand, from the lowest bits up."""
    formula = yield from structured(given)
    if not formula.significance:
        return (yield from _trace(formula, workspace, task))
    variables = {*range(1, formula.shown_count + 1), *formula.significance} - formula.undetermined
    order = sorted(variables, key=lambda each: (formula.significance.get(each, inf), each))
    clever, plain = Progress(), Progress()

    def share(steps: int) -> float:
        done, listed = clever.progress or 0, plain.progress or 0
        task.progress = max(done, listed)
        if steps < BACKTRACKING_TRIAL // 8:
            return 1
        return GREATEST_SHARE if listed > max(done, steps / MOST_BACKTRACKING) else LEAST_SHARE

    return (yield from either(_trace(formula, workspace, clever), backtracking.listed(formula, order, plain), share))


def _trace(given: Formula, workspace: Workspace | None, task: Progress) -> Work[Any]:
    formula = yield from simplified(given)
    if formula is None:
        return Dnnf(Nodes(given.shown_count), 0)
    tree = yield from decomposition(formula, 0)
    walker = CountingWalker(formula, biases(formula, tree), min(MOST_MEMO_BYTES, memory.limit() // 3))
    counter, seeds, next_review = walker.counter, itertools.count(1), FIRST_REVIEW
    walker.start([])
    while not walker.advance():
        task.progress = counter.progress()
        yield counter.known.take_work()
        if counter.known.steps >= next_review:
            better = yield from best_decomposition(formula, seeds, next_review // REVIEW_DIVISOR)
            next_review *= 4
            if better.cost * WORTH_RESTARTING < tree.cost and counter.progress() < 1 / WORTH_RESTARTING:
                tree = better
                walker.guide(biases(formula, tree))
                walker.start([])
        if workspace and is_worth_sharing(walker, workspace):
            return (yield from shared_count(walker, workspace, task))
    yield counter.known.take_work()
    return Dnnf(counter.nodes, counter.root)
