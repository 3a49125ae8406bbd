"""Growing lists and a heap, in budgeted memory, for code that runs without the GIL."""

import cython
from cython import NULL, cast, p_double, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.memory import Block, allocate_zeroed, release, try_reallocate
from cython.cimports.bddcalc.planning.search.solving.storage import Words

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory


def grow(words: pointer[Words], extra: size_t) -> cython.int:
    capacity: size_t = words.size + extra + 4 + (words.size if words.size < 1 << 20 else words.size >> 3)
    moved: p_void = try_reallocate(words.data, capacity * sizeof(u32))
    if moved == NULL:
        with cython.gil:
            raise OutOfMemory(memory.limit())
    words.data, words.capacity = cast(pointer[u32], moved), capacity
    return 0


class Lists:
    def __init__(self, count: size_t) -> None:
        self.first = cast(pointer[Words], allocate_zeroed(count * sizeof(Words)))
        self.count = count

    def __dealloc__(self) -> None:
        index: size_t
        for index in range(self.count):
            release(self.first[index].data)
        release(self.first)


class Pool:
    """Whatever it hands out goes back when the pool does."""

    def __init__(self) -> None:
        self.owned: list[object] = []

    def zeroed(self, size: size_t) -> p_void:
        block: Block = Block()
        self.owned.append(block)
        return block.zeroed(size)

    def numbers(self, count: size_t) -> pointer[u32]:
        return cast(pointer[u32], self.zeroed(count * sizeof(u32)))

    def lists(self, count: size_t) -> pointer[Words]:
        made: Lists = Lists(count)
        self.owned.append(made)
        return made.first


class Heap:
    """Some of the numbers below `count`, the one with the greatest key first. Places count from 1; 0 is outside."""

    def __init__(self, count: size_t) -> None:
        self.pool = Pool()
        self.keys = cast(p_double, self.pool.zeroed(count * sizeof(cython.double)))
        self.items, self.places = self.pool.numbers(count + 1), self.pool.numbers(count)
        self.size = 0

    def offer(self, item: u32) -> cython.void:
        if not self.places[item]:
            self.size += 1
            self._settle(item, self.size)

    def change(self, item: u32, key: cython.double) -> cython.void:
        self.keys[item] = key
        if self.places[item]:
            self._settle(item, self.places[item])

    def pop(self) -> u32:
        top: u32 = self.items[1]
        self.size -= 1
        if self.size:
            self._settle(self.items[self.size + 1], 1)
        self.places[top] = 0
        return top

    def clear(self) -> cython.void:
        while self.size:
            self.places[self.items[self.size]] = 0
            self.size -= 1

    def _settle(self, item: u32, place: u32) -> cython.void:
        key: cython.double = self.keys[item]
        while place > 1 and self.keys[self.items[place >> 1]] < key:
            self.items[place] = self.items[place >> 1]
            self.places[self.items[place]] = place
            place >>= 1
        while 2 * place <= self.size:
            child: u32 = 2 * place
            child += child < self.size and self.keys[self.items[child + 1]] > self.keys[self.items[child]]
            if self.keys[self.items[child]] <= key:
                break
            self.items[place] = self.items[child]
            self.places[self.items[place]] = place
            place = child
        self.items[place], self.places[item] = item, place
