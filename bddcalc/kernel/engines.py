"""The compiled half of `Store`: the order of the variables, and the operations that run on either engine."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeAlias

import cython
from cython import cast
from cython.cimports.bddcalc.kernel.base.boolean import FILTER, ITE
from cython.cimports.bddcalc.kernel.base.choice import Account, base_budget, estimate, ternary_budget
from cython.cimports.bddcalc.kernel.base.diagram import Diagram, diagrams_of, new_diagram
from cython.cimports.bddcalc.kernel.base.evaluation import evaluate, rule_of
from cython.cimports.bddcalc.kernel.base.layout import NO_NODE
from cython.cimports.bddcalc.kernel.base.nodes import Base
from cython.cimports.bddcalc.kernel.base.operands import operand_of
from cython.cimports.bddcalc.kernel.base.recursion import BDD_AND, BDD_XOR
from cython.cimports.bddcalc.kernel.base.transfer import matches
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Packed
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64

from bddcalc.kernel import rules
from bddcalc.kernel.base import quantifiers  # noqa: F401 (it defines recursions)
from bddcalc.kernel.base.evaluation import codes
from bddcalc.kernel.errors import OutOfMemory, TooLarge
from bddcalc.kernel.rules import AND, BUT_NOT, MOST_VARIABLES, NOT_BUT, OR, Recursion
from bddcalc.kernel.runtime import memory

if TYPE_CHECKING:
    from bddcalc.kernel.base.diagram import Diagram
    from bddcalc.kernel.breadth_first.synthesis import Synthesizer
    from bddcalc.kernel.reordering.rows import Rows
    from bddcalc.kernel.scope import Scope

    Operand: TypeAlias = Diagram | int | Scope | Mapping[int, Diagram | int] | None

UNLIMITED = cython.declare(i64, 1 << 62)
# Collecting and sifting more often saves memory and costs time. Benchmark: base.
LEAST_GARBAGE = cython.declare(u32, 1 << 16)
SLOW_TO_COLLECT = cython.declare(u32, 1 << 23)
# After an image of so many misses, garbage stays; small ones do better in a small base. Benchmark: fixpoints.
LARGE_IMAGE = cython.declare(u64, 1 << 12)
GARBAGE_KEPT = cython.declare(u64, 1 << 22)
GARBAGE_KEPT_PER_NODE = cython.declare(u64, 4)
FIRST_SIFT = cython.declare(u32, 500)
# Autosift gives up its pass after handling so many nodes, and so many more for each node that there is.
SIFT_WORK, SIFT_WORK_PER_NODE = 1 << 24, 1 << 10


class Engines:
    """Variables are numbered from 0 as they are declared; `level_of` and `variable_at` give the current order."""

    if TYPE_CHECKING:
        level_of: list[int]
        variable_at: list[int]
        _synthesizer: Synthesizer | None
        sift_floor: int
        _stack_operations: int
        _base_operations: int
        _reorderings: int
        _swaps: int
        _swap_work: int
        _has_large_images: bool

    def __init__(self) -> None:
        self.level_of = []
        self.variable_at = []
        self.engine = "auto"
        self.autosift = False
        self.account = Account()
        self._sift_at = FIRST_SIFT
        self._base = Base(self.level_of)
        self._synthesizer = None

    @property
    def synthesizer(self) -> "Synthesizer":
        """Algorithm S, which small work never loads."""
        if self._synthesizer is None:
            from bddcalc.kernel.breadth_first.synthesis import Synthesizer

            self._synthesizer = Synthesizer()
        return self._synthesizer

    def add_variables(self, count: int) -> range:
        """Put new variables at the bottom of the order, and give their numbers."""
        added = range(len(self.level_of), len(self.level_of) + count)
        if added.stop > MOST_VARIABLES:
            raise TooLarge(f"this needs {added.stop:,} variables, and the limit is {MOST_VARIABLES:,}")
        numbers = list(added)
        self.level_of += numbers
        self.variable_at += numbers
        return added

    def remove_variables_from(self, count: int) -> None:
        """Forget all but the first `count` variables. A diagram that depends on the others is void afterwards."""
        from bddcalc.kernel.base.removal import remove_variables

        if count < len(self.level_of):
            remove_variables(self._base, self.variable_at, count)

    def adopt(self, packed: Packed) -> Diagram:
        """A handle to a diagram that was built in the current order."""
        diagram: Diagram = new_diagram(self._base, packed.rule, packed.root if packed.root < 2 else NO_NODE)
        diagram.keep(packed)
        return diagram

    def adopt_sweep(self, packed: Packed) -> Diagram:
        """As `adopt`, and count an operation of the breadth-first engine."""
        self._stack_operations += 1
        return self.adopt(packed)

    def constant(self, value: cython.bint, rule: cython.int = BDD_RULE) -> Diagram:
        return new_diagram(self._base, rule, value)

    def literal(self, variable: cython.int, negated: cython.bint = False) -> Diagram:
        if not 0 <= variable < len(self.level_of):
            raise IndexError(variable)
        diagram: Diagram = new_diagram(self._base, BDD_RULE, NO_NODE)
        diagram.variable, diagram.negated, diagram.size, diagram.levels = variable, negated, 3, 1
        return diagram

    def apply(self, operator: cython.int, f: Diagram, g: Diagram) -> Diagram:
        """Any of the 16 binary operators on BDDs; on ZDDs, any that gives 0 at (0, 0); AND of a ZDD and a BDD."""
        is_filter: cython.bint = g.rule == BDD_RULE and operator == BDD_AND
        if (f.rule != g.rule and not is_filter) or not 0 <= operator < (16 if f.rule == BDD_RULE else 8):
            raise ValueError("the operator and its operands must suit one reduction rule")
        try:
            return self._apply(operator, f, g)
        except OutOfMemory:
            self.free_memory()
        return self._apply(operator, f, g)

    def _apply(self, operator: cython.int, f: Diagram, g: Diagram) -> Diagram:
        if f.rule == g.rule == BDD_RULE and not listening():  # a large operand need not move for a constant's sake
            if g.handle.node < 2 and (operator >> (1 - g.handle.node)) & 0b101 == 0b001:
                return f
            if f.handle.node < 2 and (operator >> (2 - 2 * f.handle.node)) & 0b11 == 0b01:
                return g
        budget: i64 = self._budget(operator, f, g)
        code: u32 = 16 * f.rule + operator if f.rule == g.rule else FILTER
        loan: i64 = self.account.loan(f, g) if self.account.credit and self.engine == "auto" else 0
        steps: i64 = self._base.steps
        try:
            result: Diagram = self._recurse(code, f, g, None, min(budget + loan, UNLIMITED)) if budget + loan else None
        finally:
            self.account.charge(self._base.steps - steps - budget)
        if result is None:
            result = self.adopt_sweep(self.synthesizer.apply(operator, f.packed(), g.packed()))
            result.edits = 0 if budget else max(f.edits, g.edits)
        return result

    def _budget(self, operator: cython.int, f: Diagram, g: Diagram) -> i64:
        """How many steps the base gets. Autosift needs them all, as Algorithm S cannot stop for a reordering."""
        if self.autosift:
            return UNLIMITED
        if self.engine == "auto":
            return base_budget(operator, f, g)
        return UNLIMITED if self.engine == "base" else 0

    def negate(self, f: Diagram) -> Diagram:
        if f.variable >= 0:
            return self.literal(f.variable, not f.negated)
        true: Diagram = new_diagram(self._base, BDD_RULE, 1)
        if self._budget(BDD_XOR, f, true):
            return self.apply(BDD_XOR, f, true)
        return self.adopt_sweep(self._retried(f.packed().complement))

    def ite(self, f: Diagram, g: Diagram, h: Diagram) -> Diagram:
        if self.autosift or self.engine == "base":
            return self.run("ite", f, g, h)
        budget: i64 = ternary_budget(f, g, h) if self.engine == "auto" else 0
        try:
            result: Diagram = self._recurse(ITE, f, g, h, budget) if budget else None
        except OutOfMemory:
            result = None
        if result is None and self._fit_one_sweep((f, g, h)):
            result = self.apply_three([rules.ITE], (f, g, h))[0]
        return result or self.apply(OR, self.apply(AND, f, g), self.apply(NOT_BUT, f, h))

    def sweeps_three(self, operands: Sequence[Diagram]) -> bool:
        """Whether `apply_three` suits these BDDs: the largest is at home outside the base, and none is too large."""
        if self.engine == "base" or (self.engine == "auto" and not max(operands, key=attrgetter("estimate")).is_packed):
            return False
        return self._fit_one_sweep(operands)

    def _fit_one_sweep(self, operands: Sequence[Diagram]) -> bool:
        from bddcalc.kernel.breadth_first.synthesis import fit_one_key

        is_open = None in [each.constant for each in operands]
        return is_open and not listening() and fit_one_key([each.packed() for each in operands])

    def apply_three(self, operators: Sequence[int], operands: Sequence[Diagram]) -> list[Diagram]:
        """One or two operators of the same three BDDs, in one sweep."""
        results = self._retried(partial(self._sweep_three, operators, operands))
        self._stack_operations += 1
        return [self.adopt(packed) for packed in results]

    def _sweep_three(self, operators: Sequence[int], operands: Sequence[Diagram]) -> list[Packed]:
        return self.synthesizer.apply_three(operators, tuple([each.packed() for each in operands]))

    def implies(self, f: Diagram, g: Diagram) -> bool:
        """Whether every solution or member of `f` is one of `g`."""
        if self.engine == "stack":
            return self.apply(BUT_NOT, f, g).constant is False
        return self.run("implication" if f.rule == BDD_RULE else "subfamily", f, g).constant is True

    def try_base(self, name: "Recursion", operands: tuple, diagrams: tuple) -> "Diagram | None":
        """Run a quantifier or a substitution, with three operands, for as long as that may beat a sweep."""
        f, g, h = operands
        is_forced: cython.bint = self.autosift or self.engine == "base" or listening()
        budget: i64 = UNLIMITED if is_forced else self.account.open(name, diagrams) if self.engine == "auto" else 0
        misses: u64 = self._base.m.misses
        steps: i64 = self._base.steps
        try:
            result: Diagram = self.run(name, f, g, h, budget) if budget else None
        finally:
            self.account.charge(self._base.steps - steps)
        if result is not None and not is_forced:
            self.account.won(budget - (self._base.steps - steps))
        self._has_large_images |= result is not None and self._base.m.misses - misses > LARGE_IMAGE
        return result

    def run(
        self, name: "Recursion", f: "Operand", g: "Operand" = None, h: "Operand" = None, budget: i64 = UNLIMITED
    ) -> Diagram:
        """Run a recursion of the base (see `base.evaluation`), and give a diagram, or None after `budget` steps.

        `base.operands` says what an operand may be.
        """
        if name not in codes:  # these define their recursions as they load, which start-up need not wait for
            from bddcalc.kernel.base import family_algebra, implicants, properties  # noqa: F401
        try:
            return self._recurse(codes[name], f, g, h, budget)
        except OutOfMemory:
            self.free_memory()
        return self._recurse(codes[name], f, g, h, budget)

    def _recurse(self, code: u32, f: object, g: object, h: object, budget: i64) -> Diagram:
        """None if the budget runs out."""
        base: Base = self._base
        self._tidy()
        while True:
            first: u32 = operand_of(base, self.variable_at, f)
            second: u32 = operand_of(base, self.variable_at, g)
            third: u32 = operand_of(base, self.variable_at, h)
            before: u32 = base.m.count
            so_far: Any = [] if self.autosift and budget == UNLIMITED else None
            limit: u32 = NO_NODE if so_far is None else self._sift_at
            node: u32 = evaluate(base, code, first, second, third, budget, limit, so_far)
            if node != NO_NODE:
                break
            if so_far is None:
                return None
            # The results so far are held during the sift, which is how it learns what makes this operation large.
            so_far = [new_diagram(base, base.m.nodes[each].level_rule & 1, each) for each in so_far]
            self._autosift()
            self._sift_at = max(self._sift_at, min(2 * limit, cast(u32, NO_NODE)))
        self._base_operations += 1
        result: Diagram = new_diagram(base, rule_of(code), node)
        estimate(result, f, g, h, base.m.count - min(before, base.m.count))
        return result

    def _tidy(self) -> cython.int:
        """Between operations: collect when half the nodes may be garbage, and sift when the rest have doubled."""
        base: Base = self._base
        base.settle(True)
        fresh: u32 = base.m.count - base.survivors
        if self.autosift and base.m.count > self._sift_at and (fresh > self._sift_at // 4 or fresh == 0):
            base.collect()
            if base.survivors > self._sift_at:
                self._autosift()
        elif fresh > base.survivors + LEAST_GARBAGE + base.handle_count and not self._is_worth_keeping(fresh):
            self._has_large_images = False
            base.collect()
        return 0

    def _is_worth_keeping(self, garbage: u64) -> cython.bint:
        """A collection empties the cache, and the next image of a loop must then work out all that it would recall."""
        most: u64 = GARBAGE_KEPT + GARBAGE_KEPT_PER_NODE * cast(u64, self._base.survivors)
        return self._has_large_images and garbage < most and memory.available() > memory.used()

    def _autosift(self) -> cython.int:
        from bddcalc.kernel.reordering.sifting import sift_all

        most_work = SIFT_WORK + SIFT_WORK_PER_NODE * self._base.survivors
        self.rearrange(partial(sift_all, most_work=most_work), self.sift_floor)
        self._sift_at = self._doubled()
        return 0

    def _doubled(self) -> u32:
        return max(FIRST_SIFT, 2 * self._base.survivors)

    def rearrange(self, job: "Callable[[Rows], Any]", floor: int = 0) -> tuple[int, int]:
        """Change the order from level `floor` down (see `reordering.rows`); give the sizes before and after."""
        from bddcalc.kernel.reordering.rows import rearrange

        before, after, swaps, work = self._retried(partial(rearrange, self._base, self.variable_at, floor, job))
        self._reorderings += 1
        self._swaps += swaps
        self._swap_work += work
        self._sift_at = min(self._sift_at, self._doubled())
        return before, after

    def equal(self, f: Diagram, g: Diagram) -> bool:
        if f.variable >= 0:
            f.node()
        if g.variable >= 0:
            g.node()
        if f.handle.node == NO_NODE:
            f, g = g, f
        if f.handle.node == NO_NODE:
            return f is g or f.packed().equals(g.packed())
        if g.handle.node == NO_NODE:
            return matches(self._base, f.node(), g.packed())
        return f.handle.node == g.handle.node

    def extent(self, f: Diagram) -> tuple[int, int]:
        """The top level of `f` and about how many nodes it has, at no cost."""
        return f.top_level(), f.size

    def _retried(self, work: Callable[[], Any]) -> Any:
        try:
            return work()
        except OutOfMemory:
            self.free_memory()
        return work()

    def collect(self, may_stop: bool = True) -> None:
        """Collect the garbage of the base, if there may be any."""
        self._base.settle(may_stop)
        if self._base.littered or self._base.m.count != self._base.survivors:
            self._base.collect(may_stop)

    def set_stint(self, nodes: u32) -> None:
        """For tests: let the upkeep of the base stop after every so many nodes."""
        self._base.stint = nodes

    def free_memory(self) -> None:
        """As `release_scratch`, and drop the packed form of each diagram that is in the base as well."""
        diagram: Diagram
        for diagram in diagrams_of(self._base):
            if diagram.handle.node != NO_NODE:
                diagram._packed = None
        self.collect()
        self.release_scratch()

    def release_scratch(self, hurry: bool = False) -> None:
        """Give back garbage, and the memory that only makes the next operation faster.

        This runs after failures, and never stops; so in a `hurry` a long collection waits, unless memory is short.
        """
        if self._synthesizer is not None:
            self._synthesizer.release_scratch()
        if not (hurry and self._base.m.count > SLOW_TO_COLLECT and memory.available() > memory.used()):
            self.collect(may_stop=False)
        if self._base.unfinished is None:
            self._base.shrink()
        self._sift_at = min(self._sift_at, self._doubled())

    def statistics(self) -> dict[str, int]:
        """Counts since the start. `nodes` are those of the base, garbage included."""
        return self._base.counters() | {
            "base_operations": self._base_operations,
            "stack_operations": self._stack_operations,
            "templates": self._synthesizer.templates_made if self._synthesizer else 0,
            "reorderings": self._reorderings,
            "swaps": self._swaps,
            "swap_work": self._swap_work,
        }

    def check(self) -> None:
        """Raise AssertionError unless the order, the base and every diagram are sound."""
        assert [self.level_of[variable] for variable in self.variable_at] == list(range(len(self.level_of)))
        self._base.check()
        diagram: Diagram
        for diagram in diagrams_of(self._base):
            if diagram._packed is not None:
                diagram._packed.check()
                assert diagram.handle.node == NO_NODE or matches(self._base, diagram.handle.node, diagram._packed)
