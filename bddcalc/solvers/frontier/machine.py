"""What a `Tally` runs: a machine whose moves have weights, and which writes them on its thread's desk."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u64
from cython.cimports.bddcalc.kernel.runtime.memory import try_reallocate
from cython.cimports.bddcalc.solvers.frontier.machine import KEY, LEAST, SOURCE, WAYS, Desk, Pile

NEVER = 1 << 60  # a distance that nothing covers
HEAVIEST = 1 << 56  # that all the weights of a job may add up to, whatever their signs


class Machine:
    """It starts in the state whose key is one word of 0, and has accepted all that it ever will after `steps`."""

    if TYPE_CHECKING:
        steps: int
        key_words: int

    def begin(self, step: size_t) -> cython.int:
        """Get ready for the states that have had so many steps, and set `key_words` for those that follow them."""
        raise NotImplementedError

    def least_rest(self, key: pointer[u64], room: i64) -> i64:
        """A lower bound on the weight that is still to come, or NEVER. Any bound above `room` will do."""
        return 0

    def expand(self, key: pointer[u64], desk: pointer[Desk]) -> cython.void:
        """Call `move_to` or `accept` for each way to go on. Many threads call this at once."""


def numbers_of(numbers: Any) -> pointer[i64]:
    """The contents of an `array("q")`, in place."""
    return cast(pointer[i64], cast(size_t, numbers.buffer_info()[0]))


def move_to(desk: pointer[Desk], weight: i64, ways: u64) -> pointer[u64]:
    """Leave the state at hand in so many ways. Give the key to fill in, which is all 0."""
    if not make_room(address(desk.moves), desk.stride, desk):
        desk.moves.size = 0
    move: pointer[u64] = desk.moves.words + desk.moves.size
    desk.moves.size += desk.stride
    move[SOURCE], move[LEAST], move[WAYS], move[KEY] = desk.source, desk.least + weight, ways, 0
    word: size_t
    for word in range(KEY + 1, desk.stride):
        move[word] = 0
    return move + KEY


def accept(desk: pointer[Desk], weight: i64, ways: u64) -> cython.void:
    move_to(desk, weight, ways)[0] = ~cast(u64, 0)


def make_room(pile: pointer[Pile], more: size_t, desk: pointer[Desk]) -> cython.bint:
    if pile.size + more <= pile.capacity:
        return True
    capacity: size_t = (pile.size + more) * 5 // 4 + 64
    moved: p_void = cython.NULL if desk.exhausted else try_reallocate(pile.words, capacity * sizeof(u64))
    if moved == cython.NULL:
        desk.exhausted = True
        return False
    pile.words, pile.capacity = cast(pointer[u64], moved), capacity
    return True
