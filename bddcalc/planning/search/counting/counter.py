"""The search that compiles a formula: decide a variable, split what is left, and remember each component.

As in d4 (Lagniez and Marquis), a branch is entered only once it is known to have a solution. Learned clauses can then
cut off nothing that belongs to a component, so all that the memo holds is true in any context. The solver's model is
the witness. The first branch follows it, and the second asks the solver only about the components that it fails.
"""

from collections.abc import Sequence

import cython
from cython import cast, p_double, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.planning.search.counting.components import Component, Components
from cython.cimports.bddcalc.planning.search.counting.counter import CHECKING, DESCENDING, OPENING, Frame, Leaves
from cython.cimports.bddcalc.planning.search.counting.memo import Key, Memo
from cython.cimports.bddcalc.planning.search.counting.nodes import FALSE_NODE, TRUE_NODE, Nodes
from cython.cimports.bddcalc.planning.search.solving.assignment import coded, signed_literal
from cython.cimports.bddcalc.planning.search.solving.solver import PAUSED, UNSATISFIABLE, Solver
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, Words, push, put, reserve

from bddcalc.planning.search.formula import Formula

DEEPEST_PROGRESS = cython.declare(size_t, 30)
ACTIVITY_WEIGHT = cython.declare(cython.double, 2)  # against the scores of `Components`. Benchmark: counting.


class Counter:
    def __init__(self, formula: Formula, memo_bytes: size_t) -> None:
        count: size_t = formula.variable_count + 1
        self.solver, self.pool, self.nodes = Solver(formula), Pool(), Nodes(formula.shown_count)
        self.known, self.parts = self.solver.known, Components(self.solver)
        self.memo, self.old_memo, self.memo_bytes = Memo(), Memo(), memo_bytes
        self.frames = cast(pointer[Frame], self.pool.zeroed(count * sizeof(Frame)))
        self.leaves = cast(pointer[Leaves], self.pool.zeroed(count * sizeof(Leaves)))
        self.biases = cast(p_double, self.pool.zeroed(count * sizeof(cython.double)))
        self.depth, self.root, self.decisions, self.base_size = 0, FALSE_NODE, 0, self.parts.stack.size
        variable: u32
        for variable in range(1, count):
            true = false = free = TRUE_NODE
            if literals := formula.shown_as(variable):
                true = self.nodes.product([coded(each) for each in literals])
                false = self.nodes.product([coded(each) ^ 1 for each in literals])
                free = self.nodes.sum(true, false)
            self.leaves[variable].when = [true, false, free]
        self.first_inner_node = len(self.nodes)

    def guide(self, biases: Sequence[float]) -> None:
        """What is added to the score of each variable. One with a negative bias is never decided."""
        for variable, bias in enumerate(biases):
            self.biases[variable] = bias

    def start(self, cube: Sequence[int]) -> None:
        """Begin anew, on the solutions with these literals. All that was learned and remembered stays."""
        if self.depth and self.frames[self.depth - 1].stage == CHECKING:
            self.solver.give_up()
        self.known.back_to(0)
        self.parts.count, self.parts.stack.size = 1, self.base_size
        self.depth, self.root = 0, FALSE_NODE
        for literal in cube:
            if not self.solver.assume(literal):
                return
        self.frames[0] = Frame(CHECKING, False, 0, 0, 0xFFFFFFFF, 0, 1, 1, self.base_size, 0, 0)
        self.depth = 1
        self.solver.start()

    def advance(self, steps: u64) -> bool:
        """Search for about so many steps, and say whether `root` is the answer. After an error it cannot go on."""
        if 2 * self.memo.byte_count() > self.memo_bytes:  # what has not been used since the last time is forgotten
            self.memo, self.old_memo = Memo(), self.memo
        until_work: u64 = self.known.work + steps
        with cython.nogil:
            while self.depth and self.known.work <= until_work:
                self._step(until_work)
        return not self.depth

    def forget(self) -> None:
        """Between two searches."""
        self.memo, self.old_memo = Memo(), Memo()
        self.nodes.truncate(self.first_inner_node)

    def hand_over(self) -> tuple[int, list[list[int]]] | None:
        """A node for the solutions that have been found, and for the rest the literals that lead to each open branch.

        None if there are several components at the root, since to divide one would repeat the others.
        """
        last: size_t = 0
        while last + 1 < self.depth and self._other_factors(last) is not None:
            last += 1
        if not last:
            return None
        path = [signed_literal(self.frames[depth].literal) for depth in range(1, last + 1)]
        node, cubes = FALSE_NODE, [path]
        for depth in range(last, 0, -1):
            if self.frames[depth].is_second:
                node = self.nodes.sum(self.frames[depth].first_node, node)
            else:
                cubes.append([*path[: depth - 1], -path[depth - 1]])
            node = self.nodes.product([node, *(self._other_factors(depth - 1) or ())])
        return node, cubes

    def _other_factors(self, depth: size_t) -> list[int] | None:
        """Of a branch, beside the component under way; None if some are unknown."""
        frame: Frame = self.frames[depth]
        below: Frame = self.frames[depth + 1]
        others = [at for at in range(frame.first_part, below.first_part) if at != below.component]
        factors = [self.parts.found[at].node for at in others]
        leaves = [self.parts.stack.data[at] for at in range(frame.leaves_start, frame.leaves_end)]
        return factors + leaves if all(factors) else None

    def progress(self) -> float:
        """The share of the search that is done, if two branches take as long, and components by their variables."""
        done: cython.double = 0
        share: cython.double = 1
        depth: size_t
        at: size_t
        for depth in range(1, min(self.depth, DEEPEST_PROGRESS)):
            whole: cython.double = 0
            settled: cython.double = 0
            for at in range(self.frames[depth - 1].first_part, self.frames[depth].first_part):
                whole += self.parts.found[at].variable_count
                settled += self.parts.found[at].variable_count if self.parts.found[at].node else 0
            done += share * settled / whole
            share *= self.parts.found[self.frames[depth].component].variable_count / whole / 2
            done += share * self.frames[depth].is_second
        return done

    def _step(self, until_work: u64) -> cython.int:
        frame: pointer[Frame] = self.frames + self.depth - 1
        if frame.stage == OPENING:
            return self._split(frame) if self.solver.try_literal(frame.literal) else self._close(frame, FALSE_NODE)
        if frame.stage == DESCENDING:
            return self._descend(frame)
        verdict: cython.int = self.solver.solve(until_work)
        if verdict == UNSATISFIABLE:
            self._close(frame, FALSE_NODE)
        elif verdict != PAUSED:
            frame.stage = DESCENDING
            if self.known.trail_size != frame.trail_size:
                self._split(frame)
        return 0

    def _split(self, frame: pointer[Frame]) -> cython.int:
        stack: pointer[Words] = self.parts.stack
        self.parts.count, stack.size = frame.first_part, frame.stack_size
        frame.trail_size, frame.next_part, frame.stage = self.known.trail_size, frame.first_part, DESCENDING
        self.parts.split(frame.component)
        self.solver.wanted.size = 0
        at: size_t
        for at in range(frame.first_part, self.parts.count):
            self._recall(at)
        whole: Component = self.parts.found[frame.component]
        reserve(stack, whole.variable_count)
        frame.leaves_start = stack.size
        for at in range(whole.start, whole.start + whole.variable_count):
            variable: u32 = stack.data[at]
            if not self.parts.scores[variable]:
                value: cython.int = self.known.values[2 * variable]
                leaf: u32 = self.leaves[variable].when[value < 0 if value else 2]
                if leaf != TRUE_NODE:
                    put(stack, leaf)
        frame.leaves_end = stack.size
        if self.solver.wanted.size:
            frame.stage = CHECKING
            self.solver.begin()
        return 0

    def _recall(self, index: size_t) -> cython.int:
        """Find a component's node if that takes no search, or else see to it that it gets a model."""
        part: pointer[Component] = self.parts.found + index
        key: Key = self.parts.make_key(index)
        self.known.work += 40
        part.node = self.memo.find(key)
        if not part.node:
            part.node = self.old_memo.find(key)
            if part.node:
                self.memo.add(key, part.node)
        at: size_t
        if not part.node and part.is_broken:
            for at in range(part.start, part.start + part.variable_count):
                push(self.solver.wanted, self.parts.stack.data[at])
        return 0

    def _descend(self, frame: pointer[Frame]) -> cython.int:
        """Into the next component whose node is unknown; after the last, make the product."""
        while frame.next_part < self.parts.count:
            index: size_t = frame.next_part
            frame.next_part += 1
            if self.parts.found[index].node:
                continue
            literal: u32 = self._choose(index)
            if not literal:
                self.parts.found[index].node = TRUE_NODE
                self.memo.add(self.parts.key(index), TRUE_NODE)
                continue
            frame[1] = Frame(OPENING, False, literal, 0, 0, index, self.parts.count, 0, self.parts.stack.size, 0, 0)
            self.depth += 1
            self.decisions += 1
            return 0
        operands: pointer[Words] = self.nodes.operands
        reserve(operands, frame.leaves_end - frame.leaves_start + self.parts.count - frame.first_part)
        at: size_t
        for at in range(frame.leaves_start, frame.leaves_end):
            put(operands, self.parts.stack.data[at])
        for at in range(frame.first_part, self.parts.count):
            if self.parts.found[at].node != TRUE_NODE:
                put(operands, self.parts.found[at].node)
        return self._close(frame, self.nodes.close(False))

    def _choose(self, index: size_t) -> u32:
        """The literal to try first, or 0 if no variable of the component is shown."""
        part: Component = self.parts.found[index]
        activities: p_double = self.solver.activity.keys
        scale: cython.double = ACTIVITY_WEIGHT / self.solver.increment
        best: u32 = 0
        best_score: cython.double = 0
        shows: cython.bint = False
        at: size_t
        for at in range(part.start, part.start + part.variable_count):
            variable: u32 = self.parts.stack.data[at]
            if self.biases[variable] >= 0:
                shows |= self.leaves[variable].when[0] != TRUE_NODE
                score: cython.double = (
                    self.biases[variable] + self.parts.scores[variable] + scale * activities[variable]
                )
                if score > best_score:
                    best, best_score = variable, score
        return 2 * best + 1 - self.solver.model[best] if shows else 0

    def _close(self, frame: pointer[Frame], node: u32) -> cython.int:
        """End a branch."""
        self.parts.count, self.parts.stack.size = frame.first_part, frame.stack_size
        if self.depth == 1:
            self.root, self.depth = node, 0
            return 0
        self.known.back_to(self.known.depth - 1)
        if not frame.is_second:
            frame.is_second, frame.first_node, frame.stage = True, node, OPENING
            frame.literal ^= 1
            return 0
        node = self.nodes.either(frame.first_node, node)
        self.parts.found[frame.component].node = node
        self.depth -= 1
        return self.memo.add(self.parts.key(frame.component), node)
