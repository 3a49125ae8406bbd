"""The nodes of components that have been searched. Keys are compared in full, so a hit is never a matter of luck.

An entry is `node, hash, size, words…`, and a slot is `hash, entry`.
"""

import cython
from cython import cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import scramble, u32, u64
from cython.cimports.bddcalc.planning.search.counting.memo import Key
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, push, put, reserve
from cython.cimports.libc.string import memcmp, memcpy, memset


def key_of(words: pointer[u32], size: u32) -> Key:
    mixed: u64 = size
    at: u32
    for at in range(size):
        mixed = ((mixed << 23 | mixed >> 41) ^ words[at]) * cast(u64, 0x9E3779B97F4A7C15)
    return Key(words, size, scramble(mixed) >> 32)


class Memo:
    def __init__(self) -> None:
        self.pool, self.count = Pool(), 0
        self.entries, self.slots = self.pool.lists(1), self.pool.lists(1)
        push(self.entries, 0)

    def byte_count(self) -> size_t:
        return 4 * (self.entries.capacity + self.slots.capacity)

    def find(self, key: Key) -> u32:
        """The node, or 0."""
        if not self.count:
            return 0
        mask: size_t = self.slots.size - 2
        slot: size_t = key.hash & mask
        while self.slots.data[slot + 1]:
            if self.slots.data[slot] == key.hash:
                entry: pointer[u32] = self.entries.data + self.slots.data[slot + 1]
                if entry[2] == key.size and not memcmp(entry + 3, key.words, 4 * key.size):
                    return entry[0]
            slot = (slot + 2) & mask
        return 0

    def add(self, key: Key, node: u32) -> cython.int:
        entry: size_t = 1
        if 3 * self.count >= self.slots.size:
            more: size_t = max(self.slots.size, 256)
            reserve(self.slots, more)
            self.slots.size += more
            memset(self.slots.data, 0, 4 * self.slots.size)
            while entry < self.entries.size:
                self._enter(entry)
                entry += 3 + self.entries.data[entry + 2]
        entry = self.entries.size
        reserve(self.entries, 3 + key.size)
        put(self.entries, node)
        put(self.entries, key.hash)
        put(self.entries, key.size)
        memcpy(self.entries.data + self.entries.size, key.words, 4 * key.size)
        self.entries.size += key.size
        self.count += 1
        self._enter(entry)
        return 0

    def _enter(self, entry: size_t) -> cython.void:
        mask: size_t = self.slots.size - 2
        slot: size_t = self.entries.data[entry + 1] & mask
        while self.slots.data[slot + 1]:
            slot = (slot + 2) & mask
        self.slots.data[slot], self.slots.data[slot + 1] = self.entries.data[entry + 1], entry
