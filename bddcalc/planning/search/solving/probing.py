"""What trying a few literals tells about a formula: its backbone, its equivalences, and clauses that can go."""

from collections.abc import Iterator

import cython
from cython import cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u8, u32
from cython.cimports.bddcalc.planning.search.solving.assignment import CLAUSE, HEAD, PAIR, Assignment, signed_literal
from cython.cimports.bddcalc.planning.search.solving.solver import Solver
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, Words, push


class Backbone:
    """Keeps track of the literals that have been true in some solution. The negation of any other may be forced."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.pool = solver, Pool()
        self.seen = cast(pointer[u8], self.pool.zeroed(2 * solver.known.variable_count + 2))

    def note_solution(self) -> None:
        variable: u32
        for variable in range(1, self.solver.known.variable_count + 1):
            self.seen[2 * variable + 1 - self.solver.model[variable]] = True

    def unseen(self, variable: u32) -> int:
        """A literal of this variable, or 0."""
        if self.solver.known.values[2 * variable] or (self.seen[2 * variable] and self.seen[2 * variable + 1]):
            return 0
        return signed_literal(2 * variable + self.seen[2 * variable])

    def start(self) -> None:
        """Have the solver look for a solution with many unseen literals."""
        solver: Solver = self.solver
        solver.wanted.size = 0
        variable: u32
        settled: cython.int
        for settled in range(2):
            for variable in range(1, solver.known.variable_count + 1):
                if (self.seen[2 * variable] & self.seen[2 * variable + 1]) == settled:
                    solver.model[variable] = not self.seen[2 * variable]
                    push(solver.wanted, variable)
        solver.begin()


def _refutes(known: Assignment, literal: u32) -> cython.bint:
    known.open_level()
    known.assign(literal, 0)
    return not known.propagate()


def equivalents(known: Assignment, variable: u32) -> list[int]:
    """The literals that propagation shows to be equal to a variable, itself included."""
    if known.values[2 * variable]:
        return []
    start: u32 = known.trail_size
    at: size_t
    known.scratch.size = 0
    if not _refutes(known, 2 * variable):
        for at in range(start, known.trail_size):
            push(known.scratch, known.trail[at])
    known.back_to(0)
    found = []
    if known.scratch.size > 1 and not _refutes(known, 2 * variable + 1):
        for at in range(known.scratch.size):
            if known.values[known.scratch.data[at]] < 0:
                found.append(signed_literal(known.scratch.data[at]))
    known.back_to(0)
    return found


def vivified(known: Assignment, most_work: size_t) -> Iterator[list[int]]:
    """Each clause in turn, less the literals that it can do without; or [], if the others imply it.

    A clause is taken out while its literals are made false one by one. So `known` must have learned nothing.
    """
    record: u32 = 1
    literal: u32
    at: size_t
    size: u32
    work: size_t = 0
    records = []
    while record < known.records.size:
        if known.records.data[record + 1] == CLAUSE:
            records.append((-cast(cython.long, known.records.data[record]), record))
        record += HEAD + known.records.data[record]
    pairs = []
    for literal in range(2 * known.variable_count + 2):
        for at in range(0, known.watchers[literal].size, 2):
            if known.watchers[literal].data[at + 1] == PAIR and literal ^ 1 < known.watchers[literal].data[at]:
                pairs.append([signed_literal(literal ^ 1), signed_literal(known.watchers[literal].data[at])])
    for _, record in sorted(records) + [(2, 0)] * len(pairs):
        if not record:
            known.code(pairs.pop())
        literals: pointer[u32] = known.records.data + record + HEAD if record else known.scratch.data
        size = known.records.data[record] if record else 2
        if work < most_work:
            before: size_t = known.work
            _detach(known, literals[0] ^ 1, literals[1], record << 2 if record else PAIR)
            _detach(known, literals[1] ^ 1, literals[0], record << 2 if record else PAIR)
            size = _shorten(known, literals, size)
            if size == 1:
                known.assign(literals[0], 0)
                known.contradictory |= not known.propagate()
            elif size:
                known.attach(literals, size, record)
                if record:
                    known.records.data[record] = size
            work += known.work - before
        clause = []
        for at in range(size):
            clause.append(signed_literal(literals[at]))
        yield clause
        if known.contradictory:
            return


def _detach(known: Assignment, literal: u32, blocker: u32, what: u32) -> cython.void:
    watchers: pointer[Words] = known.watchers + literal
    at: size_t = watchers.size - 2
    while watchers.data[at + 1] != what or (what == PAIR and watchers.data[at] != blocker):
        at -= 2
    known.work += (watchers.size - at) >> 2
    watchers.size -= 2
    watchers.data[at], watchers.data[at + 1] = watchers.data[watchers.size], watchers.data[watchers.size + 1]


def _shorten(known: Assignment, literals: pointer[u32], size: u32) -> u32:
    """Go through the literals forwards and then backwards. Give how many are left, or 0 if the clause is implied."""
    at: u32
    for _ in range(2):
        kept: u32 = 0
        for at in range(size):
            literal: u32 = literals[at]
            if known.values[literal] < 0:
                continue
            if known.values[literal] or _refutes(known, literal ^ 1):
                known.back_to(0)
                return 0
            literals[kept] = literal
            kept += 1
        known.back_to(0)
        size = kept
        for at in range(size >> 1):
            literals[at], literals[size - 1 - at] = literals[size - 1 - at], literals[at]
    return size
