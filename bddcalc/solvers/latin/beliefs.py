"""A guess at the option that is in most completions, by belief propagation. It steers a search and decides nothing."""

import cython
from cython import double, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, scramble, u32, u64
from cython.cimports.bddcalc.solvers.latin.beliefs import Belief, Beliefs
from cython.cimports.bddcalc.solvers.latin.board import Board, option_at, turned, variable_of

# More and gentler rounds give better guesses, and make each dearer. Benchmark: solvers.
ROUNDS = cython.declare(cython.int, 10)
PACE = cython.declare(double, 0.8)
FLOOR = cython.declare(double, 1e-4)  # keeps the numbers finite where beliefs run to certainty
NOISE = cython.declare(double, 0.03)


def _gather(board: Board, beliefs: pointer[Beliefs]) -> size_t:
    """List the options that are left, and give their number, or 0 if they are too many."""
    count: size_t = 0
    row: u32
    turn: cython.int
    for row in range(board.order):
        columns: u64 = board.unset[row]
        while columns:
            symbols: u64 = board.domains[row * board.order + lowest_bit(columns)]
            while symbols:
                if count == beliefs.capacity:
                    return 0
                belief: pointer[Belief] = beliefs.options + count
                option: u32 = option_at(row, lowest_bit(columns), lowest_bit(symbols))
                belief.option = option
                for turn in range(3):
                    belief.variables[turn], belief.support[turn] = variable_of(board.order, option), 0.5
                    beliefs.totals[belief.variables[turn]] = 0
                    option = turned(option)
                count += 1
                symbols &= symbols - 1
            columns &= columns - 1
    index: size_t
    for index in range(count):
        for turn in range(3):
            beliefs.totals[beliefs.options[index].variables[turn]] += 0.5
    return count


def _propagate(belief: pointer[Belief], totals: pointer[double]) -> cython.void:
    """A variable backs an option in inverse proportion to the support of that option's rivals."""
    rivals = cython.declare(double[3])
    turn: cython.int
    for turn in range(3):
        rivals[turn] = totals[belief.variables[turn]] - belief.support[turn] + FLOOR
    odds: double = 1 / (rivals[0] * rivals[1] * rivals[2])
    for turn in range(3):
        change: double = PACE * (odds * rivals[turn] - belief.support[turn])
        belief.support[turn] += change
        totals[belief.variables[turn]] += change


def likeliest_option(board: Board, beliefs: pointer[Beliefs], seed: u64) -> u32:
    """The best guess, give or take some noise from the seed; 0 if there is none."""
    count: size_t = _gather(board, beliefs)
    index: size_t
    _round: cython.int
    for _round in range(ROUNDS):
        for index in range(count):
            _propagate(beliefs.options + index, beliefs.totals)
    board.counters.cost += 2 * count * (ROUNDS + 4)
    best: u32 = 0
    best_score: double = -1
    for index in range(count):
        belief: pointer[Belief] = beliefs.options + index
        score: double = belief.support[0] / beliefs.totals[belief.variables[0]]
        score += NOISE * (scramble((seed << 24) | belief.option) >> 48) / 65536
        if score > best_score:
            best, best_score = belief.option, score
    return best
