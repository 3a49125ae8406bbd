"""The ways to an answer that are not the plain build. They take turns, so that each has spent about its share."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from itertools import islice
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store
from bddcalc.planning.portfolio import drafting, orders
from bddcalc.planning.portfolio.network import Network, Unavailable
from bddcalc.planning.portfolio.solved import Reordered, Searched, Solved
from bddcalc.planning.race import MILESTONES, Attempt, Entry, Race, Sifting
from bddcalc.values.quantities.sums import Compare
from bddcalc.values.queries.objectives import linear_value
from bddcalc.values.sets import VariableSet

if TYPE_CHECKING:
    from bddcalc.planning.portfolio.stating import Statement
    from bddcalc.planning.search.tasks import Task
    from bddcalc.values.quantities.forms import Quantity

Work = Generator[None, None, Any]

# Benchmark: problems.
TURN = 1 << 18  # steps
SEARCH_DISCOUNT = 5  # the steps of the search are so many times quicker than those of a large synthesis
ONE_SOLUTION = ("is_empty", "first_solutions")  # questions that a search can answer without seeing all
NEED_A_DIAGRAM = ("_tested_variables", "in_some_order")
CLEAR_LEAD = HEAVY_HANDICAP = 8
FAIR_TRIAL, NEXT_TO_NOTHING, WELL_BEGUN = 1 << 23, 1e-4, 2e-3
EARLIER_VALUES = 10_000  # that are looked through for a draft to go on in


class Outcome(NamedTuple):
    """`result` is a `Solved`, or else the answer itself."""

    method: str
    result: Any


class _Way:
    def __init__(self, name: str, work: Work, delay: int = 0) -> None:
        self.name, self.work, self.steps, self.cost = name, work, 0, float(delay)
        self.handicap: Callable[[], float] = lambda: 1
        self.stake: Callable[[], int] = lambda: 0
        self.fate = "was not finished"


class Challengers:
    def __init__(self, f: Any, question: str, arguments: Sequence[Any], record: Any, drafts_delay: int) -> None:
        self.f, self.question, self.arguments, self.only = f, question, arguments, record.only
        self.record, self.drafts_delay = record, drafts_delay
        self.task: Task[Any] | None = None  # of the search that counts
        self.workspace, self.variables = f.workspace, list(f.scope)
        self.order = list(f.workspace.store.variable_at)
        self.network, self.root = Network(len(self.order)), 0
        self.running = [_Way("reading the description", self._start())]
        self.entered: list[_Way] = []
        self.race: Race | None = None
        self.steps = 0
        self._marks = [(0, 0.0), (0, 0.0)]  # of steps and the search's progress

    def advance(self, steps: float) -> Outcome | None:
        """Work for about so many steps, unless one wins or all drop out."""
        goal = self.steps + steps
        while self.running and self.steps < goal:
            way = self._next()
            before = limits.steps_spent()
            try:
                limits.set_heading(f"trying {way.name}")
                while limits.steps_spent() < before + TURN:
                    limits.spend(64)
                    next(way.work)
            except StopIteration as finish:
                self.running.remove(way)
                if finish.value is not None:
                    way.fate = "won"
                    return finish.value
            except (OutOfMemory, TooLarge, Unavailable) as error:
                way.fate = "ran out of memory" if isinstance(error, OutOfMemory) else "does not suit this function"
                self.running.remove(way)
            finally:
                spent = limits.steps_spent() - before
                way.steps, way.cost, self.steps = (
                    way.steps + spent,
                    way.cost + spent * way.handicap(),
                    self.steps + spent,
                )
        return None

    def _next(self) -> _Way:
        return min(self.running, key=lambda each: each.cost + each.stake() * each.handicap())

    def stake(self) -> int:
        """What the next turn may well cost, since an operation that has begun is not paused."""
        return self._next().stake() if self.running else 0

    def gloom(self) -> float:
        """What a step of the drafts is charged, which is less than 1 if one of them is well on its way."""
        if self.drafts_delay:
            return HEAVY_HANDICAP
        if self._search_gloom() < 1:
            return 1
        least, most = (1, 6) if self.question in ONE_SOLUTION else (1 / 6, 1)
        return min(most, max(least, self.race.gloom())) if self.race else 1

    def _search_gloom(self) -> float:
        """A count is judged by the share of its tree that it has covered, and lately."""
        progress = None if self.task is None else self.task.progress
        if progress is None or self.steps < FAIR_TRIAL or self.drafts_delay:
            return 1
        gain = self._lately(progress)[1]
        return HEAVY_HANDICAP if gain < NEXT_TO_NOTHING else 1 / HEAVY_HANDICAP if gain > WELL_BEGUN else 1

    def _lately(self, progress: float) -> tuple[int, float]:
        """The steps and the progress of the second half or so of the work."""
        if self.steps >= 2 * self._marks[1][0]:
            self._marks = [self._marks[1], (self.steps, progress)]
        return self.steps - self._marks[0][0], progress - self._marks[0][1]

    def expected(self) -> float:
        """The steps in which they will be done, if the search can tell."""
        progress = self.task and self.task.progress
        if not progress or self._search_gloom() >= 1:
            return inf
        steps, gain = self._lately(progress)
        return self.steps + (1 - progress) * steps / gain

    def leads(self, progress: float, steps: int) -> bool:
        """Whether a draft came so far in far fewer steps, and is still going well."""
        if self.race is None or progress <= 0 or self.race.gloom() >= 1:
            return False
        return self.race.fewest_steps[max(1, int(progress * MILESTONES))] * CLEAR_LEAD < steps

    def stop(self) -> None:
        """Give back all memory now, since the ways and this object refer to one another."""
        for way in [*self.running, *self.entered]:
            way.work.close()
        self.running, self.race, self.task = [], None, None

    def _start(self) -> Work:
        self.root = yield from self.network.add(self.f.description)
        results = list(self._earlier_results())
        if narrowed := self._narrowed(results):
            return Outcome("the search that won for a part of it", narrowed)
        earlier = [(signal, solved) for signal, solved in results if isinstance(solved, Reordered)]
        yield from self.network.merge_runs(self.root, [signal >> 1 for signal, _ in earlier])
        if self.only != "search":
            self.entered.append(drafts := _Way("other orders", self._drafts(earlier), self.drafts_delay))
            drafts.handicap, drafts.stake = self.gloom, lambda: self.race.stake() if self.race else 0
        if self.only in (None, "search") and self.question not in NEED_A_DIAGRAM:
            self.entered.append(search := _Way("a search", self._search(), self.record.search_delay))
            search.handicap = self._search_gloom
        if self.only in (None, "bounds") and self.question == "best_solutions":
            if self.only:
                self.entered.clear()
            self.entered.append(
                _Way("a search with ever tighter bounds", self._optimize(*self.arguments), self.record.search_delay)
            )
        self.running += self.entered

    def _earlier_results(self) -> Iterator[tuple[int, Solved]]:
        """The signals of the values that this one was made from, which were solved already."""
        values, seen = [self.f], {id(self.f)}
        for value in islice(values, EARLIER_VALUES):
            solved = value.findings and value.findings.solved
            if solved and (signal := self.network.signal_of(value.description)) is not None:
                if signal >> 1 > self.network.leaf_count:
                    yield signal, solved
                continue
            values += [each for each in value.inputs if getattr(each, "is_deferred", False) and id(each) not in seen]
            seen.update(map(id, value.inputs))

    def _narrowed(self, earlier: Sequence[tuple[int, Solved]]) -> Searched | None:
        """If this is a function that was searched before, with some of its variables fixed, that search serves."""
        for signal, solved in earlier[:1]:
            if isinstance(solved, Searched) and solved.scope == self.f.scope and self.question not in NEED_A_DIAGRAM:
                rest = set(self.network.conjuncts([self.root], {signal >> 1: None}))
                fixed = [((each >> 1) - 1, not each & 1) for each in rest - {signal}]
                if signal in rest and all(variable in solved.numbers for variable, _ in fixed):
                    return solved.given(fixed, solved.scope)
        return None

    def _drafts(self, earlier: Sequence[tuple[int, Reordered]]) -> Work:
        network, root = self.network, self.root
        plans = [partial(drafting.plan, network, root, {}, downward) for downward in (False, True)]
        entries = orders.entries(network, root, self.workspace.labels, self.order, *plans)
        if earlier:
            entries.insert(0, self._continuation(earlier))
        elif len(self.record.order) == len(self.order):
            entries.insert(0, entries[0]._replace(order=self.record.order.copy, name="the order that won last time"))
        if self.only not in (None, "drafts", "bounds"):
            entries = [entries[int(self.only) % len(entries)]]
        tried: dict[tuple[Any, ...], Entry] = {}

        def start(entry: Entry, is_last: bool) -> Attempt | None:
            order = entry.order()
            if tried.setdefault((entry.plan, entry.sifting, *order), entry) is not entry and not is_last:
                return None
            draft = Store.in_order(order)
            draft.autosift = entry.sifting is not Sifting.NONE
            return Attempt(entry.plan, draft)

        self.race = race = Race(entries, start)
        race.fewest_steps[0] = 0  # so one that is stuck in its first move is seen to trail
        while (winner := race.take_turn(TURN)) is None:
            leader = max(race.running, key=lambda each: each.milestone)
            limits.set_heading(f"trying {leader.entry.name}")
            yield
        attempt: Any = winner.attempt
        attempt.draft.autosift, self.record.order = False, list(attempt.draft.variable_at)
        attempt.draft.release_scratch()
        return Outcome(winner.entry.name, Reordered(self.workspace, self.f.scope, attempt.draft, attempt.results[0]))

    def _continuation(self, earlier: Sequence[tuple[int, Reordered]]) -> Entry:
        """Go on from the diagrams of one earlier winner. They are shared, as a packed diagram never changes."""
        old = earlier[0][1].about(self.f.scope).draft
        kept = [(signal, solved.diagram.packed()) for signal, solved in earlier if solved.draft is old]

        def plan(store: Any) -> Any:
            known = {signal >> 1: store.adopt(packed.complement() if signal & 1 else packed) for signal, packed in kept}
            return drafting.plan(self.network, self.root, known, False, store)

        return Entry(lambda: list(old.variable_at), plan, share=4, name="the order that won for a part of it")

    def _statement(self) -> Work:
        from bddcalc.planning.portfolio.stating import Statement
        from bddcalc.planning.search.formula import Formula

        limits.spend(self.record.search_delay)
        self.record.search_delay = 0
        leaves = {variable: number for number, variable in enumerate(self.variables, 1)}
        statement = Statement(self.network, self.order, Formula(len(leaves)), leaves)
        yield from statement.require([self.root])
        return statement

    def _search(self) -> Work:
        from bddcalc.planning.search import questions

        statement = yield from self._statement()
        result: Solved | int | list[VariableSet]
        if self.question == "is_empty":
            result = (yield from _finished(questions.satisfy(statement.formula))) is None
        elif self.question == "first_solutions":
            result = yield from self._least(statement, *self.arguments)
        else:
            formula, is_count = statement.formula, self.question == "solution_count"
            self.task = questions.count(formula, self.workspace) if is_count else questions.compile_formula(formula)
            trace = yield from _finished(self.task)
            result = trace if isinstance(trace, int) else Searched(self.workspace, self.f.scope, self.variables, trace)
        return Outcome("a search with propagation", result)

    def _least(self, statement: Statement, limit: int) -> Work:
        from bddcalc.planning.search import questions

        order = [statement.leaves[variable] for variable in self.order if variable in statement.leaves]
        return list(
            map(self._named, (yield from _finished(questions.least_solutions(statement.formula, order, limit))))
        )

    def _named(self, numbers: Sequence[int]) -> VariableSet:
        return VariableSet(self.workspace, Scope([self.variables[number - 1] for number in numbers]))

    def _optimize(self, objective: Quantity, length: int) -> Work:
        """Find each best value by bisection, and then the first solutions that have it."""
        from bddcalc.planning.search import questions

        statement = yield from self._statement()
        base = statement.formula
        whole: Any = objective.scaled(objective.denominator())
        variables = sorted(whole.weights, key=lambda variable: -abs(whole.weights[variable]))
        weights: Any = [whole.weights[variable] for variable in variables]

        def restate(*tests: tuple[Any, bool, bool]) -> None:
            statement.formula = base.copy()
            for bound, equality, holds in tests:
                test = Compare(weights, bound - whole.offset, equality)
                statement.require_test(test, [statement.leaves[variable] for variable in variables], holds)

        found: list[VariableSet] = []
        least, beyond = whole.bounds()[0], whole.bounds()[1] + 1
        while len(found) < length:
            reached, missed = least - 1, beyond
            while missed - reached > 1:
                wanted = least if reached < least else (reached + missed + 1) // 2
                restate((wanted, False, True), (beyond, False, False))
                if (solution := (yield from _finished(questions.satisfy(statement.formula)))) is None:
                    missed = wanted
                else:
                    reached = linear_value(whole, self._named(solution))
            if reached < least:
                break
            restate((reached, True, True))
            found += yield from self._least(statement, length - len(found))
            beyond = reached
        return Outcome("a search with ever tighter bounds", [(linear_value(objective, each), each) for each in found])


def _finished(task: Task[Any]) -> Work:
    while True:
        before = limits.steps_spent()
        is_done = task.advance()
        limits.refund((limits.steps_spent() - before) * (SEARCH_DISCOUNT - 1) // SEARCH_DISCOUNT)
        if is_done:
            return task.result
        yield
