"""Merge the equal members of an array of 64-bit keys, or of nodes, on all threads."""

from typing import TYPE_CHECKING

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.intrinsics import highest_bit, i64, u32, u64
from cython.cimports.bddcalc.kernel.memory import Block
from cython.cimports.bddcalc.kernel.merging import NO_RULE, Job
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, check_node_count
from cython.cimports.bddcalc.kernel.queues import (
    BATCH_LENGTH,
    Batch,
    MOST_LANES,
    MOST_PARTS,
    Lane,
    Lanes,
    Queue,
    merge_part,
    pair_key,
    part_of,
    enqueue,
)
from cython.cimports.bddcalc.kernel.team import thread_count
from cython.cimports.libc.string import memcpy

CHUNK = cython.declare(size_t, 2 * BATCH_LENGTH)
ENTRIES_PER_PART = cython.declare(size_t, 1 << 14)


def lane_count() -> size_t:
    return min(thread_count(), MOST_LANES)


def parts_for(entries: size_t) -> size_t:
    """A power of two that keeps each part's table in cache and each thread busy."""
    if entries < 2 * CHUNK:
        return 1
    wanted: size_t = max(entries // ENTRIES_PER_PART, lane_count())
    return min(cast(size_t, 1) << highest_bit(2 * wanted - 1), MOST_PARTS)


class Merger:
    if TYPE_CHECKING:
        lanes: Lanes

    def __init__(self) -> None:
        self.lanes, self.queues = Lanes(), Block()

    def merge(
        self, keys: pointer[u64], count: size_t, first_id: u32, ids: pointer[u32], distinct: pointer[u64]
    ) -> i64:
        """Put the distinct keys in `distinct`, in no fixed order, and give their number.

        ids[k] becomes `first_id` plus the place of keys[k]. `distinct` may be `keys`, or NULL if it is not wanted.
        """
        return self.merge_nodes(
            NO_RULE, cast(pointer[Node], keys), NULL, count, first_id, ids, cast(pointer[Node], distinct)
        )

    def merge_nodes(
        self,
        rule: cython.int,
        pairs: pointer[Node],
        translation: pointer[u32],
        count: size_t,
        first_id: u32,
        ids: pointer[u32],
        distinct: pointer[Node],
    ) -> i64:
        """As `merge`, with each branch first looked up in `translation`, if any; a redundant node's id is its LO."""
        check_node_count(first_id + count)
        self.lanes.prepare(lane_count())
        job = cython.declare(Job)
        job.rule, job.pairs, job.translation, job.count = rule, pairs, translation, count
        job.ids, job.distinct, job.first_id, job.next_id = ids, cast(pointer[u64], distinct), first_id, first_id
        job.part_count = parts_for(count)
        job.lane_count = self.lanes.count if job.part_count > 1 else 1
        job.stride = job.part_count + 4  # keeps the lanes off each other's cache lines
        job.queues = cast(pointer[Queue], self.queues.zeroed(job.lane_count * job.stride * sizeof(Queue)))
        work: size_t = count if job.part_count > 1 else 0
        try:
            self.lanes.run(_deal_chunk, address(job), job.part_count, work)
            self.lanes.run(_merge_part, address(job), job.part_count, work)
        except BaseException:
            self.clear()
            raise
        return job.next_id - first_id

    def clear(self) -> cython.void:
        """Give back the scratch memory."""
        self.lanes.clear()
        self.queues.clear()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _deal_chunk(context: p_void, lane: pointer[Lane], chunk: size_t) -> cython.void:
    job: Job = cast(pointer[Job], context)[0]
    batch = cython.declare(Batch)
    lo_mask: u32 = 0xFFFFFFFF if job.rule == BDD_RULE else 0
    keep_all: cython.bint = job.rule == NO_RULE
    start: size_t = job.count * chunk // job.part_count
    end: size_t = job.count * (chunk + 1) // job.part_count
    index: size_t
    while start < end:
        kept: size_t = 0
        stop: size_t = min(end, start + BATCH_LENGTH)
        pairs: pointer[Node] = job.pairs + start
        if job.translation != NULL:
            for index in range(stop - start):
                batch.keys[index] = pair_key(job.translation[pairs[index].lo], job.translation[pairs[index].hi])
            pairs = cast(pointer[Node], batch.keys)
        for index in range(start, stop):
            pair: Node = pairs[index - start]
            job.ids[index] = pair.lo
            batch.keys[kept], batch.slots[kept] = pair_key(pair.lo, pair.hi), index
            kept += (pair.hi != pair.lo & lo_mask) | keep_all
        for index in range(kept):
            batch.targets[index] = part_of(batch.keys[index], job.part_count)
        enqueue(lane, job.queues + lane.number * job.stride, address(batch), kept)
        start = stop


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _merge_part(context: p_void, lane: pointer[Lane], part: size_t) -> cython.void:
    job: pointer[Job] = cast(pointer[Job], context)
    first: u32 = 0
    found: size_t = merge_part(
        lane, job.queues + part, job.lane_count, job.stride, address(job.next_id), job.ids, address(first)
    )
    if found and job.distinct != NULL:
        memcpy(job.distinct + (first - job.first_id), lane.distinct, found * sizeof(u64))
