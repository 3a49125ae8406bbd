"""What can be asked of a formula. A solution is the list of its true shown variables, in rising order."""

from collections.abc import Sequence
from functools import partial

from bddcalc.kernel.runtime import memory
from bddcalc.planning.search.counter import Counter
from bddcalc.planning.search.dnnf import Dnnf
from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.guidance import biases, decomposition
from bddcalc.planning.search.nodes import Nodes
from bddcalc.planning.search.simplify import simplified
from bddcalc.planning.search.solver import Solver
from bddcalc.planning.search.structure import STEPS_PER_ITEM, structured
from bddcalc.planning.search.tasks import STEPS_PER_MOMENT, Task, Work, verdict

MOST_MEMO_BYTES = 1 << 31


def satisfy(formula: Formula) -> Task[list[int] | None]:
    """Some solution, or None."""
    return Task(partial(_satisfy, formula))


def least_solutions(formula: Formula, order: Sequence[int], limit: int | None) -> Task[list[list[int]]]:
    """The first solutions by this order of the shown variables: lexicographically, with false before true."""
    return Task(partial(_least_solutions, formula, order, limit))


def compile_formula(formula: Formula) -> Task[Dnnf]:
    return Task(partial(_compile, formula))


def _satisfy(formula: Formula) -> Work[list[int] | None]:
    solver = Solver((yield from structured(formula)))
    solver.start()
    return _solution(solver, formula) if (yield from verdict(solver)) else None


def _solution(solver: Solver, formula: Formula) -> list[int]:
    return list(filter(solver.holds, range(1, formula.shown_count + 1)))


def _least_solutions(formula: Formula, order: Sequence[int], limit: int | None) -> Work[list[list[int]]]:
    """The solver's last solution always extends the path, so only a variable that is true in it needs a question."""
    solver = Solver((yield from structured(formula)))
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


def _compile(given: Formula) -> Work[Dnnf]:
    formula = yield from simplified(given)
    if formula is None:
        return Dnnf(Nodes(given.shown_count), 0)
    tree = yield from decomposition(formula, 0)
    counter = Counter(formula, min(MOST_MEMO_BYTES, memory.limit() // 3))
    counter.guide(biases(formula, tree))
    counter.start([])
    while not counter.advance(STEPS_PER_MOMENT):
        yield counter.known.take_work()
    return Dnnf(counter.nodes, counter.root)
