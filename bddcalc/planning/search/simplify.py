"""A formula with the same solutions, and fewer variables and links between them."""

from collections.abc import Sequence

from bddcalc.planning.search.formula import Formula
from bddcalc.planning.search.solving.assignment import Assignment
from bddcalc.planning.search.solving.probing import Backbone, equivalents, vivified
from bddcalc.planning.search.solving.solver import Solver
from bddcalc.planning.search.tasks import STEPS_PER_ITEM, Work, verdict
from bddcalc.values.polling import polled

# The steps that each stage may take. All are optional. Benchmark: counting.
STEPS_PER_STAGE = 20_000_000
STEPS_PER_LITERAL = 2000
STEPS_PER_QUESTION = 1_000_000


def simplified(formula: Formula) -> Work[Formula | None]:
    """None if there is no solution. The formula must be `structured`."""
    allowance = STEPS_PER_STAGE + STEPS_PER_LITERAL * formula.size()
    solver = Solver(formula)
    solver.start()
    if not (yield from verdict(solver)):
        return None
    yield from _fix_backbone(solver, allowance)
    twins = yield from _find_twins(solver.known, formula, allowance)
    formula = _rewritten(formula, solver.known.fixed(), twins)
    del solver
    known = Assignment(formula)
    formula.clauses = []
    for clause in vivified(known, allowance):
        formula.clauses += [clause] if len(clause) > 1 else []
        yield STEPS_PER_ITEM + known.take_work()
    formula = _rewritten(formula, known.fixed(), {})
    if formula.undetermined:
        yield from _find_determined(formula, allowance)
    return formula


def _fix_backbone(solver: Solver, allowance: int) -> Work[None]:
    """Fix the variables that have one value in all solutions. Each solution that is found clears many at once."""
    backbone, allowance = Backbone(solver), allowance + solver.known.steps
    backbone.note_solution()
    for variable in range(1, solver.known.variable_count + 1):
        if solver.known.steps < allowance and (literal := backbone.unseen(variable)):
            possible: bool | None = solver.assume(literal)
            if possible:
                backbone.start()
                possible = yield from verdict(solver, STEPS_PER_QUESTION)
            solver.back_to(0)
            if possible:
                backbone.note_solution()
            elif possible is not None:
                solver.add_lemma([-literal])


def _find_twins(known: Assignment, formula: Formula, allowance: int) -> Work[dict[int, int]]:
    """For each literal that can go, an equal one that stays: a shown one if there is any, or else a gate."""
    twins: dict[int, int] = {}
    staying, allowance = set(), allowance + known.steps
    for variable in sorted(range(1, formula.variable_count + 1), key=formula.undetermined.__contains__):
        if variable not in twins and known.steps < allowance:
            staying.add(variable)
            for literal in equivalents(known, variable):
                if abs(literal) not in staying and literal not in twins:
                    twins[literal], twins[-literal] = variable, -variable
            yield STEPS_PER_ITEM + known.take_work()
    return twins


def _rewritten(formula: Formula, fixed: list[int], twins: dict[int, int]) -> Formula:
    """The fixed literals become clauses of their own. Only tables still mention them."""
    true, gone = set(fixed), {sign * literal for literal in fixed for sign in (1, -1)}
    touched = gone.union(twins)

    def rest(literals: Sequence[int]) -> list[int]:
        return [twins.get(each, each) for each in literals if each not in gone]

    result = formula.copy()
    result.clauses, result.groups, result.sums = [(literal,) for literal in fixed], [], []
    for clause in polled(formula.clauses):
        if touched.isdisjoint(clause):
            result.clauses.append(clause)
        elif true.isdisjoint(clause):
            result.clauses.append(rest(clause))
    for group in polled(formula.groups):
        result.at_most_one(rest(group))
    for weights, literals, bound in polled(formula.sums):
        terms = list(zip(weights, literals, strict=True))
        bound -= sum(weight for weight, each in terms if each in true)
        result.at_least([weight for weight, each in terms if each not in gone], rest(literals), bound)
    result.clauses = list({frozenset(clause): clause for clause in polled(result.clauses)}.values())
    result.tables = [(root, [twins.get(each, each) for each in literals]) for root, literals in polled(formula.tables)]
    result.undetermined -= touched
    for literal, twin in polled(twins.items()):
        if twin > 0:
            sign = 1 if literal > 0 else -1
            shown = result.stand_ins.setdefault(twin, list(formula.shown_as(twin)))
            shown += [sign * each for each in formula.shown_as(abs(literal))]
            result.stand_ins[abs(literal)] = []
    return result


def _find_determined(formula: Formula, allowance: int) -> Work[None]:
    """Padoa's test: a hidden variable is a gate if two solutions that agree on the shown ones cannot differ in it."""
    both, hidden = formula.copy(), sorted(formula.undetermined)
    copy_of = {}
    for variable in hidden:
        copy_of[variable] = both.hidden()
        copy_of[-variable] = -copy_of[variable]

    def copied(literals: Sequence[int]) -> list[int]:
        return [copy_of.get(each, each) for each in literals]

    both.clauses += [copied(each) for each in polled(formula.clauses) if not copy_of.keys().isdisjoint(each)]
    both.groups += [copied(each) for each in polled(formula.groups)]
    both.tables += [(root, copied(each)) for root, each in polled(formula.tables)]
    both.sums += [(weights, copied(each), bound) for weights, each, bound in polled(formula.sums)]
    solver = Solver(both)
    differing: set[int] = set()
    for variable in hidden:
        if variable not in differing and solver.known.steps < allowance:
            differs: bool | None = solver.assume(variable) and solver.assume(-copy_of[variable])
            if differs:
                solver.start()
                differs = yield from verdict(solver, STEPS_PER_QUESTION)
            solver.back_to(0)
            if differs:
                differing.update(each for each in hidden if solver.holds(each) != solver.holds(copy_of[each]))
                solver.known.work += STEPS_PER_ITEM * len(hidden)
            elif differs is not None:
                formula.undetermined.remove(variable)
                solver.add_lemma([-variable, copy_of[variable]])
                solver.add_lemma([variable, -copy_of[variable]])
            yield STEPS_PER_ITEM + solver.known.take_work()
