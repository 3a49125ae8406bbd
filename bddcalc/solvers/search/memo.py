"""A lossy table of solved subproblems. Keys are compared in full, so a hit is never wrong."""

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u64
from cython.cimports.bddcalc.kernel.runtime.memory import release, try_reallocate
from cython.cimports.bddcalc.solvers.search.memo import Memo
from cython.cimports.libc.string import memcmp, memcpy, memset

WAYS = cython.declare(size_t, 4)  # the places where a key may be
FIRST_CAPACITY = cython.declare(size_t, 64)


def _bucket(memo: pointer[Memo], key: pointer[u64]) -> pointer[u64]:
    code: u64 = 0
    word: size_t
    for word in range(memo.key_words):
        code = scramble(((code >> 32) | (code << 32)) ^ key[word])
    return memo.entries + multiply_high(code, memo.capacity - WAYS + 1) * (1 + memo.key_words + memo.value_words)


def find_entry(memo: pointer[Memo], key: pointer[u64]) -> pointer[u64]:
    """The entry for this key, or NULL."""
    if memo.capacity == 0:
        return cython.NULL
    entry: pointer[u64] = _bucket(memo, key)
    _way: size_t
    for _way in range(WAYS):
        if entry[0] == 0:
            break
        if entry[1] == key[0] and memcmp(entry + 1, key, memo.key_words * sizeof(u64)) == 0:
            return entry
        entry += 1 + memo.key_words + memo.value_words
    return cython.NULL


def _least_worthy(memo: pointer[Memo], key: pointer[u64]) -> pointer[u64]:
    entry: pointer[u64] = _bucket(memo, key)
    least: pointer[u64] = entry
    _way: size_t
    for _way in range(1, WAYS):
        if least[0] == 0:
            break
        entry += 1 + memo.key_words + memo.value_words
        if entry[0] < least[0]:
            least = entry
    memo.filled += least[0] == 0
    return least


def store_entry(memo: pointer[Memo], key: pointer[u64], value: pointer[u64], worth: u64) -> cython.void:
    """`worth` is what it took to find the value, 1 or more. Without room, the cheapest entry nearby gives way."""
    if 2 * memo.filled >= memo.capacity:
        _grow(memo)
    if memo.capacity:
        entry: pointer[u64] = _least_worthy(memo, key)
        entry[0] = worth
        memcpy(entry + 1, key, memo.key_words * sizeof(u64))
        memcpy(entry + 1 + memo.key_words, value, memo.value_words * sizeof(u64))


def _grow(memo: pointer[Memo]) -> cython.void:
    width: size_t = 1 + memo.key_words + memo.value_words
    capacity: size_t = max(FIRST_CAPACITY, 2 * memo.capacity)
    size: size_t = capacity * width * sizeof(u64)
    if size > memo.most_bytes:
        return
    entries: pointer[u64] = cast(pointer[u64], try_reallocate(cython.NULL, size))
    if entries == cython.NULL:
        memo.most_bytes = 0
        return
    memset(entries, 0, size)
    old: Memo = memo[0]
    memo.entries, memo.capacity, memo.filled = entries, capacity, 0
    index: size_t
    for index in range(old.capacity):
        entry: pointer[u64] = old.entries + index * width
        if entry[0]:
            memcpy(_least_worthy(memo, entry + 1), entry, width * sizeof(u64))
    release(old.entries)


def clear_memo(memo: pointer[Memo]) -> cython.void:
    release(memo.entries)
    memo.entries, memo.capacity, memo.filled = cython.NULL, 0, 0
