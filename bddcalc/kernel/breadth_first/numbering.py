"""Give equal keys one number, a part at a time: the heart of Algorithms S and R.

Each entry writes its index where its key hashes to, and the earliest to do so leads the others. Those that find another
key in the lead try again with another hash. So no step waits for another, nothing is probed, and the table is never
cleared. Keys keep the order in which they came, and with it their nearness in memory.
"""

import cython
from cython import NULL, address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.loops import Election, count_from, elect, hash_keys
from cython.cimports.bddcalc.kernel.breadth_first.numbering import Merge
from cython.cimports.bddcalc.kernel.breadth_first.queues import SPARE, Queue, Worker, Workers, dequeue, queued
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    highest_bit,
    prefetch_for_write,
    scramble,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.memory import Block, release, try_reallocate

# More parts keep each table in cache, but each part has its own pages. Benchmark: synthesis.
FEWEST_TO_SPLIT = cython.declare(size_t, 1 << 12)
ENTRIES_PER_PART = cython.declare(size_t, 1 << 15)
# Numbers are written a stage at a time, to slots that were fetched so many entries ahead. Benchmark: templates.
ENTRIES_PER_STAGE = cython.declare(size_t, 1024)
AHEAD = cython.declare(size_t, 64)
MOST_PARTS = cython.declare(size_t, 256)


def lay_out_parts(merge: pointer[Merge], workers: Workers, entries: size_t, queues: Block) -> cython.int:
    """Empty queues for about so many entries, in enough parts to keep each table in cache and each thread busy."""
    wanted: size_t = max(entries // ENTRIES_PER_PART, min(workers.count, 2 * entries // FEWEST_TO_SPLIT), 1)
    merge.part_count = min(cast(size_t, 1) << highest_bit(2 * wanted - 1), MOST_PARTS)
    merge.worker_count, merge.stride = workers.count, merge.part_count + 3  # keeps each off the others' cache lines
    merge.queues = cast(pointer[Queue], queues.zeroed(merge.worker_count * merge.stride * sizeof(Queue)))
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _table_bits(entries: size_t) -> cython.int:
    return min(32, highest_bit(entries) + (3 if entries < 1 << 15 else 2))


def make_room(worker: pointer[Worker], entries: size_t) -> cython.bint:
    """In the worker's arrays, whose contents are lost. `merge_part` uses the rest of their allocation."""
    if entries + SPARE > worker.capacity and not worker.starved:
        length: size_t = (entries + entries // 4 + 2 * SPARE) // SPARE * SPARE
        size: size_t = length * (3 * sizeof(u64) + 5 * sizeof(u32)) + (sizeof(u32) << _table_bits(length))
        release(worker.keys)
        worker.keys = cast(pointer[u64], try_reallocate(NULL, size))
        if worker.keys == NULL:
            worker.starved = True
            return False
        worker.capacity, worker.distinct = length, worker.keys + length
        worker.slots = cast(pointer[u32], worker.keys + 3 * length)
    return not worker.starved


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _gather(worker: pointer[Worker], merge: pointer[Merge], part: size_t) -> size_t:
    """Move the entries of a part into the worker's arrays, and count them."""
    entries: size_t = queued(merge.queues + part, merge.worker_count, merge.stride)
    if not make_room(worker, entries):
        return 0
    count: size_t = 0
    source: size_t
    # Each worker starts with its own entries, so that no two write to the same lines of `ids` at once.
    for source in range(worker.number, worker.number + merge.worker_count):
        queue: pointer[Queue] = merge.queues + source % merge.worker_count * merge.stride + part
        count += dequeue(worker, queue, worker.keys + count, worker.slots + count, entries)
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _hold_election(vectors: cython.int, election: pointer[Election], table: pointer[u32], count: size_t) -> size_t:
    """One round of `merge_part`, with the hashes in `places`. Give how many entries are left for another."""
    places: pointer[u32] = election.places
    index: size_t
    for index in range(count, 0, -1):
        table[places[index - 1]] = index - 1
    for index in range(count):
        places[index] = table[places[index]]
    index = election.followers
    elect(vectors, election, count)
    distinct: pointer[u64] = election.distinct
    keys: pointer[u64] = election.follower_keys
    slots: pointer[u32] = election.follower_slots
    leaders: pointer[u32] = election.leaders
    last: size_t = election.followers
    left: size_t = 0
    while index < last:
        place: u32 = places[leaders[index]]
        if distinct[place] == keys[index]:
            leaders[index] = place
            index += 1
        else:
            election.keys[left], election.slots[left] = keys[index], slots[index]
            left, last = left + 1, last - 1
            keys[index], slots[index], leaders[index] = keys[last], slots[last], leaders[last]
    election.followers = last
    return left


def merge_part(worker: pointer[Worker], merge: pointer[Merge], part: size_t, first: pointer[u32]) -> size_t:
    """Empty the queues of one part, leaving its distinct keys in `worker.distinct`; give how many there are.

    They take consecutive numbers from `merge.next_id`, starting at `first`, and each entry's slot gets its number.
    """
    count: size_t = _gather(worker, merge, part)
    if count == 0:
        return 0
    election = cython.declare(Election)
    length: size_t = worker.capacity
    election.keys, election.distinct, election.follower_keys = worker.keys, worker.distinct, worker.distinct + length
    slots: pointer[u32] = worker.slots
    election.slots, election.distinct_slots, election.follower_slots = slots, slots + length, slots + 2 * length
    election.places, election.leaders = slots + 3 * length, slots + 4 * length
    election.found = election.followers = 0
    bits: cython.int = _table_bits(count)
    index: size_t
    hash_keys(worker.vectors, worker.keys, count, 0, bits, election.places)
    while count:
        count = _hold_election(worker.vectors, address(election), slots + 5 * length, count)
        bits = min(bits, _table_bits(count + 1) + 2)
        for index in range(count):
            election.places[index] = scramble(election.keys[index] + count) >> (64 - bits)
    first[0] = atomic_add(address(merge.next_id), election.found)
    _give_numbers(worker.vectors, election, merge.ids, first[0], merge.mark)
    return election.found


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _give_numbers(vectors: cython.int, election: Election, ids: pointer[u32], first: u32, mark: u32) -> cython.void:
    """Other threads write to the same lines of `ids`, so leaders and followers go through them side by side, once."""
    numbers: pointer[u32] = election.places
    count_from(vectors, first | mark, election.found, numbers)
    index: size_t
    for index in range(election.followers):
        place: u32 = election.leaders[index]
        election.leaders[index] = numbers[place] = first + place
    stages: size_t = (election.found + election.followers) // ENTRIES_PER_STAGE + 1
    for index in range(stages):
        _scatter(ids, election.distinct_slots, numbers, election.found, index, stages)
        _scatter(ids, election.follower_slots, election.leaders, election.followers, index, stages)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _scatter(
    ids: pointer[u32], slots: pointer[u32], numbers: pointer[u32], count: size_t, stage: size_t, stages: size_t
) -> cython.void:
    index: size_t = count * stage // stages
    stop: size_t = count * (stage + 1) // stages
    step: size_t
    while index + 4 <= stop:
        prefetch_for_write(ids + slots[index + AHEAD])  # past the end lie the worker's other arrays
        for step in range(4):
            ids[slots[index + step]] = numbers[index + step]
        index += 4
    for step in range(index, stop):
        ids[slots[step]] = numbers[step]
