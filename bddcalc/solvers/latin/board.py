"""A partial latin square and what follows from it: forced moves, all-different filtering and the swap reduction.

Rows, columns and symbols are treated alike, as lines numbered from 0, 64 and 128. An option is three lines, a byte
each, in that cyclic order. A variable is a line and a position in the next kind of line, and its domain is a mask of
the third kind: a cell needs a symbol, a column's symbol needs a row, a symbol's row needs a column. The variables of
one line must all differ. They are refined into parts that share no values, and only a part that changed is filtered.
"""

from typing import TYPE_CHECKING

import cython
from cython import address, cast, p_uchar, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u8, u32, u64
from cython.cimports.bddcalc.solvers.latin.board import (
    LINES,
    Mark,
    Refinement,
    line_after,
    line_before,
    option_at,
    position_bit,
    turned,
    value_bit,
    variable_of,
)
from cython.cimports.bddcalc.solvers.latin.matching import Matching, complete_matching, strong_component
from cython.cimports.bddcalc.solvers.search.walker import (
    LOG_EMPTY,
    LOG_FORCE,
    LOG_MATCH,
    LOG_PART,
    LOG_PRUNE,
    LOG_SWAP,
    LOG_UNMATCHED,
    Walker,
)

ONE = cython.declare(u64, 1)
MOST_TALLY = cython.declare(u32, 0xFFFFFFFF)
# In a smaller part, forced moves find all that a matching would.
LEAST_FILTERED = cython.declare(cython.int, 4)


class Board(Walker):
    if TYPE_CHECKING:
        mark: Mark
        forced_count: int
        failed: bool
        narrating: bool  # whether the log has the steps inside each filtering too

    def lay_out(self, order: size_t, cells: bytes) -> u32:
        """Set up the domains for cells given row by row, with 0 for a hole. Give the number of holes."""
        self.order = order
        self.domains = cast(pointer[u64], self.claim(LINES * order, sizeof(u64)))
        self.parts = cast(pointer[u64], self.claim(LINES * order, sizeof(u64)))
        self.mates = cast(pointer[u8], self.claim(LINES * order, sizeof(u8)))
        self.tallies = cast(pointer[u32], self.claim(LINES * order + 1, sizeof(u32)))
        self.ranks = cast(pointer[u32], self.claim(LINES * order, sizeof(u32)))
        line: u32
        position: u32
        for line in range(LINES):
            self.holes[line] = (ONE << order) - 1 if line & 63 < order else 0
        symbols: p_uchar = cells
        for position in range(order * order):
            if symbols[position]:
                option: u32 = option_at(position // order, position % order, symbols[position] - 1)
                for _turn in range(3):
                    self.holes[option & 255] &= ~position_bit(option)
                    option = turned(option)
        variable_count: u32 = 0
        for line in range(LINES):
            self.unset[line] = self.holes[line]
            for position in range(order):
                if (self.holes[line] >> position) & 1:
                    self.domains[line * order + position] = _first_domain(self, line, position)
                    self.parts[line * order + position] = self.holes[line]
                    self.ranks[line * order + position] = variable_count
                    variable_count += 1
        self.set_bits = cast(pointer[u64], self.claim(variable_count // 64 + 1, sizeof(u64)))
        self.removed = cast(pointer[u32], self.claim(variable_count // 3 * order, sizeof(u32)))
        self.placed = cast(pointer[u32], self.claim(variable_count // 3, sizeof(u32)))
        self.forced = cast(pointer[u32], self.claim(variable_count, sizeof(u32)))
        self.refined = cast(pointer[Refinement], self.claim(variable_count, sizeof(Refinement)))
        return variable_count // 3

    def start(self) -> cython.void:
        """Schedule a look at everything."""
        line: u32
        for line in range(LINES):
            rest: u64 = self.unset[line]
            while rest:
                _changed(self, option_at(line, lowest_bit(rest), 0))
                rest &= rest - 1

    def settle(self) -> cython.void:
        """Force and filter until nothing more follows. Filtering waits its turn, since it does more when late."""
        while not self.failed:
            if self.forced_count:
                self.forced_count -= 1
                self.place(self.forced[self.forced_count])
            elif self.head != self.tail:
                _filter_line(self, self.queue[self.head])
                self.dirty[self.queue[self.head]] = 0
                self.head += 1
            else:
                return
        self.forced_count = 0
        while self.head != self.tail:
            self.dirty[self.queue[self.head]] = 0
            self.head += 1

    def place(self, option: u32) -> cython.void:
        if not self.unset[option & 255] & position_bit(option):  # another of its variables forced it first
            return
        if self.logging:
            self.note(LOG_FORCE, self.level, option, 0, 0)
        self.placed[self.mark.placed] = option
        self.mark.placed += 1
        _flip(self, option)
        for _turn in range(3):
            rivals: u64 = self.domains[variable_of(self.order, option)] ^ value_bit(option)
            while rivals:
                _remove(self, option & 0xC0FFFF | (lowest_bit(rivals) << 16))
                rivals &= rivals - 1
            option = turned(option)
        for _turn in range(3 if self.swaps else 0):
            _prevent_swaps(self, option)
            option = turned(option)

    def undo(self, mark: Mark) -> cython.void:
        index: u32
        order: size_t = self.order
        domains: pointer[u64] = self.domains
        for index in range(mark.removed, self.mark.removed):
            option: u32 = self.removed[index]
            domains[variable_of(order, option)] |= value_bit(option)
            domains[variable_of(order, turned(option))] |= value_bit(turned(option))
            domains[variable_of(order, turned(turned(option)))] |= position_bit(option)
        for index in range(mark.placed, self.mark.placed):
            _flip(self, self.placed[index])
        for index in range(self.mark.refined, mark.refined, -1):
            _set_part(self, self.refined[index - 1].line, self.refined[index - 1].part)
        self.mark, self.failed = mark, False


@cython.cfunc
def _first_domain(board: Board, line: u32, position: u32) -> u64:
    domain: u64 = 0
    value: u32
    for value in range(board.order):
        if (board.holes[line_before(line, value)] >> (line & 63)) & 1:
            domain |= ONE << value
    return domain & board.holes[line_after(line, position)]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _flip(board: Board, option: u32) -> cython.void:
    """Set the option's three variables, or unset them."""
    for _turn in range(3):
        board.unset[option & 255] ^= position_bit(option)
        rank: u32 = board.ranks[variable_of(board.order, option)]
        board.set_bits[rank >> 6] ^= ONE << (rank & 63)
        option = turned(option)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _changed(board: Board, option: u32) -> cython.void:
    """See to the first variable of the option, whose domain has shrunk."""
    line: u32 = option & 255
    board.queue[board.tail] = line
    board.tail += board.dirty[line] == 0
    board.dirty[line] |= position_bit(option)
    variable: size_t = variable_of(board.order, option)
    domain: u64 = board.domains[variable]
    if domain == 0:
        board.tallies[variable] += board.tallies[variable] < MOST_TALLY
        board.failed = True
        if board.logging:
            board.note(LOG_EMPTY, board.level, option & 0xFFFF, 0, 0)
    else:
        board.forced[board.forced_count] = option & 0xC0FFFF | (lowest_bit(domain) << 16)
        board.forced_count += (domain & (domain - 1) == 0) & (board.unset[line] >> ((option >> 8) & 63))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _remove(board: Board, option: u32) -> cython.void:
    board.removed[board.mark.removed] = option
    board.mark.removed += 1
    board.counters.updates += 1
    board.counters.cost += 15
    for _turn in range(3):
        board.domains[variable_of(board.order, option)] ^= value_bit(option)
        _changed(board, option)
        option = turned(option)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _prevent_swaps(board: Board, option: u32) -> cython.void:
    """Of the two ways to fill a 2 by 2 subsquare, forbid the one with the smaller symbol at the top left.

    Its four options are (a, b, c), (a, b', c'), (a', b, c') and (a', b', c); with three placed, the fourth must go.
    """
    line: u32 = option & 255
    position: u32 = (option >> 8) & 63
    value: u32 = (option >> 16) & 63
    next_line: u32 = (option >> 8) & 255
    others: u64 = board.holes[line] & ~board.unset[line] & ~position_bit(option)
    while others:
        other_position: u32 = lowest_bit(others)
        others &= others - 1
        other_value: u32 = lowest_bit(board.domains[line * board.order + other_position])
        if not ((board.holes[next_line] & ~board.unset[next_line]) >> other_value) & 1:
            continue
        other_line: u32 = line & 192 | lowest_bit(board.domains[next_line * board.order + other_value])
        fourth: u32 = option_at(other_line, other_position, value)
        allowed: cython.bint = (line > other_line) ^ (position > other_position) ^ (value > other_value)
        if not allowed and board.domains[variable_of(board.order, fourth)] & value_bit(fourth):
            if board.logging:
                board.note(LOG_SWAP, board.level, fourth, 0, 0)
            _remove(board, fourth)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _set_part(board: Board, line: u32, part: u64) -> cython.void:
    rest: u64 = part
    while rest:
        board.parts[line * board.order + lowest_bit(rest)] = part
        rest &= rest - 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _filter_line(board: Board, line: u32) -> cython.void:
    matching = cython.declare(Matching)
    matching.domains, matching.value_of = board.domains + line * board.order, board.mates + line * board.order
    matching.takers, matching.stride = board.domains + line_before(line, 0) * board.order + (line & 63), board.order
    matching.narrator = cast(cython.p_void, board) if board.logging and board.narrating else cython.NULL
    matching.line, matching.level = line, board.level
    changed: u64 = board.dirty[line]
    while changed and not board.failed:
        part: u64 = board.parts[line * board.order + lowest_bit(changed)]
        changed &= ~part
        matching.variables = part & board.unset[line]
        size: cython.int = popcount(matching.variables)
        if size < LEAST_FILTERED:
            continue
        board.counters.filterings += 1
        board.counters.cost += 10 * size
        if complete_matching(address(matching)):
            _refine(board, line, part, address(matching))
        else:
            board.counters.failed_filterings += 1
            board.failed = True
            if board.logging:
                board.note(LOG_UNMATCHED, board.level, line, 0, 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _refine(board: Board, line: u32, part: u64, matching: pointer[Matching]) -> cython.void:
    """Make each strong component a part, and remove the options that lead out of it."""
    rest: u64 = matching.variables if board.logging else 0
    while rest:
        board.note(LOG_MATCH, board.level, option_at(line, lowest_bit(rest), matching.value_of[lowest_bit(rest)]), 0, 0)
        rest &= rest - 1
    component: u64 = strong_component(matching)
    if component == matching.variables:
        return
    board.refined[board.mark.refined] = Refinement(part, line)
    board.mark.refined += 1
    while True:
        _set_part(board, line, component)
        if board.logging:
            board.note(LOG_PART, board.level, line, cast(u32, component), component >> 32)
        values: u64 = 0
        rest = component
        while rest:
            values |= ONE << matching.value_of[lowest_bit(rest)]
            rest &= rest - 1
        rest = component
        while rest:
            strays: u64 = matching.domains[lowest_bit(rest)] & ~values
            while strays:
                if board.logging:
                    board.note(LOG_PRUNE, board.level, option_at(line, lowest_bit(rest), lowest_bit(strays)), 0, 0)
                _remove(board, option_at(line, lowest_bit(rest), lowest_bit(strays)))
                strays &= strays - 1
            rest &= rest - 1
        matching.variables ^= component
        matching.values ^= values
        if matching.variables == 0 or board.failed:
            return
        component = strong_component(matching)
