"""Merge the equal members of an array of 64-bit keys, or of nodes, on all threads."""

from typing import TYPE_CHECKING

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import NO_RULE, MergeJob, share_start
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    MOST_PARTS,
    MOST_WORKERS,
    Batch,
    Merge,
    Queue,
    Worker,
    Workers,
    WorkerTask,
    enqueue,
    merge_part,
    pair_key,
    part_of,
    queued,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, i64, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.team import thread_count
from cython.cimports.libc.string import memcpy

# More parts keep each table in cache, but each part has its own pages. Benchmark: synthesis.
FEWEST_TO_SPLIT = cython.declare(size_t, 1 << 11)
ENTRIES_PER_PART = cython.declare(size_t, 1 << 15)


def worker_count() -> size_t:
    return min(thread_count(), MOST_WORKERS)


def parts_for(entries: size_t) -> size_t:
    """A power of two that keeps each part's table in cache and each thread busy."""
    if entries < FEWEST_TO_SPLIT:
        return 1
    wanted: size_t = max(entries // ENTRIES_PER_PART, worker_count())
    return min(cast(size_t, 1) << highest_bit(2 * wanted - 1), MOST_PARTS)


class Merger:
    if TYPE_CHECKING:
        workers: Workers

    def __init__(self) -> None:
        self.workers, self.queues = Workers(), Block()

    def merge(self, keys: pointer[u64], count: size_t, first_id: u32, ids: pointer[u32], distinct: pointer[u64]) -> i64:
        """Put the distinct keys in `distinct`, in no fixed order, and give their number.

        ids[k] becomes `first_id` plus the place of keys[k]. `distinct` may be `keys`, or NULL if it is not wanted.
        """
        pairs: pointer[Node] = cast(pointer[Node], keys)
        return self.merge_nodes(NO_RULE, pairs, NULL, count, first_id, ids, cast(pointer[Node], distinct))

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
        job = cython.declare(MergeJob)
        job.rule, job.pairs, job.translation = rule, pairs, translation
        self.start(address(job), count, first_id, ids, distinct)
        self.run(_deal_share, address(job))
        return self.finish(address(job))

    def start(
        self, job: pointer[MergeJob], count: size_t, first_id: u32, ids: pointer[u32], distinct: pointer[Node]
    ) -> cython.int:
        """Begin a merge whose entries the caller will `deal`, in a task given to `run`."""
        check_node_count(first_id + count)
        self.workers.prepare(worker_count())
        job.count, job.distinct, job.first_id = count, distinct, first_id
        merge: pointer[Merge] = address(job.merge)
        merge.ids, merge.next_id, merge.marks_alone, merge.part_count = ids, first_id, False, parts_for(count)
        merge.worker_count = self.workers.count if merge.part_count > 1 else 1
        merge.stride = merge.part_count + 4  # keeps the workers off each other's cache lines
        job.queues = cast(pointer[Queue], self.queues.zeroed(merge.worker_count * merge.stride * sizeof(Queue)))
        return 0

    def run(self, task: WorkerTask, job: pointer[MergeJob]) -> cython.int:
        """Call `task` once for each share of the input, or for each part."""
        try:
            return self.workers.run(task, job, job.merge.part_count, job.count if job.merge.worker_count > 1 else 0)
        except BaseException:
            self.clear()
            raise

    def finish(self, job: pointer[MergeJob]) -> i64:
        if queued(job.queues, job.merge.worker_count * job.merge.stride, 1):
            self.run(_merge_part, job)
        return job.merge.next_id - job.first_id

    def clear(self) -> cython.void:
        """Give back the scratch memory."""
        self.workers.clear()
        self.queues.clear()


def deal(job: pointer[MergeJob], worker: pointer[Worker], batch: pointer[Batch], count: size_t) -> cython.void:
    part_count: size_t = job.merge.part_count
    index: size_t
    for index in range(count):
        batch.targets[index] = part_of(batch.keys[index], part_count)
    enqueue(worker, job.queues + worker.number * job.merge.stride, batch, count)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _deal_share(context: p_void, worker: pointer[Worker], share: size_t) -> cython.void:
    job: pointer[MergeJob] = cast(pointer[MergeJob], context)
    batch = cython.declare(Batch)
    translation: pointer[u32] = job.translation
    ids: pointer[u32] = job.merge.ids
    lo_mask: u32 = 0xFFFFFFFF if job.rule == BDD_RULE else 0
    keep_all: cython.bint = job.rule == NO_RULE
    start: size_t = share_start(job, share)
    stop: size_t = share_start(job, share + 1)
    index: size_t
    while start < stop:
        count: size_t = min(stop - start, BATCH_LENGTH)
        pairs: pointer[Node] = job.pairs + start
        if translation != NULL:
            for index in range(count):
                batch.keys[index] = pair_key(translation[pairs[index].lo], translation[pairs[index].hi])
            pairs = cast(pointer[Node], batch.keys)
        kept: size_t = 0
        for index in range(count):
            pair: Node = pairs[index]
            ids[start + index] = pair.lo
            batch.keys[kept], batch.slots[kept] = pair_key(pair.lo, pair.hi), start + index
            kept += (pair.hi != pair.lo & lo_mask) | keep_all
        deal(job, worker, address(batch), kept)
        start += BATCH_LENGTH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _merge_part(context: p_void, worker: pointer[Worker], part: size_t) -> cython.void:
    job: pointer[MergeJob] = cast(pointer[MergeJob], context)
    first: u32 = 0
    found: size_t = merge_part(worker, job.queues + part, address(job.merge), address(first))
    if found and job.distinct != NULL:
        memcpy(job.distinct + (first - job.first_id), worker.distinct, found * sizeof(Node))
